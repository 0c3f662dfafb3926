//! The lists of inequalities, of what the functions' proofs rest on, and of rewriting rules.

use std::sync::Arc;

use leptos::prelude::*;
use spi_core::report::Span;
use spi_core::report::check::{Constraint, FunctionSummary, Outcome, Report};

use super::assignment::split_interpretation;
use super::formula;
use crate::app::{Analysis, Subject};
use crate::controls::placeholder;
use crate::views::analysis::parts::{element, outcome_mark, paged, paragraph, text, tone_of};
use crate::views::analysis::picking::{Target, thread_button};
use crate::views::analysis::study::Study;

pub(super) const LISTINGS: &[&str] = &["By index", "By thread", "Functions", "Rewriting rules"];

const INDICES: [(&str, &str); 3] = [
    (
        "Index 0: every instant ends",
        "Each turn of a loop within an instant must make something smaller.",
    ),
    (
        "Index 1: nothing grows from cycle to cycle",
        "What a thread keeps must not depend on what it read, so reads are masked by 0.",
    ),
    (
        "Index 2: what is emitted stays small",
        "It may depend only on reads in lower regions: ↓ρ masks those in ρ and above by 0.",
    ),
];

const RULE_KINDS: [(&str, &str); 5] = [
    ("R1: an emission", "It gives an inequality of index 2."),
    (
        "R2: a call within the instant",
        "It gives inequalities of index 1 and 2, and of index 0 on a loop.",
    ),
    (
        "R3: a new cycle, within the instant",
        "It gives one of index 1. λ binds what the new cycle will read.",
    ),
    (
        "R4: a call in the next instant",
        "It gives inequalities of index 1 and 2.",
    ),
    (
        "R5: a new cycle, in the next instant",
        "It gives one of index 1. λ binds what the new cycle will read.",
    ),
];

const EXCERPT_CHARACTERS: usize = 60;

/// A line of a list. Numbers are positions in the report.
#[derive(Clone, Copy)]
enum Entry {
    Index(usize),
    Thread(usize),
    Constraint(usize),
    Function(usize),
    Obligation(usize, usize),
    RuleKind(usize),
    Rule(usize),
}

pub(super) fn listing(study: Study, analysis: &Arc<Analysis>, chosen: usize) -> AnyView {
    let report = &analysis.report;
    let (entries, emptiness) = match chosen {
        0 => (by_index(report), "The threads give no inequality."),
        1 => (by_thread(report), "The threads give no inequality."),
        2 => (functions(report), "This program defines no function."),
        _ => (rules(report), "The threads give no rewriting rule."),
    };
    if entries.is_empty() {
        return placeholder("sigma", emptiness);
    }
    let (count, analysis) = (entries.len(), analysis.clone());
    let entry = move |position: usize| draw(study, &analysis, entries[position]);
    element("div", "listing", vec![paged(count, Box::new(entry))])
}

/// Each group that has members, under its heading. `groups` gives each member's group.
fn grouped(
    groups: &[usize],
    heading: fn(usize) -> Entry,
    member: fn(usize) -> Entry,
) -> Vec<Entry> {
    let mut lists = vec![Vec::new(); groups.iter().max().map_or(0, |last| last + 1)];
    for (position, &group) in groups.iter().enumerate() {
        if lists[group].is_empty() {
            lists[group].push(heading(group));
        }
        lists[group].push(member(position));
    }
    lists.concat()
}

fn by_index(report: &Report) -> Vec<Entry> {
    let indices: Vec<usize> = report
        .constraints
        .iter()
        .map(|it| it.index.into())
        .collect();
    grouped(&indices, Entry::Index, Entry::Constraint)
}

fn by_thread(report: &Report) -> Vec<Entry> {
    let position = |constraint: &Constraint| {
        let mut threads = report.threads.iter();
        threads.position(|thread| thread.name == constraint.thread)
    };
    let threads: Option<Vec<usize>> = report.constraints.iter().map(position).collect();
    grouped(
        &threads.unwrap_or_default(),
        Entry::Thread,
        Entry::Constraint,
    )
}

fn functions(report: &Report) -> Vec<Entry> {
    let mut entries = Vec::new();
    for (position, function) in report.functions.iter().enumerate() {
        entries.push(Entry::Function(position));
        entries.extend((0..function.obligations.len()).map(|it| Entry::Obligation(position, it)));
    }
    entries
}

fn rules(report: &Report) -> Vec<Entry> {
    let kinds: Vec<usize> = report
        .rules
        .iter()
        .map(|it| usize::from(it.kind) - 1)
        .collect();
    grouped(&kinds, Entry::RuleKind, Entry::Rule)
}

fn draw(study: Study, Analysis { source, report }: &Analysis, entry: Entry) -> AnyView {
    let explained = |(title, purpose): (&str, &str)| {
        heading(title.to_owned().into_any(), paragraph("muted", purpose))
    };
    match entry {
        Entry::Index(index) => explained(INDICES[index]),
        Entry::RuleKind(kind) => explained(RULE_KINDS[kind]),
        Entry::Thread(thread) => heading(
            thread_button(study, report, &report.threads[thread].name),
            ().into_any(),
        ),
        Entry::Function(function) => function_heading(study, &report.functions[function]),
        Entry::Constraint(constraint) => inequality(study, source, &report.constraints[constraint]),
        Entry::Obligation(function, position) => {
            let function = &report.functions[function];
            let obligation = &function.obligations[position];
            let lines = vec![
                paragraph("arithmetic", &obligation.text),
                place(source, &[obligation.span]),
            ];
            let target =
                Target::places(&[obligation.span]).related(Subject::Function, [&function.name]);
            judged(study, target, obligation.outcome, lines)
        }
        Entry::Rule(rule) => {
            let rule = &report.rules[rule];
            let lines = vec![formula::rule(rule), place(source, &[rule.span])];
            let target = Target::places(&[rule.span]).related(Subject::Thread, [&rule.thread]);
            target.button(study, "entry rule", element("span", "entry-lines", lines))
        }
    }
}

fn heading(title: AnyView, detail: AnyView) -> AnyView {
    element(
        "div",
        "entry-heading",
        vec![element("h2", "", vec![title]), detail],
    )
}

fn function_heading(study: Study, function: &FunctionSummary) -> AnyView {
    let fact = |term: &str, bound: &Option<String>| {
        let bound = match bound.as_deref().map(split_interpretation) {
            Some((_, bound)) => text(
                "dd",
                "arithmetic",
                &format!("≤ {}", bound.replace(" * ", "·")),
            ),
            None => text("dd", "", "no bound found"),
        };
        [text("dt", "", term), bound]
    };
    let facts = [
        fact("size of the result", &function.size),
        fact("steps", &function.steps),
    ];
    let bound = function.size.as_ref().or(function.steps.as_ref());
    let variables = bound.map_or("…", |bound| split_interpretation(bound).0);
    let outcome = if function.certified {
        Outcome::Holds
    } else {
        Outcome::Fails
    };
    let name = text(
        "span",
        "token-function",
        &format!("{}({variables})", function.name),
    );
    let target = Target::new(Subject::Function(function.name.clone()), function.span);
    let title = vec![
        outcome_mark(outcome),
        target.button(study, "thread-name", name),
    ];
    heading(
        title.into_any(),
        element("dl", "facts", facts.into_iter().flatten().collect()),
    )
}

fn inequality(study: Study, source: &str, constraint: &Constraint) -> AnyView {
    let mut lines = vec![
        formula::inequality(study.app, constraint),
        paragraph("", &constraint.purpose),
    ];
    let arithmetic = constraint
        .arithmetic
        .iter()
        .map(|it| text("span", "arithmetic", it));
    let footer = arithmetic.chain([place(source, &constraint.spans)]);
    lines.push(element("span", "entry-footer", footer.collect()));
    let target = Target::places(&constraint.spans)
        .related(Subject::Thread, [&constraint.thread])
        .related(Subject::Region, &constraint.regions);
    judged(study, target, constraint.outcome, lines)
}

fn judged(study: Study, target: Target, outcome: Outcome, lines: Vec<AnyView>) -> AnyView {
    let content = vec![outcome_mark(outcome), element("span", "entry-lines", lines)];
    target.button(
        study,
        &format!("entry {}", tone_of(outcome).class()),
        content.into_any(),
    )
}

/// The line of the first place, and its text.
fn place(source: &str, spans: &[Span]) -> AnyView {
    let span = spans.first().copied().unwrap_or_default();
    let line = source
        .get(..span.start as usize)
        .unwrap_or(source)
        .split('\n')
        .count();
    let code = source
        .get(span.range())
        .and_then(|code| code.lines().next());
    let code: String = code
        .unwrap_or_default()
        .chars()
        .take(EXCERPT_CHARACTERS)
        .collect();
    let others = if spans.len() > 1 {
        " and elsewhere"
    } else {
        ""
    };
    let parts = vec![
        format!("line {line}{others}: ").into_any(),
        text("code", "", &code),
    ];
    element("span", "source-place truncated", parts)
}
