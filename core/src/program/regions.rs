//! Which region each signal belongs to. Ordering the inferred regions is the analysis's job.

use std::collections::BTreeMap;

use super::{InstanceId, Name, Program, RegionId, ThreadId, Type, TypeId};
use crate::diagnostic::Span;

#[derive(Clone, Debug, Default)]
pub(crate) struct Regions {
    /// Written regions first. An inferred one is a class of signals that typing cannot tell apart.
    pub all: Vec<Region>,
    /// Each written `low < high`. It has no cycle.
    pub written_order: Vec<(RegionId, RegionId)>,
    /// One for each call written in `main`, then one for all the threads that `main` never
    /// reaches, if there are any. Every thread is in one at least.
    pub instances: Vec<Instance>,
}

#[derive(Clone, Debug)]
pub(crate) struct Region {
    /// Unique, and valid in `sig[…]`. An inferred region is named after one of its signals.
    pub name: String,
    /// Its declaration, or else the signal that it is named after.
    pub span: Span,
    pub written: bool,
}

/// A copy of some threads, closed under calls, with regions of its own.
#[derive(Clone, Debug)]
pub(crate) struct Instance {
    /// The located type of each local of each thread.
    pub locals: BTreeMap<ThreadId, Vec<TypeId>>,
}

impl Program {
    pub(crate) fn instance(&self, id: InstanceId) -> &Instance {
        &self.regions.instances[id.index()]
    }

    pub(crate) fn region(&self, id: RegionId) -> &Region {
        &self.regions.all[id.index()]
    }

    /// The located type of a name used in `thread`.
    pub(crate) fn located_type(
        &self,
        instance: InstanceId,
        thread: ThreadId,
        name: Name,
    ) -> TypeId {
        match name {
            Name::Local(local) => self.instance(instance).locals[&thread][local.index()],
            Name::Free(signal) => self.signals[signal.index()].ty,
        }
    }

    /// The region of a located signal type.
    pub(crate) fn region_of(&self, ty: TypeId) -> Option<RegionId> {
        match self.types.get(ty) {
            Type::Signal(region, _) => *region,
            _ => None,
        }
    }
}
