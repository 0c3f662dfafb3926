//! The jobs of the editor. Offsets are in bytes.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use spi_core::report::check::{self, Options, Report};
use spi_core::report::source;

use crate::{Handler, Job, Memory, milliseconds};

pub(crate) const HANDLERS: &[Handler] = &[Handler::of::<Check>(), Handler::of::<Decode>()];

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

/// Gives the text of a file in any encoding.
#[derive(Serialize, Deserialize)]
pub struct Decode(pub Vec<u8>);

impl Job for Decode {
    type Output = Result<String, String>;

    fn run(self, _: &mut Memory) -> Self::Output {
        source::decode(&self.0).map_err(|diagnostic| diagnostic.message)
    }
}
