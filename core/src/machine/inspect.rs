//! What a view can ask of a machine. A [`Value`] is valid until the machine next moves.

use rustc_hash::FxHashMap;

use super::Machine;
use super::code::{Owner, Scope};
use super::heap::Identity;
use super::names::Names;
use super::threads::Thread;
use super::value::Value;
use crate::diagnostic::Span;
use crate::program::{InstanceId, TypeId};

/// Where a signal comes from.
pub(crate) struct Origin {
    pub span: Span,
    /// Its located type.
    pub ty: TypeId,
    pub is_free: bool,
}

pub(crate) struct FamilyFacts<'a> {
    pub name: String,
    pub dimensions: &'a [u64],
    pub member_count: usize,
    pub origin: Origin,
}

impl Machine {
    pub(crate) fn identity(&self, signal: Value) -> Identity {
        self.heap.identity(signal)
    }

    /// In the order of emission.
    pub(crate) fn values_on(&self, signal: Value) -> &[Value] {
        self.signals.values_of(&self.heap, signal)
    }

    /// In the order of first use.
    pub(crate) fn present_signals(&self) -> impl Iterator<Item = Value> {
        self.signals
            .used
            .iter()
            .filter(|it| it.count > 0)
            .map(|it| it.signal)
    }

    /// Those that were emitted, awaited or collected in this instant.
    pub(crate) fn used_signals(&self) -> impl Iterator<Item = Value> {
        self.signals.used.iter().map(|it| it.signal)
    }

    pub(crate) fn had_input(&self, signal: Value) -> bool {
        self.signals
            .find(&self.heap, signal)
            .is_some_and(|slot| slot < self.input_signals)
    }

    /// The position of a free signal's declaration.
    #[inline]
    pub(crate) fn declaration(&self, signal: Identity) -> Option<usize> {
        match self.code.binders[signal.binder as usize].owner {
            Owner::Free(id) => Some(id.index()),
            _ => None,
        }
    }

    pub(crate) fn is_extruded(&self, signal: Value) -> bool {
        self.heap.is_extruded(signal)
    }

    /// Whether it is free or extruded.
    #[inline]
    pub(crate) fn is_public(&self, signal: Value) -> bool {
        self.is_extruded(signal) || self.declaration(self.identity(signal)).is_some()
    }

    /// Those that an input can name, oldest first.
    pub(crate) fn extruded_signals(&self) -> impl Iterator<Item = Value> {
        self.names.extruded.iter().copied()
    }

    pub(crate) fn just_extruded(&self) -> impl Iterator<Item = Value> {
        self.extruded_signals()
            .skip(self.names.extruded.len() - self.names.just_extruded)
    }

    /// The declared signals that are no family.
    pub(crate) fn single_free_signals(&self) -> impl Iterator<Item = Value> {
        self.names
            .free
            .iter()
            .copied()
            .filter(|&signal| signal.is_node())
    }

    pub(crate) fn free_families(&self) -> impl Iterator<Item = usize> {
        self.names
            .free
            .iter()
            .filter_map(|family| Some(family.as_small()? as usize))
    }

    pub(crate) fn members_of_free_family(&self, family: usize) -> &[Value] {
        let family = &self.names.families[family];
        &self.names.members[family.first_member..][..family.member_count()]
    }

    /// The number of a signal's family, and its position there, row by row.
    pub(crate) fn membership(&self, signal: Identity) -> Option<(usize, u32)> {
        Names::membership(&self.code, signal)
    }

    pub(crate) fn family(&self, number: usize) -> FamilyFacts<'_> {
        let family = &self.names.families[number];
        let mut name = String::new();
        self.names.write_family_name(&self.code, number, &mut name);
        let origin = self.origin(Identity {
            binder: family.binder,
            instance: 0,
            serial: 0,
        });
        FamilyFacts {
            name,
            dimensions: &family.dimensions,
            member_count: family.member_count(),
            origin,
        }
    }

    pub(crate) fn origin(&self, signal: Identity) -> Origin {
        let (program, binder) = (self.program(), &self.code.binders[signal.binder as usize]);
        let ty = match binder.owner {
            Owner::Free(id) => program.signals[id.index()].ty,
            Owner::Main(local) => {
                program.main.as_ref().expect("its binder is in main").locals[local.index()].ty
            }
            Owner::Thread(thread, local) => {
                program.instance(InstanceId(signal.instance)).locals[&thread][local.index()]
            }
        };
        Origin {
            span: binder.span,
            ty,
            is_free: matches!(binder.owner, Owner::Free(_)),
        }
    }

    /// The threads of this instant, and once it has ended those of the next.
    pub(crate) fn threads(&self) -> impl Iterator<Item = Thread> {
        let threads = &self.threads;
        let queued = threads
            .ready
            .iter()
            .rev()
            .chain(&threads.woken)
            .chain(&threads.receivers);
        let parked = threads
            .parked
            .iter()
            .filter(|it| !it.has_left)
            .map(|it| &it.thread);
        queued
            .chain(parked)
            .chain(if self.has_launched() {
                &threads.next[..]
            } else {
                &[]
            })
            .copied()
    }

    fn has_launched(&self) -> bool {
        self.is_suspended() && self.threads.parked.is_empty()
    }

    /// The threads that an emission has let go on, and that have not yet.
    pub(crate) fn woken_threads(&self) -> impl Iterator<Item = Thread> {
        self.threads
            .woken
            .iter()
            .chain(&self.threads.receivers)
            .copied()
    }

    pub(crate) fn scope(&self, thread: Thread) -> &Scope {
        &self.code.scopes[thread.site as usize]
    }

    fn registers(&self, thread: Thread) -> &[Value] {
        let arena = if self.has_launched() {
            &self.threads.next_arguments
        } else {
            &self.threads.saved
        };
        &arena[thread.range()]
    }

    /// A thread's parameters, and the other variables that it will use.
    pub(crate) fn variables(&self, thread: Thread) -> impl Iterator<Item = (&str, Value)> {
        let (scope, registers) = (self.scope(thread), self.registers(thread));
        let locals = &self.program().thread(scope.thread).locals;
        scope.variables.iter().map(|it| {
            (
                &locals[it.local.index()].name[..],
                registers[it.register as usize],
            )
        })
    }

    /// The signals in the variables that `threads` will use, and the free ones that they name.
    /// Looks at `most_nodes` of their values at most.
    pub(crate) fn signals_held(
        &self,
        threads: impl Iterator<Item = Thread>,
        most_nodes: usize,
    ) -> Vec<Value> {
        let values = threads.flat_map(|thread| {
            let (scope, registers) = (self.scope(thread), self.registers(thread));
            let used = scope
                .variables
                .iter()
                .filter(|it| it.is_used)
                .map(|it| registers[it.register as usize]);
            used.chain(
                scope
                    .free_signals
                    .iter()
                    .map(|signal| self.names.free[signal.index()]),
            )
        });
        self.heap
            .signals_in(values, self.heap.first_visits(), most_nodes)
    }

    /// The position, in the order of emission, of each item of the list `!signal`.
    pub(crate) fn order_of(&self, signal: Value, mut list: Value) -> Vec<u32> {
        let positions: FxHashMap<Value, u32> =
            self.values_on(signal).iter().copied().zip(0..).collect();
        let mut order = Vec::new();
        while list != Value::NIL {
            order.push(positions[&self.heap.field(list, 0)]);
            list = self.heap.field(list, 1);
        }
        order
    }
}
