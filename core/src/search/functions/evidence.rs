//! Runs a function that was not certified, in search of something to show.

use num_bigint::BigUint;

use super::samples::{Sample, Sampler};
use crate::machine::{Cause, Evaluator};
use crate::program::{ExprKind, FunctionId, Program};
use crate::search::budget::Interrupt;
use crate::sizes::{MaxPolynomial, Variable};

/// Setting a run up costs time in the size of the program, so only the first failures get runs.
const MAX_FUNCTIONS: usize = 24;
pub(super) const MAX_STEPS: u64 = 50_000;
const TRIES_FOR_A_SIZE: usize = 12;
const TRIES_FOR_A_SERIES: u64 = 4;
const SERIES: [u64; 4] = [3, 6, 9, 12];

pub(super) struct Witness<'a> {
    program: &'a Program,
    interrupt: &'a Interrupt<'a>,
    evaluator: Option<Evaluator>,
    functions: usize,
}

/// A call whose result is larger than a bound allows.
pub(super) struct Counterexample {
    pub call: String,
    pub result: String,
    pub size: u64,
    pub allowed: BigUint,
}

pub(super) enum Sign {
    /// This small call takes more than `MAX_STEPS`.
    Endless(String),
    /// This small call computes a number that no machine word holds.
    Overflow(String),
    /// Arguments that grow by equal steps, each with a figure that grows by a steady factor.
    Size(Vec<(u64, u64)>),
    Steps(Vec<(u64, u64)>),
}

impl<'a> Witness<'a> {
    pub(super) fn new(program: &'a Program, interrupt: &'a Interrupt<'a>) -> Self {
        Self {
            program,
            interrupt,
            evaluator: None,
            functions: 0,
        }
    }

    pub(super) fn counterexample(
        &mut self,
        function: FunctionId,
        bound: &MaxPolynomial,
    ) -> Option<Counterexample> {
        let Self {
            program, interrupt, ..
        } = *self;
        let evaluator = self.evaluator()?;
        let mut sampler = Sampler::new(program, 0);
        let mut steps_left = 8 * MAX_STEPS;
        let sizes = (0..8).chain((3..20).map(|exponent| 1 << exponent));
        for most in sizes.flat_map(|most| [most; TRIES_FOR_A_SIZE]) {
            let size = |sampler: &mut Sampler| sampler.up_to(2 * most).min(most);
            let Some(sample) = sampler.call(function, size).filter(|_| !interrupt.poll()) else {
                continue;
            };
            let outcome = evaluator.evaluate(&sample.call, MAX_STEPS).ok();
            let allowed = bound.at(&|Variable(position)| sample.sizes[position as usize].into());
            match outcome {
                Some(run) if allowed < run.size.into() => {
                    let call = sample.show(program);
                    return Some(Counterexample {
                        call,
                        result: run.text,
                        size: run.size,
                        allowed,
                    });
                }
                _ => {
                    steps_left =
                        steps_left.checked_sub(outcome.map_or(MAX_STEPS, |run| run.steps))?
                }
            }
        }
        None
    }

    /// A sign that the function is not polynomial. It proves nothing.
    pub(super) fn sign(&mut self, function: FunctionId) -> Option<Sign> {
        let Self {
            program, interrupt, ..
        } = *self;
        let evaluator = self.evaluator()?;
        let run = |sample: &Sample| {
            evaluator
                .evaluate(&sample.call, MAX_STEPS)
                .map_err(|failure| failure.cause)
        };
        let mut sampler = Sampler::new(program, 0);
        for most in (0..=2).flat_map(|most| [most; TRIES_FOR_A_SIZE]) {
            let sample = sampler
                .call(function, |sampler| sampler.up_to(most))
                .filter(|_| !interrupt.poll())?;
            if run(&sample).is_err_and(Cause::is_exhaustion) {
                return Some(Sign::Endless(sample.show(program)));
            }
        }
        (0..TRIES_FOR_A_SERIES).find_map(|_| {
            let (mut sizes, mut steps) = (Vec::new(), Vec::new());
            for size in SERIES {
                let sample = sampler
                    .call(function, |_| size)
                    .filter(|_| !interrupt.poll())?;
                let largest = sample.sizes.iter().copied().max()?;
                match run(&sample) {
                    Ok(run) => {
                        sizes.push((largest, run.size));
                        steps.push((largest, run.steps));
                    }
                    Err(Cause::Overflow) => return Some(Sign::Overflow(sample.show(program))),
                    Err(cause) if cause.is_exhaustion() && steps.len() < 3 => {
                        return Some(Sign::Endless(sample.show(program)));
                    }
                    Err(_) => break,
                }
            }
            let by_size = looks_exponential(&sizes).then_some(Sign::Size(sizes));
            by_size.or_else(|| looks_exponential(&steps).then_some(Sign::Steps(steps)))
        })
    }

    fn evaluator(&mut self) -> Option<&Evaluator> {
        self.functions += 1;
        if self.functions == 1 && !names_a_free_signal(self.program) {
            self.evaluator = Evaluator::new(self.program).ok();
        }
        self.evaluator
            .as_ref()
            .filter(|_| self.functions <= MAX_FUNCTIONS)
    }
}

/// The evaluator runs functions outside any program, where there are no free signals.
fn names_a_free_signal(program: &Program) -> bool {
    let mut found = false;
    for equation in program.functions.iter().flat_map(|it| &it.equations) {
        (equation.body).walk(&mut |expr| found |= matches!(expr.kind, ExprKind::Signal(_)));
    }
    found
}

/// From 9 to 12 a cubic grows less than 2.4 times, and Fibonacci's numbers over 4 times.
fn looks_exponential(series: &[(u64, u64)]) -> bool {
    series.len() >= 3
        && series
            .windows(2)
            .all(|pair| 2 * u128::from(pair[1].1) >= 7 * u128::from(pair[0].1.max(1)))
}
