//! The labelled call graph of a cycle: read once, y_A and W(A).

use std::collections::{BTreeMap, BTreeSet};

use super::System;
use super::components::Components;
use super::sites::{Action, Site, SiteId};
use crate::program::{InstanceId, ReadId, RegionId, ThreadId};

/// How many labels, regions and arguments the conditions may hold in all. They can be cubic in
/// the number of threads of one cycle.
pub(crate) const MAX_CONDITIONS_SIZE: usize = 5_000_000;

/// The conditions would be larger than [`MAX_CONDITIONS_SIZE`], at this thread.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TooLarge(pub ThreadId);

/// Counts towards [`MAX_CONDITIONS_SIZE`].
#[derive(Default)]
pub(crate) struct Allowance(usize);

impl Allowance {
    pub(crate) fn take(&mut self, amount: usize, thread: ThreadId) -> Result<(), TooLarge> {
        self.0 += amount;
        if self.0 > MAX_CONDITIONS_SIZE {
            Err(TooLarge(thread))
        } else {
            Ok(())
        }
    }
}

/// Which threads can call each other without passing a reset point.
pub(crate) struct Loops {
    resets: Vec<bool>,
    pub components: Components,
}

pub(crate) struct CallGraph {
    pub loops: Loops,
    /// By component.
    reads: Vec<Vec<ReadId>>,
    /// By instance, then by component.
    emits: Vec<BTreeMap<usize, BTreeSet<RegionId>>>,
}

impl Loops {
    pub(crate) fn new(system: &System, resets: Vec<bool>) -> Self {
        let calls = system
            .sites
            .iter()
            .filter_map(|site| Some((site.thread.index(), site.callee()?.index())));
        let components =
            Components::new(resets.len(), calls.filter(|&(_, callee)| !resets[callee]));
        Self { resets, components }
    }

    pub(crate) fn component_of(&self, thread: ThreadId) -> usize {
        self.components.of[thread.index()]
    }

    /// The thread with which the site continues the same cycle. `None` is the sink.
    pub(crate) fn target(&self, site: &Site) -> Option<ThreadId> {
        site.callee().filter(|callee| !self.resets[callee.index()])
    }

    pub(crate) fn is_on_loop(&self, site: &Site) -> bool {
        self.target(site)
            .is_some_and(|callee| self.component_of(callee) == self.component_of(site.thread))
    }

    /// The calls that break the read once condition.
    pub(crate) fn repeated_reads(&self, system: &System) -> Vec<SiteId> {
        let sites = system.sites.iter().enumerate();
        sites
            .filter(|(_, site)| !site.labels.is_empty() && self.is_on_loop(site))
            .map(|(id, _)| id)
            .collect()
    }
}

impl CallGraph {
    pub(crate) fn new(system: &System, resets: Vec<bool>) -> Result<Self, TooLarge> {
        let loops = Loops::new(system, resets);
        let mut allowance = Allowance::default();
        let everything = system.program.thread_ids();
        let reads = reachable(system, &loops, everything, &mut allowance, |site| {
            site.labels.clone()
        })?;
        let reads = reads.into_values().map(Vec::from_iter).collect();
        let emits = system.instances().map(|instance| {
            reachable(
                system,
                &loops,
                system.threads_in(instance),
                &mut allowance,
                |site| match site.action {
                    Action::Emit(emit) => {
                        vec![system.region(instance, site.thread, emit.signal.name)]
                    }
                    _ => Vec::new(),
                },
            )
        });
        Ok(Self {
            reads,
            emits: emits.collect::<Result<_, _>>()?,
            loops,
        })
    }

    /// y_A, in source order.
    pub(crate) fn reads(&self, thread: ThreadId) -> &[ReadId] {
        &self.reads[self.loops.component_of(thread)]
    }

    /// W′(A). Where it is empty, W(A) is the top region.
    pub(crate) fn emits(&self, instance: InstanceId, thread: ThreadId) -> &BTreeSet<RegionId> {
        &self.emits[instance.index()][&self.loops.component_of(thread)]
    }
}

/// For each component of `threads`, which are closed under calls, what the sites that it can
/// reach in a cycle give.
fn reachable<T: Ord + Copy>(
    system: &System,
    loops: &Loops,
    threads: impl Iterator<Item = ThreadId>,
    allowance: &mut Allowance,
    given: impl Fn(&Site) -> Vec<T>,
) -> Result<BTreeMap<usize, BTreeSet<T>>, TooLarge> {
    let components: BTreeSet<_> = threads.map(|thread| loops.component_of(thread)).collect();
    let mut found: BTreeMap<usize, BTreeSet<T>> = BTreeMap::new();
    for component in components {
        let mut all = BTreeSet::new();
        for (_, site) in loops
            .components
            .threads(component)
            .flat_map(|thread| system.sites_of(thread))
        {
            all.extend(given(site));
            if let Some(later) = loops
                .target(site)
                .and_then(|callee| found.get(&loops.component_of(callee)))
            {
                allowance.take(later.len(), site.thread)?;
                all.extend(later);
            }
        }
        found.insert(component, all);
    }
    Ok(found)
}
