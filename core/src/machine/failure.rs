//! The limits of a run, and the ways in which it can fail.

use super::value::Header;
use crate::diagnostic::{Code, Diagnostic, Span};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    /// In one instant.
    pub steps: u64,
    /// In bytes, of what is still in use.
    pub memory: usize,
}

impl Limits {
    pub(crate) const THREADS: usize = 2_000_000;
    /// Of all families together.
    pub(crate) const FAMILY_MEMBERS: usize = 4_000_000;
    /// Of all the loops of `main` together.
    pub(crate) const ITERATIONS: u64 = 20_000_000;
    /// Addresses have 30 bits, and the heap may pass its limit for a while.
    pub(crate) const LARGEST_MEMORY: usize = 2 << 30;
    pub(crate) const PRINTED_BYTES: usize = 64 << 20;
    /// The variables in scope, summed over every place where a thread can wait its turn.
    pub(crate) const SAVED_VARIABLES: usize = 8_000_000;
    /// The extruded signals that an input can still name.
    pub(crate) const EXTRUDED_NAMES: usize = 10_000;

    /// For `main`, and for each input: their steps are not counted, but they must end.
    pub(super) fn uncounted_steps(self) -> u64 {
        self.steps.max(10_000_000)
    }

    pub(super) fn effort(self) -> u64 {
        self.uncounted_steps().saturating_mul(8)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    Steps(u64),
    Effort,
    Memory(usize),
    Threads,
    Overflow,
    Index { index: u64, length: u64 },
    FamilyNotMade,
    FamilyMembers,
    Iterations,
    Fields,
    Constructors,
    SavedVariables,
    Output,
    NoMain,
}

impl Cause {
    /// Whether more of something might have let the run go on.
    pub(crate) fn is_exhaustion(self) -> bool {
        matches!(
            self,
            Self::Steps(_) | Self::Effort | Self::Memory(_) | Self::Threads
        )
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Failure {
    pub cause: Cause,
    pub span: Span,
}

impl Failure {
    #[cold]
    pub(crate) fn new(cause: Cause, span: Span) -> Box<Self> {
        Box::new(Self { cause, span })
    }

    /// `instant` is `None` for a failure before the first one.
    pub(crate) fn diagnostic(&self, instant: Option<u64>) -> Diagnostic {
        let subject = instant.map_or("setting up `main`".to_owned(), |it| format!("instant {it}"));
        let (message, hint) = describe(self.cause, &subject);
        let code = match self.cause {
            Cause::NoMain => Code::Name,
            Cause::Overflow | Cause::Index { .. } | Cause::FamilyNotMade => Code::Runtime,
            _ if instant.is_some() => Code::Runtime,
            _ => Code::Limit,
        };
        Diagnostic::error(code, self.span, message).with_hint(hint)
    }
}

fn describe(cause: Cause, subject: &str) -> (String, String) {
    let (message, hint) = match cause {
        Cause::Steps(budget) => (
            format!("{subject} did not end within its budget of {budget} steps"),
            "a loop must pass through `pause` or the `else` of a `present`, or else work on ever smaller values",
        ),
        Cause::Effort => (
            format!("{subject} exhausted its budget on building and comparing large values"),
            "a step on a large value costs its size; a larger budget of steps allows more of them",
        ),
        Cause::Memory(limit) => (
            format!(
                "{subject} needs more than the limit of {} MiB of memory",
                limit >> 20
            ),
            "look for a value that keeps growing, or a function that never returns",
        ),
        Cause::Threads => (
            format!(
                "{subject} makes more than the limit of {} threads",
                Limits::THREADS
            ),
            "look for a thread that continues as two, or a `for` that is too long",
        ),
        Cause::Overflow => (
            format!("a number overflows in {subject}"),
            "the largest number is 18446744073709551615",
        ),
        Cause::Index { index, length } => {
            let hint = match length {
                0 => "this family has no members".to_owned(),
                _ => format!("this index goes from 0 to {}", length - 1),
            };
            return (format!("index {index} is out of range in {subject}"), hint);
        }
        Cause::FamilyNotMade => (
            "this family is used before it has a size".to_owned(),
            "declare it before the family whose size mentions it",
        ),
        Cause::FamilyMembers => (
            format!(
                "the families have more than the limit of {} signals in all",
                Limits::FAMILY_MEMBERS
            ),
            "make this family smaller",
        ),
        Cause::Iterations => (
            format!(
                "the loops of `main` take more than the limit of {} turns in all",
                Limits::ITERATIONS
            ),
            "make this range shorter",
        ),
        Cause::Fields => (
            format!(
                "this value has more than the limit of {} fields",
                Header::MAX_ARITY
            ),
            "use a list",
        ),
        Cause::Constructors => (
            format!(
                "the program has more than the limit of {} constructors",
                Header::MAX_CONSTRUCTORS
            ),
            "use numbers",
        ),
        Cause::SavedVariables => (
            format!(
                "the parallel parts of the threads have more than the limit of {} variables in scope in all",
                Limits::SAVED_VARIABLES
            ),
            "make fewer signals in one `new`, or split this thread",
        ),
        Cause::Output => (
            format!(
                "the values of {subject} take more than the limit of {} MiB to print",
                Limits::PRINTED_BYTES >> 20
            ),
            "a value that shares its parts can be small in memory and huge in print; emit less of it on this free signal",
        ),
        Cause::NoMain => (
            "this file has no `main`, so it can be checked but not run".to_owned(),
            "add the threads to start with, as in `main = A() | B()`",
        ),
    };
    (message, hint.to_owned())
}
