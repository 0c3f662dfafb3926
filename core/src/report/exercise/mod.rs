//! Exercises that check themselves: a task, a program to start from, and tests of behaviour.

mod assess;
mod author;
mod declarations;
mod file;
mod trace;

use serde::{Deserialize, Serialize};

use crate::report::stored::always_json;

pub use assess::{Assessment, Criterion, Difference};

/// The newest format. Every older one stays readable.
const VERSION: u32 = 1;

const MOST_TESTS: usize = 32;
const MOST_INSTANTS: u32 = 1000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(remote = "Self", default)]
#[non_exhaustive]
pub struct Exercise {
    pub version: u32,
    pub title: String,
    /// Plain text, in which backquotes mark code and an empty line ends a paragraph.
    pub task: String,
    pub hints: Vec<String>,
    /// The program that the student is given.
    pub start: String,
    /// Empty where it is withheld.
    pub solution: String,
    /// The free signals, or families of them, on which runs are compared.
    pub watch: Vec<String>,
    /// The length of each test.
    pub instants: u32,
    pub tests: Vec<Test>,
    pub certify: Certify,
    /// The definitions of `start` that must stay as they are, annotations aside.
    pub keep: Vec<String>,
    /// The functions and threads that must have a `@size`.
    pub sized: Vec<String>,
}

always_json!(Exercise);

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(remote = "Self", default)]
#[non_exhaustive]
pub struct Test {
    /// `input` and `const` declarations, which replace those of the student's program.
    pub inputs: String,
    /// A line such as `2: out(7) | tick` for each instant in which a watched signal is emitted.
    /// Where there is none, the solution's is expected.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub trace: Option<String>,
}

always_json!(Test);

/// Whether an answer must be certified.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Certify {
    #[default]
    Yes,
    /// With no annotation inferred.
    AsWritten,
    /// Also stands for any demand of a newer format, whose version then says so.
    #[serde(other)]
    No,
}

impl Default for Exercise {
    fn default() -> Self {
        Self {
            version: VERSION,
            title: String::new(),
            task: String::new(),
            hints: Vec::new(),
            start: String::new(),
            solution: String::new(),
            watch: Vec::new(),
            instants: 8,
            tests: Vec::new(),
            certify: Certify::default(),
            keep: Vec::new(),
            sized: Vec::new(),
        }
    }
}

impl Test {
    pub fn new(inputs: impl Into<String>) -> Self {
        let inputs = inputs.into();
        Self {
            inputs,
            trace: None,
        }
    }
}

impl Exercise {
    /// Refuses what is out of range, before any program runs.
    fn check_limits(&self) -> Result<(), String> {
        check_version(self.version)?;
        if !(1..=MOST_TESTS).contains(&self.tests.len()) {
            return Err(format!("an exercise needs from 1 to {MOST_TESTS} tests"));
        }
        if !(1..=MOST_INSTANTS).contains(&self.instants) {
            return Err(format!(
                "a test must last from 1 to {MOST_INSTANTS} instants"
            ));
        }
        Ok(())
    }
}

fn check_version(version: u32) -> Result<(), String> {
    if version > VERSION {
        return Err(format!(
            "the exercise is in format {version}, and this release reads up to format {VERSION}"
        ));
    }
    Ok(())
}
