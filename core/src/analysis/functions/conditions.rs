//! The inequalities that make a claimed bound true, by induction on the length of a run.

use super::paths::{Path, PathCall, Return, distinct};
use super::proof::{LinearForm, Outcome};
use super::state::constructor_name;
use crate::program::{FunctionId, Program};
use crate::sizes::{Inequality, Quantity, Symbol, Term};

/// With the position of the equation that it comes from.
pub(crate) type Condition = (usize, Inequality);

pub(crate) fn for_bound(
    quantity: Quantity,
    function: FunctionId,
    paths: &[Path],
) -> Vec<Condition> {
    let condition = |path: &Path| {
        let right = match quantity {
            Quantity::Size => path.result.clone()?,
            Quantity::Steps => {
                let calls = path.calls.iter().map(steps_of);
                Term::Sum(calls.chain([Term::number(path.steps)]).collect())
            }
            Quantity::Arguments => {
                let recursive = path.calls.iter().filter(|call| call.recursive);
                let parts: Vec<_> = recursive.flat_map(arguments_of).collect();
                (!parts.is_empty()).then_some(Term::Max(parts))?
            }
        };
        let measures = path.measures.iter().cloned().map(Term::from);
        let left = Term::Apply(Symbol::Claimed(quantity, function), measures.collect());
        Some((path.equation, Inequality { left, right }))
    };
    distinct(paths.iter().filter_map(condition).collect())
}

fn steps_of(call: &PathCall) -> Term {
    Term::Apply(call.steps, call.bounds.clone())
}

fn arguments_of(call: &PathCall) -> impl Iterator<Item = Term> {
    let deeper = Symbol::Claimed(Quantity::Arguments, call.function);
    let own = call.bounds[..call.arity].iter().cloned();
    own.chain([Term::Apply(deeper, call.bounds.clone())])
}

/// The facts of outcomes that between them describe each return. `None` if some return has none.
pub(crate) fn for_outcomes(
    program: &Program,
    outcomes: &[Outcome],
    returns: &[Return],
) -> Option<Vec<Condition>> {
    let mut conditions = Vec::new();
    for way in returns {
        let is_true = |outcome: &&Outcome| outcome.facts.iter().all(|fact| is_true(fact, way));
        let fitting: Vec<_> = outcomes.iter().filter(is_true).collect();
        let names: Vec<_> = match &way.constructors {
            Some(constructors) => constructors
                .iter()
                .map(|&it| Some(constructor_name(program, it)))
                .collect(),
            None => vec![None],
        };
        let mut used: Vec<&Outcome> = Vec::new();
        for name in names {
            let allows = |outcome: &&&Outcome| match &outcome.constructors {
                Some(allowed) => allowed.iter().any(|allowed| Some(allowed.as_str()) == name),
                None => true,
            };
            if !used.iter().any(|outcome| allows(&outcome)) {
                used.push(fitting.iter().find(allows)?);
            }
        }
        let facts = used.into_iter().flat_map(|outcome| &outcome.facts);
        conditions.extend(facts.map(|fact| for_fact(fact, way)));
    }
    Some(distinct(conditions))
}

pub(crate) fn is_true(fact: &LinearForm, way: &Return) -> bool {
    let (added, taken) = fact.sides(&way.sizes);
    added.dominates(&taken)
}

pub(super) fn for_fact(fact: &LinearForm, way: &Return) -> Condition {
    let (added, taken) = fact.sides(&way.sizes);
    let (left, right) = (added.into(), taken.into());
    (way.equation, Inequality { left, right })
}
