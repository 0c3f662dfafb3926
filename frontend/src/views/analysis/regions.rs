//! The Regions tab.

use std::sync::Arc;

use leptos::prelude::*;
use spi_core::report::Code;
use spi_core::report::check::{Outcome, Report};
use spi_core::report::export::Graph;

use super::diagram::{beside_notes, diagram};
use super::parts::{
    element, finding, first_error, legend, outcome_mark, paged, paragraph, section, sentence, text,
    toolbar,
};
use super::picking::{Target, region_button};
use super::study::{Study, once_analysed};
use crate::app::{Analysis, Subject};
use crate::controls::Tone;

const LEGEND: &[(&str, &str)] = &[
    (
        "arrow carries",
        "Data of any size. It may only flow upward.",
    ),
    (
        "arrow bounded",
        "Data of bounded size. It may flow anywhere.",
    ),
    ("arrow order", "An order written with `<`."),
    (
        "arrow offending",
        "Data of any size that comes back, or does not go up.",
    ),
];

/// Of one region, in the notes.
const MOST_SIGNALS: usize = 40;

#[component]
pub fn RegionsView() -> AnyView {
    once_analysed(content)
}

fn content(study: Study) -> AnyView {
    let notes = vec![
        section("Key", vec![legend(LEGEND)]),
        study.show(move |analysis| flows(study, analysis)),
        study.show(move |analysis| regions(study, analysis)),
    ];
    let emptiness = "This program has no signals, so it has no regions.";
    let caption = text("span", "muted caption", "A region is a group of signals.");
    vec![
        toolbar(study.app, vec![caption]),
        study.show(|analysis| conclusion(&analysis.report)),
        beside_notes(diagram(study, Graph::Regions.into(), emptiness), notes),
    ]
    .into_any()
}

fn conclusion(report: &Report) -> AnyView {
    if let Some(flow) = report.flows.iter().find(|flow| flow.offending) {
        let (headline, consequence) = match flow.circular {
            true => (
                "Data flows in a circle.",
                "Each turn can make it larger, with no new input.",
            ),
            false => (
                "Data does not flow upward.",
                "So nothing bounds what is emitted.",
            ),
        };
        let reason = format!("{} {consequence}", sentence(&flow.description));
        return finding(Tone::Bad, headline, &reason);
    }
    match first_error(report, &[Code::RegionSize, Code::Timeout]) {
        Some(error) => finding(
            Tone::Warn,
            "What is emitted has no bound yet.",
            &sentence(&error.message),
        ),
        None if report.regions.is_empty() => ().into_any(),
        None if report.flows.iter().all(|flow| flow.bounded) => finding(
            Tone::Good,
            "No data of unbounded size flows between signals.",
            "So nothing that a thread emits can come back to it larger.",
        ),
        None => finding(
            Tone::Good,
            "Data flows only upward.",
            "What is emitted in a region depends only on lower ones, so it can never feed itself.",
        ),
    }
}

fn flows(study: Study, analysis: &Arc<Analysis>) -> AnyView {
    let (count, analysis) = (analysis.report.flows.len(), analysis.clone());
    if count == 0 {
        return ().into_any();
    }
    let flow = move |position: usize| {
        let flow = &analysis.report.flows[position];
        let end = |name: &str| {
            text(
                "span",
                &format!("region-badge {}", study.app.region_class(name)),
                name,
            )
        };
        let outcome = if flow.offending || flow.circular {
            Outcome::Fails
        } else {
            Outcome::Holds
        };
        let ends = vec![
            outcome_mark(outcome),
            end(&flow.from),
            " → ".into_any(),
            end(&flow.to),
        ];
        let words = vec![
            element("span", "row", ends),
            paragraph("", &sentence(&flow.description)),
        ];
        let target = Target::places(&flow.spans).related(Subject::Region, [&flow.from, &flow.to]);
        target.button(study, "note flow", words.into_any())
    };
    section("Flows", vec![paged(count, Box::new(flow))])
}

fn regions(study: Study, analysis: &Arc<Analysis>) -> AnyView {
    let (count, analysis) = (analysis.report.regions.len(), analysis.clone());
    if count == 0 {
        return ().into_any();
    }
    let region = move |position: usize| {
        let region = &analysis.report.regions[position];
        let origin = if region.written {
            "written"
        } else {
            "inferred"
        };
        let heading = vec![
            region_button(study, &analysis.report, &region.name),
            text("span", "muted", &format!("rank {} · {origin}", region.rank)),
        ];
        let signal = |(name, &span): (&String, _)| {
            let target = Target::new(Subject::Signal(name.clone()), span);
            target.button(study, "signal-name", name.clone().into_any())
        };
        let mut signals: Vec<_> = region
            .signals
            .iter()
            .zip(&region.signal_spans)
            .take(MOST_SIGNALS)
            .map(signal)
            .collect();
        if let more @ 1.. = region.signals.len() - signals.len() {
            signals.push(text("span", "muted", &format!("and {more} more")));
        }
        element(
            "div",
            "note",
            vec![
                element("div", "row", heading),
                element("div", "row", signals),
            ],
        )
    };
    section(
        "Regions and their signals",
        vec![paged(count, Box::new(region))],
    )
}
