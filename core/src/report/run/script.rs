//! Everything that fixes a run besides its source. Shares store it, so its meaning is frozen.

use serde::{Deserialize, Serialize};

use crate::report::stored::always_json;

/// The version of the scheduler: what a seed, a thread's number and a step's number mean.
pub const SCHEDULER_VERSION: u32 = 1;

/// The steps that an instant may take where a script does not say.
const SCRIPT_STEP_BUDGET: u64 = 10_000_000;

/// A run, and a place in it. Any script can be played on any program: what does not fit is
/// skipped and reported.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(remote = "Self", default)]
#[non_exhaustive]
pub struct Script {
    pub scheduler: u32,
    /// Takes each choice that `choices` leaves open. Seed 0 always takes the first.
    pub seed: u64,
    /// The steps that one instant may take.
    pub step_budget: u64,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub inputs: Vec<UserInput>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub choices: Vec<Choice>,
    pub position: Position,
}

always_json!(Script);

impl Default for Script {
    fn default() -> Self {
        Self {
            scheduler: SCHEDULER_VERSION,
            seed: 0,
            step_budget: SCRIPT_STEP_BUDGET,
            inputs: Vec::new(),
            choices: Vec::new(),
            position: Position::default(),
        }
    }
}

/// A place in a run. Step 0 is the start of the instant, its inputs emitted. Each reduction adds
/// one, and the end of the instant is its last step.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
pub struct Position {
    pub instant: u64,
    pub step: u32,
}

impl Position {
    pub fn start_of(instant: u64) -> Self {
        Self { instant, step: 0 }
    }

    /// The last step of `instant`, however many it has.
    pub fn end_of(instant: u64) -> Self {
        let step = u32::MAX;
        Self { instant, step }
    }
}

/// An emission at the start of an instant, after those of the program's own `input`s.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct UserInput {
    pub instant: u64,
    /// A free or extruded signal as a run prints it: `ask`, `board[1][2]`, `reply#3`.
    pub signal: String,
    /// An expression, which may name such signals. Empty for `()`.
    #[serde(default)]
    pub value: String,
}

/// A choice taken from the seed's hands.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(remote = "Self", tag = "kind", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Choice {
    /// The thread that moves next from a position.
    Thread {
        instant: u64,
        step: u32,
        thread: u32,
        /// Which value it receives, counting from 0 in the order of emission.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        value: Option<u32>,
    },
    /// The list `!signal`, as a permutation of the order of emission.
    Order {
        instant: u64,
        signal: String,
        order: Vec<u32>,
    },
}

always_json!(Choice);

impl Choice {
    /// The position at which it is taken.
    pub fn position(&self) -> Position {
        match *self {
            Self::Thread { instant, step, .. } => Position { instant, step },
            Self::Order { instant, .. } => Position::end_of(instant),
        }
    }
}
