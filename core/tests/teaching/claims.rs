//! The language of `claims` blocks, one claim a line. `docs/teaching.md` lists its forms.

use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::fmt::Debug;

use spi_core::report::check::{Options, Report, check};
use spi_core::report::run::{Emitted, ExploreSettings, Failure, Instant, Run, Settings, explore};

use crate::never;

const SEEDS: u64 = 4;
const STEP_BUDGET: u64 = 100_000;

/// The program that a block speaks of, as its `replace` lines have left it.
pub struct Subject {
    source: String,
    report: OnceCell<Report>,
}

type Outcome = Result<(), String>;

impl Subject {
    pub fn new(source: String) -> Self {
        Self {
            source,
            report: OnceCell::new(),
        }
    }

    pub fn confirm(&mut self, claim: &str) -> Outcome {
        let (head, body) = claim.split_once(':').unwrap_or((claim, ""));
        let (head, body): (Vec<_>, _) = (head.split_whitespace().collect(), body.trim());
        let number = |word: &str| word.trim_end_matches(',').parse::<u64>().unwrap();
        match head[..] {
            ["replace"] => self.replace(body),
            ["emits", ref signals @ .., "in", instants] => {
                self.emits(signals, number(instants), body)
            }
            ["under", "seed", seed, "instant", instant] => {
                let (_, signals) = self
                    .run(number(seed), number(instant) + 1)
                    .map_err(explain)?
                    .pop()
                    .unwrap();
                includes(&signals.iter().map(describe).collect(), body)
            }
            ["sizes"] => {
                let run = self
                    .run(0, body.split(' ').count() as u64)
                    .map_err(explain)?;
                same(
                    Vec::from_iter(run.iter().map(|(it, _)| it.size.to_string())).join(" "),
                    body.into(),
                )
            }
            ["steps", "grow"] => {
                let steps = Vec::from_iter(
                    self.run(0, 16)
                        .map_err(explain)?
                        .iter()
                        .map(|(it, _)| it.steps),
                );
                holds(steps.is_sorted_by(|earlier, later| earlier < later), steps)
            }
            ["runaway", "in"] => {
                self.run(0, number(body)).map_err(explain)?;
                same(
                    self.run(0, number(body) + 1)
                        .err()
                        .map(|failure| failure.is_runaway),
                    Some(true),
                )
            }
            ["outcomes", "of", instant] => {
                same(self.outcomes(number(instant)).len() as u64, number(body))
            }
            ["possible", "in", instant] => includes(
                &self
                    .outcomes(number(instant))
                    .iter()
                    .flatten()
                    .map(describe)
                    .collect(),
                body,
            ),
            _ => confirm_in_report(
                self.report
                    .get_or_init(|| check(&self.source, &Options::default(), &never)),
                &head,
                body,
            ),
        }
    }

    fn replace(&mut self, change: &str) -> Outcome {
        let (old, new) = change.split_once("=>").ok_or("write `old => new`")?;
        same(self.source.matches(old.trim()).count(), 1)?;
        *self = Self::new(self.source.replace(old.trim(), new.trim()));
        Ok(())
    }

    fn emits(&self, watched: &[&str], instants: u64, trace: &str) -> Outcome {
        let mut expected = BTreeSet::new();
        for (instant, emissions) in trace.split(';').map(|line| line.split_once(':').unwrap()) {
            expected.extend(
                emissions
                    .split('|')
                    .map(|it| format!("{}: {}", instant.trim(), it.trim())),
            );
        }
        (0..SEEDS).try_for_each(|seed| {
            let mut found = BTreeSet::new();
            for (Instant { instant, .. }, signals) in self.run(seed, instants).map_err(explain)? {
                for Emitted { signal, values, .. } in signals {
                    if watched.contains(&signal.split('[').next().unwrap()) {
                        found.extend(values.iter().map(|value| {
                            format!("{instant}: {signal}({value})").replace("(())", "")
                        }));
                    }
                }
            }
            same(&found, &expected)
        })
    }

    fn run(&self, seed: u64, instants: u64) -> Result<Vec<(Instant, Vec<Emitted>)>, Box<Failure>> {
        let mut settings = Settings::default();
        (settings.seed, settings.step_budget) = (seed, STEP_BUDGET);
        let mut run = Run::start(&self.source, &settings).unwrap();
        (0..instants)
            .map(|_| Ok((run.next_instant()?, run.signals().unwrap())))
            .collect()
    }

    fn outcomes(&self, instant: u64) -> Vec<Vec<Emitted>> {
        let exploration = explore(
            &self.source,
            &Settings::default(),
            instant,
            &ExploreSettings::default(),
        )
        .unwrap();
        assert!(exploration.is_complete);
        exploration
            .outcomes
            .into_iter()
            .map(|outcome| outcome.signals)
            .collect()
    }
}

fn confirm_in_report(report: &Report, head: &[&str], body: &str) -> Outcome {
    let edges = |only_offending: bool| {
        let edges = report
            .call_graph
            .iter()
            .filter(|edge| edge.offending || !only_offending);
        BTreeSet::from_iter(edges.map(|edge| {
            format!("{} {} {}", edge.from, edge.to, edge.labels.join(" "))
                .trim()
                .to_owned()
        }))
    };
    match *head {
        ["verdict"] => {
            let errors = report
                .diagnostics
                .iter()
                .filter(|diagnostic| diagnostic.is_error());
            let mut found = vec![serde_json::to_value(report.verdict).unwrap()];
            found.extend(
                errors
                    .clone()
                    .map(|error| serde_json::to_value(error.code).unwrap()),
            );
            let messages = Vec::from_iter(errors.map(|error| &error.message));
            holds(
                body.split(' ').all(|word| found.contains(&word.into())),
                (&found, messages),
            )
        }
        ["steps", "degree"] => same(
            report.bounds.as_ref().map(|bounds| bounds.steps.len() - 1),
            body.parse().ok(),
        ),
        ["steps", "degree", "of", name] => {
            let function = report
                .functions
                .iter()
                .find(|function| function.name == name);
            same(
                function.and_then(|function| function.steps_degree),
                body.parse().ok(),
            )
        }
        ["status", "of", name] => {
            let thread = report.threads.iter().find(|thread| thread.name == name);
            same(thread.map(|thread| thread.status.as_str()), Some(body))
        }
        ["resets"] => includes(
            &report
                .threads
                .iter()
                .filter(|it| it.reset)
                .map(|it| it.name.clone())
                .collect(),
            body,
        ),
        ["edges"] => same(edges(false), body.split("; ").map(String::from).collect()),
        ["offending", "edges"] => includes(&edges(true), body),
        ["constraints", "of", "index", index] => {
            let constraints = report
                .constraints
                .iter()
                .filter(|it| it.index.to_string() == index);
            same(constraints.count().to_string(), body.into())
        }
        ["rising", "signals"] => {
            let rank = |signal| {
                report
                    .regions
                    .iter()
                    .find(|region| region.signals.iter().any(|it| it == signal))
                    .map(|region| region.rank)
            };
            let ranks = Vec::from_iter(body.split(' ').map(rank));
            holds(
                ranks.is_sorted_by(|lower, higher| lower.is_some() && lower < higher),
                ranks,
            )
        }
        ["circular", "flow"] => holds(report.flows.iter().any(|flow| flow.circular), &report.flows),
        _ => Err("this is no known form of claim".into()),
    }
}

fn describe(Emitted { signal, values, .. }: &Emitted) -> String {
    let mut values = values.clone();
    values.sort();
    format!("{signal} = {}", values.join(", "))
}

fn explain(failure: Box<Failure>) -> String {
    failure.diagnostic.message
}

fn includes(found: &BTreeSet<String>, claimed: &str) -> Outcome {
    holds(claimed.split("; ").all(|item| found.contains(item)), found)
}

fn same<T: PartialEq + Debug>(found: T, claimed: T) -> Outcome {
    holds(found == claimed, found)
}

fn holds(condition: bool, found: impl Debug) -> Outcome {
    condition
        .then_some(())
        .ok_or_else(|| format!("found {found:?}"))
}

#[test]
fn a_false_claim_is_caught() {
    let source = "thread A() = emit a | pause.A() signal a main = A()";
    for claim in [
        "emits a in 2: 0: a",
        "emits a in 1: 0: a(1)",
        "under seed 0, instant 0: b = ()",
        "sizes: 1 2",
        "steps grow",
        "runaway in: 0",
        "outcomes of 0: 2",
        "verdict: not-certified",
        "verdict: certified read-once",
        "steps degree: 5",
        "edges: A B",
        "offending edges: A A",
        "rising signals: a a",
        "circular flow",
        "replace: B => C",
        "it is fast",
    ] {
        assert!(
            Subject::new(source.into()).confirm(claim).is_err(),
            "{claim}"
        );
    }
}
