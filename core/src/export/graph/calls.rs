//! What the two call graphs show.

use std::collections::BTreeMap;

use crate::diagnostic::Code;
use crate::export::text::first_few;
use crate::report::check::{Edge, Report, ThreadSummary};
use crate::report::export::{Arrow, ArrowKind, Diagram, Node, NodeKind};

const MOST_NAMES: usize = 3;

pub(super) fn by_cycle(report: &Report) -> Diagram {
    let detail = |thread: &ThreadSummary| match thread.reset {
        true => format!("reset · rank {}", thread.rank),
        false => format!("rank {}", thread.rank),
    };
    let mut diagram = of_edges("Call graph by cycle", report, &report.call_graph, &detail);
    if report.call_graph.iter().any(|edge| edge.sink) {
        diagram.nodes.push(sink());
    }
    diagram
}

pub(super) fn within_an_instant(report: &Report) -> Diagram {
    let detail = |thread: &ThreadSummary| match thread.measure.join(", ") {
        measure if measure.is_empty() => format!("rank {}", thread.rank),
        measure => format!("rank {} · {}({measure})", thread.rank, thread.status),
    };
    let title = "Call graph within an instant";
    of_edges(title, report, &report.instant_graph, &detail)
}

/// Gives each edge to the sink a sink of its own.
pub(super) fn copy_the_sink(diagram: &mut Diagram) {
    let is_sink = |node: &mut Node| node.kind == NodeKind::Sink;
    if diagram.nodes.pop_if(is_sink).is_none() {
        return;
    }
    let shared = diagram.nodes.len();
    for arrow in diagram.arrows.iter_mut().filter(|it| it.to == shared) {
        arrow.to = diagram.nodes.len();
        diagram.nodes.push(sink());
    }
}

fn sink() -> Node {
    Node {
        kind: NodeKind::Sink,
        title: "O".to_owned(),
        ..Node::default()
    }
}

/// An edge to the sink points just past the last thread.
fn of_edges(
    title: &str,
    report: &Report,
    edges: &[Edge],
    detail: &dyn Fn(&ThreadSummary) -> String,
) -> Diagram {
    let node = |(position, thread): (usize, &ThreadSummary)| Node {
        kind: match thread.reset {
            true => NodeKind::ResetPoint,
            false => NodeKind::Thread,
        },
        position: Some(position),
        name: thread.name.clone(),
        span: thread.span,
        title: format!("{}({})", thread.name, thread.parameters.join(", ")),
        details: vec![detail(thread)],
        ..Node::default()
    };
    let mut nodes: Vec<Node> = report.threads.iter().enumerate().map(node).collect();
    let names = report.threads.iter().map(|thread| thread.name.as_str());
    let positions: BTreeMap<&str, usize> = names.zip(0..).collect();
    let arrow = |edge: &Edge| {
        Some(Arrow {
            kind: match edge.labels.is_empty() {
                true => ArrowKind::Call,
                false => ArrowKind::Read,
            },
            from: *positions.get(edge.from.as_str())?,
            to: match edge.sink {
                true => report.threads.len(),
                false => *positions.get(edge.to.as_str())?,
            },
            label: label(edge),
            description: description(edge),
            offending: edge.offending,
            spans: edge.spans.clone(),
            ..Arrow::default()
        })
    };
    let arrows: Vec<Arrow> = edges.iter().filter_map(arrow).collect();
    for arrow in arrows.iter().filter(|arrow| arrow.offending) {
        nodes[arrow.from].offending = true;
    }
    let problems = report.diagnostics.iter();
    for fork in problems.filter(|problem| problem.code == Code::FiniteControl) {
        // Threads are in source order, so the fork lies in the last one named before it.
        let before = nodes.partition_point(|node| node.span < fork.span);
        if let Some(node) = nodes[..before].last_mut() {
            node.offending = true;
        }
    }
    Diagram {
        title: title.to_owned(),
        nodes,
        arrows,
        ..Diagram::default()
    }
}

fn label(edge: &Edge) -> Vec<String> {
    let lines = [("reads", &edge.labels), ("then", &edge.resets)].into_iter();
    lines
        .filter(|(_, names)| !names.is_empty())
        .map(|(word, names)| format!("{word} {}", first_few(names, MOST_NAMES)))
        .collect()
}

fn description(edge: &Edge) -> String {
    let reading = match edge.labels.join("`, `") {
        labels if labels.is_empty() => labels,
        labels => format!(" after reading `{labels}`"),
    };
    let action = match edge.resets.join("` or `") {
        _ if !edge.sink => format!("calls `{}`{reading}", edge.to),
        resets if resets.is_empty() => format!("emits or stops{reading}"),
        resets => format!("ends its cycle{reading}, and `{resets}` starts the next"),
    };
    let fault = match edge.offending {
        true => ", on an offending loop",
        false => "",
    };
    format!("`{}` {action}{fault}.", edge.from)
}
