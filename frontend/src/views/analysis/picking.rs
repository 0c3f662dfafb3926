//! The things in a view that can be picked, and what marks them when the pick is made elsewhere.

use leptos::prelude::*;
use spi_core::report::Span;
use spi_core::report::check::Report;

use super::study::Study;
use crate::app::Subject;

#[derive(Clone)]
pub(super) struct Target {
    subject: Subject,
    spans: Vec<Span>,
    /// Picking any of these marks this too.
    related: Vec<Subject>,
}

impl Target {
    pub(super) fn new(subject: Subject, span: Span) -> Self {
        let (spans, related) = (vec![span], Vec::new());
        Self {
            subject,
            spans,
            related,
        }
    }

    /// A thing known by its places alone.
    pub(super) fn places(spans: &[Span]) -> Self {
        let first = spans.first().copied().unwrap_or_default();
        let spans = spans.to_vec();
        Self {
            spans,
            ..Self::new(Subject::Place(first), first)
        }
    }

    /// Related to the regions that it may emit in.
    pub(super) fn thread(report: &Report, name: &str) -> Self {
        let thread = report.threads.iter().find(|thread| thread.name == name);
        let span = thread.map(|thread| thread.span).unwrap_or_default();
        let regions = thread.map_or(&[][..], |thread| &thread.emits);
        Self::new(Subject::Thread(name.to_owned()), span).related(Subject::Region, regions)
    }

    /// Related to its signals, and to the threads that may emit in it.
    pub(super) fn region(report: &Report, name: &str) -> Self {
        let region = report.regions.iter().find(|region| region.name == name);
        let span = region.map(|region| region.span).unwrap_or_default();
        let signals = region.map_or(&[][..], |region| &region.signals);
        let emitters = report
            .threads
            .iter()
            .filter(|it| it.emits.iter().any(|it| it == name));
        Self::new(Subject::Region(name.to_owned()), span)
            .related(Subject::Signal, signals)
            .related(Subject::Thread, emitters.map(|thread| &thread.name))
    }

    pub(super) fn related<'a>(
        mut self,
        subject: fn(String) -> Subject,
        names: impl IntoIterator<Item = &'a String>,
    ) -> Self {
        self.related.extend(names.into_iter().cloned().map(subject));
        self
    }

    pub(super) fn is_picked(&self, study: Study) -> bool {
        study.app.is_picked(&self.subject)
    }

    pub(super) fn is_marked(&self, study: Study) -> bool {
        let app = study.app;
        self.is_picked(study)
            || self.related.iter().any(|subject| app.is_picked(subject))
            || (study.is_current.get() && self.spans.iter().any(|&span| app.is_pointed_at(span)))
    }

    pub(super) fn pick(&self, study: Study) {
        let fit = study.is_current.get_untracked();
        let spans = if fit { self.spans.clone() } else { Vec::new() };
        study.app.pick(self.subject.clone(), spans);
    }

    /// A button that picks it.
    pub(super) fn button(self, study: Study, class: &str, content: AnyView) -> AnyView {
        let target = StoredValue::new(self);
        let class = format!("pickable {class}");
        view! {
            <button
                type="button"
                class=class
                aria-pressed=move || target.read_value().is_picked(study).to_string()
                data-marked=move || target.read_value().is_marked(study).then_some("")
                on:click=move |_| target.read_value().pick(study)
            >
                {content}
            </button>
        }
        .into_any()
    }
}

pub(super) fn thread_button(study: Study, report: &Report, name: &str) -> AnyView {
    Target::thread(report, name).button(study, "thread-name", name.to_owned().into_any())
}

pub(super) fn region_button(study: Study, report: &Report, name: &str) -> AnyView {
    let class = format!("region-badge {}", study.app.region_class(name));
    Target::region(report, name).button(study, &class, name.to_owned().into_any())
}
