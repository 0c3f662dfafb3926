//! Takes one step, and says what it did.

use rustc_hash::FxHashSet;

use super::player::{Player, Progress, Scenario};
use super::views::{MOST_VALUES, excerpt, shown_values};
use super::{CollectedList, Message, Rule, Step};
use crate::diagnostic::Span;
use crate::machine::{CallEvent, Callee, Form, Identity, Machine, Thread, Value, Watcher};

const MOST_ITEMS: usize = 50;

pub(super) fn record_step(player: &mut Player, scenario: &Scenario) -> Step {
    let steps_before = player.machine.measures().steps;
    let already_woken: FxHashSet<u32> = player
        .machine
        .woken_threads()
        .map(|thread| thread.id)
        .collect();
    let mut recorder = Recorder::default();
    let progress = player.step(scenario, &mut recorder);
    let machine = &player.machine;
    let steps = machine.measures().steps;
    recorder.step.cost = if matches!(progress, Progress::Began) {
        steps
    } else {
        steps.saturating_sub(steps_before)
    };
    match progress {
        Progress::Began => recorder.describe_beginning(player),
        Progress::Reduced(thread) => {
            let woken = machine
                .woken_threads()
                .filter(|thread| !already_woken.contains(&thread.id));
            let by_this_emission = |&thread: &Thread| {
                let awaited = machine
                    .awaited(thread)
                    .map(|signal| machine.identity(signal));
                awaited.is_some() && awaited == recorder.first_emission_on
            };
            recorder.step.woken = woken
                .filter(by_this_emission)
                .map(|thread| thread.id)
                .take(MOST_ITEMS)
                .collect();
            recorder.describe_reduction(machine, thread, &scenario.source);
        }
        Progress::Ended => recorder.describe_end(player),
        Progress::Failed => {
            let diagnostic = player.failure.as_ref().map(|failure| &failure.diagnostic);
            let summary = diagnostic
                .map(|it| format!("The run stops: {}.", it.message))
                .unwrap_or_default();
            return Step {
                rule: Rule::Failure,
                summary,
                span: diagnostic.map(|it| it.span),
                ..Step::default()
            };
        }
    }
    recorder.step
}

#[derive(Default)]
struct Recorder {
    step: Step,
    /// The thread that was called, and the call with its arguments.
    call: Option<(String, String)>,
    /// The signal that has just become present.
    first_emission_on: Option<Identity>,
    collected: FxHashSet<Identity>,
    successor_count: usize,
}

impl Watcher for Recorder {
    fn called(&mut self, machine: &Machine, event: CallEvent) {
        if let Callee::Thread(_) = event.callee {
            let call = machine.show_call(event.callee, event.arguments(machine));
            self.call = Some((machine.callee_name(event.callee).to_owned(), call));
        }
    }

    fn branched(&mut self, span: Span) {
        self.step.branch = Some(span);
    }

    fn created(&mut self, machine: &Machine, signal: Value) {
        push_capped(&mut self.step.created, || machine.show(signal));
    }

    fn emitted(&mut self, machine: &Machine, signal: Value, value: Value, is_new: bool) {
        push_capped(&mut self.step.emitted, || {
            message(machine, signal, value, !is_new)
        });
        self.first_emission_on =
            (is_new && machine.values_on(signal).len() == 1).then(|| machine.identity(signal));
    }

    fn received(&mut self, machine: &Machine, signal: Value, value: Value) {
        self.step.received = Some(message(machine, signal, value, true));
    }

    fn collected(&mut self, machine: &Machine, signal: Value, list: Value) {
        if self.collected.insert(machine.identity(signal)) {
            push_capped(&mut self.step.collected, || {
                collected_list(machine, signal, list)
            });
        }
    }

    fn spawned(&mut self, _parent: u32, id: u32) {
        self.successor_count += 1;
        push_capped(&mut self.step.successors, || id);
    }
}

impl Recorder {
    fn describe_beginning(&mut self, player: &Player) {
        let threads = counted(player.machine.threads().count(), "thread");
        let inputs = match self.step.cost as usize {
            0 => "no input".to_owned(),
            count => counted(count, "input"),
        };
        self.step.summary = format!(
            "Instant {} begins with {threads} and {inputs}.",
            player.instant()
        );
    }

    fn describe_reduction(&mut self, machine: &Machine, thread: Thread, source: &str) {
        let (scope, step) = (machine.scope(thread), &mut self.step);
        let name = &machine.program().thread(scope.thread).name;
        let branch = step
            .branch
            .map(|span| excerpt(source, span))
            .unwrap_or_default();
        (step.rule, step.summary) = match (&self.call, step.emitted.first(), &step.received) {
            (Some((_, call)), ..) => (Rule::Call, format!("`{call}` is replaced by its body.")),
            (
                _,
                Some(Message {
                    signal,
                    value,
                    was_there,
                }),
                _,
            ) => {
                let effect = if *was_there {
                    ", which holds it already"
                } else {
                    ""
                };
                (
                    Rule::Emit,
                    format!("`{name}` emits `{value}` on `{signal}`{effect}."),
                )
            }
            (.., Some(Message { signal, value, .. })) => (
                Rule::Receive,
                format!("`{name}` receives `{value}` on `{signal}`, which keeps it."),
            ),
            _ if scope.form == Form::If => {
                (Rule::If, format!("`{name}` takes the branch `{branch}`."))
            }
            _ => (Rule::Match, format!("`{name}` takes the arm `{branch}`.")),
        };
        if !step.created.is_empty() {
            step.summary += &format!(" It makes `{}`.", step.created.join("`, `"));
        }
        if self.successor_count > 1 {
            step.summary += &format!(" It goes on as {} threads.", self.successor_count);
        }
        if !step.woken.is_empty() {
            step.summary += " The threads that wait for it can go on.";
        }
        step.thread = Some(thread.id);
        step.definition = Some(
            self.call
                .take()
                .map_or_else(|| name.clone(), |(callee, _)| callee),
        );
        step.span = Some(scope.span);
    }

    fn describe_end(&mut self, player: &Player) {
        let machine = &player.machine;
        let extruded: Vec<Value> = machine.just_extruded().collect();
        let mut effects = Vec::new();
        if !self.collected.is_empty() {
            effects.push(format!(
                "{} collected",
                counted(self.collected.len(), "list")
            ));
        }
        if !extruded.is_empty() {
            effects.push(format!("{} extruded", counted(extruded.len(), "name")));
        }
        effects.push(format!(
            "{} to go on",
            counted(machine.threads().count(), "thread")
        ));
        self.step.rule = Rule::End;
        self.step.summary = format!(
            "No thread can move, so instant {} ends: {}.",
            player.instant(),
            effects.join(", ")
        );
        self.step.extruded = extruded
            .iter()
            .take(MOST_ITEMS)
            .map(|&it| machine.show(it))
            .collect();
    }
}

fn message(machine: &Machine, signal: Value, value: Value, was_there: bool) -> Message {
    Message {
        signal: machine.show(signal),
        value: machine.show(value),
        was_there,
    }
}

fn collected_list(machine: &Machine, signal: Value, list: Value) -> CollectedList {
    let length = machine.values_on(signal).len();
    let (values, order) = match length {
        0..=MOST_VALUES => (
            shown_values(machine, signal, length),
            machine.order_of(signal, list),
        ),
        _ => Default::default(),
    };
    CollectedList {
        signal: machine.show(signal),
        list: machine.show(list),
        length: length as u32,
        values,
        order,
    }
}

fn push_capped<T>(items: &mut Vec<T>, item: impl FnOnce() -> T) {
    if items.len() < MOST_ITEMS {
        items.push(item());
    }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
