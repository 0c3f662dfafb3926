//! The controls that move through a run.

use leptos::prelude::*;
use spi_core::report::run::{Command, Phase, Position};

use super::driver::use_run;
use super::parts::number_field;
use super::playback::SPEEDS;
use crate::controls::{Button, Look};

/// The scrubber reaches at least this far, so that a new run can be scrubbed too.
const SHORTEST_SCRUBBER: u64 = 20;

/// None is ever disabled: it would lose the focus, and at an end of the run it does nothing.
#[component]
pub fn Buttons(#[prop(optional)] has_labels: bool) -> AnyView {
    let run = use_run();
    let is_playing = run.playback.is_playing;
    let forward = if has_labels {
        Look::Outlined
    } else {
        Look::IconOnly
    };
    let button = |label: &'static str, icon: &'static str, tooltip, look, command: Command| {
        view! { <Button label icon tooltip look on_press=move || run.steer(command.clone()) /> }
            .into_any()
    };
    view! {
        <div class="run-buttons">
            {button("Reset", "rotate-ccw", "Reset: back to the start (Home)", Look::IconOnly, Command::Seek(Position::default()))}
            {button("Previous instant", "chevrons-left", "Previous instant (Shift+←)", Look::IconOnly, Command::PreviousInstant)}
            {button("Step back", "chevron-left", "Step back (←)", Look::IconOnly, Command::StepBack)}
            {button("Step", "chevron-right", "Step: one reduction (→)", forward, Command::Step)}
            {button("Next instant", "chevrons-right", "Next instant: on to the end of an instant (Shift+→)", forward, Command::NextInstant)}
            <Button
                label=Signal::derive(move || if is_playing.get() { "Pause" } else { "Play" }.to_owned())
                icon=Signal::derive(move || if is_playing.get() { "pause" } else { "play" })
                tooltip="Play or pause (Space)"
                look=Look::Primary
                on_press=move || run.playback.toggle()
            />
        </div>
    }
    .into_any()
}

#[component]
pub fn SpeedChoice() -> AnyView {
    let chosen = use_run().playback.speed;
    let options = SPEEDS.iter().enumerate().map(|(index, speed)| {
        view! { <option selected=index == chosen.get_untracked()>{speed.label}</option> }.into_any()
    });
    let choose = move |event: web_sys::Event| {
        chosen.set(
            event_target::<web_sys::HtmlSelectElement>(&event)
                .selected_index()
                .max(0) as usize,
        );
    };
    view! { <select class="input run-speed" aria-label="Speed" title="Speed" on:change=choose>{options.collect::<Vec<_>>()}</select> }.into_any()
}

#[component]
pub fn PositionFields() -> AnyView {
    let run = use_run();
    let seek_step = move |step: u64| {
        let step = step.try_into().unwrap_or(u32::MAX);
        run.seek(Position {
            step,
            ..untrack(|| run.position())
        });
    };
    let fields = vec![
        number_field("Instant", run.wanted_instant.into(), move |instant| {
            run.seek(Position::end_of(instant))
        }),
        number_field(
            "Step",
            Signal::derive(move || run.position().step.into()),
            seek_step,
        ),
    ];
    // A run that plays would overwrite what the user is typing.
    view! { <div class="run-position" on:focusin=move |_| run.playback.pause()>{fields}</div> }
        .into_any()
}

#[component]
pub fn Scrubber() -> AnyView {
    let run = use_run();
    let slider = NodeRef::<leptos::html::Input>::new();
    // One effect sets both, since a value beyond the old maximum would be clamped.
    Effect::new(move || {
        let Some(slider) = slider.get() else { return };
        let wanted = run.wanted_instant.get();
        let furthest = run
            .with_frame(|frame| frame.snapshot.furthest_instant)
            .unwrap_or(0);
        slider.set_max(&furthest.max(wanted).max(SHORTEST_SCRUBBER).to_string());
        slider.set_value(&wanted.to_string());
    });
    let scrub = move |event: web_sys::Event| {
        if let Ok(instant) = event_target_value(&event).parse() {
            run.seek(Position::end_of(instant));
        }
    };
    view! { <input class="run-scrubber" type="range" min="0" aria-label="Scrub through the instants" node_ref=slider on:input=scrub /> }.into_any()
}

/// The position, where there is no room for its fields.
#[component]
pub fn Readout() -> AnyView {
    let run = use_run();
    let words = move || {
        let Position { instant, step } = run.position();
        match run.with_frame(|frame| frame.snapshot.phase) {
            Some(Phase::Ended) => format!("Instant {instant}, end"),
            _ => format!("Instant {instant}, step {step}"),
        }
    };
    view! { <span class="run-readout">{words}</span> }.into_any()
}
