//! The course: its menu, and the lesson beside the editor.

use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use serde::Deserialize;
use spi_core::report::exercise::Exercise;
use spi_worker::teach::ReadExercise;

use super::content::{Lazy, Program, fetch_index};
use super::exercise::{self, Exercises};
use crate::app::App;
use crate::browser;
use crate::controls::{Button, Look, Menu, MenuItem, icon, prose};

/// The id of the lesson that this tab shows.
const OPEN_LESSON: &str = "spi.open-lesson";

#[derive(Clone, Copy)]
pub struct Course {
    app: App,
    pub content: Lazy<Content>,
    open: RwSignal<Option<usize>>,
}

#[derive(Deserialize)]
pub struct Content {
    lessons: Vec<Arc<Lesson>>,
    /// The HTML of each section of the syntax reference.
    pub reference: Vec<String>,
}

#[derive(Deserialize)]
pub struct Lesson {
    id: String,
    title: String,
    summary: String,
    /// From the site's own Markdown, with any markup in that escaped.
    html: String,
    /// Those that its text links to. It opens on the first.
    programs: Vec<Program>,
    exercise_files: Vec<ExerciseFile>,
    #[serde(skip)]
    pub exercises: Vec<Exercise>,
}

#[derive(Deserialize)]
struct ExerciseFile {
    name: String,
    text: String,
}

impl Course {
    /// Brings back the lesson that was open before a reload, and leaves the editor alone.
    pub fn start(app: App) -> Self {
        let course = Self {
            app,
            content: Lazy::new(),
            open: RwSignal::default(),
        };
        if let Some(id) = browser::kept_in_tab(OPEN_LESSON).filter(|id| !id.is_empty()) {
            course.find(id, move |index| {
                course.open.set(course.open.get_untracked().or(Some(index)))
            });
        }
        course
    }

    pub fn load(self) {
        spawn_local(async move { _ = self.content.load(fetch(self.app)).await });
    }

    pub fn open_by_id(self, id: String) {
        self.find(id, move |index| self.open(index));
    }

    pub fn close(self) {
        self.open.set(None);
        browser::keep_in_tab(OPEN_LESSON, "");
    }

    pub fn lesson(self) -> Option<Arc<Lesson>> {
        self.content.get()?.lessons.get(self.open.get()?).cloned()
    }

    /// The index of the open lesson, and the number of lessons.
    pub fn position(self) -> Option<(usize, usize)> {
        Some((self.open.get()?, self.content.get()?.lessons.len()))
    }

    /// Opens the lesson that is `offset` places on, if there is one.
    pub fn advance(self, offset: isize) {
        if let Some(index) = self
            .open
            .get_untracked()
            .and_then(|it| it.checked_add_signed(offset))
        {
            self.open(index);
        }
    }

    fn open(self, index: usize) {
        if let Some(lesson) = untrack(|| self.content.get()?.lessons.get(index).cloned())
            && lesson.open_program(self.app, 0)
        {
            self.open.set(Some(index));
            browser::keep_in_tab(OPEN_LESSON, &lesson.id);
        }
    }

    fn find(self, id: String, found: impl FnOnce(usize) + 'static) {
        spawn_local(async move {
            match self.content.load(fetch(self.app)).await {
                Ok(content) => match content.lessons.iter().position(|lesson| lesson.id == id) {
                    Some(index) => found(index),
                    None => self
                        .app
                        .notify(format!("There is no lesson called “{id}”.")),
                },
                Err(cause) => self.app.notify(cause),
            }
        });
    }
}

impl Lesson {
    fn open_program(&self, app: App, index: usize) -> bool {
        self.programs
            .get(index)
            .is_some_and(|program| program.open(app, &self.title))
    }
}

async fn fetch(app: App) -> Result<Content, String> {
    let mut content: Content = fetch_index("lessons").await?;
    for lesson in content.lessons.iter_mut().filter_map(Arc::get_mut) {
        for ExerciseFile { name, text } in std::mem::take(&mut lesson.exercise_files) {
            let read = app
                .quick_worker
                .call(&ReadExercise(text))
                .await
                .map_err(|error| error.to_string())?;
            lesson
                .exercises
                .push(read.map_err(|fault| format!("{name}: {fault}."))?);
        }
    }
    Ok(content)
}

#[component]
pub fn LessonMenu() -> AnyView {
    let (course, exercises) = (expect_context::<Course>(), expect_context::<Exercises>());
    let entry = move |(index, lesson): (usize, &Arc<Lesson>)| {
        let solved = lesson
            .exercises
            .iter()
            .filter(|it| exercises.is_solved(it))
            .count();
        let count = lesson.exercises.len();
        let class = if solved == count {
            "badge good"
        } else {
            "badge"
        };
        view! {
            <button
                type="button"
                class="menu-item lesson-entry"
                aria-current=(course.open.get() == Some(index)).to_string()
                on:click=move |_| course.open(index)
            >
                <span class="lesson-number">{index + 1}</span>
                <span><strong>{lesson.title.clone()}</strong> {prose(&lesson.summary)}</span>
                <span class=class hidden=solved == 0>{format!("{solved}/{count} solved")}</span>
            </button>
        }
        .into_any()
    };
    let entries = move || {
        course.load();
        course.content.show(move |content| {
            content
                .lessons
                .iter()
                .enumerate()
                .map(entry)
                .collect_view()
                .into_any()
        })
    };
    view! {
        <Menu id="lessons" label="Lessons" icon="graduation-cap">
            {entries()}
            <hr />
            <MenuItem label="Write an exercise…" icon="pencil" on_press=move || exercises.author.show() />
        </Menu>
    }
    .into_any()
}

pub fn panel(course: Course, index: usize) -> Option<AnyView> {
    let content = course.content.get()?;
    let (lesson, count) = (content.lessons.get(index)?.clone(), content.lessons.len());
    let exercises: Vec<_> = lesson
        .exercises
        .iter()
        .cloned()
        .map(exercise::card)
        .collect();
    let next = content.lessons.get(index + 1).map(|next| {
        view! { <Button label=format!("Next: {}", next.title) icon="chevron-right" on_press=move || course.advance(1) /> }
    });
    let (title, summary, html) = (
        lesson.title.clone(),
        prose(&lesson.summary),
        lesson.html.clone(),
    );
    let follow_link = move |event: web_sys::MouseEvent| {
        let link = event_target::<web_sys::Element>(&event).closest("[data-program]");
        if let Some(program) = link
            .ok()
            .flatten()
            .and_then(|link| link.get_attribute("data-program")?.parse().ok())
        {
            lesson.open_program(course.app, program);
        }
    };
    // Elements are reused from lesson to lesson, and would keep their scroll.
    request_animation_frame(|| {
        if let Ok(Some(body)) = document().query_selector(".side-panel-body:not(:has(.exercise))") {
            body.set_scroll_top(0);
        }
    });
    let panel = view! {
        <aside class="side-panel" aria-label="Lesson">
            <div class="toolbar">
                {icon("graduation-cap")}
                <span class="section-title spacer">{format!("Lesson {} of {count}", index + 1)}</span>
                <Button label="Previous lesson" icon="chevron-left" look=Look::IconOnly disabled=index == 0 on_press=move || course.advance(-1) />
                <Button label="Next lesson" icon="chevron-right" look=Look::IconOnly disabled=next.is_none() on_press=move || course.advance(1) />
                <Button label="Close the lesson" icon="x" look=Look::IconOnly on_press=move || course.close() />
            </div>
            <div class="side-panel-body stack" tabindex="0">
                <header>
                    <h2>{title}</h2>
                    <p class="lead">{summary}</p>
                </header>
                <div class="markdown" inner_html=html on:click=follow_link></div>
                {exercises}
                {next}
            </div>
        </aside>
    };
    Some(panel.into_any())
}
