//! The cheapest way to an interpretation: raise each left side until it covers its right side.

use std::collections::BTreeMap;

use num_bigint::BigUint;
use num_traits::Zero;

use super::budget::Budget;
use super::solver::Problem;
use crate::sizes::{
    Assignment, Inequality, MaxPolynomial, Monomial, Polynomial, Symbol, Term, Variable,
};

const SWEEPS: usize = 12;
const MAX_DEGREE_GAIN: u32 = 6;
const WORK_PER_COMPARISON: u64 = 10;

/// What pays for a constant on the right.
#[derive(Clone, Copy, PartialEq)]
enum Constants {
    /// A constant: least, but a loop that counts raises it for ever.
    Themselves,
    /// An argument that the left side takes apart, as the list does in `Count(x :: l, n) ≥ Count(l, n + 1)`.
    Arguments,
}

/// Raises the unknowns from their values in `assignment`, or from 0, until every inequality holds.
/// Each left side must apply a symbol to linear polynomials. On failure they are left as they were.
pub(crate) fn propagate(problem: &Problem, assignment: &mut Assignment, budget: &Budget) -> bool {
    let symbols = problem.unknowns.iter().map(|unknown| unknown.symbol);
    let start: Vec<_> = symbols
        .map(|symbol| (symbol, assignment.get(&symbol).cloned()))
        .collect();
    for constants in [Constants::Themselves, Constants::Arguments] {
        for (symbol, _) in &start {
            assignment
                .entry(*symbol)
                .or_insert_with(MaxPolynomial::zero);
        }
        if sweep_until_stable(problem, assignment, constants, budget).is_some() {
            return true;
        }
        for (symbol, value) in &start {
            match value {
                Some(value) => assignment.insert(*symbol, value.clone()),
                None => assignment.remove(symbol),
            };
        }
    }
    false
}

fn sweep_until_stable(
    problem: &Problem,
    assignment: &mut Assignment,
    constants: Constants,
    budget: &Budget,
) -> Option<()> {
    let positions: BTreeMap<Symbol, &[u32]> = problem
        .unknowns
        .iter()
        .map(|unknown| (unknown.symbol, unknown.positions.as_slice()))
        .collect();
    let degree = |assignment: &Assignment| {
        positions
            .keys()
            .map(|symbol| assignment[symbol].degree())
            .max()
    };
    let mut order: Vec<&Inequality> = problem.inequalities.iter().collect();
    let mut first_degree = None;
    for _ in 0..SWEEPS {
        let mut stable = true;
        for inequality in &order {
            budget.spend(WORK_PER_COMPARISON)?;
            if !inequality.holds(assignment) {
                stable = false;
                let Term::Apply(symbol, _) = &inequality.left else {
                    return None;
                };
                let raised = raise(inequality, positions.get(symbol)?, assignment, constants)?;
                assignment.insert(*symbol, raised);
            }
        }
        if stable {
            return Some(());
        }
        if degree(assignment)? > *first_degree.get_or_insert(degree(assignment)?) + MAX_DEGREE_GAIN
        {
            return None;
        }
        // A bound crosses a whole chain in one sweep, whichever way the chain runs.
        order.reverse();
    }
    None
}

/// The left symbol's interpretation, raised to cover the cheapest bound of the right side.
fn raise(
    inequality: &Inequality,
    positions: &[u32],
    assignment: &Assignment,
    constants: Constants,
) -> Option<MaxPolynomial> {
    let Term::Apply(symbol, arguments) = &inequality.left else {
        return None;
    };
    let arguments: Vec<(Variable, &Polynomial)> = positions
        .iter()
        .filter_map(|&position| match arguments.get(position as usize)? {
            Term::Polynomial(size) if !size.is_zero() => Some((Variable(position), size)),
            _ => None,
        })
        .collect();
    let left = inequality.left.value(assignment)?;
    let covers = inequality
        .right
        .upper_bounds(assignment)
        .into_iter()
        .filter_map(|right| {
            let short = right
                .branches()
                .iter()
                .filter(|&branch| !left.dominates(&branch.clone().into()));
            let covers: Option<Vec<_>> = short
                .map(|branch| cover(branch, &arguments, constants))
                .collect();
            covers.map(MaxPolynomial::of)
        });
    assignment[symbol].max(&covers.min_by_key(|cover| weight(&cover.join()))?)
}

/// Orders polynomials by degree, then by their value at 1.
pub(crate) fn weight(polynomial: &Polynomial) -> (u32, BigUint) {
    (
        polynomial.degree(),
        polynomial
            .monomials()
            .map(|(_, coefficient)| coefficient)
            .sum(),
    )
}

/// A small polynomial in the positions that, on these arguments, dominates `target`.
fn cover(
    target: &Polynomial,
    arguments: &[(Variable, &Polynomial)],
    constants: Constants,
) -> Option<Polynomial> {
    let argument_at = |position| Some(arguments.iter().find(|(at, _)| *at == position)?.1.clone());
    let mut cover = Polynomial::zero();
    let mut missing = target.clone();
    while let Some((monomial, needed)) = missing
        .monomials()
        .max_by_key(|(monomial, _)| monomial.degree())
    {
        let mut powers = Vec::new();
        for &(variable, exponent) in monomial.powers() {
            powers.push((
                supplier(&Monomial::power(variable, 1), &missing, arguments)?,
                exponent,
            ));
        }
        if powers.is_empty() && constants == Constants::Arguments {
            powers.extend(supplier(monomial, &missing, arguments).map(|position| (position, 1)));
        }
        let product = powers
            .into_iter()
            .fold(Monomial::default(), |product, (position, exponent)| {
                product.times(&Monomial::power(position, exponent))
            });
        let supplied =
            Polynomial::monomial(product.clone(), 1u8.into()).substitute(&argument_at)?;
        let each = Some(supplied.coefficient(monomial)).filter(|each| !each.is_zero())?;
        let copies = (needed + &each - 1u8) / each;
        missing = missing.without(&supplied.times(&Polynomial::constant(copies.clone()))?);
        cover.add_monomial(product, copies);
    }
    Some(cover)
}

/// The position whose argument has the monomial, and as much else of `missing` as may be.
fn supplier(
    monomial: &Monomial,
    missing: &Polynomial,
    arguments: &[(Variable, &Polynomial)],
) -> Option<Variable> {
    let having = arguments
        .iter()
        .filter(|(_, size)| !size.coefficient(monomial).is_zero());
    let left_over = |size: &Polynomial| {
        (
            missing.without(size).monomials().count(),
            size.monomials().count(),
        )
    };
    having
        .min_by_key(|(_, size)| left_over(size))
        .map(|(position, _)| *position)
}
