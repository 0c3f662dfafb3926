//! From source text to a valid [`Program`]: names, then shapes, then coverage and regions.

pub(crate) mod library;
pub(crate) mod references;

mod coverage;
mod names;
mod regions;
mod shapes;
#[cfg(test)]
mod tests;
mod value;
mod wording;

pub(crate) use value::check_input;
pub(crate) use wording::closest;

use crate::diagnostic::{Diagnostic, Severity};
use crate::program::Program;
use crate::report::source::locate;
use crate::syntax::limits::MAX_DIAGNOSTICS;
use crate::syntax::{self, Parsed};
use references::Reference;

pub(crate) struct Compiled {
    /// `None` exactly when a diagnostic is an error.
    pub program: Option<Program>,
    /// Errors first, each kind in source order, with their lines and columns set.
    pub diagnostics: Vec<Diagnostic>,
}

/// Parses and checks `source`, with `constants` in place of the `const`s of those names.
pub(crate) fn compile(source: &str, constants: &[(String, u64)]) -> Compiled {
    let parsed = syntax::parse(source);
    // What was skipped would only cause false errors of names and types.
    let (program, mut diagnostics) = if parsed.errors.is_empty() {
        let draft = check(&parsed, constants);
        let is_valid = !draft.problems.has_errors();
        (is_valid.then_some(draft.program), draft.problems.into_vec())
    } else {
        (None, parsed.errors)
    };
    diagnostics.sort_by_key(|diagnostic| (!diagnostic.is_error(), diagnostic.span.start));
    diagnostics.truncate(MAX_DIAGNOSTICS);
    locate(source, &mut diagnostics);
    Compiled {
        program,
        diagnostics,
    }
}

/// As much as could be made of a source. With errors, `program` is fit only for looking things up.
pub(crate) struct Draft {
    pub program: Program,
    pub references: Vec<Reference>,
    problems: Problems,
}

pub(crate) fn check(parsed: &Parsed, constants: &[(String, u64)]) -> Draft {
    let mut draft = names::resolve(&parsed.declarations, constants);
    shapes::infer(&mut draft.program, &mut draft.problems);
    if parsed.errors.is_empty() && !draft.problems.has_errors() {
        coverage::check(&draft.program, &mut draft.problems);
        regions::infer(&mut draft.program, &mut draft.problems);
    }
    draft
}

/// Keeps no more diagnostics than are shown, and never lets warnings crowd out an error.
#[derive(Default)]
struct Problems {
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
}

impl Problems {
    fn push(&mut self, diagnostic: Diagnostic) {
        let kept = match diagnostic.severity {
            Severity::Error => &mut self.errors,
            Severity::Warning => &mut self.warnings,
        };
        if kept.len() < MAX_DIAGNOSTICS {
            kept.push(diagnostic);
        }
    }

    fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }

    /// Whether effort spent on wording another error would be wasted.
    fn is_full(&self) -> bool {
        self.errors.len() == MAX_DIAGNOSTICS
    }

    fn into_vec(self) -> Vec<Diagnostic> {
        self.errors.into_iter().chain(self.warnings).collect()
    }
}
