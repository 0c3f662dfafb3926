//! The formatter. It changes only spacing, spellings and trailing commas, so it keeps the meaning.

mod gaps;
mod layout;
mod tree;

use std::fmt;

use pretty::Arena;

use crate::diagnostic::Diagnostic;
use crate::report::source::{MAX_SOURCE_BYTES, locate, too_long};
use crate::syntax::parse;

const WIDTH: usize = 100;

type Doc<'a> = pretty::DocBuilder<'a, Arena<'a>>;

pub(crate) fn format(source: &str) -> Result<String, Vec<Diagnostic>> {
    let refuse = |mut errors: Vec<Diagnostic>| {
        locate(source, &mut errors);
        errors
    };
    let parsed = parse(source);
    if !parsed.errors.is_empty() {
        return Err(refuse(parsed.errors));
    }
    drop(parsed.declarations);
    let tokens = tree::without_trailing_commas(parsed.tokens);
    let arena = Arena::new();
    let mut text = Bounded(String::new());
    if layout::file(&arena, &tokens)
        .render_fmt(WIDTH, &mut text)
        .is_err()
    {
        return Err(refuse(vec![
            too_long().with_note("it would be, once formatted"),
        ]));
    }
    Ok(text
        .0
        .trim()
        .lines()
        .flat_map(|line| [line.trim_end(), "\n"])
        .collect())
}

/// Refuses to grow into a text that could not be read back.
struct Bounded(String);

impl fmt::Write for Bounded {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if self.0.len() + text.len() >= MAX_SOURCE_BYTES {
            return Err(fmt::Error);
        }
        self.0.write_str(text)
    }
}
