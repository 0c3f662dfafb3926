//! The paper's three examples, as written, against what the paper derives (as corrected).

use spi_core::report::check::{Outcome, Report, Verdict};

use crate::support::{case, check_as_written};

fn edges(report: &Report) -> Vec<String> {
    let edges = report.call_graph.iter();
    edges
        .map(|edge| {
            format!("{}→{} {}", edge.from, edge.to, edge.labels.join(" "))
                .trim_end()
                .to_owned()
        })
        .collect()
}

fn inequalities(report: &Report) -> Vec<&str> {
    report
        .constraints
        .iter()
        .map(|it| it.text.as_str())
        .collect()
}

fn rules(report: &Report) -> Vec<String> {
    report
        .rules
        .iter()
        .map(|it| format!("R{} {}", it.kind, it.text))
        .collect()
}

fn ranks(report: &Report) -> Vec<(&str, u32)> {
    report
        .threads
        .iter()
        .map(|it| (it.name.as_str(), it.rank))
        .collect()
}

#[test]
fn cell() {
    let report = check_as_written(&case("certified/paper-cell"));
    assert_eq!(report.verdict, Verdict::Certified);
    assert_eq!(edges(&report), ["Cell→Send", "Send→Send", "Send→O y1"]);
    assert_eq!(ranks(&report), [("Cell", 1), ("Send", 0)]);
    assert_eq!(
        inequalities(&report),
        [
            "Send+(s, q, l, t :: rest, y1) >0 Send+(s, q, l, rest, y1)",
            "Cell+(s, q, l, 0) ≥1 Send+(s, q, l, l, 0)",
            "Send+(s, q, l, t :: rest, 0) ≥1 Send+(s, q, l, rest, 0)",
            "Send+(s, q, l, todo, 0) ≥1 Cell+(s, next(q, y1), l, 0)",
            "Cell+(s, q, l, 0) ≥2 Send+(s, q, l, l, 0)",
            "Send+(s, q, l, t :: rest, 0) ≥2 q",
            "Send+(s, q, l, t :: rest, 0) ≥2 Send+(s, q, l, rest, 0)",
        ]
    );
    assert_eq!(
        rules(&report),
        [
            "R2 Cell+(s, q, l, y1) → Send+(s, q, l, l, y1)",
            "R1 Send+(s, q, l, t :: rest, y1) → emit t(q)",
            "R2 Send+(s, q, l, t :: rest, y1) → Send+(s, q, l, rest, y1)",
            "R5 Send+(s, q, l, todo, y1) ↦ λ(y1'). Cell+(s, next(q, y1), l, y1')",
        ]
    );
}

#[test]
fn server() {
    let report = check_as_written(&case("certified/paper-server"));
    assert_eq!(report.verdict, Verdict::Certified);
    assert_eq!(
        edges(&report),
        ["Server→Handle y1", "Handle→Handle", "Handle→O"]
    );
    assert_eq!(ranks(&report), [("Server", 0), ("Handle", 1)]);
    assert!(
        report
            .threads
            .iter()
            .all(|thread| thread.emits == ["replies"])
    );
    assert_eq!(
        inequalities(&report),
        [
            "Handle+(s, req(r, x) :: rest) >0 Handle+(s, rest)",
            "Server+(s, 0) ≥1 Handle+(s, 0)",
            "Handle+(s, 0) ≥1 Handle+(s, 0)",
            "Handle+(s, 0) ≥1 Server+(s, 0)",
            "Server+(s, y1) ≥2 Handle+(s, y1)",
            "Handle+(s, req(r, x) :: rest) ≥2 double(x)",
            "Handle+(s, req(r, x) :: rest) ≥2 Handle+(s, rest)",
        ]
    );
    assert_eq!(
        rules(&report),
        [
            "R4 Server+(s, y1) ↦ Handle+(s, y1)",
            "R1 Handle+(s, req(r, x) :: rest) → emit r(double(x))",
            "R2 Handle+(s, req(r, x) :: rest) → Handle+(s, rest)",
            "R3 Handle+(s, l) → λ(y1'). Server+(s, y1')",
        ]
    );
}

#[test]
fn abc() {
    let report = check_as_written(&case("infeasible/paper-abc"));
    assert_eq!(report.verdict, Verdict::NotCertified);
    assert_eq!(edges(&report), ["A→B y1", "B→B", "B→O", "C→O"]);
    assert_eq!(ranks(&report), [("A", 0), ("B", 1), ("C", 0)]);
    assert_eq!(
        inequalities(&report),
        [
            "B+(s, n :: rest) >0 B+(s, rest)",
            "A+(s, 0) ≥1 B+(s, 0)",
            "B+(s, 0) ≥1 B+(s, 0)",
            "B+(s, 0) ≥1 A+(s, 0)",
            "C+(s) ≥1 C+(s)",
            "A+(s, 0) ≥2 B+(s, y1)",
            "B+(s, n :: rest) ≥2 n",
            "B+(s, n :: rest) ≥2 B+(s, rest)",
            "C+(s) ≥2 n",
        ]
    );
    let failing = report
        .constraints
        .iter()
        .filter(|it| it.outcome != Outcome::Holds);
    assert_eq!(
        Vec::from_iter(failing.map(|it| &it.text)),
        ["A+(s, 0) ≥2 B+(s, y1)"]
    );
}

#[test]
fn as_written_infers_nothing() {
    let report = check_as_written(&case("certified/pipeline"));
    assert_eq!(report.verdict, Verdict::NotCertified);
    assert_eq!(edges(&report), ["Next→Next y1", "Next→O y1"]);
    assert_eq!(report.regions.len(), 1);
}

#[test]
fn a_received_value_is_its_label_and_shadowed_names_get_a_prime() {
    let report = check_as_written(
        "thread A(s, l) = present s(x) { match x { succ(l) -> emit s(l + 1), 0 -> B(l) } } else 0
         thread B(l) = match l { _ :: l -> B(l), [] -> 0 }",
    );
    assert!(
        rules(&report).contains(&"R1 A+(s, l, succ(l')) → emit s(l' + 1)".to_owned()),
        "{:?}",
        rules(&report)
    );
    assert!(inequalities(&report).contains(&"B+(_ :: l') >0 B+(l')"));
}
