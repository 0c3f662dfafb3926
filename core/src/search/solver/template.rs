//! Interpretations with unknown coefficients, and what the inequalities ask of those.

use std::collections::{BTreeMap, BTreeSet};

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::Unknown;
use crate::search::budget::Budget;
use crate::sizes::{
    Assignment, Inequality, MaxPolynomial, Monomial, Polynomial, Symbol, Term, Variable,
};

const MAX_MONOMIALS: usize = 220;
const MAX_BRANCHES: usize = 64;

#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub branches: usize,
    pub degree: u32,
}

/// `larger ≥ smaller`, where the variables are the unknown coefficients.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Row {
    pub larger: Polynomial,
    pub smaller: Polynomial,
}

/// Holds if all the rows of one of its alternatives do.
pub(super) type Condition = Vec<BTreeSet<Row>>;

pub(super) struct Templates {
    interpretations: BTreeMap<Symbol, Interpretation>,
    /// The degree of the monomial of each unknown coefficient.
    degrees: Vec<u32>,
}

/// Branches, each a sum of coefficients times monomials in the arguments.
type Interpretation = Vec<Vec<(Open, Monomial)>>;

/// A polynomial in sizes whose coefficients are not all known: for each product of unknown
/// coefficients, what it multiplies.
#[derive(Clone, Default, PartialEq)]
struct Open(BTreeMap<Monomial, Polynomial>);

impl Templates {
    /// `None` if they would be too large.
    pub(super) fn new(unknowns: &[Unknown], shape: Shape) -> Option<Self> {
        let mut degrees = Vec::new();
        let mut interpretations = BTreeMap::new();
        for unknown in unknowns {
            let monomials = monomials(&unknown.positions, shape.degree)?;
            let mut with_coefficient = |monomial: &Monomial| {
                let coefficient = Monomial::power(Variable(degrees.len() as u32), 1);
                degrees.push(monomial.degree());
                let coefficient = Open([(coefficient, Polynomial::constant(1u8))].into());
                (coefficient, monomial.clone())
            };
            let branches =
                (0..shape.branches).map(|_| monomials.iter().map(&mut with_coefficient).collect());
            interpretations.insert(unknown.symbol, branches.collect());
        }
        Some(Self {
            interpretations,
            degrees,
        })
    }

    pub(super) fn degrees(&self) -> &[u32] {
        &self.degrees
    }

    /// `None` if one of them plainly cannot hold, or past the budget.
    pub(super) fn conditions(
        &self,
        system: &[Inequality],
        known: &Assignment,
        budget: &Budget,
    ) -> Option<Vec<Condition>> {
        let mut expansion = Expansion {
            templates: self,
            known,
            budget,
            applied: FxHashMap::default(),
        };
        let mut conditions = Vec::new();
        for inequality in system {
            let left = expansion.value(&inequality.left)?;
            for right in expansion.value(&inequality.right)? {
                budget.spend(left.iter().map(Open::work).sum::<u64>() + right.work())?;
                let alternatives: Condition =
                    left.iter().filter_map(|left| left.rows(&right)).collect();
                if alternatives.is_empty() {
                    return None;
                }
                conditions.push(alternatives);
            }
        }
        Some(conditions)
    }

    pub(super) fn filled_in(&self, values: &[BigUint]) -> Assignment {
        let fill = |branch: &Vec<(Open, Monomial)>| {
            let mut polynomial = Polynomial::zero();
            for (coefficient, monomial) in branch {
                for (Variable(index), _) in coefficient.0.keys().flat_map(Monomial::powers) {
                    polynomial.add_monomial(monomial.clone(), values[*index as usize].clone());
                }
            }
            polynomial
        };
        (self.interpretations.iter())
            .map(|(symbol, branches)| (*symbol, MaxPolynomial::of(branches.iter().map(fill))))
            .collect()
    }
}

fn monomials(positions: &[u32], degree: u32) -> Option<Vec<Monomial>> {
    let mut all = vec![Monomial::default()];
    for &position in positions {
        let multiples = all.iter().flat_map(|monomial| {
            (0..=degree - monomial.degree())
                .map(move |exponent| monomial.times(&Monomial::power(Variable(position), exponent)))
        });
        all = multiples.collect();
        if all.len() > MAX_MONOMIALS {
            return None;
        }
    }
    Some(all)
}

struct Expansion<'a> {
    templates: &'a Templates,
    known: &'a Assignment,
    budget: &'a Budget<'a>,
    applied: FxHashMap<&'a Term, Vec<Open>>,
}

impl<'a> Expansion<'a> {
    /// The branches of a term without `Min`.
    fn value(&mut self, term: &'a Term) -> Option<Vec<Open>> {
        if let Some(value) = self.applied.get(term) {
            return Some(value.clone());
        }
        let parts = term.parts().iter().map(|part| self.value(part));
        let parts: Vec<_> = parts.collect::<Option<_>>()?;
        match term {
            Term::Polynomial(polynomial) => Some(vec![polynomial.clone().into()]),
            Term::Min(_) => None,
            Term::Max(_) if parts.is_empty() => Some(vec![Open::default()]),
            Term::Max(_) => Some(parts.concat()),
            Term::Sum(_) => {
                let sum = |parts: Vec<&Open>| parts.into_iter().fold(Open::default(), Open::plus);
                Some(combinations(&parts)?.into_iter().map(sum).collect())
            }
            Term::Product(_) => (combinations(&parts)?.into_iter())
                .map(|parts| {
                    (parts.into_iter()).try_fold(Open::one(), |all, part| self.times(&all, part))
                })
                .collect(),
            Term::Apply(symbol, _) => {
                let value = match self.templates.interpretations.get(symbol) {
                    Some(template) => self.apply(template, &parts)?,
                    None => self.apply(&closed(self.known.get(symbol)?), &parts)?,
                };
                self.applied.insert(term, value.clone());
                Some(value)
            }
        }
    }

    fn apply(&self, interpretation: &Interpretation, arguments: &[Vec<Open>]) -> Option<Vec<Open>> {
        let mut value = Vec::new();
        for arguments in combinations(arguments)? {
            let mut products = FxHashMap::default();
            for branch in interpretation {
                let mut sum = Open::default();
                for (coefficient, monomial) in branch {
                    let product = self.product(monomial, &arguments, &mut products)?;
                    sum = sum.plus(&self.times(coefficient, product)?);
                }
                if !value.contains(&sum) {
                    value.push(sum);
                }
            }
        }
        (value.len() <= MAX_BRANCHES).then_some(value)
    }

    /// A monomial's value on the arguments, built on that of a smaller one.
    fn product<'p>(
        &self,
        monomial: &Monomial,
        arguments: &[&Open],
        products: &'p mut FxHashMap<Monomial, Open>,
    ) -> Option<&'p Open> {
        if !products.contains_key(monomial) {
            let product = match monomial.split_last() {
                None => Open::one(),
                Some((rest, Variable(position))) => {
                    let rest = self.product(&rest, arguments, products)?;
                    self.times(rest, arguments.get(position as usize)?)?
                }
            };
            products.insert(monomial.clone(), product);
        }
        products.get(monomial)
    }

    fn times(&self, left: &Open, right: &Open) -> Option<Open> {
        self.budget.spend(1 + left.work() * right.work() / 2)?;
        let mut product = Open::default();
        for (left_unknowns, left) in &left.0 {
            for (right_unknowns, right) in &right.0 {
                product.add(left_unknowns.times(right_unknowns), &left.times(right)?);
            }
        }
        Some(product)
    }
}

fn closed(bound: &MaxPolynomial) -> Interpretation {
    let summand = |(monomial, coefficient): (&Monomial, &BigUint)| {
        let coefficient = Polynomial::constant(coefficient.clone());
        (coefficient.into(), monomial.clone())
    };
    (bound.branches().iter())
        .map(|branch| branch.monomials().map(summand).collect())
        .collect()
}

/// Each way to take one branch of every part.
fn combinations(parts: &[Vec<Open>]) -> Option<Vec<Vec<&Open>>> {
    let mut all = vec![Vec::new()];
    for part in parts {
        if all.len() * part.len() > MAX_BRANCHES {
            return None;
        }
        let longer = (all.iter())
            .flat_map(|chosen| part.iter().map(|branch| [&chosen[..], &[branch]].concat()));
        all = longer.collect();
    }
    Some(all)
}

impl From<Polynomial> for Open {
    fn from(polynomial: Polynomial) -> Self {
        let mut open = Self::default();
        open.add(Monomial::default(), &polynomial);
        open
    }
}

impl Open {
    fn one() -> Self {
        Polynomial::constant(1u8).into()
    }

    fn work(&self) -> u64 {
        self.0.values().map(|sizes| sizes.len() as u64).sum()
    }

    fn add(&mut self, unknowns: Monomial, sizes: &Polynomial) {
        if !sizes.is_zero() {
            let sum = self.0.entry(unknowns).or_default();
            *sum = std::mem::take(sum).plus(sizes);
        }
    }

    fn plus(mut self, other: &Self) -> Self {
        for (unknowns, sizes) in &other.0 {
            self.add(unknowns.clone(), sizes);
        }
        self
    }

    /// For each monomial in sizes, its coefficient.
    fn by_sizes(&self) -> BTreeMap<&Monomial, Polynomial> {
        let mut coefficients = BTreeMap::<_, Polynomial>::new();
        for (unknowns, sizes) in &self.0 {
            for (monomial, factor) in sizes.monomials() {
                let coefficient = coefficients.entry(monomial).or_default();
                coefficient.add_monomial(unknowns.clone(), factor.clone());
            }
        }
        coefficients
    }

    /// What makes this dominate the other. `None` if nothing can.
    fn rows(&self, other: &Self) -> Option<BTreeSet<Row>> {
        let mut own = self.by_sizes();
        let mut rows = BTreeSet::new();
        for (monomial, smaller) in other.by_sizes() {
            let larger = own.remove(monomial).unwrap_or_default();
            let (larger, smaller) = (larger.without(&smaller), smaller.without(&larger));
            if larger.degree() == 0 && smaller.constant_part() > larger.constant_part() {
                return None;
            }
            if !smaller.is_zero() {
                rows.insert(Row { larger, smaller });
            }
        }
        Some(rows)
    }
}
