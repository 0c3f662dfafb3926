//! Maxima of polynomials: the shape of every bound and interpretation. Each is monotone.

use std::collections::{BTreeMap, BTreeSet};

use num_bigint::BigUint;
use serde::{Deserialize, Serialize};

use super::{Monomial, Polynomial, Variable, Work};
use crate::program::Bound;

const MAX_BRANCHES: usize = 256;
const MAX_STORED_DEGREE: usize = 128;
const MAX_STORED_DIGITS: usize = 10_000;

/// At least one branch, in order, and none dominates another.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(into = "Stored", try_from = "Stored")]
pub(crate) struct MaxPolynomial(Vec<Polynomial>);

impl From<Polynomial> for MaxPolynomial {
    fn from(polynomial: Polynomial) -> Self {
        Self(vec![polynomial])
    }
}

impl MaxPolynomial {
    pub(crate) fn zero() -> Self {
        Polynomial::zero().into()
    }

    pub(crate) fn of(branches: impl IntoIterator<Item = Polynomial>) -> Self {
        let mut kept = vec![Polynomial::zero()];
        for branch in branches {
            if !kept.iter().any(|other| other.dominates(&branch)) {
                kept.retain(|other| !branch.dominates(other));
                kept.push(branch);
            }
        }
        kept.sort();
        Self(kept)
    }

    /// What a `@size` says. `None` past the limits.
    pub(crate) fn from_bound(bound: &Bound) -> Option<Self> {
        let fold = |parts: &[Bound], unit: u8, combine: fn(&Self, &Self) -> Option<Self>| {
            parts
                .iter()
                .try_fold(Polynomial::constant(unit).into(), |all, part| {
                    combine(&all, &Self::from_bound(part)?)
                })
        };
        match bound {
            Bound::Number(number) => Some(Polynomial::constant(*number).into()),
            Bound::Variable(index) => Some(Polynomial::variable(Variable(*index as u32)).into()),
            Bound::Sum(parts) => fold(parts, 0, Self::plus),
            Bound::Product(parts) => fold(parts, 1, Self::times),
            Bound::Max(parts) => fold(parts, 0, Self::max),
        }
    }

    pub(crate) fn branches(&self) -> &[Polynomial] {
        &self.0
    }

    pub(crate) fn degree(&self) -> u32 {
        self.0.iter().map(Polynomial::degree).max().unwrap_or(0)
    }

    pub(crate) fn variables(&self) -> BTreeSet<Variable> {
        self.0.iter().flat_map(Polynomial::variables).collect()
    }

    /// One polynomial that is at least this.
    pub(crate) fn join(&self) -> Polynomial {
        self.0.iter().fold(Polynomial::zero(), Polynomial::join)
    }

    pub(crate) fn max(&self, other: &Self) -> Option<Self> {
        let all = Self::of(self.0.iter().chain(&other.0).cloned());
        (all.0.len() <= MAX_BRANCHES).then_some(all)
    }

    pub(crate) fn plus(&self, other: &Self) -> Option<Self> {
        self.pairwise(other, |left, right| Some(left.clone().plus(right)))
    }

    pub(crate) fn times(&self, other: &Self) -> Option<Self> {
        self.pairwise(other, Polynomial::times)
    }

    /// Whether each of the other's branches is dominated by one of these.
    pub(crate) fn dominates(&self, other: &Self) -> bool {
        other
            .0
            .iter()
            .all(|branch| self.0.iter().any(|own| own.dominates(branch)))
    }

    /// The exact composition. `None` where a variable has no argument, or past the limits.
    pub(crate) fn apply(&self, arguments: &[Self]) -> Option<Self> {
        let argument = |Variable(position)| arguments.get(position as usize);
        self.apply_within(&argument, &Work::default())
    }

    pub(super) fn apply_within<'a>(
        &self,
        argument: &impl Fn(Variable) -> Option<&'a Self>,
        work: &Work,
    ) -> Option<Self> {
        let mut branches = Vec::new();
        for branch in &self.0 {
            branches.extend(Self::apply_branch(branch, argument, work)?);
        }
        Self::of_within(branches, work)
    }

    /// `None` past the limits.
    pub(super) fn of_within(mut branches: Vec<Polynomial>, work: &Work) -> Option<Self> {
        branches.sort();
        branches.dedup();
        let weight: usize = branches.iter().map(Polynomial::weight).sum();
        work.spend(weight.saturating_mul(branches.len()) / 16)?;
        Some(Self::of(branches)).filter(|all| all.0.len() <= MAX_BRANCHES)
    }

    /// A measure of the work of adding or copying it.
    pub(super) fn weight(&self) -> usize {
        self.0.iter().map(|branch| branch.weight().max(1)).sum()
    }

    /// Its value at a point.
    pub(crate) fn at(&self, value: &impl Fn(Variable) -> BigUint) -> BigUint {
        let values = self.0.iter().map(|branch| branch.at(value));
        values.max().unwrap_or_default()
    }

    /// In the syntax of `@size`.
    pub(crate) fn show(&self, name: &impl Fn(Variable) -> String) -> String {
        let shown: Vec<_> = self.0.iter().map(|branch| branch.show(name)).collect();
        match shown.as_slice() {
            [only] => only.clone(),
            _ => format!("max({})", shown.join(", ")),
        }
    }

    /// A polynomial is monotone, so it is largest on one branch of each argument.
    fn apply_branch<'a>(
        branch: &Polynomial,
        argument: &impl Fn(Variable) -> Option<&'a Self>,
        work: &Work,
    ) -> Option<Vec<Polynomial>> {
        // The choices are numbered in a mixed base, with a digit for each argument that has several.
        let mut count = 1usize;
        let mut strides = BTreeMap::new();
        for variable in branch.variables() {
            let options = argument(variable)?.0.len();
            if options > 1 {
                strides.insert(variable, count);
                count = Some(count * options).filter(|&count| count <= MAX_BRANCHES)?;
            }
        }
        let substituted = |choice: usize| {
            let value = |variable| {
                let options = &argument(variable)?.0;
                let digit = strides.get(&variable).map_or(0, |stride| choice / stride);
                Some(options[digit % options.len()].clone())
            };
            work.spend(branch.weight())?;
            branch.substitute_within(&value, work)
        };
        (0..count).map(substituted).collect()
    }

    fn pairwise(
        &self,
        other: &Self,
        combine: impl Fn(&Polynomial, &Polynomial) -> Option<Polynomial>,
    ) -> Option<Self> {
        if self.0.len() * other.0.len() > MAX_BRANCHES {
            return None;
        }
        let pairs = self
            .0
            .iter()
            .flat_map(|left| other.0.iter().map(move |right| (left, right)));
        let branches: Option<Vec<_>> = pairs.map(|(left, right)| combine(left, right)).collect();
        Some(Self::of(branches?))
    }
}

/// In a certificate: branches, each a list of `["coefficient", [argument positions]]`.
#[derive(Serialize, Deserialize)]
struct Stored(Vec<Vec<(String, Vec<u32>)>>);

impl From<MaxPolynomial> for Stored {
    fn from(bound: MaxPolynomial) -> Self {
        let store = |(monomial, coefficient): (&Monomial, &BigUint)| {
            let powers = monomial.powers().iter();
            let factors =
                powers.flat_map(|&(variable, exponent)| vec![variable.0; exponent as usize]);
            (coefficient.to_string(), factors.collect())
        };
        Self(
            bound
                .0
                .iter()
                .map(|branch| branch.monomials().map(store).collect())
                .collect(),
        )
    }
}

impl TryFrom<Stored> for MaxPolynomial {
    type Error = &'static str;

    fn try_from(stored: Stored) -> Result<Self, Self::Error> {
        const TOO_LARGE: &str = "a polynomial is too large";
        if stored.0.len() > MAX_BRANCHES {
            return Err(TOO_LARGE);
        }
        let mut branches = Vec::new();
        for monomials in stored.0 {
            let mut branch = Polynomial::zero();
            for (coefficient, factors) in monomials {
                if factors.len() > MAX_STORED_DEGREE || coefficient.len() > MAX_STORED_DIGITS {
                    return Err(TOO_LARGE);
                }
                let coefficient = coefficient
                    .parse()
                    .or(Err("a coefficient is not a natural number"))?;
                let monomial = factors
                    .into_iter()
                    .fold(Monomial::default(), |product, factor| {
                        product.times(&Monomial::power(Variable(factor), 1))
                    });
                branch.add_monomial(monomial, coefficient);
            }
            branches.push(branch);
        }
        Ok(Self::of(branches))
    }
}
