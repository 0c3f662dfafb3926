//! A machine that follows a script.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::failure::{Failure, located};
use super::{Choice, Phase, Position, Settings, UserInput, user_input};
use crate::diagnostic::Diagnostic;
use crate::machine::{self, Limits, Machine, Move, Pace, Thread, Watcher};
use crate::program::Program;
use crate::report::source::locate;
use crate::types::compile;

const MOST_SKIPPED: usize = 20;
/// What an instant costs besides its steps, as a number of steps.
const WORK_OF_AN_INSTANT: u64 = 32;
/// Likewise for a reduction that is taken on its own.
const WORK_OF_A_REDUCTION: u64 = 4;

/// The program in `source`, with its warnings.
pub(super) fn load(
    source: &str,
    constants: &[(String, u64)],
) -> Result<(Rc<Program>, Vec<Diagnostic>), Vec<Diagnostic>> {
    let mut compiled = compile(source, constants);
    locate(source, &mut compiled.diagnostics);
    match compiled.program {
        Some(program) => Ok((Rc::new(program), compiled.diagnostics)),
        None => Err(compiled.diagnostics),
    }
}

/// A source with the user's inputs and choices, by where they apply.
pub(super) struct Scenario {
    pub source: Rc<str>,
    inputs: BTreeMap<u64, Vec<UserInput>>,
    moves: BTreeMap<Position, Move>,
    orders: BTreeMap<u64, BTreeMap<String, Vec<u32>>>,
}

impl Scenario {
    pub(super) fn new(source: Rc<str>, inputs: &[UserInput], choices: &[Choice]) -> Self {
        let mut scenario = Self {
            source,
            inputs: BTreeMap::new(),
            moves: BTreeMap::new(),
            orders: BTreeMap::new(),
        };
        for input in inputs {
            scenario
                .inputs
                .entry(input.instant)
                .or_default()
                .push(input.clone());
        }
        for choice in choices {
            match choice.clone() {
                Choice::Thread { thread, value, .. } => {
                    _ = scenario
                        .moves
                        .insert(choice.position(), Move { thread, value })
                }
                Choice::Order {
                    instant,
                    signal,
                    order,
                } => {
                    _ = scenario
                        .orders
                        .entry(instant)
                        .or_default()
                        .insert(signal, order)
                }
            }
        }
        scenario
    }

    fn has_choices_in(&self, instant: u64) -> bool {
        let mut moves = self
            .moves
            .range(Position::start_of(instant)..=Position::end_of(instant));
        moves.next().is_some() || self.orders.contains_key(&instant)
    }
}

/// What one step was.
pub(super) enum Progress {
    Began,
    /// The thread as it stood before.
    Reduced(Thread),
    Ended,
    Failed,
}

/// The user's inputs and choices aside, a clone of a player goes on as the player would.
#[derive(Clone)]
pub(super) struct Player {
    pub machine: Machine,
    pace: Pace,
    /// `None` before the first instant.
    pub position: Option<Position>,
    has_ended: bool,
    pub failure: Option<Rc<Failure>>,
    /// The parts of the script that did not fit, in words.
    pub skipped: Vec<String>,
    earlier_work: u64,
}

impl Player {
    /// Unrolls `main`.
    pub(super) fn new(
        program: &Rc<Program>,
        source: &str,
        settings: &Settings,
        pace: Pace,
    ) -> Result<Self, Vec<Diagnostic>> {
        let limits = Limits {
            steps: settings.step_budget,
            memory: settings.memory_limit,
        };
        let machine = Machine::new(program, pace, settings.seed, limits);
        let mut machine =
            machine.map_err(|failure| vec![located(failure.diagnostic(None), source)])?;
        if let Err(failure) = machine.set_up() {
            return Err(vec![
                Failure::explain(&failure, &mut machine, source).diagnostic,
            ]);
        }
        let earlier_work = machine.footprint() as u64 / 16;
        Ok(Self {
            machine,
            pace,
            position: None,
            has_ended: true,
            failure: None,
            skipped: Vec::new(),
            earlier_work,
        })
    }

    #[inline]
    pub(super) fn phase(&self) -> Phase {
        match self {
            Self {
                failure: Some(_), ..
            } => Phase::Failed,
            Self {
                has_ended: true, ..
            } => Phase::Ended,
            _ if self.machine.is_suspended() => Phase::Suspended,
            _ => Phase::Running,
        }
    }

    /// A rough measure of the time taken to get here from the source, in steps.
    #[inline]
    pub(super) fn work(&self) -> u64 {
        self.earlier_work + self.machine.work()
    }

    /// The position after one more step.
    #[inline]
    pub(super) fn next_position(&self) -> Position {
        match self.position {
            None => Position::start_of(0),
            Some(Position { instant, .. }) if self.has_ended => Position::start_of(instant + 1),
            Some(Position { instant, step }) => Position {
                instant,
                step: step.saturating_add(1),
            },
        }
    }

    /// Whether a step from here goes towards `target`.
    pub(super) fn is_before(&self, target: Position) -> bool {
        self.failure.is_none() && self.next_position() <= target
    }

    /// Whether this is the last position, in the instant of `target`, that does not pass it.
    pub(super) fn is_at(&self, target: Position) -> bool {
        !self.is_before(target)
            && self
                .position
                .is_some_and(|here| here.instant == target.instant && here <= target)
    }

    /// Goes to the end of this instant, or from there to the end of the next.
    pub(super) fn finish_instant(&mut self, scenario: &Scenario) {
        loop {
            if self.can_rush(scenario) {
                self.rush(scenario)
            } else {
                _ = self.step(scenario, &mut ())
            }
            if self.has_ended || self.failure.is_some() {
                return;
            }
        }
    }

    /// Whether an instant has just begun in which the user takes no choice.
    #[inline]
    pub(super) fn can_rush(&self, scenario: &Scenario) -> bool {
        self.failure.is_none()
            && self.position.is_some_and(|Position { instant, step }| {
                step == 0 && !scenario.has_choices_in(instant)
            })
    }

    /// Goes to the end of the instant without counting its positions. If that fails, the player is
    /// good for its failure alone.
    pub(super) fn rush(&mut self, scenario: &Scenario) {
        self.position = Some(Position::end_of(self.instant()));
        match self.machine.rush() {
            Ok(()) => self.note_end(),
            Err(failure) => {
                self.failure = Some(Rc::new(Failure::explain(
                    &failure,
                    &mut self.machine,
                    &scenario.source,
                )))
            }
        }
    }

    fn note_end(&mut self) {
        self.has_ended = true;
        // Only a script or a view can tell which names are extruded.
        if self.pace == Pace::Stepwise {
            self.machine.extrude();
        }
    }

    /// At the fast pace, only the beginning of an instant.
    #[cfg_attr(panic = "immediate-abort", optimize(speed))]
    pub(super) fn step<W: Watcher>(&mut self, scenario: &Scenario, watcher: &mut W) -> Progress {
        if self.failure.is_some() {
            return Progress::Failed;
        }
        let from = self
            .position
            .replace(self.next_position())
            .unwrap_or_default();
        let result = if self.has_ended {
            self.begin(scenario, watcher)
        } else {
            self.go_on(from, scenario, watcher)
        };
        result.unwrap_or_else(|failure| {
            let machine = &mut self.machine.clone();
            self.failure = Some(Rc::new(Failure::explain(
                &failure,
                machine,
                &scenario.source,
            )));
            Progress::Failed
        })
    }

    fn begin<W: Watcher>(
        &mut self,
        scenario: &Scenario,
        watcher: &mut W,
    ) -> Result<Progress, Box<machine::Failure>> {
        self.earlier_work = self.work() + WORK_OF_AN_INSTANT;
        self.has_ended = false;
        self.machine.begin_instant(watcher)?;
        let instant = self.instant();
        for input in scenario.inputs.get(&instant).into_iter().flatten() {
            if let Err(refusal) = user_input::give(&mut self.machine, input, watcher) {
                self.skip(format!(
                    "the input on `{}` was skipped: {}",
                    input.signal, refusal.message
                ));
            }
        }
        Ok(Progress::Began)
    }

    #[inline]
    fn go_on<W: Watcher>(
        &mut self,
        from: Position,
        scenario: &Scenario,
        watcher: &mut W,
    ) -> Result<Progress, Box<machine::Failure>> {
        self.earlier_work += WORK_OF_A_REDUCTION;
        let wanted = scenario.moves.get(&from).copied();
        let chosen = wanted.filter(|&chosen| self.machine.can_make(chosen));
        if chosen != wanted {
            self.skip(format!(
                "the choice at step {} was skipped: that thread cannot make that move",
                from.step
            ));
        }
        if let Some(thread) = self.machine.reduce(chosen, watcher)? {
            return Ok(Progress::Reduced(thread));
        }
        self.apply_last_choices(from, scenario);
        self.machine.end_instant(watcher)?;
        self.note_end();
        Ok(Progress::Ended)
    }

    fn apply_last_choices(&mut self, from: Position, scenario: &Scenario) {
        if scenario
            .moves
            .range(from..=Position::end_of(from.instant))
            .any(|(&position, _)| position != from)
        {
            self.skip("a choice was skipped: the instant ends before it".to_owned());
        }
        let Some(mut orders) = scenario.orders.get(&from.instant).cloned() else {
            return;
        };
        for signal in self.machine.present_signals().collect::<Vec<_>>() {
            let name = self.machine.name_of(self.machine.identity(signal));
            if orders
                .get(&name)
                .is_some_and(|order| self.machine.fix_order(signal, order))
            {
                orders.remove(&name);
            }
        }
        for name in orders.keys() {
            self.skip(format!(
                "the order of `!{name}` was skipped: the signal has other values"
            ));
        }
    }

    pub(super) fn instant(&self) -> u64 {
        self.position.unwrap_or_default().instant
    }

    fn skip(&mut self, reason: String) {
        if self.skipped.len() < MOST_SKIPPED {
            self.skipped
                .push(format!("In instant {}, {reason}.", self.instant()));
        }
    }
}
