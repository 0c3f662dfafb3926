//! Opening and downloading `.spi` files.

use js_sys::Uint8Array;
use leptos::html;
use leptos::prelude::*;
use leptos::task::spawn_local;
use spi_core::report::share::Share;
use spi_core::report::source::{MAX_FILE_BYTES, MAX_SOURCE_BYTES};
use spi_worker::editor::Decode;
use wasm_bindgen_futures::JsFuture;
use web_sys::File;

use crate::app::{App, use_app};
use crate::browser;
use crate::controls::{Button, Look};

#[component]
pub fn FileButtons() -> AnyView {
    let app = use_app();
    let chooser = NodeRef::<html::Input>::new();
    let chosen = move |_| {
        let Some(input) = chooser.get_untracked() else {
            return;
        };
        if let Some(file) = input.files().and_then(|files| files.get(0)) {
            spawn_local(open(app, file));
        }
        // Choosing the same file again must count as a change.
        input.set_value("");
    };
    let choose = move || {
        if let Some(input) = chooser.get_untracked() {
            input.click();
        }
    };
    view! {
        <input type="file" accept=".spi,.txt" hidden node_ref=chooser on:change=chosen />
        <Button label="Open a file" icon="folder-open" look=Look::IconOnly on_press=choose />
        <Button label="Download" icon="download" look=Look::IconOnly on_press=move || download(app) />
    }
    .into_any()
}

pub fn download(app: App) {
    let name = browser::file_stem(&app.title.read_untracked()) + ".spi";
    browser::download(&name, "text/plain", &app.source.get_untracked());
}

pub(super) async fn open(app: App, file: File) {
    let name = file.name();
    match read(app, &file).await {
        Ok(source) => _ = app.open(Share::new(name.trim_end_matches(".spi"), source)),
        Err(cause) => app.notify(format!("Could not open {name}: {cause}")),
    }
}

async fn read(app: App, file: &File) -> Result<String, String> {
    if file.size() > MAX_FILE_BYTES as f64 {
        return Err(format!("it is longer than {} MiB", MAX_SOURCE_BYTES >> 20));
    }
    let buffer = JsFuture::from(file.array_buffer()).await;
    let bytes = Uint8Array::new(&buffer.map_err(|_| "the browser cannot read it")?).to_vec();
    let decoded = app.quick_worker.call(&Decode(bytes)).await;
    decoded.map_err(|error| error.to_string())?
}
