//! The cheapest way to an interpretation: raise each left side until it covers its right side.

use std::collections::BTreeMap;

use num_bigint::BigUint;
use num_traits::Zero;

use super::budget::Budget;
use super::solver::Problem;
use crate::sizes::{
    Assignment, Inequality, MaxPolynomial, Monomial, Polynomial, Symbol, Term, Variable,
};

const MOST_BRANCHES: usize = 16;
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
    let arguments = Arguments::new(arguments, positions);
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
                .map(|branch| arguments.cover(branch, constants))
                .collect();
            covers.map(MaxPolynomial::of)
        });
    let cover = covers.min_by_key(|cover| weight(&cover.join()))?;
    Some(largest(
        [assignment[symbol].branches(), cover.branches()].concat(),
    ))
}

/// The maximum, or one polynomial above it where the maximum would be slow to compare.
pub(crate) fn largest(branches: Vec<Polynomial>) -> MaxPolynomial {
    let few =
        (branches.len() <= 4 * MOST_BRANCHES).then(|| MaxPolynomial::of(branches.iter().cloned()));
    let few = few.filter(|maximum| maximum.branches().len() <= MOST_BRANCHES);
    few.unwrap_or_else(|| {
        branches
            .iter()
            .fold(Polynomial::zero(), Polynomial::join)
            .into()
    })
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

/// The left side's arguments that an interpretation may use.
struct Arguments<'a> {
    sizes: BTreeMap<Variable, &'a Polynomial>,
    /// The positions whose argument has each monomial.
    suppliers: BTreeMap<&'a Monomial, Vec<Variable>>,
}

/// What a cover still lacks, the highest degree last.
type Missing = BTreeMap<(u32, Monomial), BigUint>;

impl<'a> Arguments<'a> {
    fn new(arguments: &'a [Term], positions: &[u32]) -> Self {
        let mut usable = Self {
            sizes: BTreeMap::new(),
            suppliers: BTreeMap::new(),
        };
        for &position in positions {
            let Some(Term::Polynomial(size)) = arguments.get(position as usize) else {
                continue;
            };
            usable.sizes.insert(Variable(position), size);
            for (monomial, _) in size.monomials() {
                usable
                    .suppliers
                    .entry(monomial)
                    .or_default()
                    .push(Variable(position));
            }
        }
        usable
    }

    /// A small polynomial in the positions that, on these arguments, dominates `target`.
    fn cover(&self, target: &Polynomial, constants: Constants) -> Option<Polynomial> {
        let mut cover = Polynomial::zero();
        let mut missing: Missing = target
            .monomials()
            .map(|(monomial, needed)| (key(monomial), needed.clone()))
            .collect();
        while let Some(((_, monomial), needed)) = missing.last_key_value() {
            let mut product = Monomial::default();
            for &(variable, exponent) in monomial.powers() {
                let position = self.supplier(&Monomial::power(variable, 1), &missing)?;
                product = product.times(&Monomial::power(position, exponent));
            }
            if monomial.degree() == 0 && constants == Constants::Arguments {
                product = self
                    .supplier(monomial, &missing)
                    .map_or(product, |position| Monomial::power(position, 1));
            }
            let size_at = |position| Some(Polynomial::clone(self.sizes.get(&position)?));
            let supplied =
                Polynomial::monomial(product.clone(), 1u8.into()).substitute(&size_at)?;
            let each = Some(supplied.coefficient(monomial)).filter(|each| !each.is_zero())?;
            let copies = (needed + &each - 1u8) / each;
            for (monomial, coefficient) in supplied.monomials() {
                let given = coefficient * &copies;
                if let Some(needed) = missing
                    .remove(&key(monomial))
                    .filter(|needed| *needed > given)
                {
                    missing.insert(key(monomial), needed - given);
                }
            }
            cover.add_monomial(product, copies);
        }
        Some(cover)
    }

    /// The position whose argument has the monomial, and as much else that is missing as may be.
    fn supplier(&self, monomial: &Monomial, missing: &Missing) -> Option<Variable> {
        self.suppliers
            .get(monomial)?
            .iter()
            .copied()
            .min_by_key(|position| {
                let size = self.sizes[position];
                let meets = |(monomial, given): &(&Monomial, &BigUint)| {
                    missing
                        .get(&key(monomial))
                        .is_some_and(|needed| needed <= given)
                };
                (
                    std::cmp::Reverse(size.monomials().filter(meets).count()),
                    size.len(),
                )
            })
    }
}

fn key(monomial: &Monomial) -> (u32, Monomial) {
    (monomial.degree(), monomial.clone())
}
