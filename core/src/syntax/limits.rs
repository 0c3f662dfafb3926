//! How large a program may be. `docs/limits.md` states these to users.

use crate::diagnostic::{Code, Diagnostic, Span};

/// Brackets and conditional expressions inside one another. It bounds the parser's recursion.
pub(crate) const MAX_NESTING: usize = 128;

/// The depth of a checked tree, where `a - b - c` and the pattern `[a, b]` nest too. It bounds the
/// recursion of every later phase.
pub(crate) const MAX_DEPTH: usize = 256;

/// The constructors in one type, written out in full.
pub(crate) const MAX_TYPE_SIZE: usize = 10_000;

/// The parts of types that inference may visit, and again for regions.
pub(crate) const MAX_TYPING_WORK: usize = 20_000_000;

/// The patterns that the check of exhaustiveness may visit.
pub(crate) const MAX_COVERAGE_WORK: usize = 10_000_000;

/// Past this much work on regions, the remaining calls in `main` share one copy of the threads.
pub(crate) const MAX_COPYING_WORK: usize = 2_000_000;

pub(crate) const MAX_DIAGNOSTICS: usize = 100;

pub(crate) fn exceeded(span: Span, message: impl Into<String>, hint: &str) -> Diagnostic {
    Diagnostic::error(Code::Limit, span, message).with_hint(hint)
}
