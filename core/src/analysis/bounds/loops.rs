//! How often a class is called in an instant, and what a site adds up to over those calls.

use std::collections::{BTreeMap, BTreeSet};

use super::estimate::least;
use super::{Derivation, Run};
use crate::analysis::measure::Component;
use crate::analysis::sites::{Site, SiteId};
use crate::program::ThreadId;
use crate::sizes::{Inequality, Monomial, Polynomial, Term, Variable};

pub(super) struct Loop {
    pub calls: Polynomial,
    potentials: Vec<Potential>,
    /// By caller.
    recursive_calls: BTreeMap<ThreadId, Vec<SiteId>>,
}

/// A sum of the first components of the measure that no call within the class increases.
struct Potential {
    length: usize,
    bound: Polynomial,
}

impl Derivation<'_, '_, '_> {
    /// For each class in a component of the call graph whose parameters are bounded.
    pub(super) fn bound_loops(&self, run: &mut Run, component: usize) -> Option<()> {
        let threads = self.table.graph.loops.components.threads(component);
        let classes: BTreeSet<_> = threads
            .map(|thread| self.table.system.class_of(thread))
            .collect();
        for class in classes {
            run.loops.insert(class, self.class_loop(run, class)?);
        }
        Some(())
    }

    /// The sum of a term over all the visits to a site in one instant.
    pub(super) fn total(&self, run: &Run, site: &Site, term: &Term) -> Option<Polynomial> {
        let system = self.table.system;
        let estimator = self.estimator(run, site);
        let class_loop = &run.loops[&system.class_of(site.thread)];
        let calls = class_loop
            .recursive_calls
            .get(&site.thread)
            .into_iter()
            .flatten()
            .map(|&id| &system.sites[id]);
        let repeats: Vec<_> = calls.filter(|call| site.may_run_with(call)).collect();
        let once = estimator.term(term)?;
        if repeats.is_empty() || once.is_zero() {
            return Some(once);
        }
        let monomial_total = |monomial: &Monomial| {
            let whole =
                |monomial| estimator.polynomial(&Polynomial::monomial(monomial, 1u8.into()));
            let spent = monomial.powers().iter().filter_map(|&(variable, _)| {
                let spends =
                    |potential: &&Potential| self.spends(potential, variable, site, &repeats);
                let potential = class_loop.potentials.iter().find(spends)?;
                potential.bound.times(&whole(divided(monomial, variable))?)
            });
            least(
                spent.chain(whole(monomial.clone()).and_then(|each| class_loop.calls.times(&each))),
            )
        };
        let amortised = term
            .upper_bounds(self.assignment)
            .into_iter()
            .filter_map(|bound| {
                bound.join().monomials().try_fold(
                    Polynomial::zero(),
                    |sum, (monomial, coefficient)| {
                        Some(
                            sum.plus(
                                &monomial_total(monomial)?
                                    .times(&Polynomial::constant(coefficient.clone()))?,
                            ),
                        )
                    },
                )
            });
        least(amortised.chain(class_loop.calls.times(&once)))
    }

    /// No two calls have the same measure, so there are at most as many as its tuples (Lemma 1).
    fn class_loop(&self, run: &Run, class: usize) -> Option<Loop> {
        let system = self.table.system;
        let (mut calls, mut recursive_calls) = (Vec::new(), BTreeMap::<_, Vec<_>>::new());
        for id in system.recursive_calls(class) {
            calls.push(&system.sites[id]);
            recursive_calls
                .entry(system.sites[id].thread)
                .or_default()
                .push(id);
        }
        let one = Polynomial::constant(1u8);
        let Some(first) = calls.first() else {
            return Some(Loop {
                calls: one,
                potentials: Vec::new(),
                recursive_calls,
            });
        };
        let mut bounds = vec![Polynomial::zero(); self.components(first.thread).len()];
        for thread in system.classes.threads(class) {
            for (bound, component) in bounds.iter_mut().zip(self.components(thread)) {
                let mut added = component
                    .add
                    .iter()
                    .map(|&position| run.parameters[&thread][position].as_ref());
                let start = Polynomial::constant(component.constant);
                *bound = added
                    .try_fold(start, |sum, size| Some(sum.plus(size?)))?
                    .join(bound);
            }
        }
        let mut counts = Vec::from_iter(bounds.iter().try_fold(one.clone(), |count, bound| {
            count.times(&bound.clone().plus_one())
        }));
        let mut potentials = Vec::new();
        for length in BTreeSet::from([1, bounds.len()]) {
            let bound = bounds
                .iter()
                .take(length)
                .fold(Polynomial::zero(), Polynomial::plus);
            let potential = Potential { length, bound };
            if calls
                .iter()
                .all(|call| self.drops(&potential, call, one.clone()))
            {
                counts.push(potential.bound.clone().plus_one());
            }
            if calls
                .iter()
                .all(|call| self.drops(&potential, call, Polynomial::zero()))
            {
                potentials.push(potential);
            }
        }
        Some(Loop {
            calls: least(counts)?,
            potentials,
            recursive_calls,
        })
    }

    /// Whether each visit to the site takes the variable out of the potential for good, so that
    /// its sum over the visits is at most the potential's first value.
    fn spends(
        &self,
        potential: &Potential,
        variable: Variable,
        site: &Site,
        repeats: &[&Site],
    ) -> bool {
        self.value(potential, site)
            .dominates(&Polynomial::variable(variable))
            && repeats
                .iter()
                .all(|call| self.drops(potential, call, call.context.scope.resolve(variable)))
    }

    fn drops(&self, potential: &Potential, call: &Site, amount: Polynomial) -> bool {
        let next = call
            .callee()
            .into_iter()
            .flat_map(|callee| self.components(callee))
            .take(potential.length);
        let right = Term::Sum(
            next.map(|component| component.added_after(call))
                .chain([amount.into()])
                .collect(),
        );
        Inequality {
            left: self.value(potential, call).into(),
            right,
        }
        .holds(self.assignment)
    }

    fn value(&self, potential: &Potential, site: &Site) -> Polynomial {
        let components = self.components(site.thread).iter().take(potential.length);
        components.fold(Polynomial::zero(), |sum, component| {
            sum.plus(&component.added(site))
        })
    }

    fn components(&self, thread: ThreadId) -> &[Component] {
        &self.table.annotations.thread(thread).measure.components
    }
}

fn divided(monomial: &Monomial, divisor: Variable) -> Monomial {
    monomial
        .powers()
        .iter()
        .fold(Monomial::default(), |product, &(variable, exponent)| {
            product.times(&Monomial::power(
                variable,
                exponent - u32::from(variable == divisor),
            ))
        })
}
