//! Looks for the interpretations of threads: group by group, callees first.

use std::collections::{BTreeMap, BTreeSet};

use super::conflicts::{Conflict, growing_parameter};
use super::{Search, families};
use crate::analysis::components::Components;
use crate::analysis::inequalities::{Index, Table};
use crate::program::ThreadId;
use crate::search::budget::Budget;
use crate::search::propagation::{largest, propagate};
use crate::search::solver::{self, Problem, Unknown};
use crate::sizes::{Assignment, Inequality, MaxPolynomial, Polynomial, Symbol, Term, Variable};

const PROPAGATION_WORK_PER_INEQUALITY: u64 = 1_000;
const SOLVER_WORK: u64 = 1_000_000;
/// The solver is given no larger group.
const MAX_SOLVER_UNKNOWNS: usize = 24;
const SHRINKING_WORK: u64 = 100_000;
/// How many conflicts of one group are told apart.
const MAX_CONFLICTS: usize = 4;

pub(super) struct Interpretations {
    /// q_A, and another for index 1 where one does not serve both.
    pub by_thread: Vec<(MaxPolynomial, Option<MaxPolynomial>)>,
    pub conflicts: Vec<Conflict>,
    /// The threads at which something fails.
    pub failing: BTreeSet<ThreadId>,
    /// Those that fewer reset points or other masks might mend. They never help at index 2.
    pub may_mend: BTreeSet<ThreadId>,
}

struct Finder<'f, 's, 'a> {
    search: &'f Search<'s, 'a>,
    table: &'f Table<'f, 'a>,
    /// By position in the table, for index 1 and 2.
    inequalities: BTreeMap<usize, Inequality>,
    assignment: Assignment,
    conflicts: Vec<Conflict>,
}

pub(super) fn find<'a>(search: &Search<'_, 'a>, table: &Table<'_, 'a>) -> Interpretations {
    let sized = table
        .constraints
        .iter()
        .enumerate()
        .filter(|(_, constraint)| constraint.index != Index::Termination);
    let inequalities = sized
        .map(|(id, constraint)| (id, table.inequality(constraint)))
        .collect();
    let assignment = search.dependence.assumed.clone();
    let mut finder = Finder {
        search,
        table,
        inequalities,
        assignment,
        conflicts: Vec::new(),
    };
    finder.solve_index(Index::RegionSize);
    finder.solve_index(Index::CycleSize);
    finder.finish()
}

impl Finder<'_, '_, '_> {
    fn solve_index(&mut self, index: Index) {
        let system = self.table.system;
        for thread in system.program.thread_ids() {
            let first = self
                .written(thread)
                .unwrap_or_else(|| self.largest_parameter(index, thread));
            self.assignment.insert(index.symbol(thread), first);
        }
        let is_open = |&id: &usize| {
            self.table.constraints[id].index == index && self.written(self.caller(id)).is_none()
        };
        let open: Vec<usize> = self.inequalities.keys().copied().filter(is_open).collect();
        let edges = open
            .iter()
            .filter_map(|&id| Some((self.caller(id).index(), self.callee(id)?.index())));
        let groups = Components::new(system.program.threads.len(), edges);
        let mut members = vec![Vec::new(); groups.count()];
        open.into_iter()
            .for_each(|id| members[groups.of[self.caller(id).index()]].push(id));
        for (group, mut constraints) in members.into_iter().enumerate() {
            let threads: Vec<_> = groups
                .threads(group)
                .filter(|&thread| self.written(thread).is_none())
                .collect();
            let order: BTreeMap<_, _> = threads.iter().zip(0..).collect();
            constraints.sort_by_key(|&id| order[&self.caller(id)]);
            self.solve_group(index, &threads, constraints);
        }
    }

    /// Leaves out the inequalities that stand in the way, so that only they fail.
    fn solve_group(&mut self, index: Index, threads: &[ThreadId], mut constraints: Vec<usize>) {
        let inside: BTreeSet<_> = threads.iter().copied().collect();
        constraints.retain(|&id| self.is_coverable(id, &inside));
        for _ in 0..MAX_CONFLICTS {
            let problem = self.problem(index, threads, &constraints);
            if self.propagate(&problem) || self.search.interrupt.happened() {
                return;
            }
            let is_looping = |&id: &usize| {
                self.callee(id)
                    .is_some_and(|callee| inside.contains(&callee))
            };
            let looping: Vec<usize> = constraints.iter().copied().filter(is_looping).collect();
            let mut suspects = self.shrink(index, threads, &constraints, &looping);
            let growing = growing_parameter(self.table, &suspects);
            if growing.is_none() {
                if let Some(solution) = self.solve(problem) {
                    self.assignment.extend(solution);
                    return;
                }
                if suspects != looping
                    && self
                        .solve(self.problem(index, threads, &suspects))
                        .is_some()
                {
                    suspects = looping;
                }
            }
            self.put_culprit_first(&mut suspects);
            let Some(&culprit) = suspects.first() else {
                return;
            };
            constraints.retain(|&id| id != culprit);
            self.conflicts.push(Conflict {
                constraints: suspects,
                growing,
            });
        }
    }

    /// A least subset of `looping` on which, with the constraints outside it, propagation fails.
    fn shrink(
        &mut self,
        index: Index,
        threads: &[ThreadId],
        all: &[usize],
        looping: &[usize],
    ) -> Vec<usize> {
        let budget = Budget::new(SHRINKING_WORK, self.search.interrupt);
        let before = self.interpretations(index, threads);
        let mut kept = all.to_vec();
        for id in looping.iter().filter(|_| looping.len() > 1) {
            let fewer: Vec<usize> = kept.iter().copied().filter(|other| other != id).collect();
            let solved = propagate(
                &self.problem(index, threads, &fewer),
                &mut self.assignment,
                &budget,
            );
            self.assignment.extend(before.clone());
            if budget.spend(all.len() as u64).is_none() {
                break;
            } else if !solved {
                kept = fewer;
            }
        }
        let kept: BTreeSet<_> = kept.into_iter().collect();
        looping
            .iter()
            .copied()
            .filter(|id| kept.contains(id))
            .collect()
    }

    /// The likeliest cause is a call whose arguments add up to more than its parameters.
    fn put_culprit_first(&self, constraints: &mut [usize]) {
        let grows = |&id: &usize| {
            let Inequality { left, right } = &self.inequalities[&id];
            let sum = |side: &Term| Term::Sum(side.parts().to_vec());
            !Inequality {
                left: sum(left),
                right: sum(right),
            }
            .holds(&self.assignment)
        };
        let culprit = constraints.iter().position(grows).unwrap_or(0);
        constraints.rotate_left(culprit);
    }

    /// Whether the left side has every variable that the right side is sure to need.
    fn is_coverable(&self, id: usize, unsolved: &BTreeSet<ThreadId>) -> bool {
        let Inequality { left, right } = &self.inequalities[&id];
        let available = left.variables();
        let needs = match self.callee(id) {
            Some(callee) if unsolved.contains(&callee) => right.parts(),
            _ => std::slice::from_ref(right),
        };
        needs.iter().all(|term| {
            term.upper_bounds(&self.assignment)
                .iter()
                .any(|bound| bound.variables().is_subset(&available))
        })
    }

    fn propagate(&mut self, problem: &Problem) -> bool {
        let work = PROPAGATION_WORK_PER_INEQUALITY * (problem.inequalities.len() as u64 + 1);
        propagate(
            problem,
            &mut self.assignment,
            &Budget::new(work, self.search.interrupt),
        )
    }

    /// Unlike propagation, the solver starts from nothing, so it is told the floors.
    fn solve(&self, mut problem: Problem) -> Option<Assignment> {
        if problem.unknowns.len() > MAX_SOLVER_UNKNOWNS {
            return None;
        }
        let unknown: BTreeSet<Symbol> = problem
            .unknowns
            .iter()
            .map(|unknown| unknown.symbol)
            .collect();
        let mentioned = problem
            .inequalities
            .iter()
            .flat_map(|inequality| inequality.right.symbols());
        let known: Assignment = mentioned
            .filter(|symbol| !unknown.contains(symbol))
            .filter_map(|symbol| Some((symbol, self.assignment.get(&symbol)?.clone())))
            .collect();
        let floors = problem
            .unknowns
            .iter()
            .filter_map(|unknown| Index::of_symbol(unknown.symbol));
        problem.inequalities.extend(
            floors
                .flat_map(|(index, thread)| self.table.floors(index, thread))
                .map(|(_, floor)| floor),
        );
        solver::solve(
            &problem,
            &known,
            &Budget::new(SOLVER_WORK, self.search.interrupt),
        )
    }

    fn problem(&self, index: Index, threads: &[ThreadId], constraints: &[usize]) -> Problem {
        Problem {
            unknowns: threads
                .iter()
                .map(|&thread| self.unknown(index, thread))
                .collect(),
            inequalities: constraints
                .iter()
                .map(|id| self.inequalities[id].clone())
                .collect(),
        }
    }

    fn unknown(&self, index: Index, thread: ThreadId) -> Unknown {
        let reads = self.table.system.program.thread(thread).arity..self.table.width(thread);
        let positions = self
            .table
            .controlled(index, thread)
            .chain(reads.filter(|_| index == Index::RegionSize));
        Unknown {
            symbol: index.symbol(thread),
            positions: positions.map(|position| position as u32).collect(),
        }
    }

    fn largest_parameter(&self, index: Index, thread: ThreadId) -> MaxPolynomial {
        let positions = self.table.controlled(index, thread);
        largest(
            positions
                .map(|position| Polynomial::variable(Variable(position as u32)))
                .collect(),
        )
    }

    fn written(&self, thread: ThreadId) -> Option<MaxPolynomial> {
        MaxPolynomial::from_bound(
            &self
                .table
                .system
                .program
                .thread(thread)
                .size
                .as_ref()?
                .bound,
        )
    }

    fn interpretations(&self, index: Index, threads: &[ThreadId]) -> Assignment {
        let symbols = threads.iter().map(|&thread| index.symbol(thread));
        symbols
            .map(|symbol| (symbol, self.assignment[&symbol].clone()))
            .collect()
    }

    fn caller(&self, constraint: usize) -> ThreadId {
        self.table.system.sites[self.table.constraints[constraint].site].thread
    }

    fn callee(&self, constraint: usize) -> Option<ThreadId> {
        self.table.system.sites[self.table.constraints[constraint].site].callee()
    }

    /// Gives each family one interpretation for both indices where it can, as the paper does.
    fn finish(mut self) -> Interpretations {
        let program = self.table.system.program;
        let families = families(self.table.system);
        let miscounted = |&thread: &ThreadId| self.table.miscounted_size(thread).is_some();
        let mut failing: BTreeSet<_> = program.thread_ids().filter(miscounted).collect();
        let mut may_mend = failing.clone();
        let mut holding = vec![Vec::new(); families.count()];
        for (&id, inequality) in &self.inequalities {
            let caller = self.caller(id);
            if inequality.holds(&self.assignment) {
                holding[families.of[caller.index()]].push(id);
                continue;
            }
            failing.insert(caller);
            if self.table.constraints[id].index == Index::CycleSize
                || self.written(caller).is_some()
            {
                may_mend.insert(caller);
            }
        }
        let merged: Vec<bool> = holding
            .iter()
            .enumerate()
            .map(|(family, holding)| self.merge(families.threads(family), holding))
            .collect();
        let by_thread = program.thread_ids().map(|thread| {
            let [both, cycles] = [Index::RegionSize, Index::CycleSize]
                .map(|index| self.assignment[&index.symbol(thread)].clone());
            let is_apart = !merged[families.of[thread.index()]] && cycles != both;
            (both, is_apart.then_some(cycles))
        });
        Interpretations {
            by_thread: by_thread.collect(),
            conflicts: self.conflicts,
            failing,
            may_mend,
        }
    }

    /// Raises the interpretations of index 2 until they satisfy index 1 as well.
    fn merge(&mut self, threads: impl Iterator<Item = ThreadId>, constraints: &[usize]) -> bool {
        let free: Vec<_> = threads
            .filter(|&thread| self.written(thread).is_none())
            .collect();
        let order: BTreeMap<_, _> = free.iter().zip(0..).collect();
        let mut constraints = constraints.to_vec();
        constraints.sort_by_key(|&id| order.get(&self.caller(id)).copied());
        let mut problem = self.problem(Index::RegionSize, &free, &constraints);
        for (inequality, &id) in problem.inequalities.iter_mut().zip(&constraints) {
            for (side, thread) in [
                (&mut inequality.left, Some(self.caller(id))),
                (&mut inequality.right, self.callee(id)),
            ] {
                if let (Term::Apply(symbol, _), Some(thread)) = (side, thread) {
                    *symbol = Index::RegionSize.symbol(thread);
                }
            }
        }
        let before = self.interpretations(Index::RegionSize, &free);
        if self.propagate(&problem) {
            return true;
        }
        // The interpretation of index 1 may be the one that propagation could not have guessed.
        for &thread in &free {
            let [both, cycles] =
                [Index::RegionSize, Index::CycleSize].map(|index| index.symbol(thread));
            let larger = self.assignment[&both].max(&self.assignment[&cycles]);
            self.assignment.extend(larger.map(|larger| (both, larger)));
        }
        let merged = self.propagate(&problem);
        if !merged {
            self.assignment.extend(before);
        }
        merged
    }
}
