//! The instructions of the machine, which work on numbered registers.

use std::ops::Range;

use super::code::{Address, Callee, Code, Register, SiteId};
use super::value::{Header, Value};
use crate::program::{FunctionId, Operator, SignalId, ThreadId};

#[derive(Clone, Copy, Debug)]
#[repr(u8)]
#[rustfmt::skip]
pub(super) enum Instruction {
    Move { into: Register, value: Operand },
    Free { into: Register, signal: SignalId },
    /// `!signal`.
    Collect { into: Register, signal: Register },
    Pair { into: Register, header: Header, left: Operand, right: Operand },
    Successor { into: Register, number: Operand },
    /// Never `&&` or `||`, which are jumps.
    Binary { operator: Operator, into: Register, left: Operand, right: Operand },

    Jump { target: Address },
    Test { value: Register, expected: Value, otherwise: Address },
    TestLargeNumber { value: Register, bytes: [u8; 8], otherwise: Address },
    /// Puts the fields in the registers from `into` on, if the header fits.
    Unpack { value: Register, header: Header, into: Register, otherwise: Address },
    UnpackPair { value: Register, header: Header, into: Register, otherwise: Address },
    Predecessor { value: Register, into: Register, otherwise: Address },
    /// The step of a lazy operator, or of the branch of a process that starts here.
    Count,

    /// The callee's registers start at `window`, where it leaves its result.
    Call { function: FunctionId, window: Register, moves: Moves, target: Address },
    TailCall { callee: Callee, moves: Moves, target: Address },
    Return { value: Operand },

    New { into: Register, binder: u32 },
    Emit { signal: Register, value: Operand },
    /// Adds a ready thread.
    Spawn { site: SiteId },
    /// Adds a thread that waits for the end of the instant.
    Pause { site: SiteId },
    /// Goes on if the signal is present, and else waits at `site`.
    Await { signal: Register, site: SiteId },
    /// Leaves the `present` at `site` to the scheduler, which picks the value.
    Receive { site: SiteId },
    /// Adds a thread to the next instant.
    Launch { thread: ThreadId, arguments: Slice },
    Stop,
    /// Leaves a `for` once its variable, followed by its end, has reached that end.
    Iterate { variable: Register, exit: Address },
    Rare(Rare),
}

/// Instructions whose code is kept out of the interpreter's loop, which is then tighter.
#[derive(Clone, Copy, Debug)]
#[rustfmt::skip]
pub(super) enum Rare {
    LargeNumber { into: Register, bytes: [u8; 8] },
    Member { into: Register, family: Register, indices: Slice },
    Construct { into: Register, header: Header, fields: Slice },
    List { into: Register, items: Slice },
    Not { into: Register, value: Operand },
    NewFamily { into: Register, binder: u32, dimensions: Slice },
    Declare { signal: SignalId, value: Register },
    /// Goes on with a part of the running thread that is not its heir.
    Renumber,
    /// Begins a thread of `main`.
    Enroll { instance: u32 },
    Input { signal: Register, value: Operand },
}

impl Instruction {
    pub(super) fn target_mut(&mut self) -> Option<&mut Address> {
        match self {
            Self::Jump { target }
            | Self::Call { target, .. }
            | Self::TailCall { target, .. }
            | Self::Test {
                otherwise: target, ..
            }
            | Self::TestLargeNumber {
                otherwise: target, ..
            }
            | Self::Unpack {
                otherwise: target, ..
            }
            | Self::UnpackPair {
                otherwise: target, ..
            }
            | Self::Predecessor {
                otherwise: target, ..
            }
            | Self::Iterate { exit: target, .. } => Some(target),
            _ => None,
        }
    }
}

/// A register or an immediate value. No node is immediate, so a register takes a node's low bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Operand(Value);

impl Operand {
    pub(super) fn register(register: Register) -> Self {
        Self(Value::at(register as usize))
    }

    pub(super) fn immediate(value: Value) -> Self {
        Self(value)
    }

    pub(super) fn as_register(self) -> Option<Register> {
        self.0.is_node().then_some(self.0.address() as Register)
    }

    #[inline(always)]
    pub(super) fn read(self, registers: &[Value]) -> Value {
        if self.0.is_node() {
            registers[self.0.address()]
        } else {
            self.0
        }
    }
}

/// A run of `Code::operands` or of `Code::moves`.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Slice {
    pub start: u32,
    pub end: u32,
}

impl Slice {
    #[inline]
    pub(super) fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// The assignments that put a call's arguments in place. Most calls need one, which is kept here.
#[derive(Clone, Copy, Debug)]
pub(super) struct Moves {
    pub first: (Register, Operand),
    pub others: Slice,
}

impl Moves {
    #[inline(always)]
    pub(super) fn apply(self, code: &Code, registers: &mut [Value]) {
        registers[self.first.0 as usize] = self.first.1.read(registers);
        if self.others.start != self.others.end {
            for &(into, value) in &code.moves[self.others.range()] {
                registers[into as usize] = value.read(registers);
            }
        }
    }
}
