//! The Run view. `driver` holds the run and talks to its worker; the other modules draw its frames.

mod driver;
mod explore;
mod failure;
mod grid;
mod holdings;
mod input;
mod keys;
mod parts;
mod playback;
mod settings;
mod step;
mod threads;
mod timeline;
mod transport;

use leptos::prelude::*;
use spi_core::report::run::Phase;

use crate::app::App;
use driver::{Run, use_run};

/// Sets up what outlives the tab. Called once, in embeds too.
pub fn start(app: App) {
    let run = Run::start(app);
    provide_context(run);
    provide_context(input::InputForm::start(run));
    provide_context(explore::Explorer::start(run));
    playback::start(run);
    keys::listen(run);
}

#[component]
pub fn RunView() -> AnyView {
    let controls = || {
        view! {
            <div class="run-controls">
                <div class="run-bar">
                    <transport::Buttons has_labels=true />
                    <transport::SpeedChoice />
                    <span class="spacer"></span>
                    <input::InputButton />
                    <explore::ExploreButton />
                    <settings::SettingsMenu />
                </div>
                <div class="run-bar">
                    <transport::PositionFields />
                    <transport::Scrubber />
                    <settings::SeedField />
                </div>
            </div>
        }
        .into_any()
    };
    let details = || {
        view! {
            <div class="run-details">
                <threads::Threads />
                <holdings::HoldingsPicture />
            </div>
        }
        .into_any()
    };
    layout("run", controls, details)
}

/// The form for embeds.
#[component]
pub fn CompactRunView() -> AnyView {
    let controls = || {
        view! {
            <div class="run-controls run-bar">
                <transport::Buttons />
                <transport::Scrubber />
                <transport::Readout />
                <input::InputButton />
            </div>
        }
        .into_any()
    };
    layout("run compact", controls, threads::Threads)
}

/// Shown under every other tab, so that a run can be stepped while looking at the analysis.
#[component]
pub fn RunStrip() -> AnyView {
    let run = use_run();
    let strip = move || {
        let content = view! {
            <div class="run-bar" role="group" aria-label="Run" inert=move || run.is_stale()>
                <transport::Buttons />
                <transport::Readout />
                <step::StepLine />
            </div>
        };
        root("run-strip", content.into_any())
    };
    (move || run.has_frame.get().then(strip)).into_any()
}

fn layout(class: &'static str, controls: fn() -> AnyView, details: fn() -> AnyView) -> AnyView {
    let run = use_run();
    let body = move || {
        view! {
            <div class="run-body" inert=move || run.is_stale()>
                {controls()}
                <step::StepPanel />
                <failure::Notices />
                <explore::ExplorePanel />
                <div class="run-stage">
                    <grid::FamilyGrid />
                    <timeline::Timeline />
                </div>
                {details()}
            </div>
        }
    };
    let content = view! {
        <failure::ObstacleNotice />
        {move || run.has_frame.get().then(body)}
        <input::InputDialog />
    };
    root(class, content.into_any())
}

/// Says in its attributes where the run stands, for style sheets and tests.
fn root(class: &'static str, content: AnyView) -> AnyView {
    let run = use_run();
    view! {
        <div
            class=class
            data-instant=move || run.position().instant.to_string()
            data-step=move || run.position().step.to_string()
            data-phase=move || run.with_frame(|frame| phase_name(frame.snapshot.phase))
            data-busy=move || run.is_busy.get().to_string()
        >
            {content}
        </div>
    }
    .into_any()
}

fn phase_name(phase: Phase) -> &'static str {
    match phase {
        Phase::Running => "running",
        Phase::Suspended => "suspended",
        Phase::Ended => "ended",
        Phase::Failed => "failed",
    }
}
