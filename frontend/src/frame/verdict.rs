use leptos::prelude::*;
use spi_core::report::check::{Report, Verdict};
use spi_core::report::{Code, Diagnostic};

use crate::app::use_app;
use crate::controls::{Tone, icon};

/// The verdict in a line. The last one stays, beside a spinner, while the next is worked out.
#[component]
pub fn VerdictBadge(#[prop(into)] on_press: Callback<()>) -> AnyView {
    let app = use_app();
    let summary = Memo::new(move |_| match app.analysis.get() {
        Some(analysis) => Summary::of(&analysis.report),
        None if app.is_checking.get() => Summary::new("none", None, "Checking…", ""),
        None => Summary::new("none", Some(Tone::Bad), "No verdict", "the check failed"),
    });
    let symbol = move || match summary.read().tone {
        Some(tone) if !app.is_checking.get() => tone.icon(),
        _ => icon("loader-circle"),
    };
    view! {
        <div class="verdict-holder" role="status" aria-busy=move || app.is_checking.get().to_string()>
            <button
                type="button"
                class=move || format!("verdict {}", summary.read().tone.map_or("", Tone::class))
                data-verdict=move || if app.is_checking.get() { "checking" } else { summary.read().key }
                title=move || summary.read().detail.clone()
                on:click=move |_| on_press.run(())
            >
                {symbol}
                <strong>{move || summary.read().headline}</strong>
                <span class="truncated">{move || summary.read().detail.clone()}</span>
            </button>
        </div>
    }
    .into_any()
}

#[derive(PartialEq)]
struct Summary {
    key: &'static str,
    tone: Option<Tone>,
    headline: &'static str,
    detail: String,
}

impl Summary {
    fn new(key: &'static str, tone: Option<Tone>, headline: &'static str, detail: &str) -> Self {
        let detail = detail.to_owned();
        Self {
            key,
            tone,
            headline,
            detail,
        }
    }

    fn of(report: &Report) -> Self {
        let mut errors = report.diagnostics.iter().filter(|it| it.is_error());
        match report.verdict {
            Verdict::Certified => {
                let detail = report.bounds.as_ref().map_or_else(String::new, |bounds| {
                    format!("size ≤ {}, steps ≤ {}", bounds.size_text, bounds.steps_text)
                });
                Self::new("certified", Some(Tone::Good), "Feasibly reactive", &detail)
            }
            Verdict::NotCertified => {
                let detail = errors.next().map_or("", obstacle);
                Self::new("not-certified", Some(Tone::Warn), "Not certified", detail)
            }
            Verdict::Invalid => {
                let detail = match errors.count() {
                    1 => "1 error".into(),
                    count => format!("{count} errors"),
                };
                Self::new("invalid", Some(Tone::Bad), "Invalid program", &detail)
            }
        }
    }
}

fn obstacle(error: &Diagnostic) -> &'static str {
    match error.code {
        Code::FiniteControl => "threads may multiply",
        Code::ReadOnce => "a cycle may read again and again",
        Code::Termination => "an instant may not end",
        Code::CycleSize => "data may grow from cycle to cycle",
        Code::RegionSize => "data may grow within a cycle",
        Code::Function => "a function has no bound",
        Code::Timeout => "the search ran out of time",
        _ => "see the problems",
    }
}
