//! Looks for a measure for each class of =F.

use std::collections::{BTreeMap, BTreeSet};

use batsat::{BasicSolver, Lit, SolverInterface, lbool};

use super::Search;
use crate::analysis::components::Components;
use crate::analysis::measure::{Component, Measure};
use crate::analysis::sites::Site;
use crate::certificate::fit::MAX_MEASURE_LENGTH;
use crate::program::{Status, ThreadId};
use crate::search::budget::Budget;

/// Up to this many parameters, every pair and every subset of them is tried.
const FEW_PARAMETERS: usize = 7;
/// Up to this many calls, a component is made to decrease at as many as it can.
const FEW_CALLS: usize = 64;
const WORK_PER_CALL: u64 = 100_000;
const WORK_PER_COMPARISON: u64 = 3;

/// For each thread. Where none is found, as many calls decrease as can be made to.
pub(super) fn find(search: &Search) -> Vec<Measure> {
    let system = search.system;
    let written = |thread: ThreadId| {
        system
            .program
            .thread(thread)
            .status
            .map(|(status, _)| status)
    };
    let empty = |thread| Measure {
        order: written(thread).unwrap_or(Status::Lex),
        components: Vec::new(),
    };
    let mut measures: Vec<_> = system.program.thread_ids().map(empty).collect();
    for class in 0..system.classes.count() {
        let calls: Vec<_> = system
            .recursive_calls(class)
            .into_iter()
            .map(|id| &system.sites[id])
            .collect();
        let mut threads: Vec<_> = system.classes.threads(class).collect();
        threads.sort();
        if calls.is_empty() {
            continue;
        }
        if search.as_written {
            for thread in threads {
                let positions = 0..system.program.thread(thread).arity.min(MAX_MEASURE_LENGTH);
                measures[thread.index()].components = positions.map(Component::parameter).collect();
            }
            continue;
        }
        let budget = Budget::new(WORK_PER_CALL * calls.len() as u64, search.interrupt);
        let status = threads.iter().find_map(|&thread| written(thread));
        let class = Class {
            search,
            threads,
            calls,
            budget,
        };
        for (thread, measure) in class.threads.iter().zip(class.measures(status)) {
            measures[thread.index()] = measure;
        }
    }
    measures
}

struct Class<'c, 's, 'a> {
    search: &'c Search<'s, 'a>,
    /// In order. Measures and candidates are listed in the same order.
    threads: Vec<ThreadId>,
    calls: Vec<&'c Site<'a>>,
    budget: Budget<'c>,
}

impl Class<'_, '_, '_> {
    fn measures(&self, written: Option<Status>) -> Vec<Measure> {
        let decreasing = |measures: &Vec<Measure>| self.all_decrease(measures);
        if written == Some(Status::Mset) {
            return self
                .multisets()
                .find(decreasing)
                .unwrap_or_else(|| self.multiset(|_| true));
        }
        let plain = self.lexicographic(false);
        if written.is_some() || decreasing(&plain) {
            return plain;
        }
        let found = self.multisets().find(decreasing);
        found
            .or_else(|| Some(self.lexicographic(true)).filter(decreasing))
            .unwrap_or(plain)
    }

    fn all_decrease(&self, measures: &[Measure]) -> bool {
        self.calls.iter().all(|call| {
            let (from, to) = self.ends(call);
            let work = WORK_PER_COMPARISON * (measures[from].components.len() as u64).pow(2);
            self.budget.spend(work).is_some()
                && measures[from]
                    .decrease(&measures[to], call, &self.search.dependence.assumed)
                    .is_some()
        })
    }

    fn ends(&self, call: &Site) -> (usize, usize) {
        let place = |thread| self.threads.binary_search(&thread).unwrap_or_default();
        (place(call.thread), call.callee().map_or(0, place))
    }

    /// The parameters that can have a size.
    fn sized(&self, thread: ThreadId) -> Vec<usize> {
        let positions = 0..self.search.system.program.thread(thread).arity;
        positions
            .filter(|&position| self.search.system.parameter_bound(thread, position) != Some(0))
            .collect()
    }

    /// Over each set of parameter names, the smallest first.
    fn multisets(&self) -> impl Iterator<Item = Vec<Measure>> {
        let system = self.search.system;
        let names_of = |&thread: &ThreadId| {
            self.sized(thread)
                .into_iter()
                .map(move |position| system.parameter_name(thread, position))
        };
        let names = Vec::from_iter(
            self.threads
                .iter()
                .flat_map(names_of)
                .collect::<BTreeSet<_>>(),
        );
        let mut sets: Vec<u32> = if names.len() <= FEW_PARAMETERS {
            (1..1 << names.len()).collect()
        } else {
            vec![u32::MAX]
        };
        sets.sort_by_key(|set| set.count_ones());
        sets.into_iter().map(move |set| {
            self.multiset(|name| {
                names.binary_search(&name).is_ok_and(|place| {
                    set.checked_shr(place as u32)
                        .is_none_or(|rest| rest & 1 == 1)
                })
            })
        })
    }

    fn multiset(&self, chosen: impl Fn(&str) -> bool) -> Vec<Measure> {
        let components_of = |&thread: &ThreadId| -> Vec<Component> {
            let positions = self.sized(thread).into_iter();
            positions
                .filter(|&position| chosen(self.search.system.parameter_name(thread, position)))
                .map(Component::parameter)
                .collect()
        };
        let tuples: Vec<_> = self.threads.iter().map(components_of).collect();
        let length = tuples
            .iter()
            .map(Vec::len)
            .max()
            .unwrap_or(0)
            .min(MAX_MEASURE_LENGTH);
        let padded = tuples.into_iter().map(|mut components| {
            components.resize(length, Component::constant(0));
            Measure {
                order: Status::Mset,
                components,
            }
        });
        padded.collect()
    }

    /// Adds one component at a time, each settling some calls and harming none of the rest.
    fn lexicographic(&self, compound: bool) -> Vec<Measure> {
        let mut measures = vec![
            Measure {
                order: Status::Lex,
                components: Vec::new()
            };
            self.threads.len()
        ];
        let candidates: Vec<_> = self
            .threads
            .iter()
            .map(|&thread| self.candidates(thread, compound))
            .collect();
        let mut remaining = self.calls.clone();
        while !remaining.is_empty() && measures[0].components.len() < MAX_MEASURE_LENGTH {
            let edges: Vec<_> = remaining.iter().map(|call| self.ends(call)).collect();
            let loops = Components::new(self.threads.len(), edges.iter().copied());
            let next = if edges
                .iter()
                .any(|&(from, to)| loops.of[from] != loops.of[to])
            {
                loops
                    .heights(edges)
                    .into_iter()
                    .map(Component::constant)
                    .collect()
            } else if let Some(next) = self.choose(&candidates, &remaining) {
                next
            } else {
                break;
            };
            remaining.retain(|call| {
                let (from, to) = self.ends(call);
                next[from]
                    .prove(&next[to], call, true, &self.search.dependence.assumed)
                    .is_none()
            });
            measures
                .iter_mut()
                .zip(next)
                .for_each(|(measure, component)| measure.components.push(component));
        }
        measures
    }

    fn candidates(&self, thread: ThreadId, compound: bool) -> Vec<Component> {
        let sized = self.sized(thread);
        let mut candidates = vec![Component::constant(0)];
        candidates.extend(sized.iter().copied().map(Component::parameter));
        if !compound {
            return candidates;
        }
        candidates.push(Component {
            add: sized.clone(),
            ..Component::default()
        });
        let few = &sized[..sized.len().min(FEW_PARAMETERS)];
        for (&first, &second) in few
            .iter()
            .flat_map(|first| few.iter().map(move |second| (first, second)))
        {
            if first < second {
                candidates.push(Component {
                    add: vec![first, second],
                    ..Component::default()
                });
            }
            // A loop that counts up runs while `i < n` or while `i <= n`.
            for constant in (0..2).filter(|_| first != second) {
                candidates.push(Component {
                    constant,
                    add: vec![first],
                    subtract: vec![second],
                });
            }
        }
        candidates
    }

    /// One candidate for each thread, such that no call increases it and some decrease it.
    fn choose(&self, candidates: &[Vec<Component>], calls: &[&Site]) -> Option<Vec<Component>> {
        let mut solver = BasicSolver::default();
        let mut picks: BTreeMap<usize, Vec<Lit>> = BTreeMap::new();
        for (thread, _) in calls.iter().map(|call| self.ends(call)) {
            picks
                .entry(thread)
                .or_insert_with(|| exactly_one(&mut solver, candidates[thread].len()));
        }
        let mut decreases = Vec::new();
        for call in calls {
            let (from, to) = self.ends(call);
            let decrease = Lit::new(solver.new_var(lbool::TRUE, true), true);
            decreases.push(decrease);
            for (index, (before, &pick)) in candidates[from].iter().zip(&picks[&from]).enumerate() {
                let (mut weak, mut strict) = (vec![!pick], vec![!pick, !decrease]);
                let options = candidates[to].iter().zip(picks.get(&to)?).enumerate();
                for (_, (after, &next)) in
                    options.filter(|&(other, _)| from != to || other == index)
                {
                    self.budget.spend(WORK_PER_COMPARISON)?;
                    let proves = |strictly| {
                        before
                            .prove(after, call, strictly, &self.search.dependence.assumed)
                            .is_some()
                    };
                    if proves(false) {
                        weak.push(next);
                        strict.extend(proves(true).then_some(next));
                    }
                }
                solver.add_clause_reuse(&mut weak);
                solver.add_clause_reuse(&mut strict);
            }
        }
        solver.add_clause_reuse(&mut decreases.clone());
        for &decrease in decreases.iter().take(FEW_CALLS) {
            if solver.solve_limited(&[decrease]) == lbool::TRUE {
                solver.add_clause_reuse(&mut vec![decrease]);
            }
        }
        (solver.solve_limited(&[]) == lbool::TRUE).then(|| {
            let picked = |thread: usize| {
                picks
                    .get(&thread)?
                    .iter()
                    .position(|&pick| solver.value_lit(pick) == lbool::TRUE)
            };
            (0..candidates.len())
                .map(|thread| candidates[thread][picked(thread).unwrap_or(0)].clone())
                .collect()
        })
    }
}

fn exactly_one(solver: &mut BasicSolver, count: usize) -> Vec<Lit> {
    let literals: Vec<_> = (0..count)
        .map(|_| Lit::new(solver.new_var_default(), true))
        .collect();
    solver.add_clause_reuse(&mut literals.clone());
    for (index, &first) in literals.iter().enumerate() {
        for &second in &literals[..index] {
            solver.add_clause_reuse(&mut vec![!first, !second]);
        }
    }
    literals
}
