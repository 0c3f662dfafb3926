//! Reaches any position of one run, by replaying from a checkpoint.

use std::collections::BTreeMap;
use std::ops::Range;

use super::checkpoints::Checkpoints;
use super::player::{Player, Progress, Scenario};
use super::recorder::record_step;
use super::timeline::Column;
use super::{Phase, Position, Step};

/// The columns made on the way to a position, since its timeline will want them.
const COLUMNS_ON_THE_WAY: u64 = 16;
const STEPS_BACK_FORESEEN: u32 = 10_000;
const MOST_COLUMNS: usize = 1_100;

pub(super) struct History {
    pub scenario: Scenario,
    checkpoints: Checkpoints,
    /// Of whole instants, or of one that failed.
    pub columns: BTreeMap<u64, Column>,
    pub furthest_instant: u64,
    failing_instant: Option<u64>,
    /// The work left before the caller must be answered.
    pub allowance: u64,
}

impl History {
    pub(super) fn new(start: Player, scenario: Scenario) -> Self {
        Self {
            scenario,
            checkpoints: Checkpoints::new(start),
            columns: BTreeMap::new(),
            furthest_instant: 0,
            failing_instant: None,
            allowance: 0,
        }
    }

    /// A player from which `target` is at least one step away.
    pub(super) fn player_before(&self, target: Position) -> &Player {
        self.checkpoints.before(target)
    }

    /// Puts `player` where it is nearest to `target`, and at least one step before it.
    pub(super) fn approach(&mut self, player: &mut Player, target: Position) {
        let stored = self.player_before(target);
        if player.is_before(target) && player.position >= stored.position {
            return;
        }
        *player = stored.clone();
        // One step back is seldom the last, and the next ones should not replay as much.
        let landmark = Position {
            step: target.step.saturating_sub(STEPS_BACK_FORESEEN),
            ..target
        };
        if target != Position::end_of(target.instant)
            && landmark < target
            && player.is_before(landmark)
        {
            self.advance(player, landmark);
            if !player.is_before(target) {
                *player = self.player_before(target).clone();
            }
            self.checkpoints.keep_recent(player);
        }
    }

    /// For a scenario that differs from the last one only in the steps that lead to `position`
    /// and beyond.
    pub(super) fn change_from(&mut self, position: Position, scenario: Scenario) {
        self.scenario = scenario;
        self.checkpoints.forget_from(position);
        self.columns.split_off(&position.instant);
        self.failing_instant = None;
    }

    /// Takes one step or more, and gives the last. Stops at `target`, at the end of its instant,
    /// at a failure, or when the allowance is spent.
    #[cfg_attr(panic = "immediate-abort", optimize(speed))]
    pub(super) fn advance(&mut self, player: &mut Player, target: Position) -> Step {
        let mut last_stored = self.checkpoints.last_work();
        let mut deadline = player.work().saturating_add(self.allowance);
        loop {
            let next = player.next_position();
            let ends_there = next.instant == target.instant && player.phase() == Phase::Suspended;
            let mut last_step = None;
            if next.instant < target.instant
                && self.failing_instant != Some(next.instant)
                && player.can_rush(&self.scenario)
            {
                player.rush(&self.scenario);
                if player.failure.is_some() {
                    // Only a replay, step by step, can tell where.
                    self.failing_instant = Some(next.instant);
                    *player = self.player_before(Position::start_of(next.instant)).clone();
                    continue;
                }
            } else if next >= target || ends_there || player.work() >= deadline {
                last_step = Some(record_step(player, &self.scenario));
            } else if let Progress::Failed = player.step(&self.scenario, &mut ()) {
                last_step = Some(record_step(player, &self.scenario));
            }
            let is_over = matches!(player.phase(), Phase::Ended | Phase::Failed);
            if is_over && target.instant.saturating_sub(next.instant) <= COLUMNS_ON_THE_WAY {
                deadline = deadline.saturating_sub(self.keep_column(player));
            }
            if self.checkpoints.offer(player, last_stored) {
                last_stored = player.work();
            }
            if let Some(step) = last_step {
                self.allowance = deadline.saturating_sub(player.work());
                return step;
            }
        }
    }

    /// Makes the columns that `instants` lacks, and tells whether the allowance was enough.
    /// `walker` keeps the place between two calls.
    pub(super) fn fill_columns(
        &mut self,
        instants: Range<u64>,
        current: u64,
        walker: &mut Option<Player>,
    ) -> bool {
        for instant in instants.filter(|&instant| instant != current) {
            if self.columns.contains_key(&instant) {
                continue;
            }
            if self.allowance == 0 {
                return false;
            }
            let (end, beyond) = (Position::end_of(instant), Position::start_of(instant + 1));
            let stored = self.player_before(end);
            let nearer = walker
                .take()
                .filter(|it| it.is_before(end) && it.position >= stored.position);
            let player = walker.insert(nearer.unwrap_or_else(|| stored.clone()));
            self.advance(player, beyond);
            if player.failure.is_some() {
                self.furthest_instant = self.furthest_instant.min(player.instant());
                break;
            }
            if player.is_before(end) {
                return false;
            }
        }
        *walker = None;
        true
    }

    /// Gives the work that it took.
    fn keep_column(&mut self, player: &Player) -> u64 {
        let instant = player.instant();
        if self.columns.contains_key(&instant) {
            return 0;
        }
        if self.columns.len() >= MOST_COLUMNS {
            let ends = [self.columns.keys().next(), self.columns.keys().next_back()];
            let farthest = ends
                .into_iter()
                .flatten()
                .copied()
                .max_by_key(|it| it.abs_diff(instant));
            farthest.map(|farthest| self.columns.remove(&farthest));
        }
        self.columns
            .entry(instant)
            .or_insert(Column::of(&player.machine))
            .work
    }
}
