//! Runs of the program, measured and set beside its bounds.

use leptos::prelude::*;
use spi_core::report::run::{GrowthSettings, Position, Varied};
use spi_worker::analysis::{Measure, Measured, Plot};

use super::plot::{SCALES, plot};
use crate::controls::{Button, Look, Segmented, Tone, placeholder};
use crate::views::analysis::parts::{
    element, finding, legend, paragraph, section, sentence, toolbar,
};
use crate::views::analysis::study::Study;

const LENGTHS: [u64; 3] = [32, 128, 512];
const LENGTH_NAMES: &[&str] = &["32 instants", "128", "512"];

/// The toolbar, and the plots that it steers.
pub(super) fn measurements(study: Study) -> (AnyView, AnyView) {
    let (length, scale) = (RwSignal::new(0), RwSignal::new(0));
    let varied: RwSignal<Option<Varied>> = RwSignal::default();
    // Where the user stands in the run makes no difference to it.
    let script = Memo::new(move |_| {
        let mut script = study.app.script.get();
        script.position = Position::default();
        script
    });
    let measured = study.follow(move |analysis| {
        let mut settings = GrowthSettings::default();
        (settings.instants, settings.varied) = (LENGTHS[length.get()], varied.get());
        let bounds = analysis.report.bounds.as_ref();
        Some(Measure {
            source: analysis.source.clone(),
            script: script.get(),
            settings,
            bounds: bounds.map(|bounds| [bounds.size.clone(), bounds.steps.clone()]),
        })
    });
    let (answer, is_pending) = (measured.answer, measured.is_pending);
    let plots = move || match answer.get().map(Result::flatten) {
        None => placeholder("loader-circle", "Running the program…"),
        Some(Err(cause)) => placeholder(
            "chart-line",
            &format!("There is no run to measure. {}", sentence(&cause)),
        ),
        Some(Ok(measured)) => vec![
            over_time(&measured, scale),
            over_size(&measured, scale, varied),
        ]
        .into_any(),
    };
    let controls = vec![
        view! { <Segmented label="Length of each run" options=LENGTH_NAMES chosen=length /> }
            .into_any(),
        view! { <Segmented label="Vertical scale" options=SCALES chosen=scale /> }.into_any(),
    ];
    let plots = view! { <div class="measurements" aria-busy=move || is_pending.get().to_string()>{plots}</div> };
    (toolbar(study.app, controls), plots.into_any())
}

fn over_time(measured: &Measured, scale: RwSignal<usize>) -> AnyView {
    let mut parts = Vec::new();
    if let Some(failure) = &measured.failure {
        parts.push(finding(Tone::Bad, "The run stops.", &sentence(failure)));
    }
    if let Some(plots) = &measured.by_instant {
        let words = format!(
            "One run, in which `d` is {}. A feasible program stays under a ceiling.",
            measured.d
        );
        parts.extend([caption(&words, plots), pair(plots, scale)]);
    }
    section("As time passes", parts)
}

fn over_size(
    measured: &Measured,
    scale: RwSignal<usize>,
    varied: RwSignal<Option<Varied>>,
) -> AnyView {
    let name = |variable: &Varied| match variable {
        Varied::Constant(name) => name.clone(),
        _ => "the inputs".to_owned(),
    };
    let choice = |variable: &Varied| {
        let (label, is_varied) = (
            format!("Vary {}", name(variable)),
            measured.varied.as_ref() == Some(variable),
        );
        let variable = variable.clone();
        let choose = move || varied.set(Some(variable.clone()));
        view! { <Button label look=Look::Small pressed=is_varied on_press=choose /> }.into_any()
    };
    let mut parts = Vec::new();
    if measured.variables.len() > 1 {
        parts.push(element(
            "div",
            "row",
            measured.variables.iter().map(choice).collect(),
        ));
    }
    match (&measured.by_size, &measured.varied) {
        (Some(plots), Some(variable)) => {
            let words = format!("Each point is the worst instant of a run, with {} made larger.", name(variable));
            parts.extend([caption(&words, plots), pair(plots, scale)]);
        }
        _ => parts.push(paragraph(
            "muted",
            "There are no runs of different sizes to compare. They take an `input`, or a `const` that makes `main` larger, and instants that end.",
        )),
    }
    section("As the input grows", parts)
}

fn caption(words: &str, [size, _]: &[Plot; 2]) -> AnyView {
    let lines = [
        ("curve measured", "measured"),
        ("curve certified", "certified bound"),
    ];
    let shown = if size.has_bound {
        &lines[..]
    } else {
        &lines[..1]
    };
    element(
        "div",
        "plot-caption",
        vec![paragraph("muted", words), legend(shown)],
    )
}

fn pair(plots: &[Plot; 2], scale: RwSignal<usize>) -> AnyView {
    element(
        "div",
        "pair",
        plots.iter().map(|it| plot(it.clone(), scale)).collect(),
    )
}
