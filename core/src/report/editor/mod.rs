//! What an editor asks about a text. Offsets and spans count bytes.
//!
//! Every function takes any text, valid or not, and any offset. Quick fixes are the `fixes` of
//! each [`Diagnostic`].

use serde::{Deserialize, Serialize};

use crate::diagnostic::{Diagnostic, Span};
use crate::{editor, types};

/// What a name is.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Hover {
    /// The name.
    pub span: Span,
    /// One line of code, such as `s: sig[requests](request)`.
    pub code: String,
    /// Sentences, in which `backticks` mark code.
    pub notes: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Completions {
    /// The word that a completion replaces; empty at the start of a word.
    pub span: Span,
    /// The likeliest first. The editor filters them by what is typed.
    pub items: Vec<Completion>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Completion {
    /// Also the text to insert.
    pub label: String,
    pub kind: CompletionKind,
    /// Its type or its form; may be empty.
    pub detail: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum CompletionKind {
    Keyword,
    Variable,
    Signal,
    Function,
    Constructor,
    Thread,
    Constant,
    Type,
    Region,
}

/// A function that every program may use without defining it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LibraryFunction {
    pub name: String,
    /// As `length(list(a)) -> nat`.
    pub signature: String,
    /// One sentence.
    pub description: String,
    /// Its equations.
    pub source: String,
}

/// The problems of syntax, names, types and coverage: all but those that need the analysis.
pub fn diagnostics(source: &str) -> Vec<Diagnostic> {
    types::compile(source, &[]).diagnostics
}

pub fn hover(source: &str, offset: u32) -> Option<Hover> {
    editor::hover(source, offset)
}

/// Where the name at `offset` is defined, if it is defined in the text.
pub fn definition(source: &str, offset: u32) -> Option<Span> {
    editor::definition(source, offset)
}

pub fn completions(source: &str, offset: u32) -> Completions {
    editor::completions(source, offset)
}

/// The text in the standard layout, with all its comments, or else its errors of syntax.
pub fn format(source: &str) -> Result<String, Vec<Diagnostic>> {
    editor::format(source)
}

pub fn library() -> Vec<LibraryFunction> {
    editor::library()
}
