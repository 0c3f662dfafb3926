use spi_core::report::run::{Command, Exploration, ExploreSettings, Settings, Verdict, explore};

use crate::support::{after, case, session, sorted, thread_texts};

fn explored(source: &str, instant: u64) -> Exploration {
    explore(
        source,
        &Settings::default(),
        instant,
        &ExploreSettings::default(),
    )
    .unwrap()
}

fn continuations(exploration: &Exploration) -> Vec<String> {
    sorted(
        exploration
            .outcomes
            .iter()
            .map(|outcome| outcome.threads.join(" | "))
            .collect(),
    )
}

#[test]
fn the_example_of_section_2_4_has_two_outcomes() {
    let exploration = explored(&case("certified/paper-persistence"), 0);
    assert_eq!(
        (exploration.verdict, exploration.is_complete),
        (Verdict::Nondeterministic, true)
    );
    assert_eq!(
        continuations(&exploration),
        ["Report([1, 2])", "Report([2, 1])"]
    );
    assert_eq!(
        explored(&case("certified/paper-persistence"), 1).verdict,
        Verdict::Deterministic
    );
}

#[test]
fn each_outcome_replays() {
    let mut session = session(&case("certified/client-server"));
    let exploration = session.explore(&ExploreSettings::default());
    assert_eq!(exploration.outcomes.len(), 6);
    for outcome in exploration.outcomes {
        assert_eq!(
            thread_texts(&after(&mut session, Command::Replay(outcome.choices))),
            outcome.threads
        );
    }
}

#[test]
fn outcomes_that_differ_only_in_fresh_names_are_one() {
    let source = "
        thread Client(s) = new r { emit s(r) | pause.Hold([r]) }
        thread Server(s) = pause.Hold(!s)
        thread Hold(l) = 0
        main = new s { Server(s) | for i in 0..4 { Client(s) } }";
    let exploration = explored(source, 0);
    assert_eq!(
        (exploration.verdict, exploration.runs),
        (Verdict::Deterministic, 24)
    );
}

#[test]
fn rings_that_look_alike_from_every_name_are_told_apart_by_their_shape() {
    let rings = |first: &str, second: &str| {
        let links = |pairs: &str| {
            let pairs = pairs
                .split(' ')
                .map(|pair| format!("pause.Link({}, {})", &pair[..1], &pair[1..]));
            pairs.collect::<Vec<_>>().join(" | ")
        };
        let (first, second) = (links(first), links(second));
        let source = format!(
            "thread Link(a, b) = 0
             thread A(s) = new a, b, c, d, e {{ emit s(0) | emit s(1) | present s(x) {{ if x == 0 {{ {first} }} else {{ {second} }} }} else 0 }}
             main = new s {{ A(s) }}"
        );
        explored(&source, 0).outcomes.len()
    };
    assert_eq!(rings("ab ba cd de ec", "ab bc cd de ea"), 2);
    assert_eq!(rings("ab ba cd de ec", "de ed ab bc ca"), 1);
}

#[test]
fn independent_threads_do_not_multiply_the_search() {
    let mut settings = Settings::default();
    settings.constants = vec![("N".to_owned(), 200)];
    let cells = explore(
        &case("certified/paper-cell"),
        &settings,
        90,
        &ExploreSettings::default(),
    )
    .unwrap();
    assert_eq!((cells.verdict, cells.runs), (Verdict::Deterministic, 1));
    let clients = explore(
        &case("certified/client-server"),
        &settings,
        1,
        &ExploreSettings::default(),
    )
    .unwrap();
    assert_eq!((clients.verdict, clients.runs), (Verdict::Deterministic, 1));
}

#[test]
fn a_limit_is_stated_and_never_passes_for_a_proof() {
    let mut limits = ExploreSettings::default();
    limits.most_steps = 100_000;
    let life = explore(&case("certified/life"), &Settings::default(), 0, &limits).unwrap();
    assert_eq!((life.verdict, life.is_complete), (Verdict::Unknown, false));
    assert!(life.summary.contains("100000 steps"));

    limits.most_outcomes = 5;
    let clients = explore(
        &case("certified/client-server"),
        &Settings::default(),
        0,
        &limits,
    )
    .unwrap();
    assert_eq!(
        (clients.verdict, clients.is_complete, clients.outcomes.len()),
        (Verdict::Nondeterministic, false, 5)
    );
}

#[test]
fn a_runaway_that_outlasts_the_search_is_still_reported() {
    let (mut settings, mut limits) = (Settings::default(), ExploreSettings::default());
    (settings.step_budget, limits.most_steps) = (50_000, 1_000);
    let exploration = explore(&case("infeasible/spin"), &settings, 0, &limits).unwrap();
    assert!(
        exploration.summary.starts_with("Instant 0 can fail"),
        "{}",
        exploration.summary
    );
    assert!(
        exploration.outcomes[0]
            .failure
            .as_ref()
            .unwrap()
            .recurring_call
            .is_some()
    );
}

#[test]
fn a_failure_is_an_outcome() {
    let source = "
        thread A(s) = emit s(0) | emit s(5) | present s(x) { emit cell[x] } else 0
        signal cell[2]
        main = new s { A(s) }";
    let failures: Vec<_> = explored(source, 0)
        .outcomes
        .iter()
        .map(|it| it.failure.is_some())
        .collect();
    assert_eq!(failures, [false, true]);
}
