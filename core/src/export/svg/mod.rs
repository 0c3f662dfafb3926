//! Standalone SVG. Looks are attributes, which every reader follows.

mod diagram;
mod timeline;

use std::fmt::Write;

pub(crate) use diagram::of_diagram;
pub(crate) use timeline::of_timeline;

use super::looks::PAPER;
use crate::report::export::Rectangle;

const FONTS: &str = "'JetBrains Mono', 'DejaVu Sans Mono', Menlo, monospace";

#[derive(Clone, Copy)]
struct Font {
    size: i32,
    colour: &'static str,
    /// `start` or `middle`.
    anchor: &'static str,
}

#[derive(Default)]
struct Canvas {
    elements: String,
}

impl Canvas {
    /// `attributes` must hold none of a user's text.
    fn shape(&mut self, name: &str, attributes: std::fmt::Arguments) {
        _ = writeln!(self.elements, "<{name} {attributes}/>");
    }

    fn rectangle(&mut self, frame: Rectangle, radius: i32, fill: &str, stroke: &str) {
        let Rectangle {
            left,
            top,
            width,
            height,
        } = frame;
        self.shape(
            "rect",
            format_args!(r#"x="{left}" y="{top}" width="{width}" height="{height}" rx="{radius}" fill="{fill}" stroke="{stroke}""#),
        );
    }

    /// One line, whose middle is at the height `y`.
    fn text(
        &mut self,
        x: i32,
        y: i32,
        Font {
            size,
            colour,
            anchor,
        }: Font,
        text: &str,
    ) {
        let (baseline, text) = (y + size * 7 / 20, escaped(text));
        _ = writeln!(
            self.elements,
            r#"<text x="{x}" y="{baseline}" font-size="{size}" fill="{colour}" text-anchor="{anchor}">{text}</text>"#
        );
    }

    /// What `draw` adds becomes one object, with a tooltip.
    fn group(&mut self, title: &str, draw: impl FnOnce(&mut Self)) {
        _ = writeln!(self.elements, "<g><title>{}</title>", escaped(title));
        draw(self);
        self.elements += "</g>\n";
    }

    fn finish(self, title: &str, width: i32, height: i32) -> String {
        let (title, elements) = (escaped(title), self.elements);
        format!(
            r#"<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="{FONTS}" stroke-width="1.5">
<title>{title}</title>
<rect width="{width}" height="{height}" fill="{PAPER}"/>
{elements}</svg>
"#
        )
    }
}

/// As the content of an element. XML has no way to write a control character.
fn escaped(text: &str) -> String {
    let text = text
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;");
    text.replace(char::is_control, " ")
}
