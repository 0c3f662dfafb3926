//! Arithmetic on natural numbers in binary, as clauses.

use batsat::{Lit, SolverInterface, lbool};
use num_bigint::BigUint;

/// Least significant bit first.
pub(super) type Number = Vec<Lit>;

pub(super) struct Circuit<S> {
    pub solver: S,
    truth: Lit,
}

impl<S: SolverInterface> Circuit<S> {
    pub(super) fn new(mut solver: S) -> Self {
        let truth = Lit::new(solver.new_var_default(), true);
        solver.add_clause_reuse(&mut vec![truth]);
        Self { solver, truth }
    }

    /// The solver tries `false` first, which keeps numbers small.
    pub(super) fn bit(&mut self) -> Lit {
        Lit::new(self.solver.new_var(lbool::FALSE, true), true)
    }

    pub(super) fn require_any(&mut self, literals: &[Lit]) {
        self.solver.add_clause_reuse(&mut literals.to_vec());
    }

    pub(super) fn constant(&self, value: &BigUint) -> Number {
        let bit = |place| self.truth ^ !value.bit(place);
        (0..value.bits()).map(bit).collect()
    }

    pub(super) fn sum(&mut self, left: &[Lit], right: &[Lit]) -> Number {
        let mut carry = !self.truth;
        let mut sum = Vec::new();
        for (left, right) in self.aligned(left, right) {
            let half = self.xor(left, right);
            sum.push(self.xor(half, carry));
            carry = self.majority(left, right, carry);
        }
        sum.push(carry);
        while sum.last() == Some(&!self.truth) {
            sum.pop();
        }
        sum
    }

    pub(super) fn product(&mut self, left: &[Lit], right: &[Lit]) -> Number {
        let mut product = Vec::new();
        for (shift, &factor) in left.iter().enumerate() {
            let mut partial = vec![!self.truth; shift];
            partial.extend(right.iter().map(|&bit| self.and(factor, bit)));
            product = self.sum(&product, &partial);
        }
        product
    }

    pub(super) fn at_least(&mut self, left: &[Lit], right: &[Lit]) -> Lit {
        let pairs = self.aligned(left, right).into_iter();
        pairs.fold(self.truth, |below, (left, right)| {
            self.majority(left, !right, below)
        })
    }

    fn aligned(&self, left: &[Lit], right: &[Lit]) -> Vec<(Lit, Lit)> {
        let bit = |number: &[Lit], place| number.get(place).copied().unwrap_or(!self.truth);
        let places = 0..left.len().max(right.len());
        places
            .map(|place| (bit(left, place), bit(right, place)))
            .collect()
    }

    fn and(&mut self, left: Lit, right: Lit) -> Lit {
        for (one, other) in [(left, right), (right, left)] {
            if one.var() == self.truth.var() {
                return if one == self.truth { other } else { one };
            }
        }
        let both = self.bit();
        self.require_any(&[!both, left]);
        self.require_any(&[!both, right]);
        self.require_any(&[both, !left, !right]);
        both
    }

    fn xor(&mut self, left: Lit, right: Lit) -> Lit {
        for (one, other) in [(left, right), (right, left)] {
            if one.var() == self.truth.var() {
                return other ^ (one == self.truth);
            }
        }
        let differ = self.bit();
        self.require_any(&[!differ, left, right]);
        self.require_any(&[!differ, !left, !right]);
        self.require_any(&[differ, !left, right]);
        self.require_any(&[differ, left, !right]);
        differ
    }

    fn majority(&mut self, first: Lit, second: Lit, third: Lit) -> Lit {
        let rotations = [
            (first, second, third),
            (second, third, first),
            (third, first, second),
        ];
        for (one, left, right) in rotations {
            if one.var() == self.truth.var() {
                let either = one == self.truth;
                return self.and(left ^ either, right ^ either) ^ either;
            }
        }
        let most = self.bit();
        for (_, left, right) in rotations {
            self.require_any(&[most, !left, !right]);
            self.require_any(&[!most, left, right]);
        }
        most
    }
}
