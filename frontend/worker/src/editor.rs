//! The jobs of the editor. Offsets are in bytes.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use spi_core::report::check::{self, Options, Report};
use spi_core::report::editor::{self, Completions, Hover};
use spi_core::report::{Span, source};

use crate::{Handler, Job, Memory, milliseconds};

pub(crate) const HANDLERS: &[Handler] = &[
    Handler::of::<Check>(),
    Handler::of::<Ask>(),
    Handler::of::<Decode>(),
];

/// An edit ends a check sooner.
const CHECK_MILLISECONDS: f64 = 20_000.0;

#[derive(Serialize, Deserialize)]
pub struct Check {
    pub source: Arc<str>,
    pub options: Options,
}

impl Job for Check {
    type Output = Report;

    fn run(self, _: &mut Memory) -> Report {
        let deadline = milliseconds() + CHECK_MILLISECONDS;
        check::check(&self.source, &self.options, &|| milliseconds() > deadline)
    }
}

/// One of the questions of `script/editor/assists.ts`, which reads the answer as JSON.
#[derive(Serialize, Deserialize)]
pub struct Ask {
    pub question: String,
    pub source: Arc<str>,
    pub offset: u32,
}

#[derive(Serialize)]
#[serde(rename_all = "kebab-case")]
enum Answer {
    Hover(Option<Hover>),
    Completions(Completions),
    Definition(Option<Span>),
    /// Nothing if the text has an error of syntax.
    Format(Option<String>),
}

impl Job for Ask {
    type Output = Option<String>;

    fn run(self, _: &mut Memory) -> Self::Output {
        let Self {
            question,
            source,
            offset,
        } = self;
        let answer = match question.as_str() {
            "hover" => Answer::Hover(editor::hover(&source, offset)),
            "completions" => Answer::Completions(editor::completions(&source, offset)),
            "definition" => Answer::Definition(editor::definition(&source, offset)),
            "format" => Answer::Format(editor::format(&source).ok()),
            _ => return None,
        };
        serde_json::to_string(&answer).ok()
    }
}

/// Gives the text of a file in any encoding.
#[derive(Serialize, Deserialize)]
pub struct Decode(pub Vec<u8>);

impl Job for Decode {
    type Output = Result<String, String>;

    fn run(self, _: &mut Memory) -> Self::Output {
        source::decode(&self.0).map_err(|diagnostic| diagnostic.message)
    }
}
