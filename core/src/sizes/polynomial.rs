//! Polynomials with natural coefficients.

use std::collections::{BTreeMap, BTreeSet};

use num_bigint::BigUint;
use num_traits::{One, Zero};
use smallvec::{SmallVec, smallvec};

use super::Work;

const MAX_DEGREE: u32 = 128;
const MAX_PRODUCT_MONOMIALS: usize = 20_000;
const MAX_COEFFICIENT_BITS: u64 = 1 << 15;

/// In an interpretation, the position of an argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Variable(pub u32);

/// Variables in increasing order, each with a positive exponent.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Monomial(SmallVec<[(Variable, u32); 3]>);

/// No coefficient is zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Polynomial(BTreeMap<Monomial, BigUint>);

impl Monomial {
    pub(crate) fn power(variable: Variable, exponent: u32) -> Self {
        match exponent {
            0 => Self::default(),
            _ => Self(smallvec![(variable, exponent)]),
        }
    }

    pub(crate) fn powers(&self) -> &[(Variable, u32)] {
        &self.0
    }

    pub(crate) fn degree(&self) -> u32 {
        self.0.iter().map(|(_, exponent)| exponent).sum()
    }

    /// This monomial as another one times a variable.
    pub(crate) fn split_last(&self) -> Option<(Self, Variable)> {
        let mut rest = self.0.clone();
        let (variable, exponent) = rest.pop()?;
        if exponent > 1 {
            rest.push((variable, exponent - 1));
        }
        Some((Self(rest), variable))
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        let mut powers = self.0.clone();
        for &(variable, exponent) in &other.0 {
            match powers.binary_search_by_key(&variable, |power| power.0) {
                Ok(place) => powers[place].1 += exponent,
                Err(place) => powers.insert(place, (variable, exponent)),
            }
        }
        Self(powers)
    }
}

impl Polynomial {
    pub(crate) fn zero() -> Self {
        Self::default()
    }

    pub(crate) fn constant(value: impl Into<BigUint>) -> Self {
        Self::monomial(Monomial::default(), value.into())
    }

    pub(crate) fn variable(variable: Variable) -> Self {
        Self::monomial(Monomial::power(variable, 1), BigUint::one())
    }

    pub(crate) fn monomial(monomial: Monomial, coefficient: BigUint) -> Self {
        let mut polynomial = Self::zero();
        polynomial.add_monomial(monomial, coefficient);
        polynomial
    }

    pub(crate) fn monomials(&self) -> impl DoubleEndedIterator<Item = (&Monomial, &BigUint)> {
        self.0.iter()
    }

    pub(crate) fn coefficient(&self, monomial: &Monomial) -> BigUint {
        self.0.get(monomial).cloned().unwrap_or_default()
    }

    pub(crate) fn constant_part(&self) -> BigUint {
        self.coefficient(&Monomial::default())
    }

    /// Its monomials of degree 1, each as a variable with its coefficient.
    pub(crate) fn linear_part(&self) -> impl Iterator<Item = (Variable, &BigUint)> {
        (self.0.iter()).filter_map(|(monomial, coefficient)| match monomial.powers() {
            [(variable, 1)] => Some((*variable, coefficient)),
            _ => None,
        })
    }

    /// The length of its largest coefficient.
    pub(crate) fn bits(&self) -> u64 {
        self.0.values().map(BigUint::bits).max().unwrap_or(0)
    }

    /// A measure of the work of adding or copying it.
    pub(super) fn weight(&self) -> usize {
        self.len() * (1 + self.bits() as usize / 512)
    }

    /// The number of its monomials.
    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn degree(&self) -> u32 {
        self.0.keys().map(Monomial::degree).max().unwrap_or(0)
    }

    pub(crate) fn variables(&self) -> BTreeSet<Variable> {
        let powers = self.0.keys().flat_map(Monomial::powers);
        powers.map(|&(variable, _)| variable).collect()
    }

    /// The variable that this polynomial is, if it is no more than one.
    pub(crate) fn as_variable(&self) -> Option<Variable> {
        let (monomial, coefficient) = self.0.first_key_value()?;
        match monomial.powers() {
            [(variable, 1)] if self.0.len() == 1 && coefficient.is_one() => Some(*variable),
            _ => None,
        }
    }

    pub(crate) fn add_monomial(&mut self, monomial: Monomial, coefficient: BigUint) {
        if !coefficient.is_zero() {
            *self.0.entry(monomial).or_default() += coefficient;
        }
    }

    pub(crate) fn add_multiple(&mut self, other: &Self, factor: &BigUint) {
        for (monomial, coefficient) in &other.0 {
            self.add_monomial(monomial.clone(), coefficient * factor);
        }
    }

    pub(crate) fn plus(mut self, other: &Self) -> Self {
        for (monomial, coefficient) in &other.0 {
            self.add_monomial(monomial.clone(), coefficient.clone());
        }
        self
    }

    pub(crate) fn plus_one(self) -> Self {
        self.plus(&Self::constant(1u8))
    }

    /// What is left once the part shared with `other` is taken away.
    pub(crate) fn without(&self, other: &Self) -> Self {
        let rest = self.0.iter().filter_map(|(monomial, coefficient)| {
            let taken = other.coefficient(monomial);
            (*coefficient > taken).then(|| (monomial.clone(), coefficient - taken))
        });
        Self(rest.collect())
    }

    /// The least polynomial that dominates both.
    pub(crate) fn join(self, other: &Self) -> Self {
        let missing = other.without(&self);
        self.plus(&missing)
    }

    /// `None` past the limits.
    pub(crate) fn times(&self, other: &Self) -> Option<Self> {
        if self.len().saturating_mul(other.len()) > MAX_PRODUCT_MONOMIALS
            || self.degree() + other.degree() > MAX_DEGREE
            || self.bits() + other.bits() > MAX_COEFFICIENT_BITS
        {
            return None;
        }
        let mut product = Self::zero();
        for (left, left_coefficient) in &self.0 {
            for (right, right_coefficient) in &other.0 {
                product.add_monomial(left.times(right), left_coefficient * right_coefficient);
            }
        }
        Some(product)
    }

    /// Whether every coefficient is at least the other's, which implies `≥` on all naturals.
    pub(crate) fn dominates(&self, other: &Self) -> bool {
        other.0.iter().all(|(monomial, coefficient)| {
            self.0.get(monomial).is_some_and(|own| own >= coefficient)
        })
    }

    /// Replaces every variable. `None` where one has no value, or past the limits.
    pub(crate) fn substitute(&self, value: &impl Fn(Variable) -> Option<Self>) -> Option<Self> {
        self.substitute_within(value, &Work::default())
    }

    pub(super) fn substitute_within(
        &self,
        value: &impl Fn(Variable) -> Option<Self>,
        work: &Work,
    ) -> Option<Self> {
        let mut sum = Self::zero();
        for (monomial, coefficient) in &self.0 {
            if let [(variable, 1)] = monomial.powers() {
                let factor = value(*variable)?;
                work.spend(factor.weight())?;
                (factor.bits() + coefficient.bits() <= MAX_COEFFICIENT_BITS).then_some(())?;
                sum.add_multiple(&factor, coefficient);
                continue;
            }
            let mut product = Self::constant(coefficient.clone());
            for &(variable, exponent) in monomial.powers() {
                let factor = value(variable)?;
                for _ in 0..exponent {
                    work.spend(product.weight().saturating_mul(factor.weight()))?;
                    product = product.times(&factor)?;
                }
            }
            sum = sum.plus(&product);
        }
        Some(sum)
    }

    /// A linear polynomial with one variable replaced. `None` if it does not have that variable.
    pub(crate) fn replaced(&self, variable: Variable, value: &Self) -> Option<Self> {
        let monomial = Monomial::power(variable, 1);
        let factor = self.0.get(&monomial)?;
        let mut replaced = self.clone();
        replaced.0.remove(&monomial);
        replaced.add_multiple(value, factor);
        Some(replaced)
    }

    /// At least the quotient by any number from `divisor` up, which must be positive: the constant
    /// is rounded down, and the other coefficients up.
    pub(crate) fn quotient_bound(&self, divisor: &BigUint) -> Self {
        let mut bound = Self::zero();
        for (monomial, coefficient) in &self.0 {
            let rounding = (divisor - 1u8) * u8::from(monomial.degree() > 0);
            bound.add_monomial(monomial.clone(), (coefficient + rounding) / divisor);
        }
        bound
    }

    /// Its value at a point.
    pub(crate) fn at(&self, value: &impl Fn(Variable) -> BigUint) -> BigUint {
        let summands = self.0.iter().map(|(monomial, coefficient)| {
            let powers = monomial.powers().iter();
            powers.fold(coefficient.clone(), |product, &(variable, exponent)| {
                product * value(variable).pow(exponent)
            })
        });
        summands.sum()
    }

    /// In the syntax of `@size`, highest degree first.
    pub(crate) fn show(&self, name: &impl Fn(Variable) -> String) -> String {
        let mut monomials: Vec<_> = self.0.iter().collect();
        monomials.sort_by_key(|(monomial, _)| std::cmp::Reverse(monomial.degree()));
        let shown: Vec<String> = monomials
            .into_iter()
            .map(|(monomial, coefficient)| {
                let mut factors = Vec::new();
                if !coefficient.is_one() || monomial.degree() == 0 {
                    factors.push(coefficient.to_string());
                }
                for &(variable, exponent) in monomial.powers() {
                    factors.extend((0..exponent).map(|_| name(variable)));
                }
                factors.join(" * ")
            })
            .collect();
        if shown.is_empty() {
            "0".to_owned()
        } else {
            shown.join(" + ")
        }
    }
}
