//! A family of signals as SVG paths, so that the page draws thousands of members in a few elements.

use std::fmt::Write;

use serde::{Deserialize, Serialize};
use spi_core::report::run::{Grid, SignalInfo};

/// A family with one index is wrapped into lines this long.
const MEMBERS_IN_A_LINE: u32 = 20;

#[derive(Serialize, Deserialize)]
pub struct GridPicture {
    pub info: SignalInfo,
    pub is_free: bool,
    pub dimensions: Vec<u64>,
    pub rows: u32,
    pub columns: u32,
    /// How many members are drawn, from the first.
    pub members: u32,
    pub layers: Vec<GridLayer>,
    /// Every family that can be drawn, this one included.
    pub families: Vec<String>,
}

/// The members that hold the same values.
#[derive(Serialize, Deserialize)]
pub struct GridLayer {
    pub label: String,
    pub count: u32,
    /// A point at (column, row) for each, which the line's cap turns into a shape.
    pub path: String,
}

impl GridPicture {
    /// Of the family `chosen`, or else of the one that the outside sees.
    pub(super) fn of(grids: Vec<Grid>, chosen: Option<&str>) -> Option<Self> {
        let families = grids.iter().map(|grid| grid.info.name.clone()).collect();
        let grid = grids
            .into_iter()
            .min_by_key(|grid| (Some(grid.info.name.as_str()) != chosen, !grid.is_free))?;
        let members = grid.cells.len() as u32;
        let columns = match grid.dimensions.len() {
            1 => grid.columns.min(MEMBERS_IN_A_LINE),
            _ => grid.columns,
        };
        let layer = |label| GridLayer {
            label,
            count: 0,
            path: String::new(),
        };
        let mut layers: Vec<_> = grid.labels.into_iter().map(layer).collect();
        for (position, mark) in (0_u32..).zip(grid.cells) {
            if let Some(layer) = mark
                .checked_sub(1)
                .and_then(|it| layers.get_mut(usize::from(it)))
            {
                layer.count += 1;
                _ = write!(
                    layer.path,
                    "M{} {}h0",
                    position % columns,
                    position / columns
                );
            }
        }
        Some(Self {
            info: grid.info,
            is_free: grid.is_free,
            dimensions: grid.dimensions,
            rows: members.div_ceil(columns.max(1)),
            columns,
            members,
            layers,
            families,
        })
    }

    /// The name of the member drawn at a place, if one is.
    pub fn member_at(&self, row: u32, column: u32) -> Option<String> {
        let (name, position) = (
            &self.info.name,
            row.checked_mul(self.columns)?.checked_add(column)?,
        );
        (column < self.columns && position < self.members).then(|| match self.dimensions.len() {
            1 => format!("{name}[{position}]"),
            _ => format!("{name}[{row}][{column}]"),
        })
    }
}
