//! The jobs of the analysis views and the exports.

mod export;
mod growth;
mod plot;

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use spi_core::report::check::{self, Options, Report};

pub use export::{Export, Exported};
pub use growth::{Measure, Measured};
pub use plot::{Curves, Mark, Plot};

use crate::{Handler, Job, Memory, milliseconds};

pub(crate) const HANDLERS: &[Handler] = &[
    Handler::of::<TryInterpretations>(),
    Handler::of::<Measure>(),
    Handler::of::<Export>(),
];

/// The next key ends a trial sooner.
const TRIAL_MILLISECONDS: f64 = 20_000.0;

#[derive(Serialize, Deserialize)]
pub struct TryInterpretations {
    pub source: Arc<str>,
    pub options: Options,
    /// Names, and the insides of `@size(…)`.
    pub interpretations: Vec<(String, String)>,
}

impl Job for TryInterpretations {
    type Output = Result<Report, String>;

    fn run(self, _: &mut Memory) -> Self::Output {
        let deadline = milliseconds() + TRIAL_MILLISECONDS;
        let stop = || milliseconds() > deadline;
        check::try_interpretations(&self.source, &self.options, &self.interpretations, &stop)
    }
}
