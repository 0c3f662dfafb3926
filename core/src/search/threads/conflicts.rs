//! Sets of inequalities that the search could not satisfy together.

use std::collections::BTreeMap;

use crate::analysis::inequalities::{Constraint, Table};
use crate::program::ThreadId;
use crate::sizes::{Polynomial, Variable};

pub(crate) struct Conflict {
    /// Positions in the table. With the first left out, the search satisfies the rest.
    pub constraints: Vec<usize>,
    /// A parameter that is proved to grow at each turn of their loop, so that no solution exists.
    pub growing: Option<(ThreadId, usize)>,
}

/// Follows constraints that form one loop, and tests nothing, once around from the first. If no
/// parameter shrinks and one grows, q_A(x) would have to be at least every later value of it.
pub(super) fn growing_parameter(table: &Table, constraints: &[usize]) -> Option<(ThreadId, usize)> {
    let site_of = |constraint: &Constraint| &table.system.sites[constraint.site];
    let constraints: Vec<&Constraint> = constraints
        .iter()
        .map(|&id| &table.constraints[id])
        .collect();
    let mut by_thread: BTreeMap<_, _> = constraints
        .iter()
        .map(|&constraint| (site_of(constraint).thread, constraint))
        .collect();
    let shown = |constraint: &Constraint, thread: ThreadId| {
        let shown: Vec<bool> = table.shown(constraint, thread).collect();
        table
            .system
            .unbounded_parameters(thread)
            .filter(move |&position| shown[position])
    };
    let first = *constraints.first()?;
    let start = site_of(first).thread;
    let initial: BTreeMap<usize, Polynomial> = shown(first, start)
        .map(|position| (position, Polynomial::variable(Variable(position as u32))))
        .collect();
    let (mut thread, mut sizes) = (start, initial.clone());
    while let Some(constraint) = by_thread.remove(&thread) {
        let (site, call) = (site_of(constraint), site_of(constraint).call()?);
        let values = sizes
            .into_iter()
            .map(|(position, size)| Some((site.parameter(position).as_variable()?, size)));
        let values: BTreeMap<Variable, Polynomial> = values.collect::<Option<_>>()?;
        let arguments = shown(constraint, call.thread).map(|position| {
            let exact = site.context.scope.exact_size(&call.arguments[position])?;
            Some((
                position,
                exact.substitute(&|variable| values.get(&variable).cloned())?,
            ))
        });
        let distinct = values.len() == shown(constraint, thread).count();
        (thread, sizes) = (
            call.thread,
            arguments.collect::<Option<_>>().filter(|_| distinct)?,
        );
    }
    let kept_up = thread == start
        && initial
            .iter()
            .all(|(position, before)| sizes[position].dominates(before));
    let grown = initial
        .iter()
        .find(|&(position, before)| kept_up && sizes[position] != *before)?;
    Some((start, *grown.0))
}
