//! Draws a graph that is laid out.

use super::{Canvas, Font};
use crate::export::looks::{INK, MUTED, arrow_look, node_colours, region_look};
use crate::export::text::{self, DETAIL_LINE, DETAIL_SIZE, TITLE_LINE, TITLE_SIZE};
use crate::report::export::{Arrow, ArrowKind, Diagram, Node, NodeKind, Rectangle};

const DETAIL: Font = Font {
    size: DETAIL_SIZE,
    colour: MUTED,
    anchor: "middle",
};
const NOTE_MARGIN: i32 = 16;

pub(crate) fn of_diagram(diagram: &Diagram) -> String {
    let mut canvas = Canvas::default();
    for arrow in &diagram.arrows {
        canvas.group(&arrow.description.replace('`', ""), |canvas| {
            line(canvas, arrow)
        });
    }
    for it in &diagram.nodes {
        let name = if it.kind == NodeKind::Sink {
            "The sink"
        } else {
            &it.name
        };
        canvas.group(name, |canvas| node(canvas, it));
    }
    for arrow in diagram.arrows.iter().filter(|it| !it.label.is_empty()) {
        label(&mut canvas, arrow);
    }
    let (mut width, mut height) = (diagram.width, diagram.height);
    if diagram.nodes.is_empty() || diagram.omitted > 0 {
        let note = match diagram.omitted {
            0 => "The graph is empty.".to_owned(),
            count => format!("{count} nodes and arrows are left out."),
        };
        canvas.text(
            NOTE_MARGIN,
            height + NOTE_MARGIN,
            Font {
                anchor: "start",
                ..DETAIL
            },
            &note,
        );
        width = width.max(text::width(&note, DETAIL_SIZE) + 2 * NOTE_MARGIN);
        height += 2 * NOTE_MARGIN;
    }
    canvas.finish(&diagram.title, width, height)
}

fn line(canvas: &mut Canvas, arrow: &Arrow) {
    let (colours, width) = arrow_look(arrow);
    let dashes = match arrow.kind {
        ArrowKind::BoundedFlow => "6 4",
        ArrowKind::Order => "2 3",
        _ => "none",
    };
    let (colour, Arrow { line, head, .. }) = (colours.strong, arrow);
    canvas.shape(
        "path",
        format_args!(r#"d="{line}" fill="none" stroke="{colour}" stroke-width="{width}" stroke-dasharray="{dashes}""#),
    );
    canvas.shape("path", format_args!(r#"d="{head}" fill="{colour}""#));
}

fn label(canvas: &mut Canvas, arrow: &Arrow) {
    let (frame, (colours, _)) = (arrow.label_frame, arrow_look(arrow));
    canvas.rectangle(frame, 6, colours.soft, "none");
    let top = frame.top + (frame.height - DETAIL_LINE * arrow.label.len() as i32) / 2;
    lines(
        canvas,
        frame,
        top,
        Font {
            colour: colours.strong,
            ..DETAIL
        },
        &arrow.label,
    );
}

fn node(canvas: &mut Canvas, node: &Node) {
    let (frame, colours) = (node.frame, node_colours(node));
    let radius = if node.kind == NodeKind::Sink {
        frame.width / 2
    } else {
        9
    };
    canvas.rectangle(frame, radius, colours.soft, colours.strong);
    if node.kind == NodeKind::ResetPoint {
        let inner = Rectangle {
            left: frame.left + 4,
            top: frame.top + 4,
            width: frame.width - 8,
            height: frame.height - 8,
        };
        canvas.rectangle(inner, radius - 4, "none", colours.strong);
    }
    let (title, colour) = match (node.kind, node.position) {
        (NodeKind::Region, Some(position)) => (
            format!("{} {}", region_look(position).1, node.title),
            colours.strong,
        ),
        _ => (node.title.clone(), INK),
    };
    let top = frame.top + (frame.height - TITLE_LINE - DETAIL_LINE * node.details.len() as i32) / 2;
    let font = Font {
        size: TITLE_SIZE,
        colour,
        ..DETAIL
    };
    canvas.text(
        frame.left + frame.width / 2,
        top + TITLE_LINE / 2,
        font,
        &title,
    );
    lines(canvas, frame, top + TITLE_LINE, DETAIL, &node.details);
}

fn lines(canvas: &mut Canvas, frame: Rectangle, top: i32, font: Font, lines: &[String]) {
    for (number, line) in (0..).zip(lines) {
        let middle = top + number * DETAIL_LINE + DETAIL_LINE / 2;
        canvas.text(frame.left + frame.width / 2, middle, font, line);
    }
}
