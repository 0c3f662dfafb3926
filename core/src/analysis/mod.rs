//! The conditions of the paper's section 4, with the corrections of `docs/analysis.md`.
//!
//! This module states conditions and decides them. It never looks for a way to meet them.

pub(crate) mod annotations;
pub(crate) mod bounds;
pub(crate) mod call_graph;
pub(crate) mod components;
pub(crate) mod control;
pub(crate) mod functions;
pub(crate) mod inequalities;
pub(crate) mod measure;
pub(crate) mod sites;

use crate::program::{InstanceId, Name, Program, Read, ReadId, RegionId, ThreadId};
use crate::sizes::TypeBounds;
use components::Components;
use sites::{Site, SiteId};

/// A system of equations, and what follows from it whatever its annotations are.
pub(crate) struct System<'a> {
    pub program: &'a Program,
    pub type_bounds: &'a TypeBounds,
    /// In source order, so those of one thread are together.
    pub sites: Vec<Site<'a>>,
    first_site: Vec<usize>,
    /// By label.
    pub reads: Vec<ReadSite<'a>>,
    /// The classes of =F: the components of the call graph within an instant.
    pub classes: Components,
}

#[derive(Clone, Copy)]
pub(crate) struct ReadSite<'a> {
    pub read: &'a Read,
    pub thread: ThreadId,
    /// `!s` rather than `present s`.
    pub collects: bool,
}

impl<'a> System<'a> {
    pub(crate) fn new(program: &'a Program, type_bounds: &'a TypeBounds) -> Self {
        let (mut sites, mut reads, mut first_site) = (Vec::new(), Vec::new(), vec![0]);
        for thread in program.thread_ids() {
            sites::collect(program, type_bounds, thread, &mut sites, &mut reads);
            first_site.push(sites.len());
        }
        reads.sort_by_key(|site| site.read.label);
        let calls = sites
            .iter()
            .filter_map(|site| Some((site.thread.index(), site.calls_now()?.index())));
        let classes = Components::new(program.threads.len(), calls);
        Self {
            program,
            type_bounds,
            sites,
            first_site,
            reads,
            classes,
        }
    }

    pub(crate) fn sites_of(
        &self,
        thread: ThreadId,
    ) -> impl Iterator<Item = (SiteId, &Site<'a>)> + Clone {
        let range = self.first_site[thread.index()]..self.first_site[thread.index() + 1];
        range.map(|id| (id, &self.sites[id]))
    }

    pub(crate) fn class_of(&self, thread: ThreadId) -> usize {
        self.classes.of[thread.index()]
    }

    /// Whether the site calls, within the instant, a thread that can call back.
    pub(crate) fn is_recursive(&self, site: &Site) -> bool {
        site.calls_now()
            .is_some_and(|callee| self.class_of(callee) == self.class_of(site.thread))
    }

    /// The calls that stay within a class.
    pub(crate) fn recursive_calls(&self, class: usize) -> Vec<SiteId> {
        let sites = self
            .classes
            .threads(class)
            .flat_map(|thread| self.sites_of(thread));
        sites
            .filter(|(_, site)| self.is_recursive(site))
            .map(|(id, _)| id)
            .collect()
    }

    /// The largest size of a parameter, if its type has one.
    pub(crate) fn parameter_bound(&self, thread: ThreadId, position: usize) -> Option<u64> {
        self.type_bounds
            .size(self.program.thread(thread).locals[position].ty)
    }

    /// The parameters whose size has to be controlled.
    pub(crate) fn unbounded_parameters(&self, thread: ThreadId) -> impl Iterator<Item = usize> {
        let positions = 0..self.program.thread(thread).arity;
        positions.filter(move |&position| self.parameter_bound(thread, position).is_none())
    }

    pub(crate) fn parameter_name(&self, thread: ThreadId, position: usize) -> &'a str {
        &self.program.thread(thread).locals[position].name
    }

    pub(crate) fn instances(&self) -> impl Iterator<Item = InstanceId> + use<> {
        (0..self.program.regions.instances.len()).map(InstanceId::from)
    }

    pub(crate) fn threads_in(
        &self,
        instance: InstanceId,
    ) -> impl Iterator<Item = ThreadId> + use<'a> {
        self.program.instance(instance).locals.keys().copied()
    }

    pub(crate) fn region(&self, instance: InstanceId, thread: ThreadId, signal: Name) -> RegionId {
        let ty = self.program.located_type(instance, thread, signal);
        self.program
            .region_of(ty)
            .expect("typing gives each signal a region")
    }

    pub(crate) fn read_region(&self, instance: InstanceId, label: ReadId) -> RegionId {
        let site = self.reads[label.index()];
        self.region(instance, site.thread, site.read.signal.name)
    }
}
