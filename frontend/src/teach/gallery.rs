//! The gallery of examples. Each verdict is worked out in a worker when the gallery first opens.

use std::sync::Arc;

use leptos::html;
use leptos::prelude::*;
use leptos::task::spawn_local;
use serde::Deserialize;
use spi_core::report::check::Verdict;
use spi_worker::teach::Judge;

use super::content::{Lazy, Program, fetch_index};
use super::course::Course;
use crate::app::App;
use crate::controls::{Button, Dialog, Look, Tone, icon, prose};
use crate::worker::Worker;

#[derive(Clone, Copy)]
pub struct Gallery {
    app: App,
    course: Course,
    worker: Worker,
    groups: Lazy<Vec<Group>>,
    is_open: RwSignal<bool>,
    query: RwSignal<String>,
}

#[derive(Deserialize)]
struct Group {
    title: String,
    examples: Vec<Arc<Example>>,
}

#[derive(Deserialize)]
struct Example {
    id: String,
    title: String,
    point: String,
    /// What a search looks through, in lower case.
    words: String,
    program: Program,
    #[serde(skip)]
    judgement: ArcRwSignal<Judgement>,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Judgement {
    #[default]
    NotAsked,
    Pending,
    Failed,
    Done(Verdict),
}

impl Gallery {
    pub fn new(app: App, course: Course) -> Self {
        Self {
            app,
            course,
            worker: Worker::new("gallery"),
            groups: Lazy::new(),
            is_open: RwSignal::default(),
            query: RwSignal::default(),
        }
    }

    pub fn open_by_id(self, id: String) {
        spawn_local(async move {
            match self.groups.load(fetch_index("examples")).await {
                Ok(groups) => match examples(&groups).find(|example| example.id == id) {
                    Some(example) => self.open(example),
                    None => self
                        .app
                        .notify(format!("There is no example called “{id}”.")),
                },
                Err(cause) => self.app.notify(cause),
            }
        });
    }

    fn show(self) {
        self.query.set(String::new());
        self.is_open.set(true);
        spawn_local(async move {
            let groups = self
                .groups
                .load(fetch_index("examples"))
                .await
                .unwrap_or_default();
            for Example {
                program, judgement, ..
            } in examples(&groups)
            {
                if self.is_open.get_untracked()
                    && matches!(
                        judgement.get_untracked(),
                        Judgement::NotAsked | Judgement::Failed
                    )
                {
                    judgement.set(Judgement::Pending);
                    let verdict = self.worker.call(&Judge(program.source.clone())).await;
                    judgement.set(verdict.map_or(Judgement::Failed, Judgement::Done));
                }
            }
        });
    }

    fn open(self, example: &Example) {
        if example.program.open(self.app, &example.title) {
            self.course.close();
            self.is_open.set(false);
        }
    }

    fn finds(self, example: &Example) -> bool {
        let query = self.query.read().to_ascii_lowercase();
        query
            .split_ascii_whitespace()
            .all(|word| example.words.contains(word))
    }
}

fn examples(groups: &[Group]) -> impl Iterator<Item = &Example> {
    groups
        .iter()
        .flat_map(|group| &group.examples)
        .map(Arc::as_ref)
}

#[component]
pub fn GalleryButton() -> AnyView {
    let gallery = expect_context::<Gallery>();
    view! {
        <Button label="Examples" icon="layout-grid" look=Look::Quiet on_press=move || gallery.show() />
        <Dialog title="Examples" class="gallery" open=gallery.is_open>
            {search_field(gallery)}
            {gallery.groups.show(move |groups| results(gallery, groups))}
        </Dialog>
    }
    .into_any()
}

fn search_field(gallery: Gallery) -> AnyView {
    let field = NodeRef::<html::Input>::new();
    field.on_load(|field| request_animation_frame(move || _ = field.focus()));
    let open_first = move |event: web_sys::KeyboardEvent| {
        if event.key() == "Enter"
            && let Some(groups) = gallery.groups.get()
            && let Some(example) = examples(&groups).find(|example| gallery.finds(example))
        {
            // The key would otherwise press the button that gets the focus back.
            event.prevent_default();
            gallery.open(example);
        }
    };
    view! {
        <input
            class="input"
            type="search"
            aria-label="Search the examples"
            placeholder="Search: mobility, read once, fails…"
            node_ref=field
            bind:value=gallery.query
            on:keydown=open_first
        />
    }
    .into_any()
}

fn results(gallery: Gallery, groups: Arc<Vec<Group>>) -> AnyView {
    let section = move |group: &Group| {
        let found = group
            .examples
            .iter()
            .filter(|example| gallery.finds(example));
        let cards: Vec<_> = found
            .map(|example| card(gallery, example.clone()))
            .collect();
        (!cards.is_empty()).then(|| {
            view! {
                <h3 class="section-title">{group.title.clone()}</h3>
                <ul class="example-cards">{cards}</ul>
            }
            .into_any()
        })
    };
    let sections = move || {
        let mut sections: Vec<_> = groups.iter().filter_map(section).collect();
        if sections.is_empty() {
            sections.push(
                view! { <p class="muted" role="status">"No example has all of those words."</p> }
                    .into_any(),
            );
        }
        sections
    };
    view! { <div class="gallery-results stack">{sections}</div> }.into_any()
}

fn card(gallery: Gallery, example: Arc<Example>) -> AnyView {
    let judgement = example.judgement.clone();
    let (title, point) = (example.title.clone(), prose(&example.point));
    view! {
        <li>
            <button type="button" class="example-card" on:click=move |_| gallery.open(&example)>
                <strong>{title}</strong>
                {move || badge(judgement.get())}
                {point}
            </button>
        </li>
    }
    .into_any()
}

fn badge(judgement: Judgement) -> AnyView {
    let (tone, text) = match judgement {
        Judgement::NotAsked | Judgement::Pending => (None, "Checking"),
        Judgement::Failed => (Some(Tone::Bad), "No verdict"),
        Judgement::Done(Verdict::Certified) => (Some(Tone::Good), "Certified"),
        Judgement::Done(Verdict::NotCertified) => (Some(Tone::Warn), "Not certified"),
        Judgement::Done(Verdict::Invalid) => (Some(Tone::Bad), "Invalid"),
    };
    let class = format!("badge {}", tone.map_or("", Tone::class));
    view! { <span class=class>{tone.map_or_else(|| icon("ellipsis"), Tone::icon)} {text}</span> }
        .into_any()
}
