//! Checks the source whenever typing pauses.

use std::sync::Arc;

use gloo::timers::callback::Timeout;
use leptos::prelude::*;
use leptos::task::spawn_local;
use spi_core::report::check::{Report, Verdict};
use spi_worker::editor::Check;

use super::App;
use crate::worker::{JobError, Worker};

const PAUSE_MILLISECONDS: u32 = 100;

/// A report, and the text that its spans refer to.
#[derive(PartialEq)]
pub struct Analysis {
    pub source: Arc<str>,
    pub report: Report,
}

pub(super) fn start(app: App) {
    let worker = Worker::new("analysis");

    // Replacing the timer cancels it.
    Effect::new(move |_: Option<Option<Timeout>>| {
        let source = app.source.get();
        let is_settled = app.settled_source.with_untracked(|settled| match settled {
            Some(settled) => Arc::ptr_eq(settled, &source),
            None => source.is_empty(),
        });
        if is_settled {
            return None;
        }
        worker.cancel();
        let settle = move || app.settled_source.set(Some(source));
        Some(Timeout::new(PAUSE_MILLISECONDS, settle))
    });

    Effect::new(move || {
        let options = app.options.get();
        let Some(source) = app.settled_source.get() else {
            return;
        };
        app.is_checking.set(true);
        worker.cancel();
        let job = Check { source, options };
        let answer = worker.call(&job);
        spawn_local(async move { finish(app, job.source, answer.await) });
    });
}

fn finish(app: App, source: Arc<str>, answer: Result<Report, JobError>) {
    if source != app.source.get_untracked() {
        return;
    }
    match answer {
        Err(JobError::Cancelled) => return,
        Err(failure) => {
            app.check_failure.set(Some(failure.to_string()));
            app.analysis.set(None);
        }
        Ok(report) => {
            let regions = report.regions.iter().map(|region| region.name.clone());
            let regions: Vec<_> = regions.collect();
            if report.verdict != Verdict::Invalid && regions != *app.regions.read_untracked() {
                app.regions.set(regions);
            }
            app.check_failure.set(None);
            let analysis = Analysis { source, report };
            app.analysis.set(Some(Arc::new(analysis)));
        }
    }
    app.is_checking.set(false);
}
