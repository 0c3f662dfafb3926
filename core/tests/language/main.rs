//! The language as its users meet it: through `report::editor` and `report::source`.

mod accepted;
mod editor;
mod formatting;
mod generated;
mod library;
mod limits;
mod messages;
mod regions;
mod saved_files;

use spi_core::report::editor::{diagnostics, hover};
use spi_core::report::{Code, Diagnostic};

const SERVER: &str = include_str!("../cases/certified/paper-server.spi");
const LIFE: &str = include_str!("../cases/certified/life.spi");

fn errors(source: &str) -> Vec<Diagnostic> {
    diagnostics(source)
        .into_iter()
        .filter(Diagnostic::is_error)
        .collect()
}

fn error_codes(source: &str) -> Vec<Code> {
    errors(source).iter().map(|error| error.code).collect()
}

#[track_caller]
fn assert_valid(source: &str) {
    assert_eq!(errors(source), []);
}

/// The text without its `$`, and the offset where that stood.
fn at_cursor(marked: &str) -> (String, u32) {
    let offset = marked.find('$').expect("the text marks a cursor");
    (marked.replace('$', ""), offset as u32)
}

fn hover_code(marked: &str) -> String {
    let (source, offset) = at_cursor(marked);
    hover(&source, offset)
        .expect("a name is at the cursor")
        .code
}
