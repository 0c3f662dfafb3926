//! A check's report, for people.

use spi_core::report::check::{
    BoundLine, Edge, FunctionSummary, Outcome, Report, Subject, ThreadSummary, Verdict,
};

use crate::terminal::SourceFile;

/// What was inferred, then the problems, and last the verdict, where a terminal leaves it in view.
pub(super) fn for_people(file: &SourceFile, report: &Report, verbose: bool) -> String {
    let mut regions: Vec<_> = report.regions.iter().collect();
    regions.sort_by_key(|region| region.rank);
    let regions = regions.into_iter().map(|region| {
        let signals = if region.signals.is_empty() {
            String::new()
        } else {
            format!(", signals {}", region.signals.join(", "))
        };
        [
            region.name.clone(),
            format!("rank {}{signals}", region.rank),
        ]
    });
    let mut text = section(
        "Threads",
        report
            .threads
            .iter()
            .map(|thread| [thread.name.clone(), annotations(thread)]),
    );
    text += &section(
        "Functions",
        report
            .functions
            .iter()
            .map(|function| [function.name.clone(), function_bounds(function)]),
    );
    text += &section(
        "Constructors",
        report.weights.iter().map(|(name, weight)| {
            [
                name.clone(),
                format!("counts {weight} in the sizes of threads' parameters"),
            ]
        }),
    );
    text += &section("Regions", regions);
    if verbose {
        text += &section(
            "Reads",
            report.labels.iter().map(|label| {
                [
                    label.name.clone(),
                    format!("{} in {}", label.text, label.thread),
                ]
            }),
        );
        text += &section("Call graph", report.call_graph.iter().map(edge));
        text += &section(
            "Inequalities",
            report.constraints.iter().flat_map(|constraint| {
                let arithmetic = constraint
                    .arithmetic
                    .iter()
                    .map(|sides| [String::new(), format!("  {sides}")]);
                [[
                    outcome(constraint.outcome).to_owned(),
                    constraint.text.clone(),
                ]]
                .into_iter()
                .chain(arithmetic)
            }),
        );
        text += &section(
            "Rewriting rules",
            report
                .rules
                .iter()
                .map(|rule| [format!("R{}", rule.kind), rule.text.clone()]),
        );
    }
    let lines = report.bounds.iter().flat_map(|bounds| &bounds.derivation);
    text += &section("Bounds", lines.flat_map(|line| bound(line, verbose)));
    text + &verdict(file, report)
}

/// The problems and the verdict.
pub fn verdict(file: &SourceFile, report: &Report) -> String {
    let problems = report
        .diagnostics
        .iter()
        .map(|diagnostic| format!("{}\n\n", file.render(diagnostic).trim_end()));
    let verdict = match (report.verdict, &report.bounds) {
        (Verdict::Certified, Some(bounds)) => format!(
            "certified feasibly reactive\nIn every instant, size ≤ {} and steps ≤ {}, where d bounds the initial size and each input.",
            bounds.size_text, bounds.steps_text,
        ),
        (Verdict::Certified, None) => "certified feasibly reactive".to_owned(),
        (Verdict::NotCertified, _) => "not certified".to_owned(),
        (Verdict::Invalid, _) => "invalid".to_owned(),
    };
    format!("{}{}: {verdict}\n", problems.collect::<String>(), file.name)
}

fn annotations(thread: &ThreadSummary) -> String {
    let mut parts = vec![match thread.reset {
        true => ("reset", "@reset".to_owned()),
        false => ("keep", format!("@keep({})", thread.keep.join(", "))),
    }];
    if !thread.measure.is_empty() {
        parts.push((
            "status",
            format!(
                "@status({}) on ({})",
                thread.status,
                thread.measure.join(", ")
            ),
        ));
    }
    parts.push(("size", format!("@size({})", thread.interpretation)));
    parts.extend(
        thread
            .cycle_interpretation
            .iter()
            .map(|size| ("size", format!("at index 1, @size({size})"))),
    );
    let (written, inferred): (Vec<_>, Vec<_>) = parts
        .into_iter()
        .partition(|(kind, _)| thread.written.iter().any(|written| written == kind));
    let groups = [("written", written), ("inferred", inferred)]
        .into_iter()
        .filter(|(_, parts)| !parts.is_empty());
    let groups = groups.map(|(origin, parts)| {
        parts
            .into_iter()
            .fold(origin.to_owned(), |text, (_, part)| {
                format!("{text} {part}")
            })
    });
    groups.collect::<Vec<_>>().join("; ")
}

fn function_bounds(function: &FunctionSummary) -> String {
    let size = function.size.as_ref().map(|size| format!("size ({size})"));
    let steps = function
        .steps
        .as_ref()
        .map_or("not certified".to_owned(), |steps| {
            format!("steps ({steps})")
        });
    size.into_iter()
        .chain([steps])
        .collect::<Vec<_>>()
        .join("; ")
}

fn edge(edge: &Edge) -> [String; 2] {
    let labels = if edge.labels.is_empty() {
        String::new()
    } else {
        format!(" reading {}", edge.labels.join(", "))
    };
    [edge.from.clone(), format!("→ {}{labels}", edge.to)]
}

fn outcome(outcome: Outcome) -> &'static str {
    match outcome {
        Outcome::Holds => "holds",
        Outcome::Fails => "FAILS",
        Outcome::Unknown => "unknown",
    }
}

fn bound(line: &BoundLine, with_reason: bool) -> Vec<[String; 2]> {
    let subject = match &line.subject {
        Subject::Region(name) => format!("region {name}"),
        Subject::Thread(name) => name.clone(),
        _ => "program".to_owned(),
    };
    let reason = with_reason.then(|| [String::new(), format!("  {}", line.reason)]);
    [[subject, format!("{} ≤ {}", line.quantity, line.bound)]]
        .into_iter()
        .chain(reason)
        .collect()
}

/// Two columns under a heading, or nothing if there are no rows.
fn section(heading: &str, rows: impl Iterator<Item = [String; 2]>) -> String {
    const WIDEST: usize = 40;
    let rows: Vec<_> = rows.collect();
    let Some(width) = rows
        .iter()
        .map(|[first, _]| first.chars().count().min(WIDEST))
        .max()
    else {
        return String::new();
    };
    let rows: String = rows
        .iter()
        .map(|[first, second]| format!("  {first:width$}  {second}\n"))
        .collect();
    format!("{heading}\n{rows}\n")
}
