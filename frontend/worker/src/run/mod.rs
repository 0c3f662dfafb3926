//! The jobs of the Run view. Each carries the source and the script, so any worker can do it.

mod grid;
mod holdings;
mod outcomes;

use std::mem;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use spi_core::report::run::{Command, ExploreSettings, Script, Session, Snapshot, Window};
use spi_core::report::{Diagnostic, Severity, editor};

pub use grid::{GridLayer, GridPicture};
pub use holdings::{Holder, Holdings, Link, LinkKind};
pub use outcomes::{OutcomeLine, OutcomeSummary, Outcomes};

use crate::{Handler, Job, Memory};

pub(crate) const HANDLERS: &[Handler] = &[Handler::of::<Advance>(), Handler::of::<Explore>()];

/// How many times a fresh worker resumes on its way back to where the run stood.
const MOST_RESUMPTIONS: usize = 250;

/// Carries out a command, if there is one, and pictures the run.
#[derive(Serialize, Deserialize)]
pub struct Advance {
    pub source: Arc<str>,
    pub script: Script,
    pub command: Option<Command>,
    pub window: Window,
    /// The family to draw, if the user chose one.
    pub family: Option<String>,
}

/// All that the Run view draws.
#[derive(Serialize, Deserialize)]
pub struct Frame {
    /// Without its grids and signals, of which the pictures below are made.
    pub snapshot: Snapshot,
    pub grid: Option<GridPicture>,
    pub holdings: Holdings,
    /// Why the command changed nothing.
    pub refusal: Option<Box<Diagnostic>>,
}

/// Why there is no run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Obstacle {
    /// The first error in the program.
    Invalid(Box<Diagnostic>),
    /// The program is valid, but has no `main` or cannot set it up.
    CannotStart(Box<Diagnostic>),
}

impl Job for Advance {
    type Output = Result<Frame, Obstacle>;

    fn run(self, memory: &mut Memory) -> Self::Output {
        let starts_from_here = !matches!(
            self.command,
            None | Some(Command::Seek(_) | Command::Resume)
        );
        let loaded = Loaded::get(memory, self.source, self.script, starts_from_here)?;
        let refusal = self
            .command
            .and_then(|command| loaded.session.apply(command).err());
        let mut snapshot = loaded.session.snapshot(&self.window);
        let signals = mem::take(&mut snapshot.signals);
        Ok(Frame {
            grid: GridPicture::of(mem::take(&mut snapshot.grids), self.family.as_deref()),
            holdings: loaded.holdings.picture(&snapshot, signals),
            snapshot,
            refusal,
        })
    }
}

/// Lists the outcomes of the instant where the script stands.
#[derive(Serialize, Deserialize)]
pub struct Explore {
    pub source: Arc<str>,
    pub script: Script,
}

impl Job for Explore {
    type Output = Result<Outcomes, Obstacle>;

    fn run(self, memory: &mut Memory) -> Self::Output {
        let loaded = Loaded::get(memory, self.source, self.script, true)?;
        let limits = ExploreSettings::default();
        Ok(Outcomes::of(loaded.session.explore(&limits), &limits))
    }
}

/// The run that a worker keeps from one job to the next.
struct Loaded {
    source: Arc<str>,
    session: Session,
    holdings: holdings::Tracker,
}

impl Loaded {
    /// With `must_arrive`, a session that has to be started anew is brought to the script's position.
    fn get(
        memory: &mut Memory,
        source: Arc<str>,
        script: Script,
        must_arrive: bool,
    ) -> Result<&mut Self, Obstacle> {
        let slot = memory.get::<Option<Self>>();
        let kept = slot
            .take()
            .filter(|kept| kept.source == source && *kept.session.script() == script);
        Ok(slot.insert(match kept {
            Some(kept) => kept,
            None => Self::start(source, script, must_arrive)?,
        }))
    }

    fn start(source: Arc<str>, script: Script, must_arrive: bool) -> Result<Self, Obstacle> {
        let mut session =
            Session::start(&source, script).map_err(|causes| Obstacle::of(&source, causes))?;
        let mut glimpse = Window::default();
        (glimpse.instants, glimpse.threads) = (1, 0);
        for _ in 0..MOST_RESUMPTIONS {
            if !must_arrive
                || !session.snapshot(&glimpse).is_pending
                || session.apply(Command::Resume).is_err()
            {
                break;
            }
        }
        Ok(Self {
            source,
            session,
            holdings: holdings::Tracker::default(),
        })
    }
}

impl Obstacle {
    fn of(source: &str, mut causes: Vec<Diagnostic>) -> Self {
        let is_error = |diagnostic: &Diagnostic| diagnostic.severity == Severity::Error;
        let cause = Box::new(causes.swap_remove(causes.iter().position(is_error).unwrap_or(0)));
        if editor::diagnostics(source).iter().any(is_error) {
            Self::Invalid(cause)
        } else {
            Self::CannotStart(cause)
        }
    }
}

#[cfg(test)]
mod tests;
