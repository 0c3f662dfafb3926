//! What a student reads when a program is not certified.

use std::fmt::Write;

use spi_core::report::check::{EvidenceKind, Report};

use crate::suite::entries;
use crate::support::{case, cases, check, check_as_written};

fn explanation(source: &str, report: &Report) -> String {
    let mut text = String::new();
    for diagnostic in &report.diagnostics {
        writeln!(
            text,
            "{:?} at `{}`: {}",
            diagnostic.code,
            &source[diagnostic.span.range()],
            diagnostic.message
        )
        .unwrap();
        let labels = diagnostic
            .labels
            .iter()
            .map(|label| format!("`{}`: {}", &source[label.span.range()], label.message));
        let hint = diagnostic.hint.iter().map(|hint| format!("hint: {hint}"));
        for line in labels.chain(diagnostic.notes.clone()).chain(hint) {
            writeln!(text, "    {line}").unwrap();
        }
    }
    text
}

#[test]
fn faults_of_threads() {
    let written = entries("written")
        .into_iter()
        .map(|entry| (entry.name, entry.source));
    let programs = cases("infeasible")
        .into_iter()
        .chain(cases("open"))
        .chain(written);
    let of_threads = programs.filter(|(_, source)| !source.contains("expect: function"));
    let explained = of_threads.map(|(name, source)| (name, explanation(&source, &check(&source))));
    let sections = explained
        .filter(|(_, text)| !text.is_empty())
        .map(|(name, text)| format!("# {name}\n{text}"));
    insta::assert_snapshot!(sections.collect::<Vec<_>>().join("\n"));
}

#[test]
fn only_the_loop_that_grows_is_blamed() {
    let source = "thread A(n) = present s { pause.B(n + 1) } else C(n)
                  thread B(n) = pause.A(n)
                  thread C(n) = pause.A(n)
                  signal s";
    let notes = &check(source).diagnostics[0].notes;
    assert_eq!(
        notes[..2],
        ["needed: A+(n, 0) ≥1 B+(n + 1)", "needed: B+(n) ≥1 A+(n, 0)"]
    );
    assert!(
        notes[2].starts_with("no interpretation can satisfy"),
        "{notes:?}"
    );
}

#[test]
fn evidence_says_which_kind_it_is() {
    let kind = |name| check(&case(name)).evidence.map(|evidence| evidence.kind);
    for name in ["infeasible/spin", "infeasible/persistent-loop"] {
        assert_eq!(kind(name), Some(EvidenceKind::RepeatedCall), "{name}");
    }
    for name in [
        "infeasible/paper-abc",
        "infeasible/counter",
        "infeasible/fork",
        "infeasible/feedback",
    ] {
        assert_eq!(kind(name), Some(EvidenceKind::Growth), "{name}");
    }
    assert_eq!(kind("infeasible/doubling-loop"), None);
}

#[test]
fn the_graphs_mark_what_offends() {
    let report = check(&case("infeasible/feedback"));
    assert!(
        report
            .flows
            .iter()
            .all(|flow| flow.circular && flow.offending)
            && report.flows.len() == 2
    );
    let life = check(&case("certified/life"));
    assert!(
        life.flows
            .iter()
            .all(|flow| flow.bounded && !flow.offending)
            && !life.flows.is_empty()
    );
    assert!(check(&case("infeasible/spin")).instant_graph[0].offending);
    let offending = check_as_written(&case("certified/await-both"))
        .call_graph
        .into_iter()
        .filter(|edge| edge.offending);
    assert_eq!(offending.count(), 5);
}
