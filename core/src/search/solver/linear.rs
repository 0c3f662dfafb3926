//! Solves linear conditions on coefficients by linear programming, and rounds the answer.

use std::collections::BTreeSet;

use microlp::{ComparisonOp, LinearExpr, OptimizationDirection};
use num_bigint::BigUint;
use num_traits::{FromPrimitive, ToPrimitive};

use super::template::{Condition, Row};
use crate::search::budget::Budget;
use crate::sizes::{Polynomial, Variable};

/// One run of the solver cannot be interrupted, so its size is limited.
const MAX_ENTRIES: usize = 40_000;
const MAX_ROUNDINGS: usize = 12;
/// How much dearer a coefficient is than one of the degree below.
const PRICE_OF_A_DEGREE: f64 = 32.0;
const TOLERANCE: f64 = 1e-6;
const SCALES: [f64; 8] = [1.0, 2.0, 3.0, 4.0, 6.0, 12.0, 60.0, 5040.0];

/// The conditions as one set of rows, if they offer no choice and are linear.
pub(super) fn rows(conditions: &[Condition]) -> Option<BTreeSet<&Row>> {
    let mut rows = BTreeSet::new();
    for condition in conditions {
        let [only] = condition.as_slice() else {
            return None;
        };
        rows.extend(only);
    }
    let is_linear = |row: &&Row| row.larger.degree() <= 1 && row.smaller.degree() <= 1;
    rows.iter().all(is_linear).then_some(rows)
}

/// Small natural coefficients that satisfy every row exactly.
pub(super) fn solve(
    rows: &BTreeSet<&Row>,
    degrees: &[u32],
    budget: &Budget,
) -> Option<Vec<BigUint>> {
    let entries = rows.iter().map(|row| row.larger.len() + row.smaller.len());
    let entries = Some(entries.sum::<usize>()).filter(|&entries| entries <= MAX_ENTRIES)?;
    let relax = |ranges: &[(f64, f64)]| {
        budget.spend((50 + 3 * entries) as u64)?;
        relaxation(rows, degrees, ranges)
    };
    let mut ranges = vec![(0.0, f64::INFINITY); degrees.len()];
    let mut values = relax(&ranges)?;
    // The dearest coefficient is rounded down to 0 if cheaper ones can make up for it. If it is rounded
    // up, they may become needless.
    for _ in 0..MAX_ROUNDINGS.min(MAX_ENTRIES / (8 * entries + 1)) {
        let fraction = |index: usize| values[index] - (values[index] + TOLERANCE).floor();
        let fractional = (0..values.len()).filter(|&index| fraction(index) > TOLERANCE);
        let Some(dearest) = fractional.max_by_key(|&index| degrees[index]) else {
            break;
        };
        let ((least, most), value) = (ranges[dearest], values[dearest]);
        let (down, up) = ((least, value.floor()), (value.ceil(), most));
        let tries = if value < 1.0 && degrees[dearest] > 0 {
            &[down, up][..]
        } else {
            &[up]
        };
        let next = tries.iter().find_map(|&range| {
            ranges[dearest] = range;
            relax(&ranges)
        });
        match next {
            Some(next) => values = next,
            None => break,
        }
    }
    // Where the constants are all on the right, a multiple of a solution is a solution.
    SCALES.into_iter().find_map(|scale| {
        let round = |value: &f64| BigUint::from_f64((value * scale - TOLERANCE).ceil().max(0.0));
        let rounded: Vec<_> = values.iter().map(round).collect::<Option<_>>()?;
        let at = |side: &Polynomial| side.at(&|Variable(index)| rounded[index as usize].clone());
        let holds = rows.iter().all(|row| at(&row.larger) >= at(&row.smaller));
        holds.then_some(rounded)
    })
}

/// The cheapest solution in real numbers.
fn relaxation(rows: &BTreeSet<&Row>, degrees: &[u32], ranges: &[(f64, f64)]) -> Option<Vec<f64>> {
    let mut problem = microlp::Problem::new(OptimizationDirection::Minimize);
    let price = |degree: u32| (0..degree).map(|_| PRICE_OF_A_DEGREE).product();
    let variables: Vec<_> = (degrees.iter().zip(ranges))
        .map(|(&degree, &range)| problem.add_var(price(degree), range))
        .collect();
    for row in rows {
        let (mut sum, mut least) = (LinearExpr::empty(), 0.0);
        for (side, sign) in [(&row.larger, 1.0), (&row.smaller, -1.0)] {
            for (monomial, factor) in side.monomials() {
                let factor = sign * factor.to_f64().filter(|factor| factor.is_finite())?;
                match monomial.powers() {
                    [(Variable(index), _)] => sum.add(variables[*index as usize], factor),
                    _ => least -= factor,
                }
            }
        }
        problem.add_constraint(sum, ComparisonOp::Ge, least);
    }
    let solution = problem.solve().ok()?.into_solution().ok()?;
    let values = variables.into_iter();
    Some(
        values
            .map(|variable| solution.var_value(variable))
            .collect(),
    )
}
