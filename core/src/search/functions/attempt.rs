//! Solves the conditions of one reading of one group.

use std::collections::BTreeMap;

use super::differences::Differences;
use super::{Prover, orders};
use crate::analysis::functions::proof::{Detail, FunctionProof, Reading, in_arguments};
use crate::analysis::functions::{MAX_WORK, Path, conditions};
use crate::program::FunctionId;
use crate::search::budget::Budget;
use crate::search::solver::{Effort, Problem, Unknown, solve_with};
use crate::sizes::{Assignment, MaxPolynomial, Polynomial, Quantity, Symbol, Variable, Work};

const WORK_FOR_PLAIN_PATHS: u64 = 30_000;
const MAX_FINER_PATHS: usize = 600;
const BOOLEAN_WORK: u64 = 8_000;
const WORK_FOR_AN_ORDER: u64 = 30_000;

pub(super) type Paths = BTreeMap<FunctionId, Vec<Path>>;
pub(super) type Readings = BTreeMap<FunctionId, Reading>;

/// One way to state the conditions of a group.
pub(super) struct Attempt {
    pub readings: Readings,
    pub differences: Differences,
    pub paths: Paths,
}

pub(super) struct Proved {
    pub proofs: BTreeMap<FunctionId, FunctionProof>,
    /// What callers use.
    pub exports: Assignment,
}

#[derive(Clone)]
pub(super) enum Failure {
    TooLarge,
    NoBound(Quantity),
    /// The function's size bound, given here, is not within its `@size`.
    Annotation(FunctionId, MaxPolynomial),
}

impl Failure {
    /// How far the attempt got.
    pub(super) fn stage(&self) -> u8 {
        match self {
            Self::TooLarge => 0,
            Self::NoBound(Quantity::Size) => 1,
            Self::Annotation(..) => 2,
            Self::NoBound(Quantity::Arguments) => 3,
            Self::NoBound(Quantity::Steps) => 4,
        }
    }

    pub(super) fn or_later(self, other: Self) -> Self {
        if other.stage() > self.stage() {
            other
        } else {
            self
        }
    }
}

impl Prover<'_> {
    /// A plain reading with too many paths is changed to a coarse one. `limit` is for finer ones.
    pub(super) fn prepare(
        &mut self,
        mut readings: Readings,
        differences: Differences,
        limit: u64,
    ) -> Option<Attempt> {
        self.context.differences = differences.clone();
        let mut paths = Paths::new();
        for (&function, reading) in &mut readings {
            let follow = |reading: &Reading, limit| {
                (!self.interrupt.poll())
                    .then(|| self.context.paths(function, reading, &Work::new(limit)))?
            };
            let own = match reading.detail {
                Detail::Coarse | Detail::Plain => {
                    follow(reading, WORK_FOR_PLAIN_PATHS).or_else(|| {
                        reading.detail = Detail::Coarse;
                        follow(reading, MAX_WORK)
                    })
                }
                _ => follow(reading, limit).filter(|it| it.len() <= MAX_FINER_PATHS),
            };
            paths.insert(function, own?);
        }
        Some(Attempt {
            readings,
            differences,
            paths,
        })
    }

    pub(super) fn attempt(
        &mut self,
        attempt: &Attempt,
        budget: &Budget,
    ) -> Result<Proved, Failure> {
        self.context.differences = attempt.differences.clone();
        let is_plain = attempt
            .readings
            .values()
            .all(|it| it.detail <= Detail::Plain);
        self.templates_of_maxima = is_plain && attempt.differences.is_empty();
        let claimed = self.claim_bounds(&attempt.paths, budget);
        let proved =
            claimed.and_then(|()| self.assemble(&attempt.readings).ok_or(Failure::TooLarge));
        self.drop_claims(&attempt.paths);
        proved
    }

    pub(super) fn drop_claims(&mut self, paths: &Paths) {
        for &function in paths.keys() {
            for quantity in Quantity::ALL {
                self.known.remove(&Symbol::Claimed(quantity, function));
            }
        }
    }

    /// The conditions for one quantity, in which those of its bounds not yet claimed are unknown.
    pub(super) fn problem(&self, quantity: Quantity, paths: &Paths) -> Problem {
        let mut problem = Problem {
            unknowns: Vec::new(),
            inequalities: Vec::new(),
        };
        for (&function, paths) in paths {
            let symbol = Symbol::Claimed(quantity, function);
            let differences = self.context.differences.get(&function).map_or(0, Vec::len);
            let positions = (0..(self.arity(function) + differences) as u32).collect();
            if !self.known.contains_key(&symbol) {
                problem.unknowns.push(Unknown { symbol, positions });
            }
            let conditions = conditions::for_bound(quantity, function, paths).into_iter();
            problem
                .inequalities
                .extend(conditions.map(|(_, inequality)| inequality));
        }
        problem
    }

    pub(super) fn solve(
        &self,
        quantity: Quantity,
        problem: &Problem,
        budget: &Budget,
    ) -> Option<Assignment> {
        // A maximum of step counts is of no use to anyone, and is dear to find.
        let maxima = quantity != Quantity::Steps;
        let templates_of_maxima = maxima && self.templates_of_maxima;
        let effort = Effort {
            maxima,
            templates_of_maxima,
            boolean_work: BOOLEAN_WORK,
        };
        solve_with(problem, &self.known, effort, budget)
    }

    /// Solves for the bounds that are not given, and claims them all.
    pub(super) fn claim(
        &mut self,
        quantity: Quantity,
        paths: &Paths,
        given: Assignment,
        budget: &Budget,
    ) -> bool {
        self.known.extend(given.clone());
        let solution = self.solve(quantity, &self.problem(quantity, paths), budget);
        let found = solution.is_some();
        match solution {
            Some(solution) => self.known.extend(solution),
            None => given
                .keys()
                .for_each(|symbol| _ = self.known.remove(symbol)),
        }
        found
    }

    fn claim_bounds(&mut self, paths: &Paths, budget: &Budget) -> Result<(), Failure> {
        self.claim_sizes(paths, budget)?;
        let sums = paths.keys().map(|&function| {
            let sizes =
                (0..self.arity(function) as u32).map(|it| Polynomial::variable(Variable(it)));
            let sum = sizes.fold(Polynomial::zero(), |sum, size| sum.plus(&size));
            (Symbol::Claimed(Quantity::Arguments, function), sum.into())
        });
        let guesses = [sums.collect(), Assignment::new()];
        if !(guesses.into_iter()).any(|given| self.claim(Quantity::Arguments, paths, given, budget))
        {
            return Err(Failure::NoBound(Quantity::Arguments));
        }
        let reserve = Budget::new(WORK_FOR_AN_ORDER, self.interrupt);
        let found = self.claim(Quantity::Steps, paths, Assignment::new(), budget)
            || orders::steps(paths, &self.known, &reserve)
                .is_some_and(|given| self.claim(Quantity::Steps, paths, given, &reserve));
        found.then_some(()).ok_or(Failure::NoBound(Quantity::Steps))
    }

    /// A `@size` is tried as the bound itself. One that is true but too loose to be proved by
    /// induction may still lie above a bound that is found.
    fn claim_sizes(&mut self, paths: &Paths, budget: &Budget) -> Result<(), Failure> {
        let annotated = paths
            .keys()
            .filter_map(|&id| Some((id, self.written_size(id)?)));
        let written: Vec<_> = annotated.collect();
        let claimed = |id| Symbol::Claimed(Quantity::Size, id);
        let given = written
            .iter()
            .map(|(id, size)| (claimed(*id), size.clone()));
        if !written.is_empty() && self.claim(Quantity::Size, paths, given.collect(), budget) {
            return Ok(());
        }
        if !self.claim(Quantity::Size, paths, Assignment::new(), budget) {
            return Err(Failure::NoBound(Quantity::Size));
        }
        for (id, size) in written {
            let found = self.exported(Quantity::Size, id).ok_or(Failure::TooLarge)?;
            if !size.dominates(&found) {
                return Err(Failure::Annotation(id, found));
            }
        }
        Ok(())
    }

    fn assemble(&self, readings: &Readings) -> Option<Proved> {
        let mut proved = Proved {
            proofs: BTreeMap::new(),
            exports: Assignment::new(),
        };
        for (&id, reading) in readings {
            let [size, steps, arguments] =
                Quantity::ALL.map(|quantity| self.known[&Symbol::Claimed(quantity, id)].clone());
            let differences = self
                .context
                .differences
                .get(&id)
                .cloned()
                .unwrap_or_default();
            let reading = reading.clone();
            let proof = FunctionProof {
                size,
                steps,
                arguments,
                differences,
                reading,
                summary: None,
            };
            proved.proofs.insert(id, proof);
            let size = match self.context.program.function(id).size {
                Some(_) => self.written_size(id),
                None => self.exported(Quantity::Size, id),
            };
            proved.exports.insert(Symbol::Size(id), size?);
            (proved.exports).insert(Symbol::Steps(id), self.exported(Quantity::Steps, id)?);
        }
        Some(proved)
    }

    fn exported(&self, quantity: Quantity, function: FunctionId) -> Option<MaxPolynomial> {
        let differences = self.context.differences.get(&function);
        let claimed = &self.known[&Symbol::Claimed(quantity, function)];
        in_arguments(
            claimed,
            self.arity(function),
            differences.map_or(&[], Vec::as_slice),
        )
    }

    pub(super) fn written_size(&self, function: FunctionId) -> Option<MaxPolynomial> {
        MaxPolynomial::from_bound(&self.context.program.function(function).size.as_ref()?.bound)
    }

    pub(super) fn arity(&self, function: FunctionId) -> usize {
        self.context.program.function(function).parameters.len()
    }
}
