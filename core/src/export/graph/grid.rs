//! The layout of a part too large for layers: rows that wind back and forth, in linear time.

use super::layered::top_down_order;
use super::layout::Part;
use super::route::{Point, Route};
use crate::report::export::Rectangle;

const GAP: i32 = 56;
/// Each arrow bows to its left by this much, which parts it from one that comes back.
const BOW: f64 = 26.0;

pub(super) fn place(part: &mut Part) {
    let widths = part.boxes.iter().map(|it| it.frame.width + it.loop_room);
    let labels = part.links.iter().map(|link| link.label_frame.width);
    let cell_width = widths.max().unwrap_or(0) + labels.max().unwrap_or(0) + GAP;
    let cell_height = part
        .boxes
        .iter()
        .map(|it| it.frame.height)
        .max()
        .unwrap_or(0)
        + 2 * GAP;
    let columns = (part.boxes.len() as i32 * cell_height / cell_width).isqrt() + 1;
    for (place, node) in (0..).zip(top_down_order(part)) {
        let (row, step) = (place / columns, place % columns);
        let column = if row % 2 == 0 {
            step
        } else {
            columns - 1 - step
        };
        let frame = &mut part.boxes[node].frame;
        *frame = frame.centred_on(Point::new(column * cell_width, row * cell_height));
    }
    for link in &mut part.links {
        let (from, to) = (part.boxes[link.upper].frame, part.boxes[link.lower].frame);
        let control = beside_the_middle(from.centre(), to.centre(), BOW);
        link.route = Route::bowed(
            border_towards(from, control),
            control,
            border_towards(to, control),
        );
        link.label_frame = link.label_frame.centred_on(control);
    }
}

fn beside_the_middle(from: Point, to: Point, distance: f64) -> Point {
    let (along, down) = (f64::from(to.x - from.x), f64::from(to.y - from.y));
    let scale = distance / along.hypot(down).max(1.0);
    Point::new(
        from.x.midpoint(to.x) + (down * scale) as i32,
        from.y.midpoint(to.y) - (along * scale) as i32,
    )
}

fn border_towards(frame: Rectangle, target: Point) -> Point {
    let centre = frame.centre();
    let (along, down) = (
        f64::from(target.x - centre.x),
        f64::from(target.y - centre.y),
    );
    let boxes_away = (2.0 * along.abs() / f64::from(frame.width))
        .max(2.0 * down.abs() / f64::from(frame.height));
    let share = boxes_away.max(1.0).recip();
    Point::new(
        centre.x + (along * share) as i32,
        centre.y + (down * share) as i32,
    )
}
