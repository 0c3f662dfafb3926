//! Works terms out as maxima of polynomials, within a limit on work.

use std::collections::BTreeMap;

use super::{Assignment, MaxPolynomial, Polynomial, Term, Variable, Work};

/// How many upper bounds of one term are tried. Dropping one can only make a proof fail.
const MAX_ALTERNATIVES: usize = 8;
/// Where maxima would multiply past this in an upper bound, one polynomial stands for each.
const MAX_CROSSED_BRANCHES: usize = 8;

pub(super) struct Algebra<'a> {
    pub assignment: &'a Assignment,
    pub work: &'a Work,
}

impl Algebra<'_> {
    pub(super) fn value(&self, term: &Term) -> Option<MaxPolynomial> {
        match term {
            Term::Polynomial(polynomial) => Some(polynomial.clone().into()),
            Term::Min(_) => None,
            Term::Apply(symbol, arguments) => {
                let interpretation = self.assignment.get(symbol)?;
                let used = self.used(interpretation, arguments)?.into_iter();
                let values = used.map(|(variable, it)| Some((variable, self.value(it)?)));
                let values: BTreeMap<_, _> = values.collect::<Option<_>>()?;
                interpretation.apply_within(&|variable| values.get(&variable), self.work)
            }
            _ => (term.parts().iter()).try_fold(unit(term), |all, part| {
                self.combine(term, &all, &self.value(part)?)
            }),
        }
    }

    pub(super) fn upper_bounds(&self, term: &Term) -> Vec<MaxPolynomial> {
        let bounds = match term {
            Term::Polynomial(polynomial) => return vec![polynomial.clone().into()],
            Term::Min(parts) => Some(
                parts
                    .iter()
                    .flat_map(|part| self.upper_bounds(part))
                    .collect(),
            ),
            Term::Apply(symbol, arguments) => {
                (self.assignment.get(symbol)).and_then(|it| self.applied_bounds(it, arguments))
            }
            _ => self.combined_bounds(term),
        };
        least(bounds.unwrap_or_default())
    }

    /// Of a sum, a product or a maximum. Parts that leave no choice are gathered in one pass.
    fn combined_bounds(&self, term: &Term) -> Option<Vec<MaxPolynomial>> {
        let (mut sum, mut branches, mut others) = (Polynomial::zero(), Vec::new(), Vec::new());
        for part in term.parts() {
            let bounds = self.upper_bounds(part);
            self.work.spend(bounds.first()?.weight())?;
            match (term, bounds.as_slice()) {
                (Term::Sum(_), [only]) if only.branches().len() == 1 => {
                    sum = sum.plus(&only.branches()[0])
                }
                (Term::Max(_), [only]) => branches.extend_from_slice(only.branches()),
                _ => others.push(bounds),
            }
        }
        let gathered = match term {
            Term::Sum(_) => sum.into(),
            Term::Max(_) => MaxPolynomial::of_within(branches, self.work)?,
            _ => unit(term),
        };
        let combine = |(left, right): (&MaxPolynomial, &MaxPolynomial)| {
            let counts = [left, right].map(|it| it.branches().len());
            let is_small = counts.contains(&1) || counts[0] * counts[1] <= MAX_CROSSED_BRANCHES;
            match is_small || matches!(term, Term::Max(_)) {
                true => self.combine(term, left, right),
                false => self.combine(term, &left.join().into(), &right.join().into()),
            }
        };
        Some(others.iter().fold(vec![gathered], |all, bounds| {
            let pairs = (all.iter()).flat_map(|all| bounds.iter().map(move |it| (all, it)));
            least(pairs.filter_map(combine))
        }))
    }

    /// One step of a sum, a product or a maximum.
    fn combine(
        &self,
        term: &Term,
        left: &MaxPolynomial,
        right: &MaxPolynomial,
    ) -> Option<MaxPolynomial> {
        if let Term::Product(_) = term {
            self.work
                .spend(left.weight().saturating_mul(right.weight()))?;
            return left.times(right);
        }
        let copies = left.branches().len().min(right.branches().len());
        self.work
            .spend((left.weight() + right.weight()).saturating_mul(copies) / 4)?;
        match term {
            Term::Sum(_) => left.plus(right),
            _ => left.max(right),
        }
    }

    fn applied_bounds(
        &self,
        interpretation: &MaxPolynomial,
        arguments: &[Term],
    ) -> Option<Vec<MaxPolynomial>> {
        // The choices are numbered in a mixed base, with a digit for each argument.
        let mut count = 1usize;
        let mut options = BTreeMap::new();
        for (variable, argument) in self.used(interpretation, arguments)? {
            let bounds = self.upper_bounds(argument);
            let stride = count;
            count = count.saturating_mul(bounds.len());
            options.insert(variable, (stride, bounds));
        }
        let applied = |choice: usize| {
            let argument = |variable| {
                let (stride, bounds) = options.get(&variable)?;
                bounds.get(choice / stride % bounds.len())
            };
            interpretation.apply_within(&argument, self.work)
        };
        Some(
            (0..count.min(MAX_ALTERNATIVES * MAX_ALTERNATIVES))
                .filter_map(applied)
                .collect(),
        )
    }

    /// The arguments that the interpretation depends on. `None` if one is missing.
    fn used<'t>(
        &self,
        interpretation: &MaxPolynomial,
        arguments: &'t [Term],
    ) -> Option<Vec<(Variable, &'t Term)>> {
        self.work.spend(interpretation.weight())?;
        let variables = interpretation.variables().into_iter();
        variables
            .map(|it| Some((it, arguments.get(it.0 as usize)?)))
            .collect()
    }
}

/// The value of a sum, a product or a maximum with no parts.
fn unit(term: &Term) -> MaxPolynomial {
    Polynomial::constant(u8::from(matches!(term, Term::Product(_)))).into()
}

/// Drops each bound that is at least another.
fn least(bounds: impl IntoIterator<Item = MaxPolynomial>) -> Vec<MaxPolynomial> {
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
