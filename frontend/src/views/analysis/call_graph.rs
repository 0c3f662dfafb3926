//! The Call graph tab.

use std::sync::Arc;

use leptos::prelude::*;
use spi_core::report::Code;
use spi_core::report::check::{Edge, Outcome, Report};
use spi_core::report::export::Graph;

use super::diagram::{beside_notes, diagram};
use super::parts::{
    element, finding, first_error, legend, paged, paragraph, section, sentence, text, toolbar,
};
use super::picking::{Target, region_button, thread_button};
use super::study::{Study, once_analysed};
use crate::app::{Analysis, Subject};
use crate::controls::{Segmented, Tone};

const SCOPES: &[&str] = &["By cycle", "Within an instant"];

const CYCLE_LEGEND: &[(&str, &str)] = &[
    ("reset", "A reset point: a new cycle starts here."),
    ("sink", "The sink O: this path of the cycle ends."),
    ("arrow plain", "A call, now or in the next instant."),
    (
        "arrow carries",
        "A call after a read. No loop may hold one.",
    ),
    ("arrow offending", "A loop that reads again."),
];

const INSTANT_LEGEND: &[(&str, &str)] = &[
    (
        "arrow plain",
        "A call in the same instant. It goes to a lower rank, or else a measure such as `lex(l)` must shrink.",
    ),
    (
        "arrow offending",
        "A loop on which nothing is seen to shrink.",
    ),
    ("reset", "A reset point."),
];

#[component]
pub fn CallGraphView() -> AnyView {
    once_analysed(content)
}

fn content(study: Study) -> AnyView {
    let offends = |edges: &[Edge]| edges.iter().any(|edge| edge.offending);
    let only_an_instant_offends = Memo::new(move |_| {
        study.any(|report| offends(&report.instant_graph) && !offends(&report.call_graph))
    });
    let scope = RwSignal::new(usize::from(only_an_instant_offends.get_untracked()));
    Effect::new(move || {
        if only_an_instant_offends.get() {
            scope.set(1);
        }
    });
    let is_by_cycle = Memo::new(move |_| scope.get() == 0);
    let graph = Signal::derive(move || match is_by_cycle.get() {
        true => Graph::Calls,
        false => Graph::InstantCalls,
    });
    let key = move || {
        let lines = if is_by_cycle.get() {
            CYCLE_LEGEND
        } else {
            INSTANT_LEGEND
        };
        section("Key", vec![legend(lines)])
    };
    let notes = vec![
        key.into_any(),
        study.show(move |analysis| reads(study, analysis)),
        study.show(move |analysis| threads(study, analysis)),
    ];
    let scopes = view! { <Segmented label="Calls shown" options=SCOPES chosen=scope /> };
    vec![
        toolbar(study.app, vec![scopes.into_any()]),
        study.show(move |analysis| conclusion(&analysis.report, is_by_cycle.get())),
        beside_notes(diagram(study, graph, "This program has no threads."), notes),
    ]
    .into_any()
}

fn conclusion(report: &Report, is_by_cycle: bool) -> AnyView {
    let (code, headline) = match is_by_cycle {
        true => (Code::ReadOnce, "A loop reads again and again."),
        false => (Code::Termination, "An instant may not end."),
    };
    let faults = [
        (code, headline),
        (Code::FiniteControl, "Threads may multiply."),
        (Code::Timeout, "The search did not finish."),
    ];
    for (code, headline) in faults {
        if let Some(error) = first_error(report, &[code]) {
            return finding(Tone::Bad, headline, &sentence(&error.message));
        }
    }
    let mut decreases = report.constraints.iter().filter(|it| it.index == 0);
    match is_by_cycle {
        _ if report.threads.is_empty() => ().into_any(),
        true => finding(
            Tone::Good,
            "Each cycle reads once.",
            "No loop passes through a read, so between two reset points a thread takes in only a fixed number of values.",
        ),
        false if decreases.any(|it| it.outcome != Outcome::Holds) => finding(
            Tone::Warn,
            "Undecided.",
            "Whether a loop ends rests on a function that has no size bound.",
        ),
        false => finding(
            Tone::Good,
            "No thread loops for ever within an instant.",
            "Each call goes down in rank, or makes a measure of its arguments smaller.",
        ),
    }
}

fn reads(study: Study, analysis: &Arc<Analysis>) -> AnyView {
    let (count, analysis) = (analysis.report.labels.len(), analysis.clone());
    if count == 0 {
        return ().into_any();
    }
    let read = move |position: usize| {
        let label = &analysis.report.labels[position];
        let words = vec![
            text("code", "read-label", &label.name),
            paragraph("", &format!("`{}` in `{}`", label.text, label.thread)),
        ];
        let target = Target::places(&[label.span]).related(Subject::Region, &label.regions);
        target.button(study, "note-row", words.into_any())
    };
    section("Reads", vec![paged(count, Box::new(read))])
}

fn threads(study: Study, analysis: &Arc<Analysis>) -> AnyView {
    let (count, analysis) = (analysis.report.threads.len(), analysis.clone());
    if count == 0 {
        return ().into_any();
    }
    let thread = move |position: usize| {
        let report = &analysis.report;
        let thread = &report.threads[position];
        let origin = |annotation: &str| match thread.written.iter().any(|it| it == annotation) {
            true => "",
            false => " (inferred)",
        };
        let mut heading = vec![thread_button(study, report, &thread.name)];
        if thread.reset {
            heading.push(text(
                "span",
                "badge info",
                &format!("reset{}", origin("reset")),
            ));
        }
        let names = |names: &[String]| match names.is_empty() {
            true => text("span", "", "nothing"),
            false => text("code", "", &names.join(", ")),
        };
        let regions = thread
            .emits
            .iter()
            .map(|it| region_button(study, report, it));
        let emits = match thread.emits.is_empty() {
            true => text("span", "", "no region"),
            false => element("span", "row", regions.collect()),
        };
        let mut facts = vec![
            ("keeps", names(&thread.keep)),
            ("reads", names(&thread.reads)),
            ("emits in", emits),
        ];
        if !thread.measure.is_empty() {
            let measure = format!("{}({})", thread.status, thread.measure.join(", "));
            facts.push(("shrinks", text("code", "", &measure)));
        }
        let facts = facts
            .into_iter()
            .flat_map(|(term, fact)| [text("dt", "", term), element("dd", "", vec![fact])]);
        let parts = vec![
            element("div", "row", heading),
            element("dl", "facts", facts.collect()),
        ];
        element("div", "note", parts)
    };
    section("Threads", vec![paged(count, Box::new(thread))])
}
