//! What the four views share, and what outlives them.

use std::sync::Arc;

use leptos::prelude::*;
use spi_core::report::check::{Report, Verdict};
use spi_worker::Job;

use crate::app::{Analysis, App};
use crate::controls::{Notice, Tone, placeholder};
use crate::worker::{JobError, Worker};

#[derive(Clone, Copy)]
pub(super) struct Study {
    pub app: App,
    /// The last analysis of a valid program, so that the views hold still through a typing error.
    pub analysis: RwSignal<Option<Arc<Analysis>>>,
    /// Whether that analysis is of the editor's text, so that its spans fit.
    pub is_current: Memo<bool>,
    /// The interpretations that the user is trying: names, and the insides of `@size(…)`.
    pub trials: RwSignal<Vec<(String, String)>>,
    /// Which list the Constraints view shows.
    pub listing: RwSignal<usize>,
    pub export_worker: Worker,
    /// Works for the open view alone.
    view_worker: Worker,
}

/// The last answer to a job that is asked again as things change.
pub(super) struct Followed<Output: 'static> {
    /// It stays while the next is worked out.
    pub answer: RwSignal<Option<Result<Output, String>>>,
    pub is_pending: RwSignal<bool>,
}

/// Sets up what outlives the tabs. Called once.
pub fn start(app: App) {
    let analysis: RwSignal<Option<Arc<Analysis>>> = RwSignal::default();
    let is_of_the_source =
        move |it: Arc<Analysis>| !app.is_checking.get() && it.source == app.source.get();
    let study = Study {
        app,
        analysis,
        is_current: Memo::new(move |_| analysis.get().is_some_and(is_of_the_source)),
        trials: RwSignal::default(),
        listing: RwSignal::default(),
        export_worker: Worker::new("export"),
        view_worker: Worker::new("study"),
    };
    Effect::new(move || match app.analysis.get() {
        Some(invalid) if invalid.report.verdict == Verdict::Invalid => {}
        latest => analysis.set(latest),
    });
    Effect::new(move || {
        app.openings.track();
        study.trials.set(Vec::new());
    });
    Effect::new(move || {
        app.source.track();
        study.view_worker.cancel();
    });
    provide_context(study);
}

/// Shows `content` once there is an analysis, and else why there is none.
pub(super) fn once_analysed(content: fn(Study) -> AnyView) -> AnyView {
    let study: Study = expect_context();
    let app = study.app;
    let has_analysis = Memo::new(move |_| study.analysis.read().is_some());
    let is_invalid = Memo::new(move |_| {
        (app.analysis.get()).is_some_and(|it| it.report.verdict == Verdict::Invalid)
    });
    let warning = move || {
        let text = "The program has errors. This is its last version that had none.";
        (is_invalid.get() && has_analysis.get()).then(|| view! { <Notice tone=Tone::Warn text /> })
    };
    let body = move || match has_analysis.get() {
        true => untrack(|| content(study)),
        false if is_invalid.get() => placeholder(
            "circle-x",
            "The analysis needs a valid program. The Problems panel says what to mend.",
        ),
        false if app.check_failure.read().is_some() => placeholder("circle-x", "The check failed."),
        false => placeholder("loader-circle", "Checking…"),
    };
    view! { <div class="study">{warning} {body}</div> }.into_any()
}

impl Study {
    /// A part of a view, drawn again for each new analysis.
    pub(super) fn show(self, part: impl Fn(&Arc<Analysis>) -> AnyView + Send + 'static) -> AnyView {
        (move || self.analysis.get().map(|analysis| part(&analysis))).into_any()
    }

    pub(super) fn any(self, test: impl Fn(&Report) -> bool) -> bool {
        self.analysis.get().is_some_and(|it| test(&it.report))
    }

    /// Runs the job again whenever the analysis, or anything that `job` reads, changes.
    pub(super) fn follow<J: Job<Output: Clone + Send + Sync>>(
        self,
        job: impl Fn(&Analysis) -> Option<J> + 'static,
    ) -> Followed<J::Output> {
        let (answer, is_pending) = (RwSignal::new(None), RwSignal::new(false));
        let latest = self.view_worker.watch(move || {
            // An edit cancels the job, even one that leaves the program invalid.
            self.app.analysis.track();
            self.view_worker.cancel();
            let job = self.analysis.get().and_then(|analysis| job(&analysis));
            is_pending.set(job.is_some());
            if job.is_none() {
                answer.set(None);
            }
            job
        });
        Effect::new(move || match latest.get() {
            None | Some(Err(JobError::Cancelled)) => {}
            Some(result) => {
                answer.set(Some(result.map_err(|failure| failure.to_string())));
                is_pending.set(false);
            }
        });
        Followed { answer, is_pending }
    }
}
