//! The Problems panel: the cause in plain words, the place, the fix.

use leptos::prelude::*;
use spi_core::report::{Diagnostic, Fix, Label, Span};

use crate::app::{App, Subject, use_app};
use crate::controls::{Button, Look, Notice, Tone, icon, prose};

/// A longer list helps nobody, and is slow to draw. The editor still marks them all.
const MOST_SHOWN: usize = 100;

#[component]
pub fn Problems(is_open: RwSignal<bool>) -> AnyView {
    let app = use_app();
    let counts = move || {
        let analysis = app.analysis.get()?;
        let problems = &analysis.report.diagnostics;
        let errors = problems.iter().filter(|it| it.is_error()).count();
        Some(view! {
            {count(errors, "error", Tone::Bad)}
            {count(problems.len() - errors, "warning", Tone::Warn)}
            {problems.is_empty().then(|| view! { <span class="muted">"None"</span> })}
        })
    };
    let list = move || {
        let analysis = app.analysis.get().filter(|_| is_open.get())?;
        let mut problems: Vec<_> = analysis.report.diagnostics.iter().collect();
        problems.sort_by_key(|problem| !problem.is_error());
        let shown = problems.iter().take(MOST_SHOWN);
        let items: Vec<_> = shown.map(|it| problem(app, &analysis.source, it)).collect();
        (!items.is_empty()).then(|| view! { <ul class="problem-list">{items}</ul> })
    };
    let failure = move || {
        let text = app.check_failure.get()?;
        let retry = move || app.options.notify();
        Some(view! {
            <Notice tone=Tone::Bad text>
                <Button label="Check again" look=Look::Small on_press=retry />
            </Notice>
        })
    };
    view! {
        <section class="problems" aria-label="Problems">
            <button
                type="button"
                class="problems-title"
                aria-expanded=move || is_open.get().to_string()
                on:click=move |_| is_open.update(|is_open| *is_open = !*is_open)
            >
                {icon("chevron-down")}
                <span class="section-title">"Problems"</span>
                {counts}
            </button>
            {failure}
            {list}
        </section>
    }
    .into_any()
}

fn count(count: usize, noun: &str, tone: Tone) -> Option<AnyView> {
    let text = format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let class = format!("badge {}", tone.class());
    (count > 0).then(|| view! { <span class=class>{text}</span> }.into_any())
}

fn problem(app: App, source: &str, problem: &Diagnostic) -> AnyView {
    let tone = if problem.is_error() {
        Tone::Bad
    } else {
        Tone::Warn
    };
    let code = serde_json::to_string(&problem.code).unwrap_or_default();
    let position = format!("line {}, column {}", problem.line, problem.column);
    let label = |Label { span, message }: &Label| {
        let before = source.get(..span.start as usize).unwrap_or(source);
        let line = format!("line {}", before.split('\n').count());
        view! { <p class="muted">{prose(message)} {place(app, *span, line)}</p> }
    };
    let note = |note: &String| view! { <p class="muted">{prose(note)}</p> };
    let hint = |hint: &str| view! { <p><strong>"Hint: "</strong> {prose(hint)}</p> };
    let fix = |Fix { title, edits }: Fix| {
        view! {
            <Button
                label=title.replace('`', "")
                icon="wand-sparkles"
                look=Look::Small
                disabled=app.is_checking
                on_press=move || app.apply(&edits)
            />
        }
    };
    let fixes: Vec<_> = problem.fixes.iter().cloned().map(fix).collect();
    view! {
        <li class=format!("problem {}", tone.class())>
            {tone.icon()}
            <div>
                <p class="problem-message">
                    {prose(&problem.message)}
                    {place(app, problem.span, position)}
                    <span class="problem-code">{code.replace('"', "")}</span>
                </p>
                {problem.labels.iter().map(label).collect_view()}
                {problem.notes.iter().map(note).collect_view()}
                {problem.hint.as_deref().map(hint)}
                {(!fixes.is_empty()).then(|| view! { <div class="row">{fixes}</div> })}
            </div>
        </li>
    }
    .into_any()
}

fn place(app: App, span: Span, text: String) -> AnyView {
    let show = move |_| {
        app.editor.go_to(span);
        app.pick(Subject::Place(span), vec![span]);
    };
    view! { <button type="button" class="place" on:click=show>{text}</button> }.into_any()
}
