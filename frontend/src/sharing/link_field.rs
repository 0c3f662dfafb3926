use leptos::prelude::*;
use leptos::task::spawn_local;
use spi_worker::drawing::DrawQrCode;
use web_sys::{FocusEvent, HtmlInputElement};

use crate::app::use_app;
use crate::browser;
use crate::controls::Button;

/// A text to be copied elsewhere.
#[component]
pub fn CopyField(label: &'static str, text: String) -> AnyView {
    let outcome = RwSignal::new("Copy");
    let copied = StoredValue::new(text.clone());
    let copy = move || {
        let text = copied.get_value();
        spawn_local(async move {
            let is_copied = browser::copy_text(&text).await.is_ok();
            outcome.set(if is_copied {
                "Copied"
            } else {
                "Select it and copy"
            });
        });
    };
    let select_all = |event: FocusEvent| event_target::<HtmlInputElement>(&event).select();
    view! {
        <div class="copy-field" role="group" aria-label=label>
            <label class="field">
                <span>{label}</span>
                <input
                    class="input"
                    readonly
                    prop:value=text
                    on:focus=select_all
                />
            </label>
            <Button
                label=Signal::derive(move || outcome.get().to_owned())
                icon=Signal::derive(move || if outcome.get() == "Copied" { "check" } else { "copy" })
                on_press=copy
            />
        </div>
    }
    .into_any()
}

/// A click enlarges it, for the back of a lecture room.
#[component]
pub fn QrCode(address: String) -> AnyView {
    let drawing = use_app()
        .quick_worker
        .watch(move || Some(DrawQrCode(address.clone())));
    let is_large = RwSignal::new(false);
    let picture = move |svg: String| {
        let source = format!("data:image/svg+xml,{}", js_sys::encode_uri_component(&svg));
        view! {
            <button
                type="button"
                class="qr-code"
                title="Enlarge"
                aria-pressed=move || is_large.get().to_string()
                on:click=move |_| is_large.update(|is_large| *is_large = !*is_large)
            >
                <img src=source alt="QR code of the link" />
            </button>
        }
    };
    let content = move || match drawing.get() {
        None => view! { <div class="qr-code"></div> }.into_any(),
        Some(Ok(Some(svg))) => picture(svg).into_any(),
        Some(_) => {
            view! { <p class="qr-code muted">"This link is too long for a QR code."</p> }.into_any()
        }
    };
    content.into_any()
}
