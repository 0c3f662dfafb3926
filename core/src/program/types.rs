//! Types, interned so that equal types have one id and a type that doubles stays small.

use rustc_hash::FxHashMap;

use super::{ConstructorId, DataTypeId, RegionId, TypeId};
use crate::diagnostic::Span;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Type {
    Unit,
    Bool,
    Nat,
    List(TypeId),
    Tuple(Vec<TypeId>),
    Data(DataTypeId),
    /// A *located* type has a region in every signal; a *shape* need not.
    Signal(Option<RegionId>, TypeId),
    /// Only in the types of functions.
    Variable(u32),
}

impl Type {
    /// A type that is not inferred yet. No valid program has it.
    pub(crate) const UNKNOWN: Self = Self::Variable(u32::MAX);

    /// The types directly inside this one.
    pub(crate) fn parts(&self) -> &[TypeId] {
        match self {
            Self::List(part) | Self::Signal(_, part) => std::slice::from_ref(part),
            Self::Tuple(parts) => parts,
            Self::Unit | Self::Bool | Self::Nat | Self::Data(_) | Self::Variable(_) => &[],
        }
    }

    pub(crate) fn parts_mut(&mut self) -> &mut [TypeId] {
        match self {
            Self::List(part) | Self::Signal(_, part) => std::slice::from_mut(part),
            Self::Tuple(parts) => parts,
            Self::Unit | Self::Bool | Self::Nat | Self::Data(_) | Self::Variable(_) => &mut [],
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct DataType {
    pub name: String,
    pub span: Span,
    pub constructors: Vec<ConstructorId>,
}

#[derive(Clone, Debug)]
pub(crate) struct DataConstructor {
    pub name: String,
    pub span: Span,
    pub data_type: DataTypeId,
    /// Located types.
    pub fields: Vec<TypeId>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Types {
    pub data_types: Vec<DataType>,
    pub constructors: Vec<DataConstructor>,
    interned: Vec<Type>,
    ids: FxHashMap<Type, TypeId>,
}

impl Types {
    /// The parts of a type are interned before it, so they have smaller ids.
    pub(crate) fn intern(&mut self, ty: Type) -> TypeId {
        *self.ids.entry(ty).or_insert_with_key(|ty| {
            self.interned.push(ty.clone());
            TypeId::from(self.interned.len() - 1)
        })
    }

    pub(crate) fn get(&self, id: TypeId) -> &Type {
        &self.interned[id.index()]
    }

    pub(crate) fn ids(&self) -> impl Iterator<Item = TypeId> + use<> {
        (0..self.interned.len()).map(TypeId::from)
    }

    pub(crate) fn data_type(&self, id: DataTypeId) -> &DataType {
        &self.data_types[id.index()]
    }

    pub(crate) fn constructor(&self, id: ConstructorId) -> &DataConstructor {
        &self.constructors[id.index()]
    }
}
