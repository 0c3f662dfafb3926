//! The controls that every view shares. `static/styles/controls.css` has their looks.

mod button;
mod overlay;

use leptos::prelude::*;

pub use button::{Button, Look, Segmented};
pub use overlay::{Dialog, Menu, MenuItem};

/// A decorative icon, by the name that a style sheet gives it (see `icons.css`).
pub fn icon(name: &str) -> AnyView {
    view! { <span class=format!("icon icon-{name}") aria-hidden="true"></span> }.into_any()
}

/// What a view shows when it has nothing else to.
pub fn placeholder(icon_name: &str, text: &str) -> AnyView {
    view! { <div class="placeholder">{icon(icon_name)} <p>{prose(text)}</p></div> }.into_any()
}

/// Text in which backquotes mark code, as in the core's messages.
pub fn prose(text: &str) -> AnyView {
    let parts = text.split('`').map(str::to_owned).enumerate();
    let parts = parts.map(|(index, part)| match index % 2 {
        0 => part.into_any(),
        _ => view! { <code>{part}</code> }.into_any(),
    });
    view! { <span class="prose">{parts.collect_view()}</span> }.into_any()
}

#[derive(Clone, Copy, PartialEq)]
pub enum Tone {
    Good,
    Info,
    Warn,
    Bad,
}

impl Tone {
    pub fn class(self) -> &'static str {
        match self {
            Self::Good => "good",
            Self::Info => "info",
            Self::Warn => "warn",
            Self::Bad => "bad",
        }
    }

    pub fn icon(self) -> AnyView {
        icon(match self {
            Self::Good => "circle-check",
            Self::Info => "info",
            Self::Warn => "triangle-alert",
            Self::Bad => "circle-x",
        })
    }
}

/// A message in a coloured band, followed by any buttons that answer it.
#[component]
pub fn Notice(
    tone: Tone,
    #[prop(into)] text: String,
    #[prop(optional)] children: Option<Children>,
) -> AnyView {
    let role = if tone == Tone::Bad { "alert" } else { "status" };
    view! {
        <div class=format!("notice {}", tone.class()) role=role>
            {tone.icon()}
            <p>{text}</p>
            {children.map(|children| children())}
        </div>
    }
    .into_any()
}

/// A labelled line of text, or several lines, bound to a signal.
#[component]
pub fn TextField(
    label: &'static str,
    value: RwSignal<String>,
    #[prop(optional)] multiline: bool,
    #[prop(optional)] max_length: Option<u32>,
) -> AnyView {
    let control = if multiline {
        view! { <textarea class="input" rows="2" maxlength=max_length bind:value=value></textarea> }
            .into_any()
    } else {
        view! { <input class="input" type="text" maxlength=max_length bind:value=value /> }
            .into_any()
    };
    view! { <label class="field"><span>{label}</span>{control}</label> }.into_any()
}
