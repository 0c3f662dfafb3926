//! Small pieces that several views use.

use leptos::html;
use leptos::prelude::*;
use spi_core::report::check::{Outcome, Report};
use spi_core::report::{Code, Diagnostic};

use crate::app::App;
use crate::controls::{Button, Look, Tone, prose};

/// How many items a list shows at first, and how many more at each request.
const PAGE: usize = 60;

/// Every plain element has one type, which keeps the page's wasm small.
pub(super) fn element(tag: &'static str, class: &str, children: Vec<AnyView>) -> AnyView {
    let class = (!class.is_empty()).then(|| class.to_owned());
    html::custom(tag).class(class).child(children).into_any()
}

pub(super) fn text(tag: &'static str, class: &str, text: &str) -> AnyView {
    element(tag, class, vec![text.to_owned().into_any()])
}

/// A paragraph in which backquotes mark code.
pub(super) fn paragraph(class: &str, text: &str) -> AnyView {
    element("p", class, vec![prose(text)])
}

pub(super) fn section(title: &str, mut children: Vec<AnyView>) -> AnyView {
    children.insert(0, text("h2", "section-title", title));
    element("section", "study-section", children)
}

/// Draws only the first items of a long list, and more on request.
pub(super) fn paged(count: usize, item: Box<dyn Fn(usize) -> AnyView + Send + Sync>) -> AnyView {
    let (limit, item) = (RwSignal::new(PAGE), StoredValue::new(item));
    let more = move || {
        let hidden = count
            .checked_sub(limit.get())
            .filter(|&hidden| hidden > 0)?;
        let label = format!("Show more ({hidden} left)");
        let extend = move || limit.update(|limit| *limit += PAGE);
        Some(view! { <Button label look=Look::Small on_press=extend /> })
    };
    view! {
        <For
            each=move || 0..count.min(limit.get())
            key=|&position| position
            children=move |position| item.read_value()(position)
        />
        {more}
    }
    .into_any()
}

/// What a view concludes: a headline, and the reason in plain words.
pub(super) fn finding(tone: Tone, headline: &str, reason: &str) -> AnyView {
    let words = vec![text("strong", "", headline), " ".into_any(), prose(reason)];
    let class = format!("finding {}", tone.class());
    element("div", &class, vec![tone.icon(), element("p", "", words)])
}

pub(super) fn first_error<'a>(report: &'a Report, codes: &[Code]) -> Option<&'a Diagnostic> {
    let mut errors = report.diagnostics.iter().filter(|it| it.is_error());
    errors.find(|error| codes.contains(&error.code))
}

/// A message of the core as a sentence.
pub(super) fn sentence(message: &str) -> String {
    let mut sentence = format!("{}.", message.trim_end_matches('.'));
    if let Some(first) = sentence.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    sentence
}

pub(super) fn counted(count: usize, one: &str, several: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { several })
}

pub(super) fn tone_of(outcome: Outcome) -> Tone {
    match outcome {
        Outcome::Holds => Tone::Good,
        Outcome::Fails => Tone::Bad,
        Outcome::Unknown => Tone::Warn,
    }
}

/// An icon, with its word for those who cannot see it.
pub(super) fn outcome_mark(outcome: Outcome) -> AnyView {
    let word = match outcome {
        Outcome::Holds => "Holds: ",
        Outcome::Fails => "Fails: ",
        Outcome::Unknown => "Undecided: ",
    };
    let tone = tone_of(outcome);
    let class = format!("outcome {}", tone.class());
    element(
        "span",
        &class,
        vec![tone.icon(), text("span", "visually-hidden", word)],
    )
}

/// Each line is the class of a sample, and what it means.
pub(super) fn legend(lines: &[(&str, &str)]) -> AnyView {
    let line = |(sample, meaning): &(&str, &str)| {
        let sample = element("span", &format!("sample {sample}"), Vec::new());
        element("li", "", vec![sample, prose(meaning)])
    };
    element("ul", "legend", lines.iter().map(line).collect())
}

/// Shows the paper's rules alone, with no annotation inferred.
fn as_written_switch(app: App) -> AnyView {
    let toggle = move |_| app.options.update(|it| it.as_written = !it.as_written);
    view! {
        <label class="as-written" title="Infer no annotation, and keep to the paper's rules">
            <input
                type="checkbox"
                role="switch"
                prop:checked=move || app.options.read().as_written
                on:change=toggle
            />
            "As written"
        </label>
    }
    .into_any()
}

/// A view's toolbar. The switch is in each, since it bears on them all.
pub(super) fn toolbar(app: App, mut controls: Vec<AnyView>) -> AnyView {
    controls.extend([
        element("span", "spacer", Vec::new()),
        as_written_switch(app),
    ]);
    element("div", "toolbar", controls)
}

/// A column that scrolls by itself, so the keyboard must reach it.
pub(super) fn column(class: &'static str, label: &'static str, children: Vec<AnyView>) -> AnyView {
    view! { <div class=class role="group" aria-label=label tabindex="0">{children}</div> }
        .into_any()
}
