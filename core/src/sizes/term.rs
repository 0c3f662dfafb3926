//! Terms over sizes, and inequalities between them: all that the solver sees of a program.

use std::collections::{BTreeMap, BTreeSet};

use super::{MaxPolynomial, Polynomial, Variable};
use crate::program::FunctionId;

/// How many upper bounds of one term are tried. Dropping one can only make a proof fail.
const MAX_ALTERNATIVES: usize = 16;

/// Something that an assignment interprets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Symbol {
    /// Bounds the size of a function's result.
    Size(FunctionId),
    /// Bounds the steps of a call of a function, the call itself included.
    Steps(FunctionId),
    /// What a function's proof claims, over its arguments' sizes and then its differences.
    Claimed(Quantity, FunctionId),
    /// Its meaning is up to the set of conditions that uses it.
    Other(u32),
}

/// What the proof of a function bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Quantity {
    /// The size of the result.
    Size,
    Steps,
    /// The size of any argument of any recursive call, however deep.
    Arguments,
}

impl Quantity {
    pub(crate) const ALL: [Self; 3] = [Self::Size, Self::Steps, Self::Arguments];
}

pub(crate) type Assignment = BTreeMap<Symbol, MaxPolynomial>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Term {
    Polynomial(Polynomial),
    Sum(Vec<Term>),
    Product(Vec<Term>),
    Max(Vec<Term>),
    /// Never empty. On the right of an inequality, any one part may stand for it.
    Min(Vec<Term>),
    Apply(Symbol, Vec<Term>),
}

/// `left ≥ right` for all natural values of the variables.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Inequality {
    pub left: Term,
    pub right: Term,
}

impl Inequality {
    pub(crate) fn symbols(&self) -> BTreeSet<Symbol> {
        &self.left.symbols() | &self.right.symbols()
    }

    /// `true` is a proof; `false` only means that comparing coefficients gives none.
    pub(crate) fn holds(&self, assignment: &Assignment) -> bool {
        self.left.value(assignment).is_some_and(|left| {
            self.right
                .upper_bounds(assignment)
                .iter()
                .any(|right| left.dominates(right))
        })
    }
}

impl From<Polynomial> for Term {
    fn from(polynomial: Polynomial) -> Self {
        Self::Polynomial(polynomial)
    }
}

impl From<&MaxPolynomial> for Term {
    fn from(bound: &MaxPolynomial) -> Self {
        Self::Max(bound.branches().iter().cloned().map(Self::from).collect())
    }
}

impl Term {
    pub(crate) fn number(number: u64) -> Self {
        Polynomial::constant(number).into()
    }

    pub(crate) fn plus_one(self) -> Self {
        Self::Sum(vec![self, Self::number(1)])
    }

    pub(crate) fn parts(&self) -> &[Term] {
        match self {
            Self::Polynomial(_) => &[],
            Self::Sum(parts)
            | Self::Product(parts)
            | Self::Max(parts)
            | Self::Min(parts)
            | Self::Apply(_, parts) => parts,
        }
    }

    /// The same operation on other parts.
    pub(crate) fn with_parts(&self, parts: Vec<Term>) -> Self {
        match self {
            Self::Polynomial(_) => self.clone(),
            Self::Sum(_) => Self::Sum(parts),
            Self::Product(_) => Self::Product(parts),
            Self::Max(_) => Self::Max(parts),
            Self::Min(_) => Self::Min(parts),
            Self::Apply(symbol, _) => Self::Apply(*symbol, parts),
        }
    }

    pub(crate) fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Term)) {
        visit(self);
        self.parts().iter().for_each(|part| part.walk(visit));
    }

    pub(crate) fn symbols(&self) -> BTreeSet<Symbol> {
        let mut symbols = BTreeSet::new();
        self.walk(&mut |term| {
            if let Self::Apply(symbol, _) = term {
                symbols.insert(*symbol);
            }
        });
        symbols
    }

    pub(crate) fn variables(&self) -> BTreeSet<Variable> {
        let mut variables = BTreeSet::new();
        self.walk(&mut |term| {
            if let Self::Polynomial(polynomial) = term {
                variables.extend(polynomial.variables());
            }
        });
        variables
    }

    /// The exact value. `None` with a `Min` or an unassigned symbol, or past the limits.
    pub(crate) fn value(&self, assignment: &Assignment) -> Option<MaxPolynomial> {
        let parts = self.parts().iter().map(|part| part.value(assignment));
        let parts: Vec<_> = parts.collect::<Option<_>>()?;
        let fold = |unit: u8, combine: Combine| {
            parts
                .iter()
                .try_fold(Polynomial::constant(unit).into(), |all, part| {
                    combine(&all, part)
                })
        };
        match self {
            Self::Polynomial(polynomial) => Some(polynomial.clone().into()),
            Self::Sum(_) => fold(0, MaxPolynomial::plus),
            Self::Product(_) => fold(1, MaxPolynomial::times),
            Self::Max(_) => fold(0, MaxPolynomial::max),
            Self::Min(_) => None,
            Self::Apply(symbol, _) => assignment.get(symbol)?.apply(&parts),
        }
    }

    /// Bounds that are each at least this term, one for each way to choose in its `Min`s.
    pub(crate) fn upper_bounds(&self, assignment: &Assignment) -> Vec<MaxPolynomial> {
        let fold = |unit: u8, combine: Combine| {
            self.parts()
                .iter()
                .fold(vec![Polynomial::constant(unit).into()], |all, part| {
                    let bounds = part.upper_bounds(assignment);
                    let pairs = all
                        .iter()
                        .flat_map(|all| bounds.iter().map(move |bound| (all, bound)));
                    least(pairs.filter_map(|(all, bound)| combine(all, bound)))
                })
        };
        match self {
            Self::Polynomial(polynomial) => vec![polynomial.clone().into()],
            Self::Sum(_) => fold(0, MaxPolynomial::plus),
            Self::Product(_) => fold(1, MaxPolynomial::times),
            Self::Max(_) => fold(0, MaxPolynomial::max),
            Self::Min(parts) => least(parts.iter().flat_map(|part| part.upper_bounds(assignment))),
            Self::Apply(symbol, arguments) => match assignment.get(symbol) {
                Some(interpretation) => applied_bounds(interpretation, arguments, assignment),
                None => Vec::new(),
            },
        }
    }
}

type Combine = fn(&MaxPolynomial, &MaxPolynomial) -> Option<MaxPolynomial>;

fn applied_bounds(
    interpretation: &MaxPolynomial,
    arguments: &[Term],
    assignment: &Assignment,
) -> Vec<MaxPolynomial> {
    let used = interpretation.variables();
    let mut choices = vec![Vec::new()];
    for (position, argument) in arguments.iter().enumerate() {
        let bounds = match used.contains(&Variable(position as u32)) {
            true => argument.upper_bounds(assignment),
            false => vec![MaxPolynomial::zero()],
        };
        if let [only] = bounds.as_slice() {
            choices
                .iter_mut()
                .for_each(|choice| choice.push(only.clone()));
            continue;
        }
        let longer = choices.iter().flat_map(|choice| {
            bounds
                .iter()
                .map(move |bound| [choice.as_slice(), std::slice::from_ref(bound)].concat())
        });
        choices = longer.take(MAX_ALTERNATIVES * MAX_ALTERNATIVES).collect();
    }
    least(
        choices
            .iter()
            .filter_map(|choice| interpretation.apply(choice)),
    )
}

/// Drops each bound that is at least another.
fn least(bounds: impl Iterator<Item = MaxPolynomial>) -> Vec<MaxPolynomial> {
    let mut kept: Vec<MaxPolynomial> = Vec::new();
    for bound in bounds {
        if !kept.iter().any(|other| bound.dominates(other)) {
            kept.retain(|other| !other.dominates(&bound));
            kept.push(bound);
        }
    }
    if kept.len() > MAX_ALTERNATIVES {
        kept.sort_by_cached_key(|bound| bound.variables().len());
        kept.truncate(MAX_ALTERNATIVES);
    }
    kept
}
