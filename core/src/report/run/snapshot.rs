//! What the page shows of a [`super::Session`]. Every list is capped, and long values are cut.

use serde::{Deserialize, Serialize};

use super::{Failure, Grid, Instant, Position, Script, Timeline};
use crate::diagnostic::Span;

/// How much of a run a snapshot holds.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Window {
    /// The first column of the timeline. `None` follows the current instant.
    pub first_instant: Option<u64>,
    pub instants: u32,
    pub rows: u32,
    /// How many threads to skip, in the order of their numbers.
    pub first_thread: u32,
    pub threads: u32,
}

impl Default for Window {
    fn default() -> Self {
        Self {
            first_instant: None,
            instants: 24,
            rows: 48,
            first_thread: 0,
            threads: 40,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Snapshot {
    /// Reproduces this very state: store it in a draft or a share.
    pub script: Script,
    pub position: Position,
    pub phase: Phase,
    /// Whether the session paused on its way to `script.position`, or in filling the timeline.
    /// [`super::Command::Resume`] goes on.
    pub is_pending: bool,
    /// The last instant reached under this script.
    pub furthest_instant: u64,
    /// Of this instant, so far.
    pub measures: Instant,
    /// The step that led here.
    pub step: Step,
    /// Those in the window, and a few more if the step touched them. Once the instant has ended,
    /// these are the threads of the next.
    pub threads: Vec<ThreadView>,
    pub thread_count: u32,
    /// How many threads, shown or not, stand in each definition.
    pub definitions: Vec<(String, u32)>,
    /// The signals that the shown threads hold, then others that are present.
    pub signals: Vec<SignalView>,
    pub grids: Vec<Grid>,
    pub timeline: Timeline,
    pub failure: Option<Failure>,
    /// What of the script could not be followed, in words.
    pub notices: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Phase {
    /// Some thread can move.
    Running,
    /// None can: the next step ends the instant.
    Suspended,
    /// The next step begins another instant.
    Ended,
    Failed,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Rule {
    /// The start of an instant, with its inputs.
    #[default]
    Begin,
    Call,
    Emit,
    Receive,
    If,
    Match,
    /// The end of an instant.
    End,
    /// The step that was tried failed.
    Failure,
}

impl Rule {
    pub fn name(self) -> &'static str {
        match self {
            Self::Begin => "Start of the instant",
            Self::Call => "Call",
            Self::Emit => "Emission",
            Self::Receive => "Reception",
            Self::If => "Conditional",
            Self::Match => "Pattern matching",
            Self::End => "End of the instant",
            Self::Failure => "Failure",
        }
    }
}

/// One step, and what it changed.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Step {
    pub rule: Rule,
    /// A sentence or two, with code between backquotes.
    pub summary: String,
    pub thread: Option<u32>,
    /// The definition that the thread is in after the step.
    pub definition: Option<String>,
    /// The process that moved.
    pub span: Option<Span>,
    /// The branch of an `if`, or the pattern of a `match`, that was taken.
    pub branch: Option<Span>,
    /// The steps that it counts for, those of functions and operators included.
    pub cost: u64,
    /// What it emitted; for the start of an instant, the inputs.
    pub emitted: Vec<Message>,
    pub received: Option<Message>,
    /// The fresh signals that it made.
    pub created: Vec<String>,
    /// The threads that the one that moved became, itself included if it goes on.
    pub successors: Vec<u32>,
    /// The threads that its emission lets go on.
    pub woken: Vec<u32>,
    pub collected: Vec<CollectedList>,
    pub extruded: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Message {
    pub signal: String,
    pub value: String,
    /// Whether the signal already held the value.
    pub was_there: bool,
}

/// A list `!signal`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CollectedList {
    pub signal: String,
    pub list: String,
    pub length: u32,
    /// In the order of emission. Empty, like `order`, for a list too long to reorder.
    pub values: Vec<String>,
    /// The position in `values` of each item of the list.
    pub order: Vec<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum ThreadState {
    /// It can move now.
    Ready,
    /// It stands at a `present` whose signal is there, so it too can move now.
    Receiving,
    /// It stands at a `present` whose signal is absent so far.
    Waiting,
    Paused,
    /// It is a call that starts the next instant.
    Next,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ThreadView {
    /// A thread keeps its number through calls and instants.
    pub id: u32,
    /// The definition that it stands in, or is about to enter.
    pub definition: String,
    pub state: ThreadState,
    /// The process that it stands at.
    pub span: Span,
    /// That process on one line.
    pub text: String,
    /// Names and values: its parameters, then the other variables that it will use.
    pub variables: Vec<(String, String)>,
    /// The signal of its `present`.
    pub awaits: Option<String>,
    /// What it can receive. [`super::Command::Move`] takes a position in this list.
    pub receivable: Vec<String>,
    /// The signals that it can reach through the variables that it will use, or that it names.
    pub holds: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Visibility {
    /// Declared by `signal`.
    Free,
    /// Made by `new`, and unknown outside.
    Private,
    /// Made by `new`, and since emitted where the outside sees it. It takes inputs.
    Extruded,
}

/// What does not change about a signal, or about each member of a family.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SignalInfo {
    /// Unique in its run: `ask`, `board[1][2]`, `reply#3`.
    pub name: String,
    pub region: String,
    /// The type of its values.
    pub carries: String,
    /// Where it is declared.
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SignalView {
    pub info: SignalInfo,
    pub visibility: Visibility,
    /// The first few, in the order of emission.
    pub values: Vec<String>,
    pub value_count: u32,
}
