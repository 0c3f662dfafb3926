//! The step that led here: its rule, its place, and what it changed.

use leptos::prelude::*;
use spi_core::report::run::{CollectedList, Command, Message, Position, Rule, Snapshot, Step};

use super::driver::{Run, use_run};
use super::failure;
use super::parts::{action, code, counted, draw, group, nothing, small_button, text};
use crate::app::Subject;
use crate::controls::{icon, prose};

/// The timeline has the rest.
const MOST_INPUTS: usize = 4;

/// Several lists that are longer than this together stay folded until the user asks.
const MOST_ITEMS_UNASKED: usize = 10;

#[component]
pub fn StepPanel() -> AnyView {
    let run = use_run();
    let unfolds_lists = RwSignal::new(false);
    let announces = move || {
        if run.playback.is_playing.get() {
            "off"
        } else {
            "polite"
        }
    };
    view! {
        <section class="run-step" aria-label="This step" aria-live=announces tabindex="0">
            {draw(run.slow_frame, move |frame| describe(run, &frame.snapshot, unfolds_lists))}
        </section>
    }
    .into_any()
}

/// The step in one line.
#[component]
pub fn StepLine() -> AnyView {
    let run = use_run();
    draw(run.slow_frame, move |frame| match &frame.snapshot {
        snapshot if is_on_the_way(snapshot) => progress(run, snapshot),
        Snapshot { step, .. } => group(
            "run-step-line",
            vec![rule_badge(step.rule), prose(&step.summary)],
        ),
    })
}

fn is_on_the_way(snapshot: &Snapshot) -> bool {
    snapshot.is_pending
        && snapshot.position < snapshot.script.position
        && snapshot.step.rule != Rule::Failure
        && (snapshot.step.rule != Rule::End
            || snapshot.position.instant < snapshot.script.position.instant)
}

fn progress(run: Run, snapshot: &Snapshot) -> AnyView {
    let (Position { instant, step }, target) =
        (snapshot.position, snapshot.script.position.instant);
    let words = if instant < target {
        format!("On the way to instant {target}, now at {instant}…")
    } else {
        format!(
            "Instant {instant} is long: {} so far…",
            counted(step.into(), "step")
        )
    };
    let stop = small_button("Stop here", move || run.seek(Position { instant, step }));
    group(
        "run-step-line",
        vec![icon("loader-circle"), text("truncated", &words), stop],
    )
}

fn describe(run: Run, snapshot: &Snapshot, unfolds_lists: RwSignal<bool>) -> AnyView {
    if is_on_the_way(snapshot) {
        return progress(run, snapshot);
    }
    if let Some(failure) = &snapshot.failure {
        return failure::explain(run, failure, snapshot);
    }
    let step = &snapshot.step;
    let lesson = if snapshot.position == Position::default() {
        "Press Step to take one reduction, or click a cell of the timeline to give an input."
    } else {
        lesson(step.rule)
    };
    group(
        "run-step-parts",
        vec![
            group(
                "run-step-line",
                vec![
                    rule_badge(step.rule),
                    prose(&step.summary),
                    place(run, step),
                ],
            ),
            group("run-changes", changes(run, step, unfolds_lists)),
            group("run-lesson", vec![prose(lesson)]),
        ],
    )
}

pub fn rule_badge(rule: Rule) -> AnyView {
    let class = match rule {
        Rule::Begin | Rule::End => "badge run-rule info",
        Rule::Failure => "badge run-rule bad",
        _ => "badge run-rule",
    };
    text(class, rule.name())
}

/// The rule in general, for someone who meets it for the first time.
fn lesson(rule: Rule) -> &'static str {
    match rule {
        Rule::Begin => {
            "Every signal starts an instant empty. The inputs are emitted, then the threads move in any order."
        }
        Rule::Call => {
            "A call evaluates its arguments and becomes the body of the thread that it names."
        }
        Rule::Emit => {
            "A signal holds a set of values. Any thread can read them until the instant ends."
        }
        Rule::Receive => {
            "`present` takes any one of the signal's values, and leaves it there for the others."
        }
        Rule::If => {
            "The condition is evaluated, and the thread goes on as one branch, within the same instant."
        }
        Rule::Match => "The first pattern that fits the value is taken, and binds its variables.",
        Rule::End => {
            "Only now is absence known: `pause` and `else` go on, and `!s` lists all that `s` held, in any order."
        }
        Rule::Failure => "",
    }
}

/// Names the thread that moved, and shows its place in the source.
fn place(run: Run, step: &Step) -> AnyView {
    let (Some(thread), Some(span)) = (step.thread, step.span) else {
        return nothing();
    };
    let spans: Vec<_> = [span].into_iter().chain(step.branch).collect();
    let label = format!("thread {thread}");
    action(
        "place",
        &format!("Show {label} in the source"),
        vec![text("", &label)],
        move || {
            run.app.pick(Subject::Place(span), spans.clone());
        },
    )
}

fn changes(run: Run, step: &Step, unfolds_lists: RwSignal<bool>) -> Vec<AnyView> {
    let mut changes = Vec::new();
    let emission = if step.rule == Rule::Begin {
        "input"
    } else {
        "emitted"
    };
    changes.extend(
        step.emitted
            .iter()
            .take(MOST_INPUTS)
            .map(|it| message(emission, it, "←")),
    );
    changes.extend(step.received.iter().map(|it| message("received", it, "→")));
    changes.extend(names("new", &step.created));
    if step.successors.len() > 1 {
        changes.extend(threads("split into", &step.successors));
    } else if step.successors.is_empty() {
        changes.extend(threads("finished", step.thread.as_slice()));
    }
    changes.extend(threads("woke", &step.woken));
    changes.extend(names("extruded", &step.extruded));
    changes.extend(lists(run, &step.collected, unfolds_lists));
    if step.emitted.len() > MOST_INPUTS {
        changes.push(text("muted", "and more inputs"));
    }
    if step.cost > 0 {
        changes.push(change("cost", vec![text("", &counted(step.cost, "step"))]));
    }
    changes
}

fn change(what: &str, mut content: Vec<AnyView>) -> AnyView {
    content.insert(0, text("run-change-kind", what));
    group("run-change", content)
}

fn message(what: &str, message: &Message, arrow: &str) -> AnyView {
    change(
        what,
        vec![code(
            "truncated",
            &format!("{} {arrow} {}", message.signal, message.value),
        )],
    )
}

fn names(what: &str, names: &[String]) -> Option<AnyView> {
    (!names.is_empty()).then(|| change(what, vec![code("truncated", &names.join(", "))]))
}

fn threads(what: &str, ids: &[u32]) -> Option<AnyView> {
    let noun = if ids.len() == 1 { "thread" } else { "threads" };
    let ids: Vec<_> = ids.iter().map(u32::to_string).collect();
    (!ids.is_empty()).then(|| {
        change(
            what,
            vec![text("truncated", &format!("{noun} {}", ids.join(", ")))],
        )
    })
}

fn lists(run: Run, lists: &[CollectedList], unfolds: RwSignal<bool>) -> Vec<AnyView> {
    let whole = lists.iter().map(|list| collected(run, list));
    let items: usize = lists.iter().map(|list| list.order.len().max(1)).sum();
    let (first, second) = match lists {
        [first, second, ..] if items > MOST_ITEMS_UNASKED => (&first.signal, &second.signal),
        _ => return whole.collect(),
    };
    let label = if unfolds.get() {
        "Hide the lists"
    } else {
        "Show the lists"
    };
    let others = if lists.len() > 2 { ", …" } else { "" };
    let mut parts = vec![
        change(
            "collected",
            vec![code("truncated", &format!("!{first}, !{second}{others}"))],
        ),
        small_button(label, move || {
            unfolds.update(|unfolds| *unfolds = !*unfolds)
        }),
    ];
    if unfolds.get() {
        parts.extend(whole);
    }
    parts
}

/// The list `!s`, with a button between each two items that swaps them.
fn collected(run: Run, list: &CollectedList) -> AnyView {
    let signal = &list.signal;
    if list.order.len() < 2 {
        return change(
            "collected",
            vec![code("truncated", &format!("!{signal} = {}", list.list))],
        );
    }
    let mut content = vec![code("", &format!("!{signal} = ["))];
    for (position, &item) in list.order.iter().enumerate() {
        if position > 0 {
            let name = format!("Swap items {position} and {} of !{signal}", position + 1);
            let (signal, mut order) = (signal.clone(), list.order.clone());
            order.swap(position - 1, position);
            let command = Command::Reorder { signal, order };
            content.push(action(
                "run-swap",
                &name,
                vec![icon("arrow-left-right")],
                move || run.steer(command.clone()),
            ));
        }
        content.extend(
            list.values
                .get(item as usize)
                .map(|value| code("truncated run-item", value)),
        );
    }
    content.push(code("", "]"));
    change("collected", content)
}
