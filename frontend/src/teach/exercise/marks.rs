//! What the checker said, criterion by criterion.

use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use spi_core::report::exercise::{Assessment, Criterion, Difference};
use spi_core::report::run::{Position, Script};
use spi_core::report::share::View;
use spi_worker::teach::ApplyTest;

use crate::app::App;
use crate::controls::{Button, Look, Notice, Tone, icon, prose};

#[derive(Default)]
pub enum Marks {
    #[default]
    None,
    Pending,
    /// With the program that was marked.
    Given(Assessment, Arc<str>),
    Failed(String),
}

impl Marks {
    pub fn view(&self, app: App) -> AnyView {
        match self {
            Self::None => ().into_any(),
            Self::Pending => {
                view! { <p class="muted">{icon("loader-circle")} " Checking…"</p> }.into_any()
            }
            Self::Failed(cause) => {
                view! { <Notice tone=Tone::Bad text=cause.clone() /> }.into_any()
            }
            Self::Given(assessment, source) => {
                let (source, passed) = (source.clone(), assessment.passed);
                let summary = move || {
                    let (tone, text) = match (app.source.get() == source, passed) {
                        (false, _) => (Tone::Info, "The program has changed since this check."),
                        (true, true) => (Tone::Good, "Solved: every check passes."),
                        (true, false) => (Tone::Warn, "Not yet."),
                    };
                    view! { <Notice tone text /> }
                };
                let criteria: Vec<_> = assessment
                    .criteria
                    .iter()
                    .map(|it| criterion(app, it))
                    .collect();
                view! { {summary} <ul class="criteria">{criteria}</ul> }.into_any()
            }
        }
    }
}

fn criterion(app: App, criterion: &Criterion) -> AnyView {
    let (tone, outcome) = if criterion.fault.is_some() {
        (Tone::Bad, " fails")
    } else {
        (Tone::Good, " passes")
    };
    let explanation = match &criterion.difference {
        Some(
            difference @ Difference {
                found: Some(found), ..
            },
        ) => Some(comparison(difference, found)),
        _ => criterion.fault.as_deref().map(prose),
    };
    let replay = criterion.difference.clone().map(|difference| {
        view! { <Button label="Replay this run" icon="play" look=Look::Small on_press=move || spawn_local(replay(app, difference.clone())) /> }
    });
    view! {
        <li class=tone.class()>
            {tone.icon()}
            <div>
                <strong>{prose(&criterion.name)} <span class="visually-hidden">{outcome}</span></strong>
                {explanation}
                {replay}
            </div>
        </li>
    }
    .into_any()
}

fn comparison(difference: &Difference, found: &[String]) -> AnyView {
    let list = |emissions: &[String], others: &[String]| {
        let emission = |text: &String| match others.contains(text) {
            true => view! { <code>{text.clone()}</code> }.into_any(),
            false => view! { <mark><code>{text.clone()}</code></mark> }.into_any(),
        };
        view! { <dd>{emissions.is_empty().then_some("nothing")} {emissions.iter().map(emission).collect_view()}</dd> }
    };
    view! {
        <p>{format!("First differs in instant {}, with seed {}.", difference.instant, difference.seed)}</p>
        <dl class="comparison">
            <dt>"Expected"</dt>
            {list(&difference.expected, found)}
            <dt>"Found"</dt>
            {list(found, &difference.expected)}
        </dl>
    }
    .into_any()
}

/// Puts the test's inputs in the editor, and shows its run at the instant that differs.
async fn replay(app: App, difference: Difference) {
    let Some(test) = app
        .exercise
        .with_untracked(|exercise| exercise.as_ref()?.tests.get(difference.test).cloned())
    else {
        return;
    };
    let source = app.source.get_untracked();
    match app
        .quick_worker
        .call(&ApplyTest(test, source.to_string()))
        .await
    {
        Ok(program) if app.source.get_untracked() == source => {
            if *program != *source {
                app.replace_source(&program);
                app.notify("The editor now has this test's inputs. Undo brings yours back.");
            }
            let mut script = Script::default();
            (script.seed, script.position) =
                (difference.seed, Position::end_of(difference.instant));
            app.script.set(script);
            app.view.set(View::Run);
        }
        Ok(_) => {}
        Err(error) => app.notify(error.to_string()),
    }
}
