//! The Constraints tab.

mod assignment;
mod formula;
mod listing;
mod summary;

use std::sync::Arc;

use leptos::prelude::*;
use spi_worker::analysis::TryInterpretations;

use super::parts::{column, element, toolbar};
use super::study::{Study, once_analysed};
use crate::app::Analysis;
use crate::controls::Segmented;
use listing::LISTINGS;

#[component]
pub fn ConstraintsView() -> AnyView {
    once_analysed(content)
}

fn content(study: Study) -> AnyView {
    let trial = study.follow(move |analysis| {
        let interpretations = assignment::trials_that_fit(&analysis.report, &study.trials.read());
        (!interpretations.is_empty()).then(|| TryInterpretations {
            source: analysis.source.clone(),
            options: study.app.options.get_untracked(),
            interpretations,
        })
    });
    let (answer, is_pending) = (trial.answer, trial.is_pending);
    let tried = Memo::new(move |_| {
        let source = study.analysis.get_untracked()?.source.clone();
        let report = answer.get()?.flatten();
        Some(report.map(|report| Arc::new(Analysis { source, report })))
    });
    let lists = move || {
        let tried = tried.get().and_then(Result::ok);
        let is_trial = tried.is_some();
        let analysis = tried.or_else(|| study.analysis.get())?;
        let summary = summary::summary(study, &analysis.report, is_trial);
        let listing = move || listing::listing(study, &analysis, study.listing.get());
        Some(vec![summary, listing.into_any()])
    };
    let listings = view! { <Segmented label="List shown" options=LISTINGS chosen=study.listing /> };
    let columns = vec![
        column("study-main", "Constraints", vec![lists.into_any()]),
        column(
            "study-notes",
            "Interpretation",
            vec![assignment::editor(study, tried, is_pending)],
        ),
    ];
    vec![
        toolbar(study.app, vec![listings.into_any()]),
        element("div", "study-columns", columns),
    ]
    .into_any()
}
