//! A family of signals as a grid, at the current position.

use leptos::prelude::*;
use spi_core::report::run::Phase;
use spi_worker::run::{Frame, GridPicture};
use wasm_bindgen::JsCast;
use web_sys::{Element, MouseEvent};

use super::driver::{Run, use_run};
use super::input::{InputForm, Target};
use super::parts::{action, classes, code, draw, group, nothing, text};

/// How many `.layer-N` looks the style sheet has.
const MARKS: usize = 6;

#[component]
pub fn FamilyGrid() -> AnyView {
    let (run, form) = (use_run(), expect_context::<InputForm>());
    let has_grid = Memo::new(move |_| run.with_frame(|frame| frame.grid.is_some()) == Some(true));
    let pointed = RwSignal::new(None::<String>);
    let member_under = move |event: &MouseEvent| {
        let frame = run.frame.get_untracked()?;
        let (grid, board) = (
            frame.grid.as_ref()?,
            event
                .target()?
                .unchecked_into::<Element>()
                .closest("svg")
                .ok()??,
        );
        let bounds = board.get_bounding_client_rect();
        let row =
            (f64::from(event.client_y()) - bounds.top()) / bounds.height() * f64::from(grid.rows);
        let column = (f64::from(event.client_x()) - bounds.left()) / bounds.width()
            * f64::from(grid.columns);
        grid.member_at(row as u32, column as u32)
    };
    let give_input = move |event: MouseEvent| {
        let (Some(member), Some(frame)) = (member_under(&event), run.frame.get_untracked()) else {
            return;
        };
        if let Some(grid) = frame.grid.as_ref().filter(|grid| grid.is_free) {
            form.give(&Target::new(
                member,
                &grid.info,
                frame.snapshot.position.instant,
            ));
        }
    };
    let figure = move || {
        view! {
            <figure class="run-grid">
                <div class="run-board" title=pointed on:click=give_input on:mousemove=move |event| pointed.set(member_under(&event))>
                    {draw(run.frame, move |frame| frame.grid.as_ref().map_or_else(nothing, |grid| board(run, grid)))}
                </div>
                <figcaption>{draw(run.frame, move |frame| caption(run, frame))}</figcaption>
            </figure>
        }
    };
    (move || has_grid.get().then(figure)).into_any()
}

fn board(run: Run, grid: &GridPicture) -> AnyView {
    let GridPicture { rows, columns, .. } = grid;
    let layers = grid.layers.iter().enumerate();
    let layers = layers.map(|(index, layer)| {
        view! { <path class=mark(index) d=layer.path.clone()></path> }.into_any()
    });
    let present: u32 = grid.layers.iter().map(|layer| layer.count).sum();
    let class = classes(
        &run.app.region_class(&grid.info.region),
        &[
            ("takes-input", grid.is_free),
            ("dense", *rows.max(columns) > 60),
        ],
    );
    view! {
        <svg
            class=class
            role="img"
            aria-label=format!("{} as a grid: {present} present", grid.info.name)
            viewBox=format!("-0.5 -0.5 {columns} {rows}")
            style=format!("--rows: {rows}; --columns: {columns}")
        >
            {layers.collect::<Vec<_>>()}
        </svg>
    }
    .into_any()
}

fn caption(run: Run, frame: &Frame) -> AnyView {
    let Some(grid) = &frame.grid else {
        return nothing();
    };
    let family = |name: &String| {
        let (class, chosen) = (
            classes("run-family", &[("chosen", *name == grid.info.name)]),
            name.clone(),
        );
        action(
            &class,
            &format!("Draw {name}"),
            vec![text("", name)],
            move || {
                run.family.set(Some(chosen.clone()));
                run.redraw();
            },
        )
    };
    let mut parts: Vec<_> = grid.families.iter().map(family).collect();
    for (index, layer) in grid.layers.iter().enumerate() {
        let label = if layer.label == "()" {
            text("", "present")
        } else {
            code("truncated", &layer.label)
        };
        let swatch = text(&format!("run-swatch {}", mark(index)), "");
        parts.push(group(
            "run-key",
            vec![swatch, label, text("", &format!("×{}", layer.count))],
        ));
    }
    if grid.layers.is_empty() {
        parts.push(text(
            "",
            if frame.snapshot.phase == Phase::Ended {
                "all absent"
            } else {
                "nothing emitted yet"
            },
        ));
    }
    let total = grid
        .dimensions
        .iter()
        .fold(1, |total: u64, &length| total.saturating_mul(length));
    if total > grid.members.into() {
        parts.push(text(
            "",
            &format!("({} of {total} members drawn)", grid.members),
        ));
    }
    group(
        &format!("run-legend {}", run.app.region_class(&grid.info.region)),
        parts,
    )
}

fn mark(layer: usize) -> String {
    format!("layer-{}", layer % MARKS)
}
