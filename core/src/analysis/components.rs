//! Strongly connected components.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use crate::program::ThreadId;

pub(crate) struct Components {
    /// Every edge goes to the same component or to an earlier one.
    pub members: Vec<Vec<usize>>,
    /// The component of each node.
    pub of: Vec<usize>,
}

impl Components {
    pub(crate) fn new(nodes: usize, edges: impl IntoIterator<Item = (usize, usize)>) -> Self {
        let mut graph = DiGraph::<(), ()>::new();
        (0..nodes).for_each(|_| _ = graph.add_node(()));
        for (from, to) in edges {
            graph.add_edge(NodeIndex::new(from), NodeIndex::new(to), ());
        }
        let members: Vec<Vec<usize>> = kosaraju_scc(&graph)
            .into_iter()
            .map(|component| component.into_iter().map(NodeIndex::index).collect())
            .collect();
        let mut of = vec![0; nodes];
        for (component, nodes) in members.iter().enumerate() {
            nodes.iter().for_each(|&node| of[node] = component);
        }
        Self { members, of }
    }

    pub(crate) fn count(&self) -> usize {
        self.members.len()
    }

    /// The members of a component of a graph of threads.
    pub(crate) fn threads(&self, component: usize) -> impl Iterator<Item = ThreadId> + Clone {
        self.members[component]
            .iter()
            .map(|&node| ThreadId::from(node))
    }

    /// For each node, the length of the longest chain of other components that it leads to.
    pub(crate) fn heights(&self, edges: impl IntoIterator<Item = (usize, usize)>) -> Vec<u32> {
        let mut edges: Vec<_> = edges
            .into_iter()
            .map(|(from, to)| (self.of[from], self.of[to]))
            .collect();
        edges.sort_unstable();
        let mut heights = vec![0; self.count()];
        for (from, to) in edges.into_iter().filter(|(from, to)| from != to) {
            heights[from] = heights[from].max(heights[to] + 1);
        }
        self.of
            .iter()
            .map(|&component| heights[component])
            .collect()
    }
}
