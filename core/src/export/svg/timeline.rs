//! Draws a run: a row for each signal, grouped by region, and a column for each instant.

use super::{Canvas, Font};
use crate::export::looks::{Colours, INK, MUTED, PAPER, region_look};
use crate::export::text::{self, DETAIL_SIZE};
use crate::report::export::Rectangle;
use crate::report::run::{Cell, Instant, Row, Timeline};

const MARGIN: i32 = 16;
const ROW_HEIGHT: i32 = 26;
const NARROWEST_COLUMN: i32 = 34;
const MOST_CHARACTERS: usize = 28;
const RULE: &str = "#e1e4ea";

const CENTRED: Font = Font {
    size: DETAIL_SIZE,
    colour: MUTED,
    anchor: "middle",
};
const HEADING: Font = Font {
    anchor: "start",
    ..CENTRED
};

/// The left edge and the width of each instant's column.
type Columns = [(i32, i32)];

/// `regions` has the program's regions in order, which gives them their colours.
pub(crate) fn of_timeline(timeline: &Timeline, regions: &[String]) -> String {
    let columns = columns(timeline);
    let right = columns.last().map_or(MARGIN, |(left, width)| left + width);
    let mut sheet = Sheet {
        canvas: Canvas::default(),
        columns: &columns,
        right,
        top: MARGIN,
    };
    let numbers = |measure: fn(&Instant) -> u64| timeline.instants.iter().map(measure);

    sheet.numbers("instant", numbers(|it| it.instant));
    for rows in timeline
        .rows
        .chunk_by(|one, next| one.info.region == next.info.region)
    {
        let region = &rows[0].info.region;
        let (colours, shape) = region_look(regions.iter().position(|it| it == region).unwrap_or(0));
        sheet.rule();
        sheet.heading(&format!("{shape} {region}"), colours.strong);
        sheet.top += ROW_HEIGHT;
        rows.iter().for_each(|row| sheet.signal(row, colours));
    }
    if timeline.has_more_rows {
        sheet.heading("and more", MUTED);
        sheet.top += ROW_HEIGHT;
    }
    sheet.rule();
    sheet.numbers("size", numbers(|it| it.size));
    sheet.numbers("steps", numbers(|it| it.steps));
    sheet
        .canvas
        .finish("Timeline", right + MARGIN, sheet.top + MARGIN)
}

fn columns(timeline: &Timeline) -> Vec<(i32, i32)> {
    let width = |words: &str| text::width(&text::shortened(words, MOST_CHARACTERS), DETAIL_SIZE);
    let headings = timeline
        .rows
        .iter()
        .flat_map(|row| [row_name(row), format!("● {}", row.info.region)]);
    let mut left = 2 * MARGIN
        + headings
            .map(|it| width(&it))
            .fold(width("and more"), i32::max);
    let columns = timeline
        .instants
        .iter()
        .enumerate()
        .map(|(position, instant)| {
            let cells = timeline
                .rows
                .iter()
                .filter_map(|row| Some(cell_text(row, row.cells[position].as_ref()?)));
            let numbers =
                [instant.instant, instant.size, instant.steps].map(|number| number.to_string());
            let column = (
                left,
                cells
                    .chain(numbers)
                    .map(|it| width(&it) + 16)
                    .fold(NARROWEST_COLUMN, i32::max),
            );
            left += column.1;
            column
        });
    columns.collect()
}

fn row_name(row: &Row) -> String {
    let dimensions: String = row
        .dimensions
        .iter()
        .map(|size| format!("[{size}]"))
        .collect();
    format!("{}{dimensions}", row.info.name)
}

/// A family shows how many of its members are present.
fn cell_text(row: &Row, cell: &Cell) -> String {
    match &cell.values[..] {
        [] => String::new(),
        _ if !row.dimensions.is_empty() => format!("×{}", cell.count),
        [only] if only == "()" => String::new(),
        _ => text::values(cell),
    }
}

struct Sheet<'a> {
    canvas: Canvas,
    columns: &'a Columns,
    right: i32,
    /// Of the row being drawn.
    top: i32,
}

impl Sheet<'_> {
    fn middle(&self) -> i32 {
        self.top + ROW_HEIGHT / 2
    }

    fn heading(&mut self, words: &str, colour: &'static str) {
        let words = text::shortened(words, MOST_CHARACTERS);
        self.canvas
            .text(MARGIN, self.middle(), Font { colour, ..HEADING }, &words);
    }

    fn rule(&mut self) {
        self.top += 4;
        let (top, right) = (self.top, self.right);
        self.canvas.shape(
            "path",
            format_args!(r#"d="M{MARGIN},{top}H{right}" stroke="{RULE}""#),
        );
        self.top += 2;
    }

    fn numbers(&mut self, heading: &str, numbers: impl Iterator<Item = u64>) {
        self.heading(heading, MUTED);
        for (&(left, width), number) in self.columns.iter().zip(numbers) {
            self.canvas.text(
                left + width / 2,
                self.middle(),
                CENTRED,
                &number.to_string(),
            );
        }
        self.top += ROW_HEIGHT;
    }

    /// A line where it is absent, a box where it is present, and nothing outside its life.
    fn signal(&mut self, row: &Row, Colours { strong, soft }: Colours) {
        self.heading(&row_name(row), INK);
        let middle = self.middle();
        for (&(left, width), cell) in self.columns.iter().zip(&row.cells) {
            let Some(cell) = cell else { continue };
            self.canvas.shape(
                "path",
                format_args!(r#"d="M{left},{middle}h{width}" stroke="{strong}" opacity="0.35""#),
            );
            if cell.count == 0 {
                continue;
            }
            let frame = Rectangle {
                left: left + 3,
                top: self.top + 3,
                width: width - 6,
                height: ROW_HEIGHT - 6,
            };
            let (fill, colour) = if cell.had_input {
                (strong, PAPER)
            } else {
                (soft, INK)
            };
            let words = text::shortened(&cell_text(row, cell), MOST_CHARACTERS);
            self.canvas.group(&text::values(cell), |canvas| {
                canvas.rectangle(frame, 4, fill, strong);
                canvas.text(left + width / 2, middle, Font { colour, ..CENTRED }, &words);
            });
        }
        self.top += ROW_HEIGHT;
    }
}
