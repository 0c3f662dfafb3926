//! A row for each signal and a column for each instant.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::views::{shown_values, signal_info, visibility};
use super::{Failure, Instant, Run, Settings, SignalInfo, Visibility};
use crate::diagnostic::Diagnostic;
use crate::machine::{FamilyFacts, Identity, Machine, Origin, Pace, Value};

/// A family with one index and no more members than this has a row for each.
const MOST_MEMBERS_SPELT_OUT: usize = 16;
pub(super) const MOST_ROWS: usize = 256;
const MOST_VALUES_IN_A_CELL: usize = 8;
const NODES_SEARCHED: usize = 20_000;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Timeline {
    /// Consecutive instants. The current one shows what has happened in it so far.
    pub instants: Vec<Instant>,
    /// Grouped by region.
    pub rows: Vec<Row>,
    /// Whether some signals were left out, for lack of room.
    pub has_more_rows: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Row {
    pub info: SignalInfo,
    /// In the last column where it is alive.
    pub visibility: Visibility,
    /// Empty unless the row stands for a whole family.
    pub dimensions: Vec<u64>,
    /// One for each instant. `None` before a fresh signal is made, and after it retires.
    pub cells: Vec<Option<Cell>>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Cell {
    /// How many values it holds: 0 if it is absent. For a family, how many members are present.
    pub count: u32,
    /// The first few values, or members' names.
    pub values: Vec<String>,
    pub had_input: bool,
    /// Whether it has been extruded, by the end of this instant.
    pub is_extruded: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Key {
    Signal(Identity),
    Family(usize),
}

/// One instant of the timeline.
#[derive(Clone)]
pub(super) struct Column {
    measures: Instant,
    entries: BTreeMap<Key, Entry>,
    is_cut: bool,
    /// What it took to make, in steps.
    pub work: u64,
}

#[derive(Clone, Default)]
struct Entry {
    cell: Cell,
    /// Whether a thread still holds it, so that it is alive in the next instant.
    is_held: bool,
}

pub(super) fn is_spelt_out(family: &FamilyFacts) -> bool {
    family.dimensions.len() == 1 && family.member_count <= MOST_MEMBERS_SPELT_OUT
}

impl Column {
    #[cfg_attr(panic = "immediate-abort", optimize(speed))]
    pub(super) fn of(machine: &Machine) -> Self {
        let mut column = Self {
            measures: Instant::of(machine),
            entries: BTreeMap::new(),
            is_cut: false,
            work: 0,
        };
        let mut keys = Keys {
            machine,
            last_family: None,
            spelt_out: BTreeMap::new(),
        };
        for signal in machine.single_free_signals() {
            column.entry(keys.of(signal));
        }
        for family in machine.free_families() {
            let members = machine
                .members_of_free_family(family)
                .iter()
                .take(MOST_MEMBERS_SPELT_OUT);
            members.for_each(|&member| _ = column.entry(keys.of(member)));
        }
        let mut last_key = None;
        for signal in machine.signals_held(machine.threads(), NODES_SEARCHED) {
            column.work += 16;
            let key = keys.of(signal);
            if last_key.replace(key) != Some(key)
                && let Some(entry) = column.entry(key)
            {
                entry.is_held = true;
                entry.cell.is_extruded =
                    matches!(key, Key::Signal(_)) && machine.is_extruded(signal);
            }
        }
        let extruded_alone = machine
            .just_extruded()
            .filter(|&signal| machine.values_on(signal).is_empty());
        for signal in machine.used_signals().chain(extruded_alone) {
            let key = keys.of(signal);
            if let Some(entry) = column.entry(key) {
                entry.cell.add(machine, key, signal);
            }
        }
        column
    }

    fn entry(&mut self, key: Key) -> Option<&mut Entry> {
        self.work += 4;
        if self.entries.len() >= MOST_ROWS && !self.entries.contains_key(&key) {
            self.is_cut = true;
            return None;
        }
        Some(self.entries.entry(key).or_default())
    }

    pub(super) fn families(&self) -> impl Iterator<Item = usize> {
        self.entries.keys().filter_map(|key| match key {
            Key::Family(family) => Some(*family),
            Key::Signal(_) => None,
        })
    }
}

impl Cell {
    fn add(&mut self, machine: &Machine, key: Key, signal: Value) {
        let count = machine.values_on(signal).len() as u32;
        self.had_input |= machine.had_input(signal);
        match key {
            Key::Signal(_) => {
                (self.count, self.values) =
                    (count, shown_values(machine, signal, MOST_VALUES_IN_A_CELL));
                self.is_extruded = machine.is_extruded(signal);
            }
            Key::Family(_) if count > 0 => {
                self.count += 1;
                if self.values.len() < MOST_VALUES_IN_A_CELL {
                    self.values.push(machine.show(signal));
                }
            }
            Key::Family(_) => {}
        }
    }
}

/// Finds the row of a signal.
struct Keys<'a> {
    machine: &'a Machine,
    /// The family that was met last, and whether it is spelt out.
    last_family: Option<(usize, bool)>,
    spelt_out: BTreeMap<usize, bool>,
}

impl Keys<'_> {
    #[inline]
    fn of(&mut self, signal: Value) -> Key {
        let identity = self.machine.identity(signal);
        match self.machine.membership(identity) {
            Some((family, _)) if !self.is_spelt_out(family) => Key::Family(family),
            _ => Key::Signal(identity),
        }
    }

    #[inline]
    fn is_spelt_out(&mut self, family: usize) -> bool {
        if let Some((last, answer)) = self.last_family
            && last == family
        {
            return answer;
        }
        let known = self.spelt_out.entry(family);
        let answer = *known.or_insert_with(|| is_spelt_out(&self.machine.family(family)));
        self.last_family = Some((family, answer));
        answer
    }
}

impl Timeline {
    /// `before` is the column before the first. Where there are more signals than `most_rows`,
    /// the free ones stay, then those alive nearest to the instant `focus`.
    pub(super) fn of(
        machine: &Machine,
        before: Option<&Column>,
        columns: &[&Column],
        focus: u64,
        most_rows: usize,
    ) -> Self {
        let mut distances: BTreeMap<Key, u64> = BTreeMap::new();
        for column in before.iter().chain(columns) {
            let distance = column.measures.instant.abs_diff(focus);
            for &key in column.entries.keys() {
                distances
                    .entry(key)
                    .and_modify(|least| *least = distance.min(*least))
                    .or_insert(distance);
            }
        }
        let mut keys: Vec<Key> = distances.keys().copied().collect();
        keys.sort_by_cached_key(|key| (Reverse(key.origin(machine).is_free), distances[key]));
        let mut alive = keys
            .into_iter()
            .filter_map(|key| Some((key, key.cells(before, columns)?)));
        let mut rows: Vec<_> = alive.by_ref().take(most_rows).collect();
        let has_more_rows = alive.next().is_some() || columns.iter().any(|column| column.is_cut);
        rows.sort_by_cached_key(|&(key, _)| {
            let origin = key.origin(machine);
            (
                machine.program().region_of(origin.ty),
                Reverse(origin.is_free),
                origin.span,
                key,
            )
        });
        Self {
            instants: columns.iter().map(|column| column.measures).collect(),
            rows: rows
                .into_iter()
                .map(|(key, cells)| key.row(machine, cells))
                .collect(),
            has_more_rows,
        }
    }
}

impl Key {
    fn origin(self, machine: &Machine) -> Origin {
        match self {
            Self::Signal(identity) => machine.origin(identity),
            Self::Family(family) => machine.family(family).origin,
        }
    }

    /// `None` if it is alive in none of `columns`.
    fn cells(self, before: Option<&Column>, columns: &[&Column]) -> Option<Vec<Option<Cell>>> {
        let mut inherited = before.and_then(|column| column.entries.get(&self));
        let cells = columns.iter().map(|column| {
            let entry = column.entries.get(&self);
            let held = std::mem::replace(&mut inherited, entry).filter(|entry| entry.is_held);
            let idle = || {
                held.map(|entry| Cell {
                    is_extruded: entry.cell.is_extruded,
                    ..Cell::default()
                })
            };
            entry.map(|entry| entry.cell.clone()).or_else(idle)
        });
        Some(cells.collect::<Vec<_>>()).filter(|cells| cells.iter().any(Option::is_some))
    }

    fn row(self, machine: &Machine, cells: Vec<Option<Cell>>) -> Row {
        let (name, dimensions) = match self {
            Self::Signal(identity) => (machine.name_of(identity), Vec::new()),
            Self::Family(family) => {
                let family = machine.family(family);
                (family.name, family.dimensions.to_vec())
            }
        };
        let (origin, is_extruded) = (
            self.origin(machine),
            cells.iter().flatten().any(|cell| cell.is_extruded),
        );
        Row {
            info: signal_info(machine, name, &origin),
            visibility: visibility(&origin, is_extruded),
            dimensions,
            cells,
        }
    }
}

/// The timeline of the first `instants` of a run, and the failure that cut it short.
pub(crate) fn record_timeline(
    source: &str,
    settings: &Settings,
    instants: u64,
) -> Result<(Timeline, Option<Failure>), Vec<Diagnostic>> {
    let mut run = Run::start_at(Pace::Stepwise, source, settings)?;
    let mut columns = Vec::new();
    let failure = (0..instants).find_map(|_| {
        let failure = run.next_instant().err();
        columns.extend(failure.is_none().then(|| Column::of(&run.player.machine)));
        failure
    });
    let timeline = Timeline::of(
        &run.player.machine,
        None,
        &Vec::from_iter(&columns),
        0,
        MOST_ROWS,
    );
    Ok((timeline, failure.map(|failure| *failure)))
}
