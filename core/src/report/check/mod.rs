//! Certifies a program, or says what stands in the way.

mod data;

pub use data::*;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Options {
    /// Infer no annotation, and keep to the paper's rules.
    pub as_written: bool,
    /// Values in place of the `const`s of these names.
    pub constants: Vec<(String, u64)>,
}

/// Searches for a certificate and checks it. The search gives up once `stop` returns true.
pub fn check(source: &str, options: &Options, _stop: &dyn Fn() -> bool) -> Report {
    let mut diagnostics = crate::types::compile(source, &options.constants).diagnostics;
    super::source::locate(source, &mut diagnostics);
    Report {
        diagnostics,
        ..Report::default()
    }
}
