//! The distinct outcomes of the current instant. The search has its own worker, so the run stays usable.

use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use spi_core::report::run::{Command, Position, Script, Verdict};
use spi_worker::run::{Explore, Obstacle, OutcomeLine, OutcomeSummary, Outcomes};

use super::driver::Run;
use super::failure::{in_full, notice, sentence};
use super::parts::{action, classes, code, group, nothing, text};
use crate::controls::{Button, Look, Tone, icon, prose};
use crate::worker::{JobError, Worker};

#[derive(Clone, Copy)]
pub struct Explorer {
    run: Run,
    worker: Worker,
    search: RwSignal<Search>,
    /// The position in the list of the outcome last replayed.
    replayed: RwSignal<Option<usize>>,
}

#[derive(Clone)]
enum Search {
    Closed,
    UnderWay,
    Found(Arc<Outcomes>),
    Failed(String),
}

impl Explorer {
    pub fn start(run: Run) -> Self {
        let explorer = Self {
            run,
            worker: Worker::new("explore"),
            search: RwSignal::new(Search::Closed),
            replayed: RwSignal::new(None),
        };
        let past = Memo::new(move |_| up_to_this_instant(run));
        Effect::new(move || {
            run.app.source.track();
            // A memo that is only tracked is never computed, and so never changes.
            past.with(|_| ());
            explorer.close();
        });
        explorer
    }

    fn is_open(self) -> bool {
        !matches!(*self.search.read(), Search::Closed)
    }

    fn close(self) {
        if untrack(|| self.is_open()) {
            self.worker.cancel();
            self.search.set(Search::Closed);
        }
    }

    fn open(self) {
        let Some(source) = self.run.settled_source() else {
            return;
        };
        self.run.playback.pause();
        self.replayed.set(None);
        self.search.set(Search::UnderWay);
        let answer = self.worker.call(&Explore {
            source,
            script: untrack(|| up_to_this_instant(self.run)),
        });
        spawn_local(async move {
            self.search.set(match answer.await {
                Ok(Ok(outcomes)) => Search::Found(Arc::new(outcomes)),
                Ok(Err(Obstacle::Invalid(cause) | Obstacle::CannotStart(cause))) => {
                    Search::Failed(in_full(&cause))
                }
                Err(JobError::Cancelled) => return,
                Err(error) => Search::Failed(error.to_string()),
            });
        });
    }

    fn draw(self) -> AnyView {
        let close = vec![action(
            "button icon-only",
            "Close the outcomes",
            vec![icon("x")],
            move || self.close(),
        )];
        let parts = match self.search.get() {
            Search::Closed => return nothing(),
            Search::UnderWay => vec![notice(
                Tone::Info,
                "Trying the choices of this instant…",
                close,
            )],
            Search::Failed(cause) => vec![notice(Tone::Bad, &cause, close)],
            Search::Found(found) => {
                let tone = match found.verdict {
                    Verdict::Deterministic => Tone::Good,
                    Verdict::Nondeterministic => Tone::Info,
                    Verdict::Unknown => Tone::Warn,
                };
                let outcomes = found
                    .outcomes
                    .iter()
                    .enumerate()
                    .map(|(index, it)| self.outcome(index, it));
                let words = format!("{} {}", found.summary, found.limits);
                vec![
                    notice(tone, &words, close),
                    group("run-outcomes", outcomes.collect()),
                ]
            }
        };
        view! { <section class="run-explore" aria-label="Outcomes">{parts}</section> }.into_any()
    }

    fn outcome(self, index: usize, outcome: &OutcomeSummary) -> AnyView {
        let (choices, number) = (outcome.choices.clone(), index + 1);
        let replay = action(
            "button small",
            &format!("Replay outcome {number}"),
            vec![text("", "Replay")],
            move || {
                self.replayed.set(Some(index));
                self.run.steer(Command::Replay(choices.clone()));
            },
        );
        let is_replayed = self.replayed.get() == Some(index);
        let mark = if is_replayed {
            text("badge info", "replayed")
        } else {
            nothing()
        };
        let mut parts = vec![group(
            "row",
            vec![
                text("run-outcome-name", &format!("Outcome {number}")),
                mark,
                text("spacer", ""),
                replay,
            ],
        )];
        match &outcome.failure {
            Some(failure) => parts.push(prose(&sentence(failure))),
            None => parts.extend([
                lines("signals", &outcome.signals),
                lines("then", &outcome.threads),
            ]),
        }
        group(&classes("run-outcome", &[("replayed", is_replayed)]), parts)
    }
}

/// The part of the script that fixes the start of the current instant, and so its outcomes.
fn up_to_this_instant(run: Run) -> Script {
    let mut script = run.app.script.get();
    let start = Position::start_of(run.position().instant);
    script.position = start;
    script.inputs.retain(|input| input.instant <= start.instant);
    script.choices.retain(|choice| choice.position() < start);
    script
}

fn lines(what: &str, lines: &[OutcomeLine]) -> AnyView {
    let line = |line: &OutcomeLine| code(if line.differs { "differs" } else { "" }, &line.text);
    let lines = if lines.is_empty() {
        vec![text("muted", "none")]
    } else {
        lines.iter().map(line).collect()
    };
    group(
        "run-outcome-part",
        vec![
            text("run-change-kind", what),
            group("run-outcome-lines", lines),
        ],
    )
}

#[component]
pub fn ExploreButton() -> AnyView {
    let explorer = expect_context::<Explorer>();
    let toggle = move || {
        if untrack(|| explorer.is_open()) {
            explorer.close()
        } else {
            explorer.open()
        }
    };
    view! {
        <Button
            label="Explore"
            icon="split"
            tooltip="Explore: list every outcome that this instant can have"
            look=Look::Quiet
            pressed=Signal::derive(move || explorer.is_open())
            on_press=toggle
        />
    }
    .into_any()
}

#[component]
pub fn ExplorePanel() -> AnyView {
    let explorer = expect_context::<Explorer>();
    (move || explorer.draw()).into_any()
}
