//! Giving input: by a click on a cell, or in a dialog. The worker checks it.

use leptos::prelude::*;
use spi_core::report::run::{Command, Phase, Row, SignalInfo, UserInput, Visibility};

use super::driver::Run;
use super::failure::in_full;
use super::parts::{action, code, group, nothing, text};
use crate::controls::{Button, Dialog, Look, Tone, icon, prose};

/// A signal in an instant.
pub struct Target {
    signal: String,
    instant: u64,
    /// Whether a click says all: the signal is a single one, and carries `()`.
    needs_no_value: bool,
}

impl Target {
    pub fn new(signal: String, info: &SignalInfo, instant: u64) -> Self {
        Self {
            signal,
            instant,
            needs_no_value: info.carries == "unit",
        }
    }

    /// For a whole family, its first member is proposed.
    pub fn of_row(row: &Row, instant: u64) -> Self {
        let target = Self::new(first_member(row), &row.info, instant);
        Self {
            needs_no_value: target.needs_no_value && row.dimensions.is_empty(),
            ..target
        }
    }
}

#[derive(Clone, Copy)]
pub struct InputForm {
    run: Run,
    is_open: RwSignal<bool>,
    signal: RwSignal<String>,
    instant: RwSignal<String>,
    value: RwSignal<String>,
    refusal: RwSignal<Option<String>>,
}

impl InputForm {
    pub fn start(run: Run) -> Self {
        let is_open = RwSignal::new(false);
        Effect::new(move || {
            run.app.openings.track();
            is_open.set(false);
        });
        Self {
            run,
            is_open,
            signal: RwSignal::default(),
            instant: RwSignal::default(),
            value: RwSignal::default(),
            refusal: RwSignal::default(),
        }
    }

    /// Asks for the value. If there is none to ask for, gives the input or takes it back.
    pub fn give(self, target: &Target) {
        let Target {
            signal, instant, ..
        } = target;
        if !target.needs_no_value {
            return self.open(signal.clone(), *instant);
        }
        let is_same = |input: &UserInput| input.instant == *instant && input.signal == *signal;
        let given = self
            .run
            .app
            .script
            .with_untracked(|script| script.inputs.iter().position(is_same));
        self.run.send(match given {
            Some(position) => Command::RemoveInput(position),
            None => Command::AddInput(UserInput {
                instant: *instant,
                signal: signal.clone(),
                value: String::new(),
            }),
        });
    }

    fn open(self, signal: String, instant: u64) {
        self.run.playback.pause();
        if signal != self.signal.get_untracked() {
            self.value.set(String::new());
        }
        self.signal.set(signal);
        self.instant.set(instant.to_string());
        self.refusal.set(None);
        self.is_open.set(true);
    }

    /// Proposes the signal last used, in the first instant that is not over.
    fn open_anywhere(self) {
        let Some(frame) = self.run.frame.get_untracked() else {
            return;
        };
        let snapshot = &frame.snapshot;
        let (last, rows) = (self.signal.get_untracked(), &snapshot.timeline.rows);
        let signal = if rows.iter().any(|row| names(row, &last)) {
            last
        } else {
            rows.iter()
                .find(|row| takes_input(row))
                .map(first_member)
                .unwrap_or_default()
        };
        self.open(
            signal,
            snapshot.position.instant + u64::from(snapshot.phase == Phase::Ended),
        );
    }

    fn submit(self) {
        let Ok(instant) = self.instant.get_untracked().parse() else {
            return self
                .refusal
                .set(Some("The instant must be a whole number, from 0.".into()));
        };
        let (signal, value) = (
            self.signal.get_untracked().trim().into(),
            self.value.get_untracked().trim().into(),
        );
        self.run.ask(
            Command::AddInput(UserInput {
                instant,
                signal,
                value,
            }),
            move |refusal| {
                self.refusal.set(refusal.map(in_full));
                if refusal.is_none() {
                    self.is_open.set(false);
                }
            },
        );
    }

    /// What the chosen signal carries, with an example from the run.
    fn advice(self) -> Option<String> {
        let (frame, signal) = (self.run.frame.get()?, self.signal.get());
        let rows = &frame.snapshot.timeline.rows;
        if !rows.iter().any(takes_input) {
            return Some(
                "Only a signal declared by `signal`, or one that was extruded, takes input.".into(),
            );
        }
        let row = rows.iter().find(|row| names(row, &signal))?;
        let SignalInfo {
            carries, region, ..
        } = &row.info;
        let mut seen = row.cells.iter().flatten().flat_map(|cell| &cell.values);
        let example = seen.find(|value| row.dimensions.is_empty() && !value.contains('…'));
        let example = example
            .map(|value| format!(", such as `{value}`"))
            .unwrap_or_default();
        Some(format!(
            "`{signal}` is in region `{region}`, and carries values of type `{carries}`{example}."
        ))
    }

    fn proposals(self) -> Option<Vec<AnyView>> {
        let frame = self.run.frame.get()?;
        let rows = frame
            .snapshot
            .timeline
            .rows
            .iter()
            .filter(|row| takes_input(row));
        Some(
            rows.map(|row| view! { <option value=first_member(row)></option> }.into_any())
                .collect(),
        )
    }
}

#[component]
pub fn InputButton() -> AnyView {
    let form = expect_context::<InputForm>();
    view! { <Button label="Give input" icon="log-in" tooltip="Give input on a signal" look=Look::Quiet on_press=move || form.open_anywhere() /> }.into_any()
}

#[component]
pub fn InputDialog() -> AnyView {
    let form = expect_context::<InputForm>();
    let submit = move |event: web_sys::SubmitEvent| {
        event.prevent_default();
        form.submit();
    };
    let content = move || {
        let value_field = NodeRef::<leptos::html::Input>::new();
        // The dialog takes the focus when it opens, which is after this is built.
        value_field.on_load(|field| {
            request_animation_frame(move || _ = field.focus().map(|()| field.select()))
        });
        let refusal = move || {
            let alert = |words: String| view! { <div class="notice bad" role="alert">{Tone::Bad.icon()}<p>{prose(&words)}</p></div> };
            form.refusal.get().map(alert)
        };
        view! {
            <form class="stack" novalidate on:submit=submit>
                <div class="run-input-fields">
                    <label class="field">
                        <span>"Signal"</span>
                        <input class="input" list="run-input-signals" autocomplete="off" autocapitalize="none" spellcheck="false" bind:value=form.signal />
                    </label>
                    <label class="field">
                        <span>"In instant"</span>
                        <input class="input" type="number" min="0" bind:value=form.instant />
                    </label>
                    <label class="field">
                        <span>"Value"</span>
                        <input
                            class="input"
                            autocomplete="off"
                            autocapitalize="none"
                            spellcheck="false"
                            aria-describedby="run-input-advice"
                            aria-invalid=move || form.refusal.read().is_some().to_string()
                            node_ref=value_field
                            bind:value=form.value
                        />
                    </label>
                </div>
                <datalist id="run-input-signals">{move || form.proposals()}</datalist>
                <p id="run-input-advice" class="muted">{move || form.advice().map_or_else(nothing, |advice| prose(&advice))}</p>
                {refusal}
                <div class="row">
                    <span class="muted spacer">"An input in the past replays the run from there."</span>
                    <button class="button primary">"Emit"</button>
                </div>
            </form>
            <h3 class="section-title">"Your inputs"</h3>
            {move || given_inputs(form.run)}
        }
    };
    view! { <Dialog title="Give input" class="run-input-dialog" open=form.is_open>{content()}</Dialog> }.into_any()
}

/// The user's inputs, each with a button that takes it back.
pub fn given_inputs(run: Run) -> AnyView {
    let entry = |(position, input): (usize, &UserInput)| {
        let UserInput {
            instant,
            signal,
            value,
        } = input;
        let emission = if value.is_empty() {
            format!("emit {signal}")
        } else {
            format!("emit {signal}({value})")
        };
        let name = format!("Remove {emission} from instant {instant}");
        let remove = action("button icon-only", &name, vec![icon("x")], move || {
            run.send(Command::RemoveInput(position))
        });
        group(
            "run-given",
            vec![
                text("muted", &format!("instant {instant}")),
                code("truncated spacer", &emission),
                remove,
            ],
        )
    };
    match run.app.script.read().inputs.as_slice() {
        [] => text("muted", "None yet."),
        inputs => group("", inputs.iter().enumerate().map(entry).collect()),
    }
}

fn takes_input(row: &Row) -> bool {
    row.visibility != Visibility::Private
}

fn first_member(row: &Row) -> String {
    row.info.name.clone() + &"[0]".repeat(row.dimensions.len())
}

/// Whether `signal` is the row's signal, or a member of its family.
fn names(row: &Row, signal: &str) -> bool {
    let indices = signal.strip_prefix(row.info.name.as_str());
    indices.is_some_and(|indices| indices.is_empty() || indices.starts_with('['))
}
