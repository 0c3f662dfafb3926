//! The gallery, the lessons, exercises, the syntax reference and presenting.

mod content;
mod course;
mod exercise;
mod gallery;
mod presenting;
mod reference;

use leptos::ev;
use leptos::prelude::*;

use crate::app::{App, use_app};
use course::Course;
use exercise::Exercises;
use gallery::Gallery;

/// Sets up what the parts below share. Called once.
pub fn start(app: App) {
    let exercises = Exercises::start(app);
    let course = Course::start(app);
    let gallery = Gallery::new(app, course);
    provide_context(exercises);
    provide_context(course);
    provide_context(gallery);

    let follow_address = move || {
        let fragment = location().hash().unwrap_or_default();
        match fragment.split_once('=') {
            Some(("#lesson", id)) => course.open_by_id(id.into()),
            Some(("#example", id)) => gallery.open_by_id(id.into()),
            _ => return,
        }
        // A reload must bring back the user's work, and not the link again.
        if let Ok(history) = window().history() {
            let home = crate::browser::site_root();
            _ = history.replace_state_with_url(&wasm_bindgen::JsValue::NULL, "", Some(&home));
        }
    };
    follow_address();
    window_event_listener(ev::hashchange, move |_| follow_address());
}

/// In the header, after the name: Examples and Lessons.
#[component]
pub fn HeaderMenus() -> AnyView {
    view! {
        <gallery::GalleryButton />
        <course::LessonMenu />
        <exercise::AuthorDialog />
    }
    .into_any()
}

/// In the header, before the theme and Share.
#[component]
pub fn HeaderTools() -> AnyView {
    view! {
        <reference::ReferenceButton />
        <presenting::Presenting />
    }
    .into_any()
}

/// Left of the editor, or above it on a phone: the lesson, or an exercise that stands alone.
#[component]
pub fn SidePanel() -> AnyView {
    let (app, course) = (use_app(), expect_context::<Course>());
    let lone_exercise = Memo::new(move |_| {
        let exercise = app.exercise.get()?;
        let is_in_lesson = course
            .lesson()
            .is_some_and(|lesson| lesson.exercises.contains(&exercise));
        (!is_in_lesson).then_some(exercise)
    });
    let panel = move || match lone_exercise.get() {
        Some(exercise) => Some(exercise::panel(exercise)),
        None => course
            .position()
            .and_then(|(index, _)| course::panel(course, index)),
    };
    panel.into_any()
}
