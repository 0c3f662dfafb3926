//! Menus and dialogs. Both are the browser's own, and draw their content only while open.

use leptos::html;
use leptos::prelude::*;

use super::{Button, Look};

/// A button that opens a panel below it. A click on a `.menu-item` in the panel closes it.
#[component]
pub fn Menu(
    /// Unique in the page.
    id: &'static str,
    #[prop(into)] label: Signal<String>,
    #[prop(optional)] icon: Option<&'static str>,
    children: ChildrenFn,
) -> AnyView {
    let is_open = RwSignal::new(false);
    let toggled = move |event: web_sys::Event| {
        let menu = event_target::<web_sys::Element>(&event);
        is_open.set(menu.matches(":popover-open").unwrap_or(false));
    };
    view! {
        <div class="menu-holder">
            <button type="button" class=Look::Quiet.class() popovertarget=id>
                {icon.map(super::icon)}
                <span class="truncated">{label}</span>
                {super::icon("chevron-down")}
            </button>
            <div id=id class="menu" popover="auto" on:toggle=toggled>
                {move || is_open.get().then(|| untrack(|| children()))}
            </div>
        </div>
    }
    .into_any()
}

#[component]
pub fn MenuItem(
    #[prop(into)] label: String,
    #[prop(into)] on_press: Callback<()>,
    #[prop(optional)] icon: Option<&'static str>,
    #[prop(optional, into)] disabled: Signal<bool>,
) -> AnyView {
    view! {
        <button type="button" class="menu-item" disabled=disabled on:click=move |_| on_press.run(())>
            {icon.map(super::icon)}
            {label}
        </button>
    }
    .into_any()
}

/// A modal dialog. A style sheet can widen it by setting `--dialog-width` on `class`.
#[component]
pub fn Dialog(
    title: &'static str,
    open: RwSignal<bool>,
    #[prop(optional)] class: &'static str,
    children: ChildrenFn,
) -> AnyView {
    let dialog = NodeRef::<html::Dialog>::new();
    Effect::new(move || match dialog.get() {
        Some(dialog) if open.get() => _ = dialog.show_modal(),
        Some(dialog) => dialog.close(),
        None => {}
    });
    view! {
        <dialog
            node_ref=dialog
            class=format!("dialog {class}")
            aria-label=title
            on:close=move |_: web_sys::Event| open.set(false)
        >
            <div class="dialog-title">
                <h2>{title}</h2>
                <Button label="Close" icon="x" look=Look::IconOnly on_press=move || open.set(false) />
            </div>
            <div class="dialog-body stack">{move || open.get().then(|| untrack(|| children()))}</div>
        </dialog>
    }
    .into_any()
}
