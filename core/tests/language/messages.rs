//! What a student is told about each mistake in `mistakes.txt`.

use std::fmt::Write;

use spi_core::report::editor::diagnostics;
use spi_core::report::{Diagnostic, Fix};

fn mistakes() -> impl Iterator<Item = &'static str> {
    include_str!("mistakes.txt").split("\n---\n").map(str::trim)
}

fn apply(source: &str, fix: &Fix) -> String {
    let mut fixed = source.to_owned();
    for edit in fix.edits.iter().rev() {
        fixed.replace_range(edit.span.range(), &edit.text);
    }
    fixed
}

#[test]
fn each_mistake_is_explained() -> std::fmt::Result {
    let mut shown = String::new();
    for source in mistakes() {
        writeln!(shown, "{source}")?;
        let problems = diagnostics(source);
        assert!(!problems.is_empty(), "nothing is wrong with {source}");
        for problem in problems {
            let (line, column) = (problem.line, problem.column);
            writeln!(
                shown,
                "  {line}:{column} {:?} {:?}: {}",
                problem.severity, problem.code, problem.message
            )?;
            for label in &problem.labels {
                writeln!(
                    shown,
                    "    at `{}`: {}",
                    &source[label.span.range()],
                    label.message
                )?;
            }
            for advice in problem.notes.iter().chain(&problem.hint) {
                writeln!(shown, "    {advice}")?;
            }
            for fix in &problem.fixes {
                writeln!(shown, "    {}: {:?}", fix.title, apply(source, fix))?;
            }
        }
        writeln!(shown)?;
    }
    insta::assert_snapshot!(shown);
    Ok(())
}

#[test]
fn each_quick_fix_removes_its_problem() {
    for source in mistakes() {
        for problem in diagnostics(source) {
            for fix in &problem.fixes {
                let fixed = apply(source, fix);
                let stays = |other: &Diagnostic| {
                    other.span == problem.span && other.message == problem.message
                };
                assert!(
                    !diagnostics(&fixed).iter().any(stays),
                    "{} stays in {fixed}",
                    problem.message
                );
            }
        }
    }
}
