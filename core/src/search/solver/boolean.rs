//! Solves conditions with choices, or with products of coefficients, by handing them to batsat.

use std::cell::Cell;
use std::cmp::Reverse;
use std::collections::BTreeMap;

use batsat::{Callbacks, ClauseKind, Lit, Solver, SolverInterface, lbool};
use num_bigint::BigUint;

use super::circuit::{Circuit, Number};
use super::template::{Condition, Row};
use crate::search::budget::Budget;
use crate::sizes::{Monomial, Polynomial, Variable};

const NARROW_BITS: u64 = 2;
const MAX_BITS: u64 = 66;
const WORK_PER_CONFLICT: u64 = 20;

/// The least natural coefficients that the allowance finds, those of high degree counting most.
pub(super) fn solve(
    conditions: &[Condition],
    degrees: &[u32],
    allowance: &mut u64,
    budget: &Budget,
) -> Option<Vec<BigUint>> {
    let rows = conditions.iter().flatten().flatten();
    let factors = rows.flat_map(|row| row.smaller.monomials());
    let largest = factors.map(|(_, factor)| factor.bits()).max().unwrap_or(0);
    let wide = (largest + 1).clamp(NARROW_BITS + 1, MAX_BITS);
    // A large constant in the problem is paid for by a constant, or else by a linear coefficient.
    let widest_degrees = if largest > NARROW_BITS { 0..2 } else { 0..1 };
    widest_degrees.into_iter().find_map(|widest_degree| {
        // Half is kept for the shapes to come.
        let share = *allowance / 2;
        let meter = Meter {
            budget,
            remaining: Cell::new(share),
        };
        let width = |degree| match degree <= widest_degree {
            true => wide,
            false => NARROW_BITS,
        };
        let mut encoding = Encoding::new(&meter, degrees.iter().copied().map(width));
        let solution = (encoding.require(conditions)).and_then(|()| encoding.least(degrees));
        *allowance -= share - meter.remaining.get();
        solution
    })
}

struct Meter<'a> {
    budget: &'a Budget<'a>,
    remaining: Cell<u64>,
}

impl Meter<'_> {
    fn spend(&self, work: u64) -> Option<()> {
        self.remaining
            .set(self.remaining.get().saturating_sub(work));
        self.budget.spend(work).filter(|_| self.remaining.get() > 0)
    }
}

impl Callbacks for &Meter<'_> {
    fn on_new_clause(&mut self, _: &[Lit], kind: ClauseKind) {
        if matches!(kind, ClauseKind::Learnt) {
            self.spend(WORK_PER_CONFLICT);
        }
    }

    fn stop(&self) -> bool {
        self.spend(1).is_none()
    }
}

struct Encoding<'a> {
    meter: &'a Meter<'a>,
    circuit: Circuit<Solver<&'a Meter<'a>>>,
    coefficients: Vec<Number>,
    products: BTreeMap<Monomial, Number>,
    rows: BTreeMap<&'a Row, Lit>,
}

impl<'a> Encoding<'a> {
    fn new(meter: &'a Meter<'a>, widths: impl Iterator<Item = u64>) -> Self {
        let mut circuit = Circuit::new(Solver::new(Default::default(), meter));
        let coefficients = widths
            .map(|width| (0..width).map(|_| circuit.bit()).collect())
            .collect();
        Self {
            meter,
            circuit,
            coefficients,
            products: BTreeMap::new(),
            rows: BTreeMap::new(),
        }
    }

    fn require(&mut self, conditions: &'a [Condition]) -> Option<()> {
        for alternatives in conditions {
            let mut chosen = Vec::new();
            for rows in alternatives {
                let choice = self.circuit.bit();
                for row in rows {
                    let holds = self.row(row)?;
                    self.circuit.require_any(&[!choice, holds]);
                }
                chosen.push(choice);
            }
            self.circuit.require_any(&chosen);
        }
        Some(())
    }

    fn row(&mut self, row: &'a Row) -> Option<Lit> {
        if !self.rows.contains_key(row) {
            let (larger, smaller) = (self.number(&row.larger)?, self.number(&row.smaller)?);
            let holds = self.circuit.at_least(&larger, &smaller);
            self.rows.insert(row, holds);
        }
        self.rows.get(row).copied()
    }

    fn number(&mut self, polynomial: &Polynomial) -> Option<Number> {
        let mut sum = Vec::new();
        for (monomial, factor) in polynomial.monomials() {
            if factor.bits() > MAX_BITS {
                return None;
            }
            let before = self.circuit.solver.num_vars();
            let (factor, product) = (self.circuit.constant(factor), self.product(monomial));
            let summand = self.circuit.product(&factor, &product);
            sum = self.circuit.sum(&sum, &summand);
            let gates = self.circuit.solver.num_vars() - before;
            self.meter.spend(1 + u64::from(gates))?;
        }
        Some(sum)
    }

    fn product(&mut self, monomial: &Monomial) -> Number {
        let Some((rest, Variable(index))) = monomial.split_last() else {
            return self.circuit.constant(&1u8.into());
        };
        if !self.products.contains_key(monomial) {
            let rest = self.product(&rest);
            let last = &self.coefficients[index as usize];
            let product = self.circuit.product(&rest, last);
            self.products.insert(monomial.clone(), product);
        }
        self.products[monomial].clone()
    }

    /// Clears one bit after another, the dearest first, while a solution remains.
    fn least(&mut self, degrees: &[u32]) -> Option<Vec<BigUint>> {
        let mut values = self.solution(&[])?;
        let mut bits: Vec<_> = (self.coefficients.iter().enumerate())
            .flat_map(|(index, number)| (0..number.len()).map(move |place| (index, place)))
            .collect();
        bits.sort_by_key(|&(index, place)| Reverse((degrees[index], place)));
        for (index, place) in bits {
            let bit = self.coefficients[index][place];
            if values[index].bit(place as u64) {
                values = self.solution(&[!bit]).unwrap_or(values);
            }
            let is_clear = !values[index].bit(place as u64);
            self.circuit.require_any(&[bit ^ is_clear]);
        }
        Some(values)
    }

    fn solution(&mut self, assumptions: &[Lit]) -> Option<Vec<BigUint>> {
        let solver = &mut self.circuit.solver;
        self.meter.spend(u64::from(solver.num_vars()) / 16)?;
        if solver.solve_limited(assumptions) != lbool::TRUE {
            return None;
        }
        let value = |number: &Number| {
            (number.iter().rev()).fold(BigUint::ZERO, |high, &bit| {
                high * 2u8 + u8::from(solver.value_lit(bit) == lbool::TRUE)
            })
        };
        Some(self.coefficients.iter().map(value).collect())
    }
}
