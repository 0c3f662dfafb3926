//! The form in which a teacher writes an exercise. It is saved as they type.

use leptos::prelude::*;
use leptos::task::spawn_local;
use spi_core::report::exercise::{Certify, Exercise, Test};
use spi_worker::teach::{CompleteExercise, DraftExercise};

use super::{Exercises, progress};
use crate::app::App;
use crate::controls::{Button, Dialog, Look, Segmented, Tone, icon, prose};
use crate::worker::{JobError, Worker};

/// Writes a field's text into the exercise.
type Setter = Box<dyn Fn(&mut Exercise, String) + Send>;

const STORAGE_KEY: &str = "spi.exercise-form";

const CERTIFY: [Certify; 3] = [Certify::Yes, Certify::AsWritten, Certify::No];
const CERTIFY_LABELS: &[&str] = &["Certified", "Certified as written", "Any verdict"];

#[derive(Clone, Copy)]
pub struct Author {
    app: App,
    worker: Worker,
    is_open: RwSignal<bool>,
    /// The fields write to it silently. A notification draws them all again.
    form: RwSignal<Exercise>,
    shares_solution: RwSignal<bool>,
    is_busy: RwSignal<bool>,
    refusal: RwSignal<Option<String>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    Open,
    Download,
}

impl Author {
    pub fn new(app: App) -> Self {
        Self {
            app,
            worker: Worker::new("author"),
            is_open: RwSignal::default(),
            form: RwSignal::default(),
            shares_solution: RwSignal::new(true),
            is_busy: RwSignal::default(),
            refusal: RwSignal::default(),
        }
    }

    pub fn show(self) {
        if let Some(stored) =
            progress::load(STORAGE_KEY).and_then(|json| serde_json::from_str(&json).ok())
        {
            self.form.set(stored);
        }
        self.refusal.set(None);
        self.is_open.set(true);
        if self.is_blank() {
            self.start_from_editor();
        }
    }

    /// Whether the teacher has yet to write anything of their own.
    fn is_blank(self) -> bool {
        let form = self.form.read_untracked();
        form.title.is_empty()
            && form.task.is_empty()
            && form.hints.is_empty()
            && form.start == form.solution
    }

    /// Takes the open exercise, or else drafts one that the editor's program solves.
    fn start_from_editor(self) {
        let question = "Replace the exercise in this form?";
        if !self.is_blank() && !window().confirm_with_message(question).unwrap_or(true) {
            return;
        }
        self.work(async move {
            let draft = match self.app.exercise.get_untracked() {
                Some(exercise) => exercise,
                None => {
                    self.worker
                        .call(&DraftExercise(self.app.source.get_untracked().to_string()))
                        .await?
                }
            };
            self.reshape(|form| *form = draft);
            Ok(())
        });
    }

    fn finish(self, purpose: Purpose) {
        let mut exercise = self.form.get_untracked();
        if !exercise.solution.trim().is_empty() {
            exercise.tests.iter_mut().for_each(|test| test.trace = None);
        }
        self.work(async move {
            match self.worker.call(&CompleteExercise(exercise)).await? {
                Err(fault) => self.refusal.set(Some(format!("Not ready: {fault}."))),
                Ok(exercise) if purpose == Purpose::Download => {
                    super::download(self.app, exercise).await
                }
                Ok(exercise) => self.open_as_student(exercise),
            }
            Ok(())
        });
    }

    fn open_as_student(self, mut exercise: Exercise) {
        if !self.shares_solution.get_untracked() {
            exercise.solution.clear();
        }
        let start = exercise.start.clone();
        if super::open(self.app, exercise, start) {
            self.is_open.set(false);
            self.app.notify(
                "This is what students will see. Share gives its link, or adds it to a collection.",
            );
        }
    }

    fn work(self, task: impl Future<Output = Result<(), JobError>> + 'static) {
        self.refusal.set(None);
        self.is_busy.set(true);
        spawn_local(async move {
            if let Err(error) = task.await {
                self.refusal.set(Some(error.to_string()));
            }
            self.is_busy.set(false);
        });
    }

    fn edit(self, change: impl FnOnce(&mut Exercise)) {
        self.form.update_untracked(change);
        progress::store(
            STORAGE_KEY,
            &serde_json::to_string(&*self.form.read_untracked()).unwrap_or_default(),
        );
    }

    fn reshape(self, change: impl FnOnce(&mut Exercise)) {
        self.edit(change);
        self.form.notify();
    }

    /// A field of `rows` lines. Those with the class `code` hold a program or names from it.
    fn field(
        self,
        label: &str,
        class: &'static str,
        rows: u8,
        value: String,
        set: Setter,
    ) -> AnyView {
        let input = move |event| self.edit(|form| set(form, event_target_value(&event)));
        let spellcheck = (class != "code").to_string();
        let control = match rows {
            1 => view! { <input class="input" type="text" spellcheck=spellcheck prop:value=value on:input=input /> }.into_any(),
            _ => view! { <textarea class="input" rows=rows spellcheck=spellcheck prop:value=value on:input=input></textarea> }.into_any(),
        };
        view! { <label class=format!("field {class}")><span>{label.to_owned()}</span> {control}</label> }.into_any()
    }

    fn names_field(
        self,
        label: &str,
        names: &[String],
        place: fn(&mut Exercise) -> &mut Vec<String>,
    ) -> AnyView {
        let set = move |form: &mut Exercise, text: String| *place(form) = parts(&text, &[',', ' ']);
        self.field(label, "code", 1, names.join(", "), Box::new(set))
    }
}

fn parts(text: &str, separators: &[char]) -> Vec<String> {
    let parts = text
        .split(separators)
        .map(str::trim)
        .filter(|part| !part.is_empty());
    parts.map(String::from).collect()
}

#[component]
pub fn AuthorDialog() -> AnyView {
    let author = expect_context::<Exercises>().author;
    let refusal = move || {
        let notice = |text: String| view! { <div class="notice bad" role="alert">{Tone::Bad.icon()} <p>{prose(&text)}</p></div> };
        author.refusal.get().map(notice)
    };
    view! {
        <Dialog title="Write an exercise" class="author" open=author.is_open>
            <fieldset class="author-form stack" disabled=author.is_busy>
                <div class="row">
                    <p class="muted spacer">"Write a solution, then take out what students should supply."</p>
                    <Button label="Start from the editor" look=Look::Small on_press=move || author.start_from_editor() />
                </div>
                {move || fields(author, author.form.get())}
            </fieldset>
            {refusal}
            <div class="row">
                <label class="row spacer">
                    <input type="checkbox" bind:checked=author.shares_solution />
                    "Let students see the solution"
                </label>
                {move || author.is_busy.get().then(|| icon("loader-circle"))}
                <Button label="Download" icon="download" tooltip="The exercise file for spi grade, with its solution" disabled=author.is_busy on_press=move || author.finish(Purpose::Download) />
                <Button label="Make the exercise" look=Look::Primary disabled=author.is_busy on_press=move || author.finish(Purpose::Open) />
            </div>
        </Dialog>
    }
    .into_any()
}

fn fields(author: Author, form: Exercise) -> AnyView {
    let certify = RwSignal::new(
        CERTIFY
            .iter()
            .position(|it| *it == form.certify)
            .unwrap_or(0),
    );
    Effect::new(move || author.edit(|form| form.certify = CERTIFY[certify.get()]));
    let hints: Vec<_> = form
        .hints
        .iter()
        .map(|hint| hint.replace('\n', " "))
        .collect();
    let tests: Vec<_> = form
        .tests
        .into_iter()
        .enumerate()
        .map(|(index, test)| test_field(author, index, test))
        .collect();
    view! {
        {author.field("Title", "", 1, form.title, Box::new(|form, text| form.title = text))}
        <div class="author-columns">
            {author.field("Task (backquotes mark code)", "", 3, form.task, Box::new(|form, text| form.task = text))}
            {author.field("Hints (one a line)", "", 3, hints.join("\n"), Box::new(|form, text| form.hints = parts(&text, &['\n'])))}
            {author.field("Starting program", "code", 9, form.start, Box::new(|form, text| form.start = text))}
            {author.field("Solution", "code", 9, form.solution, Box::new(|form, text| form.solution = text))}
        </div>
        <h3>"Tests"</h3>
        <p class="muted">
            {prose("A test's `input` and `const` lines replace the student's, and the watched signals must then do as in the solution. Students are shown the first test: add others, so that copying its trace does not pass.")}
        </p>
        <div class="author-columns">
            {author.names_field("Watched signals", &form.watch, |form| &mut form.watch)}
            {author.field("Instants in each test", "code", 1, form.instants.to_string(), Box::new(|form, text| form.instants = text.trim().parse().unwrap_or(0)))}
            {tests}
        </div>
        <div><Button label="Add a test" icon="plus" look=Look::Small on_press=move || author.reshape(|form| form.tests.push(Test::default())) /></div>
        <h3>"An answer must also be"</h3>
        <div><Segmented label="Verdict" options=CERTIFY_LABELS chosen=certify /></div>
        <div class="author-columns">
            {author.names_field("Unchanged, annotations aside (threads, functions, main)", &form.keep, |form| &mut form.keep)}
            {author.names_field("Given a @size (functions, threads)", &form.sized, |form| &mut form.sized)}
        </div>
    }
    .into_any()
}

fn test_field(author: Author, index: usize, test: Test) -> AnyView {
    let name = format!("Test {}", index + 1);
    let set = move |form: &mut Exercise, inputs| {
        if let Some(test) = form.tests.get_mut(index) {
            *test = Test::new(inputs);
        }
    };
    let remove = move || {
        author.reshape(|form| _ = (index < form.tests.len()).then(|| form.tests.remove(index)))
    };
    view! {
        <div class="author-test">
            {author.field(&name, "code", 3, test.inputs, Box::new(set))}
            <Button label=format!("Remove test {}", index + 1) icon="trash-2" look=Look::IconOnly on_press=remove />
        </div>
    }
    .into_any()
}
