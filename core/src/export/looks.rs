//! The colours of exported pictures: those of the page's light theme.

use crate::report::export::{Arrow, ArrowKind, Node, NodeKind};

pub(super) const INK: &str = "#1a1d24";
pub(super) const MUTED: &str = "#565e6d";
pub(super) const PAPER: &str = "#ffffff";
const ACCENT: Colours = Colours {
    strong: "#4f46e5",
    soft: "#eeefff",
};
const BAD: Colours = Colours {
    strong: "#b91c2c",
    soft: "#fdebec",
};
const PLAIN: Colours = Colours {
    strong: MUTED,
    soft: PAPER,
};

/// Those of `static/styles/tokens.css`, with the shapes.
const REGION_LOOKS: [(&str, &str, char); 8] = [
    ("#0b62c4", "#e4eef9", '●'),
    ("#a8460a", "#f5ebe4", '■'),
    ("#0a7050", "#e4efec", '▲'),
    ("#a8247d", "#f5e7f1", '◆'),
    ("#6d3fd0", "#efeafa", '▼'),
    ("#6f6200", "#efeee3", '★'),
    ("#09697f", "#e4eff1", '✚'),
    ("#7d4f3a", "#f1ece9", '◗'),
];

#[derive(Clone, Copy)]
pub(super) struct Colours {
    pub strong: &'static str,
    pub soft: &'static str,
}

/// By the region's position among the program's.
pub(super) fn region_look(position: usize) -> (Colours, char) {
    let (strong, soft, shape) = REGION_LOOKS[position % REGION_LOOKS.len()];
    (Colours { strong, soft }, shape)
}

pub(super) fn node_colours(node: &Node) -> Colours {
    match (node.kind, node.position) {
        (NodeKind::Region, Some(position)) => region_look(position).0,
        _ if node.offending => BAD,
        (NodeKind::ResetPoint, _) => ACCENT,
        _ => PLAIN,
    }
}

/// Its colours, and the width of its line.
pub(super) fn arrow_look(arrow: &Arrow) -> (Colours, &'static str) {
    match arrow.kind {
        _ if arrow.offending => (BAD, "3.25"),
        ArrowKind::Read | ArrowKind::Flow => (ACCENT, "2.25"),
        _ => (PLAIN, "1.5"),
    }
}
