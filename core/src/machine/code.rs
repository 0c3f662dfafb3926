//! The instructions of the machine, which work on numbered registers.

use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

use super::value::{Header, Value};
use crate::diagnostic::Span;
use crate::program::{FunctionId, LocalId, Operator, Program, SignalId, ThreadId};

pub(super) type Register = u32;
/// A position in `Code::instructions`. While compiling, the number of a label.
pub(super) type Address = u32;
pub(super) type SiteId = u32;

/// How far a thread goes when it is scheduled. Both give the same run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pace {
    /// Until it stops or waits.
    Fast,
    /// One reduction, so that every state can be seen and every choice taken.
    Stepwise,
}

#[derive(Clone)]
pub(super) struct Code {
    pub program: Rc<Program>,
    pub pace: Pace,
    pub instructions: Vec<Instruction>,
    /// The source of each instruction.
    pub spans: Vec<Span>,
    pub operands: Vec<Operand>,
    pub moves: Vec<(Register, Operand)>,
    /// The first ones are the starts of the threads, by `ThreadId`.
    pub sites: Vec<Site>,
    /// What a view needs of each site.
    pub scopes: Vec<Scope>,
    pub binders: Vec<Binder>,
    pub functions: Vec<Address>,
    pub setup: Address,
    /// The code of `input k` under `Some(k)`, and of `input *` under `None`.
    pub inputs: BTreeMap<Option<u64>, Vec<Address>>,
    pub largest_frame: usize,
    /// Bounds, up to a small factor, the words that the code can allocate between two calls.
    pub weight: usize,
}

impl Code {
    pub(super) fn steps_between_checks(&self) -> u64 {
        ((1 << 20) / self.weight.max(1)) as u64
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
    pub(super) fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Callee {
    Thread(ThreadId),
    Function(FunctionId),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Instruction {
    Move {
        into: Register,
        value: Operand,
    },
    LargeNumber {
        into: Register,
        bytes: [u8; 8],
    },
    Free {
        into: Register,
        signal: SignalId,
    },
    Member {
        into: Register,
        family: Register,
        indices: Slice,
    },
    /// `!signal`.
    Collect {
        into: Register,
        signal: Register,
    },
    Pair {
        into: Register,
        header: Header,
        left: Operand,
        right: Operand,
    },
    Construct {
        into: Register,
        header: Header,
        fields: Slice,
    },
    List {
        into: Register,
        items: Slice,
    },
    Successor {
        into: Register,
        number: Operand,
    },
    Not {
        into: Register,
        value: Operand,
    },
    /// Never `&&` or `||`, which are jumps.
    Binary {
        operator: Operator,
        into: Register,
        left: Operand,
        right: Operand,
    },

    Jump {
        target: Address,
    },
    Test {
        value: Operand,
        expected: Value,
        otherwise: Address,
    },
    TestLargeNumber {
        value: Register,
        bytes: [u8; 8],
        otherwise: Address,
    },
    /// Puts the fields in the registers from `into` on, if the header fits.
    Unpack {
        value: Register,
        header: Header,
        into: Register,
        otherwise: Address,
    },
    Predecessor {
        value: Register,
        into: Register,
        otherwise: Address,
    },
    /// The step of a lazy operator, or of the branch of a process that starts here.
    Count,

    /// The callee's registers start at `window`, where it leaves its result.
    Call {
        function: FunctionId,
        window: Register,
        moves: Slice,
        target: Address,
    },
    TailCall {
        callee: Callee,
        moves: Slice,
        target: Address,
    },
    Return {
        value: Operand,
    },

    New {
        into: Register,
        binder: u32,
    },
    Emit {
        signal: Register,
        value: Operand,
    },
    /// Adds a ready thread.
    Spawn {
        site: SiteId,
    },
    /// Adds a thread that waits for the end of the instant.
    Pause {
        site: SiteId,
    },
    /// Goes on if the signal is present, and else waits at `site`.
    Await {
        signal: Register,
        site: SiteId,
    },
    /// Leaves the `present` at `site` to the scheduler, which picks the value.
    Receive {
        site: SiteId,
    },
    /// Adds a thread to the next instant.
    Launch {
        thread: ThreadId,
        arguments: Slice,
    },
    Stop,

    NewFamily {
        into: Register,
        binder: u32,
        dimensions: Slice,
    },
    Declare {
        signal: SignalId,
        value: Register,
    },
    /// Begins a thread of `main`.
    Enroll {
        instance: u32,
    },
    /// Leaves a `for` once its variable, followed by its end, has reached that end.
    Iterate {
        variable: Register,
        exit: Address,
    },
    Input {
        signal: Register,
        value: Operand,
    },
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
            | Self::Predecessor {
                otherwise: target, ..
            }
            | Self::Iterate { exit: target, .. } => Some(target),
            _ => None,
        }
    }
}

/// A place where a thread can stand while others run.
#[derive(Clone, Copy, Debug)]
pub(super) struct Site {
    /// How many registers, from the first, it keeps.
    pub saved: u32,
    /// Its next reduction. For a `present`, its body, which finds the value after the saved ones.
    pub resume: Address,
    pub reads: Option<SiteRead>,
    /// What it does if it is still there at the end of the instant.
    pub continuation: Continuation,
    /// Whether it carries on the number of the thread that it comes from.
    pub is_heir: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct SiteRead {
    pub signal: Register,
    /// Whether the value is used, so that which one it is may matter.
    pub binds: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Continuation {
    None,
    /// Its arguments need no evaluation.
    Plain {
        thread: ThreadId,
        arguments: Slice,
    },
    Computed(Address),
}

/// The form of the process at a site.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    /// A call whose arguments are values, as at the start of an instant.
    Start,
    Call,
    Emit,
    Present,
    Pause,
    If,
    Match,
}

#[derive(Clone, Debug)]
pub(crate) struct Scope {
    pub thread: ThreadId,
    pub form: Form,
    pub span: Span,
    /// The variables in scope, outermost first. Empty at the fast pace.
    pub(super) variables: Vec<Variable>,
    /// The free signals that the process names.
    pub(super) free_signals: Vec<SignalId>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Variable {
    pub local: LocalId,
    pub register: Register,
    /// Whether the process at the site mentions it.
    pub is_used: bool,
}

/// A name in a `signal` or a `new`.
#[derive(Clone, Debug)]
pub(super) struct Binder {
    pub name: String,
    pub span: Span,
    pub owner: Owner,
    pub is_family: bool,
    /// Whether its name alone could stand for several signals, so that each shows its number.
    pub is_numbered: bool,
    /// The first binder of its name, whose counter it shares.
    pub counter: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Owner {
    Free(SignalId),
    Main(LocalId),
    Thread(ThreadId, LocalId),
}
