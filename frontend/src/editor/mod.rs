//! The editor's pane.

mod bridge;
mod files;

use leptos::html;
use leptos::prelude::*;
use spi_core::report::Edit;

pub use bridge::Editor;
pub use files::download;

use crate::app::{App, use_app};
use crate::controls::{Button, Look};
use crate::drafts::{DraftMenu, DraftNotice};
use crate::sharing::{LinkNotice, Notes};

#[component]
pub fn EditorPane() -> AnyView {
    let app = use_app();
    let inferred = Signal::derive(move || inferred_edits(app));
    view! {
        <section class="editor-pane" aria-label="Program">
            <div class="toolbar">
                <DraftMenu />
                <span class="spacer"></span>
                <Button
                    label="Write in all inferred annotations"
                    icon="wand-sparkles"
                    look=Look::IconOnly
                    disabled=Signal::derive(move || inferred.read().is_empty())
                    on_press=move || app.apply(&inferred.get_untracked())
                />
                <Button
                    label="Format"
                    tooltip="Format (Shift+Alt+F)"
                    icon="align-left"
                    look=Look::IconOnly
                    on_press=move || app.editor.format()
                />
                <files::FileButtons />
            </div>
            <Notes />
            <Code />
            <div class="notices">
                <DraftNotice />
                <LinkNotice />
            </div>
        </section>
    }
    .into_any()
}

/// The place of the page's one editor.
#[component]
pub fn Code() -> AnyView {
    let editor = use_app().editor;
    let holder = NodeRef::<html::Div>::new();
    holder.on_load(move |holder| editor.attach(&holder));
    view! { <div class="editor" node_ref=holder></div> }.into_any()
}

/// The edits of all hints, each once: two hints may need the same declaration.
fn inferred_edits(app: App) -> Vec<Edit> {
    let mut edits = Vec::new();
    if let Some(analysis) = app.analysis.get().filter(|_| !app.is_checking.get()) {
        for edit in analysis.report.hints.iter().flat_map(|hint| &hint.edits) {
            if !edits.contains(edit) {
                edits.push(edit.clone());
            }
        }
    }
    edits
}
