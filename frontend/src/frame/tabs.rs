use leptos::prelude::*;
use spi_core::report::share::View;
use wasm_bindgen::JsCast;
use web_sys::{HtmlElement, KeyboardEvent};

use crate::app::use_app;
use crate::controls::icon;
use crate::later::later;
use crate::views::run;

struct Tab {
    view: View,
    id: &'static str,
    label: &'static str,
    icon: &'static str,
    content: fn() -> AnyView,
}

static TABS: [Tab; 5] = [
    Tab {
        view: View::Run,
        id: "tab-run",
        label: "Run",
        icon: "play",
        content: || run::RunView().into_any(),
    },
    Tab {
        view: View::CallGraph,
        id: "tab-call-graph",
        label: "Call graph",
        icon: "workflow",
        content: || later(|views| (views.call_graph)()),
    },
    Tab {
        view: View::Regions,
        id: "tab-regions",
        label: "Regions",
        icon: "layers",
        content: || later(|views| (views.regions)()),
    },
    Tab {
        view: View::Constraints,
        id: "tab-constraints",
        label: "Constraints",
        icon: "sigma",
        content: || later(|views| (views.constraints)()),
    },
    Tab {
        view: View::Bounds,
        id: "tab-bounds",
        label: "Bounds",
        icon: "chart-line",
        content: || later(|views| (views.bounds)()),
    },
];

#[component]
pub fn ViewPane() -> AnyView {
    let app = use_app();
    let open = Memo::new(move |_| {
        let view = app.view.get();
        TABS.iter().position(|tab| tab.view == view).unwrap_or(0)
    });
    let move_with_keys = move |event: KeyboardEvent| {
        let last = TABS.len() - 1;
        let tab = &TABS[match event.key().as_str() {
            "ArrowRight" => (open.get_untracked() + 1) % TABS.len(),
            "ArrowLeft" => open.get_untracked().checked_sub(1).unwrap_or(last),
            "Home" => 0,
            "End" => last,
            _ => return,
        }];
        event.prevent_default();
        event.stop_propagation();
        app.view.set(tab.view);
        if let Some(button) = document().get_element_by_id(tab.id) {
            _ = button.unchecked_into::<HtmlElement>().focus();
        }
    };
    let button = move |tab: &'static Tab| {
        let is_open = move || app.view.get() == tab.view;
        view! {
            <button
                type="button"
                role="tab"
                class="tab"
                id=tab.id
                aria-controls="view"
                aria-selected=move || is_open().to_string()
                tabindex=move || if is_open() { "0" } else { "-1" }
                on:click=move |_| app.view.set(tab.view)
            >
                {icon(tab.icon)}
                {tab.label}
            </button>
        }
    };
    // Keyed, so that no element or scroll position carries over from one view to the next.
    let panel = |index: usize| {
        let tab = &TABS[index];
        view! {
            <div id="view" class="view" role="tabpanel" tabindex="0" aria-labelledby=tab.id>
                {(tab.content)()}
            </div>
        }
    };
    view! {
        <section class="view-pane" aria-label="Views">
            <div class="tabs" role="tablist" aria-label="Views" on:keydown=move_with_keys>
                {TABS.iter().map(button).collect_view()}
            </div>
            <For each=move || [open.get()] key=|&index| index children=panel />
            <Show when=move || app.view.get() != View::Run>
                <run::RunStrip />
            </Show>
        </section>
    }
    .into_any()
}
