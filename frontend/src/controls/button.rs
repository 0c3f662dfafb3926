use leptos::prelude::*;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Look {
    #[default]
    Outlined,
    Primary,
    Quiet,
    Small,
    /// The label is then the tooltip and the accessible name.
    IconOnly,
}

impl Look {
    pub fn class(self) -> &'static str {
        match self {
            Self::Outlined => "button",
            Self::Primary => "button primary",
            Self::Quiet => "button quiet",
            Self::Small => "button small",
            Self::IconOnly => "button icon-only",
        }
    }
}

#[component]
pub fn Button(
    #[prop(into)] label: Signal<String>,
    #[prop(into)] on_press: Callback<()>,
    #[prop(optional, into)] icon: Option<Signal<&'static str>>,
    #[prop(optional)] look: Look,
    /// A tooltip that says more than the label, such as the key.
    #[prop(optional)]
    tooltip: Option<&'static str>,
    #[prop(optional, into)] disabled: Signal<bool>,
    /// Makes it a toggle.
    #[prop(optional, into)]
    pressed: Option<Signal<bool>>,
) -> AnyView {
    let is_icon_only = look == Look::IconOnly;
    let title = move || match tooltip {
        Some(tooltip) => Some(tooltip.to_owned()),
        None => is_icon_only.then(|| label.get()),
    };
    view! {
        <button
            type="button"
            class=look.class()
            title=title
            aria-label=move || is_icon_only.then(|| label.get())
            aria-pressed=move || pressed.map(|pressed| pressed.get().to_string())
            disabled=disabled
            on:click=move |_| on_press.run(())
        >
            {icon.map(|name| move || super::icon(name.get()))}
            {(!is_icon_only).then(|| view! { <span>{label}</span> })}
        </button>
    }
    .into_any()
}

/// A choice of one among a few options, by its index.
#[component]
pub fn Segmented(
    label: &'static str,
    options: &'static [&'static str],
    chosen: RwSignal<usize>,
) -> AnyView {
    let option = move |(index, &text): (usize, &&'static str)| {
        view! {
            <button
                type="button"
                aria-pressed=move || (chosen.get() == index).to_string()
                on:click=move |_| chosen.set(index)
            >
                {text}
            </button>
        }
    };
    let options = options.iter().enumerate().map(option).collect_view();
    view! { <div class="segmented" role="group" aria-label=label>{options}</div> }.into_any()
}
