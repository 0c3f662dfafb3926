//! Collections: a titled, ordered list of shares, beside the editor.

mod form;

use leptos::prelude::*;
use leptos::task::spawn_local;

use super::service::{self, Collection, Item};
use super::{Links, Target};
use crate::browser;
use crate::controls::{Button, Look};

#[derive(Clone, Copy)]
pub struct Collections {
    links: Links,
    open: RwSignal<Option<OpenCollection>>,
    /// The item last chosen.
    position: RwSignal<usize>,
    is_editing: RwSignal<bool>,
}

#[derive(Clone, Default)]
struct OpenCollection {
    /// Absent until it is first saved.
    id: Option<String>,
    secret: Option<String>,
    /// As the server last gave it.
    stored: Collection,
}

impl Collections {
    pub(super) fn new(links: Links) -> Self {
        Self {
            links,
            open: RwSignal::default(),
            position: RwSignal::default(),
            is_editing: RwSignal::default(),
        }
    }

    /// The index of the item last chosen and the number of items, if a collection is open.
    pub fn progress(self) -> Option<(usize, usize)> {
        let count = self.open.read().as_ref()?.stored.items.len();
        Some((self.position.get(), count))
    }

    /// Opens the item that is `offset` places on, if there is one.
    pub fn advance(self, offset: isize) {
        if let Some(index) = self.position.get_untracked().checked_add_signed(offset) {
            self.show(index);
        }
    }

    pub(super) fn open(self, id: String, item: usize, secret: Option<String>) {
        // The address bar is on the projector, and gets copied: the secret must not stay there.
        let is_editing = secret.is_some();
        if let Some(secret) = &secret {
            browser::keep_in_tab(&secret_key(&id), secret);
            address(&id, item).show_in_address_bar();
        }
        spawn_local(async move {
            let stored = match service::load_collection(&id).await {
                Ok(stored) => stored,
                Err(error) => return self.links.fail(&error.message).await,
            };
            let last = stored.items.len().checked_sub(1);
            let secret = secret.or_else(|| browser::kept_in_tab(&secret_key(&id)));
            self.open.set(Some(OpenCollection {
                id: Some(id),
                secret,
                stored,
            }));
            self.is_editing.set(is_editing);
            match last {
                Some(last) => self.show(item.min(last)),
                None => _ = self.links.app.open(crate::drafts::first_example().await),
            }
        });
    }

    pub(super) fn begin(self) {
        self.open.set(Some(OpenCollection::default()));
        self.is_editing.set(true);
    }

    fn show(self, index: usize) {
        let Some(OpenCollection {
            id: Some(id),
            stored,
            ..
        }) = self.open.get_untracked()
        else {
            return;
        };
        if let Some(item) = stored.items.get(index) {
            self.position.set(index);
            address(&id, index).show_in_address_bar();
            self.links.follow(Target::Stored(item.share.clone()));
        }
    }

    fn close(self) {
        self.open.set(None);
        Target::Home.show_in_address_bar();
    }
}

fn address(id: &str, item: usize) -> Target {
    Target::Collection {
        id: id.into(),
        item,
        secret: None,
    }
}

fn secret_key(id: &str) -> String {
    format!("spi.collection-secret.{id}")
}

#[component]
pub fn CollectionPanel() -> AnyView {
    let collections = expect_context::<Collections>();
    let panel = move || {
        let open = collections.open.get()?;
        let content = if collections.is_editing.get() {
            view! { <form::CollectionForm open /> }.into_any()
        } else {
            view! { <Contents open /> }.into_any()
        };
        Some(view! { <aside class="collection stack" aria-label="Collection">{content}</aside> })
    };
    panel.into_any()
}

#[component]
fn Contents(open: OpenCollection) -> AnyView {
    let collections = expect_context::<Collections>();
    let entry = move |(index, item): (usize, Item)| {
        let shown = Some(Target::Stored(item.share));
        let is_shown =
            move || collections.position.get() == index && collections.links.target() == shown;
        let title = if item.title.is_empty() {
            "Untitled".into()
        } else {
            item.title
        };
        view! {
            <li>
                <button
                    type="button"
                    class="menu-item"
                    aria-current=move || is_shown().to_string()
                    on:click=move |_| collections.show(index)
                >
                    <span class="badge">{index + 1}</span>
                    {title}
                </button>
            </li>
        }
    };
    let is_at = move |end: fn(usize, usize) -> bool| {
        Signal::derive(move || {
            collections
                .progress()
                .is_none_or(|(at, count)| end(at, count))
        })
    };
    let addresses = open.id.zip(open.secret).map(|(id, secret)| {
        view! {
            <form::Addresses id secret />
            <Button label="Edit the collection" icon="pencil" on_press=move || collections.is_editing.set(true) />
        }
    });
    let Collection {
        title,
        description,
        items,
        ..
    } = open.stored;
    view! {
        <div class="collection-title">
            <h2>{title}</h2>
            <Button label="Close the collection" icon="x" look=Look::IconOnly on_press=move || collections.close() />
        </div>
        {(!description.is_empty()).then(|| view! { <p class="collection-description muted">{description}</p> })}
        <ol class="collection-items">{items.into_iter().enumerate().map(entry).collect_view()}</ol>
        <div class="row">
            <Button label="Previous" icon="chevron-left" disabled=is_at(|at, _| at == 0) on_press=move || collections.advance(-1) />
            <span class="spacer"></span>
            <Button label="Next" icon="chevron-right" disabled=is_at(|at, count| at + 1 >= count) on_press=move || collections.advance(1) />
        </div>
        {addresses}
    }
    .into_any()
}
