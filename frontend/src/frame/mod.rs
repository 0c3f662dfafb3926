//! The page's layout: the header, the editor beside the views, and the problems.

mod header;
mod problems;
mod splitter;
mod tabs;
mod verdict;

use leptos::prelude::*;
use wasm_bindgen::closure::Closure;

pub use verdict::VerdictBadge;

use crate::app::use_app;
use crate::controls::{Button, Look, Notice, Tone};
use crate::editor::EditorPane;
use crate::{browser, sharing, teach};

#[component]
pub fn Frame() -> AnyView {
    let app = use_app();
    let split = RwSignal::new(splitter::INITIAL_PERCENT);
    let shows_problems = RwSignal::new(true);
    Effect::new(move || {
        document().set_title(&match app.title.read().as_str() {
            "" => "Sπ Playground".into(),
            title => format!("{title} · Sπ Playground"),
        });
    });
    view! {
        <div class="frame">
            <header::Header shows_problems />
            <main class="frame">
                <div class="notices">
                    <ReleaseNotice />
                    <sharing::LinkFailure />
                </div>
                <div class="workspace">
                    <sharing::CollectionPanel />
                    <teach::SidePanel />
                    <div class="panes" style=("--split", move || split.get().to_string())>
                        <EditorPane />
                        <splitter::Splitter percent=split />
                        <tabs::ViewPane />
                    </div>
                </div>
                <problems::Problems is_open=shows_problems />
                <div role="status">
                    {move || app.toast.get().map(|message| view! { <p class="toast">{message}</p> })}
                </div>
            </main>
        </div>
    }
    .into_any()
}

/// Turns on offline use, and tells a tab that stays open of a new release.
#[component]
fn ReleaseNotice() -> AnyView {
    let is_outdated = RwSignal::new(false);
    let on_update = Closure::<dyn Fn()>::new(move || is_outdated.set(true));
    browser::work_offline(&on_update.into_js_value());
    view! {
        <Show when=move || is_outdated.get()>
            <Notice tone=Tone::Info text="A new release of the playground is ready.">
                <Button label="Reload" look=Look::Small on_press=|| _ = location().reload() />
            </Notice>
        </Show>
    }
    .into_any()
}
