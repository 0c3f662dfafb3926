use leptos::prelude::*;
use spi_core::report::check::Verdict;
use spi_core::report::share::View;

use super::VerdictBadge;
use crate::app::use_app;
use crate::controls::{Button, Dialog, Look};
use crate::views::analysis::ExportMenu;
use crate::{browser, sharing, teach};

/// On a Mac, ⌘ stands for Ctrl.
const EDITOR_KEYS: [(&str, &str); 11] = [
    ("Complete a name", "Ctrl+Space"),
    ("Show the type at the caret", "Ctrl+I"),
    ("Go to the definition", "F12"),
    ("Go to the next problem", "F8"),
    ("Apply the fix at the caret", "Ctrl+."),
    ("Format", "Shift+Alt+F"),
    ("Comment or uncomment", "Ctrl+/"),
    ("Indent", "Ctrl+]"),
    ("Find and replace", "Ctrl+F"),
    ("Undo", "Ctrl+Z"),
    ("Leave the editor", "Tab"),
];

#[component]
pub fn Header(shows_problems: RwSignal<bool>) -> AnyView {
    let app = use_app();
    let explain_verdict = move || match app.analysis.get_untracked() {
        Some(it) if it.report.bounds.is_some() => app.view.set(View::Bounds),
        Some(it) if it.report.verdict == Verdict::Certified => app.view.set(View::Constraints),
        analysis => {
            shows_problems.set(true);
            let mut problems = analysis.iter().flat_map(|it| &it.report.diagnostics);
            if let Some(error) = problems.find(|problem| problem.is_error()) {
                app.editor.go_to(error.span);
            }
        }
    };
    view! {
        <header class="header">
            <h1 class="brand">
                <span class="logo"></span>
                <span class="visually-hidden">"Sπ "</span>
                <span class="brand-name">"Playground"</span>
            </h1>
            <teach::HeaderMenus />
            <span class="spacer"></span>
            <VerdictBadge on_press=explain_verdict />
            <ExportMenu />
            <teach::HeaderTools />
            <Keys />
            <Button
                label="Switch between light and dark"
                icon="sun-moon"
                look=Look::IconOnly
                on_press=browser::switch_theme
            />
            <sharing::ShareButton />
        </header>
    }
    .into_any()
}

#[component]
fn Keys() -> AnyView {
    let open = RwSignal::new(false);
    let entry = |(action, key)| view! { <dt>{action}</dt> <dd><kbd>{key}</kbd></dd> };
    view! {
        <span class="keys-button">
            <Button label="Editor keys" icon="keyboard" look=Look::IconOnly on_press=move || open.set(true) />
        </span>
        <Dialog title="Editor keys" class="keys-dialog" open>
            <dl class="shortcuts">{EDITOR_KEYS.map(entry).collect_view()}</dl>
            <p class="muted">"On a Mac, use ⌘ for Ctrl, except with Space."</p>
        </Dialog>
    }
    .into_any()
}
