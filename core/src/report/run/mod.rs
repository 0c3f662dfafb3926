//! Running a program: straight through with [`Run`], or back and forth with [`Session`].

mod batch;
mod checkpoints;
mod exploration;
mod failure;
mod grid;
mod growth;
mod history;
mod player;
mod recorder;
mod script;
mod session;
mod snapshot;
mod timeline;
mod user_input;
mod views;

pub use batch::{Emitted, Instant, Run, Settings};
pub use exploration::{Exploration, ExploreSettings, Outcome, Verdict, explore};
pub use failure::{Failure, RecurringCall, RepeatedCall};
pub use grid::Grid;
pub use growth::{Growth, GrowthPoint, GrowthSettings, Varied, measure_growth};
pub use script::{Choice, Position, SCHEDULER_VERSION, Script, UserInput};
pub use session::{Command, Session};
pub use snapshot::*;
pub(crate) use timeline::record_timeline;
pub use timeline::{Cell, Row, Timeline};
