//! Looks for a size bound and a cost bound for each function.
//!
//! Groups are taken callees first. For each, ever finer readings are tried, with and without
//! differences, until the solver finds bounds for one of them.

mod attempt;
mod differences;
mod evidence;
mod explain;
mod orders;
mod outcomes;
mod pairs;
mod samples;
#[cfg(test)]
mod tests;
mod unfolding;

use std::cmp::Reverse;
use std::collections::{BTreeMap, VecDeque};

use super::budget::{Budget, Interrupt};
use super::propagation::weight;
use crate::analysis::functions::proof::{Detail, FunctionProof, Reading, Summary};
use crate::analysis::functions::{Context, FunctionProofs, Groups};
use crate::diagnostic::Diagnostic;
use crate::program::{FunctionId, Program};
use crate::sizes::{Assignment, MaxPolynomial, Polynomial, Symbol, TypeBounds};
use attempt::{Attempt, Failure, Paths, Proved, Readings};
use differences::Differences;
use evidence::Witness;
use unfolding::Unfolding;

/// Every attempt gets a little work. The first few that use it all up then get much more.
const WORK_FOR_AN_ATTEMPT: u64 = 40_000;
const WORK_FOR_A_PATH: u64 = 1_000;
const WORK_FOR_A_SECOND_TRY: u64 = 400_000;
const SECOND_TRIES: usize = 3;
const WORK_FOR_A_TIGHTER_SIZE: u64 = 10_000;

/// One way to read the functions of a group.
#[derive(Clone, Copy)]
struct Plan {
    detail: Detail,
    /// How many rounds of the recursion to follow at a time.
    rounds: u8,
    /// How many calls deep to look into recursive callees.
    into_callees: u8,
    /// The limit on following one function in more than plain detail.
    work: u64,
}

const PLAIN: Plan = Plan {
    detail: Detail::Plain,
    rounds: 1,
    into_callees: 0,
    work: 200_000,
};
const RELATIONAL: Plan = Plan {
    detail: Detail::Relational,
    ..PLAIN
};
const PLANS: [Plan; 8] = [
    PLAIN,
    RELATIONAL,
    Plan {
        rounds: 2,
        ..RELATIONAL
    },
    Plan {
        detail: Detail::Nested,
        ..PLAIN
    },
    Plan {
        into_callees: 1,
        ..RELATIONAL
    },
    Plan {
        into_callees: 2,
        ..RELATIONAL
    },
    Plan {
        rounds: 2,
        into_callees: 1,
        work: 30_000,
        ..RELATIONAL
    },
    // For a recursion that dies out by itself.
    Plan {
        rounds: 4,
        work: 3_000,
        ..RELATIONAL
    },
];

/// The proofs found, and an explanation for each function that is left without one.
pub(crate) fn prove(
    program: &Program,
    bounds: &TypeBounds,
    interrupt: &Interrupt,
) -> (FunctionProofs, Vec<Diagnostic>) {
    prove_by(&PLANS, program, bounds, interrupt)
}

fn prove_by(
    plans: &[Plan],
    program: &Program,
    bounds: &TypeBounds,
    interrupt: &Interrupt,
) -> (FunctionProofs, Vec<Diagnostic>) {
    let groups = Groups::new(program);
    let mut prover = Prover {
        context: Context::new(program, bounds, &groups),
        unfolding: Unfolding::new(program, &groups),
        interrupt,
        templates_of_maxima: false,
        known: Assignment::new(),
        proofs: BTreeMap::new(),
        summaries: BTreeMap::new(),
        summarised: vec![false; groups.members.len()],
    };
    let mut witness = Witness::new(program, interrupt);
    let mut diagnostics = Vec::new();
    for place in 0..groups.members.len() {
        let mut callees = groups.outer_callees(place);
        if let Some(callee) = callees.find(|callee| !prover.proofs.contains_key(callee)) {
            diagnostics.extend(explain::uncertified_callee(program, &groups, place, callee));
            continue;
        }
        match prover.group(place, plans) {
            Ok(proved) => {
                prover.known.extend(proved.exports);
                prover.proofs.extend(proved.proofs);
            }
            // The caller reports the time-out, which says nothing of this function.
            Err(_) if interrupt.happened() => break,
            Err(failure) => diagnostics.extend(prover.explain(place, &failure, &mut witness)),
        }
    }
    (prover.into_proofs(), diagnostics)
}

struct Prover<'a> {
    context: Context<'a>,
    unfolding: Unfolding<'a>,
    interrupt: &'a Interrupt<'a>,
    /// Whether the present attempt is cheap enough for them.
    templates_of_maxima: bool,
    /// The bounds of the groups that are done.
    known: Assignment,
    proofs: BTreeMap<FunctionId, FunctionProof>,
    summaries: BTreeMap<FunctionId, Summary>,
    /// For each group, whether its outcomes have been looked for.
    summarised: Vec<bool>,
}

impl Prover<'_> {
    fn group(&mut self, place: usize, plans: &[Plan]) -> Result<Proved, Failure> {
        let mut failure = Failure::TooLarge;
        let mut tried: Vec<Attempt> = Vec::new();
        let mut cut_short = Vec::new();
        for &plan in plans {
            let readings = self.readings(place, plan, tried.first().map(|plain| &plain.paths));
            let mut sets = VecDeque::from([Differences::new()]);
            while let Some(differences) = sets.pop_front() {
                let attempt = self.prepare(readings.clone(), differences, plan.work);
                let Some(attempt) =
                    attempt.filter(|it| tried.iter().all(|old| old.paths != it.paths))
                else {
                    continue;
                };
                let paths = attempt.paths.values().map(Vec::len).sum::<usize>() as u64;
                let extra = if tried.is_empty() {
                    WORK_FOR_A_PATH * paths
                } else {
                    0
                };
                let budget = Budget::new(WORK_FOR_AN_ATTEMPT + extra, self.interrupt);
                match self.attempt(&attempt, &budget) {
                    Ok(proved) if tried.is_empty() => {
                        return Ok(self.tightened(place, proved, &attempt.paths));
                    }
                    Ok(proved) => return Ok(proved),
                    Err(other) if budget.spend(0).is_some() => failure = failure.or_later(other),
                    Err(other) => cut_short.push((other, tried.len())),
                }
                if attempt.differences.is_empty() {
                    sets.extend(differences::candidates(&attempt.paths));
                }
                tried.push(attempt);
            }
        }
        cut_short.sort_by_key(|(failure, _)| Reverse(failure.stage()));
        for (_, position) in cut_short.into_iter().take(SECOND_TRIES) {
            match self.attempt(
                &tried[position],
                &Budget::new(WORK_FOR_A_SECOND_TRY, self.interrupt),
            ) {
                Ok(proved) => return Ok(proved),
                Err(other) => failure = failure.or_later(other),
            }
        }
        Err(failure)
    }

    fn readings(&mut self, place: usize, plan: Plan, plain: Option<&Paths>) -> Readings {
        let members = &self.context.groups.members[place];
        let simple = Reading {
            detail: plan.detail.min(Detail::Plain),
            ..Reading::default()
        };
        let mut readings: Readings = members.iter().map(|&id| (id, simple.clone())).collect();
        if plan.detail <= Detail::Plain {
            return readings;
        }
        self.summarise(place, plan.detail == Detail::Nested);
        for (&member, reading) in &mut readings {
            // A helper is unfolded wherever the recursion passes through it, so it needs no finesse.
            if members.len() == 1 || self.unfolding.is_loop_head(member) {
                *reading = self.unfolding.reading(member, plan);
                for functions in pairs::candidates(plain.and_then(|paths| paths.get(&member))) {
                    self.add_pair(reading, functions, plan);
                }
            }
        }
        readings
    }

    /// Callers need tight sizes, and `(second(p), first(p))` is no larger than `p` only on a closer look.
    fn tightened(&mut self, place: usize, proved: Proved, plain: &Paths) -> Proved {
        let Context {
            program, groups, ..
        } = self.context;
        let members = &groups.members[place];
        let size = |proved: &Proved, id| weight(&proved.exports[&Symbol::Size(id)].join());
        let steps = |proved: &Proved, id| proved.exports[&Symbol::Steps(id)].degree();
        let is_loose = |&id: &FunctionId| {
            program.function(id).size.is_none()
                && groups.callees(id).any(|callee| callee != id)
                && may_be_loose(&proved.exports[&Symbol::Size(id)])
        };
        if !members.iter().any(is_loose) {
            return proved;
        }
        let budget = Budget::new(WORK_FOR_A_TIGHTER_SIZE, self.interrupt);
        let readings = self.readings(place, RELATIONAL, Some(plain));
        let attempt = self.prepare(readings, Differences::new(), WORK_FOR_A_TIGHTER_SIZE);
        let attempt = attempt.filter(|attempt| attempt.paths != *plain);
        let other = attempt.and_then(|attempt| self.attempt(&attempt, &budget).ok());
        let is_better = |other: &Proved| {
            let is_no_worse = |&id: &FunctionId| {
                size(other, id) <= size(&proved, id) && steps(other, id) <= steps(&proved, id)
            };
            members.iter().all(is_no_worse)
                && members
                    .iter()
                    .any(|&id| size(other, id) < size(&proved, id))
        };
        other.filter(is_better).unwrap_or(proved)
    }

    /// With the summaries that some proof reads, and no others.
    fn into_proofs(mut self) -> FunctionProofs {
        let Context {
            program, groups, ..
        } = self.context;
        let mut is_read = vec![false; groups.members.len()];
        for (place, members) in groups.members.iter().enumerate().rev() {
            let details = members
                .iter()
                .filter_map(|id| Some(self.proofs.get(id)?.reading.detail));
            let detail = details.max().unwrap_or_default();
            is_read[place] |= detail == Detail::Nested;
            for member in members.iter().filter(|_| is_read[place]) {
                if let Some(proof) = self.proofs.get_mut(member) {
                    proof.summary = self.summaries.remove(member);
                }
            }
            if is_read[place] || detail >= Detail::Relational {
                (groups.outer_callees(place))
                    .for_each(|callee| is_read[groups.place(callee)] = true);
            }
        }
        let proofs = self.proofs.into_iter();
        FunctionProofs(
            proofs
                .map(|(id, proof)| (program.function(id).name.clone(), proof))
                .collect(),
        )
    }
}

/// Whether it is neither a constant nor at most the sum of the arguments.
fn may_be_loose(size: &MaxPolynomial) -> bool {
    let is_sum = |branch: &Polynomial| {
        branch.degree() == 0 || (branch.linear_part().count() == branch.len() && branch.bits() == 1)
    };
    !size.branches().iter().all(is_sum)
}
