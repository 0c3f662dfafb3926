//! Sums a bound over all the running threads.
//!
//! There are at most d of them, and their values of s add up to at most d, so the sum of sᵏ is at
//! most dᵏ.

use super::{D, S, in_d};
use crate::sizes::{Monomial, Polynomial};

#[derive(Default)]
pub(super) struct Tally {
    /// The largest part with s in it.
    shared_out: Polynomial,
    /// The sum of the other parts, over the calls that `main` makes once.
    single: Polynomial,
    /// The largest of the other parts, over the calls under a `for`.
    repeated: Polynomial,
}

impl Tally {
    pub(super) fn add(&mut self, bound: &Polynomial, repeated: bool) {
        let (mut with_s, mut rest) = (Polynomial::zero(), Polynomial::zero());
        for (monomial, coefficient) in bound.monomials() {
            if monomial.powers().iter().any(|&(variable, _)| variable == S) {
                with_s.add_monomial(monomial.clone(), coefficient.clone());
            } else {
                let count = Monomial::power(D, u32::from(repeated));
                rest.add_monomial(monomial.times(&count), coefficient.clone());
            }
        }
        self.shared_out = with_s.join(&self.shared_out);
        if repeated {
            self.repeated = rest.join(&self.repeated);
        } else {
            self.single = rest.plus(&self.single);
        }
    }

    pub(super) fn total(&self) -> Polynomial {
        in_d(&self.shared_out)
            .plus(&self.single)
            .plus(&self.repeated)
    }
}
