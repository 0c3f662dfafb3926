//! The seed, the budget, what the user has put into the run, and the keys.

use leptos::prelude::*;
use spi_core::report::run::{Command, Session};

use super::driver::{Run, use_run};
use super::input::given_inputs;
use super::keys::KEYS;
use super::parts::{counted, group, number_field, small_button, text};
use crate::controls::Menu;

#[component]
pub fn SeedField() -> AnyView {
    let run = use_run();
    let seed = Signal::derive(move || run.app.script.read().seed);
    number_field("Seed", seed, move |seed| run.send(Command::SetSeed(seed)))
}

#[component]
pub fn SettingsMenu() -> AnyView {
    let run = use_run();
    let budget = Signal::derive(move || run.app.script.read().step_budget);
    let set_budget = move |steps: u64| {
        run.send(Command::SetStepBudget(
            steps.clamp(1, Session::LARGEST_STEP_BUDGET),
        ))
    };
    view! {
        <Menu id="run-settings" label="Run settings" icon="sliders-horizontal">
            <div class="run-settings">
                {number_field("Budget of steps for an instant", budget, set_budget)}
                <h3 class="section-title">"Your choices"</h3>
                {move || choices(run)}
                <h3 class="section-title">"Your inputs"</h3>
                {move || given_inputs(run)}
                <h3 class="section-title">"Keys"</h3>
                <dl class="shortcuts">{Vec::from(KEYS.map(key_entry))}</dl>
            </div>
        </Menu>
    }
    .into_any()
}

fn choices(run: Run) -> AnyView {
    match run.app.script.read().choices.len() {
        0 => text(
            "muted",
            "None. The seed picks the next thread, the value received and the order of each list.",
        ),
        count => group(
            "row",
            vec![
                text("spacer", &counted(count as u64, "choice")),
                small_button("Leave them to the seed", move || {
                    run.send(Command::ForgetChoices)
                }),
            ],
        ),
    }
}

fn key_entry((action, keys): (&'static str, &'static [&'static str])) -> AnyView {
    let keys: Vec<_> = keys
        .iter()
        .map(|&key| view! { " " <kbd>{key}</kbd> }.into_any())
        .collect();
    view! { <dt>{action}</dt> <dd>{keys}</dd> }.into_any()
}
