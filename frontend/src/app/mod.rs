//! The state that all parts of the page share.

mod checking;
mod marks;

use std::sync::Arc;

use gloo::timers::callback::Timeout;
use leptos::prelude::*;
use spi_core::report::Edit;
use spi_core::report::check::Options;
use spi_core::report::exercise::Exercise;
use spi_core::report::run::Script;
use spi_core::report::share::{Share, View};

pub use checking::Analysis;
pub use marks::{Activity, Selection, Subject};

use crate::editor::Editor;
use crate::worker::Worker;

/// How many `.region-N` classes `tokens.css` has.
const REGION_STYLES: usize = 8;

const TOAST_MILLISECONDS: u32 = 4000;

#[derive(Clone, Copy)]
pub struct App {
    /// The editor's text. `open`, `apply` and `replace_source` change it.
    pub source: ReadSignal<Arc<str>>,
    /// The source whenever typing has paused. `None` until a document is open.
    pub settled_source: RwSignal<Option<Arc<str>>>,
    pub title: RwSignal<String>,
    pub notes: RwSignal<String>,
    /// The run's inputs, choices and position, which links and drafts store.
    pub script: RwSignal<Script>,
    pub view: RwSignal<View>,
    pub exercise: RwSignal<Option<Exercise>>,
    /// Counts the documents opened, and so tells an opening from an edit.
    pub openings: RwSignal<u32>,

    /// How to check. A change checks again.
    pub options: RwSignal<Options>,
    /// The last check that finished. Its spans fit the editor only while `is_checking` is false.
    pub analysis: RwSignal<Option<Arc<Analysis>>>,
    pub is_checking: RwSignal<bool>,
    /// Why the last check gave no report.
    pub check_failure: RwSignal<Option<String>>,

    pub selection: RwSignal<Option<Selection>>,
    /// Where the user last put the caret, in bytes.
    pub caret: RwSignal<Option<u32>>,
    pub activity: RwSignal<Activity>,

    /// For short jobs. It is never cancelled, so anything that may take long needs its own.
    pub quick_worker: Worker,
    pub editor: Editor,
    pub toast: RwSignal<Option<String>>,
    /// Set while leaving this document would lose work.
    pub has_unsaved_work: RwSignal<bool>,

    set_source: WriteSignal<Arc<str>>,
    /// The regions of the last valid program, so that colours hold still through a typing error.
    regions: RwSignal<Vec<String>>,
    toast_timer: StoredValue<Option<Timeout>, LocalStorage>,
}

/// The page's state, from inside any view.
pub fn use_app() -> App {
    expect_context()
}

impl App {
    pub fn start(is_read_only: bool) -> Self {
        let (source, set_source) = signal(Arc::from(""));
        let app = Self {
            source,
            settled_source: RwSignal::default(),
            title: RwSignal::default(),
            notes: RwSignal::default(),
            script: RwSignal::default(),
            view: RwSignal::default(),
            exercise: RwSignal::default(),
            openings: RwSignal::default(),
            options: RwSignal::default(),
            analysis: RwSignal::default(),
            is_checking: RwSignal::new(true),
            check_failure: RwSignal::default(),
            selection: RwSignal::default(),
            caret: RwSignal::default(),
            activity: RwSignal::default(),
            quick_worker: Worker::new("quick"),
            editor: Editor::new(is_read_only),
            toast: RwSignal::default(),
            has_unsaved_work: RwSignal::default(),
            set_source,
            regions: RwSignal::default(),
            toast_timer: StoredValue::new_local(None),
        };
        app.editor.connect(app);
        checking::start(app);
        app
    }

    /// Shows another document. No draft is touched: the first edit starts a new one.
    ///
    /// Gives false if the user chose to stay with work that could not be saved.
    pub fn open(self, document: Share) -> bool {
        let question = "Your changes could not be saved. Leave them?";
        if self.has_unsaved_work.get_untracked()
            && !window().confirm_with_message(question).unwrap_or(true)
        {
            return false;
        }
        self.has_unsaved_work.set(false);
        let source: Arc<str> = self.editor.reset(&document.source).into();
        self.forget_places();
        self.set_source.set(source.clone());
        self.settled_source.set(Some(source));
        self.analysis.set(None);
        self.options.set(Options::default());
        self.title.set(document.title);
        self.notes.set(document.notes);
        self.script.set(document.script);
        self.view.set(document.view);
        self.exercise.set(document.exercise);
        self.openings.update(|count| *count += 1);
        true
    }

    /// All that a link or a draft holds, as it is now. Tracks nothing.
    pub fn document(self) -> Share {
        untrack(|| {
            let mut document = Share::new(self.title.get(), &*self.source.get());
            document.notes = self.notes.get();
            document.script = self.script.get();
            document.view = self.view.get();
            document.exercise = self.exercise.get();
            document
        })
    }

    /// Edits the source as the user would, in one step that can be undone.
    pub fn apply(self, edits: &[Edit]) {
        self.editor.apply(edits);
    }

    /// As `apply`, given the whole new text.
    pub fn replace_source(self, source: &str) {
        self.editor.replace(source);
    }

    /// The class that gives a region its colour and shape, the same in every view.
    pub fn region_class(self, name: &str) -> String {
        let index = self
            .regions
            .with(|regions| regions.iter().position(|region| region == name))
            .unwrap_or_else(|| name.bytes().map(usize::from).sum());
        format!("region-{}", index % REGION_STYLES)
    }

    /// Says something in passing, to screen readers too.
    pub fn notify(self, message: impl Into<String>) {
        self.toast.set(Some(message.into()));
        let timer = Timeout::new(TOAST_MILLISECONDS, move || self.toast.set(None));
        self.toast_timer.set_value(Some(timer));
    }

    /// For the editor alone, to report its new text.
    pub fn source_edited(self, source: Arc<str>) {
        self.forget_places();
        self.set_source.set(source);
    }

    fn forget_places(self) {
        self.is_checking.set(true);
        self.selection.set(None);
        self.caret.set(None);
        self.activity.set(Activity::default());
    }
}
