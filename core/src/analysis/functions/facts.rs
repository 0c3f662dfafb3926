//! Linear facts about sizes, kept in solved form.
//!
//! A *size* is a linear polynomial in *slots*, and each slot is a linear polynomial in
//! *parameters*, which range over all natural numbers. Learning `x > y` replaces the parameter `x`
//! by `y + 1 + d`. Comparing coefficients in the parameters then uses every fact, with no search.
//!
//! Invariant: if some values of the parameters make every slot the true size, and what is learnt is
//! true, then so do some values in one of the cases returned. They satisfy `unsolved` as well.

use std::rc::Rc;

use num_bigint::BigUint;
use num_traits::{One, ToPrimitive, Zero};

use crate::sizes::{Polynomial, Variable, Work};

const MAX_UNSOLVED: usize = 4;
const MAX_SPLITS: u32 = 4;
const LONGEST_SPLIT_SUM: usize = 8;
const LARGEST_SPLIT_CONSTANT: u8 = 4;
const LARGEST_SHARED_FACTOR: usize = 3;
const MAX_SHARES: usize = 36;
const MAX_PARITY_SPLITS: usize = 3;
const MAX_FACTOR_BITS: u64 = 256;

/// Two polynomials in the parameters that are equal.
pub(crate) type Equation = (Polynomial, Polynomial);

#[derive(Clone, Default)]
pub(crate) struct Facts {
    slots: Vec<Rc<Polynomial>>,
    parameters: u32,
    /// What no substitution can say, such as `x + d = 999`.
    unsolved: Vec<Equation>,
    pending: Vec<Equation>,
}

impl Facts {
    /// A size of which nothing is known.
    pub(crate) fn unknown(&mut self) -> Polynomial {
        let parameter = self.parameter();
        self.slot(parameter)
    }

    /// The size that is now this polynomial in the parameters.
    pub(crate) fn slot(&mut self, resolved: Polynomial) -> Polynomial {
        self.slots.push(Rc::new(resolved));
        Polynomial::variable(Variable(self.slots.len() as u32 - 1))
    }

    /// A size in the parameters, which is only valid until more is learnt.
    pub(crate) fn resolve(&self, size: &Polynomial) -> Polynomial {
        let mut resolved = Polynomial::constant(size.constant_part());
        for (Variable(slot), factor) in size.linear_part() {
            resolved.add_multiple(&self.slots[slot as usize], factor);
        }
        resolved
    }

    pub(crate) fn unsolved(&self) -> &[Equation] {
        &self.unsolved
    }

    /// The work of copying or updating it.
    pub(crate) fn weight(&self) -> usize {
        1 + self.slots.len() / 8
    }

    /// The cases in which the two sizes are equal.
    pub(crate) fn equal(
        mut self,
        left: &Polynomial,
        right: &Polynomial,
        work: &Work,
    ) -> Option<Vec<Self>> {
        self.pending.push((self.resolve(left), self.resolve(right)));
        let mut cases = Vec::new();
        self.settle(MAX_SPLITS, work, &mut cases)?;
        Some(cases)
    }

    /// The cases in which `larger ≥ smaller`, and the difference in them.
    pub(crate) fn at_least(
        mut self,
        larger: &Polynomial,
        smaller: &Polynomial,
        work: &Work,
    ) -> Option<(Vec<Self>, Polynomial)> {
        let difference = self.unknown();
        let cases = self.equal(&difference.clone().plus(smaller), larger, work)?;
        Some((cases, difference))
    }

    /// Cases in each of which the size is `2 * half + rest`, with a constant `rest` of 0 or 1.
    /// There are none if there would be too many.
    pub(crate) fn halved(
        &self,
        size: &Polynomial,
        work: &Work,
    ) -> Option<Vec<(Self, [Polynomial; 2])>> {
        let resolved = self.resolve(size);
        let odd = resolved.linear_part().filter(|(_, factor)| factor.bit(0));
        let odd: Vec<_> = odd.map(|(parameter, _)| parameter).collect();
        let mut cases = Vec::new();
        if odd.len() <= MAX_PARITY_SPLITS {
            for parities in 0..1u32 << odd.len() {
                let mut case = self.clone();
                for (place, &parameter) in odd.iter().enumerate() {
                    let mut value = Polynomial::constant(parities >> place & 1);
                    value.add_multiple(&Polynomial::variable(parameter), &2u8.into());
                    case.replace(parameter, &value, work)?;
                }
                let whole = case.resolve(size);
                let half = case.slot(whole.quotient_bound(&2u8.into()));
                let rest = Polynomial::constant(whole.constant_part() % 2u8);
                let mut settled = Vec::new();
                case.settle(MAX_SPLITS, work, &mut settled)?;
                cases.extend(
                    settled
                        .into_iter()
                        .map(|case| (case, [half.clone(), rest.clone()])),
                );
            }
        }
        Some(cases)
    }

    fn parameter(&mut self) -> Polynomial {
        self.parameters += 1;
        Polynomial::variable(Variable(self.parameters - 1))
    }

    /// Solves the pending equations. Forgetting one is always sound.
    fn settle(mut self, splits: u32, work: &Work, cases: &mut Vec<Self>) -> Option<()> {
        while let Some((left, right)) = self.pending.pop() {
            work.spend(2 + left.len() + right.len())?;
            // From here on the sides share nothing, and `right` has no constant.
            let (left, right) = self.simplest(&left, &right);
            let constant = left.constant_part();
            if right.is_zero() && !constant.is_zero() {
                return Some(());
            } else if left.is_zero() || right.is_zero() {
                for parameter in left.plus(&right).variables() {
                    self.replace(parameter, &Polynomial::zero(), work)?;
                }
            } else if let Some(parameter) = right.as_variable() {
                self.replace(parameter, &left, work)?;
            } else if let Some(parameter) = left.as_variable() {
                self.replace(parameter, &right, work)?;
            } else if can_share(&left, &right) {
                self.share(&left, &right, work)?;
            } else if can_share(&right, &left) {
                self.share(&right, &left, work)?;
            } else if splits > 0 && right.len() <= LONGEST_SPLIT_SUM && is_worth_splitting(&left) {
                // A parameter is 0, or else one more than some number.
                let (parameter, _) = right.linear_part().next()?;
                self.pending.push((left, right));
                let mut positive = self.clone();
                positive.replace(parameter, &Polynomial::variable(parameter).plus_one(), work)?;
                positive.settle(splits - 1, work, cases)?;
                self.replace(parameter, &Polynomial::zero(), work)?;
            } else {
                self.unsolved.insert(0, (left, right));
                self.unsolved.truncate(MAX_UNSOLVED);
            }
        }
        cases.push(self);
        Some(())
    }

    /// The equation, or else its sum with an unsolved one if that gets rid of a large constant.
    fn simplest(&self, left: &Polynomial, right: &Polynomial) -> Equation {
        let is_easy = |(left, right): &Equation| {
            right.is_zero()
                || right.as_variable().is_some()
                || left.constant_part().is_zero()
                || is_worth_splitting(left)
        };
        let plain = cancelled(left, right);
        if is_easy(&plain) {
            return plain;
        }
        let others = self.unsolved.iter().flat_map(|(a, b)| [(a, b), (b, a)]);
        let mut sums =
            others.map(|(a, b)| cancelled(&left.clone().plus(a), &right.clone().plus(b)));
        sums.find(is_easy).unwrap_or(plain)
    }

    /// Solves `givers = takers`. A unit of a giver with factor k is worth k units of the takers,
    /// and each way to hand those out gets a parameter that counts how often it is used.
    fn share(&mut self, givers: &Polynomial, takers: &Polynomial, work: &Work) -> Option<()> {
        let takers: Vec<_> = takers.variables().into_iter().collect();
        let mut taken = vec![Polynomial::zero(); takers.len()];
        for (giver, factor) in givers.linear_part() {
            let mut given = Polynomial::zero();
            for way in multisets(takers.len(), factor.to_usize()?) {
                let count = self.parameter();
                given = given.plus(&count);
                for taker in way {
                    taken[taker].add_multiple(&count, &BigUint::one());
                }
            }
            self.replace(giver, &given, work)?;
        }
        for (&taker, value) in takers.iter().zip(&taken) {
            self.replace(taker, value, work)?;
        }
        Some(())
    }

    fn replace(&mut self, parameter: Variable, value: &Polynomial, work: &Work) -> Option<()> {
        work.spend(self.weight())?;
        for slot in &mut self.slots {
            if let Some(replaced) = slot.replaced(parameter, value) {
                work.spend(replaced.len())?;
                *slot = Rc::new(replaced);
                (slot.bits() <= MAX_FACTOR_BITS).then_some(())?;
            }
        }
        let has = |side: &Polynomial| side.linear_part().any(|(other, _)| other == parameter);
        let changed = (self.unsolved).extract_if(.., |(left, right)| has(left) || has(right));
        self.pending.splice(0..0, changed);
        for side in self
            .pending
            .iter_mut()
            .flat_map(|(left, right)| [left, right])
        {
            if let Some(replaced) = side.replaced(parameter, value) {
                *side = replaced;
            }
        }
        Some(())
    }
}

/// Without what the sides share, and with the constant on the left.
fn cancelled(left: &Polynomial, right: &Polynomial) -> Equation {
    let (left, right) = (left.without(right), right.without(left));
    match right.constant_part().is_zero() {
        true => (left, right),
        false => (right, left),
    }
}

fn can_share(givers: &Polynomial, takers: &Polynomial) -> bool {
    let is_small = |factor: &BigUint| *factor <= LARGEST_SHARED_FACTOR.into();
    givers.constant_part().is_zero()
        && takers.constant_part().is_zero()
        && givers.len() * takers.len() <= MAX_SHARES
        && givers.linear_part().all(|(_, factor)| is_small(factor))
        && takers.linear_part().all(|(_, factor)| factor.is_one())
}

fn is_worth_splitting(left: &Polynomial) -> bool {
    let largest = if left.degree() == 0 {
        1
    } else {
        LARGEST_SPLIT_CONSTANT
    };
    (BigUint::one()..=largest.into()).contains(&left.constant_part())
}

/// Every way to pick `count` numbers below `limit`, with repeats and in no order.
fn multisets(limit: usize, count: usize) -> Vec<Vec<usize>> {
    (0..count).fold(vec![Vec::new()], |shorter, _| {
        let longer = shorter.iter().flat_map(|way| {
            (way.last().copied().unwrap_or(0)..limit).map(move |next| [&way[..], &[next]].concat())
        });
        longer.collect()
    })
}
