//! A run from the start, instant after instant, as fast as it goes.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::failure::Failure;
use super::player::{Player, Scenario, load};
use super::{Choice, Script, UserInput};
use crate::diagnostic::Diagnostic;
use crate::machine::{self, Cause, Limits, Machine, Pace, Value};
use crate::program::Program;

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settings {
    /// In place of the `const`s of those names.
    pub constants: Vec<(String, u64)>,
    pub seed: u64,
    /// The steps that one instant may take.
    pub step_budget: u64,
    /// The bytes that the state of the run may take.
    pub memory_limit: usize,
    pub inputs: Vec<UserInput>,
    pub choices: Vec<Choice>,
}

impl Settings {
    pub const DEFAULT_STEP_BUDGET: u64 = 100_000_000;
    pub const DEFAULT_MEMORY_LIMIT: usize = 512 << 20;
    pub const LARGEST_MEMORY_LIMIT: usize = Limits::LARGEST_MEMORY;

    /// Only the stepwise pace counts positions and follows extrusion, which a script needs.
    pub(super) fn pace(&self) -> Pace {
        if self.inputs.is_empty() && self.choices.is_empty() {
            Pace::Fast
        } else {
            Pace::Stepwise
        }
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            constants: Vec::new(),
            seed: 0,
            step_budget: Self::DEFAULT_STEP_BUDGET,
            memory_limit: Self::DEFAULT_MEMORY_LIMIT,
            inputs: Vec::new(),
            choices: Vec::new(),
        }
    }
}

impl From<&Script> for Settings {
    fn from(script: &Script) -> Self {
        Self {
            seed: script.seed,
            step_budget: script.step_budget,
            inputs: script.inputs.clone(),
            choices: script.choices.clone(),
            ..Self::default()
        }
    }
}

/// The measures of an instant. A size stops at the largest machine word.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Instant {
    pub instant: u64,
    /// The program's size at the start of the instant, inputs aside.
    pub size: u64,
    pub steps: u64,
    /// The size of the list of the values input.
    pub input_size: u64,
}

impl Instant {
    pub(super) fn of(machine: &Machine) -> Self {
        let machine::Measures {
            size,
            steps,
            input_size,
        } = machine.measures();
        Self {
            instant: machine.instant().unwrap_or(0),
            size,
            steps,
            input_size,
        }
    }
}

/// A signal with its values in source syntax, in the order of emission.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Emitted {
    pub signal: String,
    pub values: Vec<String>,
}

pub struct Run {
    pub(super) player: Player,
    pub(super) scenario: Scenario,
    warnings: Vec<Diagnostic>,
}

impl Run {
    /// Checks the program and unrolls its `main`.
    pub fn start(source: &str, settings: &Settings) -> Result<Self, Vec<Diagnostic>> {
        Self::start_at(settings.pace(), source, settings)
    }

    pub(super) fn start_at(
        pace: Pace,
        source: &str,
        settings: &Settings,
    ) -> Result<Self, Vec<Diagnostic>> {
        let (program, warnings) = load(source, &settings.constants)?;
        Ok(Self {
            warnings,
            ..Self::of_program(&program, pace, source, settings)?
        })
    }

    pub(super) fn of_program(
        program: &Rc<Program>,
        pace: Pace,
        source: &str,
        settings: &Settings,
    ) -> Result<Self, Vec<Diagnostic>> {
        let player = Player::new(program, source, settings, pace)?;
        let scenario = Scenario::new(source.into(), &settings.inputs, &settings.choices);
        Ok(Self {
            player,
            scenario,
            warnings: Vec::new(),
        })
    }

    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The inputs and choices of the settings that have not fitted so far, in words.
    pub fn skipped(&self) -> &[String] {
        &self.player.skipped
    }

    /// A run that has failed gives the same failure again.
    pub fn next_instant(&mut self) -> Result<Instant, Box<Failure>> {
        self.player.finish_instant(&self.scenario);
        match &self.player.failure {
            Some(failure) => Err(Box::new(Failure::clone(failure))),
            None => Ok(Instant::of(&self.player.machine)),
        }
    }

    /// The declared free signals emitted in the last instant, in the order of their declaration.
    /// Fails if they are too long to print.
    pub fn signals(&self) -> Result<Vec<Emitted>, Box<Diagnostic>> {
        let machine = &self.player.machine;
        let mut room = Limits::PRINTED_BYTES;
        let mut signals = Vec::new();
        for signal in present_free_signals(machine) {
            let identity = machine.identity(signal);
            let mut values = Vec::new();
            for &value in machine.values_on(signal) {
                let mut text = String::new();
                if !machine.write_value(value, room, &mut text) || text.len() > room {
                    let failure =
                        machine::Failure::new(Cause::Output, machine.origin(identity).span);
                    let diagnostic = failure.diagnostic(machine.instant());
                    return Err(Box::new(super::failure::located(
                        diagnostic,
                        &self.scenario.source,
                    )));
                }
                room -= text.len();
                values.push(text);
            }
            signals.push(Emitted {
                signal: machine.name_of(identity),
                values,
            });
        }
        Ok(signals)
    }
}

pub(super) fn present_free_signals(machine: &Machine) -> Vec<Value> {
    let keyed = machine.present_signals().filter_map(|signal| {
        let identity = machine.identity(signal);
        Some(((machine.declaration(identity)?, identity), signal))
    });
    let mut keyed: Vec<_> = keyed.collect();
    keyed.sort_unstable_by_key(|&(key, _)| key);
    keyed.into_iter().map(|(_, signal)| signal).collect()
}
