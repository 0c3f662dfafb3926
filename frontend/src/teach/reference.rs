//! The one-page syntax reference, with the library's functions.

use leptos::prelude::*;
use spi_core::report::editor::LibraryFunction;
use spi_worker::teach::ListLibrary;

use super::course::Course;
use crate::app::use_app;
use crate::controls::{Button, Dialog, Look, prose};

#[component]
pub fn ReferenceButton() -> AnyView {
    let course = expect_context::<Course>();
    let open = RwSignal::new(false);
    let show = move || {
        course.load();
        open.set(true);
    };
    let section =
        |html: &String| view! { <section class="markdown" inner_html=html.clone()></section> };
    view! {
        <Button label="Syntax reference" icon="book-open" look=Look::IconOnly on_press=show />
        <Dialog title="Syntax reference" class="reference" open>
            <div class="reference-page stack" tabindex="0">
                <div class="reference-columns">
                    {course.content.show(move |content| content.reference.iter().map(section).collect_view().into_any())}
                </div>
                <Library />
            </div>
        </Dialog>
    }
    .into_any()
}

#[component]
fn Library() -> AnyView {
    let functions = use_app().quick_worker.watch(|| Some(ListLibrary));
    let entry = |function: &LibraryFunction| {
        view! {
            <div>
                <dt><code>{function.signature.clone()}</code></dt>
                <dd class="muted">{prose(&function.description)}</dd>
            </div>
        }
    };
    let list = move || {
        match &*functions.read() {
        Some(Ok(functions)) => view! { <dl class="reference-columns">{functions.iter().map(entry).collect_view()}</dl> }.into_any(),
        Some(Err(error)) => error.to_string().into_any(),
        None => ().into_any(),
    }
    };
    view! {
        <section class="markdown library">
            <h3>"Library"</h3>
            <p>"Every program may use these functions, or define its own under the same names."</p>
            {list}
        </section>
    }
    .into_any()
}
