//! Finds two functions that share an argument out between them, as the filters of quicksort do.

use std::collections::BTreeSet;

use super::differences::form;
use super::{Plan, Prover};
use crate::analysis::functions::proof::{Pair, Reading};
use crate::analysis::functions::{Path, conditions};
use crate::program::FunctionId;
use crate::sizes::Work;

const MAX_ARITY: usize = 6;
const MAX_CALLS: usize = 16;
const MAX_CANDIDATES: usize = 4;
const WORK_FOR_A_PAIR: u64 = 20_000;

/// Different callees that one path gives arguments of the same sizes.
pub(super) fn candidates(paths: Option<&Vec<Path>>) -> Vec<[FunctionId; 2]> {
    let mut pairs = BTreeSet::new();
    for path in paths.into_iter().flatten() {
        let calls = || {
            path.calls
                .iter()
                .filter(|call| !call.recursive)
                .take(MAX_CALLS)
        };
        for first in calls() {
            let partners = calls().filter(|second| {
                first.function < second.function && first.measures == second.measures
            });
            pairs.extend(partners.map(|second| [first.function, second.function]));
        }
    }
    pairs.into_iter().take(MAX_CANDIDATES).collect()
}

impl Prover<'_> {
    /// Adds to the reading that the two results together fit in one argument, if they do.
    pub(super) fn add_pair(&self, reading: &mut Reading, functions: [FunctionId; 2], plan: Plan) {
        let Self {
            context, unfolding, ..
        } = self;
        let is_recursive = |&id: &FunctionId| {
            (context.groups.callees(id))
                .any(|callee| context.groups.place(callee) == context.groups.place(id))
        };
        if !functions.iter().all(is_recursive)
            || self.arity(functions[0]) > MAX_ARITY
            || self.interrupt.poll()
        {
            return;
        }
        let names = functions.map(|id| context.program.function(id).name.clone());
        let mut base = reading.clone();
        functions
            .iter()
            .for_each(|&id| unfolding.unfold_helpers(&mut base, id, 1));
        base.unfold
            .retain(|name, _| plan.into_callees > 0 || !names.contains(name));
        let arity = self.arity(functions[0]);
        let mut trials = (0..arity).map(|position| {
            let fact = form(arity + 2, &[position], &[arity, arity + 1]);
            let mut trial = base.clone();
            trial.pairs.push(Pair {
                functions: names.clone(),
                fact,
            });
            trial
        });
        if let Some(trial) = trials.find(|trial| self.pairs_hold(trial).is_some()) {
            *reading = trial;
        }
    }

    fn pairs_hold(&self, reading: &Reading) -> Option<()> {
        reading.pairs.iter().try_for_each(|pair| {
            let [first, second] = pair
                .functions
                .each_ref()
                .map(|name| self.context.groups.find(name));
            let returns = self.context.joint_returns(
                [first?, second?],
                reading,
                &Work::new(WORK_FOR_A_PAIR),
            )?;
            returns
                .iter()
                .all(|way| conditions::is_true(&pair.fact, way))
                .then_some(())
        })
    }
}
