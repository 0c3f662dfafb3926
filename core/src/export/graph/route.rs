//! Points, boxes and the curves between them.

use crate::report::export::Rectangle;

const HEAD_LENGTH: f64 = 10.0;
const HEAD_HALF_WIDTH: f64 = 4.5;
/// How far a loop reaches from the side of its node.
const LOOP_REACH: i32 = 36;
const GAP_BEFORE_A_LOOP_LABEL: i32 = 4;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Point {
    pub x: i32,
    pub y: i32,
}

impl Point {
    pub(super) fn new(x: i32, y: i32) -> Self {
        Self { x, y }
    }
}

impl Rectangle {
    pub(super) fn centre(self) -> Point {
        Point::new(self.left + self.width / 2, self.top + self.height / 2)
    }

    pub(super) fn centred_on(self, centre: Point) -> Self {
        let (left, top) = (centre.x - self.width / 2, centre.y - self.height / 2);
        Self { left, top, ..self }
    }

    pub(super) fn moved(self, offset: Point) -> Self {
        let (left, top) = (self.left + offset.x, self.top + offset.y);
        Self { left, top, ..self }
    }

    pub(super) fn union(self, other: Self) -> Self {
        let (left, top) = (self.left.min(other.left), self.top.min(other.top));
        Self {
            left,
            top,
            width: (self.left + self.width).max(other.left + other.width) - left,
            height: (self.top + self.height).max(other.top + other.height) - top,
        }
    }
}

/// Cubic curves, end to end: a first point, then two controls and an end for each.
#[derive(Default)]
pub(super) struct Route(Vec<Point>);

pub(super) fn loop_room(label: Rectangle) -> i32 {
    LOOP_REACH + GAP_BEFORE_A_LOOP_LABEL + label.width
}

impl Route {
    /// Passes through each point vertically.
    pub(super) fn through(points: &[Point]) -> Self {
        let curves = points.array_windows().flat_map(|&[from, to]| {
            let halfway = from.y.midpoint(to.y);
            [Point::new(from.x, halfway), Point::new(to.x, halfway), to]
        });
        Self(points.first().copied().into_iter().chain(curves).collect())
    }

    /// One curve, drawn towards `control`.
    pub(super) fn bowed(from: Point, control: Point, to: Point) -> Self {
        Self(vec![from, control, control, to])
    }

    /// Out of a node's right side and back in. Puts the label beyond it.
    pub(super) fn looping(node: Rectangle, label: &mut Rectangle) -> Self {
        let (side, middle) = (node.left + node.width, node.centre().y);
        label.left = side + LOOP_REACH + GAP_BEFORE_A_LOOP_LABEL;
        label.top = middle - label.height / 2;
        let control = side + LOOP_REACH * 4 / 3;
        let points = [(side, -11), (control, -30), (control, 30), (side, 11)];
        Self(points.map(|(x, y)| Point::new(x, middle + y)).into())
    }

    pub(super) fn reverse(&mut self) {
        self.0.reverse();
    }

    pub(super) fn points(&self) -> impl Iterator<Item = Point> {
        self.0.iter().copied()
    }

    /// The path data of the line, which stops short of its end, and of the head that fills the gap.
    pub(super) fn paths(&self, offset: Point) -> (String, String) {
        let moved = |point: Point| (f64::from(point.x + offset.x), f64::from(point.y + offset.y));
        let mut points: Vec<(f64, f64)> = self.points().map(moved).collect();
        let [.., control, end] = &mut points[..] else {
            return Default::default();
        };
        let tip = *end;
        let length = (tip.0 - control.0).hypot(tip.1 - control.1).max(1.0);
        let (along, down) = ((tip.0 - control.0) / length, (tip.1 - control.1) / length);
        *end = (tip.0 - along * HEAD_LENGTH, tip.1 - down * HEAD_LENGTH);
        let corner = |side: f64| (end.0 - down * side, end.1 + along * side);
        let head = [tip, corner(HEAD_HALF_WIDTH), corner(-HEAD_HALF_WIDTH)];
        let line = format!("M{}C{}", listed(&points[..1]), listed(&points[1..]));
        (line, format!("M{}Z", listed(&head)))
    }
}

fn listed(points: &[(f64, f64)]) -> String {
    let pairs = points
        .iter()
        .map(|(x, y)| format!("{},{}", x.round() as i32, y.round() as i32));
    pairs.collect::<Vec<_>>().join(" ")
}
