//! Writes the text of a download.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use spi_core::report::check::{self, Options, Report};
use spi_core::report::export::{self, Latex, Recording};
use spi_core::report::run::Script;

use super::growth::first_error;
use crate::{Job, Memory};

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Exported {
    TimelineSvg,
    TimelineVcd,
    Latex(Latex),
    Certificate,
    Smt,
}

#[derive(Serialize, Deserialize)]
pub struct Export {
    pub what: Exported,
    pub source: Arc<str>,
    pub options: Options,
    pub report: Report,
    pub script: Script,
    /// The length of a timeline.
    pub instants: u64,
}

impl Job for Export {
    type Output = Result<String, String>;

    fn run(self, _: &mut Memory) -> Self::Output {
        let Self {
            source,
            options,
            report,
            ..
        } = &self;
        let recording =
            || Recording::of_script(source, &self.script, self.instants).map_err(first_error);
        let text = match self.what {
            Exported::TimelineSvg => Some(recording()?.svg()),
            Exported::TimelineVcd => Some(recording()?.vcd()),
            Exported::Latex(part) => export::latex(source, options, report, part),
            Exported::Certificate => report.certificate.clone(),
            Exported::Smt => check::smt(source, options, report),
        };
        text.ok_or_else(|| "the check did not get that far".to_owned())
    }
}
