//! Graphs to draw, and files for other tools.

mod diagram;
mod recording;

pub use diagram::{Arrow, ArrowKind, Diagram, Graph, Node, NodeKind, Rectangle};
pub use recording::Recording;
use serde::{Deserialize, Serialize};

use super::check::{Options, Report};
use crate::export::{self, dot, graph, svg};

/// What a LaTeX document holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Latex {
    Program,
    Inequalities,
    Interpretation,
    /// All three.
    Proof,
}

/// Lays a graph out. Its cost is bounded, whatever the size of the program.
pub fn diagram(report: &Report, graph: Graph) -> Diagram {
    graph::laid_out(report, graph)
}

/// The picture of [`diagram`].
pub fn graph_svg(report: &Report, graph: Graph) -> String {
    svg::of_diagram(&diagram(report, graph))
}

/// The whole graph, however large, for Graphviz.
pub fn graph_dot(report: &Report, graph: Graph) -> String {
    dot::of_diagram(&graph::outline(report, graph), graph == Graph::Regions)
}

/// A whole document. `report` is that of `source`. `None` for an invalid program.
pub fn latex(source: &str, options: &Options, report: &Report, part: Latex) -> Option<String> {
    let program = crate::types::compile(source, &options.constants).program?;
    Some(export::latex::document(&program, report, part))
}
