//! Finds interpretations that satisfy inequalities between terms.
//!
//! Unknowns are solved one recursive component at a time, bottom-up. Each gets a template with
//! unknown coefficients, and comparing coefficients turns the inequalities into conditions on
//! those. Linear conditions go to an LP solver and the others to a SAT solver. Every answer is
//! checked exactly before it is returned.

mod boolean;
mod choices;
mod circuit;
mod components;
mod linear;
mod template;
#[cfg(test)]
mod tests;

use super::budget::Budget;
use super::propagation::propagate;
use crate::sizes::{Assignment, Inequality, MaxPolynomial, Polynomial, Symbol, Work};
use choices::Profile;
use components::Component;
use template::{Shape, Templates};

/// Tried when no single polynomial will do, as (branches, degree).
const MAXIMA: [(usize, u32); 4] = [(2, 1), (3, 1), (2, 2), (2, 3)];
/// About what it takes to write one linear branch down as clauses.
const LEAST_BOOLEAN_WORK: u64 = 700;
const USUAL_DEGREE: u32 = 3;

#[derive(Clone)]
pub(crate) struct Problem {
    pub unknowns: Vec<Unknown>,
    pub inequalities: Vec<Inequality>,
}

#[derive(Clone)]
pub(crate) struct Unknown {
    pub symbol: Symbol,
    /// The positions of the arguments that its interpretation may depend on.
    pub positions: Vec<u32>,
}

/// How far the search for one component goes.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    /// Whether an interpretation may be a maximum, and not just one polynomial.
    pub maxima: bool,
    /// Whether maxima are sought with templates too, and not by propagation alone.
    pub templates_of_maxima: bool,
    /// The work that the SAT solver may do.
    pub boolean_work: u64,
}

/// A small interpretation of each unknown with which, beside `known`, every inequality `holds`.
pub(crate) fn solve(problem: &Problem, known: &Assignment, budget: &Budget) -> Option<Assignment> {
    let effort = Effort {
        maxima: true,
        templates_of_maxima: true,
        boolean_work: 400_000,
    };
    solve_with(problem, known, effort, budget)
}

pub(crate) fn solve_with(
    problem: &Problem,
    known: &Assignment,
    effort: Effort,
    budget: &Budget,
) -> Option<Assignment> {
    let mut assignment = Assignment::new();
    for inequality in &problem.inequalities {
        for symbol in inequality.symbols() {
            assignment.extend(known.get(&symbol).map(|value| (symbol, value.clone())));
        }
    }
    for unknown in &problem.unknowns {
        assignment.remove(&unknown.symbol);
    }
    for component in components::bottom_up(problem) {
        let mut search = Search {
            component: &component,
            assignment: &mut assignment,
            effort,
            budget,
        };
        let solution = search.run()?;
        assignment.extend(solution);
    }
    let symbols = problem.unknowns.iter().map(|unknown| unknown.symbol);
    symbols
        .map(|symbol| assignment.remove_entry(&symbol))
        .collect()
}

struct Search<'a> {
    component: &'a Component,
    /// Without the component's own unknowns.
    assignment: &'a mut Assignment,
    effort: Effort,
    budget: &'a Budget<'a>,
}

impl Search<'_> {
    fn run(&mut self) -> Option<Assignment> {
        if self.component.problem.unknowns.is_empty() {
            return self.checked(Assignment::new());
        }
        if !self.component.recursive
            && let Some(solution) = self.propagated()
        {
            return Some(solution);
        }
        let problem = &self.component.problem;
        let systems = choices::systems(problem, self.assignment, self.budget)?;
        let Profile { degree, is_nested } = Profile::of(problem, &systems, self.assignment);
        // Elsewhere each sweep would raise the degree, or multiply the branches.
        let may_propagate = self.effort.maxima && degree <= 1 && !is_nested;
        if let Some(linear) = (0..=1).find_map(|degree| self.fit(&systems, 1, degree)) {
            return Some(if may_propagate {
                self.tightened(linear)
            } else {
                linear
            });
        }
        if may_propagate && let Some(solution) = self.propagated() {
            return Some(solution);
        }
        let highest = if is_nested {
            USUAL_DEGREE
        } else {
            USUAL_DEGREE.max(degree + 2)
        };
        let polynomials = (2..=highest).map(|degree| (1, degree));
        let maxima = MAXIMA
            .into_iter()
            .filter(|_| self.effort.templates_of_maxima);
        let shapes: Vec<_> = polynomials.chain(maxima).collect();
        shapes.into_iter().find_map(|(branches, degree)| {
            let is_boolean = is_nested || branches > 1;
            let least_work = LEAST_BOOLEAN_WORK * u64::from(degree).pow(3) * branches as u64;
            let is_affordable = !is_boolean || self.effort.boolean_work >= least_work;
            is_affordable.then(|| self.fit(&systems, branches, degree))?
        })
    }

    /// A sum such as `x + y` or `999 * n + x` often stands for a maximum, which propagation finds.
    fn tightened(&mut self, linear: Assignment) -> Assignment {
        let is_sum = |value: &MaxPolynomial| value.join().len() > 1;
        let is_within = |symbol: &Symbol, branch: &Polynomial| {
            branch.degree() == 0 || linear[symbol].join().dominates(branch)
        };
        if linear.values().any(is_sum)
            && let Some(other) = self.propagated()
            && (other.iter())
                .all(|(symbol, value)| value.branches().iter().all(|it| is_within(symbol, it)))
        {
            return other;
        }
        linear
    }

    fn propagated(&mut self) -> Option<Assignment> {
        let inequalities = self.component.problem.inequalities.iter();
        self.budget.spend(inequalities.map(choices::work).sum())?;
        if !propagate(&self.component.problem, self.assignment, self.budget) {
            return None;
        }
        let solution = self.take_solution();
        if self.effort.maxima {
            return Some(solution);
        }
        let joined = (solution.into_iter()).map(|(symbol, value)| (symbol, value.join().into()));
        self.checked(joined.collect())
    }

    fn fit(
        &mut self,
        systems: &[Vec<Inequality>],
        branches: usize,
        degree: u32,
    ) -> Option<Assignment> {
        self.budget.spend(1)?;
        let unknowns = &self.component.problem.unknowns;
        let templates = Templates::new(unknowns, Shape { branches, degree })?;
        systems.iter().find_map(|system| {
            let conditions = templates.conditions(system, self.assignment, self.budget)?;
            let degrees = templates.degrees();
            let coefficients = match linear::rows(&conditions) {
                Some(rows) => linear::solve(&rows, degrees, self.budget),
                None => {
                    let allowance = &mut self.effort.boolean_work;
                    boolean::solve(&conditions, degrees, allowance, self.budget)
                }
            };
            self.checked(templates.filled_in(&coefficients?))
        })
    }

    fn checked(&mut self, solution: Assignment) -> Option<Assignment> {
        self.assignment.extend(solution);
        let mut inequalities = self.component.problem.inequalities.iter();
        let holds = inequalities.all(|inequality| {
            let work = Work::default();
            let before = work.remaining();
            inequality.holds_within(self.assignment, &work)
                && self.budget.spend((before - work.remaining()) / 2).is_some()
        });
        let solution = self.take_solution();
        holds.then_some(solution)
    }

    fn take_solution(&mut self) -> Assignment {
        let unknowns = self.component.problem.unknowns.iter();
        unknowns
            .filter_map(|unknown| self.assignment.remove_entry(&unknown.symbol))
            .collect()
    }
}
