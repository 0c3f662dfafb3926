//! How a caller follows the machine.

use super::Machine;
use super::code::Callee;
use super::value::Value;
use crate::diagnostic::Span;

/// Sees what the machine does. A value that it is shown is valid during the call alone.
pub(crate) trait Watcher {
    /// Lets the machine skip preparing what nobody looks at.
    fn sees(&self) -> bool {
        true
    }
    fn called(&mut self, _machine: &Machine, _call: CallEvent) {}
    fn returned(&mut self) {}
    /// An `if` or a `match` takes the branch at `span`, or a lazy operator there takes its step.
    fn branched(&mut self, _span: Span) {}
    fn created(&mut self, _machine: &Machine, _signal: Value) {}
    fn emitted(&mut self, _machine: &Machine, _signal: Value, _value: Value, _is_new: bool) {}
    fn received(&mut self, _machine: &Machine, _signal: Value, _value: Value) {}
    fn collected(&mut self, _machine: &Machine, _signal: Value, _list: Value) {}
    /// A part of the running thread becomes the thread `id`.
    fn spawned(&mut self, _parent: u32, _id: u32) {}
}

/// Sees nothing, and costs nothing.
impl Watcher for () {
    fn sees(&self) -> bool {
        false
    }
}

#[derive(Clone, Copy)]
pub(crate) struct CallEvent<'a> {
    pub callee: Callee,
    /// The arguments come first in these.
    pub(super) registers: &'a [Value],
    /// Whether the callee takes the place of its caller.
    pub is_tail: bool,
    pub span: Span,
}

impl<'a> CallEvent<'a> {
    pub(crate) fn arguments(&self, machine: &Machine) -> &'a [Value] {
        &self.registers[..match self.callee {
            Callee::Thread(thread) => machine.program().thread(thread).arity,
            Callee::Function(function) => machine.program().function(function).parameters.len(),
        }]
    }
}
