//! A graph that is laid out and ready to draw. Lengths are in pixels, for monospaced text.

use serde::{Deserialize, Serialize};

use crate::diagnostic::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Graph {
    /// The calls of a cycle, with the sink.
    Calls,
    /// The calls within an instant.
    InstantCalls,
    Regions,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Diagram {
    pub title: String,
    pub width: i32,
    pub height: i32,
    pub nodes: Vec<Node>,
    pub arrows: Vec<Arrow>,
    /// How many nodes and arrows were left out of a graph too large to draw.
    pub omitted: u32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Rectangle {
    pub left: i32,
    pub top: i32,
    pub width: i32,
    pub height: i32,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Node {
    pub kind: NodeKind,
    /// Its position in the report's threads or regions. The sink has none.
    pub position: Option<usize>,
    pub name: String,
    pub span: Span,
    pub title: String,
    /// Lines of smaller text.
    pub details: Vec<String>,
    pub offending: bool,
    pub frame: Rectangle,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum NodeKind {
    #[default]
    Thread,
    ResetPoint,
    Sink,
    Region,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Arrow {
    pub kind: ArrowKind,
    /// Positions in `nodes`.
    pub from: usize,
    pub to: usize,
    /// Lines of smaller text, perhaps none.
    pub label: Vec<String>,
    /// What it means, in a sentence with code between backquotes.
    pub description: String,
    pub offending: bool,
    pub spans: Vec<Span>,
    /// SVG path data.
    pub line: String,
    pub head: String,
    pub label_frame: Rectangle,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ArrowKind {
    #[default]
    Call,
    /// A call that comes after a read.
    Read,
    Flow,
    BoundedFlow,
    /// A written `low < high`.
    Order,
}
