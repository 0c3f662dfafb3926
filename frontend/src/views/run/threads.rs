//! The threads, each with its state and its variables, and the moves that the user can choose.

use leptos::html;
use leptos::prelude::*;
use spi_core::report::run::{Command, Phase, Snapshot, Step, ThreadState, ThreadView};
use web_sys::HtmlElement;

use super::driver::{Run, use_run};
use super::parts::{action, classes, code, draw, group, keep_in_sight, nothing, text};
use crate::app::Subject;
use crate::controls::icon;

#[component]
pub fn Threads() -> AnyView {
    let run = use_run();
    let scroller = NodeRef::<html::Div>::new();
    keep_in_sight(run.slow_frame, scroller, ".moved", scroll_to_row);
    view! {
        <section class="run-panel" aria-label="Threads">
            <header>
                <h2 class="section-title">"Threads"</h2>
                {draw(run.slow_frame, move |frame| heading(run, &frame.snapshot))}
            </header>
            <div class="run-threads" role="group" aria-label="The threads" tabindex="0" node_ref=scroller>
                {draw(run.slow_frame, move |frame| list(run, &frame.snapshot))}
            </div>
        </section>
    }
    .into_any()
}

pub fn has_moved(step: &Step, thread: u32) -> bool {
    step.thread == Some(thread) || step.successors.contains(&thread)
}

fn scroll_to_row(scroller: &HtmlElement, row: &HtmlElement) {
    let least = row.offset_top() + row.offset_height() - scroller.client_height();
    scroller.set_scroll_top(scroller.scroll_top().max(least).min(row.offset_top()));
}

fn heading(run: Run, snapshot: &Snapshot) -> AnyView {
    let (count, window) = (snapshot.thread_count, run.window.get_untracked());
    let (first, end) = (
        window.first_thread,
        count.min(window.first_thread + window.threads),
    );
    let note = match snapshot.phase {
        Phase::Suspended => "none can move",
        Phase::Ended => "for the next instant",
        Phase::Running | Phase::Failed => "",
    };
    let mut parts = vec![
        text("badge", &count.to_string()),
        text("muted truncated spacer", note),
    ];
    if count > window.threads {
        let turn = |name, icon_name, to: u32| {
            action("button icon-only", name, vec![icon(icon_name)], move || {
                run.window.update(|window| window.first_thread = to);
                run.redraw();
            })
        };
        parts.extend([
            turn(
                "Earlier threads",
                "chevron-left",
                first.saturating_sub(window.threads),
            ),
            text("muted", &format!("{}–{end}", first + 1)),
            turn(
                "Later threads",
                "chevron-right",
                if end < count { end } else { first },
            ),
        ]);
    }
    group("run-panel-facts", parts)
}

fn list(run: Run, snapshot: &Snapshot) -> AnyView {
    if snapshot.thread_count == 0 {
        let words = match snapshot.phase {
            Phase::Failed => "There is no thread but the one that was stopped.",
            _ => "No thread is left.",
        };
        return text("run-empty", words);
    }
    group(
        "",
        snapshot
            .threads
            .iter()
            .map(|it| thread(run, it, snapshot))
            .collect(),
    )
}

fn thread(run: Run, thread: &ThreadView, snapshot: &Snapshot) -> AnyView {
    let (app, id, span) = (run.app, thread.id, thread.span);
    let subject = Subject::Thread(thread.definition.clone());
    let class = classes(
        "run-thread",
        &[
            ("moved", has_moved(&snapshot.step, id)),
            ("picked", app.is_picked(&subject)),
        ],
    );
    let name = action(
        "run-thread-name",
        &format!("Thread {id}, {}: show in the source", thread.definition),
        vec![
            text("run-thread-id", &id.to_string()),
            text("truncated", &thread.definition),
        ],
        move || app.pick(subject.clone(), vec![span]),
    );
    let moves = if snapshot.phase == Phase::Running {
        moves(run, thread)
    } else {
        Vec::new()
    };
    // A call that starts the next instant spells out its arguments already.
    let variables = thread
        .variables
        .iter()
        .filter(|_| thread.state != ThreadState::Next)
        .map(|(name, value)| {
            group(
                "run-variable",
                vec![
                    text("muted", &format!("{name} = ")),
                    code("truncated", value),
                ],
            )
        });
    group(
        &class,
        vec![
            group(
                "run-thread-head",
                vec![name, state(thread), group("run-moves", moves)],
            ),
            code("run-process", &thread.text),
            group("run-variables", variables.collect()),
        ],
    )
}

fn state(thread: &ThreadView) -> AnyView {
    let signal = thread.awaits.as_deref().unwrap_or_default();
    match thread.state {
        ThreadState::Ready => text("badge good", "ready"),
        ThreadState::Receiving => text("badge good", &format!("can receive on {signal}")),
        ThreadState::Waiting => text("badge warn", &format!("waits for {signal}")),
        ThreadState::Paused => text("badge", "paused"),
        ThreadState::Next => nothing(),
    }
}

fn moves(run: Run, thread: &ThreadView) -> Vec<AnyView> {
    let id = thread.id;
    let choice = |name: String, content, value| {
        action("button small", &name, content, move || {
            run.steer(Command::Move { thread: id, value })
        })
    };
    let receive = |(position, value): (u32, &String)| {
        choice(
            format!("Receive {value} in thread {id}"),
            vec![text("", "Receive"), code("truncated", value)],
            Some(position),
        )
    };
    match thread.state {
        ThreadState::Ready => vec![choice(
            format!("Move thread {id}"),
            vec![text("", "Move")],
            None,
        )],
        ThreadState::Receiving => (0..).zip(&thread.receivable).map(receive).collect(),
        ThreadState::Waiting | ThreadState::Paused | ThreadState::Next => Vec::new(),
    }
}
