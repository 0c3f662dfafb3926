//! Splits a problem into parts that can be solved one after the other.

use std::collections::BTreeMap;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use super::Problem;
use crate::sizes::Term;

pub(super) struct Component {
    pub problem: Problem,
    /// Whether one of its unknowns is on the right of one of its inequalities.
    pub recursive: bool,
}

/// Each inequality goes with the last of its unknowns to be solved.
pub(super) fn bottom_up(problem: &Problem) -> Vec<Component> {
    let mut graph = DiGraph::<(), ()>::new();
    let unknowns = problem.unknowns.iter();
    let nodes: BTreeMap<_, _> = unknowns
        .map(|unknown| (unknown.symbol, graph.add_node(())))
        .collect();
    let nodes_in = |term: &Term| -> Vec<_> {
        let symbols = term.symbols().into_iter();
        symbols
            .filter_map(|symbol| nodes.get(&symbol).copied())
            .collect()
    };
    let inequalities = problem.inequalities.iter();
    let sides: Vec<_> = inequalities
        .map(|inequality| (nodes_in(&inequality.left), nodes_in(&inequality.right)))
        .collect();
    for (left, right) in &sides {
        for &from in left {
            for &to in left.iter().chain(right) {
                graph.add_edge(from, to, ());
            }
        }
    }

    // The first component has no unknowns, and takes the inequalities that have none.
    let groups = [vec![Vec::new()], kosaraju_scc(&graph)].concat();
    let mut place = vec![0; graph.node_count()];
    let mut components = Vec::new();
    for (index, group) in groups.iter().enumerate() {
        group.iter().for_each(|node| place[node.index()] = index);
        let unknowns = group.iter().map(|node| &problem.unknowns[node.index()]);
        components.push(Component {
            problem: Problem {
                unknowns: unknowns.cloned().collect(),
                inequalities: Vec::new(),
            },
            recursive: false,
        });
    }
    for (inequality, (left, right)) in problem.inequalities.iter().zip(&sides) {
        let places = left.iter().chain(right).map(|node| place[node.index()]);
        let last = places.max().unwrap_or(0);
        let component = &mut components[last];
        component.problem.inequalities.push(inequality.clone());
        component.recursive |= right.iter().any(|node| place[node.index()] == last);
    }
    components
}
