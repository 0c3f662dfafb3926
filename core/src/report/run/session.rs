//! A run that the user steers: forward and back, with inputs and choices.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::exploration::explore_from;
use super::failure::located;
use super::history::History;
use super::player::{Player, Scenario, load};
use super::timeline::{Column, MOST_ROWS};
use super::{
    Choice, Exploration, ExploreSettings, Instant, Phase, Position, SCHEDULER_VERSION, Script,
    Settings, Snapshot, Step, Timeline, UserInput, Window, grid, user_input, views,
};
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::machine::{Move, Pace};

/// The steps that one command may take, besides the instant that passes them.
const ALLOWANCE: u64 = 16_000_000;
const MOST_COLUMNS: u32 = 1_000;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Command {
    Step,
    StepBack,
    /// To the end of this instant, or from there to the end of the next.
    NextInstant,
    /// To the end of the instant before, or to the very start.
    PreviousInstant,
    Seek(Position),
    /// Goes on towards the position of a pending snapshot.
    Resume,
    /// Forgets the choices, which were made in another run.
    SetSeed(u64),
    SetStepBudget(u64),
    /// Replays from the input's instant to the current one, forgetting the choices on the way.
    AddInput(UserInput),
    /// By its position in the script's inputs.
    RemoveInput(usize),
    /// Takes the next step with this thread. `value` is a position in its `receivable`.
    Move {
        thread: u32,
        value: Option<u32>,
    },
    /// Ends this instant with `!signal` in this order: see [`super::CollectedList`].
    Reorder {
        signal: String,
        order: Vec<u32>,
    },
    /// Plays this instant to its end with the choices of an [`super::Outcome`].
    Replay(Vec<Choice>),
    /// Leaves every choice to the seed again.
    ForgetChoices,
}

/// No command takes long: see [`Snapshot::is_pending`].
pub struct Session {
    /// Its position is the one asked for, which `player` may not have reached yet.
    script: Script,
    history: History,
    player: Player,
    last_step: Step,
    /// Where the filling of the timeline stopped.
    walker: Option<Player>,
}

impl Session {
    pub const LARGEST_STEP_BUDGET: u64 = Settings::DEFAULT_STEP_BUDGET;
    pub const MEMORY_LIMIT: usize = 128 << 20;

    /// Starts at the script's position, or on the way there.
    pub fn start(source: &str, script: Script) -> Result<Self, Vec<Diagnostic>> {
        let (program, _warnings) = load(source, &[])?;
        Self::of_program(&program, source.into(), script)
    }

    fn of_program(
        program: &Rc<crate::program::Program>,
        source: Rc<str>,
        script: Script,
    ) -> Result<Self, Vec<Diagnostic>> {
        let player = Player::new(
            program,
            &source,
            &Settings::for_page(&script),
            Pace::Stepwise,
        )?;
        let history = History::new(
            player.clone(),
            Scenario::new(source, &script.inputs, &script.choices),
        );
        let mut session = Self {
            script,
            history,
            player,
            last_step: Step::default(),
            walker: None,
        };
        session.seek(session.script.position);
        Ok(session)
    }

    pub fn script(&self) -> &Script {
        &self.script
    }

    /// A command that is refused changes nothing. The spans of a refused input are in its value.
    pub fn apply(&mut self, command: Command) -> Result<(), Box<Diagnostic>> {
        let here @ Position { instant, step } = self.position();
        let end_of_previous = instant
            .checked_sub(1)
            .map(Position::end_of)
            .unwrap_or_default();
        match command {
            Command::Step => self.seek(self.player.next_position()),
            Command::StepBack if step == 0 => self.seek(end_of_previous),
            Command::StepBack => self.seek(Position {
                instant,
                step: step - 1,
            }),
            Command::NextInstant => {
                self.seek(Position::end_of(self.player.next_position().instant))
            }
            Command::PreviousInstant => self.seek(end_of_previous),
            Command::Seek(position) => self.seek(position),
            Command::Resume => self.seek(self.script.position),
            Command::SetSeed(seed) => self.restart(Script {
                seed,
                choices: Vec::new(),
                ..self.script.clone()
            })?,
            Command::SetStepBudget(step_budget) => self.restart(Script {
                step_budget,
                ..self.script.clone()
            })?,
            Command::AddInput(input) => {
                self.check_input(&input)?;
                let from = Position::start_of(input.instant);
                self.script.inputs.push(input);
                self.rewrite(from, Vec::new(), self.script.position);
            }
            Command::RemoveInput(position) if position < self.script.inputs.len() => {
                let from = Position::start_of(self.script.inputs.remove(position).instant);
                self.rewrite(from, Vec::new(), self.script.position);
            }
            Command::RemoveInput(_) => return Err(refusal("there is no such input")),
            Command::Move { thread, value } => {
                if self.player.phase() != Phase::Running
                    || !self.player.machine.can_make(Move { thread, value })
                {
                    return Err(refusal("that thread cannot make that move now"));
                }
                self.rewrite(
                    here,
                    vec![Choice::Thread {
                        instant,
                        step,
                        thread,
                        value,
                    }],
                    self.player.next_position(),
                );
            }
            Command::Reorder { signal, order } => self.reorder(signal, order)?,
            Command::Replay(choices) => self.rewrite(
                Position::start_of(instant),
                choices,
                Position::end_of(instant),
            ),
            Command::ForgetChoices => {
                self.rewrite(Position::default(), Vec::new(), self.script.position)
            }
        }
        Ok(())
    }

    pub fn snapshot(&mut self, window: &Window) -> Snapshot {
        let column = self.current_column();
        let (timeline, is_filled) = self.timeline(window, &column);
        let (machine, phase) = (&self.player.machine, self.player.phase());
        let (threads, signals) = views::threads_and_signals(
            machine,
            phase,
            &self.history.scenario.source,
            window,
            &self.last_step,
        );
        let definitions = views::definition_counts(machine);
        let mut notices = self.player.skipped.clone();
        if self.script.scheduler != SCHEDULER_VERSION {
            notices.insert(
                0,
                "This run was recorded by a newer release, so its choices may differ here."
                    .to_owned(),
            );
        }
        Snapshot {
            script: self.script.clone(),
            position: self.position(),
            phase,
            is_pending: !is_filled || self.player.is_before(self.script.position),
            furthest_instant: self.history.furthest_instant,
            measures: Instant::of(machine),
            step: self.last_step.clone(),
            threads,
            thread_count: definitions.iter().map(|(_, count)| count).sum(),
            definitions,
            signals,
            grids: grid::grids(machine, column.families()),
            timeline,
            failure: self.player.failure.as_deref().cloned(),
            notices,
        }
    }

    /// The outcomes of the current instant, from its start.
    pub fn explore(&mut self, settings: &ExploreSettings) -> Exploration {
        let start = self.replay_to(Position::start_of(self.position().instant));
        explore_from(&start, &self.history.scenario.source, settings)
    }

    fn position(&self) -> Position {
        self.player.position.unwrap_or_default()
    }

    fn seek(&mut self, target: Position) {
        self.history.allowance = ALLOWANCE;
        let is_stuck = self.player.failure.is_some() && self.position() <= target;
        if !is_stuck && !self.player.is_at(target) {
            self.history.approach(&mut self.player, target);
            self.last_step = self.history.advance(&mut self.player, target);
            let further = if self.player.failure.is_some() {
                0
            } else {
                self.history.furthest_instant
            };
            self.history.furthest_instant = further.max(self.player.instant());
        }
        self.script.position = match self.player.phase() {
            _ if self.player.is_before(target) => target,
            Phase::Ended | Phase::Failed => Position::end_of(self.position().instant),
            Phase::Running | Phase::Suspended => self.position(),
        };
    }

    /// Another player, at a position that the session has passed.
    fn replay_to(&mut self, target: Position) -> Player {
        let mut player = self.history.player_before(target).clone();
        self.history.allowance = u64::MAX;
        self.history.advance(&mut player, target);
        self.history.allowance = ALLOWANCE;
        player
    }

    /// Puts `choices` in place of those taken at `from` and later, then goes to `target`.
    fn rewrite(&mut self, from: Position, choices: Vec<Choice>, target: Position) {
        self.script
            .choices
            .retain(|choice| choice.position() < from);
        self.script.choices.extend(
            choices
                .into_iter()
                .filter(|choice| choice.position() >= from),
        );
        let scenario = Scenario::new(
            Rc::clone(&self.history.scenario.source),
            &self.script.inputs,
            &self.script.choices,
        );
        self.history.change_from(from, scenario);
        self.walker = None;
        if !self.player.is_before(from) {
            self.player = self.history.player_before(from.min(target)).clone();
        }
        self.seek(target);
    }

    fn restart(&mut self, script: Script) -> Result<(), Box<Diagnostic>> {
        let (program, source) = (
            Rc::clone(self.player.machine.program()),
            Rc::clone(&self.history.scenario.source),
        );
        *self = Self::of_program(&program, source, script)
            .map_err(|mut errors| Box::new(errors.remove(0)))?;
        Ok(())
    }

    /// An input in the future is checked against the names that are extruded by now.
    fn check_input(&mut self, input: &UserInput) -> Result<(), Box<Diagnostic>> {
        let is_future = input.instant > self.position().instant;
        let mut player = if is_future {
            self.player.clone()
        } else {
            self.replay_to(Position::start_of(input.instant))
        };
        user_input::give(&mut player.machine, input, &mut ())
            .map_err(|refusal| Box::new(located(*refusal, &input.value)))
    }

    fn reorder(&mut self, signal: String, order: Vec<u32>) -> Result<(), Box<Diagnostic>> {
        let mut machine = self.player.machine.clone();
        let found = machine
            .present_signals()
            .find(|&it| machine.show(it) == signal);
        if !found.is_some_and(|found| machine.fix_order(found, &order)) {
            return Err(refusal("that is no order of the signal's values"));
        }
        let instant = self.position().instant;
        let is_another = |choice: &&Choice| matches!(choice, Choice::Order { instant: at, signal: other, .. } if *at == instant && *other != signal);
        let mut orders: Vec<Choice> = self
            .script
            .choices
            .iter()
            .filter(is_another)
            .cloned()
            .collect();
        orders.push(Choice::Order {
            instant,
            signal,
            order,
        });
        self.rewrite(Position::end_of(instant), orders, Position::end_of(instant));
        Ok(())
    }

    fn current_column(&self) -> Column {
        let kept = self
            .history
            .columns
            .get(&self.position().instant)
            .filter(|_| self.player.phase() == Phase::Ended);
        kept.cloned()
            .unwrap_or_else(|| Column::of(&self.player.machine))
    }

    /// Also tells whether there was time for all its columns.
    fn timeline(&mut self, window: &Window, current: &Column) -> (Timeline, bool) {
        let (now, width) = (
            self.position().instant,
            u64::from(window.instants.clamp(1, MOST_COLUMNS)),
        );
        let following_end = (now + width / 4).min(self.history.furthest_instant) + 1;
        let mut first = window
            .first_instant
            .unwrap_or(following_end.saturating_sub(width));
        let end = first
            .saturating_add(width)
            .min(self.history.furthest_instant + 1);
        self.history.allowance = if self.player.is_before(self.script.position) {
            0
        } else {
            ALLOWANCE
        };
        let is_filled =
            self.history
                .fill_columns(first.saturating_sub(1)..end, now, &mut self.walker);
        let column = |instant: u64| {
            if instant == now {
                Some(current)
            } else {
                self.history.columns.get(&instant)
            }
        };
        if (first..end).contains(&now) {
            first = (first..now)
                .rfind(|&instant| column(instant).is_none())
                .map_or(first, |gap| gap + 1);
        }
        let columns: Vec<&Column> = (first..end).map_while(column).collect();
        let (before, rows) = (
            first.checked_sub(1).and_then(column),
            MOST_ROWS.min(window.rows as usize),
        );
        (
            Timeline::of(&self.player.machine, before, &columns, now, rows),
            is_filled,
        )
    }
}

impl Settings {
    /// What a script means in a browser's tab.
    pub(crate) fn for_page(script: &Script) -> Self {
        let step_budget = script.step_budget.min(Session::LARGEST_STEP_BUDGET);
        Self {
            step_budget,
            memory_limit: Session::MEMORY_LIMIT,
            ..Self::from(script)
        }
    }
}

fn refusal(message: &str) -> Box<Diagnostic> {
    Box::new(located(
        Diagnostic::error(Code::Runtime, Span::default(), message),
        "",
    ))
}
