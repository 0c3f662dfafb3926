//! The facade: plain serde data that the page and the command line both show.

pub mod check;
pub mod editor;
pub mod exercise;
pub mod export;
pub mod run;
pub mod share;
pub mod source;
mod stored;

pub use crate::diagnostic::{Code, Diagnostic, Edit, Fix, Label, Severity, Span};
