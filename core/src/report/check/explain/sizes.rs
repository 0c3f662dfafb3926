//! The inequalities of index 1 and 2.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use super::{MOST_LISTED, counterexample};
use crate::analysis::inequalities::{Index, regions_served};
use crate::diagnostic::{Code, Diagnostic};
use crate::program::{ReadId, RegionId};
use crate::report::check::data::Outcome;
use crate::report::check::findings::Findings;
use crate::report::check::notation::{self, quoted};
use crate::search::threads::conflicts::Conflict;
use crate::search::threads::dependence::Source;
use crate::search::threads::flows::Flow;
use crate::sizes::Term;

/// Past this many, the rest show only among the constraints.
const MOST_DIAGNOSTICS: usize = 20;

impl Findings<'_> {
    pub(super) fn size_faults(&self, conflicts: &[Conflict]) -> Vec<Diagnostic> {
        let conflicts: BTreeMap<usize, &Conflict> = conflicts
            .iter()
            .map(|conflict| (conflict.constraints[0], conflict))
            .collect();
        let mut seen = BTreeSet::new();
        let mut circled = BTreeSet::new();
        let failing = self
            .table
            .constraints
            .iter()
            .enumerate()
            .filter(|&(id, constraint)| {
                constraint.index != Index::Termination
                    && self.outcome(id) == Outcome::Fails
                    && seen.insert(constraint.site)
            });
        let explained = failing.filter_map(|(id, constraint)| {
            match (conflicts.get(&id), self.hidden_source(id)) {
                (Some(conflict), _) => Some(self.growth(conflict)),
                (_, Some((Source::Read(label), value)))
                    if constraint.index == Index::RegionSize =>
                {
                    self.wrong_flow(id, label, value, &mut circled)
                }
                (_, Some((source, value))) => Some(self.growing_state(id, source, value)),
                (_, None) => Some(self.false_interpretation(id)),
            }
        });
        let mut diagnostics: Vec<_> = explained.take(MOST_DIAGNOSTICS).collect();
        let mut floored = BTreeSet::new();
        for floor in self
            .judgement
            .floors
            .iter()
            .filter(|floor| !floor.holds && floored.insert(floor.thread))
        {
            let (thread, name) = (
                self.program.thread(floor.thread),
                self.system.parameter_name(floor.thread, floor.position),
            );
            let message = format!(
                "the interpretation of `{}` must be at least the size of its parameter `{name}`",
                thread.name
            );
            let diagnostic = Diagnostic::error(
                Code::RegionSize,
                thread
                    .size
                    .as_ref()
                    .map_or(thread.name_span, |size| size.span),
                message,
            );
            let broken =
                counterexample::find(&floor.inequality, &self.judgement.assignment, &|_| {
                    name.to_owned()
                });
            diagnostics.push(
                broken
                    .into_iter()
                    .fold(diagnostic, Diagnostic::with_note)
                    .with_hint(format!("add `{name}` to it, with `+` or `max`")),
            );
        }
        diagnostics
    }

    /// A parameter or read that the mask hides on the left, and the value on the right that needs it.
    fn hidden_source(&self, id: usize) -> Option<(Source, usize)> {
        let (constraint, site) = (&self.table.constraints[id], self.site(id));
        let shown: Vec<bool> = self.table.shown(constraint, site.thread).collect();
        let is_shown = |source| match source {
            Source::Parameter(position) => shown[position],
            Source::Read(label) => constraint.visible.contains(&label),
        };
        let wanted: Vec<bool> = site.callee().map_or(vec![true], |callee| {
            self.table.shown(constraint, callee).collect()
        });
        (0..site.sizes.len())
            .filter(|&value| wanted[value])
            .find_map(|value| {
                let needed = self.dependence.needed(constraint.site, &[value], is_shown);
                Some((needed.into_iter().find(|&source| !is_shown(source))?, value))
            })
    }

    /// Whether no assignment can satisfy a constraint whose left lacks `source`.
    fn certainty(&self, id: usize, source: Source, value: usize) -> String {
        let site = self.site(id);
        let name = match source {
            Source::Read(label) => notation::label(label),
            Source::Parameter(position) => {
                self.system.parameter_name(site.thread, position).to_owned()
            }
        };
        match site.context.scope.exact_size(&site.action.values()[value]) {
            Some(_) => format!(
                "no interpretation can satisfy it: `{name}` may have any size, and the left side lacks it"
            ),
            None => format!(
                "no interpretation was found: the left side lacks `{name}`, and no bound on the right side does without it"
            ),
        }
    }

    fn wrong_flow(
        &self,
        id: usize,
        label: ReadId,
        value: usize,
        circled: &mut BTreeSet<(RegionId, RegionId)>,
    ) -> Option<Diagnostic> {
        let (constraint, site) = (&self.table.constraints[id], self.site(id));
        let rank = |region| self.table.annotations.rank(region);
        let flow = self
            .system
            .instances()
            .filter(|&instance| {
                self.program
                    .instance(instance)
                    .locals
                    .contains_key(&site.thread)
            })
            .find_map(|instance| {
                let from = self.system.read_region(instance, label);
                let served =
                    regions_served(self.system, &self.table.graph, instance, constraint.site);
                let to = served.into_iter().find(|&to| rank(to) <= rank(from))?;
                Some(Flow {
                    from,
                    to,
                    bounded: false,
                    instance,
                    label,
                    site: constraint.site,
                })
            });
        let Some(flow) = flow else {
            return Some(self.false_interpretation(id));
        };
        let (from, to) = (self.region_name(flow.from), self.region_name(flow.to));
        let way_back = self.flow_path(flow.to, flow.from);
        // One diagnostic tells of a whole circle.
        if !circled.insert((flow.from, flow.to)) {
            return None;
        }
        circled.extend(way_back.iter().flatten().map(|step| (step.from, step.to)));
        let consequence = match way_back {
            Some(_) => "so data can go round in a circle and grow".to_owned(),
            None if from == to => "and both are in one region".to_owned(),
            None => format!("but the region `{from}` is not below `{to}`"),
        };
        let read = self.system.reads[label.index()].read.span;
        let diagnostic = Diagnostic::error(
            Code::RegionSize,
            site.span,
            format!("{}, {consequence}", self.describe_flow(&flow)),
        )
        .with_label(
            read,
            format!(
                "{} is read here, in the region `{from}`",
                notation::label(label)
            ),
        );
        let mut diagnostic = self
            .with_constraints(diagnostic, &[id], "")
            .with_note(self.certainty(id, Source::Read(label), value));
        for step in way_back.iter().flatten().take(MOST_LISTED) {
            let (from, to) = (self.region_name(step.from), self.region_name(step.to));
            diagnostic = diagnostic.with_note(format!(
                "and back from `{from}` to `{to}`: {}",
                self.describe_flow(step)
            ));
        }
        let is_written = |region| self.program.region(region).written;
        Some(diagnostic.with_hint(match way_back {
            Some(_) if flow.from == flow.to && is_written(flow.from) => "emit on another signal, in a higher region, or pass on only data of bounded size".to_owned(),
            Some(_) => "emit on a signal that does not lead back, or pass on only data of bounded size, such as a `bool`".to_owned(),
            None if is_written(flow.from) && is_written(flow.to) => format!("order the regions as the data flows: `region {from} < {to}`"),
            None => "give the two signals regions, with `sig[r](…)`, and order them as the data flows".to_owned(),
        }))
    }

    /// A shortest chain of unbounded flows; an empty one from a region to itself.
    fn flow_path(&self, start: RegionId, end: RegionId) -> Option<Vec<&Flow>> {
        let mut arrivals: BTreeMap<RegionId, Option<&Flow>> = BTreeMap::from([(start, None)]);
        let mut pending = VecDeque::from([start]);
        while let Some(region) = pending.pop_front() {
            let onward = &self.flows[self.flows.partition_point(|flow| flow.from < region)..];
            for flow in onward
                .iter()
                .take_while(|flow| flow.from == region)
                .filter(|flow| !flow.bounded)
            {
                arrivals.entry(flow.to).or_insert_with(|| {
                    pending.push_back(flow.to);
                    Some(flow)
                });
            }
        }
        let mut path: Vec<_> =
            std::iter::successors(*arrivals.get(&end)?, |flow| arrivals[&flow.from]).collect();
        path.reverse();
        Some(path)
    }

    fn growing_state(&self, id: usize, source: Source, value: usize) -> Diagnostic {
        let site = self.site(id);
        let callee = site.callee().unwrap_or(site.thread);
        let (name, parameter) = (
            self.thread_name(callee),
            self.system.parameter_name(callee, value),
        );
        let cause = match source {
            Source::Read(label) => format!("what is read from `{}`", self.read_signal(label)),
            Source::Parameter(position) => format!(
                "`{}`, which `{}` does not keep",
                self.system.parameter_name(site.thread, position),
                self.thread_name(site.thread)
            ),
        };
        let message = format!(
            "`{name}` keeps `{parameter}` from one cycle to the next, and its size depends on {cause}"
        );
        let mut diagnostic = self
            .with_constraints(
                Diagnostic::error(Code::CycleSize, site.span, message),
                &[id],
                "",
            )
            .with_note(self.certainty(id, source, value));
        let definition = self.program.thread(callee);
        if self.table.annotations.thread(callee).reset && definition.reset.is_none() {
            diagnostic = diagnostic.with_note(format!(
                "`{name}` has to start a cycle, or its loop would read more than once in one"
            ));
        }
        diagnostic.with_hint(match (definition.reset, definition.keep.is_some() || self.as_written) {
            (Some(_), _) => format!("a reset point keeps all its parameters: start the cycle where `{parameter}` is no longer needed"),
            (None, true) => format!("leave `{parameter}` out of the `@keep` of `{name}`, if no later cycle needs it"),
            (None, false) => "use what is read within its cycle, or keep only a bounded part of it, such as a `bool` or `x % 10`".to_owned(),
        })
    }

    fn growth(&self, conflict: &Conflict) -> Diagnostic {
        let first = conflict.constraints[0];
        let index = self.table.constraints[first].index;
        let threads: BTreeSet<_> = conflict
            .constraints
            .iter()
            .map(|&id| self.site(id).thread)
            .collect();
        let threads = quoted(threads.into_iter().map(|thread| self.thread_name(thread)));
        let when = if index == Index::CycleSize {
            "from one cycle to the next"
        } else {
            "within a cycle"
        };
        let (message, note) = match conflict.growing {
            Some((thread, position)) => (
                format!(
                    "the parameter `{}` of `{}` grows {when}, and nothing shrinks",
                    self.system.parameter_name(thread, position),
                    self.thread_name(thread)
                ),
                "no interpretation can satisfy this: it would have to be at least every later value",
            ),
            None => (
                format!("no polynomial was found that bounds the arguments of {threads} {when}"),
                "the search found no interpretation, though one may exist",
            ),
        };
        let diagnostic = Diagnostic::error(code(index), self.site(first).span, message);
        self.with_constraints(diagnostic, &conflict.constraints, "this call is on the same loop")
            .with_note(note)
            .with_hint("bound what grows, for instance with `% n`, or let it grow only by what another argument loses")
    }

    fn false_interpretation(&self, id: usize) -> Diagnostic {
        let site = self.site(id);
        let thread = self.program.thread(site.thread);
        let what = if site.call().is_some() {
            "call"
        } else {
            "emission"
        };
        let whose = if thread.size.is_some() {
            "`@size`"
        } else {
            "interpretation"
        };
        let is_too_large = |size: &Term| size.upper_bounds(&self.dependence.assumed).is_empty();
        let message = match site.sizes.iter().any(is_too_large) {
            true => format!(
                "the sizes in this {what} make a polynomial too large for the analysis, which stops at degree 128"
            ),
            false => format!(
                "the {whose} of `{}` does not cover this {what}",
                thread.name
            ),
        };
        let diagnostic =
            Diagnostic::error(code(self.table.constraints[id].index), site.span, message);
        let broken = self.judgement.decisions[id].inequalities.first();
        let broken = broken.and_then(|inequality| {
            counterexample::find(inequality, &self.judgement.assignment, &self.namer(site))
        });
        let notes = self
            .arithmetic(id)
            .map(|sides| format!("in sizes: {sides}"))
            .into_iter()
            .chain(broken);
        let diagnostic = notes.fold(
            self.with_constraints(diagnostic, &[id], ""),
            Diagnostic::with_note,
        );
        match &thread.size {
            Some(size) => diagnostic
                .with_label(size.span, "the interpretation")
                .with_hint("raise it, or remove it so that one is inferred"),
            None => diagnostic,
        }
    }
}

fn code(index: Index) -> Code {
    if index == Index::CycleSize {
        Code::CycleSize
    } else {
        Code::RegionSize
    }
}
