use serde::Deserialize;
use spi_core::report::run::{Command, Script, Session};

use crate::support::{Signals, after, cases_folder, seeded, sorted, trace};

#[derive(Deserialize)]
struct Line {
    instant: u64,
    size: u64,
    signals: Signals,
}

/// The name, source and expected instants of every case that has a trace.
fn traced_cases() -> Vec<(String, String, Vec<Line>)> {
    let folders = std::fs::read_dir(cases_folder())
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let files = folders
        .filter(|path| path.is_dir())
        .flat_map(|folder| folder.read_dir().unwrap());
    let traces = files
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|it| it == "jsonl"));
    let cases: Vec<_> = traces
        .map(|path| {
            let lines = std::fs::read_to_string(&path).unwrap();
            let lines = lines
                .lines()
                .map(|line| serde_json::from_str(line).unwrap())
                .collect();
            (
                path.display().to_string(),
                std::fs::read_to_string(path.with_extension("spi")).unwrap(),
                lines,
            )
        })
        .collect();
    assert!(cases.len() >= 27, "found only {} traces", cases.len());
    cases
}

#[test]
fn every_trace_is_reproduced_under_any_seed() {
    for (name, source, lines) in traced_cases() {
        for seed in [0, 1, 2, 3, 42, u64::MAX] {
            for ((instant, signals), line) in trace(&source, &seeded(seed), lines.len())
                .into_iter()
                .zip(&lines)
            {
                let expected = line
                    .signals
                    .iter()
                    .map(|(name, values)| (name.clone(), sorted(values.clone())));
                assert_eq!(
                    (instant.instant, instant.size, signals),
                    (line.instant, line.size, expected.collect()),
                    "{name}, seed {seed}"
                );
            }
        }
    }
}

#[test]
fn a_session_measures_what_a_run_does() {
    for (name, source, lines) in traced_cases() {
        let mut session = Session::start(&source, Script::default()).unwrap();
        for (instant, _) in trace(&source, &seeded(0), lines.len()) {
            assert_eq!(
                after(&mut session, Command::NextInstant).measures,
                instant,
                "{name}"
            );
        }
    }
}
