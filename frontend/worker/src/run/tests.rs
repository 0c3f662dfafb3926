use spi_core::report::run::Position;

use super::*;

const COURIER: &str = "
    thread Sender(s) = new secret { emit s(secret) }
    thread Receiver(s) = present s(x) { pause.Keeper(x) } else 0
    thread Keeper(x: sig(unit)) = pause.Keeper(x)
    main = new s { Sender(s) | Receiver(s) }";

fn advance(
    memory: &mut Memory,
    source: &str,
    script: Script,
    command: Option<Command>,
) -> Result<Frame, Obstacle> {
    let job = Advance {
        source: source.into(),
        script,
        command,
        window: Window::default(),
        family: None,
    };
    let answer = crate::Jobs::FIRST.answer(Advance::name(), &crate::encode(&job).unwrap(), memory);
    crate::decode(&answer.unwrap()).unwrap()
}

fn after_one_instant(source: &str) -> Frame {
    advance(
        &mut Memory::default(),
        source,
        Script::default(),
        Some(Command::NextInstant),
    )
    .unwrap()
}

#[test]
fn a_fresh_worker_steps_from_a_position_that_takes_many_slices_to_reach() {
    let source = "
        fun count(0) = 0
        fun count(succ(n)) = count(n)
        thread Busy(n) = pause.Busy(count(100000))
        main = Busy(0)";
    let mut script = Script::default();
    script.position = Position::end_of(200);
    let frame = advance(&mut Memory::default(), source, script, Some(Command::Step)).unwrap();
    assert_eq!(frame.snapshot.position, Position::start_of(201));
}

#[test]
fn a_program_with_an_error_is_told_from_one_without_main() {
    let obstacle = |source| advance(&mut Memory::default(), source, Script::default(), None).err();
    assert!(matches!(
        obstacle("main = Missing()"),
        Some(Obstacle::Invalid(_))
    ));
    assert!(matches!(
        obstacle("thread A() = 0"),
        Some(Obstacle::CannotStart(_))
    ));
}

#[test]
fn a_received_name_is_a_gained_link_going_forward_only() {
    let mut memory = Memory::default();
    let mut script = Script::default();
    let mut gains = |command| {
        let Frame {
            snapshot, holdings, ..
        } = advance(&mut memory, COURIER, script.clone(), command).unwrap();
        script = snapshot.script;
        let gained = holdings
            .links
            .iter()
            .filter(|link| link.kind == LinkKind::Gained);
        gained
            .map(|link| holdings.threads[link.thread].definition.clone())
            .collect::<Vec<_>>()
    };
    assert!(gains(None).is_empty());
    assert_eq!(gains(Some(Command::NextInstant)), ["Keeper"]);
    assert_eq!(gains(None), ["Keeper"]);
    assert!(gains(Some(Command::StepBack)).is_empty());
}

#[test]
fn a_large_system_is_pictured_in_part() {
    let holdings = after_one_instant(
        "thread A(s: sig(unit)) = pause.A(s)  main = for i in 0..50 { new s { A(s) } }",
    )
    .holdings;
    assert!(holdings.is_partial);
    assert_eq!((holdings.threads.len(), holdings.signals.len()), (10, 10));
    assert!(holdings.links.iter().all(|link| link.thread == link.signal));
}

#[test]
fn members_are_drawn_where_their_names_say() {
    let grid = after_one_instant("signal b[2][3]  thread A() = emit b[1][2]  main = A()")
        .grid
        .unwrap();
    assert_eq!(grid.layers[0].path, "M2 1h0");
    assert_eq!(grid.member_at(1, 2).as_deref(), Some("b[1][2]"));
    assert_eq!(grid.member_at(0, 3), None);

    let line = after_one_instant("signal b[45]  thread A() = emit b[43]  main = A()")
        .grid
        .unwrap();
    assert_eq!((line.rows, line.layers[0].path.as_str()), (3, "M3 2h0"));
    assert_eq!(line.member_at(2, 3).as_deref(), Some("b[43]"));
    assert_eq!(line.member_at(2, 5), None);
}

#[test]
fn outcomes_put_what_differs_first() {
    let source = "
        signal always, out
        thread A(s) = emit always | emit s(1) | emit s(2) | present s(x) { emit out(x) } else 0
        main = new s { A(s) }";
    let job = Explore {
        source: source.into(),
        script: Script::default(),
    };
    let outcomes = job.run(&mut Memory::default()).unwrap().outcomes;
    let lines = |outcome: &OutcomeSummary| {
        outcome
            .signals
            .iter()
            .map(|it| (it.text.clone(), it.differs))
            .collect()
    };
    let mut lines: Vec<Vec<_>> = outcomes.iter().map(lines).collect();
    lines.sort();
    let expected = |out: &str| vec![(out.to_owned(), true), ("always = {()}".to_owned(), false)];
    assert_eq!(lines, [expected("out = {1}"), expected("out = {2}")]);
}
