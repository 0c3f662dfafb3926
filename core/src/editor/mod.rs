//! Hover, definitions, completion and formatting, on programs with or without errors.

mod completion;
mod describe;
mod format;

pub(crate) use completion::completions;
pub(crate) use format::format;

use crate::diagnostic::Span;
use crate::report::editor::{Hover, LibraryFunction};
use crate::syntax::parse;
use crate::types::references::Reference;
use crate::types::{self, Draft, library};

pub(crate) fn hover(source: &str, offset: u32) -> Option<Hover> {
    let draft = types::check(&parse(source), &[]);
    let &Reference { span, target } = reference_at(&draft, offset)?;
    Some(Hover {
        span,
        code: describe::code(&draft.program, target, &source[span.range()]),
        notes: describe::notes(&draft.program, source, target),
    })
}

pub(crate) fn definition(source: &str, offset: u32) -> Option<Span> {
    let draft = types::check(&parse(source), &[]);
    reference_at(&draft, offset)?
        .target
        .definition(&draft.program)
}

pub(crate) fn library() -> Vec<LibraryFunction> {
    let program = types::check(&parse(library::SOURCE), &[]).program;
    let describe = |(entry, id): (library::Entry, _)| LibraryFunction {
        name: entry.name.to_owned(),
        signature: describe::signature(&program, id),
        description: entry.description.to_owned(),
        source: entry.equations.to_owned(),
    };
    library::entries()
        .zip(program.function_ids())
        .map(describe)
        .collect()
}

/// Names never touch, so the offset just after one still belongs to it.
fn reference_at(draft: &Draft, offset: u32) -> Option<&Reference> {
    let holds_offset =
        |reference: &&Reference| (reference.span.start..=reference.span.end).contains(&offset);
    draft.references.iter().find(holds_offset)
}
