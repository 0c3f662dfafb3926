//! Flows between regions, and a ranking under which the unbounded ones go up.

use std::collections::BTreeMap;

use super::dependence::{Dependence, Source};
use crate::analysis::System;
use crate::analysis::call_graph::CallGraph;
use crate::analysis::components::Components;
use crate::analysis::inequalities::regions_served;
use crate::analysis::sites::SiteId;
use crate::program::{InstanceId, Program, ReadId, RegionId};

pub(crate) struct Flow {
    pub from: RegionId,
    pub to: RegionId,
    /// No size at the site depends on the value read.
    pub bounded: bool,
    pub instance: InstanceId,
    pub label: ReadId,
    /// An emission, or a call of a thread that may emit, after the read.
    pub site: SiteId,
}

/// One flow for each pair of regions: an unbounded one where there is one.
pub(crate) fn all(system: &System, dependence: &Dependence, graph: &CallGraph) -> Vec<Flow> {
    let mut flows: BTreeMap<(RegionId, RegionId), Flow> = BTreeMap::new();
    for instance in system.instances() {
        let sites = system
            .threads_in(instance)
            .flat_map(|thread| system.sites_of(thread));
        for (id, site) in sites.filter(|(_, site)| !site.labels.is_empty()) {
            let values: Vec<_> = (0..site.sizes.len()).collect();
            let needed =
                dependence.needed(id, &values, |source| matches!(source, Source::Parameter(_)));
            for &label in &site.labels {
                let bounded = !needed.contains(&Source::Read(label));
                let targets = match site.callee() {
                    // Bounded data may outlive its cycle, and only there is that worth showing.
                    Some(callee) if bounded && system.reads[label.index()].collects => {
                        graph.emits(instance, callee).iter().copied().collect()
                    }
                    _ => regions_served(system, graph, instance, id),
                };
                let from = system.read_region(instance, label);
                for to in targets {
                    if flows
                        .get(&(from, to))
                        .is_none_or(|known| known.bounded && !bounded)
                    {
                        flows.insert(
                            (from, to),
                            Flow {
                                from,
                                to,
                                bounded,
                                instance,
                                label,
                                site: id,
                            },
                        );
                    }
                }
            }
        }
    }
    flows.into_values().collect()
}

/// Regions that share a component cannot be ordered as their flows ask.
pub(crate) fn circles(program: &Program, flows: &[Flow]) -> Components {
    Components::new(
        program.regions.all.len(),
        written(program).chain(unbounded(flows)),
    )
}

/// The lowest ranks that obey the written order, and every flow that is on no circle.
pub(crate) fn ranks(program: &Program, flows: &[Flow]) -> Vec<u32> {
    let circles = circles(program, flows);
    let straight = unbounded(flows).filter(|&(high, low)| circles.of[high] != circles.of[low]);
    let order: Vec<_> = written(program).chain(straight).collect();
    Components::new(program.regions.all.len(), order.iter().copied()).heights(order)
}

fn written(program: &Program) -> impl Iterator<Item = (usize, usize)> {
    program
        .regions
        .written_order
        .iter()
        .map(|(low, high)| (high.index(), low.index()))
}

fn unbounded(flows: &[Flow]) -> impl Iterator<Item = (usize, usize)> {
    flows
        .iter()
        .filter(|flow| !flow.bounded)
        .map(|flow| (flow.to.index(), flow.from.index()))
}
