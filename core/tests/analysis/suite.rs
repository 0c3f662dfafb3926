//! Small programs with their expectations inline. Each starts at a line `--- name: expectation`,
//! which is `certified`, with the degrees of size and steps if it has a `main`, or the error codes.

use spi_core::report::check::Verdict;

use crate::support::{assert_within_bounds, check, codes, read};

pub struct Entry {
    pub name: String,
    pub expected: String,
    pub source: String,
}

pub fn entries(file: &str) -> Vec<Entry> {
    let text = read(&format!("analysis/suite/{file}.txt"));
    let entries = text.split("--- ").skip(1).map(|entry| {
        let (heading, source) = entry.split_once('\n').unwrap();
        let (name, expected) = heading.split_once(": ").unwrap();
        Entry {
            name: name.to_owned(),
            expected: expected.to_owned(),
            source: source.to_owned(),
        }
    });
    entries.collect()
}

fn assert_expectations(file: &str) {
    let mut wrong = Vec::new();
    for Entry {
        name,
        expected,
        source,
    } in entries(file)
    {
        let report = check(&source);
        let found = match (report.verdict, &report.bounds) {
            (Verdict::Certified, Some(bounds)) => {
                assert!(assert_within_bounds(&source, &report) > 0, "{name}");
                format!(
                    "certified {} {}",
                    bounds.size.len() - 1,
                    bounds.steps.len() - 1
                )
            }
            (Verdict::Certified, None) => "certified".to_owned(),
            _ => codes(&report).join(" "),
        };
        if found != expected {
            let messages: Vec<_> = report.diagnostics.iter().map(|it| &it.message).collect();
            wrong.push(format!(
                "{name}: expected `{expected}`, found `{found}` {messages:?}"
            ));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn feasible_programs_are_certified() {
    assert_expectations("feasible");
}

#[test]
fn each_rule_refuses_its_program() {
    assert_expectations("rules");
}

#[test]
fn written_annotations_are_obeyed() {
    assert_expectations("written");
}
