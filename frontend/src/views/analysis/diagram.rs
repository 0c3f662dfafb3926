//! Draws a graph that the worker has laid out. Its nodes and labels are buttons.

use leptos::html;
use leptos::prelude::*;
use spi_core::report::check::Report;
use spi_core::report::export::{Arrow, ArrowKind, Diagram, Graph, Node, NodeKind, Rectangle};
use spi_worker::drawing::Draw;
use wasm_bindgen::prelude::*;
use web_sys::HtmlElement;

use super::parts::{column, element, text};
use super::picking::Target;
use super::study::Study;
use crate::controls::{Button, Look, placeholder};

/// `emptiness` is what to say of a graph with no nodes.
pub(super) fn diagram(study: Study, graph: Signal<Graph>, emptiness: &'static str) -> AnyView {
    let drawn = study.follow(move |analysis| {
        let report = analysis.report.clone();
        Some(Draw {
            report,
            graph: graph.get(),
        })
    });
    let (answer, is_pending) = (drawn.answer, drawn.is_pending);
    let frame = NodeRef::<html::Div>::new();
    let viewport: StoredValue<Option<Viewport>, LocalStorage> = StoredValue::new_local(None);
    Effect::new(move || {
        if let (Some(frame), Some(Ok(diagram))) = (frame.get(), &*answer.read()) {
            let offender = diagram.nodes.iter().find(|node| node.offending);
            let interest = offender.or(diagram.nodes.first()).map(|node| node.frame);
            let Rectangle { left, top, .. } = interest.unwrap_or_default();
            let mut viewport = viewport.write_value();
            let viewport = viewport.get_or_insert_with(|| Viewport::new(&frame));
            viewport.show(diagram.width, diagram.height, left, top);
        }
    });
    let content = move || match (&*answer.read(), study.analysis.get_untracked()) {
        (Some(Err(failure)), _) => placeholder("circle-x", failure),
        (Some(Ok(diagram)), _) if diagram.nodes.is_empty() => placeholder("workflow", emptiness),
        (Some(Ok(diagram)), Some(analysis)) => picture(study, &analysis.report, diagram),
        _ => placeholder("loader-circle", "Drawing…"),
    };
    let omission = move || match &*answer.read() {
        Some(Ok(Diagram {
            omitted: count @ 1..,
            ..
        })) => {
            let words = format!("{count} nodes and arrows are left out. The DOT export has all.");
            Some(text("p", "badge warn omission", &words))
        }
        _ => None,
    };
    let control = move |label: &'static str, icon: &'static str, action: fn(&Viewport)| {
        let press = move || viewport.read_value().iter().for_each(action);
        view! { <Button label icon look=Look::IconOnly on_press=press /> }
    };
    view! {
        <div class="diagram" aria-busy=move || is_pending.get().to_string()>
            <div
                node_ref=frame
                class="viewport"
                role="group"
                tabindex="0"
                aria-label="Graph. The arrow keys pan, plus and minus zoom, and zero fits it."
            >
                {content}
            </div>
            {omission}
            <div class="zoom-controls">
                {control("Zoom in", "plus", |viewport| viewport.zoom_by(1))}
                {control("Zoom out", "minus", |viewport| viewport.zoom_by(-1))}
                {control("Fit the graph", "maximize", Viewport::fit)}
            </div>
        </div>
    }
    .into_any()
}

fn picture(study: Study, report: &Report, diagram: &Diagram) -> AnyView {
    let lines: Vec<_> = diagram.arrows.iter().map(|it| line(study, it)).collect();
    let nodes: Vec<_> = diagram
        .nodes
        .iter()
        .map(|it| node(study, report, it))
        .collect();
    let labels: Vec<_> = diagram.arrows.iter().map(|it| label(study, it)).collect();
    view! {
        <div class="picture">
            <svg width=diagram.width height=diagram.height aria-hidden="true">{lines}</svg>
            {nodes}
            {labels}
        </div>
    }
    .into_any()
}

fn placed(frame: Rectangle, tooltip: String, content: AnyView) -> AnyView {
    let Rectangle {
        left,
        top,
        width,
        height,
    } = frame;
    let style = format!("left:{left}px;top:{top}px;width:{width}px;height:{height}px");
    view! { <div class="placed" style=style title=tooltip>{content}</div> }.into_any()
}

fn node(study: Study, report: &Report, node: &Node) -> AnyView {
    let (target, look) = match node.kind {
        NodeKind::Sink => {
            let tooltip = "The sink: the end of a cycle".to_owned();
            return placed(node.frame, tooltip, text("span", "node sink", &node.title));
        }
        NodeKind::Region => (
            Target::region(report, &node.name),
            study.app.region_class(&node.name),
        ),
        NodeKind::ResetPoint => (Target::thread(report, &node.name), "reset".to_owned()),
        _ => (Target::thread(report, &node.name), String::new()),
    };
    let is_region = node.kind == NodeKind::Region;
    let mut lines = vec![text(
        "strong",
        if is_region { "region-shape" } else { "" },
        &node.title,
    )];
    lines.extend(node.details.iter().map(|detail| text("small", "", detail)));
    if !is_region {
        let name = node.name.clone();
        let is_running =
            Memo::new(move |_| study.app.activity.read().running.as_ref() == Some(&name));
        let badge = move || {
            is_running
                .get()
                .then(|| text("span", "running-badge", "running"))
        };
        lines.push(badge.into_any());
    }
    let class = format!(
        "node {look} {}",
        if node.offending { "offending" } else { "" }
    );
    placed(
        node.frame,
        node.name.clone(),
        target.button(study, &class, lines.into_any()),
    )
}

fn look(arrow: &Arrow) -> &'static str {
    match arrow.kind {
        _ if arrow.offending => "offending",
        ArrowKind::Read | ArrowKind::Flow => "carries",
        ArrowKind::BoundedFlow => "bounded",
        ArrowKind::Order => "order",
        _ => "plain",
    }
}

fn line(study: Study, arrow: &Arrow) -> AnyView {
    let target = StoredValue::new(Target::places(&arrow.spans));
    view! {
        <g
            class=format!("arrow {}", look(arrow))
            data-marked=move || target.read_value().is_marked(study).then_some("")
            on:click=move |_| target.read_value().pick(study)
        >
            <path class="halo" d=arrow.line.clone() />
            <path class="line" d=arrow.line.clone() />
            <path class="head" d=arrow.head.clone() />
        </g>
    }
    .into_any()
}

/// An arrow with no label has a button all the same, which shows when the keyboard reaches it.
fn label(study: Study, arrow: &Arrow) -> AnyView {
    let description = arrow.description.replace('`', "");
    let mut lines: Vec<_> = arrow
        .label
        .iter()
        .map(|line| text("small", "", line))
        .collect();
    lines.push(text("span", "visually-hidden", &description));
    let shape = if arrow.label.is_empty() { "bare" } else { "" };
    let class = format!("arrow-label {} {shape}", look(arrow));
    let button = Target::places(&arrow.spans).button(study, &class, lines.into_any());
    placed(arrow.label_frame, description, button)
}

/// The graph, with what explains it in a column beside it.
pub(super) fn beside_notes(diagram: AnyView, notes: Vec<AnyView>) -> AnyView {
    let notes = column("study-notes", "Notes on the graph", notes);
    element("div", "study-columns", vec![diagram, notes])
}

#[wasm_bindgen(raw_module = "script/analysis/viewport.ts")]
extern "C" {
    type Viewport;

    #[wasm_bindgen(constructor)]
    fn new(frame: &HtmlElement) -> Viewport;

    #[wasm_bindgen(method)]
    fn show(this: &Viewport, width: i32, height: i32, x: i32, y: i32);

    #[wasm_bindgen(method, js_name = zoomBy)]
    fn zoom_by(this: &Viewport, steps: i32);

    #[wasm_bindgen(method)]
    fn fit(this: &Viewport);
}
