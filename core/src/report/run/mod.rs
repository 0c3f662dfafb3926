//! Running a program.

mod script;

pub use script::{Choice, Position, SCHEDULER_VERSION, Script, UserInput};
