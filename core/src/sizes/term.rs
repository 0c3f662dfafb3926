//! Terms over sizes, and inequalities between them: all that the solver sees of a program.

use std::collections::{BTreeMap, BTreeSet};

use super::algebra::Algebra;
use super::{MaxPolynomial, Polynomial, Variable, Work};
use crate::program::FunctionId;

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
        self.holds_within(assignment, &Work::default())
    }

    pub(crate) fn holds_within(&self, assignment: &Assignment, work: &Work) -> bool {
        let algebra = Algebra { assignment, work };
        algebra.value(&self.left).is_some_and(|left| {
            let bounds = algebra.upper_bounds(&self.right);
            bounds.iter().any(|right| left.dominates(right))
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
        let work = &Work::default();
        Algebra { assignment, work }.value(self)
    }

    /// Bounds that are each at least this term, one for each way to choose in its `Min`s.
    pub(crate) fn upper_bounds(&self, assignment: &Assignment) -> Vec<MaxPolynomial> {
        let work = &Work::default();
        Algebra { assignment, work }.upper_bounds(self)
    }
}
