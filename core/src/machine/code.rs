//! A compiled program.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::instruction::{Instruction, Operand, Slice};
use super::value::Value;
use crate::diagnostic::Span;
use crate::program::{FunctionId, LocalId, Program, SignalId, ThreadId};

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
    #[inline(always)]
    pub(super) fn read_all<'a>(
        &'a self,
        operands: Slice,
        registers: &'a [Value],
    ) -> impl DoubleEndedIterator<Item = Value> {
        self.operands[operands.range()]
            .iter()
            .map(|operand| operand.read(registers))
    }

    pub(super) fn steps_between_checks(&self) -> u64 {
        ((1 << 20) / self.weight.max(1)) as u64
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Callee {
    Thread(ThreadId),
    Function(FunctionId),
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
