//! The layout in layers. Dagre gives the positions; loops and the ends of arrows are ours.

use std::collections::BTreeMap;

use dagre::graph::{Graph, GraphOptions};
use dagre::layout::types::LabelPos;
use dagre::{EdgeLabel, LayoutOptions, NodeLabel};
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::DfsPostOrder;

use super::layout::Part;
use super::route::{Point, Route};

const GAP_IN_A_LAYER: f64 = 28.0;
const GAP_BETWEEN_LAYERS: f64 = 68.0;
const GAP_BETWEEN_ARROWS: f64 = 22.0;
const WIDEST_GAP_BETWEEN_ENDS: i32 = 26;

/// About how many nodes Dagre would work on: it adds two for each layer that an arrow crosses.
pub(super) fn cost(part: &Part) -> usize {
    let mut places = vec![0; part.boxes.len()];
    for (place, node) in top_down_order(part).into_iter().enumerate() {
        places[node] = place;
    }
    let ends = part
        .links
        .iter()
        .map(|link| (places[link.upper], places[link.lower]));
    let mut ends: Vec<(usize, usize)> = ends
        .map(|(one, other)| (one.min(other), one.max(other)))
        .collect();
    ends.sort_unstable();
    let mut layers = vec![0; part.boxes.len()];
    for &(upper, lower) in &ends {
        layers[lower] = layers[lower].max(layers[upper] + 1);
    }
    let crossed = ends
        .iter()
        .map(|&(upper, lower)| layers[lower] - layers[upper]);
    part.boxes.len() + 2 * crossed.sum::<usize>()
}

/// Each box comes before those below it, circles aside, and near its neighbours.
pub(super) fn top_down_order(part: &Part) -> Vec<usize> {
    let links = part
        .links
        .iter()
        .map(|link| (link.upper as u32, link.lower as u32));
    let mut graph: DiGraph<(), ()> = DiGraph::from_edges(links);
    if graph.node_count() == 0 {
        graph.add_node(());
    }
    let mut search = DfsPostOrder::empty(&graph);
    let mut order = Vec::new();
    for root in 0..graph.node_count() {
        search.move_to(NodeIndex::new(root));
        order.extend(std::iter::from_fn(|| search.next(&graph)).map(NodeIndex::index));
    }
    order.reverse();
    order
}

pub(super) fn place(part: &mut Part) {
    if part.links.is_empty() {
        return;
    }
    let mut graph = graph_of(part);
    let options = LayoutOptions {
        nodesep: GAP_IN_A_LAYER,
        edgesep: GAP_BETWEEN_ARROWS,
        ranksep: GAP_BETWEEN_LAYERS,
        tie_keep_first: true,
        ..LayoutOptions::default()
    };
    dagre::layout(&mut graph, Some(options));

    let rounded = |x: f64, y: f64| Point::new(x.round() as i32, y.round() as i32);
    for (position, placed) in part.boxes.iter_mut().enumerate() {
        let centre = graph
            .node(&position.to_string())
            .and_then(|node| Some(rounded(node.x?, node.y?)));
        placed.frame = placed.frame.centred_on(centre.unwrap_or_default());
    }
    let mut paths = Vec::new();
    for (position, link) in part.links.iter_mut().enumerate() {
        let name = position.to_string();
        let edge = graph.edge(
            &link.upper.to_string(),
            &link.lower.to_string(),
            Some(&name),
        );
        let points = edge.iter().flat_map(|edge| &edge.points);
        let path: Vec<Point> = points.map(|point| rounded(point.x, point.y)).collect();
        let label = edge.and_then(|edge| Some(rounded(edge.x?, edge.y?)));
        let centre = label.or(path.get(path.len() / 2).copied());
        link.label_frame = link.label_frame.centred_on(centre.unwrap_or_default());
        paths.push(path);
    }
    spread_ends(part, &mut paths);
    let tallest = part
        .boxes
        .iter()
        .map(|it| it.frame.height)
        .max()
        .unwrap_or(0);
    for (link, path) in part.links.iter_mut().zip(paths) {
        link.route = Route::through(&straight_past_layers(&path, tallest));
    }
}

fn graph_of(part: &Part) -> Graph<NodeLabel, EdgeLabel> {
    let mut graph = Graph::with_options(GraphOptions {
        directed: true,
        multigraph: true,
        compound: false,
    });
    for (position, it) in part.boxes.iter().enumerate() {
        // Room on both sides keeps the node itself in line with its neighbours.
        let width = f64::from(it.frame.width + 2 * it.loop_room);
        let height = f64::from(it.frame.height);
        graph.set_node(
            position.to_string(),
            Some(NodeLabel {
                width,
                height,
                ..NodeLabel::default()
            }),
        );
    }
    for (position, link) in part.links.iter().enumerate() {
        let label = EdgeLabel {
            width: f64::from(link.label_frame.width),
            height: f64::from(link.label_frame.height),
            labelpos: LabelPos::Center,
            ..EdgeLabel::default()
        };
        let name = position.to_string();
        graph.set_edge(
            link.upper.to_string(),
            link.lower.to_string(),
            Some(label),
            Some(&name),
        );
    }
    graph
}

/// Moves the ends of the paths to the tops and bottoms of their boxes, side by side.
fn spread_ends(part: &Part, paths: &mut [Vec<Point>]) {
    let mut sides: BTreeMap<(usize, bool), Vec<_>> = BTreeMap::new();
    for (position, (link, path)) in part.links.iter().zip(&*paths).enumerate() {
        let [_, after_start, ..] = path[..] else {
            continue;
        };
        let last = path.len() - 1;
        for (node, end, next) in [
            (link.upper, 0, after_start),
            (link.lower, last, path[last - 1]),
        ] {
            let is_bottom = next.y > part.boxes[node].frame.centre().y;
            sides
                .entry((node, is_bottom))
                .or_default()
                .push((next.x, position, end));
        }
    }
    for ((node, is_bottom), mut ends) in sides {
        ends.sort_unstable();
        let (frame, count) = (part.boxes[node].frame, ends.len() as i32);
        // Only the sink is as tall as it is wide. It is round, so its arrows meet at one point.
        let room = if frame.width == frame.height {
            0
        } else {
            frame.width - 16
        };
        let gap = WIDEST_GAP_BETWEEN_ENDS.min(room / count);
        let y = frame.top + if is_bottom { frame.height } else { 0 };
        for (order, (_, position, end)) in (0..).zip(ends) {
            paths[position][end] =
                Point::new(frame.centre().x + gap * (2 * order + 1 - count) / 2, y);
        }
    }
}

/// Every second bend is level with a layer of boxes, and becomes a straight run past them.
fn straight_past_layers(path: &[Point], layer_height: i32) -> Vec<Point> {
    let mut points: Vec<Point> = Vec::new();
    for (position, &point) in path.iter().enumerate() {
        match points.last() {
            Some(previous) if position % 2 == 0 && position + 1 < path.len() => {
                let half = (point.y - previous.y).signum() * layer_height / 2;
                points.extend([-half, half].map(|offset| Point::new(point.x, point.y + offset)));
            }
            _ => points.push(point),
        }
    }
    points
}
