//! The inequalities and the rewriting rules, for people.

use std::collections::{BTreeMap, BTreeSet};

use super::arithmetic;
use super::data::{Constraint, Outcome, Rule};
use super::findings::Findings;
use super::notation::{self, quoted};
use crate::analysis::inequalities::Index;
use crate::analysis::measure::Component;
use crate::analysis::sites::{Action, Site};
use crate::program::Status;
use crate::sizes::{Origin, Polynomial, Term};

impl Findings<'_> {
    /// Places that give the same text share an entry, which fails if any of them does.
    pub(super) fn constraints(&self) -> Vec<Constraint> {
        let mut shown: Vec<Constraint> = Vec::new();
        let mut places: BTreeMap<String, usize> = BTreeMap::new();
        for id in 0..self.table.constraints.len() {
            let constraint = self.constraint(id);
            let Some(known) = places.get(&constraint.text).map(|&place| &mut shown[place]) else {
                places.insert(constraint.text.clone(), shown.len());
                shown.push(constraint);
                continue;
            };
            known.spans.extend(constraint.spans);
            known.regions.extend(constraint.regions);
            if known.outcome != Outcome::Fails && constraint.outcome != Outcome::Holds {
                (known.outcome, known.arithmetic) = (constraint.outcome, constraint.arithmetic);
            }
        }
        for constraint in &mut shown {
            keep_distinct(&mut constraint.spans);
            keep_distinct(&mut constraint.regions);
        }
        shown
    }

    pub(super) fn rules(&self) -> Vec<Rule> {
        let rules = self.system.sites.iter().filter_map(|site| {
            let resets = site
                .callee()
                .is_some_and(|callee| self.table.annotations.thread(callee).reset);
            let kind = match site.action {
                Action::Emit(_) => 1,
                Action::Call(_) => 2 + u8::from(resets),
                Action::Continue(_) => 4 + u8::from(resets),
                Action::Stop | Action::Choose(_) => return None,
            };
            let (left, right) = notation::rule_sides(self.table, site);
            let next_instant = kind >= 4;
            let text = format!(
                "{} {} {}",
                notation::text(&left),
                if next_instant { '↦' } else { '→' },
                notation::text(&right)
            );
            Some(Rule {
                kind,
                thread: self.thread_name(site.thread).to_owned(),
                text,
                left,
                next_instant,
                right,
                span: site.span,
            })
        });
        let mut seen = BTreeSet::new();
        rules
            .filter(|rule| seen.insert(rule.text.clone()))
            .collect()
    }

    fn constraint(&self, id: usize) -> Constraint {
        let (constraint, site) = (&self.table.constraints[id], self.site(id));
        let (left, right) = notation::sides(self.table, constraint);
        let regions = self.region_names(constraint.regions.iter().copied());
        Constraint {
            index: constraint.index as u8,
            thread: self.thread_name(site.thread).to_owned(),
            text: notation::relate(&left, constraint.index, &right),
            left,
            right,
            purpose: self.purpose(constraint.index, site, &regions),
            regions,
            outcome: self.outcome(id),
            arithmetic: self.arithmetic(id),
            spans: vec![site.span],
        }
    }

    fn purpose(&self, index: Index, site: &Site, regions: &[String]) -> String {
        let caller = self.thread_name(site.thread);
        let Some(callee) = site.callee() else {
            return format!(
                "The value that `{caller}` emits is bounded by its parameters and by what it reads below {}.",
                quoted(regions)
            );
        };
        let (resets, callee) = (
            self.table.annotations.thread(callee).reset,
            self.thread_name(callee),
        );
        match index {
            Index::Termination => format!(
                "`{caller}` calls `{callee}` within the instant, so the measure must shrink or the instant might never end."
            ),
            Index::CycleSize if resets => {
                format!("`{callee}` starts a new cycle no larger than the last, whatever was read.")
            }
            Index::CycleSize => format!(
                "What `{callee}` keeps for the next cycle is no larger than what `{caller}` kept, whatever was read."
            ),
            Index::RegionSize if regions.is_empty() => format!(
                "`{callee}` emits nothing in this cycle, but its arguments must stay bounded all the same."
            ),
            Index::RegionSize => format!(
                "`{callee}` may emit in {}, so its arguments may depend only on what is read in lower regions.",
                quoted(regions)
            ),
        }
    }

    /// Both sides under the assignment, each variable standing for its size.
    pub(super) fn arithmetic(&self, id: usize) -> Option<String> {
        let site = self.site(id);
        let name = self.namer(site);
        let holds = self.judgement.decisions[id].holds;
        let sides = if self.table.constraints[id].index == Index::Termination {
            self.measure_arithmetic(site, holds)?
        } else {
            let inequality = self.judgement.decisions[id].inequalities.first()?;
            arithmetic::comparison(inequality, &self.judgement.assignment, &name)?
        };
        let unnamed = |size: &Polynomial| {
            size.variables().into_iter().any(|variable| {
                matches!(Origin::of(variable), Origin::Fresh(_)) && sides.contains(&name(variable))
            })
        };
        let parameters = (0..self.program.thread(site.thread).arity)
            .map(|position| (position, site.parameter(position)));
        let definitions: Vec<_> = parameters
            .filter(|(_, size)| unnamed(size))
            .map(|(position, size)| {
                format!(
                    "{} = {}",
                    self.system.parameter_name(site.thread, position),
                    arithmetic::polynomial(&size, &name)
                )
            })
            .collect();
        Some(if definitions.is_empty() {
            sides
        } else {
            format!("{sides}, where {}", definitions.join(" and "))
        })
    }

    fn measure_arithmetic(&self, site: &Site, holds: bool) -> Option<String> {
        let name = self.namer(site);
        let measure = |thread| &self.table.annotations.thread(thread).measure;
        let (before, after) = (measure(site.thread), measure(site.callee()?));
        let bound = |term: &Term| {
            let bounds = term.upper_bounds(&self.judgement.assignment);
            Some(arithmetic::max_polynomial(bounds.first()?, &name))
        };
        let value = |component: &Component, added: Term, size: &dyn Fn(usize) -> Term| {
            let mut subtracted = component.subtract.iter();
            subtracted.try_fold(bound(&added)?, |text, &position| {
                Some(format!("{text} − ({})", bound(&size(position))?))
            })
        };
        let left = before.components.iter().map(|component| {
            value(component, component.added(site).into(), &|position| {
                site.parameter(position).into()
            })
        });
        let right = after.components.iter().map(|component| {
            value(component, component.added_after(site), &|position| {
                site.sizes[position].clone()
            })
        });
        let (left, right): (Vec<_>, Vec<_>) =
            (left.collect::<Option<_>>()?, right.collect::<Option<_>>()?);
        let relation = if holds { '>' } else { '≯' };
        match (
            before.order,
            left.len().max(right.len()),
            left.join(", "),
            right.join(", "),
        ) {
            (_, 0, ..) => None,
            (_, 1, left, right) => Some(format!("{left} {relation} {right}")),
            (Status::Lex, _, left, right) => {
                Some(format!("({left}) {relation} ({right}), lexicographically"))
            }
            (Status::Mset, _, left, right) => {
                Some(format!("{{{left}}} {relation} {{{right}}}, as multisets"))
            }
        }
    }
}

fn keep_distinct<T: Clone + Ord>(items: &mut Vec<T>) {
    let mut seen = BTreeSet::new();
    items.retain(|item| seen.insert(item.clone()));
}
