//! The views of the analysis, and the exports.

use leptos::prelude::*;

use crate::app::App;
use crate::controls::placeholder;

/// Sets up what outlives the tabs. Called once.
pub fn start(_app: App) {}

#[component]
pub fn CallGraphView() -> AnyView {
    placeholder("workflow", "Call graph")
}

#[component]
pub fn RegionsView() -> AnyView {
    placeholder("layers", "Regions")
}

#[component]
pub fn ConstraintsView() -> AnyView {
    placeholder("sigma", "Constraints")
}

#[component]
pub fn BoundsView() -> AnyView {
    placeholder("chart-line", "Bounds")
}

/// In the header, after the verdict.
#[component]
pub fn ExportMenu() -> AnyView {
    ().into_any()
}
