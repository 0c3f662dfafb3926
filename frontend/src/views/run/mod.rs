//! The Run view.

use leptos::prelude::*;

use crate::app::App;
use crate::controls::placeholder;

/// Sets up what outlives the tab. Called once, in embeds too.
pub fn start(_app: App) {}

#[component]
pub fn RunView() -> AnyView {
    placeholder("play", "Run")
}

/// Shown under every other tab, so that a run can be stepped while looking at the analysis.
#[component]
pub fn RunStrip() -> AnyView {
    ().into_any()
}

/// The form for embeds.
#[component]
pub fn CompactRunView() -> AnyView {
    placeholder("play", "Run")
}
