//! The jobs of the gallery, the lessons and the exercises.

use serde::{Deserialize, Serialize};
use spi_core::report::check::{self, Options, Verdict};
use spi_core::report::editor::{self, LibraryFunction};
use spi_core::report::exercise::{Assessment, Exercise, Test};

use crate::{Handler, Job, Memory, milliseconds};

pub(crate) const HANDLERS: &[Handler] = &[
    Handler::of::<Judge>(),
    Handler::of::<ListLibrary>(),
    Handler::of::<ReadExercise>(),
    Handler::of::<WriteExercise>(),
    Handler::of::<DraftExercise>(),
    Handler::of::<CompleteExercise>(),
    Handler::of::<Assess>(),
    Handler::of::<ApplyTest>(),
];

const ALLOWED_MILLISECONDS: f64 = 30_000.0;

/// Gives the verdict on a program.
#[derive(Serialize, Deserialize)]
pub struct Judge(pub String);

impl Job for Judge {
    type Output = Verdict;

    fn run(self, _: &mut Memory) -> Verdict {
        check::check(&self.0, &Options::default(), &time_limit()).verdict
    }
}

#[derive(Serialize, Deserialize)]
pub struct ListLibrary;

impl Job for ListLibrary {
    type Output = Vec<LibraryFunction>;

    fn run(self, _: &mut Memory) -> Self::Output {
        editor::library()
    }
}

/// Gives the exercise in the text of an exercise file.
#[derive(Serialize, Deserialize)]
pub struct ReadExercise(pub String);

impl Job for ReadExercise {
    type Output = Result<Exercise, String>;

    fn run(self, _: &mut Memory) -> Self::Output {
        Exercise::from_markdown(&self.0)
    }
}

/// Gives the text of an exercise's file.
#[derive(Serialize, Deserialize)]
pub struct WriteExercise(pub Exercise);

impl Job for WriteExercise {
    type Output = String;

    fn run(self, _: &mut Memory) -> String {
        self.0.to_markdown()
    }
}

/// Gives a first draft of an exercise that this program solves.
#[derive(Serialize, Deserialize)]
pub struct DraftExercise(pub String);

impl Job for DraftExercise {
    type Output = Exercise;

    fn run(self, _: &mut Memory) -> Exercise {
        Exercise::draft(&self.0, &time_limit())
    }
}

/// Gives the exercise with its traces, or says why it is not fit to hand out.
#[derive(Serialize, Deserialize)]
pub struct CompleteExercise(pub Exercise);

impl Job for CompleteExercise {
    type Output = Result<Exercise, String>;

    fn run(self, _: &mut Memory) -> Self::Output {
        self.0.complete(&time_limit())
    }
}

/// Marks a program.
#[derive(Serialize, Deserialize)]
pub struct Assess(pub Exercise, pub String);

impl Job for Assess {
    type Output = Result<Assessment, String>;

    fn run(self, _: &mut Memory) -> Self::Output {
        self.0.assess(&self.1, &time_limit())
    }
}

/// Gives a program with the inputs of a test.
#[derive(Serialize, Deserialize)]
pub struct ApplyTest(pub Test, pub String);

impl Job for ApplyTest {
    type Output = String;

    fn run(self, _: &mut Memory) -> String {
        self.0.program(&self.1)
    }
}

fn time_limit() -> impl Fn() -> bool {
    let deadline = milliseconds() + ALLOWED_MILLISECONDS;
    move || milliseconds() > deadline
}
