use spi_core::report::Code;
use spi_core::report::run::{
    Command, Phase, Position, Rule, Script, Session, Snapshot, ThreadState, Visibility, Window,
};

use crate::support::{after, case, input, session, settled, thread_texts, values};

const RACE: &str = "
    thread Send(s, n) = emit s(n)
    thread Take(s) = present s(x) { emit got(x) } else 0 | pause.List(!s)
    thread List(l) = emit all(l)
    signal got, all
    main = new s { Send(s, 1) | Send(s, 2) | Take(s) }";

const DOOR: &str = "
    thread Open() = new r { emit door(r) | pause.Listen(r) }
    thread Listen(r) = present r(x) { emit heard(x + 0) } else Listen(r)
    signal door, heard
    main = Open()";

/// What does not depend on how far the session has been.
fn state(snapshot: &Snapshot) -> impl PartialEq + std::fmt::Debug + use<> {
    let Snapshot {
        position,
        phase,
        measures,
        step,
        threads,
        signals,
        ..
    } = snapshot.clone();
    (position, phase, measures, step, threads, signals)
}

fn row(snapshot: &Snapshot, name: &str) -> Vec<Option<String>> {
    let row = snapshot
        .timeline
        .rows
        .iter()
        .find(|row| row.info.name == name)
        .expect(name);
    row.cells
        .iter()
        .map(|cell| cell.as_ref().map(|cell| cell.values.join(" ")))
        .collect()
}

#[test]
fn each_step_names_its_rule_and_place() {
    let source = case("certified/paper-server");
    let mut session = session(&source);
    let mut steps = vec![settled(&mut session).step];
    steps.extend((0..10).map(|_| after(&mut session, Command::Step).step));
    let lines = steps.iter().map(|step| {
        let place = step
            .span
            .map(|span| source[span.range()].lines().next().unwrap());
        format!(
            "{} ({}) at {:?}: {}",
            step.rule.name(),
            step.cost,
            place.unwrap_or_default(),
            step.summary
        )
    });
    insta::assert_snapshot!(lines.collect::<Vec<_>>().join("\n"));
    assert_eq!(steps[2].collected[0].list, "[req(answer, 21)]");
}

#[test]
fn going_back_retraces_the_way_forward() {
    let mut script = Script::default();
    script.seed = 5;
    let mut session = Session::start(&case("certified/client-server"), script).unwrap();
    let mut states = vec![state(&settled(&mut session))];
    states.extend((0..80).map(|_| state(&after(&mut session, Command::Step))));
    for expected in states.iter().rev().skip(1).chain(states.first()) {
        assert_eq!(state(&after(&mut session, Command::StepBack)), *expected);
    }
}

#[test]
fn seeking_through_checkpoints_agrees_with_a_fresh_replay() {
    let source = case("certified/client-server");
    let mut scrubbed = session(&source);
    for position in [
        Position::end_of(9_999),
        Position {
            instant: 5_001,
            step: 7,
        },
        Position::start_of(7_000),
    ] {
        let snapshot = after(&mut scrubbed, Command::Seek(position));
        let mut fresh = Session::start(&source, snapshot.script.clone()).unwrap();
        assert_eq!(state(&snapshot), state(&settled(&mut fresh)));
        assert_eq!(
            (snapshot.position.instant, snapshot.timeline.instants.len()),
            (position.instant, 24)
        );
    }
}

#[test]
fn a_far_position_is_reached_in_bounded_pieces() {
    let mut script = Script::default();
    script.position = Position::end_of(u64::MAX);
    let mut session = Session::start("thread A() = pause.A()\nmain = A()", script).unwrap();
    let first = session.snapshot(&Window::default());
    session.apply(Command::Resume).unwrap();
    let second = session.snapshot(&Window::default());
    assert!(first.is_pending && second.is_pending && first.position < second.position);
    assert!(!after(&mut session, Command::Seek(Position::start_of(3))).is_pending);
}

#[test]
fn the_user_picks_the_thread_the_value_and_the_order() {
    let mut session = session(RACE);
    let mut choose = |thread, value| after(&mut session, Command::Move { thread, value });
    assert_eq!(
        thread_texts(&choose(2, None)),
        ["Send(s, 1)", "emit s(n)", "Take(s)"]
    );
    choose(2, None);
    choose(1, None);
    choose(1, None);
    let snapshot = choose(3, None);
    let taker = snapshot
        .threads
        .iter()
        .find(|it| it.state == ThreadState::Receiving)
        .unwrap();
    assert_eq!(
        (&taker.receivable[..], &taker.holds[..]),
        (
            &["2", "1"].map(String::from)[..],
            &["s", "got"].map(String::from)[..]
        )
    );
    assert_eq!(choose(taker.id, Some(1)).step.received.unwrap().value, "1");
    assert!(
        session
            .apply(Command::Move {
                thread: 1,
                value: None
            })
            .is_err()
    );

    assert_eq!(
        thread_texts(&after(&mut session, Command::NextInstant)),
        ["List([2, 1])"]
    );
    let reorder = |order: &[u32]| Command::Reorder {
        signal: "s".to_owned(),
        order: order.to_vec(),
    };
    assert!(session.apply(reorder(&[0, 0])).is_err());
    let snapshot = after(&mut session, reorder(&[1, 0]));
    assert_eq!(
        (thread_texts(&snapshot), values(&snapshot, "got")),
        (vec!["List([1, 2])"], &["1".to_owned()][..])
    );
    assert_eq!(snapshot.step.collected[0].order, [1, 0]);

    let mut reopened = Session::start(RACE, snapshot.script.clone()).unwrap();
    assert_eq!(state(&settled(&mut reopened)), state(&snapshot));
}

#[test]
fn an_input_in_the_past_replays_from_there() {
    let mut session = session(&case("certified/paper-server"));
    after(&mut session, Command::Seek(Position::end_of(5)));
    let snapshot = after(
        &mut session,
        Command::AddInput(input(4, "ask", "req(other, 5)")),
    );
    assert_eq!(
        (snapshot.position.instant, values(&snapshot, "other")),
        (5, &["10".to_owned()][..])
    );
    assert_eq!(
        row(&snapshot, "other"),
        ["", "", "", "4", "", "10"].map(|it| Some(it.to_owned()))
    );
    assert!(values(&after(&mut session, Command::RemoveInput(0)), "other").is_empty());
}

#[test]
fn an_input_is_checked_with_its_regions() {
    let source = case("certified/paper-server") + "signal low: sig[requests](nat), many[2]";
    let mut session = session(&source);
    for (signal, value, code) in [
        ("ask", "3", Code::Type),
        ("ask", "req(low, 1)", Code::Type),
        ("nowhere", "", Code::Name),
        ("many[2]", "", Code::Runtime),
    ] {
        let refusal = session
            .apply(Command::AddInput(input(0, signal, value)))
            .unwrap_err();
        assert_eq!(refusal.code, code, "{refusal:?}");
    }
    assert!(session.script().inputs.is_empty());
}

#[test]
fn an_extruded_signal_takes_input_and_then_retires() {
    let mut session = session(DOOR);
    assert!(
        session
            .apply(Command::AddInput(input(0, "r#1", "7")))
            .is_err()
    );
    assert_eq!(
        after(&mut session, Command::NextInstant).step.extruded,
        ["r#1"]
    );
    session
        .apply(Command::AddInput(input(2, "r#1", "7")))
        .unwrap();
    let snapshot = after(&mut session, Command::Seek(Position::end_of(3)));
    assert_eq!(row(&snapshot, "heard")[2].as_deref(), Some("7"));
    assert_eq!(
        row(&snapshot, "r#1"),
        [Some(""), Some(""), Some("7"), None].map(|it| it.map(String::from))
    );
    assert!(
        snapshot
            .timeline
            .rows
            .iter()
            .any(|row| row.visibility == Visibility::Extruded)
    );
}

#[test]
fn life_is_a_grid() {
    let snapshot = after(&mut session(&case("certified/life")), Command::NextInstant);
    let board = &snapshot.grids[0];
    let picture: Vec<String> = board
        .cells
        .chunks(6)
        .take(3)
        .map(|row| row.iter().map(u8::to_string).collect())
        .collect();
    assert_eq!(
        (&*board.info.name, picture),
        (
            "board",
            ["010000", "001000", "111000"].map(String::from).to_vec()
        )
    );
    let rows: Vec<_> = snapshot
        .timeline
        .rows
        .iter()
        .map(|row| (&*row.info.name, row.cells[0].as_ref().unwrap().count))
        .collect();
    assert_eq!(crate::support::sorted(rows), [("board", 5), ("c", 36)]);
}

#[test]
fn a_runaway_instant_leaves_the_session_usable() {
    let mut session = session(&case("infeasible/persistent-loop"));
    session.apply(Command::SetStepBudget(500)).unwrap();
    let failed = after(&mut session, Command::Seek(Position::end_of(9)));
    assert_eq!(
        (failed.phase, failed.step.rule, failed.position.instant),
        (Phase::Failed, Rule::Failure, 2)
    );
    assert_eq!(
        failed
            .failure
            .as_ref()
            .unwrap()
            .recurring_call
            .as_ref()
            .unwrap()
            .call,
        "Loop(go)"
    );
    assert_eq!(state(&after(&mut session, Command::Step)), state(&failed));
    assert_eq!(after(&mut session, Command::StepBack).phase, Phase::Running);
    assert_eq!(
        after(&mut session, Command::PreviousInstant).phase,
        Phase::Ended
    );
}
