//! A family of signals as a picture.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::SignalInfo;
use super::timeline::is_spelt_out;
use super::views::{shown_values, signal_info};
use crate::machine::{Machine, Value};

const MOST_GRIDS: usize = 6;
const MOST_CELLS_A_SIDE: u64 = 200;
const MOST_LABELS: usize = 16;
const MOST_VALUES_IN_A_LABEL: usize = 3;

/// A family with two indices, or a long one with one, at the current position.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Grid {
    pub info: SignalInfo,
    pub is_free: bool,
    pub dimensions: Vec<u64>,
    /// The part that `cells` covers, from the first member. One index makes one row.
    pub rows: u32,
    pub columns: u32,
    /// Row by row: 0 for an absent member, and else 1 plus a position in `labels`.
    pub cells: Vec<u8>,
    /// What members hold, in alphabetical order, as in `alive` or `8 values`.
    pub labels: Vec<String>,
}

/// The grids of those of `families` that have a picture.
pub(super) fn grids(machine: &Machine, families: impl Iterator<Item = usize>) -> Vec<Grid> {
    families
        .filter_map(|family| grid(machine, family))
        .take(MOST_GRIDS)
        .collect()
}

fn grid(machine: &Machine, number: usize) -> Option<Grid> {
    let family = machine.family(number);
    let (height, width) = match *family.dimensions {
        [length] if !is_spelt_out(&family) => (1, length),
        [height, width] if family.member_count > 0 => (height, width),
        _ => return None,
    };
    let (rows, columns) = (height.min(MOST_CELLS_A_SIDE), width.min(MOST_CELLS_A_SIDE));
    let mut members: BTreeMap<String, Vec<usize>> = BTreeMap::new();
    for signal in machine.present_signals() {
        let Some((_, position)) = machine
            .membership(machine.identity(signal))
            .filter(|it| it.0 == number)
        else {
            continue;
        };
        let (row, column) = (u64::from(position) / width, u64::from(position) % width);
        if row < rows && column < columns {
            let mut label = label(machine, signal);
            if members.len() >= MOST_LABELS && !members.contains_key(&label) {
                label = "…".to_owned();
            }
            members
                .entry(label)
                .or_default()
                .push((row * columns + column) as usize);
        }
    }
    let mut cells = vec![0; (rows * columns) as usize];
    for (mark, positions) in (1..).zip(members.values()) {
        positions
            .iter()
            .for_each(|&position| cells[position] = mark);
    }
    Some(Grid {
        is_free: family.origin.is_free,
        dimensions: family.dimensions.to_vec(),
        info: signal_info(machine, family.name, &family.origin),
        rows: rows as u32,
        columns: columns as u32,
        cells,
        labels: members.into_keys().collect(),
    })
}

fn label(machine: &Machine, signal: Value) -> String {
    let count = machine.values_on(signal).len();
    if count > MOST_VALUES_IN_A_LABEL {
        return format!("{count} values");
    }
    let mut values = shown_values(machine, signal, count);
    values.sort();
    values.join(", ")
}
