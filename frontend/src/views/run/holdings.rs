//! Which threads hold which signals. A link that appears is a name that has moved.

use leptos::prelude::*;
use spi_core::report::run::{SignalView, Snapshot};
use spi_worker::run::{Frame, Holder, Holdings, Link, LinkKind};

use super::driver::use_run;
use super::parts::{classes, code, draw, group, is_signal_picked, signal_button, text};
use super::threads::has_moved;
use super::timeline::visibility_icon;
use crate::app::{App, Subject};

/// The links are drawn in a square this wide, which is stretched between the two columns.
const SIDE: usize = 1000;

#[component]
pub fn HoldingsPicture() -> AnyView {
    let run = use_run();
    let key = |class: &str, meaning| {
        group(
            "run-key",
            vec![text(&format!("run-line {class}"), ""), text("", meaning)],
        )
    };
    view! {
        <section class="run-panel" aria-label="Who holds which signal">
            <header>
                <h2 class="section-title">"Who holds which signal"</h2>
            </header>
            <div class="run-holdings" role="group" aria-label="Threads and their signals" tabindex="0">
                {draw(run.slow_frame, move |frame| picture(run.app, frame))}
            </div>
            {group("run-legend", vec![key("holds", "holds"), key("awaits", "waits for"), key("gained", "has just got")])}
        </section>
    }
    .into_any()
}

fn picture(
    app: App,
    Frame {
        holdings, snapshot, ..
    }: &Frame,
) -> AnyView {
    if holdings.signals.is_empty() {
        return text("run-empty", "No thread holds a signal.");
    }
    let threads = holdings
        .threads
        .iter()
        .enumerate()
        .map(|(row, it)| holder(app, it, row, holdings, snapshot));
    let links: Vec<_> = holdings
        .links
        .iter()
        .map(|it| link(app, it, holdings))
        .collect();
    let links = view! { <svg viewBox=format!("0 0 {SIDE} {SIDE}") preserveAspectRatio="none" aria-hidden="true">{links}</svg> };
    let columns = vec![
        group("run-nodes", threads.collect()),
        group("run-links", vec![links.into_any()]),
        group(
            "run-nodes",
            holdings
                .signals
                .iter()
                .map(|it| signal(app, it, snapshot))
                .collect(),
        ),
    ];
    let note = format!(
        "Only a part is drawn: {} of {} threads.",
        holdings.threads.len(),
        snapshot.thread_count
    );
    let parts = vec![
        group("run-graph", columns),
        text(
            "run-graph-note",
            if holdings.is_partial { &note } else { "" },
        ),
    ];
    parts.into_any()
}

fn is_picked(app: App, thread: &Holder) -> bool {
    app.is_picked(&Subject::Thread(thread.definition.clone()))
}

fn holder(
    app: App,
    thread: &Holder,
    row: usize,
    holdings: &Holdings,
    snapshot: &Snapshot,
) -> AnyView {
    let links = holdings.links.iter().filter(|link| link.thread == row);
    let held: Vec<_> = links
        .filter_map(|link| Some(holdings.signals.get(link.signal)?.info.name.as_str()))
        .collect();
    let held = if held.is_empty() {
        "no signal".to_owned()
    } else {
        held.join(", ")
    };
    let class = classes(
        "run-node",
        &[
            ("moved", has_moved(&snapshot.step, thread.id)),
            ("picked", is_picked(app, thread)),
        ],
    );
    group(
        &class,
        vec![
            text("run-thread-id", &thread.id.to_string()),
            text("truncated", &thread.definition),
            text("visually-hidden", &format!(" holds {held}")),
        ],
    )
}

fn signal(app: App, signal: &SignalView, snapshot: &Snapshot) -> AnyView {
    let step = &snapshot.step;
    let has_changed = step
        .emitted
        .iter()
        .chain(&step.received)
        .any(|it| it.signal == signal.info.name);
    let class = classes(
        "run-node region-shape",
        &[
            ("present", signal.value_count > 0),
            ("changed", has_changed),
        ],
    );
    let mut content = vec![
        text("run-node-name", &signal.info.name),
        visibility_icon(signal.visibility),
    ];
    match (signal.value_count, signal.values.first()) {
        (1, Some(value)) => content.push(code("truncated", value)),
        (0, _) => {}
        (count, _) => content.push(text("truncated run-node-count", &format!("{count} values"))),
    }
    signal_button(app, &signal.info, &class, content)
}

fn link(app: App, link: &Link, holdings: &Holdings) -> Option<AnyView> {
    let (thread, signal) = (
        holdings.threads.get(link.thread)?,
        &holdings.signals.get(link.signal)?.info,
    );
    let middle_of = |row: usize, rows: usize| SIDE * (2 * row + 1) / (2 * rows);
    let (from, to) = (
        middle_of(link.thread, holdings.threads.len()),
        middle_of(link.signal, holdings.signals.len()),
    );
    let kind = match link.kind {
        LinkKind::Holds => "holds",
        LinkKind::Awaits => "awaits",
        LinkKind::Gained => "gained",
    };
    let is_marked = is_picked(app, thread) || is_signal_picked(app, signal);
    let class = classes(
        kind,
        &[
            (&app.region_class(&signal.region), true),
            ("marked", is_marked),
        ],
    );
    let curve = format!(
        "M0 {from}C{bend} {from} {bend} {to} {SIDE} {to}",
        bend = SIDE / 2
    );
    Some(view! { <path class=class d=curve></path> }.into_any())
}
