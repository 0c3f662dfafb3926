//! Everything that a check has established, from which each part of the report is drawn.

use super::arithmetic;
use super::data::Outcome;
use super::notation;
use crate::analysis::System;
use crate::analysis::inequalities::Table;
use crate::analysis::sites::Site;
use crate::certificate::checker::Judgement;
use crate::certificate::fit::Claim;
use crate::program::{Name, Program, ReadId, RegionId, Signal, ThreadId};
use crate::search::threads::dependence::Dependence;
use crate::search::threads::flows::Flow;
use crate::sizes::{MaxPolynomial, Symbol, Variable};

/// What `--as-written` calls the one region of all the signals that have none written.
const SHARED_REGION: &str = "(shared)";

pub(super) struct Findings<'f> {
    pub source: &'f str,
    pub as_written: bool,
    pub program: &'f Program,
    pub system: &'f System<'f>,
    pub table: &'f Table<'f, 'f>,
    pub claim: &'f Claim<'f>,
    pub judgement: &'f Judgement<'f, 'f>,
    pub dependence: &'f Dependence,
    pub flows: Vec<Flow>,
}

impl Findings<'_> {
    pub(super) fn outcome(&self, constraint: usize) -> Outcome {
        let site = self.site(constraint);
        let mut symbols = site.sizes.iter().flat_map(|size| size.symbols());
        if self.judgement.decisions[constraint].holds {
            Outcome::Holds
        } else if symbols.any(|symbol| {
            matches!(symbol, Symbol::Size(_)) && !self.judgement.assignment.contains_key(&symbol)
        }) {
            Outcome::Unknown
        } else {
            Outcome::Fails
        }
    }

    pub(super) fn site(&self, constraint: usize) -> &Site<'_> {
        &self.system.sites[self.table.constraints[constraint].site]
    }

    pub(super) fn constraint_text(&self, constraint: usize) -> String {
        let constraint = &self.table.constraints[constraint];
        let (left, right) = notation::sides(self.table, constraint);
        notation::relate(&left, constraint.index, &right)
    }

    pub(super) fn thread_name(&self, thread: ThreadId) -> &str {
        &self.program.thread(thread).name
    }

    pub(super) fn region_name(&self, region: RegionId) -> &str {
        match self.program.region(region) {
            region if self.as_written && !region.written => SHARED_REGION,
            region => &region.name,
        }
    }

    /// Without repeats, in order of rank.
    pub(super) fn region_names(&self, regions: impl IntoIterator<Item = RegionId>) -> Vec<String> {
        let ranked = regions.into_iter().map(|region| {
            (
                self.table.annotations.rank(region),
                self.region_name(region),
            )
        });
        let ranked: std::collections::BTreeSet<_> = ranked.collect();
        ranked
            .into_iter()
            .map(|(_, name)| name.to_owned())
            .collect()
    }

    pub(super) fn signal_name(&self, thread: ThreadId, signal: &Signal) -> &str {
        match signal.name {
            Name::Local(local) => &self.program.thread(thread).locals[local.index()].name,
            Name::Free(free) => &self.program.signals[free.index()].name,
        }
    }

    pub(super) fn read_signal(&self, label: ReadId) -> &str {
        let site = self.system.reads[label.index()];
        self.signal_name(site.thread, &site.read.signal)
    }

    /// The parameters of A⁺.
    pub(super) fn parameter_names(&self, thread: ThreadId) -> Vec<String> {
        let proper = (0..self.program.thread(thread).arity)
            .map(|position| self.system.parameter_name(thread, position).to_owned());
        proper
            .chain(
                self.table
                    .graph
                    .reads(thread)
                    .iter()
                    .map(|&read| notation::label(read)),
            )
            .collect()
    }

    /// What goes inside the thread's `@size(…)`.
    pub(super) fn size_annotation(
        &self,
        thread: ThreadId,
        interpretation: &MaxPolynomial,
    ) -> String {
        arithmetic::size_annotation(interpretation, self.parameter_names(thread))
    }

    /// Names the size variables of a site.
    pub(super) fn namer<'n>(&'n self, site: &'n Site<'n>) -> impl Fn(Variable) -> String + 'n {
        let writer = notation::Writer::new(self.table, site);
        move |variable| writer.variable(variable)
    }
}
