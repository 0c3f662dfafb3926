//! Finite control, read once and termination.

use std::collections::{BTreeMap, BTreeSet};

use crate::analysis::System;
use crate::analysis::inequalities::Index;
use crate::analysis::sites::Site;
use crate::diagnostic::{Code, Diagnostic};
use crate::report::check::data::Outcome;
use crate::report::check::findings::Findings;
use crate::report::check::notation::quoted;
use crate::report::check::summaries::status_name;

impl Findings<'_> {
    pub(super) fn forks(&self) -> Vec<Diagnostic> {
        let forks = self.judgement.forks.iter().map(|&(thread, first, second)| {
            let message = format!(
                "`{}` continues in two places at once, so the number of threads may grow",
                self.thread_name(thread)
            );
            Diagnostic::error(Code::FiniteControl, second, message)
                .with_label(first, "this runs in parallel with it")
                .with_note(
                    "of the parts of a `|`, only one may hold a call, a `pause` or a `present`",
                )
                .with_hint("start the second thread in `main`, or do one thing after the other")
        });
        forks.collect()
    }

    pub(super) fn repeated_reads(&self) -> Vec<Diagnostic> {
        let mut seen = BTreeSet::new();
        let mut diagnostics = Vec::new();
        for site in self
            .judgement
            .repeated_reads
            .iter()
            .map(|&id| &self.system.sites[id])
        {
            let loops = &self.table.graph.loops;
            let mut threads: Vec<_> = loops
                .components
                .threads(loops.component_of(site.thread))
                .collect();
            threads.sort();
            let names = quoted(threads.iter().map(|&thread| self.thread_name(thread)));
            for &label in site.labels.iter().filter(|&&label| seen.insert(label)) {
                let message = format!(
                    "`{}` can read `{}` again and again within one cycle",
                    self.thread_name(site.thread),
                    self.read_signal(label)
                );
                let hint = match self.as_written {
                    true => {
                        "mark a thread of the loop with `@reset`, so that each turn is a new cycle"
                    }
                    false => {
                        "let the loop pass through a thread that can start a cycle: one that begins with `pause`, or is called only as a continuation"
                    }
                };
                diagnostics.push(
                    Diagnostic::error(
                        Code::ReadOnce,
                        self.system.reads[label.index()].read.span,
                        message,
                    )
                    .with_label(site.span, "after the read, this call can lead back to it")
                    .with_note(format!("the loop through {names} passes no reset point"))
                    .with_hint(hint),
                );
            }
        }
        diagnostics
    }

    pub(super) fn endless_loops(&self) -> Vec<Diagnostic> {
        let mut by_class: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for (id, constraint) in self.table.constraints.iter().enumerate() {
            if constraint.index == Index::Termination && self.outcome(id) == Outcome::Fails {
                by_class
                    .entry(self.system.class_of(self.site(id).thread))
                    .or_default()
                    .push(id);
            }
        }
        by_class
            .values()
            .map(|constraints| self.endless_loop(constraints))
            .collect()
    }

    fn endless_loop(&self, constraints: &[usize]) -> Diagnostic {
        let stuck = constraints
            .iter()
            .find(|&&id| changes_nothing(self.site(id)));
        let constraints = stuck.map_or(constraints, std::slice::from_ref);
        let site = self.site(constraints[0]);
        let (caller, callee) = (
            self.program.thread(site.thread),
            self.program.thread(site.callee().unwrap_or(site.thread)),
        );
        let whom = if caller.name == callee.name {
            "itself".to_owned()
        } else {
            format!("`{}`", callee.name)
        };
        let message = format!(
            "`{}` calls {whom} within the instant, and nothing is seen to shrink, so the instant may never end",
            caller.name
        );
        let diagnostic = self.with_constraints(
            Diagnostic::error(Code::Termination, site.span, message),
            constraints,
            "nor does anything shrink here",
        );
        let order = caller.status.map(|(status, _)| status_name(status));
        let note = match (stuck, order) {
            (Some(_), _) => {
                "no measure can decrease here: the arguments have the same sizes as the parameters"
                    .to_owned()
            }
            _ if self.as_written && caller.arity != callee.arity => {
                "as written, threads that call each other need the same number of parameters"
                    .to_owned()
            }
            _ if self.as_written => format!(
                "as written, the parameters are compared in order, with the status `{}`",
                order.unwrap_or("lex")
            ),
            (_, Some(order)) => format!(
                "no measure was found with the written status `{order}`; one of another kind may exist"
            ),
            (_, None) => "no measure that decreases was found, though one may exist".to_owned(),
        };
        diagnostic.with_note(note).with_hint(
            "pass on a smaller part of an argument, or wait for the next instant with `pause.`",
        )
    }
}

/// An error for each `@status` that contradicts another in its class.
pub(crate) fn conflicting_statuses(system: &System) -> Vec<Diagnostic> {
    let mut first = BTreeMap::new();
    let written = system
        .program
        .thread_ids()
        .filter_map(|thread| Some((thread, system.program.thread(thread).status?)));
    let conflicts = written.filter_map(|(thread, (status, span))| {
        let (other, expected, place) = *first
            .entry(system.class_of(thread))
            .or_insert((thread, status, span));
        let names = quoted([other, thread].map(|thread| &system.program.thread(thread).name));
        let message =
            format!("{names} call each other within an instant, so they need the same status");
        (status != expected).then(|| {
            Diagnostic::error(Code::Annotation, span, message).with_label(place, "the other status")
        })
    });
    conflicts.collect()
}

fn changes_nothing(site: &Site) -> bool {
    site.call()
        .filter(|call| call.thread == site.thread)
        .is_some_and(|call| {
            let mut arguments = call.arguments.iter().enumerate();
            arguments.all(|(position, argument)| {
                site.context.scope.exact_size(argument) == Some(site.parameter(position))
            })
        })
}
