//! Every run of a certified program tests the theorem. `SPI_LONG_TESTS=1` tries far more.

use spi_core::report::check::Verdict;

use crate::support::{assert_within_bounds, cases, check, codes};
use crate::{generator, mutants};

pub fn rounds(quick: u64) -> u64 {
    if std::env::var_os("SPI_LONG_TESTS").is_some() {
        50 * quick
    } else {
        quick
    }
}

/// Returns how many programs were valid, and how many of those certified.
fn try_all(kind: &str, programs: impl Iterator<Item = String>) -> (usize, usize) {
    let (mut valid, mut certified, mut instants) = (0, 0, 0);
    for source in programs {
        let report = check(&source);
        valid += usize::from(report.verdict != Verdict::Invalid);
        if report.verdict == Verdict::Certified {
            certified += 1;
            assert!(
                report.bounds.is_some() || !source.contains("main"),
                "no bounds for\n{source}"
            );
            instants += assert_within_bounds(&source, &report);
        } else {
            assert!(!codes(&report).is_empty(), "no explanation for\n{source}");
        }
    }
    println!(
        "{kind}: {certified} of {valid} valid programs certified, {instants} instants within their bounds"
    );
    (valid, certified)
}

#[test]
fn generated_programs_stay_within_their_bounds() {
    let count = rounds(200);
    let (valid, certified) = try_all("generated", (0..count).map(generator::program));
    assert_eq!(valid as u64, count);
    assert!(2 * certified > valid && certified < valid);
}

#[test]
fn mutants_of_the_cases_stay_within_their_bounds() {
    let originals = ["certified", "infeasible", "open"]
        .into_iter()
        .flat_map(cases);
    let programs = originals
        .flat_map(|(_, source)| (0..rounds(20)).map(move |seed| mutants::mutate(&source, seed)));
    let (valid, certified) = try_all("mutants", programs);
    assert!(valid >= 100 && 3 * certified > valid);
}
