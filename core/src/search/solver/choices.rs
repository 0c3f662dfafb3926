//! Rids inequalities of `Min`, by choosing a part of each, and works out what is already known.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::Problem;
use crate::search::budget::Budget;
use crate::search::propagation::weight;
use crate::sizes::{Assignment, Inequality, MaxPolynomial, Polynomial, Symbol, Term, Variable};

/// Stands for a term with no bound: no left side has it, so only a coefficient of 0 absorbs it.
const UNBOUNDED: Variable = Variable(u32::MAX);

#[derive(Clone, Copy)]
enum Preference {
    Lightest,
    First,
    Last,
}

/// Different systems without `Min`. A solution of any one solves the problem.
pub(super) fn systems(
    problem: &Problem,
    known: &Assignment,
    budget: &Budget,
) -> Option<Vec<Vec<Inequality>>> {
    let mut has_choices = false;
    for inequality in &problem.inequalities {
        (inequality.right).walk(&mut |term| has_choices |= matches!(term, Term::Min(_)));
    }
    let preferences = [Preference::Lightest, Preference::First, Preference::Last];
    let unknowns: BTreeSet<_> = problem.unknowns.iter().map(|it| it.symbol).collect();
    let mut systems = Vec::new();
    for &preference in &preferences[..if has_choices { 3 } else { 1 }] {
        let mut seen = FxHashSet::default();
        let mut system = Vec::new();
        for inequality in &problem.inequalities {
            budget.spend(work(inequality))?;
            let chooser = Chooser {
                unknowns: &unknowns,
                known,
                preference,
                visible: inequality.left.variables(),
            };
            let chosen = Inequality {
                left: inequality.left.clone(),
                right: chooser.choose(&inequality.right),
            };
            if seen.insert(chosen.clone()) {
                system.push(chosen);
            }
        }
        if !systems.contains(&system) {
            systems.push(system);
        }
    }
    Some(systems)
}

/// About what it takes to work an inequality out once.
pub(super) fn work(inequality: &Inequality) -> u64 {
    let mut work = 5;
    inequality.right.walk(&mut |_| work += 2);
    work
}

/// What the right sides are like.
#[derive(Default)]
pub(super) struct Profile {
    /// The highest degree of a known polynomial or operation.
    pub degree: u32,
    /// Whether an unknown is in an argument of an unknown.
    pub is_nested: bool,
}

impl Profile {
    pub(super) fn of(problem: &Problem, systems: &[Vec<Inequality>], known: &Assignment) -> Self {
        let unknowns: BTreeSet<_> = problem.unknowns.iter().map(|it| it.symbol).collect();
        let is_open = |term: &Term| !term.symbols().is_disjoint(&unknowns);
        let mut profile = Self::default();
        for inequality in systems.iter().flatten() {
            inequality.right.walk(&mut |term| match term {
                Term::Polynomial(part) => profile.degree = profile.degree.max(part.degree()),
                Term::Apply(symbol, parts) if unknowns.contains(symbol) => {
                    profile.is_nested |= parts.iter().any(is_open);
                }
                Term::Apply(symbol, _) => {
                    let degree = known.get(symbol).map_or(0, MaxPolynomial::degree);
                    profile.degree = profile.degree.max(degree);
                }
                Term::Product(parts) if parts.iter().all(|it| !it.variables().is_empty()) => {
                    profile.degree = profile.degree.max(2);
                }
                _ => {}
            });
        }
        profile
    }
}

struct Chooser<'a> {
    unknowns: &'a BTreeSet<Symbol>,
    known: &'a Assignment,
    preference: Preference,
    /// The variables of the left side. A bound in any other is of no use.
    visible: BTreeSet<Variable>,
}

impl Chooser<'_> {
    fn choose(&self, term: &Term) -> Term {
        if self.is_known(term) {
            let unbounded = || Polynomial::variable(UNBOUNDED).into();
            return self.known_bound(term).unwrap_or_else(unbounded);
        }
        let Term::Min(parts) = term else {
            return term.with_parts(term.parts().iter().map(|part| self.choose(part)).collect());
        };
        let (known, open): (Vec<_>, Vec<_>) = parts.iter().partition(|part| self.is_known(part));
        let known = match self.preference {
            Preference::Last => None,
            _ => known.iter().find_map(|part| self.known_bound(part)),
        };
        known.unwrap_or_else(|| self.choose(open[0]))
    }

    fn is_known(&self, term: &Term) -> bool {
        term.symbols().is_disjoint(self.unknowns)
    }

    fn known_bound(&self, term: &Term) -> Option<Term> {
        let bounds = term.upper_bounds(self.known).into_iter();
        let mut usable = bounds.filter(|bound| bound.variables().is_subset(&self.visible));
        let bound = match self.preference {
            Preference::Lightest => usable.min_by_key(|bound| weight(&bound.join())),
            Preference::First => usable.next(),
            Preference::Last => usable.next_back(),
        }?;
        Some((&bound).into())
    }
}
