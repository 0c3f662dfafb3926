//! Presenting: large type, one pane at a time, and keys to move through a collection or the course.

use gloo::events::{EventListener, EventListenerOptions, EventListenerPhase};
use leptos::prelude::*;
use spi_core::report::share::View;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement, KeyboardEvent};

use super::course::Course;
use crate::app::{App, use_app};
use crate::controls::{Button, Look, Segmented};
use crate::sharing::Collections;

/// `teach.css` shows the one that this attribute of the root names.
const ATTRIBUTE: &str = "data-presenting";
static PANES: [&str; 3] = ["Program", "Views", "Text"];
const PROGRAM: usize = 0;
const VIEWS: usize = 1;
const TEXT: usize = 2;

const VIEW_ORDER: [View; 5] = [
    View::Run,
    View::CallGraph,
    View::Regions,
    View::Constraints,
    View::Bounds,
];

/// Inside these, keys keep their usual meaning.
const OVERLAYS: &str = "dialog[open], :popover-open";
const FIELDS: &str = "input, textarea, select, [contenteditable]";

#[derive(Clone, Copy)]
struct Presenter {
    app: App,
    course: Course,
    collections: Collections,
    is_on: RwSignal<bool>,
    /// An index into `PANES`.
    pane: RwSignal<usize>,
}

impl Presenter {
    fn switch(self, is_on: bool) {
        self.is_on.set(is_on);
        if is_on {
            self.app
                .notify("← → previous and next · ↑ ↓ other views · Esc to stop");
        }
        // The button that had the focus is about to be hidden.
        let heir = if is_on {
            ".presenter [aria-pressed=true]"
        } else {
            ".button:has(.icon-presentation)"
        };
        request_animation_frame(move || {
            if let Ok(Some(button)) = document().query_selector(heir) {
                _ = button.unchecked_into::<HtmlElement>().focus();
            }
        });
    }

    fn has_text(self) -> bool {
        self.position().is_some() || self.app.exercise.read().is_some()
    }

    /// The index of what is shown, and the length of its collection or course.
    fn position(self) -> Option<(usize, usize)> {
        self.collections
            .progress()
            .or_else(|| self.course.position())
    }

    fn advance(self, offset: isize) {
        match self.collections.progress() {
            Some(_) => self.collections.advance(offset),
            None => self.course.advance(offset),
        }
    }

    /// Moves along the text, the program, and then each view.
    fn turn(self, offset: isize) {
        let text = self.has_text().then_some((TEXT, None));
        let stops = text
            .into_iter()
            .chain([(PROGRAM, None)])
            .chain(VIEW_ORDER.map(|view| (VIEWS, Some(view))));
        let stops: Vec<_> = stops.collect();
        let pane = self.pane.get();
        let shown = (pane, (pane == VIEWS).then(|| self.app.view.get()));
        let next = stops
            .iter()
            .position(|stop| *stop == shown)
            .and_then(|index| stops.get(index.checked_add_signed(offset)?));
        if let Some(&(pane, view)) = next {
            self.pane.set(pane);
            self.app.view.set(view.unwrap_or(self.app.view.get()));
        }
    }

    fn press(self, event: &KeyboardEvent) {
        let is_modified =
            event.alt_key() || event.ctrl_key() || event.meta_key() || event.shift_key();
        if !self.is_on.get()
            || is_modified
            || matches!(document().query_selector(OVERLAYS), Ok(Some(_)))
        {
            return;
        }
        let target = event
            .target()
            .and_then(|target| target.dyn_into::<Element>().ok());
        if let Some(field) = target.and_then(|target| target.closest(FIELDS).ok()?) {
            if event.key() == "Escape" {
                _ = field.unchecked_into::<HtmlElement>().blur();
            }
            return;
        }
        // With nothing to move through, the Run view has the arrows.
        let can_advance = self.position().is_some();
        match event.key().as_str() {
            "ArrowLeft" | "PageUp" if can_advance => self.advance(-1),
            "ArrowRight" | "PageDown" if can_advance => self.advance(1),
            "ArrowUp" => self.turn(-1),
            "ArrowDown" => self.turn(1),
            "Escape" => self.switch(false),
            _ => return,
        }
        event.prevent_default();
        event.stop_propagation();
    }
}

#[component]
pub fn Presenting() -> AnyView {
    let presenter = Presenter {
        app: use_app(),
        course: expect_context(),
        collections: expect_context(),
        is_on: RwSignal::default(),
        pane: RwSignal::new(VIEWS),
    };
    Effect::new(move || {
        if presenter.pane.get() == TEXT && !presenter.has_text() {
            presenter.pane.set(PROGRAM);
        }
        let root = gloo::utils::document_element();
        _ = match presenter.is_on.get() {
            true => root.set_attribute(ATTRIBUTE, PANES[presenter.pane.get()]),
            false => root.remove_attribute(ATTRIBUTE),
        };
    });
    let before_the_views = EventListenerOptions {
        phase: EventListenerPhase::Capture,
        passive: false,
    };
    let press = move |event: &web_sys::Event| {
        if let Some(event) = event.dyn_ref() {
            untrack(|| presenter.press(event));
        }
    };
    EventListener::new_with_options(&window(), "keydown", before_the_views, press).forget();
    view! {
        <Button label="Present" icon="presentation" look=Look::IconOnly on_press=move || presenter.switch(true) />
        {move || presenter.is_on.get().then(|| bar(presenter))}
    }
    .into_any()
}

fn bar(presenter: Presenter) -> AnyView {
    let has_text = Memo::new(move |_| presenter.has_text());
    let panes = move || {
        let options = if has_text.get() {
            &PANES[..]
        } else {
            &PANES[..TEXT]
        };
        view! { <Segmented label="What to show" options chosen=presenter.pane /> }
    };
    let position = move || presenter.position().unwrap_or_default();
    view! {
        <div class="presenter">
            <h2 class="truncated">{presenter.app.title}</h2>
            <div class="presenter-position" hidden=move || presenter.position().is_none()>
                <Button label="Previous item" icon="chevron-left" look=Look::IconOnly disabled=Signal::derive(move || position().0 == 0) on_press=move || presenter.advance(-1) />
                <span role="status">{move || format!("{} / {}", position().0 + 1, position().1)}</span>
                <Button label="Next item" icon="chevron-right" look=Look::IconOnly disabled=Signal::derive(move || position().0 + 1 >= position().1) on_press=move || presenter.advance(1) />
            </div>
            {panes}
            <Button label="Stop presenting" tooltip="Stop presenting (Esc)" icon="x" look=Look::IconOnly on_press=move || presenter.switch(false) />
        </div>
    }
    .into_any()
}
