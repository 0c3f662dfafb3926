//! The keys that move the run.

use leptos::ev;
use leptos::prelude::*;
use spi_core::report::run::{Command, Position};
use spi_core::report::share::View;
use wasm_bindgen::JsCast;
use web_sys::{Element, KeyboardEvent};

use super::driver::Run;

/// What each action's keys are, as the settings list them.
pub const KEYS: [(&str, &[&str]); 6] = [
    ("Step", &["→", "."]),
    ("Step back", &["←", ","]),
    ("Next instant", &["Shift+→", ">"]),
    ("Previous instant", &["Shift+←", "<"]),
    ("Play or pause", &["Space"]),
    ("Reset", &["Home"]),
];

/// Where keys have a meaning of their own.
const FIELDS: &str = "input, select, textarea, [contenteditable], .cm-editor, dialog, [popover]";

pub fn listen(run: Run) {
    window_event_listener(ev::keydown, move |event| {
        if untrack(|| handle(run, &event)).is_some() {
            event.prevent_default();
        }
    });
}

/// Gives `None` for a key that is not the run's.
fn handle(run: Run, event: &KeyboardEvent) -> Option<()> {
    let target: Element = event.target()?.dyn_into().ok()?;
    let is_within = |selector| matches!(target.closest(selector), Ok(Some(_)));
    let is_taken =
        event.default_prevented() || event.ctrl_key() || event.meta_key() || event.alt_key();
    if is_taken || is_within(FIELDS) || !run.has_frame.get() || run.is_stale() {
        return None;
    }
    let has_focus = is_within(".run, .run-strip")
        || target.tag_name() == "BODY"
        || (run.app.view.get() == View::Run && is_within(".view"));
    let command = match (event.key().as_str(), has_focus, event.shift_key()) {
        (".", ..) | ("ArrowRight", true, false) => Command::Step,
        (",", ..) | ("ArrowLeft", true, false) => Command::StepBack,
        (">", ..) | ("ArrowRight", true, true) => Command::NextInstant,
        ("<", ..) | ("ArrowLeft", true, true) => Command::PreviousInstant,
        ("Home", true, false) => Command::Seek(Position::default()),
        (" ", true, false) if !is_within("button, a, summary") => {
            if !event.repeat() {
                run.playback.toggle();
            }
            return Some(());
        }
        _ => return None,
    };
    // A key that is held down must not run on after it is let go.
    if !(event.repeat() && run.is_busy.get()) {
        run.steer(command);
    }
    Some(())
}
