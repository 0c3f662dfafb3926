//! What was inferred and proved of each thread and function.

use std::collections::BTreeSet;

use super::arithmetic;
use super::data::{FunctionObligation, FunctionSummary, Outcome, ThreadSummary};
use super::findings::Findings;
use super::notation::label;
use crate::analysis::measure::Component;
use crate::program::{Function, FunctionId, PatternKind, Status, ThreadId};
use crate::sizes::{MaxPolynomial, Symbol, Variable};

impl Findings<'_> {
    pub(super) fn threads(&self) -> Vec<ThreadSummary> {
        let calls = self
            .system
            .sites
            .iter()
            .filter_map(|site| Some((site.thread.index(), site.calls_now()?.index())));
        let ranks = self.system.classes.heights(calls);
        let mut emits = vec![BTreeSet::new(); ranks.len()];
        for instance in self.system.instances() {
            for thread in self.system.threads_in(instance) {
                emits[thread.index()]
                    .extend(self.table.graph.emits(instance, thread).iter().copied());
            }
        }
        let summaries = self.program.thread_ids().zip(emits).map(|(id, emits)| {
            let (thread, proof) = (self.program.thread(id), self.claim.threads[id.index()]);
            let name = |position| self.system.parameter_name(id, position).to_owned();
            let written = [
                ("reset", thread.reset.is_some()),
                ("status", thread.status.is_some()),
                ("keep", thread.keep.is_some()),
                ("size", thread.size.is_some()),
            ];
            ThreadSummary {
                name: thread.name.clone(),
                span: thread.name_span,
                parameters: (0..thread.arity).map(name).collect(),
                reads: self
                    .table
                    .graph
                    .reads(id)
                    .iter()
                    .copied()
                    .map(label)
                    .collect(),
                reset: proof.reset,
                keep: proof.keep.iter().copied().map(name).collect(),
                status: status_name(proof.measure.order).to_owned(),
                measure: proof
                    .measure
                    .components
                    .iter()
                    .map(|component| self.component_text(id, component))
                    .collect(),
                rank: ranks[id.index()],
                class: self.system.class_of(id) as u32,
                emits: self.region_names(emits),
                interpretation: self.size_annotation(id, &proof.interpretation),
                cycle_interpretation: proof
                    .cycle_interpretation
                    .as_ref()
                    .map(|bound| self.size_annotation(id, bound)),
                written: written
                    .into_iter()
                    .filter(|&(_, written)| written)
                    .map(|(name, _)| name.to_owned())
                    .collect(),
            }
        });
        summaries.collect()
    }

    pub(super) fn component_text(&self, thread: ThreadId, component: &Component) -> String {
        let name = |&position: &usize| self.system.parameter_name(thread, position).to_owned();
        let constant = (component.constant > 0 || component.add.is_empty())
            .then(|| component.constant.to_string());
        let added = component
            .add
            .iter()
            .map(name)
            .chain(constant)
            .collect::<Vec<_>>()
            .join(" + ");
        component.subtract.iter().fold(added, |text, position| {
            format!("{text} − {}", name(position))
        })
    }

    /// Those of the file. The library's are certified too, or the file is not.
    pub(super) fn functions(&self) -> Vec<FunctionSummary> {
        let checked = &self.judgement.functions;
        let mut obligations = vec![Vec::new(); self.program.functions.len()];
        for obligation in &checked.obligations {
            let outcome = if obligation.holds {
                Outcome::Holds
            } else {
                Outcome::Fails
            };
            let sides =
                arithmetic::comparison(&obligation.inequality, &checked.assignment, &letter);
            obligations[obligation.function.index()].push(FunctionObligation {
                text: sides.map_or(obligation.text.clone(), |sides| {
                    format!("{}: {sides}", obligation.text)
                }),
                outcome,
                span: obligation.span,
            });
        }
        let own = self
            .program
            .function_ids()
            .zip(obligations)
            .filter(|&(id, _)| !self.program.function(id).from_library);
        let summaries = own.map(|(id, obligations)| {
            let certified = checked.verdicts[id.index()].is_ok();
            let steps = checked
                .assignment
                .get(&Symbol::Steps(id))
                .filter(|_| certified);
            FunctionSummary {
                name: self.program.function(id).name.clone(),
                span: self.program.function(id).name_span,
                certified,
                steps_degree: steps.map(MaxPolynomial::degree),
                size: checked
                    .assignment
                    .get(&Symbol::Size(id))
                    .map(|size| self.function_bound(id, size)),
                steps: steps.map(|steps| self.function_bound(id, steps)),
                obligations,
            }
        });
        summaries.collect()
    }

    pub(super) fn function_bound(&self, function: FunctionId, bound: &MaxPolynomial) -> String {
        arithmetic::size_annotation(bound, argument_names(self.program.function(function)))
    }
}

/// Names the variables of a function's obligation, which stand for parts of its arguments.
fn letter(Variable(number): Variable) -> String {
    let letter = "abcdefgh".chars().nth(number as usize);
    letter.map_or_else(|| format!("a{number}"), String::from)
}

pub(super) fn status_name(status: Status) -> &'static str {
    match status {
        Status::Lex => "lex",
        Status::Mset => "mset",
    }
}

/// The names of its `@size`, or else those that its equations give to whole arguments.
fn argument_names(function: &Function) -> Vec<String> {
    if let Some(size) = &function.size {
        return size.variables.clone();
    }
    let given = |position: usize| {
        function
            .equations
            .iter()
            .find_map(|equation| match equation.patterns[position].kind {
                PatternKind::Bind(local) => Some(equation.locals[local.index()].name.clone()),
                _ => None,
            })
    };
    let given: Vec<_> = (0..function.parameters.len()).map(given).collect();
    let spare = ["x", "y", "z", "w"]
        .map(String::from)
        .into_iter()
        .chain((5..).map(|number| format!("x{number}")));
    let mut spare = spare.filter(|name| !given.contains(&Some(name.clone())));
    given
        .iter()
        .filter_map(|name| name.clone().or_else(|| spare.next()))
        .collect()
}
