//! The groups of mutually recursive functions.

use std::collections::{BTreeMap, BTreeSet};

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use crate::program::{ExprKind, FunctionId, Program};

pub(crate) struct Groups {
    /// Callees first.
    pub members: Vec<Vec<FunctionId>>,
    places: Vec<usize>,
    callees: Vec<BTreeSet<FunctionId>>,
    by_name: BTreeMap<String, FunctionId>,
}

impl Groups {
    pub(crate) fn new(program: &Program) -> Self {
        let mut graph = DiGraph::<(), ()>::new();
        let mut callees = vec![BTreeSet::new(); program.functions.len()];
        (program.functions.iter()).for_each(|_| _ = graph.add_node(()));
        for (caller, function) in program.functions.iter().enumerate() {
            for equation in &function.equations {
                equation.body.walk(&mut |expr| {
                    if let ExprKind::Call(callee, _) = expr.kind
                        && callees[caller].insert(callee)
                    {
                        graph.add_edge(NodeIndex::new(caller), NodeIndex::new(callee.index()), ());
                    }
                });
            }
        }
        let mut places = vec![0; callees.len()];
        let mut members = Vec::new();
        for (place, nodes) in kosaraju_scc(&graph).into_iter().enumerate() {
            let mut group: Vec<FunctionId> = nodes.iter().map(|node| node.index().into()).collect();
            group.sort();
            group.iter().for_each(|id| places[id.index()] = place);
            members.push(group);
        }
        let ids = program.function_ids();
        Self {
            members,
            places,
            callees,
            by_name: ids
                .map(|id| (program.function(id).name.clone(), id))
                .collect(),
        }
    }

    /// The position of its group in `members`.
    pub(crate) fn place(&self, function: FunctionId) -> usize {
        self.places[function.index()]
    }

    pub(crate) fn callees(&self, function: FunctionId) -> impl Iterator<Item = FunctionId> {
        self.callees[function.index()].iter().copied()
    }

    /// What the members of a group call outside it.
    pub(crate) fn outer_callees(&self, place: usize) -> impl Iterator<Item = FunctionId> {
        let callees = self.members[place].iter().flat_map(|&id| self.callees(id));
        callees.filter(move |&callee| self.place(callee) != place)
    }

    pub(crate) fn find(&self, name: &str) -> Option<FunctionId> {
        self.by_name.get(name).copied()
    }
}
