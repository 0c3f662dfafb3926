//! The largest size of a value, for the types that have one.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use crate::program::{Type, TypeId, Types};

pub(crate) struct TypeBounds(Vec<Option<Extent>>);

/// What is known of a type of bounded size.
#[derive(Clone, Copy)]
struct Extent {
    size: u64,
    /// `None` where a signal gives it endless values, or they are too many to count.
    values: Option<u64>,
}

impl TypeBounds {
    pub(crate) fn new(types: &Types) -> Self {
        let mut graph = DiGraph::<TypeId, ()>::new();
        types.ids().for_each(|id| _ = graph.add_node(id));
        for id in types.ids() {
            for field in alternatives(types, id).into_iter().flatten().flatten() {
                graph.add_edge(
                    NodeIndex::new(id.index()),
                    NodeIndex::new(field.index()),
                    (),
                );
            }
        }
        // Fields come first. A recursive type meets a field with no bound yet, and so gets none.
        let mut bounds = Self(vec![None; graph.node_count()]);
        for node in kosaraju_scc(&graph).into_iter().flatten() {
            bounds.0[node.index()] = bounds.extent(types, graph[node]);
        }
        bounds
    }

    pub(crate) fn size(&self, ty: TypeId) -> Option<u64> {
        self.0[ty.index()].map(|extent| extent.size)
    }

    /// The largest size of a list of *distinct* values of the type, as `!s` is.
    pub(crate) fn set_size(&self, element: TypeId) -> Option<u64> {
        let extent = self.0[element.index()]?;
        extent.values?.checked_mul(extent.size.checked_add(1)?)
    }

    fn extent(&self, types: &Types, id: TypeId) -> Option<Extent> {
        if let Type::Signal(..) = types.get(id) {
            return Some(Extent {
                size: 0,
                values: None,
            });
        }
        let mut all = Extent {
            size: 0,
            values: Some(0),
        };
        for fields in alternatives(types, id)? {
            let mut size = u64::from(!fields.is_empty());
            let mut values = Some(1u64);
            for field in fields {
                let field = self.0[field.index()]?;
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
}

/// The fields of each constructor, for the types that might be bounded by them.
fn alternatives(types: &Types, id: TypeId) -> Option<Vec<&[TypeId]>> {
    match types.get(id) {
        Type::Unit => Some(vec![&[]]),
        Type::Bool => Some(vec![&[], &[]]),
        Type::Tuple(fields) => Some(vec![fields]),
        Type::Data(data_type) => {
            let constructors = types.data_type(*data_type).constructors.iter();
            Some(
                constructors
                    .map(|&id| types.constructor(id).fields.as_slice())
                    .collect(),
            )
        }
        Type::Nat | Type::List(_) | Type::Variable(_) | Type::Signal(..) => None,
    }
}
