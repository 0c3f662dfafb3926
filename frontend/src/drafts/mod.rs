//! Saves the user's work as they type.
//!
//! The first edit of a document starts a new draft, and later ones update it. If another tab has
//! changed that draft meanwhile, this tab goes on in a copy: neither overwrites the other.

mod menu;
mod store;

use std::sync::Arc;

use gloo::timers::callback::Timeout;
use leptos::ev;
use leptos::prelude::*;
use leptos::task::spawn_local;
use spi_core::report::share::Share;

pub use menu::{DraftMenu, DraftNotice};
use store::Draft;

use crate::app::App;
use crate::{browser, sharing};

/// What this tab shows: the id of a draft, or else a document that was never edited.
const OPEN_DRAFT: &str = "spi.open-draft";
const OPEN_DOCUMENT: &str = "spi.open-document";

/// A run changes many times a second while it plays, so it is saved once it rests.
const RUN_REST_MILLISECONDS: u32 = 500;

#[derive(Clone, Copy)]
struct Drafts {
    app: App,
    /// The open draft, as this tab last read or wrote it.
    open: RwSignal<Option<Draft>>,
    is_changed_elsewhere: RwSignal<bool>,
    /// The opening that `open` belongs to.
    opening: StoredValue<u32>,
}

pub fn start(app: App) {
    let drafts = Drafts {
        app,
        open: RwSignal::default(),
        is_changed_elsewhere: RwSignal::default(),
        opening: StoredValue::default(),
    };
    provide_context(drafts);

    Effect::new(move |previous: Option<Arc<str>>| {
        let source = app.source.get();
        if app.openings.get() != drafts.opening.get_value() {
            drafts.attach(None);
        } else if previous.is_some_and(|previous| !Arc::ptr_eq(&previous, &source)) {
            drafts.save();
        }
        source
    });
    Effect::new(move |_: Option<Timeout>| {
        app.title.track();
        app.notes.track();
        app.script.track();
        app.view.track();
        app.exercise.track();
        Timeout::new(RUN_REST_MILLISECONDS, move || drafts.save_all_but_source())
    });
    window_event_listener(ev::pagehide, move |_| drafts.save_all_but_source());
    window_event_listener(ev::storage, move |_| {
        drafts.is_changed_elsewhere.set(drafts.has_diverged());
    });
    window_event_listener(ev::beforeunload, move |event| {
        if app.has_unsaved_work.get_untracked() {
            event.prevent_default();
        }
    });
}

/// Opens what this tab last showed, or else the latest draft, or else the first example.
pub fn resume(app: App) {
    let draft = browser::kept_in_tab(OPEN_DRAFT).and_then(|id| Draft::load(&id));
    let document = browser::kept_in_tab(OPEN_DOCUMENT).and_then(|it| Share::from_json(&it).ok());
    if let (None, Some(document)) = (&draft, document) {
        app.open(document);
    } else if let Some(draft) = draft.or_else(|| Draft::all().into_iter().next()) {
        expect_context::<Drafts>().reopen(draft);
    } else {
        spawn_local(async move {
            let example = first_example().await;
            if app.openings.get_untracked() == 0 && app.source.get_untracked().is_empty() {
                app.open(example);
            }
        });
    }
}

/// If it cannot be fetched, the editor says why.
pub async fn first_example() -> Share {
    match browser::fetch_text("examples/server.spi").await {
        Ok(source) => Share::new("Server", source),
        Err(cause) => Share::new("", format!("// {cause}\n")),
    }
}

impl Drafts {
    fn reopen(self, draft: Draft) {
        if self.app.open(draft.document.clone()) {
            self.attach(Some(draft));
        }
    }

    /// Ties the open document to a draft, or to none.
    fn attach(self, draft: Option<Draft>) {
        browser::keep_in_tab(OPEN_DRAFT, draft.as_ref().map_or("", |draft| &draft.id));
        self.opening.set_value(self.app.openings.get_untracked());
        self.open.set(draft);
        self.is_changed_elsewhere.set(false);
    }

    fn save(self) {
        let document = self.app.document();
        let mut draft = match self.open.get_untracked() {
            None => Draft::new(&self.app.title.read_untracked(), document),
            Some(old) if self.has_diverged() => {
                let copy = Draft::new(&format!("{} (copy)", old.name), document);
                self.app.notify(format!(
                    "Another tab changed “{}”, so this tab goes on in “{}”.",
                    old.name, copy.name
                ));
                copy
            }
            Some(old) => {
                // The stored one has any name that another tab gave it.
                let mut draft = Draft::load(&old.id).unwrap_or(old);
                draft.document = document;
                draft
            }
        };
        let is_saved = draft.save().is_ok();
        self.app.has_unsaved_work.set(!is_saved);
        if is_saved {
            self.attach(Some(draft));
        }
    }

    /// Only an edit of the source starts a draft or a copy, or brings back a deleted one.
    fn save_all_but_source(self) {
        let document = self.app.document();
        match self.open.get_untracked() {
            None if self.app.openings.get_untracked() == 0 => {}
            // The address brings a link back; the home page is for the user's own work.
            None if !sharing::is_at_home() => browser::keep_in_tab(OPEN_DOCUMENT, ""),
            None => browser::keep_in_tab(OPEN_DOCUMENT, &document.to_json()),
            Some(draft) if draft.document == document || Draft::load(&draft.id).is_none() => {}
            Some(_) if self.has_diverged() => {}
            Some(_) => self.save(),
        }
    }

    fn has_diverged(self) -> bool {
        self.open.with_untracked(|open| {
            open.as_ref().is_some_and(|open| {
                Draft::load(&open.id).is_some_and(|it| it.document.source != open.document.source)
            })
        })
    }

    fn rename(self, name: String) {
        self.app.title.set(name.clone());
        self.save();
        if let Some(mut draft) = self.open.get_untracked() {
            draft.name = name;
            if draft.save().is_ok() {
                self.open.set(Some(draft));
            }
        }
    }

    fn delete(self, id: &str) {
        Draft::delete(id);
        if self.is_open(id) {
            self.attach(None);
        }
    }

    fn is_open(self, id: &str) -> bool {
        (self.open).with_untracked(|open| open.as_ref().is_some_and(|open| open.id == id))
    }
}
