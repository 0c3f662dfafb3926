use leptos::html;
use leptos::prelude::*;
use spi_core::report::share::Share;
use wasm_bindgen::JsCast;
use web_sys::{HtmlInputElement, SubmitEvent};

use super::{Draft, Drafts};
use crate::controls::{Button, Dialog, Look, Menu, MenuItem, Notice, TextField, Tone};
use crate::editor;
use crate::sharing::MOST_TITLE_CHARACTERS;

const NEW_PROGRAM: &str = "\
signal tick

thread Clock() = emit tick | pause.Clock()

main = Clock()
";

#[component]
pub fn DraftMenu() -> AnyView {
    let drafts = expect_context::<Drafts>();
    let app = drafts.app;
    let name = Signal::derive(move || match &*drafts.open.read() {
        Some(draft) => draft.name.clone(),
        None if app.title.read().is_empty() => "Untitled".into(),
        None => app.title.get(),
    });
    let state = move || match drafts.open.read().is_some() {
        _ if app.has_unsaved_work.get() => "Not saved",
        true if !drafts.is_changed_elsewhere.get() => "Saved",
        _ => "",
    };
    let create = move || {
        if app.open(Share::new("", NEW_PROGRAM)) {
            drafts.attach(None);
            drafts.save();
        }
    };
    let duplicate = move || {
        drafts.attach(None);
        drafts.save();
    };
    let is_renaming = RwSignal::new(false);
    view! {
        <Menu id="drafts-menu" icon="file-text" label=name>
            <MenuItem label="New draft" icon="file-plus" on_press=create />
            <MenuItem label="Save a copy" icon="copy" on_press=duplicate />
            <MenuItem label="Rename…" icon="pencil" on_press=move || is_renaming.set(true) />
            <hr />
            <DraftList />
        </Menu>
        <span class="save-state">{state}</span>
        <Dialog title="Rename the draft" open=is_renaming>
            <RenameForm old_name=name.get_untracked() is_open=is_renaming />
        </Dialog>
    }
    .into_any()
}

#[component]
fn DraftList() -> AnyView {
    let drafts = expect_context::<Drafts>();
    let all = RwSignal::new(Draft::all());
    let entry = move |draft: Draft| {
        let (name, age, is_open) = (draft.name.clone(), draft.age(), drafts.is_open(&draft.id));
        let question = format!("Delete the draft “{name}”? This cannot be undone.");
        let id = draft.id.clone();
        let delete = move || {
            if window().confirm_with_message(&question).unwrap_or(false) {
                drafts.delete(&id);
                all.set(Draft::all());
            }
        };
        let delete_label = format!("Delete {name}");
        view! {
            <div class="draft">
                <button
                    type="button"
                    class="menu-item"
                    aria-current=is_open.to_string()
                    on:click=move |_| drafts.reopen(draft.clone())
                >
                    <span class="truncated">{name}</span>
                    <span class="muted">{age}</span>
                </button>
                <Button label=delete_label icon="trash-2" look=Look::IconOnly on_press=delete />
            </div>
        }
    };
    view! {
        <div class="drafts">
            <p class="section-title">"Drafts in this browser"</p>
            {move || all.get().into_iter().map(entry).collect_view()}
            <p class="muted" hidden=move || !all.read().is_empty()>
                "None yet. Your first edit starts one."
            </p>
        </div>
    }
    .into_any()
}

#[component]
fn RenameForm(old_name: String, is_open: RwSignal<bool>) -> AnyView {
    let drafts = expect_context::<Drafts>();
    let name = RwSignal::new(old_name);
    let submit = move |event: SubmitEvent| {
        event.prevent_default();
        drafts.rename(name.get_untracked().trim().to_owned());
        is_open.set(false);
    };
    let form = NodeRef::<html::Form>::new();
    form.on_load(|form| {
        if let Ok(Some(input)) = form.query_selector("input") {
            request_animation_frame(move || input.unchecked_into::<HtmlInputElement>().select());
        }
    });
    view! {
        <form class="stack" node_ref=form on:submit=submit>
            <TextField label="Name" value=name max_length=MOST_TITLE_CHARACTERS />
            <div class="row">
                <span class="spacer"></span>
                <button class=Look::Primary.class() disabled=move || name.read().trim().is_empty()>
                    "Rename"
                </button>
            </div>
        </form>
    }
    .into_any()
}

/// Says when the editor's text is not what storage holds.
#[component]
pub fn DraftNotice() -> AnyView {
    let drafts = expect_context::<Drafts>();
    let app = drafts.app;
    let load_theirs = move || {
        if let Some(draft) = drafts
            .open
            .get_untracked()
            .and_then(|it| Draft::load(&it.id))
        {
            drafts.reopen(draft);
        }
    };
    view! {
        <Show when=move || app.has_unsaved_work.get()>
            <Notice tone=Tone::Bad text="Not saved: this browser's storage is full or turned off.">
                <Button label="Download" look=Look::Small on_press=move || editor::download(app) />
            </Notice>
        </Show>
        <Show when=move || drafts.is_changed_elsewhere.get()>
            <Notice tone=Tone::Warn text="Another tab has changed this draft.">
                <Button label="Load that version" look=Look::Small on_press=load_theirs />
                <Button label="Keep this as a copy" look=Look::Small on_press=move || drafts.save() />
            </Notice>
        </Show>
    }
    .into_any()
}
