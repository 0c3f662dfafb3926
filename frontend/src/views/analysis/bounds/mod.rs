//! The Bounds tab.

mod derivation;
mod growth;
mod plot;

use leptos::prelude::*;
use spi_core::report::check::{Bounds, Evidence, EvidenceKind, Report, Verdict};

use super::parts::{column, element, finding, paragraph, sentence, text};
use super::study::{Study, once_analysed};
use crate::controls::Tone;

/// Of the sizes in a run that is given as evidence.
const MOST_SIZES: usize = 12;

#[component]
pub fn BoundsView() -> AnyView {
    once_analysed(content)
}

fn content(study: Study) -> AnyView {
    let (toolbar, plots) = growth::measurements(study);
    let parts = vec![
        study.show(|analysis| conclusion(&analysis.report)),
        plots,
        study.show(move |analysis| derivation::derivation(study, analysis)),
    ];
    vec![toolbar, column("study-main bounds", "Bounds", parts)].into_any()
}

fn conclusion(report: &Report) -> AnyView {
    match &report.bounds {
        Some(bounds) => polynomials(bounds),
        None if report.verdict == Verdict::Certified => finding(
            Tone::Good,
            "Certified, with no explicit bound.",
            "Polynomial bounds exist. To write them down takes a `main`, and polynomials of a readable size.",
        ),
        None => {
            let error = report.diagnostics.iter().find(|it| it.is_error());
            let reason = error
                .map(|error| sentence(&error.message))
                .unwrap_or_default();
            let mut parts = vec![finding(Tone::Warn, "No bound is certified.", &reason)];
            parts.extend(report.evidence.as_ref().map(evidence));
            parts.into_any()
        }
    }
}

fn polynomials(bounds: &Bounds) -> AnyView {
    let card = |quantity: &str, bound: &str, meaning: &str| {
        let formula = text("p", "formula", &format!("{quantity} ≤ {bound}"));
        element(
            "div",
            "card bound",
            vec![formula, text("p", "muted", meaning)],
        )
    };
    let cards = vec![
        card(
            "size",
            &bounds.size_text,
            "Threads and their arguments, at the start of an instant.",
        ),
        card(
            "steps",
            &bounds.steps_text,
            "Calls, emissions, tests and operators, in one instant.",
        ),
    ];
    let meaning = "These hold in every instant of every run, however long. `d` is the larger of the program's first size and the size of any instant's input.";
    vec![element("div", "pair", cards), paragraph("muted", meaning)].into_any()
}

fn evidence(evidence: &Evidence) -> AnyView {
    let (headline, trace) = match evidence.kind {
        EvidenceKind::RepeatedCall => {
            let first = evidence.calls.first().map_or("", String::as_str);
            (
                "A run repeats a call.",
                format!("{} → {first} → …", evidence.calls.join(" → ")),
            )
        }
        _ => {
            let sizes: Vec<_> = evidence
                .sizes
                .iter()
                .take(MOST_SIZES)
                .map(u64::to_string)
                .collect();
            (
                "A run keeps growing.",
                format!("size by instant: {}, …", sizes.join(", ")),
            )
        }
    };
    let parts = vec![
        finding(Tone::Bad, headline, &sentence(&evidence.description)),
        text("code", "", &trace),
    ];
    element("div", "evidence", parts)
}
