//! The explicit bounds, with how each part of them comes about.

use super::arithmetic;
use super::data::{BoundLine, Bounds, Subject};
use super::findings::Findings;
use crate::analysis::bounds::{self, RegionBounds, ThreadBounds};
use crate::diagnostic::Span;
use crate::program::{Main, RegionId, ThreadId};
use crate::sizes::{Monomial, Polynomial};

impl Findings<'_> {
    /// `None` where the polynomials are too large to write down.
    pub(super) fn bounds(&self, main: &Main) -> Option<Bounds> {
        let derived = bounds::derive(self.table, &self.judgement.assignment, &main.body)?;
        let mut regions: Vec<_> = derived.regions.iter().collect();
        regions.sort_by_key(|&(&region, _)| self.table.annotations.rank(region));
        let mut derivation: Vec<_> = regions
            .into_iter()
            .flat_map(|(&region, bounds)| self.region_lines(region, bounds))
            .collect();
        derivation.extend(
            derived
                .threads
                .iter()
                .flat_map(|(&thread, bounds)| self.thread_lines(thread, bounds)),
        );
        let line = lines_of(Subject::Program, main.span);
        derivation.extend([
            line("size at the start of an instant", &derived.size, "Each thread counts 1 plus its arguments. There are at most d threads, and they share the initial size."),
            line("steps in an instant", &derived.steps, "The steps of all the threads, and one for each value of the input."),
        ]);
        Some(Bounds {
            size: coefficients(&derived.size),
            steps: coefficients(&derived.steps),
            size_text: in_words(&derived.size),
            steps_text: in_words(&derived.steps),
            derivation,
        })
    }

    fn region_lines(&self, region: RegionId, bounds: &RegionBounds) -> [BoundLine; 2] {
        let definition = self.program.region(region);
        let line = lines_of(Subject::Region(definition.name.clone()), definition.span);
        let (value, list) = match self.table.annotations.rank(region) {
            _ if !bounds.emitted => ("Only the input emits here.", "Only the input emits here."),
            0 => (
                "An input, or an emission, which by index 2 depends on nothing read.",
                "The input, plus each emission as often as its loop can run.",
            ),
            _ => (
                "An input, or an emission, which by index 2 depends only on lower regions.",
                "The input, plus each emission as often as its loop can run.",
            ),
        };
        [
            line("size of a value", &bounds.value, value),
            line("size of an instant's list of values", &bounds.list, list),
        ]
    }

    fn thread_lines(&self, thread: ThreadId, bounds: &ThreadBounds) -> Vec<BoundLine> {
        let definition = self.program.thread(thread);
        let annotations = self.table.annotations.thread(thread);
        let line = lines_of(
            Subject::Thread(definition.name.clone()),
            definition.name_span,
        );
        let parameter = |position: usize| {
            let reason = match annotations.keep[position] {
                true => "It is kept, so by index 1 the thread's first call bounds it (Lemma 3).",
                false => {
                    "By index 2, from the start of its cycle and the regions read since (Lemma 4)."
                }
            };
            line(
                &format!("size of {}", self.system.parameter_name(thread, position)),
                &bounds.parameters[position],
                reason,
            )
        };
        let mut lines: Vec<_> = self
            .system
            .unbounded_parameters(thread)
            .map(parameter)
            .collect();
        let measure: Vec<_> = annotations
            .measure
            .components
            .iter()
            .map(|component| self.component_text(thread, component))
            .collect();
        if !measure.is_empty() {
            let reason = format!(
                "By index 0, ({}) shrinks at each call of its loop (Lemmas 1 and 2).",
                measure.join(", ")
            );
            lines.push(line("calls in an instant", &bounds.calls, &reason));
        }
        lines.push(line(
            "steps to the end of the instant",
            &bounds.steps,
            "The steps of each call, functions included, and then those of the costliest callee.",
        ));
        lines
    }
}

fn lines_of(subject: Subject, span: Span) -> impl Fn(&str, &Polynomial, &str) -> BoundLine {
    move |quantity, bound, reason| BoundLine {
        subject: subject.clone(),
        quantity: quantity.to_owned(),
        bound: in_words(bound),
        reason: reason.to_owned(),
        span,
    }
}

fn in_words(bound: &Polynomial) -> String {
    arithmetic::polynomial(bound, &|_| "d".to_owned())
}

fn coefficients(bound: &Polynomial) -> Vec<String> {
    (0..=bound.degree())
        .map(|degree| {
            bound
                .coefficient(&Monomial::power(bounds::D, degree))
                .to_string()
        })
        .collect()
}
