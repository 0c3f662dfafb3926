//! The Share dialog. Opening it uploads nothing.

use leptos::prelude::*;
use leptos::task::spawn_local;
use spi_core::report::share::Share;
use spi_worker::share::Pack;

use super::link_field::{CopyField, QrCode};
use super::{Collections, Links, MOST_TITLE_CHARACTERS, Target, service};
use crate::app::use_app;
use crate::browser;
use crate::controls::{Button, Dialog, Look, Notice, TextField, Tone};

#[component]
pub fn ShareButton() -> AnyView {
    let open = RwSignal::new(false);
    view! {
        <Button label="Share" icon="share-2" look=Look::Primary on_press=move || open.set(true) />
        <Dialog title="Share" class="share-dialog" open>
            <ShareForm open />
        </Dialog>
    }
    .into_any()
}

#[derive(Clone, PartialEq)]
enum Upload {
    NotAsked,
    UnderWay,
    Done(String),
    Failed(String),
}

#[component]
fn ShareForm(open: RwSignal<bool>) -> AnyView {
    let app = use_app();
    let links = expect_context::<Links>();
    let collections = expect_context::<Collections>();

    // A run may go on playing behind the dialog; the link keeps the moment at which it was opened.
    let snapshot = app.document();
    let document = Memo::new(move |_| {
        let mut document = snapshot.clone();
        (document.title, document.notes) = (app.title.get(), app.notes.get());
        document
    });
    let fragment = app.quick_worker.watch(move || Some(Pack(document.get())));
    let upload = RwSignal::new(Upload::NotAsked);
    Effect::new(move || {
        document.track();
        upload.set(Upload::NotAsked);
    });
    let save = move || {
        if upload.get_untracked() != Upload::UnderWay {
            upload.set(Upload::UnderWay);
            spawn_local(save(links, document, upload));
        }
    };

    // The last link stays while the next is made, so that the dialog holds still during typing.
    let target = Memo::new(move |last: Option<&Option<Result<Target, String>>>| {
        match (upload.get(), fragment.get()) {
            (Upload::Done(id), _) => Some(Ok(Target::Stored(id))),
            (_, Some(Ok(fragment))) => Some(fragment.map(Target::SelfContained)),
            (_, Some(Err(error))) => Some(Err(error.to_string())),
            (_, None) => last.cloned().flatten(),
        }
    });
    let offer = move |target: Result<Target, String>| match target {
        Ok(target) => link_panel(&target, &app.title.read_untracked()),
        Err(text) => view! { <Notice tone=Tone::Warn text /> }.into_any(),
    };
    let failure = move || match upload.get() {
        Upload::Failed(cause) => {
            let text = format!(
                "The short link was not saved. {cause} Your work is untouched, and a \
                 self-contained link needs no server."
            );
            Some(view! { <Notice tone=Tone::Bad text /> })
        }
        _ => None,
    };
    let start_collection = move || {
        open.set(false);
        collections.begin();
    };
    let service_actions = move || {
        let label = Signal::derive(move || {
            String::from(match upload.get() {
                Upload::UnderWay => "Uploading…",
                Upload::Done(_) => "Short link created",
                Upload::NotAsked | Upload::Failed(_) => "Create a short link",
            })
        });
        view! {
            <div class="share-actions row">
                <Button label icon="link" look=Look::Primary on_press=save />
                <p class="muted">"Uploads it to this server, where anyone with the link can read it."</p>
                <Button label="New collection" icon="list-ordered" on_press=start_collection />
            </div>
        }
    };
    view! {
        <p class="muted">
            "A link opens this program with its inputs, its choices, its place in the run and the open view."
        </p>
        <TextField label="Title" value=app.title max_length=MOST_TITLE_CHARACTERS />
        <TextField label="Notes" value=app.notes multiline=true />
        {failure}
        <div class="link-panel card">{move || target.get().map(offer)}</div>
        {browser::has_share_service().then(service_actions)}
    }
    .into_any()
}

async fn save(links: Links, document: Memo<Share>, upload: RwSignal<Upload>) {
    let sent = document.get_untracked();
    let outcome = match service::save_share(&sent).await {
        Ok(id) => Upload::Done(id),
        Err(error) => Upload::Failed(error.message),
    };
    if document.try_with_untracked(|now| *now == sent) != Some(true) {
        return;
    }
    if let Upload::Done(id) = &outcome {
        links.remember(Target::Stored(id.clone()), sent.source.into());
    }
    upload.set(outcome);
}

fn link_panel(target: &Target, title: &str) -> AnyView {
    let (label, explanation) = match target {
        Target::Stored(_) => (
            "Short link",
            "Stored on this server. What it shows never changes.",
        ),
        _ => (
            "Self-contained link",
            "The link itself holds everything. Nothing is uploaded.",
        ),
    };
    let frame = target.embed_address().map(|address| {
        let title = if title.is_empty() {
            "Sπ program"
        } else {
            title
        };
        format!(
            r#"<iframe src="{}" title="{}" width="100%" height="480" loading="lazy"></iframe>"#,
            escape_attribute(&address),
            escape_attribute(title)
        )
    });
    view! {
        <div class="stack">
            <CopyField label text=target.address() />
            {frame.map(|text| view! { <CopyField label="Embed in a page" text /> })}
            <p class="muted">{explanation}</p>
        </div>
        <QrCode address=target.address() />
    }
    .into_any()
}

fn escape_attribute(text: &str) -> String {
    let escapes = [
        ("&", "&amp;"),
        ("\"", "&quot;"),
        ("<", "&lt;"),
        (">", "&gt;"),
    ];
    (escapes.iter()).fold(text.to_owned(), |text, (plain, entity)| {
        text.replace(plain, entity)
    })
}
