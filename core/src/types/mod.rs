//! From source text to a valid [`Program`].

use crate::diagnostic::Diagnostic;
use crate::program::Program;

pub(crate) struct Compiled {
    /// `None` exactly when a diagnostic is an error.
    pub program: Option<Program>,
    pub diagnostics: Vec<Diagnostic>,
}

/// Parses and checks `source`, with `constants` in place of the `const`s of those names.
pub(crate) fn compile(_source: &str, _constants: &[(String, u64)]) -> Compiled {
    todo!()
}
