//! A run as a Value Change Dump, for waveform viewers. An instant lasts one unit of time.

use std::fmt::Write;

use super::text;
use crate::report::run::{Cell, Instant, Row, Timeline};

/// The characters of an identifier code: the printable ones after `#` and `$`, which start commands.
const CODE_CHARACTERS: std::ops::RangeInclusive<u8> = b'%'..=b'~';

struct Variable {
    /// Its type and width.
    kind: &'static str,
    name: String,
    /// One for each instant, as it stands before the variable's code.
    values: Vec<String>,
}

pub(crate) fn of_timeline(timeline: &Timeline) -> String {
    let measure = |name: &str, of: fn(&Instant) -> u64| Variable {
        kind: "integer 64",
        name: name.to_owned(),
        values: timeline
            .instants
            .iter()
            .map(|it| binary(Some(of(it))))
            .collect(),
    };
    // No region can have this name, since `main` is reserved.
    let measures = vec![
        measure("size", |it| it.size),
        measure("steps", |it| it.steps),
    ];
    let mut scopes = vec![("main", measures)];
    for rows in timeline
        .rows
        .chunk_by(|one, next| one.info.region == next.info.region)
    {
        scopes.push((
            &rows[0].info.region,
            rows.iter().flat_map(variables).collect(),
        ));
    }

    let mut vcd = "$version spi $end\n$timescale 1 s $end\n".to_owned();
    let mut coded: Vec<(String, &Variable)> = Vec::new();
    for (scope, variables) in &scopes {
        _ = writeln!(vcd, "$scope module {scope} $end");
        for variable in variables {
            let code = code(coded.len());
            _ = writeln!(vcd, "$var {} {code} {} $end", variable.kind, variable.name);
            coded.push((code, variable));
        }
        vcd += "$upscope $end\n";
    }
    vcd += "$enddefinitions $end\n";
    for (position, Instant { instant, .. }) in timeline.instants.iter().enumerate() {
        _ = writeln!(vcd, "#{instant}");
        for (code, Variable { values, .. }) in &coded {
            if values[..position].last() != Some(&values[position]) {
                _ = writeln!(vcd, "{}{code}", values[position]);
            }
        }
    }
    // A last time gives the last instant its width.
    let end = timeline.instants.last().map_or(0, |last| last.instant + 1);
    vcd + &format!("#{end}\n")
}

/// A wire that is 1 where the signal is present, and `x` outside its life; then what it holds.
fn variables(row: &Row) -> Vec<Variable> {
    // Brackets would be read as the bits of a vector.
    let name = row.info.name.replace('[', "(").replace(']', ")");
    let variable = |kind, suffix: &str, value: &dyn Fn(Option<&Cell>) -> String| Variable {
        kind,
        name: format!("{name}{suffix}"),
        values: row.cells.iter().map(|cell| value(cell.as_ref())).collect(),
    };
    let presence = |cell: Option<&Cell>| {
        cell.map_or("x", |it| if it.count > 0 { "1" } else { "0" })
            .to_owned()
    };
    let count = |cell: Option<&Cell>| binary(cell.map(|it| it.count.into()));
    let number = |cell: Option<&Cell>| match cell.map(|it| &it.values[..]) {
        Some([]) => "bz ".to_owned(),
        Some([only]) => binary(only.parse().ok()),
        _ => binary(None),
    };
    // A string ends at a space, and may not be empty.
    let spelt = |cell: Option<&Cell>| {
        format!(
            "s{} ",
            text::values(cell.unwrap_or(&Cell::default())).replace(' ', "")
        )
    };

    let mut variables = vec![variable("wire 1", "", &presence)];
    if !row.dimensions.is_empty() {
        variables.push(variable("integer 32", ":count", &count));
    } else if row.info.carries != "unit" {
        variables.push(variable("string 1", ":values", &spelt));
        variables
            .extend((row.info.carries == "nat").then(|| variable("wire 64", ":number", &number)));
    }
    variables
}

fn binary(number: Option<u64>) -> String {
    number.map_or("bx ".to_owned(), |number| format!("b{number:b} "))
}

fn code(number: usize) -> String {
    let base = CODE_CHARACTERS.len();
    let rests = std::iter::successors(Some(number), |rest| Some(rest / base).filter(|&it| it > 0));
    rests
        .map(|rest| char::from(CODE_CHARACTERS.start() + (rest % base) as u8))
        .collect()
}
