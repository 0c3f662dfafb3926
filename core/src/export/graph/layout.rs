//! Places the nodes and arrows of a diagram, at a cost that is bounded whatever its size.
//!
//! Each connected part is laid out by itself, in layers while the budget lasts and else on a grid.
//! The parts are then packed in rows.

use std::collections::BTreeMap;

use petgraph::unionfind::UnionFind;

use super::route::{self, Point, Route};
use super::{grid, layered};
use crate::export::text::{self, DETAIL_LINE, DETAIL_SIZE, TITLE_LINE, TITLE_SIZE};
use crate::report::export::{Arrow, Diagram, Node, NodeKind, Rectangle};

const MOST_NODES: usize = 2_000;
const MOST_ARROWS: usize = 3_000;
/// In the units of [`layered::cost`].
const MOST_LAYERED_IN_A_PART: usize = 600;
const MOST_LAYERED_IN_ALL: usize = 6_000;

const MOST_CHARACTERS: usize = 34;
const SINK_DIAMETER: i32 = 38;
const NARROWEST_NODE: i32 = 84;
const MARGIN: i32 = 16;
const GAP_BETWEEN_PARTS: i32 = 36;
const NARROWEST_ROW: i32 = 440;

/// A connected part, in coordinates of its own.
#[derive(Default)]
pub(super) struct Part {
    pub boxes: Vec<NodeBox>,
    pub links: Vec<Link>,
}

pub(super) struct NodeBox {
    pub frame: Rectangle,
    /// The room that its loops take on its right.
    pub loop_room: i32,
}

/// An arrow between two different boxes.
pub(super) struct Link {
    /// The box to draw nearer the top, unless that closes a circle.
    pub upper: usize,
    pub lower: usize,
    pub label_frame: Rectangle,
    /// From `upper` to `lower`.
    pub route: Route,
}

/// Arrows point down the page unless `points_up`. `height` overrides that, given a node's position.
pub(super) fn place(
    mut diagram: Diagram,
    points_up: bool,
    height: &dyn Fn(usize) -> u32,
) -> Diagram {
    leave_out_the_excess(&mut diagram);
    diagram.nodes.iter_mut().for_each(measure_node);
    diagram.arrows.iter_mut().for_each(measure_label);
    let heights = diagram
        .nodes
        .iter()
        .map(|node| node.position.map_or(0, height));
    let heights: Vec<u32> = heights.collect();
    let is_upward = |arrow: &Arrow| match heights[arrow.from].cmp(&heights[arrow.to]) {
        order if order.is_eq() => points_up,
        order => order.is_lt(),
    };

    let mut budget = MOST_LAYERED_IN_ALL;
    let mut parts = Vec::new();
    for members in connected_parts(&diagram) {
        let mut part = members.part(&diagram, &is_upward);
        match layered::cost(&part) {
            cost if cost <= budget.min(MOST_LAYERED_IN_A_PART) => {
                budget -= cost;
                layered::place(&mut part);
            }
            _ => grid::place(&mut part),
        }
        parts.push((members, part));
    }

    let bounds: Vec<Rectangle> = parts.iter().map(|(_, part)| part.bounds()).collect();
    for (((members, part), bounds), corner) in parts.into_iter().zip(&bounds).zip(pack(&bounds)) {
        let offset = Point::new(corner.x - bounds.left, corner.y - bounds.top);
        members.write_back(part, offset, &mut diagram, &is_upward);
        diagram.width = diagram.width.max(corner.x + bounds.width + MARGIN);
        diagram.height = diagram.height.max(corner.y + bounds.height + MARGIN);
    }
    diagram
}

/// What offends is the last to go.
fn leave_out_the_excess(diagram: &mut Diagram) {
    let count = diagram.nodes.len() + diagram.arrows.len();
    let mut kept: Vec<usize> = (0..diagram.nodes.len()).collect();
    kept.sort_by_key(|&node| !diagram.nodes[node].offending);
    kept.truncate(MOST_NODES);
    kept.sort_unstable();
    diagram.nodes = kept
        .iter()
        .map(|&node| diagram.nodes[node].clone())
        .collect();
    diagram.arrows.retain_mut(|arrow| {
        let ends = kept
            .binary_search(&arrow.from)
            .ok()
            .zip(kept.binary_search(&arrow.to).ok());
        ends.map(|ends| (arrow.from, arrow.to) = ends).is_some()
    });
    if diagram.arrows.len() > MOST_ARROWS {
        diagram.arrows.sort_by_key(|arrow| !arrow.offending);
        diagram.arrows.truncate(MOST_ARROWS);
    }
    diagram.omitted = (count - diagram.nodes.len() - diagram.arrows.len()) as u32;
}

fn measure_node(node: &mut Node) {
    node.title = text::shortened(&node.title, MOST_CHARACTERS);
    let details = measure_lines(&mut node.details);
    // A region's shape stands before its name.
    let shape = if node.kind == NodeKind::Region {
        TITLE_SIZE + 4
    } else {
        0
    };
    let widest = details
        .width
        .max(text::width(&node.title, TITLE_SIZE) + shape);
    (node.frame.width, node.frame.height) = match node.kind {
        NodeKind::Sink => (SINK_DIAMETER, SINK_DIAMETER),
        _ => (
            NARROWEST_NODE.max(widest + 32),
            TITLE_LINE + details.height + 18,
        ),
    };
}

fn measure_label(arrow: &mut Arrow) {
    arrow.label_frame = measure_lines(&mut arrow.label);
    if !arrow.label.is_empty() {
        arrow.label_frame.width += 14;
        arrow.label_frame.height += 4;
    }
}

fn measure_lines(lines: &mut [String]) -> Rectangle {
    let mut frame = Rectangle::default();
    for line in lines {
        *line = text::shortened(line, MOST_CHARACTERS);
        frame.width = frame.width.max(text::width(line, DETAIL_SIZE));
        frame.height += DETAIL_LINE;
    }
    frame
}

/// The positions in the diagram of what a part holds.
#[derive(Default)]
struct Members {
    nodes: Vec<usize>,
    links: Vec<usize>,
    loops: Vec<usize>,
}

/// In the order of their first nodes.
fn connected_parts(diagram: &Diagram) -> Vec<Members> {
    let mut sets = UnionFind::new(diagram.nodes.len());
    for arrow in &diagram.arrows {
        sets.union(arrow.from, arrow.to);
    }
    let mut parts: BTreeMap<usize, Members> = BTreeMap::new();
    for node in 0..diagram.nodes.len() {
        parts.entry(sets.find(node)).or_default().nodes.push(node);
    }
    for (position, arrow) in diagram.arrows.iter().enumerate() {
        let part = parts.entry(sets.find(arrow.from)).or_default();
        match arrow.from == arrow.to {
            true => part.loops.push(position),
            false => part.links.push(position),
        }
    }
    let mut parts: Vec<Members> = parts.into_values().collect();
    parts.sort_by_key(|part| part.nodes[0]);
    parts
}

impl Members {
    fn part(&self, diagram: &Diagram, is_upward: &dyn Fn(&Arrow) -> bool) -> Part {
        let local = |node: usize| self.nodes.partition_point(|&other| other < node);
        let mut part = Part::default();
        part.boxes.extend(self.nodes.iter().map(|&node| NodeBox {
            frame: diagram.nodes[node].frame,
            loop_room: 0,
        }));
        for arrow in self.loops.iter().map(|&arrow| &diagram.arrows[arrow]) {
            part.boxes[local(arrow.from)].loop_room = route::loop_room(arrow.label_frame);
        }
        for arrow in self.links.iter().map(|&arrow| &diagram.arrows[arrow]) {
            let (from, to) = (local(arrow.from), local(arrow.to));
            let (upper, lower) = if is_upward(arrow) {
                (to, from)
            } else {
                (from, to)
            };
            part.links.push(Link {
                upper,
                lower,
                label_frame: arrow.label_frame,
                route: Route::default(),
            });
        }
        part
    }

    fn write_back(
        &self,
        part: Part,
        offset: Point,
        diagram: &mut Diagram,
        is_upward: &dyn Fn(&Arrow) -> bool,
    ) {
        for (&node, placed) in self.nodes.iter().zip(part.boxes) {
            diagram.nodes[node].frame = placed.frame.moved(offset);
        }
        for (&arrow, mut link) in self.links.iter().zip(part.links) {
            let arrow = &mut diagram.arrows[arrow];
            if is_upward(arrow) {
                link.route.reverse();
            }
            (arrow.line, arrow.head) = link.route.paths(offset);
            arrow.label_frame = link.label_frame.moved(offset);
        }
        for &arrow in &self.loops {
            let arrow = &mut diagram.arrows[arrow];
            let route = Route::looping(diagram.nodes[arrow.from].frame, &mut arrow.label_frame);
            (arrow.line, arrow.head) = route.paths(Point::default());
        }
    }
}

impl Part {
    fn bounds(&self) -> Rectangle {
        let boxes = self.boxes.iter().map(|it| Rectangle {
            width: it.frame.width + it.loop_room,
            ..it.frame
        });
        let labels = self.links.iter().map(|link| link.label_frame);
        let bends = self.links.iter().flat_map(|link| link.route.points());
        let bends = bends.map(|point| Rectangle::default().centred_on(point));
        boxes
            .chain(labels)
            .chain(bends)
            .reduce(Rectangle::union)
            .unwrap_or_default()
    }
}

/// The top left corner of each part, in rows that make about a square.
fn pack(parts: &[Rectangle]) -> Vec<Point> {
    let area = |part: &Rectangle| {
        i64::from(part.width + GAP_BETWEEN_PARTS) * i64::from(part.height + GAP_BETWEEN_PARTS)
    };
    let row_width = NARROWEST_ROW.max(parts.iter().map(area).sum::<i64>().isqrt() as i32 * 5 / 4);
    let (mut next, mut bottom) = (Point::new(MARGIN, MARGIN), 0);
    let corners = parts.iter().map(|part| {
        if next.x > MARGIN && next.x + part.width > row_width {
            next = Point::new(MARGIN, bottom + GAP_BETWEEN_PARTS);
        }
        let corner = next;
        next.x += part.width + GAP_BETWEEN_PARTS;
        bottom = bottom.max(corner.y + part.height);
        corner
    });
    corners.collect()
}
