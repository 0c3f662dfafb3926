//! Maxima of polynomials: the shape of every bound and interpretation. Each is monotone.

use std::collections::BTreeSet;

use num_bigint::BigUint;
use serde::{Deserialize, Serialize};

use super::{Monomial, Polynomial, Variable};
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
        self.0.iter().try_fold(Self::zero(), |all, branch| {
            all.max(&Self::apply_branch(branch, arguments)?)
        })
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
    fn apply_branch(branch: &Polynomial, arguments: &[Self]) -> Option<Self> {
        let variables: Vec<_> = branch.variables().into_iter().collect();
        let options: Vec<&[Polynomial]> = variables
            .iter()
            .map(|variable| Some(arguments.get(variable.0 as usize)?.branches()))
            .collect::<Option<_>>()?;
        let count = options.iter().try_fold(1usize, |count, options| {
            count
                .checked_mul(options.len())
                .filter(|&count| count <= MAX_BRANCHES)
        })?;
        let branches = (0..count).map(|choice| {
            branch.substitute(&|variable| {
                let place = variables.binary_search(&variable).ok()?;
                let stride: usize = options[..place]
                    .iter()
                    .map(|options| options.len())
                    .product();
                Some(options[place][choice / stride % options[place].len()].clone())
            })
        });
        Some(Self::of(branches.collect::<Option<Vec<_>>>()?))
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
