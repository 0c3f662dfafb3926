//! The outcomes of an instant, cut down to what tells them apart.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};
use spi_core::report::run::{Choice, Exploration, ExploreSettings, Outcome, Verdict};

const MOST_LINES: usize = 6;

#[derive(Serialize, Deserialize)]
pub struct Outcomes {
    pub verdict: Verdict,
    pub summary: String,
    /// How far the search was allowed to go, in words.
    pub limits: String,
    pub outcomes: Vec<OutcomeSummary>,
}

#[derive(Serialize, Deserialize)]
pub struct OutcomeSummary {
    pub signals: Vec<OutcomeLine>,
    pub threads: Vec<OutcomeLine>,
    pub failure: Option<String>,
    pub choices: Vec<Choice>,
}

#[derive(Serialize, Deserialize)]
pub struct OutcomeLine {
    pub text: String,
    /// Whether some other outcome lacks it.
    pub differs: bool,
}

impl Outcomes {
    pub(super) fn of(exploration: Exploration, limits: &ExploreSettings) -> Self {
        let found = exploration.outcomes;
        let signals = compare(found.iter().map(signal_lines).collect());
        let threads = compare(
            found
                .iter()
                .map(|outcome| outcome.threads.clone())
                .collect(),
        );
        let outcomes = found.into_iter().zip(signals).zip(threads);
        let outcomes = outcomes.map(|((outcome, signals), threads)| OutcomeSummary {
            signals,
            threads,
            failure: outcome.failure.map(|failure| failure.diagnostic.message),
            choices: outcome.choices,
        });
        Self {
            verdict: exploration.verdict,
            summary: exploration.summary,
            limits: format!(
                "Limits: {} outcomes, {} million steps.",
                limits.most_outcomes,
                limits.most_steps / 1_000_000
            ),
            outcomes: outcomes.collect(),
        }
    }
}

fn signal_lines(outcome: &Outcome) -> Vec<String> {
    let signals = outcome.signals.iter();
    signals
        .map(|it| format!("{} = {{{}}}", it.signal, it.values.join(", ")))
        .collect()
}

/// Each list with the lines that differ first, cut short.
fn compare(lists: Vec<Vec<String>>) -> Vec<Vec<OutcomeLine>> {
    let sets: Vec<BTreeSet<&String>> = lists.iter().map(|list| list.iter().collect()).collect();
    let line = |text: &String| OutcomeLine {
        text: text.clone(),
        differs: !sets.iter().all(|set| set.contains(text)),
    };
    let summarise = |list: &Vec<String>| {
        let (mut lines, common): (Vec<_>, Vec<_>) =
            list.iter().map(line).partition(|line| line.differs);
        lines.extend(common);
        if lines.len() > MOST_LINES {
            lines.truncate(MOST_LINES);
            lines.push(OutcomeLine {
                text: "…".into(),
                differs: false,
            });
        }
        lines
    };
    lists.iter().map(summarise).collect()
}
