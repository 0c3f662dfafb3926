//! What the view says when a run stops, cannot start, or does not follow its script.

use leptos::prelude::*;
use spi_core::report::run::{Command, Failure, Position, Rule, Session, Snapshot};
use spi_core::report::{Diagnostic, Span};
use spi_worker::run::Obstacle;

use super::driver::{Run, Trouble, use_run};
use super::parts::{action, code, counted, draw, group, nothing, small_button, text};
use super::step::rule_badge;
use crate::app::Subject;
use crate::controls::{Tone, placeholder, prose};

const BUDGET_FACTOR: u64 = 10;

pub fn explain(run: Run, failure: &Failure, snapshot: &Snapshot) -> AnyView {
    let diagnostic = &failure.diagnostic;
    let headline = vec![
        rule_badge(Rule::Failure),
        prose(&sentence(&diagnostic.message)),
        line_link(run, diagnostic),
    ];
    let mut parts = vec![group("run-step-line", headline)];
    if let Some(recurring) = &failure.recurring_call {
        parts.push(prose(&format!(
            "`{}` leads to the very same call, so no budget would be enough.",
            recurring.call
        )));
    }
    for call in &failure.repeated_calls {
        let calls = code("truncated", &format!("{}, …", call.samples.join(", ")));
        let name = format!("Show the repeating call of {} in the source", call.name);
        let content = vec![text("run-change-kind", "repeats"), calls];
        parts.push(action(
            "run-change run-repeated",
            &name,
            content,
            pick_place(run, call.span),
        ));
    }
    parts.extend(
        diagnostic
            .hint
            .as_ref()
            .map(|hint| group("run-lesson", vec![prose(&sentence(hint))])),
    );

    let start = Position::start_of(snapshot.position.instant);
    let mut remedies = vec![small_button("Step through this instant", move || {
        run.seek(start)
    })];
    let budget = snapshot.script.step_budget;
    let larger = budget
        .saturating_mul(BUDGET_FACTOR)
        .min(Session::LARGEST_STEP_BUDGET);
    if failure.is_runaway
        && failure.recurring_call.is_none()
        && larger > budget
        && snapshot.measures.steps >= budget
    {
        let label = format!("Allow {}", counted(larger, "step"));
        remedies.push(small_button(&label, move || {
            run.send(Command::SetStepBudget(larger))
        }));
    }
    parts.push(group("row", remedies));
    group("run-step-parts run-failure", parts)
}

/// Says why there is no run, above the last good one if there is any.
#[component]
pub fn ObstacleNotice() -> AnyView {
    let run = use_run();
    let notice = move || match (run.trouble.get(), run.has_frame.get()) {
        (None, true) => nothing(),
        (None, false) => placeholder("loader-circle", "Starting the run…"),
        (Some(Trouble::Program(Obstacle::Invalid(error))), true) => {
            let words = format!(
                "This is the last version that ran. {}",
                sentence(&error.message)
            );
            notice(Tone::Warn, &words, vec![line_link(run, &error)])
        }
        (Some(Trouble::Program(Obstacle::Invalid(error))), false) => placeholder(
            "circle-x",
            &format!(
                "The program will run once its errors are mended. Line {}: {}.",
                error.line, error.message
            ),
        ),
        (Some(Trouble::Program(Obstacle::CannotStart(cause))), _) => {
            placeholder("play", &in_full(&cause))
        }
        (Some(Trouble::Worker(cause)), _) => {
            let remedies = vec![
                small_button("Try again", move || run.redraw()),
                small_button("Back to the start", move || run.seek(Position::default())),
            ];
            notice(Tone::Bad, &cause, remedies)
        }
    };
    notice.into_any()
}

/// The inputs and choices that no longer fit the program.
#[component]
pub fn Notices() -> AnyView {
    let run = use_run();
    draw(run.frame, move |frame| {
        let words = match frame.snapshot.notices.as_slice() {
            [] => return nothing(),
            [only] => only.clone(),
            [first, others @ ..] => format!("{first} And {} more.", others.len()),
        };
        let forget = small_button("Forget my inputs and choices", move || {
            run.forget_inputs_and_choices()
        });
        notice(Tone::Warn, &words, vec![forget])
    })
}

/// Unlike the shared notice, it sets code in its text.
pub fn notice(tone: Tone, words: &str, buttons: Vec<AnyView>) -> AnyView {
    view! { <div class=format!("notice {}", tone.class()) role="status">{tone.icon()} <p>{prose(words)}</p> {buttons}</div> }.into_any()
}

/// A diagnostic's message and hint, as sentences.
pub fn in_full(diagnostic: &Diagnostic) -> String {
    let parts = [&diagnostic.message].into_iter().chain(&diagnostic.hint);
    parts
        .map(|part| sentence(part))
        .collect::<Vec<_>>()
        .join(" ")
}

pub fn sentence(message: &str) -> String {
    let mut sentence = message.to_owned();
    if let Some(initial) = sentence.get_mut(..1) {
        initial.make_ascii_uppercase();
    }
    if !sentence.ends_with(['.', '?']) {
        sentence.push('.');
    }
    sentence
}

fn line_link(run: Run, diagnostic: &Diagnostic) -> AnyView {
    let label = format!("line {}", diagnostic.line);
    action(
        "place",
        &format!("Show {label}"),
        vec![text("", &label)],
        pick_place(run, diagnostic.span),
    )
}

fn pick_place(run: Run, span: Span) -> impl Fn() {
    move || run.app.pick(Subject::Place(span), vec![span])
}
