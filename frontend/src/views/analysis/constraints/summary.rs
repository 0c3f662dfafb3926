//! The conditions of the theorem, and which of them fails.

use leptos::prelude::*;
use spi_core::report::Code;
use spi_core::report::check::{Outcome, Report, Verdict};

use super::formula;
use crate::controls::Tone;
use crate::views::analysis::parts::{
    counted, element, finding, first_error, outcome_mark, paragraph, sentence, text,
};
use crate::views::analysis::picking::Target;
use crate::views::analysis::study::Study;

/// Each with its diagnostic's code, and the index of its inequalities.
const CONDITIONS: [(&str, Code, Option<u8>); 6] = [
    ("Finite control", Code::FiniteControl, None),
    ("Read once", Code::ReadOnce, None),
    ("Index 0", Code::Termination, Some(0)),
    ("Index 1", Code::CycleSize, Some(1)),
    ("Index 2", Code::RegionSize, Some(2)),
    ("Functions", Code::Function, None),
];

const MOST_FAILURES_QUOTED: usize = 3;

pub(super) fn summary(study: Study, report: &Report, is_trial: bool) -> AnyView {
    let mut parts = vec![conclusion(report, is_trial)];
    let failures = report
        .constraints
        .iter()
        .filter(|it| it.outcome == Outcome::Fails);
    parts.extend(failures.take(MOST_FAILURES_QUOTED).map(|constraint| {
        let mut lines = vec![formula::inequality(study.app, constraint)];
        lines.extend(
            constraint
                .arithmetic
                .iter()
                .map(|it| text("span", "arithmetic", it)),
        );
        let content = vec![
            outcome_mark(Outcome::Fails),
            element("span", "entry-lines", lines),
        ];
        Target::places(&constraint.spans).button(study, "quoted-failure", content.into_any())
    }));
    let conditions = CONDITIONS.iter().map(|&(name, code, index)| {
        element(
            "li",
            "",
            vec![outcome_mark(outcome(report, code, index)), name.into_any()],
        )
    });
    parts.push(element("ul", "conditions", conditions.collect()));
    parts.extend(report.weights.iter().map(|(constructor, weight)| {
        let words = format!("In these inequalities each `{constructor}` counts {weight}, not 1.");
        paragraph("muted", &words)
    }));
    element("div", "proof-summary", parts)
}

pub(super) fn failure_count(report: &Report) -> usize {
    let obligations = report
        .functions
        .iter()
        .flat_map(|it| &it.obligations)
        .map(|it| it.outcome);
    let outcomes = report
        .constraints
        .iter()
        .map(|it| it.outcome)
        .chain(obligations);
    outcomes
        .filter(|&outcome| outcome == Outcome::Fails)
        .count()
}

fn conclusion(report: &Report, is_trial: bool) -> AnyView {
    let under = if is_trial {
        " under your interpretation"
    } else {
        ""
    };
    if report.verdict == Verdict::Certified {
        let reason = "Each compares two sizes, whatever the data. Together they prove that the program's size and the steps of an instant stay below polynomials, for ever.";
        return finding(
            Tone::Good,
            &format!("Every inequality holds{under}."),
            reason,
        );
    }
    let headline = match failure_count(report) {
        0 => format!("Not certified{under}."),
        count => format!(
            "{}{under}.",
            counted(count, "inequality fails", "inequalities fail")
        ),
    };
    let error = report.diagnostics.iter().find(|it| it.is_error());
    let reason = error.map(|error| sentence(&error.message));
    finding(Tone::Bad, &headline, &reason.unwrap_or_default())
}

fn outcome(report: &Report, code: Code, index: Option<u8>) -> Outcome {
    let any = |outcome| {
        let mut constraints = report.constraints.iter();
        constraints.any(|it| Some(it.index) == index && it.outcome == outcome)
    };
    if first_error(report, &[code]).is_some() || any(Outcome::Fails) {
        Outcome::Fails
    } else if first_error(report, &[Code::Timeout]).is_some() || any(Outcome::Unknown) {
        Outcome::Unknown
    } else {
        Outcome::Holds
    }
}
