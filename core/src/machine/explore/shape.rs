//! An outcome as a graph, to tell whether two differ only in the names of restricted signals.
//!
//! Names are coloured by where they occur until the colours settle. Names that still tie are then
//! paired off by trial. Graphs are compared by 64-bit fingerprints.

use std::ops::ControlFlow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Work;
use crate::machine::random::scramble;
use crate::machine::value::Header;
use crate::machine::{Machine, Value};

/// Building a node takes time and keeps memory.
const WORK_OF_A_NODE: u64 = 16;
const EMISSION_LABEL: u64 = 1 << 40;
const THREAD_LABEL: u64 = 2 << 40;

/// The threads of the next instant, and the emissions that the outside sees.
#[derive(Default)]
pub(super) struct Shape {
    /// Children come before their parents.
    nodes: Vec<Node>,
    children: Vec<u32>,
    roots: Vec<u32>,
    /// The node of each name that may be changed, with a hash of what it is called now.
    names: Vec<(u32, u64)>,
    /// The fingerprint with all those names alike.
    outline: u64,
}

struct Node {
    label: u64,
    children: std::ops::Range<u32>,
}

/// A colour for each name of each of two shapes.
type Colours = [Vec<u64>; 2];

impl Shape {
    pub(super) fn of(machine: &Machine, work: &mut Work) -> Self {
        let just_extruded = machine.just_extruded().collect();
        let mut builder = Builder {
            machine,
            just_extruded,
            shape: Self::default(),
            nodes: FxHashMap::default(),
        };
        for thread in &machine.threads.next {
            builder.root(
                THREAD_LABEL + u64::from(thread.site),
                &machine.threads.next_arguments[thread.range()],
            );
        }
        for signal in machine
            .present_signals()
            .filter(|&signal| machine.is_public(signal))
        {
            machine
                .values_on(signal)
                .iter()
                .for_each(|&value| builder.root(EMISSION_LABEL, &[signal, value]));
        }
        let mut shape = builder.shape;
        work.spend(WORK_OF_A_NODE * shape.nodes.len() as u64);
        shape.outline = shape.fingerprint(&shape.hashes(&vec![0; shape.names.len()]));
        shape
    }

    pub(super) fn exact_fingerprint(&self) -> u64 {
        let colours: Vec<u64> = self.names.iter().map(|&(_, name)| name).collect();
        self.fingerprint(&self.hashes(&colours))
    }

    /// Breaks if the work runs out first.
    pub(super) fn is_renaming_of(&self, other: &Self, work: &mut Work) -> ControlFlow<(), bool> {
        if self.outline != other.outline || self.names.len() != other.names.len() {
            return ControlFlow::Continue(false);
        }
        // Each level has settled colours, one of our names that ties, and theirs to try for it.
        let mut levels: Vec<(Colours, usize, Vec<usize>)> = Vec::new();
        let mut colours: Colours = [vec![0; self.names.len()], vec![0; self.names.len()]];
        loop {
            if settle([self, other], &mut colours, work)? {
                let Some(tied) = first_tie(&colours[0]) else {
                    return ControlFlow::Continue(true);
                };
                let candidates = (0..colours[1].len())
                    .rev()
                    .filter(|&it| colours[1][it] == colours[0][tied])
                    .collect();
                levels.push((colours, tied, candidates));
            }
            colours = loop {
                let Some((settled, ours, candidates)) = levels.last_mut() else {
                    return ControlFlow::Continue(false);
                };
                if let Some(theirs) = candidates.pop() {
                    let mut paired = settled.clone();
                    paired[0][*ours] = combine(paired[0][*ours], 1);
                    paired[1][theirs] = paired[0][*ours];
                    break paired;
                }
                levels.pop();
            };
        }
    }

    fn children(&self, node: &Node) -> impl Iterator<Item = usize> {
        self.children[node.children.start as usize..node.children.end as usize]
            .iter()
            .map(|&it| it as usize)
    }

    fn hashes(&self, colours: &[u64]) -> Vec<u64> {
        let mut hashes = vec![0; self.nodes.len()];
        self.names
            .iter()
            .zip(colours)
            .for_each(|(&(node, _), &colour)| hashes[node as usize] = colour);
        for (position, node) in self.nodes.iter().enumerate() {
            let own = combine(hashes[position], node.label);
            hashes[position] = self
                .children(node)
                .fold(own, |hash, child| combine(hash, hashes[child]));
        }
        hashes
    }

    fn fingerprint(&self, hashes: &[u64]) -> u64 {
        self.roots
            .iter()
            .fold(0, |sum, &root| sum.wrapping_add(hashes[root as usize]))
    }

    /// Gives the fingerprint, and adds to each colour the places where its name occurs. A place is
    /// a sum over paths, so that it does not depend on how values happen to be shared.
    fn refine(&self, colours: &mut [u64]) -> u64 {
        let hashes = self.hashes(colours);
        let mut places = vec![0u64; self.nodes.len()];
        self.roots
            .iter()
            .for_each(|&root| places[root as usize] = 1);
        for (parent, node) in self.nodes.iter().enumerate().rev() {
            for (field, child) in (0..).zip(self.children(node)) {
                let path = places[parent].wrapping_mul(combine(hashes[parent], field) | 1);
                places[child] = places[child].wrapping_add(path);
            }
        }
        for (colour, &(node, _)) in colours.iter_mut().zip(&self.names) {
            *colour = combine(*colour, places[node as usize]);
        }
        self.fingerprint(&hashes)
    }
}

/// Refines both colourings until they split no more, and tells whether the shapes still agree.
fn settle(shapes: [&Shape; 2], colours: &mut Colours, work: &mut Work) -> ControlFlow<(), bool> {
    let class_count = |colours: &[u64]| colours.iter().collect::<FxHashSet<_>>().len();
    loop {
        work.go_on()?;
        work.spend(4 * (shapes[0].nodes.len() + shapes[1].nodes.len()) as u64);
        let classes_before = class_count(&colours[0]);
        if shapes[0].refine(&mut colours[0]) != shapes[1].refine(&mut colours[1]) {
            return ControlFlow::Continue(false);
        }
        if class_count(&colours[0]) == classes_before {
            return ControlFlow::Continue(true);
        }
    }
}

fn first_tie(colours: &[u64]) -> Option<usize> {
    let mut seen = FxHashSet::default();
    colours.iter().position(|colour| !seen.insert(colour))
}

fn combine(hash: u64, word: u64) -> u64 {
    scramble(scramble(hash).wrapping_add(word).wrapping_add(1))
}

struct Builder<'a> {
    machine: &'a Machine,
    just_extruded: FxHashSet<Value>,
    shape: Shape,
    nodes: FxHashMap<Value, u32>,
}

impl Builder<'_> {
    fn root(&mut self, label: u64, values: &[Value]) {
        let heap = &self.machine.heap;
        let mut pending: Vec<(Value, bool)> = values.iter().map(|&value| (value, false)).collect();
        while let Some((value, has_children)) = pending.pop() {
            if has_children {
                self.value(value);
            } else if !self.nodes.contains_key(&value) {
                pending.push((value, true));
                pending.extend(heap.fields(value).map(|field| (field, false)));
            }
        }
        let root = self.node(label, values.iter().copied());
        self.shape.roots.push(root);
    }

    fn value(&mut self, value: Value) {
        let heap = &self.machine.heap;
        let label = match heap.header(value) {
            None => combine(0, value.0.into()),
            Some(Header::SIGNAL) => self.signal_label(value),
            Some(Header::LARGE_NUMBER) => combine(1, heap.size(value)),
            Some(header) => combine(2, header.0.into()),
        };
        let node = self.node(label, heap.fields(value));
        self.nodes.insert(value, node);
    }

    /// A name that the outside already knew stays what it is.
    fn signal_label(&mut self, signal: Value) -> u64 {
        let identity = self.machine.identity(signal);
        let name = combine(combine(3, identity.binder.into()), identity.serial);
        if self.machine.is_public(signal) && !self.just_extruded.contains(&signal) {
            return name;
        }
        self.shape.names.push((self.shape.nodes.len() as u32, name));
        0
    }

    fn node(&mut self, label: u64, children: impl Iterator<Item = Value>) -> u32 {
        let start = self.shape.children.len() as u32;
        self.shape
            .children
            .extend(children.map(|child| self.nodes[&child]));
        self.shape.nodes.push(Node {
            label,
            children: start..self.shape.children.len() as u32,
        });
        self.shape.nodes.len() as u32 - 1
    }
}
