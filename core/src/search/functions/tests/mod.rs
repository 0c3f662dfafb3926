//! Tests of the search and the checker together, against the real machine.

mod bounds;
mod damaged;
mod generate;
mod messages;
mod soundness;

use std::cell::Cell;

use num_traits::ToPrimitive;

use super::samples::Sampler;
use super::*;
use crate::analysis::functions::{CheckedFunctions, check};
use crate::machine::{Cause, Evaluator};
use crate::sizes::Variable;
use crate::types::compile;

const NUMBERS: &str = include_str!("../../../../tests/functions/numbers.spi");
const LISTS: &str = include_str!("../../../../tests/functions/lists.spi");
const ORDERS: &str = include_str!("../../../../tests/functions/orders.spi");

const LONGEST_RUN: u64 = 20_000;

fn is_long() -> bool {
    std::env::var_os("SPI_LONG_TESTS").is_some_and(|value| value == "1")
}

struct Analysed {
    program: Program,
    proofs: FunctionProofs,
    diagnostics: Vec<Diagnostic>,
    checked: CheckedFunctions,
}

impl Analysed {
    fn new(source: &str) -> Self {
        let compiled = compile(source, &[]);
        let program =
            (compiled.program).unwrap_or_else(|| panic!("{:?} in\n{source}", compiled.diagnostics));
        Self::with(program, &PLANS, u64::MAX)
    }

    /// `patience` is how often the search may ask whether to stop.
    fn with(program: Program, plans: &[Plan], patience: u64) -> Self {
        let bounds = TypeBounds::new(&program.types);
        let polls = Cell::new(0);
        let stop = || polls.replace(polls.get() + 1) >= patience;
        let (proofs, diagnostics) = prove_by(plans, &program, &bounds, &Interrupt::new(&stop));
        let stored = serde_json::to_string(&proofs).unwrap();
        let checked = check(&program, &bounds, &serde_json::from_str(&stored).unwrap());
        for (function, verdict) in program.functions.iter().zip(&checked.verdicts) {
            assert_eq!(
                proofs.0.contains_key(&function.name),
                verdict.is_ok(),
                "the checker disagrees on {}: {verdict:?}",
                function.name
            );
        }
        Self {
            program,
            proofs,
            diagnostics,
            checked,
        }
    }

    fn is_certified(&self) -> bool {
        self.checked.verdicts.iter().all(Result::is_ok)
    }

    /// Its size bound, and the degree of its steps.
    fn summary(&self, name: &str) -> String {
        let id = self
            .program
            .function_ids()
            .find(|&id| self.program.function(id).name == name)
            .unwrap();
        let letter = |Variable(position)| char::from(b'a' + position as u8).to_string();
        let size = self.checked.assignment[&Symbol::Size(id)].show(&letter);
        format!(
            "size {size}, degree {}",
            self.checked.assignment[&Symbol::Steps(id)].degree()
        )
    }
}

/// Runs each certified function on growing arguments, and tells of a run that passes a bound.
fn breach(program: &Program, checked: &CheckedFunctions, seed: u64) -> Option<String> {
    let evaluator = Evaluator::new(program).unwrap();
    let mut sampler = Sampler::new(program, seed);
    let certified = program
        .function_ids()
        .filter(|id| checked.verdicts[id.index()].is_ok());
    for id in certified {
        for most in [0, 1, 2, 3, 5, 8, 13, 30]
            .into_iter()
            .flat_map(|most| [most; 5])
        {
            let Some(sample) = sampler.call(id, |sampler| sampler.up_to(most)) else {
                continue;
            };
            let at = |symbol| {
                let bound = checked.assignment[&symbol]
                    .at(&|Variable(it)| sample.sizes[it as usize].into());
                bound.to_u64().unwrap_or(u64::MAX)
            };
            let (size, steps) = (at(Symbol::Size(id)), at(Symbol::Steps(id)));
            let is_within = match evaluator.evaluate(&sample.call, LONGEST_RUN) {
                Ok(run) => run.size <= size && run.steps <= steps,
                Err(failure) => !matches!(failure.cause, Cause::Steps(_)) || steps >= LONGEST_RUN,
            };
            if !is_within {
                return Some(format!(
                    "{} passes size {size} or steps {steps}",
                    sample.show(program)
                ));
            }
        }
    }
    None
}
