//! How the bounds come about, region by region and thread by thread.

use std::sync::Arc;

use leptos::prelude::*;
use spi_core::report::check::{BoundLine, Report, Subject};

use crate::app::Analysis;
use crate::views::analysis::parts::{element, paged, paragraph, section, text};
use crate::views::analysis::picking::{region_button, thread_button};
use crate::views::analysis::study::Study;

pub(super) fn derivation(study: Study, analysis: &Arc<Analysis>) -> AnyView {
    let count = lines(&analysis.report).len();
    if count == 0 {
        return ().into_any();
    }
    let analysis = analysis.clone();
    let row = move |position| row(study, &analysis.report, position);
    let introduction = "From the lowest region up. Each line rests only on those before it.";
    let rows = element("div", "derivation", vec![paged(count, Box::new(row))]);
    section("Derivation", vec![paragraph("muted", introduction), rows])
}

fn lines(report: &Report) -> &[BoundLine] {
    report
        .bounds
        .as_ref()
        .map_or(&[], |bounds| &bounds.derivation)
}

fn row(study: Study, report: &Report, position: usize) -> AnyView {
    let lines = lines(report);
    let line = &lines[position];
    let continues = lines[..position]
        .last()
        .is_some_and(|it| it.subject == line.subject);
    let subject = match &line.subject {
        _ if continues => ().into_any(),
        Subject::Region(name) => region_button(study, report, name),
        Subject::Thread(name) => thread_button(study, report, name),
        _ => text("strong", "", "The program"),
    };
    let claim = vec![
        line.quantity.clone().into_any(),
        text("span", "arithmetic", &format!(" ≤ {}", line.bound)),
    ];
    let claim = vec![element("p", "", claim), paragraph("muted", &line.reason)];
    let cells = vec![element("div", "", vec![subject]), element("div", "", claim)];
    element(
        "div",
        if continues {
            "derived"
        } else {
            "derived first"
        },
        cells,
    )
}
