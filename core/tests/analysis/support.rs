use std::fs;
use std::path::Path;

use spi_core::report::check::{self, Options, Report};
use spi_core::report::run::{Run, Settings};

pub fn check(source: &str) -> Report {
    check::check(source, &Options::default(), &|| false)
}

pub fn check_as_written(source: &str) -> Report {
    let mut options = Options::default();
    options.as_written = true;
    check::check(source, &options, &|| false)
}

/// The codes of the errors, as the JSON spells them.
pub fn codes(report: &Report) -> Vec<String> {
    let errors = report.diagnostics.iter().filter(|it| it.is_error());
    errors
        .map(|it| {
            serde_json::to_value(it.code)
                .unwrap()
                .as_str()
                .unwrap()
                .to_owned()
        })
        .collect()
}

pub fn read(path: &str) -> String {
    fs::read_to_string(
        Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("tests")
            .join(path),
    )
    .unwrap()
}

pub fn case(name: &str) -> String {
    read(&format!("cases/{name}.spi"))
}

/// The name and the source of each program in one folder of the cases.
pub fn cases(folder: &str) -> Vec<(String, String)> {
    let entries = fs::read_dir(
        Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("tests/cases")
            .join(folder),
    );
    let names = entries
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let mut names: Vec<_> = names
        .filter_map(|name| Some(format!("{folder}/{}", name.strip_suffix(".spi")?)))
        .collect();
    names.sort();
    assert!(!names.is_empty());
    names
        .into_iter()
        .map(|name| (name.clone(), case(&name)))
        .collect()
}

/// Runs a certified program under several seeds and values of its `const N`, and fails if an
/// instant passes the bounds. Returns how many instants it compared.
pub fn assert_within_bounds(source: &str, report: &Report) -> usize {
    const STEP_BUDGET: u64 = 200_000;
    let scales: &[Option<u64>] = if source.contains("const N ") {
        &[None, Some(1), Some(12)]
    } else {
        &[None]
    };
    let mut compared = 0;
    for (&scale, seed) in scales
        .iter()
        .flat_map(|scale| [(scale, 0), (scale, 1), (scale, 2)])
    {
        let constants = Vec::from_iter(scale.map(|scale| ("N".to_owned(), scale)));
        let mut options = Options::default();
        options.constants = constants.clone();
        // A constant inside a thread changes the bounds.
        let rechecked =
            scale.map(|_| check::verify(source, &options, report.certificate.as_ref().unwrap()));
        let Some(bounds) = &rechecked.as_ref().unwrap_or(report).bounds else {
            continue;
        };
        let mut settings = Settings::default();
        (settings.constants, settings.seed, settings.step_budget) = (constants, seed, STEP_BUDGET);
        let Ok(mut run) = Run::start(source, &settings) else {
            continue;
        };
        // Growth with time shows only in a long run.
        let instants = if seed == 0 { 100 } else { 10 };
        let mut d = 0;
        for number in 0..instants {
            let context =
                || format!("instant {number}, seed {seed}, N = {scale:?}, {bounds:?}\n{source}");
            let instant = match run.next_instant() {
                Ok(instant) => instant,
                Err(failure) => {
                    let allowed = number == 0 || value(&bounds.steps, d) >= STEP_BUDGET.into();
                    assert!(
                        failure.recurring_call.is_none() && (allowed || !failure.is_runaway),
                        "{failure:?} in {}",
                        context()
                    );
                    break;
                }
            };
            d = d
                .max(instant.input_size)
                .max(if number == 0 { instant.size } else { 0 });
            assert!(
                u128::from(instant.size) <= value(&bounds.size, d),
                "{instant:?} with d = {d} in {}",
                context()
            );
            assert!(
                u128::from(instant.steps) <= value(&bounds.steps, d),
                "{instant:?} with d = {d} in {}",
                context()
            );
            compared += 1;
        }
    }
    compared
}

fn value(coefficients: &[String], d: u64) -> u128 {
    coefficients.iter().rev().fold(0, |sum: u128, coefficient| {
        sum.saturating_mul(d.into())
            .saturating_add(coefficient.parse().unwrap_or(u128::MAX))
    })
}
