//! Draws a plot. The curves stretch with the page, and the text does not.

use leptos::prelude::*;
use spi_worker::analysis::{Curves, Mark, Plot};

use crate::views::analysis::parts::{element, text};

pub(super) const SCALES: &[&str] = &["Auto", "Linear", "Log"];

pub(super) fn plot(plot: Plot, scale: RwSignal<usize>) -> AnyView {
    let drawn = move || {
        let is_logarithmic = match scale.get() {
            0 => plot.needs_logarithm,
            chosen => chosen == 2,
        };
        let (curves, scale) = match is_logarithmic {
            true => (&plot.logarithmic, "log scale"),
            false => (&plot.linear, ""),
        };
        let caption = vec![
            text("strong", "", &plot.title),
            text("span", "muted", scale),
        ];
        let parts = vec![
            element("figcaption", "", caption),
            area(&plot, curves),
            text("p", "axis-name", &plot.axis),
        ];
        element("figure", "plot", parts)
    };
    drawn.into_any()
}

fn area(plot: &Plot, curves: &Curves) -> AnyView {
    let ticks = curves.ticks.iter().map(|tick| mark("tick-y", tick, true));
    let ticks = ticks.chain(plot.ticks.iter().map(|tick| mark("tick-x", tick, true)));
    let ticks: Vec<_> = ticks.collect();
    let dots: Vec<_> = curves
        .dots
        .iter()
        .map(|dot| mark("dot", dot, false))
        .collect();
    view! {
        <div class="plot-area" role="img" aria-label=plot.summary.clone()>
            {ticks}
            <svg viewBox="0 0 1000 1000" preserveAspectRatio="none">
                <polyline class="curve certified" points=curves.bound.clone() />
                <polyline class="curve measured" points=curves.measured.clone() />
            </svg>
            {dots}
        </div>
    }
    .into_any()
}

/// Its text is either shown, or a tooltip.
fn mark(class: &'static str, Mark { x, y, text }: &Mark, is_shown: bool) -> AnyView {
    let (shown, tooltip) = (
        is_shown.then(|| text.clone()),
        (!is_shown).then(|| text.clone()),
    );
    view! { <span class=class style=format!("--x:{x};--y:{y}") title=tooltip><span>{shown}</span></span> }.into_any()
}
