//! What a run emits on the watched signals, in a form that two programs can be compared by.

use std::collections::BTreeSet;
use std::fmt::Write;

use super::Exercise;
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::report::run::{Emitted, Run, Settings};
use crate::types::compile;

/// Each test runs under the seeds below this.
pub(super) const SEEDS: u64 = 8;
const STEP_BUDGET: u64 = 1_000_000;
const MEMORY_LIMIT: usize = 128 << 20;

/// Stands for every signal made by `new`, since its name is up to the program.
const FRESH: &str = "ν";

/// The emissions of an instant, as `tick` or `out(7)`.
pub(super) type Emissions = BTreeSet<String>;

/// A run, instant by instant.
pub(super) struct Observer<'a> {
    run: Run,
    watch: &'a [String],
    made_in_main: Vec<String>,
    stop: &'a dyn Fn() -> bool,
}

impl<'a> Observer<'a> {
    pub(super) fn start(
        exercise: &'a Exercise,
        program: &str,
        seed: u64,
        stop: &'a dyn Fn() -> bool,
    ) -> Result<Self, Box<Diagnostic>> {
        let settings = Settings {
            seed,
            step_budget: STEP_BUDGET,
            memory_limit: MEMORY_LIMIT,
            ..Settings::default()
        };
        let run = Run::start(program, &settings).map_err(|mut errors| errors.swap_remove(0))?;
        Ok(Self {
            run,
            watch: &exercise.watch,
            made_in_main: made_in_main(program),
            stop,
        })
    }

    pub(super) fn next_instant(&mut self) -> Result<Emissions, Box<Diagnostic>> {
        if (self.stop)() {
            return Err(Box::new(Diagnostic::error(
                Code::Timeout,
                Span::default(),
                "time ran out",
            )));
        }
        self.run
            .next_instant()
            .map_err(|failure| failure.diagnostic)?;
        let mut emissions = Emissions::new();
        for Emitted { signal, values } in self.run.signals()? {
            if is_watched(self.watch, &signal) {
                emissions.extend(values.iter().map(|value| match value.as_str() {
                    "()" => signal.clone(),
                    value => format!(
                        "{signal}({})",
                        without_fresh_names(value, &self.made_in_main)
                    ),
                }));
            }
        }
        Ok(emissions)
    }
}

/// Reads the lines of a trace. An instant that has none is silent.
pub(super) fn parse(text: &str, exercise: &Exercise) -> Result<Vec<Emissions>, String> {
    let mut trace = vec![Emissions::new(); exercise.instants as usize];
    for line in text.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let (instant, emissions) = line.split_once(':').unwrap_or_default();
        let instant: usize = instant
            .trim()
            .parse()
            .map_err(|_| format!("`{line}` should look like `2: out(7) | tick`"))?;
        let expected = trace
            .get_mut(instant)
            .ok_or_else(|| format!("`{line}` is past the last instant"))?;
        for emission in emissions
            .split('|')
            .map(standard_spacing)
            .filter(|it| !it.is_empty())
        {
            if !is_watched(&exercise.watch, &emission) {
                return Err(format!("`{emission}` is not on a watched signal"));
            }
            expected.insert(emission);
        }
    }
    Ok(trace)
}

pub(super) fn print(trace: &[Emissions]) -> String {
    let mut text = String::new();
    for (instant, emissions) in trace.iter().enumerate().filter(|(_, it)| !it.is_empty()) {
        _ = writeln!(
            text,
            "{instant}: {}",
            Vec::from_iter(emissions.iter().cloned()).join(" | ")
        );
    }
    text
}

fn is_watched(watch: &[String], emission: &str) -> bool {
    let name = emission.split(['[', '(']).next();
    watch.iter().any(|watched| Some(watched.as_str()) == name)
}

/// A run prints a space after each comma, and nowhere else.
fn standard_spacing(emission: &str) -> String {
    emission
        .split_whitespace()
        .collect::<String>()
        .replace(',', ", ")
}

/// `req(reply#3, c[0])` gives `req(ν, ν)`, if `main` makes `c`.
fn without_fresh_names(value: &str, made_in_main: &[String]) -> String {
    let ends_word = |character| "()[], ".contains(character);
    let (mut plain, mut rest) = (String::new(), value);
    while let Some(first) = rest.chars().next() {
        let length = if ends_word(first) {
            1
        } else {
            rest.find(ends_word).unwrap_or(rest.len())
        };
        let word;
        (word, rest) = rest.split_at(length);
        let is_fresh = word.contains('#') || made_in_main.iter().any(|name| name == word);
        plain.push_str(if is_fresh { FRESH } else { word });
        while is_fresh
            && let Some((_index, after)) = rest.strip_prefix('[').and_then(|it| it.split_once(']'))
        {
            rest = after;
        }
    }
    plain
}

/// A run prints these with no serial number.
fn made_in_main(source: &str) -> Vec<String> {
    let program = compile(source, &[]).program.unwrap_or_default();
    let names = program
        .main
        .into_iter()
        .flat_map(|main| main.locals)
        .map(|local| local.name);
    names
        .filter(|name| program.signals.iter().all(|signal| signal.name != *name))
        .collect()
}
