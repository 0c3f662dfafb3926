//! A graph in Graphviz's language, for it to lay out.

use std::fmt::Write;

use super::looks::{arrow_look, node_colours};
use crate::report::export::{ArrowKind, Diagram, NodeKind};

/// Graphviz refuses a quoted string of more than 16,384 bytes, but joins several with `+`.
const MOST_CHARACTERS_IN_A_STRING: usize = 2_000;

/// Nodes are numbered, so that no name can be taken for a keyword or for the sink.
pub(crate) fn of_diagram(diagram: &Diagram, points_up: bool) -> String {
    let mut dot = format!("digraph {} {{\n", quoted([&diagram.title]));
    _ = writeln!(dot, "  rankdir={};", if points_up { "BT" } else { "TB" });
    dot += "  node [shape=box, style=\"rounded,filled\", fontname=monospace];\n";
    dot += "  edge [fontname=monospace, fontsize=11];\n";
    for (number, node) in diagram.nodes.iter().enumerate() {
        let label = quoted(std::iter::once(&node.title).chain(&node.details));
        let (outline, fill) = (node_colours(node).strong, node_colours(node).soft);
        let shape = match node.kind {
            NodeKind::ResetPoint => ", peripheries=2",
            NodeKind::Sink => ", shape=circle",
            _ => "",
        };
        _ = writeln!(
            dot,
            "  n{number} [label={label}, color=\"{outline}\", fillcolor=\"{fill}\"{shape}];"
        );
    }
    for arrow in &diagram.arrows {
        let (colours, width) = arrow_look(arrow);
        let style = match arrow.kind {
            ArrowKind::BoundedFlow => ", style=dashed",
            ArrowKind::Order => ", style=dotted",
            _ => "",
        };
        let (from, to, label, colour) =
            (arrow.from, arrow.to, quoted(&arrow.label), colours.strong);
        _ = writeln!(
            dot,
            "  n{from} -> n{to} [label={label}, color=\"{colour}\", fontcolor=\"{colour}\", penwidth={width}{style}];"
        );
    }
    dot + "}\n"
}

fn quoted<'a>(lines: impl IntoIterator<Item = &'a String>) -> String {
    let lines: Vec<&str> = lines.into_iter().map(String::as_str).collect();
    let mut quoted = String::from('"');
    for (count, character) in (1..).zip(lines.join("\n").chars()) {
        match character {
            '"' | '\\' => quoted.extend(['\\', character]),
            '\n' => quoted += "\\n",
            '&' => quoted += "&amp;",
            _ => quoted.push(character),
        }
        if count % MOST_CHARACTERS_IN_A_STRING == 0 {
            quoted += "\" + \"";
        }
    }
    quoted + "\""
}
