//! Doing an exercise: its task, the checker's marks, hints and the solution.

mod author;
mod marks;
mod progress;

use leptos::prelude::*;
use leptos::task::spawn_local;
use spi_core::report::exercise::{Certify, Exercise};
use spi_core::report::share::Share;
use spi_worker::teach::{Assess, WriteExercise};

use author::Author;
pub use author::AuthorDialog;
use marks::Marks;
use progress::Progress;

use crate::app::App;
use crate::browser;
use crate::controls::{Button, Look, Tone, icon, prose};
use crate::worker::{JobError, Worker};

/// Of the first test's trace. A long run is there to catch programs that only replay these.
const EXAMPLE_LINES: usize = 8;

#[derive(Clone, Copy)]
pub struct Exercises {
    app: App,
    worker: Worker,
    pub author: Author,
    marks: RwSignal<Marks>,
    /// Notified when the stored progress changes.
    progress: Trigger,
}

impl Exercises {
    pub fn start(app: App) -> Self {
        let exercises = Self {
            app,
            worker: Worker::new("exercise"),
            author: Author::new(app),
            marks: RwSignal::default(),
            progress: Trigger::new(),
        };
        Effect::new(move |previous: Option<u32>| {
            let (opening, source) = (app.openings.get(), app.source.get());
            untrack(|| match app.exercise.get() {
                Some(exercise) if previous == Some(opening) => exercises.edited(&exercise, &source),
                exercise => exercises.opened(exercise),
            });
            opening
        });
        exercises
    }

    pub fn is_solved(self, exercise: &Exercise) -> bool {
        self.progress.track();
        Progress::of(exercise).solved
    }

    fn opened(self, exercise: Option<Exercise>) {
        if !matches!(*self.marks.read(), Marks::None) {
            self.worker.cancel();
            self.marks.set(Marks::None);
        }
        if exercise.is_some_and(|exercise| exercise.certify == Certify::AsWritten) {
            self.app.options.update(|options| options.as_written = true);
        }
    }

    fn edited(self, exercise: &Exercise, source: &str) {
        Progress::update(exercise, |progress| progress.attempt = Some(source.into()));
        if matches!(*self.marks.read(), Marks::Pending) {
            self.worker.cancel();
            self.marks.set(Marks::None);
        }
    }

    fn check(self) {
        let (Some(exercise), source) = (
            self.app.exercise.get_untracked(),
            self.app.source.get_untracked(),
        ) else {
            return;
        };
        self.worker.cancel();
        self.marks.set(Marks::Pending);
        let job = Assess(exercise, source.to_string());
        spawn_local(async move {
            let marks = match self.worker.call(&job).await {
                Err(JobError::Cancelled) => return,
                Err(error) => Marks::Failed(error.to_string()),
                Ok(Err(fault)) => {
                    Marks::Failed(format!("This exercise cannot be checked: {fault}."))
                }
                Ok(Ok(assessment)) => {
                    self.record(&job.0, |progress| progress.solved |= assessment.passed);
                    Marks::Given(assessment, source)
                }
            };
            self.marks.set(marks);
        });
    }

    fn record(self, exercise: &Exercise, change: impl FnOnce(&mut Progress)) {
        Progress::update(exercise, change);
        self.progress.notify();
    }
}

fn open(app: App, exercise: Exercise, source: String) -> bool {
    let mut document = Share::new(&exercise.title, source);
    document.exercise = Some(exercise);
    app.open(document)
}

async fn download(app: App, exercise: Exercise) {
    let name = browser::file_stem(&exercise.title) + ".md";
    match app.quick_worker.call(&WriteExercise(exercise)).await {
        Ok(text) => browser::download(&name, "text/markdown", &text),
        Err(error) => app.notify(error.to_string()),
    }
}

/// An exercise of a lesson. It unfolds while it is the one in the editor.
pub fn card(exercise: Exercise) -> AnyView {
    let exercises = expect_context::<Exercises>();
    let (app, title, exercise) = (
        exercises.app,
        exercise.title.clone(),
        StoredValue::new(exercise),
    );
    let is_open = Memo::new(move |_| app.exercise.read().as_ref() == Some(&*exercise.read_value()));
    let begin = move |_| {
        let exercise = exercise.get_value();
        let source = Progress::of(&exercise)
            .attempt
            .unwrap_or_else(|| exercise.start.clone());
        if !is_open.get_untracked() {
            open(app, exercise, source);
        }
    };
    let unfolded = move || {
        is_open.get().then(|| {
            request_animation_frame(|| {
                if let Ok(Some(card)) = document().query_selector(".exercise-card:has(.exercise)") {
                    card.scroll_into_view();
                }
            });
            untrack(|| body(exercises, exercise))
        })
    };
    view! {
        <section class="exercise-card">
            <h3>
                <button type="button" aria-expanded=move || is_open.get().to_string() on:click=begin>
                    {icon("puzzle")}
                    <span class="spacer">"Exercise: " {title}</span>
                    {solved_badge(exercises, exercise)}
                    {icon("chevron-right")}
                </button>
            </h3>
            {unfolded}
        </section>
    }
    .into_any()
}

/// An exercise that came by a link, or that was just written.
pub fn panel(exercise: Exercise) -> AnyView {
    let exercises = expect_context::<Exercises>();
    let (app, title, exercise) = (
        exercises.app,
        exercise.title.clone(),
        StoredValue::new(exercise),
    );
    view! {
        <aside class="side-panel" aria-label="Exercise">
            <div class="toolbar">
                {icon("puzzle")}
                <span class="section-title spacer">"Exercise"</span>
                {solved_badge(exercises, exercise)}
                <Button label="Download the exercise" icon="download" look=Look::IconOnly on_press=move || spawn_local(download(app, exercise.get_value())) />
                <Button label="Close the exercise" icon="x" look=Look::IconOnly on_press=move || app.exercise.set(None) />
            </div>
            <div class="side-panel-body stack" tabindex="0">
                <h2>{title}</h2>
                {untrack(|| body(exercises, exercise))}
            </div>
        </aside>
    }
    .into_any()
}

fn solved_badge(exercises: Exercises, exercise: StoredValue<Exercise>) -> AnyView {
    let is_solved = move || exercise.try_with_value(|it| exercises.is_solved(it)) == Some(true);
    (move || {
        is_solved().then(|| view! { <span class="badge good">{Tone::Good.icon()} "Solved"</span> })
    })
    .into_any()
}

fn body(exercises: Exercises, stored: StoredValue<Exercise>) -> AnyView {
    let (app, exercise) = (exercises.app, stored.get_value());
    let (hint_count, has_solution) = (exercise.hints.len(), !exercise.solution.is_empty());
    let hints_shown = RwSignal::new(Progress::of(&exercise).hints);
    let shows_solution = RwSignal::new(false);
    let give_hint = move || {
        *hints_shown.write() += 1;
        exercises.record(&stored.read_value(), |progress| {
            progress.hints = hints_shown.get_untracked()
        });
    };
    let hint = |text: &String| view! { <div class="exercise-hint">{icon("lightbulb")} <div class="stack">{paragraphs(text)}</div></div> };
    let hints = move || {
        stored
            .read_value()
            .hints
            .iter()
            .take(hints_shown.get())
            .map(hint)
            .collect_view()
    };
    let solution = move || {
        view! {
            {code_block("Solution", &stored.read_value().solution)}
            <Button label="Put it in the editor" on_press=move || app.replace_source(&stored.get_value().solution) />
        }
    };
    view! {
        <div class="exercise stack">
            {paragraphs(&exercise.task)}
            {example(&exercise)}
            <div class="row">
                <Button label="Check" icon="check" look=Look::Primary on_press=move || exercises.check() />
                {(hint_count > 0).then(|| view! {
                    <Button label="Hint" disabled=Signal::derive(move || hints_shown.get() >= hint_count) on_press=give_hint />
                })}
                {has_solution.then(|| view! {
                    <Button label="Solution" pressed=shows_solution on_press=move || shows_solution.update(|shows| *shows = !*shows) />
                })}
                <span class="spacer"></span>
                <Button label="Start again" icon="rotate-ccw" look=Look::IconOnly on_press=move || app.replace_source(&stored.get_value().start) />
            </div>
            <div class="marks stack" aria-live="polite">{move || exercises.marks.read().view(app)}</div>
            {hints}
            {move || shows_solution.get().then(solution)}
        </div>
    }
    .into_any()
}

/// The start of what the first test expects.
fn example(exercise: &Exercise) -> Option<AnyView> {
    let test = exercise.tests.first()?;
    let mut lines = test
        .trace
        .as_ref()
        .filter(|trace| !trace.is_empty())?
        .lines();
    let mut trace: String = lines
        .by_ref()
        .take(EXAMPLE_LINES)
        .flat_map(|line| ["instant ", line, "\n"])
        .collect();
    trace.extend(lines.next().map(|_| "…"));
    let example = view! {
        <details class="exercise-example">
            <summary>"What the first test expects"</summary>
            {(!test.inputs.trim().is_empty()).then(|| code_block("Given", &test.inputs))}
            {code_block("Emitted", &trace)}
        </details>
    };
    Some(example.into_any())
}

fn paragraphs(text: &str) -> AnyView {
    let paragraphs = text
        .split("\n\n")
        .map(|paragraph| view! { <p>{prose(paragraph)}</p> });
    paragraphs.collect_view().into_any()
}

fn code_block(caption: &'static str, code: &str) -> AnyView {
    view! {
        <figure class="markdown">
            <figcaption class="section-title">{caption}</figcaption>
            <pre tabindex="0">{code.trim_end().to_owned()}</pre>
        </figure>
    }
    .into_any()
}
