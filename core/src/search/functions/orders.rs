//! Builds a bound on steps from an order, for a loop with one recursive call a path.
//!
//! If no argument is ever raised past B, then a tuple of them that falls in the lexicographic order
//! is a number in base B + 1 that falls. For the multiset order, the largest such number over all
//! ways to arrange the tuple falls. That number, times the most that one round can cost, is a bound
//! that the checker's one rule for steps accepts.

use super::attempt::Paths;
use crate::analysis::functions::{Path, PathCall, conditions};
use crate::program::FunctionId;
use crate::search::budget::Budget;
use crate::search::solver::{Effort, Problem, Unknown, solve_with};
use crate::sizes::{
    Assignment, Inequality, MaxPolynomial, Polynomial, Quantity, Symbol, Term, Variable,
};

const MAX_ARITY: usize = 12;
const MAX_BRANCHES: usize = 24;
const EFFORT: Effort = Effort {
    maxima: true,
    templates_of_maxima: false,
    boolean_work: 0,
};

type Round<'a> = (&'a Path, &'a PathCall);

/// A claim for the steps of the group's loop, if it has just one. The other bounds are in `known`.
pub(super) fn steps(paths: &Paths, known: &Assignment, budget: &Budget) -> Option<Assignment> {
    let (&function, paths) = paths
        .iter()
        .find(|&(&id, paths)| is_simple_loop(id, paths))?;
    let rounds: Vec<Round> = (paths.iter())
        .filter_map(|path| Some((path, path.calls.iter().find(|call| call.recursive)?)))
        .collect();
    let arity = Some(rounds[0].1.arity).filter(|&arity| arity <= MAX_ARITY)?;
    budget.spend((rounds.len() * arity.pow(3)) as u64)?;
    let (arrangements, is_multiset) = match lexicographic(&rounds, arity, known) {
        Some(positions) => (vec![positions], false),
        None => (multiset(&rounds, arity, known)?, true),
    };
    let symbol = Symbol::Claimed(Quantity::Steps, function);
    let on = |path: &Path| {
        Term::Apply(
            symbol,
            path.measures.iter().cloned().map(Term::from).collect(),
        )
    };
    let invariant = |mut inequalities: Vec<Inequality>| {
        inequalities.extend(rounds.iter().map(|(path, call)| Inequality {
            left: on(path),
            right: Term::Apply(symbol, call.bounds.clone()),
        }));
        let unknowns = vec![Unknown {
            symbol,
            positions: (0..arity as u32).collect(),
        }];
        solve_with(
            &Problem {
                unknowns,
                inequalities,
            },
            known,
            EFFORT,
            budget,
        )?
        .remove(&symbol)
    };

    let mut refills = Vec::new();
    for round in &rounds {
        let is_refilled = |&&it: &&usize| is_multiset || !exceeds(round, it, it, 0, known);
        refills.extend(
            arrangements[0]
                .iter()
                .filter(is_refilled)
                .map(|&position| Inequality {
                    left: on(round.0),
                    right: round.1.bounds[position].clone(),
                }),
        );
    }
    let ceiling = invariant(refills)?;
    let cost = invariant(costs_of_a_round(function, paths))?;

    let one = MaxPolynomial::from(Polynomial::constant(1u8));
    let base = ceiling.plus(&one)?;
    let mut count = MaxPolynomial::zero();
    for arrangement in arrangements {
        let number = arrangement
            .into_iter()
            .try_fold(MaxPolynomial::zero(), |number, position| {
                number
                    .times(&base)?
                    .plus(&Polynomial::variable(Variable(position as u32)).into())
            });
        count = count.max(&number?)?;
    }
    let steps = count.plus(&one)?.times(&cost)?;
    (steps.branches().len() <= MAX_BRANCHES).then(|| [(symbol, steps)].into())
}

fn is_simple_loop(function: FunctionId, paths: &[Path]) -> bool {
    let callees = |path: &Path| -> Vec<_> {
        let recursive = path.calls.iter().filter(|call| call.recursive);
        recursive.map(|call| call.function).collect()
    };
    let mut callees = paths
        .iter()
        .map(callees)
        .filter(|it| !it.is_empty())
        .peekable();
    callees.peek().is_some() && callees.all(|callees| callees == [function])
}

/// Whether the argument at `before` is at least the one passed at `after`, plus the gap.
fn exceeds(
    (path, call): &Round,
    before: usize,
    after: usize,
    gap: u64,
    known: &Assignment,
) -> bool {
    let left = path.measures[before].clone().into();
    let right = Term::Sum(vec![call.bounds[after].clone(), Term::number(gap)]);
    Inequality { left, right }.holds(known)
}

fn lexicographic(rounds: &[Round], arity: usize, known: &Assignment) -> Option<Vec<usize>> {
    let mut open = rounds.to_vec();
    let mut positions = Vec::new();
    while !open.is_empty() {
        let falls = |position, gap| {
            open.iter()
                .filter(|round| exceeds(round, position, position, gap, known))
                .count()
        };
        let steady = (0..arity).filter(|&position| falls(position, 0) == open.len());
        let (_, best) = steady
            .map(|position| (falls(position, 1), position))
            .max()
            .filter(|it| it.0 > 0)?;
        open.retain(|round| !exceeds(round, best, best, 1, known));
        positions.push(best);
    }
    Some(positions)
}

/// Every arrangement of two or three positions whose multiset falls.
fn multiset(rounds: &[Round], arity: usize, known: &Assignment) -> Option<Vec<Vec<usize>>> {
    let pairs = || (0..arity).flat_map(|a| (a + 1..arity).map(move |b| (a, b)));
    let twos = pairs().map(|(a, b)| vec![vec![a, b], vec![b, a]]);
    let threes = pairs().flat_map(|(a, b)| {
        (b + 1..arity).map(move |c| {
            [
                [a, b, c],
                [a, c, b],
                [b, a, c],
                [b, c, a],
                [c, a, b],
                [c, b, a],
            ]
            .map(Vec::from)
            .into()
        })
    });
    twos.chain(threes).find(|arrangements: &Vec<Vec<usize>>| {
        rounds
            .iter()
            .all(|round| multiset_falls(round, &arrangements[0], known))
    })
}

fn multiset_falls(round: &Round, positions: &[usize], known: &Assignment) -> bool {
    let (mut before, mut after) = (positions.to_vec(), positions.to_vec());
    after.retain(|&passed| {
        let kept = before
            .iter()
            .position(|&own| round.0.measures[own] == round.1.measures[passed]);
        kept.map(|place| before.remove(place)).is_none()
    });
    let is_below = |&passed: &usize| {
        before
            .iter()
            .any(|&own| exceeds(round, own, passed, 1, known))
    };
    !before.is_empty() && after.iter().all(is_below)
}

/// The conditions on steps, with the recursive call left out.
fn costs_of_a_round(function: FunctionId, paths: &[Path]) -> Vec<Inequality> {
    let mut paths = paths.to_vec();
    (paths.iter_mut()).for_each(|path| path.calls.retain(|call| !call.recursive));
    let conditions = conditions::for_bound(Quantity::Steps, function, &paths).into_iter();
    conditions.map(|(_, inequality)| inequality).collect()
}
