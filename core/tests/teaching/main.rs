//! The gallery and the lessons say only what is true, and the checker of exercises is fair.

mod authoring;
mod checker;
mod claims;
mod content;
mod format;

use spi_core::report::exercise::Exercise;

/// Every release must read this, and mark by it.
const VERSION_1: &str = include_str!("fixtures/version-1.md");

fn never() -> bool {
    false
}

/// Asks that each `ask(x)` be answered at once by `answer(2x)`, in a certified program.
fn doubling() -> Exercise {
    Exercise::from_markdown(VERSION_1).unwrap()
}
