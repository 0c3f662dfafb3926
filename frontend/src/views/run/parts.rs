//! The small elements that frames are drawn with. Two frames made of the same parts are patched in
//! place, which keeps the focus and the page's wasm small.

use std::sync::Arc;

use leptos::html;
use leptos::prelude::*;
use spi_core::report::run::SignalInfo;
use spi_worker::run::Frame;
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;

use crate::app::{App, Subject};

/// Draws each frame that `frames` gives.
pub fn draw(
    frames: RwSignal<Option<Arc<Frame>>>,
    picture: impl Fn(&Frame) -> AnyView + Send + 'static,
) -> AnyView {
    let draw: Box<dyn FnMut() -> Option<AnyView> + Send> =
        Box::new(move || frames.get().map(|frame| picture(&frame)));
    draw.into_any()
}

pub fn nothing() -> AnyView {
    ().into_any()
}

pub fn text(class: &str, text: &str) -> AnyView {
    view! { <span class=class.to_owned()>{text.to_owned()}</span> }.into_any()
}

/// Cut to the room that it has, and whole in its tooltip.
pub fn code(class: &str, text: &str) -> AnyView {
    view! { <code class=class.to_owned() title=text.to_owned()>{text.to_owned()}</code> }.into_any()
}

pub fn group(class: &str, children: Vec<AnyView>) -> AnyView {
    view! { <div class=class.to_owned()>{children}</div> }.into_any()
}

/// A button, whose tooltip and accessible name are `name`.
pub fn action(
    class: &str,
    name: &str,
    content: Vec<AnyView>,
    press: impl Fn() + 'static,
) -> AnyView {
    button(class, name, "0", content, Box::new(press))
}

/// As `action`, but out of the tab order: for one of many shortcuts to what a control also does.
pub fn shortcut(
    class: &str,
    name: &str,
    content: Vec<AnyView>,
    press: impl Fn() + 'static,
) -> AnyView {
    button(class, name, "-1", content, Box::new(press))
}

pub fn small_button(label: &str, press: impl Fn() + 'static) -> AnyView {
    action("button small", label, vec![text("", label)], press)
}

fn button(
    class: &str,
    name: &str,
    tabindex: &'static str,
    content: Vec<AnyView>,
    press: Box<dyn Fn()>,
) -> AnyView {
    view! {
        <button type="button" class=class.to_owned() title=name.to_owned() aria-label=name.to_owned() tabindex=tabindex on:click=move |_| press()>
            {content}
        </button>
    }
    .into_any()
}

/// `base`, followed by each class whose condition holds.
pub fn classes(base: &str, optional: &[(&str, bool)]) -> String {
    let chosen = optional.iter().filter(|(_, is_on)| *is_on);
    chosen.fold(base.to_owned(), |all, (class, _)| all + " " + class)
}

pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Whether the user picked this signal, its declaration or its region, in any view.
pub fn is_signal_picked(app: App, signal: &SignalInfo) -> bool {
    app.selection
        .with(|selection| match selection.as_ref().map(|it| &it.subject) {
            Some(Subject::Signal(name)) => {
                *name == signal.name || signal.name.split(['#', '[']).next() == Some(name)
            }
            Some(Subject::Region(region)) => *region == signal.region,
            _ => false,
        })
}

/// A button that picks a signal, and so marks its declaration.
pub fn signal_button(app: App, signal: &SignalInfo, class: &str, content: Vec<AnyView>) -> AnyView {
    let class = classes(
        class,
        &[
            (&app.region_class(&signal.region), true),
            ("picked", is_signal_picked(app, signal)),
        ],
    );
    let SignalInfo {
        name,
        region,
        carries,
        span,
        ..
    } = signal.clone();
    let description = format!("{name}: carries {carries}, in region {region}");
    action(&class, &description, content, move || {
        app.pick(Subject::Signal(name.clone()), vec![span])
    })
}

/// After each frame, scrolls a box just enough to show the first element that `selector` finds.
/// `scrollIntoView` would move the page too.
pub fn keep_in_sight(
    frames: RwSignal<Option<Arc<Frame>>>,
    scroller: NodeRef<html::Div>,
    selector: &'static str,
    scroll: fn(&HtmlElement, &HtmlElement),
) {
    Effect::new(move || {
        frames.track();
        let Some(scroller) = scroller.get() else {
            return;
        };
        request_animation_frame(move || {
            if let Ok(Some(target)) = scroller.query_selector(selector) {
                scroll(&scroller, target.unchecked_ref());
            }
        });
    });
}

/// A labelled field for a natural number, which is handed on when the user has finished typing it.
pub fn number_field(
    label: &'static str,
    value: Signal<u64>,
    change: impl Fn(u64) + 'static,
) -> AnyView {
    let value = Memo::new(move |_| value.get().to_string());
    let change: Box<dyn Fn(u64)> = Box::new(change);
    let app = crate::app::use_app();
    let changed = move |event: web_sys::Event| {
        let field = event_target::<web_sys::HtmlInputElement>(&event);
        let typed = field.value().parse();
        // What the run makes of the number comes back through `value`, unless it is what it was.
        field.set_value(&value.get_untracked());
        match typed {
            Ok(number) => change(number),
            Err(_) => app.notify(format!(
                "{label} must be a whole number, from 0 to {}.",
                u64::MAX
            )),
        }
    };
    view! {
        <label class="run-field">
            {label}
            <input class="input" type="number" min="0" style=("--digits", move || value.read().len().to_string()) prop:value=value on:change=changed />
        </label>
    }
    .into_any()
}
