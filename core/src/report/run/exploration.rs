//! The distinct outcomes of an instant.

use serde::{Deserialize, Serialize};

use super::batch::present_free_signals;
use super::player::Player;
use super::views::{MOST_VALUES, shown_values, starting_call};
use super::{Choice, Emitted, Failure, Run, Settings};
use crate::diagnostic::Diagnostic;
use crate::machine::{self, ExploreLimits, Machine, Pace, Path};

const MOST_ITEMS: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ExploreSettings {
    /// The search stops when it finds one more than this.
    pub most_outcomes: u32,
    /// It also stops after about this many steps in all.
    pub most_steps: u64,
}

impl Default for ExploreSettings {
    fn default() -> Self {
        Self {
            most_outcomes: 32,
            most_steps: 60_000_000,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Exploration {
    pub instant: u64,
    pub verdict: Verdict,
    /// Whether `outcomes` has them all.
    pub is_complete: bool,
    /// The verdict in a sentence, with the limit that was met, if one was.
    pub summary: String,
    /// How many ways through the instant were compared.
    pub runs: u64,
    pub outcomes: Vec<Outcome>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    Deterministic,
    Nondeterministic,
    /// A limit stopped the search before it found a second outcome.
    Unknown,
}

/// What the outside sees of an instant, and the threads that start the next. Its lists are capped.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Outcome {
    /// The free signals, then the extruded ones, that are present, each with its values sorted.
    pub signals: Vec<Emitted>,
    /// The calls that start the next instant, in the order of the threads' numbers.
    pub threads: Vec<String>,
    pub thread_count: u32,
    pub extruded: Vec<String>,
    pub failure: Option<Failure>,
    /// These lead to it, in place of the script's choices for this instant.
    pub choices: Vec<Choice>,
}

/// Runs the instants before `instant` as `settings` say, and explores that one.
pub fn explore(
    source: &str,
    settings: &Settings,
    instant: u64,
    limits: &ExploreSettings,
) -> Result<Exploration, Vec<Diagnostic>> {
    let mut run = Run::start_at(Pace::Stepwise, source, settings)?;
    for _ in 0..instant {
        run.next_instant()
            .map_err(|failure| vec![failure.diagnostic])?;
    }
    run.player.step(&run.scenario, &mut ());
    Ok(explore_from(&run.player, source, limits))
}

/// `start` has just begun an instant, or failed to.
pub(super) fn explore_from(
    start: &Player,
    source: &str,
    settings: &ExploreSettings,
) -> Exploration {
    let instant = start.instant();
    let limits = ExploreLimits {
        outcomes: settings.most_outcomes.max(1) as usize,
        work: settings.most_steps.max(1),
    };
    let mut outcomes = Vec::new();
    let search = match &start.failure {
        Some(failure) => {
            outcomes.push(Outcome {
                failure: Some(Failure::clone(failure)),
                ..Outcome::default()
            });
            machine::Summary {
                runs: 1,
                is_complete: true,
                has_more_outcomes: false,
            }
        }
        None => machine::explore(&start.machine, limits, &mut |path, machine, failure| {
            let choices = choices(path, machine, instant);
            let outcome = match failure {
                None => outcome(machine),
                Some(failure) => Outcome {
                    failure: Some(Failure::explain(failure, machine, source)),
                    ..Outcome::default()
                },
            };
            outcomes.push(Outcome { choices, ..outcome });
        }),
    };
    let count = outcomes.len();
    let stopped = format!(
        "not every choice could be tried within the limit of {} steps",
        settings.most_steps
    );
    let (verdict, finding) = match (search.is_complete, count) {
        _ if search.has_more_outcomes => (
            Verdict::Nondeterministic,
            format!("is not deterministic: it has more outcomes than the limit of {count}"),
        ),
        (true, 1) if outcomes[0].failure.is_some() => (
            Verdict::Deterministic,
            "fails, whatever is chosen".to_owned(),
        ),
        (true, 1) => (
            Verdict::Deterministic,
            "is deterministic: it has one outcome, up to fresh names".to_owned(),
        ),
        (true, _) => (
            Verdict::Nondeterministic,
            format!("is not deterministic: it has {count} outcomes, up to fresh names"),
        ),
        (false, 1) if outcomes[0].failure.is_some() => {
            (Verdict::Unknown, format!("can fail, and {stopped}"))
        }
        (false, 0 | 1) => (
            Verdict::Unknown,
            format!("may be deterministic: no second outcome was found, but {stopped}"),
        ),
        (false, _) => (
            Verdict::Nondeterministic,
            format!("is not deterministic: it has at least {count} outcomes, and {stopped}"),
        ),
    };
    let summary = format!("Instant {instant} {finding}.");
    Exploration {
        instant,
        verdict,
        is_complete: search.is_complete,
        summary,
        runs: search.runs,
        outcomes,
    }
}

fn choices(path: &Path, machine: &Machine, instant: u64) -> Vec<Choice> {
    let moves = path.moves.iter().map(|&(step, chosen)| Choice::Thread {
        instant,
        step,
        thread: chosen.thread,
        value: chosen.value,
    });
    let orders = path.orders.iter().map(|(signal, order)| Choice::Order {
        instant,
        signal: machine.name_of(*signal),
        order: order.clone(),
    });
    moves.chain(orders).collect()
}

fn outcome(machine: &Machine) -> Outcome {
    let present_extruded = machine
        .present_signals()
        .filter(|&signal| machine.is_extruded(signal));
    let signals = present_free_signals(machine)
        .into_iter()
        .chain(present_extruded)
        .take(MOST_ITEMS)
        .map(|signal| {
            let mut values = shown_values(machine, signal, MOST_VALUES);
            values.sort_by(|left, right| (left.len(), left).cmp(&(right.len(), right)));
            values.extend((machine.values_on(signal).len() > MOST_VALUES).then(|| "…".to_owned()));
            Emitted {
                signal: machine.show(signal),
                values,
            }
        });
    let mut threads: Vec<_> = machine.threads().collect();
    threads.sort_by_key(|thread| thread.id);
    Outcome {
        signals: signals.collect(),
        thread_count: threads.len() as u32,
        threads: threads
            .into_iter()
            .take(MOST_ITEMS)
            .map(|thread| starting_call(machine, thread))
            .collect(),
        extruded: machine
            .just_extruded()
            .take(MOST_ITEMS)
            .map(|signal| machine.show(signal))
            .collect(),
        ..Outcome::default()
    }
}
