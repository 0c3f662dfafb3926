//! Bounds a term at a site, from the bounds on the parameters and on the values read.

use std::collections::BTreeMap;

use super::{Derivation, Run};
use crate::analysis::sites::Site;
use crate::program::{Expr, ExprKind, InstanceId, Pattern, ReadId};
use crate::sizes::{Assignment, Polynomial, Scope, Symbol, Term, Variable};

pub(super) struct Estimator<'t> {
    assignment: &'t Assignment,
    /// The linear size of each parameter and value read that has a bound so far, with the bound.
    known: Vec<(Polynomial, Polynomial)>,
    variables: BTreeMap<Variable, Polynomial>,
}

impl<'t> Derivation<'t, '_, '_> {
    pub(super) fn estimator(&self, run: &Run, site: &Site) -> Estimator<'t> {
        let parameters = run.parameters[&site.thread].iter().enumerate();
        let parameters = parameters
            .filter_map(|(position, bound)| Some((site.parameter(position), bound.clone()?)));
        let reads = site.labels.iter().filter_map(|&label| {
            Some((
                site.context.scope.read(label),
                self.read(run.start.instance, label)?,
            ))
        });
        let known: Vec<_> = parameters.chain(reads).collect();
        let mut variables: BTreeMap<Variable, Polynomial> = BTreeMap::new();
        for (size, bound) in &known {
            let part = bound.without(&Polynomial::constant(size.constant_part()));
            for variable in size.variables() {
                let earlier = variables.remove(&variable);
                variables.extend(
                    least(earlier.into_iter().chain([part.clone()])).map(|bound| (variable, bound)),
                );
            }
        }
        let mut estimator = Estimator {
            assignment: self.assignment,
            known,
            variables,
        };
        let scope = &site.context.scope;
        for &(matched, pattern) in &site.context.matched {
            if let Some(whole) = estimator.polynomial(&scope.local(matched)) {
                estimator.bound_parts(scope, pattern, &whole);
            }
        }
        estimator
    }

    /// `None` until its region is done.
    pub(super) fn read(&self, instance: InstanceId, label: ReadId) -> Option<Polynomial> {
        let system = self.table.system;
        let region = self.regions.get(&system.read_region(instance, label))?;
        Some(
            if system.reads[label.index()].collects {
                &region.list
            } else {
                &region.value
            }
            .clone(),
        )
    }
}

impl Estimator<'_> {
    /// A part is at most its whole. The scope cannot say so of a value that was matched before.
    fn bound_parts(&mut self, scope: &Scope, pattern: &Pattern, whole: &Polynomial) {
        for local in pattern.binders() {
            for variable in scope.local(local).variables() {
                let bound = self.variables.entry(variable);
                bound.or_insert_with(|| whole.clone());
            }
        }
    }

    pub(super) fn term(&self, term: &Term) -> Option<Polynomial> {
        least(
            term.upper_bounds(self.assignment)
                .iter()
                .filter_map(|bound| {
                    let mut branches = bound.branches().iter();
                    branches.try_fold(Polynomial::zero(), |all, branch| {
                        Some(all.join(&self.polynomial(branch)?))
                    })
                }),
        )
    }

    pub(super) fn polynomial(&self, polynomial: &Polynomial) -> Option<Polynomial> {
        let wholes = self
            .known
            .iter()
            .filter(|(size, _)| size.dominates(polynomial));
        let as_part = wholes.map(|(size, bound)| {
            bound.without(&Polynomial::constant(
                size.without(polynomial).constant_part(),
            ))
        });
        let by_variable = polynomial.substitute(&|variable| self.variables.get(&variable).cloned());
        least(by_variable.into_iter().chain(as_part))
    }
}

/// The one that grows most slowly.
pub(super) fn least(bounds: impl IntoIterator<Item = Polynomial>) -> Option<Polynomial> {
    bounds.into_iter().min_by_key(|bound| {
        let degree = bound.degree();
        let leading = bound
            .monomials()
            .filter(|(monomial, _)| monomial.degree() == degree);
        let leading: num_bigint::BigUint = leading.map(|(_, coefficient)| coefficient).sum();
        (degree, leading, bound.constant_part())
    })
}

/// The steps of evaluating an expression.
pub(super) fn steps(scope: &Scope, expr: &Expr) -> Term {
    let own = match &expr.kind {
        ExprKind::If(condition, then, otherwise) => {
            let branch = Term::Max(vec![steps(scope, then), steps(scope, otherwise)]);
            return Term::Sum(vec![steps(scope, condition), branch]);
        }
        ExprKind::Call(function, arguments) => Term::Apply(
            Symbol::Steps(*function),
            arguments
                .iter()
                .map(|argument| scope.size(argument))
                .collect(),
        ),
        ExprKind::Not(_) | ExprKind::Binary(..) => Term::number(1),
        _ => Term::number(0),
    };
    Term::Sum(
        expr.children()
            .into_iter()
            .map(|child| steps(scope, child))
            .chain([own])
            .collect(),
    )
}
