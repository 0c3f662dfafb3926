//! Making and editing a collection.

use std::pin::Pin;

use leptos::prelude::*;
use leptos::task::spawn_local;

use super::{Collections, OpenCollection, address, secret_key};
use crate::browser;
use crate::controls::{Button, Look, Notice, TextField, Tone};
use crate::sharing::link_field::CopyField;
use crate::sharing::service::{self, Collection, Item, ServiceError};
use crate::sharing::{MOST_TITLE_CHARACTERS, Route, Target};

#[derive(Clone, Copy)]
struct Form {
    collections: Collections,
    open: StoredValue<OpenCollection>,
    title: RwSignal<String>,
    description: RwSignal<String>,
    items: RwSignal<Vec<Item>>,
    pasted_link: RwSignal<String>,
    is_busy: RwSignal<bool>,
    failure: RwSignal<Option<ServiceError>>,
}

type Request = Pin<Box<dyn Future<Output = Result<(), ServiceError>>>>;

#[component]
pub(super) fn CollectionForm(open: OpenCollection) -> AnyView {
    let collections = expect_context::<Collections>();
    let is_new = open.id.is_none();
    let form = Form {
        collections,
        title: RwSignal::new(open.stored.title.clone()),
        description: RwSignal::new(open.stored.description.clone()),
        items: RwSignal::new(open.stored.items.clone()),
        open: StoredValue::new(open),
        pasted_link: RwSignal::default(),
        is_busy: RwSignal::default(),
        failure: RwSignal::default(),
    };
    let cancel = move || {
        if is_new {
            collections.open.set(None);
        }
        collections.is_editing.set(false);
    };
    let failure = move |error: ServiceError| {
        let reload = error.is_stale_version().then(|| {
            let reload = move || form.attempt(Box::pin(form.reload()));
            view! { <Button label="Start again from the latest version" look=Look::Small on_press=reload /> }
        });
        view! { <Notice tone=Tone::Bad text=error.message>{reload}</Notice> }
    };
    let unless_filled = move |field: RwSignal<String>| {
        Signal::derive(move || form.is_busy.get() || field.read().trim().is_empty())
    };
    view! {
        <h2>{if is_new { "New collection" } else { "Edit the collection" }}</h2>
        <TextField label="Collection title" value=form.title max_length=MOST_TITLE_CHARACTERS />
        <TextField label="Description" value=form.description multiline=true />
        <ol class="collection-items">
            <For each=move || 0..form.items.read().len() key=|&index| index children=move |index| form.row(index) />
        </ol>
        <Button
            label="Upload and add the open program"
            icon="plus"
            disabled=form.is_busy
            on_press=move || form.attempt(Box::pin(form.add_open_program()))
        />
        <div class="copy-field">
            <TextField label="Or add one by its link" value=form.pasted_link />
            <Button
                label="Add"
                disabled=unless_filled(form.pasted_link)
                on_press=move || form.attempt(Box::pin(form.add_pasted_link()))
            />
        </div>
        {move || form.failure.get().map(failure)}
        <div class="row">
            <Button
                label="Save the collection"
                look=Look::Primary
                disabled=unless_filled(form.title)
                on_press=move || form.attempt(Box::pin(form.save()))
            />
            <Button label="Cancel" disabled=form.is_busy on_press=cancel />
        </div>
    }
    .into_any()
}

#[component]
pub(super) fn Addresses(id: String, secret: String) -> AnyView {
    let public = address(&id, 0).address();
    let private = format!("{public}#edit={secret}");
    view! {
        <CopyField label="Link for readers" text=public />
        <details class="secret">
            <summary>"Show the secret link"</summary>
            <CopyField label="Secret link, for editing" text=private />
        </details>
        <Notice tone=Tone::Warn text="Keep the secret link: it is the only way to edit this collection later." />
    }
    .into_any()
}

impl Form {
    fn row(self, index: usize) -> AnyView {
        let number = index + 1;
        let title = move || self.items.read().get(index).map(|item| item.title.clone());
        let retitle = move |event| {
            let title = event_target_value(&event);
            self.items.update(|items| items[index].title = title);
        };
        let swap_with = move |other: usize| self.items.update(|items| items.swap(index, other));
        view! {
            <li class="collection-row">
                <input
                    class="input"
                    aria-label=format!("Title of item {number}")
                    maxlength=MOST_TITLE_CHARACTERS
                    prop:value=move || title().unwrap_or_default()
                    on:input=retitle
                />
                <Button
                    label=format!("Move item {number} up")
                    icon="arrow-up"
                    look=Look::IconOnly
                    disabled={index == 0}
                    on_press=move || swap_with(index - 1)
                />
                <Button
                    label=format!("Move item {number} down")
                    icon="arrow-down"
                    look=Look::IconOnly
                    disabled=Signal::derive(move || number >= self.items.read().len())
                    on_press=move || swap_with(index + 1)
                />
                <Button
                    label=format!("Remove item {number}")
                    icon="trash-2"
                    look=Look::IconOnly
                    on_press=move || self.items.update(|items| _ = items.remove(index))
                />
            </li>
        }
        .into_any()
    }

    /// The form may be gone when the answer comes, so a request reads it only before it waits.
    fn attempt(self, request: Request) {
        self.is_busy.set(true);
        spawn_local(async move {
            self.failure.set(request.await.err());
            self.is_busy.set(false);
        });
    }

    async fn add_open_program(self) -> Result<(), ServiceError> {
        let document = self.collections.links.app.document();
        let share = service::save_share(&document).await?;
        let title = document.title;
        self.items.update(|items| items.push(Item { share, title }));
        Ok(())
    }

    async fn add_pasted_link(self) -> Result<(), ServiceError> {
        let target = Route::of(self.pasted_link.get_untracked().trim()).target;
        let document = self.collections.links.fetch(target.clone()).await;
        let document = document.map_err(ServiceError::new)?;
        let share = match target {
            Target::Stored(id) => id,
            _ => service::save_share(&document).await?,
        };
        let title = document.title;
        self.items.update(|items| items.push(Item { share, title }));
        self.pasted_link.set(String::new());
        Ok(())
    }

    async fn save(self) -> Result<(), ServiceError> {
        let mut open = self.open.get_value();
        open.stored = Collection {
            version: open.stored.version,
            title: self.title.get_untracked(),
            description: self.description.get_untracked(),
            items: self.items.get_untracked(),
        };
        if let (Some(id), Some(secret)) = (&open.id, &open.secret) {
            open.stored = service::update_collection(id, secret, &open.stored).await?;
        } else {
            let created = service::create_collection(&open.stored).await?;
            browser::keep_in_tab(&secret_key(&created.id), &created.secret);
            address(&created.id, 0).show_in_address_bar();
            open.stored.version = Some(created.version);
            (open.id, open.secret) = (Some(created.id), Some(created.secret));
        }
        self.collections.open.set(Some(open));
        self.collections.is_editing.set(false);
        Ok(())
    }

    async fn reload(self) -> Result<(), ServiceError> {
        let mut open = self.open.get_value();
        open.stored = service::load_collection(open.id.as_deref().unwrap_or_default()).await?;
        self.collections.open.set(Some(open));
        Ok(())
    }
}
