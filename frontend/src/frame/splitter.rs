use leptos::prelude::*;
use web_sys::{Element, KeyboardEvent, PointerEvent};

pub const INITIAL_PERCENT: f64 = 42.0;
const LEAST_PERCENT: f64 = 20.0;
const MOST_PERCENT: f64 = 75.0;
const KEY_STEP_PERCENT: f64 = 4.0;

/// The handle that sets the editor's share of its parent's width.
#[component]
pub fn Splitter(percent: RwSignal<f64>) -> AnyView {
    let resize = move |to: f64| percent.set(to.clamp(LEAST_PERCENT, MOST_PERCENT));
    let grab = |event: PointerEvent| {
        event.prevent_default();
        _ = event_target::<Element>(&event).set_pointer_capture(event.pointer_id());
    };
    let drag = move |event: PointerEvent| {
        let handle = event_target::<Element>(&event);
        if let Some(panes) = handle.parent_element()
            && handle.has_pointer_capture(event.pointer_id())
        {
            let panes = panes.get_bounding_client_rect();
            resize(100.0 * (f64::from(event.client_x()) - panes.left()) / panes.width());
        }
    };
    let nudge = move |event: KeyboardEvent| {
        let step = match event.key().as_str() {
            "ArrowLeft" => -KEY_STEP_PERCENT,
            "ArrowRight" => KEY_STEP_PERCENT,
            _ => return,
        };
        event.stop_propagation();
        resize(percent.get_untracked() + step);
    };
    view! {
        <div
            class="splitter"
            role="separator"
            tabindex="0"
            aria-label="Width of the editor"
            aria-orientation="vertical"
            aria-valuenow=move || percent.get() as u32
            on:pointerdown=grab
            on:pointermove=drag
            on:keydown=nudge
            on:dblclick=move |_| resize(INITIAL_PERCENT)
        ></div>
    }
    .into_any()
}
