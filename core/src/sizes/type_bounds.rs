//! How values are measured, and the largest size of a value for the types that have one.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use crate::program::{Constructor, ConstructorId, Type, TypeId, Types};

pub(crate) struct TypeBounds {
    /// The paper's d_c, for each declared constructor. True sizes have 1 for all.
    weights: Vec<u32>,
    /// By type.
    extents: Vec<Option<Extent>>,
    stretches: Vec<u32>,
}

/// What is known of a type of bounded size.
#[derive(Clone, Copy)]
struct Extent {
    size: u64,
    /// `None` where a signal gives it endless values, or they are too many to count.
    values: Option<u64>,
}

/// The weight and the fields of a constructor.
type Alternative<'a> = (u32, &'a [TypeId]);

impl TypeBounds {
    /// For true sizes.
    pub(crate) fn new(types: &Types) -> Self {
        Self::weighted(types, vec![1; types.constructors.len()])
    }

    /// For sizes in which each declared constructor with fields counts its weight, at least 1.
    pub(crate) fn weighted(types: &Types, weights: Vec<u32>) -> Self {
        let mut graph = DiGraph::<TypeId, ()>::new();
        types.ids().for_each(|id| _ = graph.add_node(id));
        let count = graph.node_count();
        let mut bounds = Self {
            weights,
            extents: vec![None; count],
            stretches: vec![1; count],
        };
        for id in types.ids() {
            for field in bounds
                .alternatives(types, id)
                .into_iter()
                .flat_map(|(_, fields)| fields)
            {
                graph.add_edge(
                    NodeIndex::new(id.index()),
                    NodeIndex::new(field.index()),
                    (),
                );
            }
        }
        // Fields come first. A recursive type meets a field with no bound yet, and so gets none.
        for component in kosaraju_scc(&graph) {
            let alternatives = component
                .iter()
                .flat_map(|&node| bounds.alternatives(types, graph[node]));
            let weights = alternatives.flat_map(|(weight, fields)| {
                fields
                    .iter()
                    .map(|&field| bounds.stretch(field))
                    .chain([weight])
            });
            let stretch = weights.max().unwrap_or(1);
            for node in component {
                bounds.extents[node.index()] = bounds.extent(types, graph[node]);
                bounds.stretches[node.index()] = stretch;
            }
        }
        bounds
    }

    pub(crate) fn size(&self, ty: TypeId) -> Option<u64> {
        self.extents[ty.index()].map(|extent| extent.size)
    }

    /// The largest size of a list of *distinct* values of the type, as `!s` is.
    pub(crate) fn set_size(&self, element: TypeId) -> Option<u64> {
        let extent = self.extents[element.index()]?;
        extent.values?.checked_mul(extent.size.checked_add(1)?)
    }

    /// What a constructor with this many fields adds to their sizes.
    pub(crate) fn weight(&self, constructor: Constructor, fields: usize) -> u32 {
        match (constructor, fields) {
            (_, 0) => 0,
            (Constructor::Declared(id), _) => self.weights[id.index()],
            _ => 1,
        }
    }

    /// A value of the type, which has no type variable, measures at most this times its true size.
    pub(crate) fn stretch(&self, ty: TypeId) -> u32 {
        self.stretches[ty.index()]
    }

    pub(crate) fn largest_stretch(&self) -> u32 {
        self.weights.iter().copied().max().unwrap_or(1)
    }

    fn extent(&self, types: &Types, id: TypeId) -> Option<Extent> {
        let mut all = match types.get(id) {
            Type::Nat | Type::List(_) | Type::Variable(_) => return None,
            Type::Signal(..) => Extent {
                size: 0,
                values: None,
            },
            _ => Extent {
                size: 0,
                values: Some(0),
            },
        };
        for (weight, fields) in self.alternatives(types, id) {
            let mut size = if fields.is_empty() {
                0
            } else {
                u64::from(weight)
            };
            let mut values = Some(1u64);
            for field in fields {
                let field = self.extents[field.index()]?;
                size = size.checked_add(field.size)?;
                values = values
                    .zip(field.values)
                    .and_then(|(so_far, more)| so_far.checked_mul(more));
            }
            all.size = all.size.max(size);
            all.values = all
                .values
                .zip(values)
                .and_then(|(so_far, more)| so_far.checked_add(more));
        }
        Some(all)
    }

    /// The constructors of a type, leaving out what `nat` and lists hold of themselves.
    fn alternatives<'a>(&self, types: &'a Types, id: TypeId) -> Vec<Alternative<'a>> {
        let declared = |&id: &ConstructorId| {
            (
                self.weights[id.index()],
                types.constructor(id).fields.as_slice(),
            )
        };
        match types.get(id) {
            Type::Unit => vec![(1, &[])],
            Type::Bool => vec![(1, &[]), (1, &[])],
            Type::Tuple(fields) => vec![(1, fields)],
            Type::List(item) => vec![(1, std::slice::from_ref(item))],
            Type::Data(data_type) => types
                .data_type(*data_type)
                .constructors
                .iter()
                .map(declared)
                .collect(),
            Type::Nat | Type::Variable(_) | Type::Signal(..) => Vec::new(),
        }
    }
}
