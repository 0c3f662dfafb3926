//! The machine against a literal implementation of the paper's rules, on generated programs.
//! `SPI_LONG_TESTS=1` tries twenty times as many.

mod generator;
mod rules;
mod terms;

use std::collections::BTreeSet;

use spi_core::report::run::{Command, ExploreSettings, Script, Session, Snapshot, Visibility};

use self::generator::Program;
use self::rules::permutations;
use self::terms::{Call, Expr, Value};
use crate::support::{after, seeded, settled, sorted, thread_texts, trace};

const PROGRAMS_IN_A_ROUND: u8 = 150;
const INSTANTS: usize = 3;
const MOST_RENAMED: usize = 5;

#[derive(Debug, Default)]
struct Coverage {
    instants: usize,
    nondeterministic: usize,
    extruding: usize,
}

#[test]
fn the_machine_makes_only_the_outcomes_of_the_rules_and_exploring_finds_them_all() {
    let rounds: u8 = std::env::var_os("SPI_LONG_TESTS").map_or(1, |_| 20);
    let mut coverage = Coverage::default();
    for (round, seed) in
        (0..rounds).flat_map(|round| (0..PROGRAMS_IN_A_ROUND).map(move |seed| (round, seed)))
    {
        compare(
            &Program::generate(seed, round),
            u64::from(seed % 4),
            &mut coverage,
        );
    }
    println!("{coverage:?}");
    assert!(
        coverage.instants > 200 && coverage.nondeterministic > 50 && coverage.extruding > 10,
        "{coverage:?}"
    );
}

/// Follows one run for as long as its instants are small enough for the rules.
fn compare(program: &Program, seed: u64, coverage: &mut Coverage) -> Option<()> {
    let source = program.source();
    let mut script = Script::default();
    script.seed = seed;
    let mut session =
        Session::start(&source, script).unwrap_or_else(|errors| panic!("{errors:?}\n{source}"));
    let mut free: BTreeSet<String> = Program::FREE.map(String::from).into();
    let mut threads = program.start.clone();
    for (measures, fast_signals) in trace(&source, &seeded(seed), INSTANTS) {
        let context = format!(
            "instant {} under seed {seed} of\n{source}",
            measures.instant
        );
        let mut allowed = BTreeSet::new();
        for outcome in rules::outcomes(&program.bodies, &threads, &free)? {
            let emitted = outcome.emitted.iter().flat_map(|(signal, values)| {
                values.iter().map(move |value| format!("{signal}({value})"))
            });
            allowed.insert((
                canonical(
                    emitted.chain(outcome.next.iter().map(Call::to_string)),
                    &free,
                )?,
                outcome.steps,
            ));
        }

        let end = after(&mut session, Command::NextInstant);
        assert_eq!(
            (end.measures, measures.size),
            (measures, size(&threads)),
            "{context}"
        );
        let public = end
            .signals
            .iter()
            .filter(|signal| signal.visibility != Visibility::Private);
        let emitted = public.flat_map(|signal| emissions(&signal.info.name, &signal.values));
        let made = canonical(
            emitted.chain(thread_texts(&end).into_iter().map(String::from)),
            &free,
        )?;
        assert!(
            allowed.contains(&(made.clone(), measures.steps)),
            "{made:?} is not in {allowed:?}: {context}"
        );
        for (signal, values) in fast_signals {
            assert_eq!(
                values,
                sorted(crate::support::values(&end, &signal).to_vec()),
                "{context}"
            );
        }

        let allowed: BTreeSet<_> = allowed.into_iter().map(|(outcome, _)| outcome).collect();
        assert_eq!(
            sorted(explored(&mut session, &free)?),
            Vec::from_iter(allowed.clone()),
            "{context}"
        );
        coverage.instants += usize::from(!threads.is_empty());
        coverage.nondeterministic += usize::from(allowed.len() > 1);
        coverage.extruding += usize::from(!end.step.extruded.is_empty());
        // A fresh session takes the earlier instants at the fast pace.
        let mut reopened = Session::start(&source, end.script.clone()).unwrap();
        assert_eq!(settled(&mut reopened), end, "{context}");
        threads = next_threads(&end);
        free.extend(end.step.extruded);
    }
    Some(())
}

fn explored(session: &mut Session, free: &BTreeSet<String>) -> Option<Vec<Vec<String>>> {
    let mut limits = ExploreSettings::default();
    limits.most_outcomes = 10_000;
    let exploration = session.explore(&limits);
    assert!(exploration.is_complete, "{}", exploration.summary);
    let outcomes = exploration.outcomes.iter().map(|outcome| {
        let emitted = outcome
            .signals
            .iter()
            .flat_map(|emitted| emissions(&emitted.signal, &emitted.values));
        canonical(emitted.chain(outcome.threads.iter().cloned()), free)
    });
    outcomes.collect()
}

fn emissions(signal: &str, values: &[String]) -> Vec<String> {
    values
        .iter()
        .map(|value| format!("{signal}({value})"))
        .collect()
}

/// The least spelling of `terms` over every renaming of the names that were not free before.
fn canonical(terms: impl Iterator<Item = String>, free: &BTreeSet<String>) -> Option<Vec<String>> {
    let spaced = terms.map(|term| term.replace(['(', ')', ','], " "));
    let terms: Vec<Vec<String>> = spaced
        .map(|term| term.split_whitespace().map(String::from).collect())
        .collect();
    let names: BTreeSet<&String> = terms
        .iter()
        .flatten()
        .filter(|word| word.contains('#') && !free.contains(*word))
        .collect();
    if names.len() > MOST_RENAMED {
        return None;
    }
    let spellings = permutations(&Vec::from_iter(names))
        .into_iter()
        .map(|names| {
            let renamed = |word: &String| {
                names
                    .iter()
                    .position(|&name| name == word)
                    .map_or(word.clone(), |at| format!("#{at}"))
            };
            sorted(
                terms
                    .iter()
                    .map(|term| term.iter().map(renamed).collect::<Vec<_>>().join(" "))
                    .collect(),
            )
        });
    spellings.min()
}

fn next_threads(end: &Snapshot) -> Vec<Call> {
    assert_eq!(end.threads.len(), end.thread_count as usize);
    let value = |text: &String| match (text.parse(), serde_json::from_str(text)) {
        (Ok(number), _) => Value::Number(number),
        (_, Ok(items)) => Value::List(items),
        _ => Value::Signal(text.clone()),
    };
    let calls = end.threads.iter().map(|thread| {
        let arguments = thread
            .variables
            .iter()
            .map(|(_, text)| Expr::Value(value(text)));
        Call(thread.definition[1..].parse().unwrap(), arguments.collect())
    });
    calls.collect()
}

fn size(threads: &[Call]) -> u64 {
    let sizes = threads
        .iter()
        .flat_map(|call| &call.1)
        .map(|argument| match argument {
            Expr::Value(Value::Number(number)) => *number,
            Expr::Value(Value::List(items)) => items.iter().map(|item| item + 1).sum(),
            _ => 0,
        });
    threads.len() as u64 + sizes.sum::<u64>()
}
