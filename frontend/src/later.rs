//! Views that the first screen does without. The build splits their code off the page's wasm.

use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_split_helpers::{SplitLoaderError, wasm_split};

use crate::controls::{Button, Look, Notice, Tone};
use crate::views::analysis;

/// Code that is reached only through here is fetched when it is first shown.
pub struct Views {
    pub call_graph: fn() -> AnyView,
    pub regions: fn() -> AnyView,
    pub constraints: fn() -> AnyView,
    pub bounds: fn() -> AnyView,
}

#[wasm_split(views, fallible)]
fn fetch() -> Result<&'static Views, SplitLoaderError> {
    Ok(&Views {
        call_graph: || analysis::CallGraphView().into_any(),
        regions: || analysis::RegionsView().into_any(),
        constraints: || analysis::ConstraintsView().into_any(),
        bounds: || analysis::BoundsView().into_any(),
    })
}

/// Draws a view once its code has come.
pub fn later(draw: fn(&Views) -> AnyView) -> AnyView {
    let fetched = RwSignal::new(None);
    let start = move || spawn_local(async move { _ = fetched.try_set(Some(fetch().await.ok())) });
    start();
    let content = move || match fetched.get() {
        Some(Some(views)) => untrack(|| draw(views)),
        None => view! { <div aria-busy="true"></div> }.into_any(),
        Some(None) => view! {
            <Notice tone=Tone::Bad text="This part of the page could not be loaded.">
                <Button label="Try again" look=Look::Small on_press=start />
            </Notice>
        }
        .into_any(),
    };
    content.into_any()
}
