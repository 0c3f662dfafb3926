//! A row for each signal, grouped by region, and a column for each instant.

use std::ops::Range;

use leptos::html;
use leptos::prelude::*;
use spi_core::report::run::{Cell, Instant, Phase, Position, Row, Snapshot, Visibility};
use web_sys::HtmlElement;

use super::driver::{Run, use_run};
use super::input::{InputForm, Target};
use super::parts::{
    action, classes, code, draw, group, keep_in_sight, nothing, shortcut, signal_button,
    small_button, text,
};
use crate::app::Subject;
use crate::controls::icon;

/// Columns for instants still to come, where inputs can be given ahead.
const INSTANTS_AHEAD: u64 = 3;
const FEWEST_COLUMNS: u64 = 12;
const MOST_LINES_IN_A_CELL: usize = 3;
const MOST_ROWS: u32 = 256;

#[component]
pub fn Timeline() -> AnyView {
    let (run, form) = (use_run(), expect_context::<InputForm>());
    let scroller = NodeRef::<html::Div>::new();
    keep_in_sight(run.frame, scroller, "thead .now", scroll_to_column);
    keep_in_sight(run.frame, scroller, ".changed", scroll_to_row);
    view! {
        <div class="timeline" role="region" aria-label="Timeline" tabindex="0" node_ref=scroller>
            {draw(run.frame, move |frame| Table::new(run, form, &frame.snapshot).draw())}
        </div>
    }
    .into_any()
}

/// Keeps a column clear of the names on the left, with some of the next in sight.
fn scroll_to_column(scroller: &HtmlElement, column: &HtmlElement) {
    let names = scroller
        .query_selector("th")
        .ok()
        .flatten()
        .map_or(0, |corner| corner.client_width());
    let (left, room) = (
        column.offset_left() - names,
        scroller.client_width() - names,
    );
    let least = left + column.offset_width() + room / 5 - room;
    scroller.set_scroll_left(scroller.scroll_left().max(least).min(left));
}

/// Keeps a row clear of the headings above and the measures below.
fn scroll_to_row(scroller: &HtmlElement, cell: &HtmlElement) {
    let height_of = |part| {
        let part = scroller.query_selector(part).ok().flatten();
        part.map_or(0, |part| part.client_height())
    };
    let bottom = cell.offset_top() + cell.offset_height() + height_of("tfoot");
    let least = scroller.scroll_top().max(bottom - scroller.client_height());
    scroller.set_scroll_top(least.min(cell.offset_top() - height_of("thead")));
}

struct Table<'a> {
    run: Run,
    form: InputForm,
    snapshot: &'a Snapshot,
    instants: Range<u64>,
}

impl<'a> Table<'a> {
    fn new(run: Run, form: InputForm, snapshot: &'a Snapshot) -> Self {
        let (now, known) = (snapshot.position.instant, &snapshot.timeline.instants);
        let first = known.first().map_or(now, |it| it.instant);
        let end = (first + FEWEST_COLUMNS.max(known.len() as u64)).max(now + 1 + INSTANTS_AHEAD);
        Self {
            run,
            form,
            snapshot,
            instants: first..end,
        }
    }

    fn draw(&self) -> AnyView {
        let rows = &self.snapshot.timeline.rows;
        let regions = rows.chunk_by(|above, below| above.info.region == below.info.region);
        let regions: Vec<_> = regions.map(|rows| self.region(rows)).collect();
        let headings: Vec<_> = self
            .instants
            .clone()
            .map(|instant| self.heading(instant))
            .collect();
        view! {
            <table>
                <thead><tr><th scope="col" class="timeline-label">"instant"</th>{headings}</tr></thead>
                {regions}
                <tfoot>
                    {self.measure("size", "The program's size at the start of the instant", |it| it.size)}
                    {self.measure("steps", "The steps that the instant took, those of functions included", |it| it.steps)}
                </tfoot>
            </table>
            {self.footnote()}
        }
        .into_any()
    }

    fn tense(&self, instant: u64) -> &'static str {
        match self.snapshot.position.instant {
            now if instant < now => "past",
            now if instant == now => "now",
            _ => "future",
        }
    }

    fn heading(&self, instant: u64) -> AnyView {
        let run = self.run;
        let label = vec![text("", &instant.to_string())];
        let button = shortcut("", &format!("Go to instant {instant}"), label, move || {
            run.seek(Position::end_of(instant))
        });
        view! { <th scope="col" class=self.tense(instant)>{button}</th> }.into_any()
    }

    fn measure(
        &self,
        name: &'static str,
        meaning: &'static str,
        of: fn(&Instant) -> u64,
    ) -> AnyView {
        let mut known = self.snapshot.timeline.instants.iter();
        let cells = self.instants.clone().map(|instant| {
            view! { <td class=self.tense(instant)>{known.next().map(|it| of(it).to_string())}</td> }.into_any()
        });
        let cells: Vec<_> = cells.collect();
        view! { <tr><th scope="row" class="timeline-label" title=meaning>{name}</th>{cells}</tr> }
            .into_any()
    }

    fn region(&self, rows: &[Row]) -> AnyView {
        let class = rows
            .first()
            .map(|row| self.run.app.region_class(&row.info.region));
        let rows: Vec<_> = rows
            .iter()
            .enumerate()
            .map(|(index, row)| self.row(row, index == 0))
            .collect();
        view! { <tbody class=class>{rows}</tbody> }.into_any()
    }

    fn row(&self, row: &Row, names_region: bool) -> AnyView {
        let (app, region, span) = (self.run.app, row.info.region.clone(), row.info.span);
        let badge = if names_region {
            let (name, label) = (format!("Region {region}"), vec![text("truncated", &region)]);
            action("region-badge", &name, label, move || {
                app.pick(Subject::Region(region.clone()), vec![span])
            })
        } else {
            nothing()
        };
        let name = row
            .dimensions
            .iter()
            .fold(row.info.name.clone(), |name, length| {
                format!("{name}[{length}]")
            });
        let signal = signal_button(
            app,
            &row.info,
            "timeline-signal",
            vec![text("truncated", &name), visibility_icon(row.visibility)],
        );
        let label = group(
            "timeline-names",
            vec![group("timeline-region", vec![badge]), signal],
        );
        let cells: Vec<_> = self
            .instants
            .clone()
            .enumerate()
            .map(|(column, instant)| self.cell(row, column, instant))
            .collect();
        view! { <tr data-signal=row.info.name.clone()><th scope="row">{label}</th>{cells}</tr> }
            .into_any()
    }

    fn cell(&self, row: &Row, column: usize, instant: u64) -> AnyView {
        let (run, form, name) = (self.run, self.form, &row.info.name);
        let at = |column: usize| row.cells.get(column).and_then(Option::as_ref);
        let (cell, has_run) = (at(column), column < row.cells.len());
        let is_fresh = row.visibility != Visibility::Free;
        let takes_input = !is_fresh
            || row
                .cells
                .iter()
                .take(column)
                .flatten()
                .any(|cell| cell.is_extruded);
        let is_unknown_yet = !has_run
            || (instant == self.snapshot.position.instant && self.snapshot.phase != Phase::Ended);
        let mut inputs = self
            .snapshot
            .script
            .inputs
            .iter()
            .filter(|input| input.instant == instant && input.signal == *name)
            .peekable();
        let is_first_known = instant == 0 || (column > 0 && at(column - 1).is_none());
        let step = &self.snapshot.step;
        let class = classes(
            self.tense(instant),
            &[
                ("alive", cell.is_some()),
                ("fresh", is_fresh),
                ("born", is_fresh && cell.is_some() && is_first_known),
                (
                    "retires",
                    is_fresh && cell.is_some() && matches!(row.cells.get(column + 1), Some(None)),
                ),
                ("given", inputs.peek().is_some()),
                (
                    "changed",
                    instant == self.snapshot.position.instant
                        && step
                            .emitted
                            .iter()
                            .chain(&step.received)
                            .any(|it| it.signal == *name),
                ),
            ],
        );
        let (state, content) = match cell {
            Some(cell) if cell.count > 0 => present(row, cell),
            _ if !has_run => (
                "to come".into(),
                inputs.map(|input| value(&input.value, true)).collect(),
            ),
            Some(_) if is_unknown_yet => ("nothing so far".into(), Vec::new()),
            Some(_) => ("absent".into(), Vec::new()),
            None => ("not in use".into(), Vec::new()),
        };
        let description = format!("{name} in instant {instant}: {state}");
        let button = if takes_input {
            let target = Target::of_row(row, instant);
            shortcut(
                "takes-input",
                &format!("{description}. Give input"),
                content,
                move || form.give(&target),
            )
        } else {
            shortcut("", &description, content, move || {
                run.seek(Position::end_of(instant))
            })
        };
        view! { <td class=class data-instant=instant.to_string()>{button}</td> }.into_any()
    }

    fn footnote(&self) -> AnyView {
        let (run, timeline) = (self.run, &self.snapshot.timeline);
        if !timeline.has_more_rows {
            let words = if timeline.rows.is_empty() {
                "No signal is in use."
            } else {
                ""
            };
            return group("timeline-note", vec![text("", words)]);
        }
        let mut parts = vec![text("", "Some signals are left out.")];
        if run.window.read().rows < MOST_ROWS {
            parts.push(small_button("Show more signals", move || {
                run.window.update(|window| window.rows *= 4);
                run.redraw();
            }));
        }
        group("timeline-note", parts)
    }
}

/// What a cell holds, in words and as drawn.
fn present(row: &Row, cell: &Cell) -> (String, Vec<AnyView>) {
    let count = cell.count as usize;
    let words = cell.values.join(", ")
        + if count > cell.values.len() {
            ", …"
        } else {
            ""
        };
    if !row.dimensions.is_empty() {
        return (
            format!("{count} present: {words}"),
            vec![value(&format!("×{count}"), cell.had_input)],
        );
    }
    let shown = if count > MOST_LINES_IN_A_CELL {
        MOST_LINES_IN_A_CELL - 1
    } else {
        count
    };
    let mut lines: Vec<_> = cell
        .values
        .iter()
        .take(shown)
        .map(|it| value(it, cell.had_input))
        .collect();
    if count > shown {
        lines.push(text("timeline-more", &format!("+{} more", count - shown)));
    }
    (words, lines)
}

fn value(value: &str, is_input: bool) -> AnyView {
    let is_unit = matches!(value, "" | "()");
    code(
        &classes(
            "timeline-value truncated",
            &[("unit", is_unit), ("input-value", is_input)],
        ),
        if is_unit { "()" } else { value },
    )
}

pub fn visibility_icon(visibility: Visibility) -> AnyView {
    let (name, meaning) = match visibility {
        Visibility::Free => return nothing(),
        Visibility::Private => ("lock", "Private: made by new, and unknown outside"),
        Visibility::Extruded => (
            "arrow-up-right",
            "Extruded: made by new, and now known outside",
        ),
    };
    view! { <span class="run-visibility" title=meaning>{icon(name)}</span> }.into_any()
}
