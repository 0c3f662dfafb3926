//! The gallery, the lessons, exercises, the syntax reference and presenting.

use leptos::prelude::*;

use crate::app::App;

/// Sets up what the parts below share. Called once.
pub fn start(_app: App) {}

/// In the header, after the name: Examples and Lessons.
#[component]
pub fn HeaderMenus() -> AnyView {
    ().into_any()
}

/// In the header, before the theme and Share.
#[component]
pub fn HeaderTools() -> AnyView {
    ().into_any()
}

/// Left of the editor, or above it on a phone.
#[component]
pub fn SidePanel() -> AnyView {
    ().into_any()
}
