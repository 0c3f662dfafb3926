//! Guesses the differences, such as `limit - counter`, that a recursion uses up.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use num_traits::ToPrimitive;

use super::attempt::Paths;
use crate::analysis::functions::proof::LinearForm;
use crate::analysis::functions::{Path, PathCall};
use crate::program::FunctionId;
use crate::sizes::Polynomial;

const MAX_DIFFERENCES: usize = 3;
const MAX_ARITY: usize = 12;
const MAX_ARITY_FOR_TRIPLES: usize = 6;

pub(super) type Differences = BTreeMap<FunctionId, Vec<LinearForm>>;

/// A call of a function by itself.
type Round<'a> = (&'a Path, &'a PathCall);

/// The sets worth trying, the smallest first.
pub(super) fn candidates(paths: &Paths) -> Vec<Differences> {
    let mut sets = vec![Differences::new(); 3];
    for (&function, paths) in paths {
        let calls = paths
            .iter()
            .flat_map(|path| path.calls.iter().map(move |call| (path, call)));
        let rounds: Vec<_> = calls
            .filter(|(_, call)| call.function == function)
            .collect();
        let best = covering(&rounds, None);
        let Some(first) = best.first() else {
            continue;
        };
        sets[0].insert(function, vec![first.clone()]);
        sets[2].insert(function, covering(&rounds, Some(first)));
        sets[1].insert(function, best);
    }
    sets.dedup();
    sets.retain(|set| set.values().any(|forms| !forms.is_empty()));
    sets
}

/// Forms such that each round, as far as may be, uses up one of them or an argument.
fn covering(rounds: &[Round], avoided: Option<&LinearForm>) -> Vec<LinearForm> {
    let arity = rounds.first().map_or(0, |(_, call)| call.arity);
    if arity > MAX_ARITY {
        return Vec::new();
    }
    let mut open = rounds.to_vec();
    for position in 0..arity {
        let argument = form(arity, &[position], &[]);
        if rounds.iter().all(|round| falls(&argument, round, 0)) {
            open.retain(|round| !falls(&argument, round, 1));
        }
    }
    let mut forms = forms(arity);
    forms.retain(|form| avoided.is_none_or(|avoided| avoided.factors != form.factors));
    let mut chosen = Vec::new();
    while chosen.len() < MAX_DIFFERENCES {
        let floor_if_used = |form: &LinearForm, round: &Round| {
            floor(form, round.0).filter(|_| falls(form, round, 1))
        };
        let merit = |form: &&LinearForm| {
            let used = open
                .iter()
                .filter(|round| floor_if_used(form, round).is_some())
                .count();
            let refilled = rounds.iter().any(|round| !falls(form, round, 0));
            (used == 0, refilled, Reverse(used))
        };
        let Some(best) = forms.iter().min_by_key(merit) else {
            break;
        };
        let Some(lowest) = open
            .iter()
            .filter_map(|round| floor_if_used(best, round))
            .min()
        else {
            break;
        };
        open.retain(|round| floor_if_used(best, round).is_none());
        let constant = 1i64.saturating_sub(lowest).max(0);
        chosen.push(LinearForm {
            constant,
            ..best.clone()
        });
    }
    chosen
}

/// The simplest first.
fn forms(arity: usize) -> Vec<LinearForm> {
    let pairs = || {
        (0..arity)
            .flat_map(|one| (0..arity).map(move |other| (one, other)))
            .filter(|(one, other)| one != other)
    };
    let mut forms: Vec<_> = pairs()
        .map(|(added, taken)| form(arity, &[added], &[taken]))
        .collect();
    forms.extend((0..arity).map(|taken| form(arity, &[], &[taken])));
    for (one, other) in pairs().filter(|(one, other)| one < other && arity <= MAX_ARITY_FOR_TRIPLES)
    {
        for third in (0..arity).filter(|third| ![one, other].contains(third)) {
            forms.push(form(arity, &[third], &[one, other]));
            forms.push(form(arity, &[one, other], &[third]));
        }
    }
    forms
}

/// The sum of the sizes at some positions, less those at others.
pub(super) fn form(count: usize, added: &[usize], taken: &[usize]) -> LinearForm {
    let mut factors = vec![0; count];
    added.iter().for_each(|&position| factors[position] += 1);
    taken.iter().for_each(|&position| factors[position] -= 1);
    LinearForm {
        constant: 0,
        factors,
    }
}

fn falls(form: &LinearForm, (path, call): &Round, amount: u8) -> bool {
    let (before, after) = (form.sides(&path.measures), form.sides(&call.measures));
    let smaller = before.1.plus(&after.0).plus(&Polynomial::constant(amount));
    before.0.plus(&after.1).dominates(&smaller)
}

/// The least value of the form at the start of the path, if it has one.
fn floor(form: &LinearForm, path: &Path) -> Option<i64> {
    let (added, taken) = form.sides(&path.measures);
    let nothing = (Polynomial::zero(), Polynomial::zero());
    [&nothing]
        .into_iter()
        .chain(&path.unsolved)
        .find_map(|(left, right)| {
            let (added, taken) = (added.clone().plus(right), taken.clone().plus(left));
            let constant = |side: &Polynomial| side.constant_part().to_i64();
            (taken.without(&added).degree() == 0).then_some(constant(&added)? - constant(&taken)?)
        })
}
