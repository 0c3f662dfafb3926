//! Which parameters and reads the size of each argument and emitted value depends on.

use std::collections::BTreeSet;

use crate::analysis::System;
use crate::analysis::sites::{Site, SiteId};
use crate::program::ReadId;
use crate::sizes::{Assignment, MaxPolynomial, Polynomial, Symbol, Variable};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Source {
    Parameter(usize),
    Read(ReadId),
}

pub(crate) struct Dependence {
    /// The functions' size bounds. One that has none is taken to be no larger than its largest
    /// argument, so that its fault is reported once, at the function.
    pub assumed: Assignment,
    sites: Vec<SiteDependence>,
}

struct SiteDependence {
    /// Reads come first, since it is best to do without them.
    sources: Vec<(Source, BTreeSet<Variable>)>,
    /// For each value, the variables of each of its bounds.
    values: Vec<Vec<BTreeSet<Variable>>>,
}

impl Dependence {
    pub(crate) fn new(system: &System, proved: &Assignment) -> Self {
        let mut assumed = proved.clone();
        for function in system.program.function_ids() {
            let arguments = 0..system.program.function(function).parameters.len() as u32;
            let largest = || {
                MaxPolynomial::of(
                    arguments.map(|position| Polynomial::variable(Variable(position))),
                )
            };
            assumed
                .entry(Symbol::Size(function))
                .or_insert_with(largest);
        }
        let sites = system
            .sites
            .iter()
            .map(|site| SiteDependence::new(system, site, &assumed))
            .collect();
        Self { assumed, sites }
    }

    /// Whether the sources that are `available` are enough to bound one value of a site.
    pub(crate) fn is_bounded_by(
        &self,
        site: SiteId,
        value: usize,
        available: impl Fn(Source) -> bool,
    ) -> bool {
        let SiteDependence { sources, values } = &self.sites[site];
        let supplied = |variable| {
            sources
                .iter()
                .any(|(source, variables)| variables.contains(variable) && available(*source))
        };
        values[value]
            .iter()
            .any(|variables| variables.iter().all(supplied))
    }

    /// A least set of sources that bounds some values of a site, with as few as may be of those
    /// that are not `welcome`.
    pub(crate) fn needed(
        &self,
        site: SiteId,
        values: &[usize],
        welcome: impl Fn(Source) -> bool,
    ) -> BTreeSet<Source> {
        let dependence = &self.sites[site];
        let mentioned: BTreeSet<_> = values
            .iter()
            .flat_map(|&value| &dependence.values[value])
            .flatten()
            .collect();
        let sources = dependence.sources.iter().filter(|(_, variables)| {
            variables
                .iter()
                .any(|variable| mentioned.contains(variable))
        });
        let mut candidates: Vec<Source> = sources.map(|(source, _)| *source).collect();
        candidates.sort_by_key(|&source| welcome(source));
        let mut needed: BTreeSet<Source> = candidates.iter().copied().collect();
        for source in candidates {
            needed.remove(&source);
            if !values
                .iter()
                .all(|&value| self.is_bounded_by(site, value, |source| needed.contains(&source)))
            {
                needed.insert(source);
            }
        }
        needed
    }
}

impl SiteDependence {
    fn new(system: &System, site: &Site, assumed: &Assignment) -> Self {
        if site.sizes.is_empty() {
            return Self {
                sources: Vec::new(),
                values: Vec::new(),
            };
        }
        let reads = site
            .labels
            .iter()
            .map(|&label| (Source::Read(label), site.context.scope.read(label)));
        let parameters = system
            .unbounded_parameters(site.thread)
            .map(|position| (Source::Parameter(position), site.parameter(position)));
        let values = site
            .sizes
            .iter()
            .map(|size| match size.upper_bounds(assumed) {
                bounds if bounds.is_empty() => vec![size.variables()],
                bounds => bounds.iter().map(MaxPolynomial::variables).collect(),
            });
        Self {
            sources: reads
                .chain(parameters)
                .map(|(source, size)| (source, size.variables()))
                .collect(),
            values: values.collect(),
        }
    }
}
