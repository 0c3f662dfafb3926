//! The interpretation of each thread and function, which the user may edit to see what breaks.

use std::sync::Arc;

use gloo::timers::callback::Timeout;
use leptos::prelude::*;
use spi_core::report::check::{Report, Verdict};

use super::formula::extended_thread;
use super::summary::failure_count;
use crate::app::Analysis;
use crate::controls::{Button, Look, Tone};
use crate::views::analysis::parts::{
    counted, element, finding, paged, paragraph, section, sentence, text,
};
use crate::views::analysis::study::Study;

const PAUSE_MILLISECONDS: u32 = 120;

/// The analysis under the user's interpretations, or what is wrong with them.
pub(super) type Tried = Option<Result<Arc<Analysis>, String>>;

#[derive(Clone)]
struct Interpretation {
    name: String,
    is_thread: bool,
    variables: String,
    bound: String,
    /// Where index 1 uses another.
    cycle_bound: Option<String>,
}

/// `x, y -> x + y` as its variables and its bound.
pub(super) fn split_interpretation(text: &str) -> (&str, &str) {
    let (variables, bound) = text.split_once("->").unwrap_or(("", text));
    (variables.trim(), bound.trim())
}

/// A trial outlives an edit of the source, as long as its symbol and variables do.
pub(super) fn trials_that_fit(
    report: &Report,
    trials: &[(String, String)],
) -> Vec<(String, String)> {
    let known = interpretations(report);
    let fits = |trial: &&(String, String)| known.iter().any(|it| it.tried_bound(trial).is_some());
    trials.iter().filter(fits).cloned().collect()
}

pub(super) fn editor(study: Study, tried: Memo<Tried>, is_pending: RwSignal<bool>) -> AnyView {
    let fields = study.show(move |analysis| {
        let known = interpretations(&analysis.report);
        paged(
            known.len(),
            Box::new(move |position| field(study, known[position].clone())),
        )
    });
    let reset = view! {
        <Button
            label="Back to the one found"
            icon="rotate-ccw"
            look=Look::Small
            disabled=Signal::derive(move || study.trials.read().is_empty())
            on_press=move || study.trials.set(Vec::new())
        />
    };
    let status = view! {
        <div class="trial-status" role="status" aria-busy=move || is_pending.get().to_string()>
            {move || tried.get().map(status)}
        </div>
    };
    let introduction = "Each thread and function is given a size, from the sizes of its arguments. Edit one to see what breaks: use numbers, `+`, `*` and `max`.";
    section(
        "Interpretation",
        vec![
            paragraph("muted", introduction),
            fields,
            reset.into_any(),
            status.into_any(),
        ],
    )
}

fn status(tried: Result<Arc<Analysis>, String>) -> AnyView {
    match tried.as_ref().map(|it| &it.report) {
        Err(fault) => finding(Tone::Warn, "Not tried.", &sentence(fault)),
        Ok(report) if report.verdict == Verdict::Certified => match &report.bounds {
            Some(it) => finding(
                Tone::Good,
                "It works.",
                &format!("Size ≤ {}, steps ≤ {}.", it.size_text, it.steps_text),
            ),
            None => finding(Tone::Good, "It works.", ""),
        },
        Ok(report) => match failure_count(report) {
            0 => finding(Tone::Bad, "It does not certify the program.", ""),
            count => finding(
                Tone::Bad,
                &counted(count, "inequality fails.", "inequalities fail."),
                "",
            ),
        },
    }
}

fn interpretations(report: &Report) -> Vec<Interpretation> {
    let of = |name: &String, text: &str, is_thread, cycle: Option<&str>| {
        let (variables, bound) = split_interpretation(text);
        Interpretation {
            name: name.clone(),
            is_thread,
            variables: variables.to_owned(),
            bound: bound.to_owned(),
            cycle_bound: cycle.map(|text| split_interpretation(text).1.to_owned()),
        }
    };
    let threads = report.threads.iter().map(|it| {
        of(
            &it.name,
            &it.interpretation,
            true,
            it.cycle_interpretation.as_deref(),
        )
    });
    let functions = report
        .functions
        .iter()
        .filter_map(|it| Some(of(&it.name, it.size.as_ref()?, false, None)));
    threads.chain(functions).collect()
}

impl Interpretation {
    fn tried_bound<'a>(&self, (name, text): &'a (String, String)) -> Option<&'a str> {
        let (variables, bound) = text.split_once(" -> ")?;
        (*name == self.name && variables == self.variables).then_some(bound)
    }

    fn try_bound(&self, study: Study, bound: &str) {
        study.trials.update(|trials| {
            trials.retain(|(name, _)| *name != self.name);
            if bound != self.bound {
                trials.push((self.name.clone(), format!("{} -> {bound}", self.variables)));
            }
        });
    }
}

fn field(study: Study, found: Interpretation) -> AnyView {
    let name = match found.is_thread {
        true => extended_thread(&found.name),
        false => text("var", "token-function", &found.name),
    };
    let arguments = text("span", "arithmetic", &format!("({}) =", found.variables));
    let label = element("span", "formula", vec![name, arguments]);
    let cycle = found
        .cycle_bound
        .as_ref()
        .map(|bound| paragraph("muted", &format!("For index 1: `{bound}`")));
    let accessible_name = format!("Interpretation of {}", found.name);

    let found = StoredValue::new(found);
    let typed = Memo::new(move |_| {
        let (trials, found) = (study.trials.read(), found.read_value());
        trials
            .iter()
            .find_map(|trial| found.tried_bound(trial).map(str::to_owned))
    });
    // Replacing the timer cancels it.
    let timer = StoredValue::new_local(None);
    let edit = move |event| {
        let bound = event_target_value(&event);
        let try_it = move || _ = found.try_with_value(|found| found.try_bound(study, &bound));
        timer.set_value(Some(Timeout::new(PAUSE_MILLISECONDS, try_it)));
    };
    view! {
        <label class="interpretation" data-edited=move || typed.read().is_some().then_some("")>
            {label}
            <input
                class="input"
                type="text"
                spellcheck="false"
                autocapitalize="off"
                autocomplete="off"
                aria-label=accessible_name
                prop:value=move || typed.get().unwrap_or_else(|| found.read_value().bound.clone())
                on:input=edit
            />
            {cycle}
        </label>
    }
    .into_any()
}
