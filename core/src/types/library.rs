//! The functions that every program may use without defining them.

use crate::syntax::ast::{DeclarationKind, Equation};
use crate::syntax::parse;

/// Each paragraph is a one-line comment and the equations of one function.
pub(crate) const SOURCE: &str = include_str!("library.spi");

#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub name: &'static str,
    pub description: &'static str,
    pub equations: &'static str,
}

pub(crate) fn entries() -> impl Iterator<Item = Entry> {
    SOURCE.split("// ").filter_map(|paragraph| {
        let (description, equations) = paragraph.split_once('\n')?;
        let (name, _) = equations.strip_prefix("fun ")?.split_once('(')?;
        Some(Entry {
            name,
            description: description.trim(),
            equations: equations.trim(),
        })
    })
}

pub(crate) fn find(name: &str) -> Option<Entry> {
    entries().find(|entry| entry.name == name)
}

impl Entry {
    pub(super) fn parse(self) -> Vec<Equation> {
        let declarations = parse(self.equations).declarations.into_iter();
        declarations
            .filter_map(|declaration| match declaration.kind {
                DeclarationKind::Equation(equation) => Some(equation),
                _ => None,
            })
            .collect()
    }
}
