//! Playing: a timer says when the next step or instant is due, and the driver takes it when it can.

use gloo::timers::callback::Interval;
use leptos::prelude::*;
use spi_core::report::run::Command;

use super::driver::Run;

pub struct Speed {
    pub label: &'static str,
    command: Command,
    milliseconds: u32,
}

const fn speed(label: &'static str, command: Command, milliseconds: u32) -> Speed {
    Speed {
        label,
        command,
        milliseconds,
    }
}

pub static SPEEDS: [Speed; 9] = [
    speed("1 step/s", Command::Step, 1000),
    speed("3 steps/s", Command::Step, 333),
    speed("10 steps/s", Command::Step, 100),
    speed("1 instant/s", Command::NextInstant, 1000),
    speed("2 instants/s", Command::NextInstant, 500),
    speed("5 instants/s", Command::NextInstant, 200),
    speed("10 instants/s", Command::NextInstant, 100),
    speed("30 instants/s", Command::NextInstant, 33),
    speed("Fastest", Command::NextInstant, 4),
];

const FIRST_SPEED: usize = 4;

/// A slow frame is made up for, but a slow program does not pile up moves.
const MOST_DUE: u32 = 3;

/// While playing, the threads and the marks in the source change no more often than this.
const DETAIL_MILLISECONDS: f64 = 180.0;

#[derive(Clone, Copy)]
pub struct Playback {
    pub is_playing: RwSignal<bool>,
    /// A position in `SPEEDS`.
    pub speed: RwSignal<usize>,
    due: StoredValue<u32>,
    details_shown_at: StoredValue<f64>,
}

impl Playback {
    pub fn new() -> Self {
        Self {
            is_playing: RwSignal::new(false),
            speed: RwSignal::new(FIRST_SPEED),
            due: StoredValue::new(0),
            details_shown_at: StoredValue::new(0.0),
        }
    }

    pub fn toggle(self) {
        self.is_playing
            .update(|is_playing| *is_playing = !*is_playing);
    }

    pub fn pause(self) {
        if self.is_playing.get_untracked() {
            self.is_playing.set(false);
        }
    }

    pub fn due_command(self) -> Option<Command> {
        let left = self
            .due
            .get_value()
            .checked_sub(1)
            .filter(|_| self.is_playing.get_untracked())?;
        self.due.set_value(left);
        Some(SPEEDS.get(self.speed.get_untracked())?.command.clone())
    }

    pub fn is_time_for_details(self) -> bool {
        let now = js_sys::Date::now();
        let is_time = !self.is_playing.get_untracked()
            || now - self.details_shown_at.get_value() >= DETAIL_MILLISECONDS;
        if is_time {
            self.details_shown_at.set_value(now);
        }
        is_time
    }
}

pub fn start(run: Run) {
    let Playback {
        is_playing,
        speed,
        due,
        ..
    } = run.playback;
    let tick = move || {
        due.update_value(|due| *due = MOST_DUE.min(*due + 1));
        run.proceed();
    };
    // Replacing the timer cancels it.
    Effect::new(move |previous: Option<Option<Interval>>| {
        due.set_value(0);
        if !is_playing.get() {
            // The details may lag behind the frame that the run has stopped on.
            if previous.flatten().is_some() {
                run.slow_frame.set(run.frame.get_untracked());
            }
            return None;
        }
        tick();
        Some(Interval::new(SPEEDS.get(speed.get())?.milliseconds, tick))
    });
}
