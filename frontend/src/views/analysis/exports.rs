//! The Export menu.

use leptos::prelude::*;
use leptos::task::spawn_local;
use spi_core::report::check::Verdict;
use spi_core::report::export::{Graph, Latex};
use spi_worker::analysis::{Export, Exported};
use spi_worker::drawing::{Draw, ExportGraph, GraphFormat};

use super::parts::{element, sentence, text};
use super::study::Study;
use crate::browser;
use crate::controls::Menu;

/// The timeline goes up to the instant that the run stands at, and has at least this many.
const FEWEST_INSTANTS: u64 = 12;

#[derive(Clone, Copy, PartialEq)]
enum Item {
    Graph(Graph, GraphFormat),
    Other(Exported),
}

struct Format {
    name: &'static str,
    extension: &'static str,
    media_type: &'static str,
}

const fn format(name: &'static str, extension: &'static str, media_type: &'static str) -> Format {
    Format {
        name,
        extension,
        media_type,
    }
}

const SVG: &Format = &format("SVG", "svg", "image/svg+xml");
const DOT: &Format = &format("DOT", "dot", "text/vnd.graphviz");
const VCD: &Format = &format("VCD", "vcd", "text/plain");
const LATEX: &Format = &format("LaTeX", "tex", "application/x-tex");
const JSON: &Format = &format("JSON", "json", "application/json");
const SMT: &Format = &format("SMT-LIB", "smt2", "text/plain");

/// In the header, after the verdict.
#[component]
pub fn ExportMenu() -> AnyView {
    let study: Study = expect_context();
    view! { <Menu id="export-menu" label="Export" icon="download">{items(study)}</Menu> }.into_any()
}

fn items(study: Study) -> AnyView {
    let row = |name: &'static str, formats: &[(&'static Format, Item)]| {
        let buttons = formats
            .iter()
            .map(|&(format, what)| button(study, name, format, what));
        element(
            "div",
            "export-row",
            std::iter::once(text("span", "", name))
                .chain(buttons)
                .collect(),
        )
    };
    let graph = |name, graph| {
        row(
            name,
            &[
                (SVG, Item::Graph(graph, GraphFormat::Svg)),
                (DOT, Item::Graph(graph, GraphFormat::Dot)),
            ],
        )
    };
    let latex = |name, part| row(name, &[(LATEX, Item::Other(Exported::Latex(part)))]);
    let title = |title| text("p", "section-title", title);
    let reason = move || {
        let words = "Only a valid program can be exported, once it is checked.";
        (!study.is_current.get()).then(|| text("p", "muted export-note", words))
    };
    vec![
        reason.into_any(),
        title("Pictures"),
        graph("Call graph", Graph::Calls),
        graph("Calls within an instant", Graph::InstantCalls),
        graph("Regions", Graph::Regions),
        row(
            "Timeline",
            &[
                (SVG, Item::Other(Exported::TimelineSvg)),
                (VCD, Item::Other(Exported::TimelineVcd)),
            ],
        ),
        title("In the paper's notation"),
        latex("Program", Latex::Program),
        latex("Inequalities", Latex::Inequalities),
        latex("Interpretation", Latex::Interpretation),
        latex("All three", Latex::Proof),
        title("To check elsewhere"),
        row("Certificate", &[(JSON, Item::Other(Exported::Certificate))]),
        row("Obligations", &[(SMT, Item::Other(Exported::Smt))]),
    ]
    .into_any()
}

fn button(study: Study, name: &'static str, format: &'static Format, what: Item) -> AnyView {
    let lacks_proof = move || {
        what == Item::Other(Exported::Certificate)
            && !study.any(|it| it.verdict == Verdict::Certified)
    };
    view! {
        <button
            type="button"
            class="menu-item"
            aria-label=format!("{name} as {}", format.name)
            disabled=move || !study.is_current.get() || lacks_proof()
            on:click=move |_| export(study, name, format, what)
        >
            {format.name}
        </button>
    }
    .into_any()
}

fn export(study: Study, name: &str, format: &'static Format, what: Item) {
    let (app, Some(analysis)) = (study.app, study.analysis.get_untracked()) else {
        return;
    };
    let script = app.script.get_untracked();
    let name = if what == Item::Other(Exported::Latex(Latex::Proof)) {
        "proof"
    } else {
        name
    };
    let stem = browser::file_stem(&app.title.read_untracked());
    let file = format!(
        "{stem}-{}.{}",
        browser::file_stem(name).to_ascii_lowercase(),
        format.extension
    );
    let options = app.options.get_untracked();
    spawn_local(async move {
        let (worker, report) = (study.export_worker, analysis.report.clone());
        let answer = match what {
            Item::Graph(graph, format) => {
                let job = ExportGraph(Draw { report, graph }, format);
                worker.call(&job).await.map(Ok)
            }
            Item::Other(what) => {
                let job = Export {
                    what,
                    source: analysis.source.clone(),
                    options,
                    report,
                    instants: FEWEST_INSTANTS.max(script.position.instant.saturating_add(1)),
                    script,
                };
                worker.call(&job).await
            }
        };
        match answer.map_err(|failure| failure.to_string()).flatten() {
            Ok(contents) => browser::download(&file, format.media_type, &contents),
            Err(cause) => app.notify(format!(
                "Nothing was exported. {}",
                sentence(&cause).replace('`', "")
            )),
        }
    });
}
