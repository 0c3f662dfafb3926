//! What the bundle step makes of `static/examples` and `static/lessons`.

use std::sync::Arc;

use leptos::prelude::*;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use spi_core::report::run::Position;
use spi_core::report::share::{Share, View};

use crate::app::App;
use crate::browser;
use crate::controls::{Notice, Tone, icon};

/// A program, and how it opens.
#[derive(Deserialize)]
pub struct Program {
    pub source: String,
    view: View,
    /// It opens at the end of this instant.
    instant: Option<u64>,
}

impl Program {
    /// Gives false if the user chose to stay.
    pub fn open(&self, app: App, title: &str) -> bool {
        let mut document = Share::new(title, &self.source);
        document.view = self.view;
        document.script.position = self.instant.map(Position::end_of).unwrap_or_default();
        app.open(document)
    }
}

/// Content that is fetched when it is first needed, and again if that failed.
pub struct Lazy<T>(RwSignal<Option<Result<Arc<T>, String>>>);

impl<T> Clone for Lazy<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Lazy<T> {}

impl<T: Send + Sync + 'static> Lazy<T> {
    pub fn new() -> Self {
        Self(RwSignal::new(None))
    }

    pub fn get(self) -> Option<Arc<T>> {
        self.0.get()?.ok()
    }

    pub async fn load(
        self,
        fetch: impl Future<Output = Result<T, String>>,
    ) -> Result<Arc<T>, String> {
        let loaded = || untrack(|| self.get());
        if let Some(content) = loaded() {
            return Ok(content);
        }
        self.0.set(None);
        let fetched = fetch.await.map(Arc::new);
        // Of two loads at once, the first one's content is what the views hold.
        loaded().map(Ok).unwrap_or_else(|| {
            self.0.set(Some(fetched.clone()));
            fetched
        })
    }

    /// The content, or else that it is on its way, or why it is not.
    pub fn show(self, draw: impl Fn(Arc<T>) -> AnyView + Send + Sync + 'static) -> AnyView {
        let view = move || match self.0.get() {
            Some(Ok(content)) => untrack(|| draw(content)),
            Some(Err(text)) => view! { <Notice tone=Tone::Bad text /> }.into_any(),
            None => view! { <p class="loading muted">{icon("loader-circle")} " Loading…"</p> }
                .into_any(),
        };
        view.into_any()
    }
}

pub async fn fetch_index<T: DeserializeOwned>(folder: &str) -> Result<T, String> {
    let index = browser::fetch_text(&format!("{folder}/index.json")).await?;
    serde_json::from_str(&index).map_err(|error| format!("The {folder} are unreadable: {error}."))
}
