//! The timeline of a run, for export.

use crate::diagnostic::Diagnostic;
use crate::export::{svg, vcd};
use crate::report::run::{Failure, Script, Settings, Timeline, record_timeline};

pub struct Recording {
    timeline: Timeline,
    failure: Option<Failure>,
    regions: Vec<String>,
}

impl Recording {
    pub const MOST_INSTANTS: u64 = 1_000;

    /// Runs from the start, for [`Self::MOST_INSTANTS`] at most.
    pub fn of(source: &str, settings: &Settings, instants: u64) -> Result<Self, Vec<Diagnostic>> {
        let (timeline, failure) =
            record_timeline(source, settings, instants.min(Self::MOST_INSTANTS))?;
        let program = crate::types::compile(source, &settings.constants).program;
        let regions = program.into_iter().flat_map(|program| program.regions.all);
        let regions = regions.map(|region| region.name).collect();
        Ok(Self {
            timeline,
            failure,
            regions,
        })
    }

    /// The run that the page shows for this script.
    pub fn of_script(
        source: &str,
        script: &Script,
        instants: u64,
    ) -> Result<Self, Vec<Diagnostic>> {
        Self::of(source, &Settings::for_page(script), instants)
    }

    /// What cut the run short. The instants before it are recorded.
    pub fn failure(&self) -> Option<&Failure> {
        self.failure.as_ref()
    }

    /// Whether some signals were left out, for lack of room.
    pub fn has_more_signals(&self) -> bool {
        self.timeline.has_more_rows
    }

    pub fn svg(&self) -> String {
        svg::of_timeline(&self.timeline, &self.regions)
    }

    pub fn vcd(&self) -> String {
        vcd::of_timeline(&self.timeline)
    }
}
