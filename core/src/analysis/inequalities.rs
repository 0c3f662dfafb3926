//! The inequalities of the paper's Table 1.

use std::collections::{BTreeMap, BTreeSet};

use super::System;
use super::annotations::Annotations;
use super::call_graph::{Allowance, CallGraph, TooLarge};
use super::sites::{Action, SiteId};
use crate::program::{InstanceId, ReadId, RegionId, SizeAnnotation, ThreadId};
use crate::sizes::{Inequality, Origin, Polynomial, Symbol, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Index {
    Termination = 0,
    CycleSize = 1,
    RegionSize = 2,
}

#[derive(Clone, Debug)]
pub(crate) struct Constraint {
    pub index: Index,
    pub site: SiteId,
    /// The labels that the mask leaves, in order.
    pub visible: Vec<ReadId>,
    /// For index 2, each ρ whose ↓ρ is this mask, but for the top region.
    pub regions: BTreeSet<RegionId>,
}

pub(crate) struct Table<'s, 'a> {
    pub system: &'s System<'a>,
    pub annotations: &'s Annotations,
    pub graph: CallGraph,
    /// By index, then in source order.
    pub constraints: Vec<Constraint>,
}

/// The rank of ρ⊤, and so a mask that hides nothing.
pub(crate) const TOP_RANK: u64 = u64::MAX;

impl Index {
    /// q_A. The proof uses index 1 and index 2 apart, so each may have its own.
    pub(crate) fn symbol(self, thread: ThreadId) -> Symbol {
        Symbol::Other(2 * thread.0 + u32::from(self == Self::CycleSize))
    }

    /// The inverse of [`Self::symbol`].
    pub(crate) fn of_symbol(symbol: Symbol) -> Option<(Self, ThreadId)> {
        let Symbol::Other(number) = symbol else {
            return None;
        };
        Some((
            [Self::RegionSize, Self::CycleSize][number as usize % 2],
            ThreadId(number / 2),
        ))
    }
}

impl<'s, 'a> Table<'s, 'a> {
    pub(crate) fn new(
        system: &'s System<'a>,
        annotations: &'s Annotations,
    ) -> Result<Self, TooLarge> {
        let graph = CallGraph::new(system, annotations.resets())?;
        let mut table = Self {
            system,
            annotations,
            graph,
            constraints: Vec::new(),
        };
        let mut allowance = Allowance::default();
        let mut masks: BTreeMap<(Index, SiteId, Vec<ReadId>), BTreeSet<RegionId>> = BTreeMap::new();
        for thread in system.program.thread_ids() {
            // Each floor is small, but is compared several times.
            allowance.take(
                4 * table.width(thread) * system.unbounded_parameters(thread).count(),
                thread,
            )?;
        }
        for (id, site) in system.sites.iter().enumerate() {
            allowance.take(table.width(site.thread), site.thread)?;
            if system.is_recursive(site) {
                masks
                    .entry((
                        Index::Termination,
                        id,
                        table.graph.reads(site.thread).to_vec(),
                    ))
                    .or_default();
            }
            if site.call().is_some() {
                masks.entry((Index::CycleSize, id, Vec::new())).or_default();
            }
        }
        for instance in system.instances() {
            for (id, site) in system
                .threads_in(instance)
                .flat_map(|thread| system.sites_of(thread))
            {
                for (rank, regions) in table.ranks_served(instance, id) {
                    allowance.take(table.width(site.thread) + regions.len(), site.thread)?;
                    let visible = table.reads_below(instance, site.thread, rank);
                    masks
                        .entry((Index::RegionSize, id, visible))
                        .or_default()
                        .extend(regions);
                }
            }
        }
        let constraint = |((index, site, visible), regions)| Constraint {
            index,
            site,
            visible,
            regions,
        };
        table.constraints = masks.into_iter().map(constraint).collect();
        Ok(table)
    }

    /// The labels of y_A in ↓ρ, for a ρ of this rank.
    pub(crate) fn reads_below(
        &self,
        instance: InstanceId,
        thread: ThreadId,
        rank: u64,
    ) -> Vec<ReadId> {
        let rank_of = |label| {
            u64::from(
                self.annotations
                    .rank(self.system.read_region(instance, label)),
            )
        };
        self.graph
            .reads(thread)
            .iter()
            .copied()
            .filter(|&label| rank_of(label) < rank)
            .collect()
    }

    /// For each parameter of A⁺, proper and then auxiliary, whether the constraint shows it.
    pub(crate) fn shown(
        &self,
        constraint: &Constraint,
        thread: ThreadId,
    ) -> impl Iterator<Item = bool> {
        let keep = self.annotations.thread(thread).keep.iter();
        let proper = keep.map(|&kept| kept || constraint.index != Index::CycleSize);
        let reads = self.graph.reads(thread).iter();
        proper.chain(reads.map(|label| constraint.visible.binary_search(label).is_ok()))
    }

    /// What a constraint of index 1 or 2 asks of the assignment.
    pub(crate) fn inequality(&self, constraint: &Constraint) -> Inequality {
        let site = &self.system.sites[constraint.site];
        let apply = |thread: ThreadId, proper: Vec<Term>, label: &dyn Fn(ReadId) -> Polynomial| {
            let auxiliary = self
                .graph
                .reads(thread)
                .iter()
                .map(|&read| label(read).into());
            let arguments = proper
                .into_iter()
                .chain(auxiliary)
                .zip(self.shown(constraint, thread));
            let masked = arguments.map(|(size, shown)| if shown { size } else { Term::number(0) });
            Term::Apply(constraint.index.symbol(thread), masked.collect())
        };
        let arity = self.system.program.thread(site.thread).arity;
        let parameters = (0..arity)
            .map(|position| site.parameter(position).into())
            .collect();
        let left = apply(site.thread, parameters, &|label| {
            site.context.scope.read(label)
        });
        let right = match site.callee() {
            Some(callee) => apply(callee, site.sizes.clone(), &|label| {
                site.context.scope.read(label)
            }),
            None => site.sizes[0].clone(),
        };
        Inequality { left, right }
    }

    /// Condition (2)(i): q_A is at least each parameter that it has to control, with its position.
    pub(crate) fn floors(&self, index: Index, thread: ThreadId) -> Vec<(usize, Inequality)> {
        let count = self.width(thread);
        let floor = |position: usize| {
            let size = Term::from(Polynomial::variable(
                Origin::Local(position.into()).variable(),
            ));
            let mut arguments = vec![Term::number(0); count];
            arguments[position] = size.clone();
            (
                position,
                Inequality {
                    left: Term::Apply(index.symbol(thread), arguments),
                    right: size,
                },
            )
        };
        self.controlled(index, thread).map(floor).collect()
    }

    /// The parameters that the interpretation for an index has to bound.
    pub(crate) fn controlled(&self, index: Index, thread: ThreadId) -> impl Iterator<Item = usize> {
        let keep = &self.annotations.thread(thread).keep;
        self.system
            .unbounded_parameters(thread)
            .filter(move |&position| keep[position] || index == Index::RegionSize)
    }

    /// How many parameters A⁺ has.
    pub(crate) fn width(&self, thread: ThreadId) -> usize {
        self.system.program.thread(thread).arity + self.graph.reads(thread).len()
    }

    /// A thread's `@size`, if it does not have one variable for each parameter of A⁺.
    pub(crate) fn miscounted_size(&self, thread: ThreadId) -> Option<&'a SizeAnnotation> {
        let size = self.system.program.thread(thread).size.as_ref();
        size.filter(|size| size.variables.len() != self.width(thread))
    }

    /// The regions for which a site has an inequality of index 2, by rank.
    fn ranks_served(&self, instance: InstanceId, site: SiteId) -> BTreeMap<u64, Vec<RegionId>> {
        let mut ranks: BTreeMap<u64, Vec<RegionId>> = BTreeMap::new();
        let regions = regions_served(self.system, &self.graph, instance, site);
        if regions.is_empty() && self.graph.loops.target(&self.system.sites[site]).is_some() {
            ranks.insert(TOP_RANK, Vec::new());
        }
        for region in regions {
            ranks
                .entry(self.annotations.rank(region).into())
                .or_default()
                .push(region);
        }
        ranks
    }
}

/// The region of an emission, or W′(B) for a call of a B that is no reset point.
pub(crate) fn regions_served(
    system: &System,
    graph: &CallGraph,
    instance: InstanceId,
    site: SiteId,
) -> Vec<RegionId> {
    let site = &system.sites[site];
    match (site.action, graph.loops.target(site)) {
        (Action::Emit(emit), _) => vec![system.region(instance, site.thread, emit.signal.name)],
        (_, Some(callee)) => graph.emits(instance, callee).iter().copied().collect(),
        (_, None) => Vec::new(),
    }
}
