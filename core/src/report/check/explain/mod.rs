//! Why a condition fails, in a student's words.

mod control;
mod counterexample;
mod sizes;

pub(super) use control::conflicting_statuses;

use super::findings::Findings;
use crate::diagnostic::{Code, Diagnostic};
use crate::program::Program;
use crate::search::threads::conflicts::Conflict;
use crate::sizes::MaxPolynomial;

/// How many inequalities or places one diagnostic lists.
const MOST_LISTED: usize = 8;

/// An error for each thread's `@size` that is too large to multiply out.
pub(super) fn oversized_annotations(program: &Program) -> Vec<Diagnostic> {
    let sizes = program
        .threads
        .iter()
        .filter_map(|thread| thread.size.as_ref());
    let oversized = sizes.filter(|size| MaxPolynomial::from_bound(&size.bound).is_none());
    oversized
        .map(|size| {
            Diagnostic::error(
                Code::Limit,
                size.span,
                "this bound is too large to multiply out",
            )
        })
        .collect()
}

impl Findings<'_> {
    /// At least one error for each kind of condition that fails. `of_functions` is the search's
    /// account of the functions, and `conflicts` its account of the inequalities.
    pub(super) fn explain(
        &self,
        of_functions: Vec<Diagnostic>,
        conflicts: &[Conflict],
    ) -> Vec<Diagnostic> {
        let mut diagnostics = self.forks();
        diagnostics.extend(self.repeated_reads());
        diagnostics.extend(self.function_faults(of_functions));
        diagnostics.extend(self.endless_loops());
        diagnostics.extend(self.size_faults(conflicts));
        diagnostics
    }

    /// The number of a thread's sizes depends on the call graph, so only now can it be checked.
    pub(super) fn miscounted_annotations(&self) -> Vec<Diagnostic> {
        let mut diagnostics = Vec::new();
        for thread in self.program.thread_ids() {
            let Some(size) = self.table.miscounted_size(thread) else {
                continue;
            };
            let names = self.parameter_names(thread);
            let message = format!(
                "this `@size` names {} sizes, but `{}` needs {}",
                size.variables.len(),
                self.thread_name(thread),
                names.len()
            );
            let hint = format!(
                "name its parameters, then each read that it may make before its cycle ends: `@size({} -> …)`",
                names.join(", ")
            );
            let mut diagnostic =
                Diagnostic::error(Code::Annotation, size.span, message).with_hint(hint);
            for &read in self.table.graph.reads(thread).iter().take(MOST_LISTED) {
                diagnostic = diagnostic.with_label(
                    self.system.reads[read.index()].read.span,
                    super::notation::label(read),
                );
            }
            diagnostics.push(diagnostic);
        }
        diagnostics
    }

    /// The checker's word stands in wherever the search gave no account.
    fn function_faults(&self, mut explained: Vec<Diagnostic>) -> Vec<Diagnostic> {
        let places: std::collections::BTreeSet<u32> = explained
            .iter()
            .map(|diagnostic| diagnostic.span.start)
            .collect();
        for (function, verdict) in self
            .program
            .functions
            .iter()
            .zip(&self.judgement.functions.verdicts)
        {
            if let Err(reason) = verdict
                && places
                    .range(function.span.start..=function.span.end)
                    .next()
                    .is_none()
            {
                explained.push(Diagnostic::error(
                    Code::Function,
                    function.name_span,
                    format!("`{}` is not certified: {reason}", function.name),
                ));
            }
        }
        explained
    }

    /// Lists some constraints as notes, and marks the places of all but the first.
    fn with_constraints(
        &self,
        mut diagnostic: Diagnostic,
        constraints: &[usize],
        label: &str,
    ) -> Diagnostic {
        for &id in constraints.iter().take(MOST_LISTED) {
            diagnostic = diagnostic.with_note(format!("needed: {}", self.constraint_text(id)));
            if self.site(id).span != diagnostic.span {
                diagnostic = diagnostic.with_label(self.site(id).span, label);
            }
        }
        match constraints.len().saturating_sub(MOST_LISTED) {
            0 => diagnostic,
            more => diagnostic.with_note(format!("and {more} more around the same loop")),
        }
    }
}
