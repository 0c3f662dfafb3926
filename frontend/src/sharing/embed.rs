//! The compact page for slides and course pages. It reads and writes no draft.

use leptos::prelude::*;

use super::{LinkFailure, Links, Notes, Route};
use crate::app::use_app;
use crate::controls::{Look, icon};
use crate::editor::Code;
use crate::frame::VerdictBadge;
use crate::views::run::CompactRunView;

#[component]
pub fn Embed() -> AnyView {
    let app = use_app();
    let links = expect_context::<Links>();
    let address = move || links.target().unwrap_or(Route::current().target).address();
    let open_playground = move || {
        _ = window().open_with_url_and_target_and_features(&untrack(address), "_blank", "noopener");
    };
    let title = move || match app.title.get() {
        title if title.is_empty() => "Sπ program".into(),
        title => title,
    };
    view! {
        <header class="embed-header">
            <span class="logo"></span>
            <h1 class="truncated">{title}</h1>
            <VerdictBadge on_press=open_playground />
            <a class=Look::Small.class() href=address target="_blank" rel="noopener" aria-label="Open in the playground">
                "Open" {icon("external-link")}
            </a>
        </header>
        <main class="embed">
            <div class="notices"><LinkFailure /></div>
            <div class="embed-panes">
                <section aria-label="Program"><Notes /><Code /></section>
                <section class="view" aria-label="Run"><CompactRunView /></section>
            </div>
        </main>
    }
    .into_any()
}
