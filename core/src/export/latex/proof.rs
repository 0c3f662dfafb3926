//! The inequalities, and the interpretation that satisfies them.

use super::formulas::{arithmetic, polynomial_in_d, side};
use super::{Document, symbols};
use crate::report::check::{Constraint, Outcome, Report, ThreadSummary, Token, TokenKind, Verdict};

pub(super) fn write_inequalities(document: &mut Document, report: &Report) {
    document.section("Inequalities");
    if report.constraints.is_empty() {
        document.sentence("The threads give no inequality.");
    }
    for index in 0..=2 {
        let constraints = report.constraints.iter().filter(|it| it.index == index);
        document.group(&format!("Index {index}"), constraints.map(inequality));
    }
}

pub(super) fn write_interpretation(document: &mut Document, report: &Report) {
    document.section("Interpretation");
    document.sentence(match report.verdict {
        Verdict::Certified => "This assignment certifies the program.",
        _ => "The program is not certified. This is the assignment that was tried.",
    });
    let resets = report
        .threads
        .iter()
        .filter(|it| it.reset)
        .map(|it| symbols::name(&it.name));
    let resets =
        (!report.threads.is_empty()).then(|| format!(r"\textit{{Reset}} = {}", set(resets)));
    let ranks = report.regions.iter().map(|it| {
        format!(
            r"\textit{{rank}}({}) = {}",
            symbols::name(&it.name),
            it.rank
        )
    });
    let annotations = report.threads.iter().map(annotations);
    document.group(
        "Annotations",
        resets.into_iter().chain(annotations).chain(ranks),
    );

    let threads = report.threads.iter().flat_map(|thread| {
        let name = symbols::extended_thread(&thread.name);
        let cycle = thread
            .cycle_interpretation
            .iter()
            .map(|it| (it, r" \quad \text{for index 1}"));
        let all = std::iter::once((&thread.interpretation, "")).chain(cycle);
        all.map(move |(bound, note)| {
            definition(&format!("q_{{{name}}}"), "=", bound, &thread.reads) + note
        })
    });
    document.group("Threads", threads);

    let weights = report
        .weights
        .iter()
        .map(|(name, weight)| format!("d_{{{}}} = {weight}", symbols::constructor(name)));
    document.group("Constructors that count more than 1", weights);

    let functions = report.functions.iter().flat_map(|function| {
        let name = symbols::name(&function.name);
        let size = function
            .size
            .as_ref()
            .map(|it| definition(&format!("q_{{{name}}}"), "=", it, &[]));
        let steps = function
            .steps
            .as_ref()
            .map(|it| definition(&format!(r"\textit{{steps}}_{{{name}}}"), r"\leq", it, &[]));
        size.into_iter().chain(steps)
    });
    document.group("Functions", functions);

    let bounds = report
        .bounds
        .iter()
        .flat_map(|it| [("size", &it.size), ("steps", &it.steps)]);
    let bounds =
        bounds.map(|(name, bound)| format!(r"\textit{{{name}}} \leq {}", polynomial_in_d(bound)));
    document.group("Bounds on each instant", bounds);
}

fn inequality(constraint: &Constraint) -> String {
    let regions = constraint.regions.iter().map(|name| symbols::name(name));
    let regions = regions.reduce(|list, name| format!("{list},{name}"));
    let mask = format!(
        r"_{{\downarrow {}}}",
        regions.as_deref().unwrap_or(r"\rho_\top")
    );
    let masked = |tokens: &[Token]| {
        let is_call = tokens
            .first()
            .is_some_and(|it| it.kind == TokenKind::Thread);
        side(tokens)
            + if constraint.index == 2 && is_call {
                &mask
            } else {
                ""
            }
    };
    let relation = if constraint.index == 0 { ">" } else { r"\geq" };
    let note = match constraint.outcome {
        Outcome::Holds => "",
        Outcome::Fails => r" \quad \text{(fails)}",
        Outcome::Unknown => r" \quad \text{(undecided)}",
    };
    let (left, right) = (masked(&constraint.left), masked(&constraint.right));
    format!("{left} {relation}_{} {right}{note}", constraint.index)
}

/// The mask I_A, by positions as in the paper; and the status, with the measure.
fn annotations(thread: &ThreadSummary) -> String {
    let kept = (1..)
        .zip(&thread.parameters)
        .filter(|(_, name)| thread.keep.contains(name));
    let mask = format!(
        "I_{{{}}} = {}",
        symbols::name(&thread.name),
        set(kept.map(|(position, _)| format!("{position}")))
    );
    match thread.measure.join(", ") {
        measure if measure.is_empty() => mask,
        measure => format!(
            r"{mask}, \quad \text{{status \textit{{{}}} on }} ({})",
            thread.status,
            arithmetic(&measure, &thread.reads)
        ),
    }
}

/// `text` is as `@size` would hold it.
fn definition(symbol: &str, relation: &str, text: &str, labels: &[String]) -> String {
    let (variables, bound) = text.split_once("->").unwrap_or(("", text));
    format!(
        "{symbol}({}) {relation} {}",
        arithmetic(variables.trim(), labels),
        arithmetic(bound.trim(), labels)
    )
}

fn set(members: impl Iterator<Item = String>) -> String {
    match members.collect::<Vec<_>>().join(", ") {
        members if members.is_empty() => r"\emptyset".to_owned(),
        members => format!(r"\{{{members}\}}"),
    }
}
