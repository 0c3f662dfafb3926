//! Shares keep scripts for years. If a test here fails, do not update it: the scheduler's version 1
//! must keep its meaning, and a new behaviour needs a new version.

use spi_core::report::run::{Command, Position, Script, Session};

use crate::support::{after, settled, thread_texts};

const PROGRAM: &str = include_str!("fixtures/scheduler-1.spi");
const SCRIPT: &str = include_str!("fixtures/scheduler-1.json");

/// Each step, as its thread and rule, and the threads that each instant ends with.
fn log(source: &str, script: Script, instants: u64) -> String {
    let mut session = Session::start(source, script).unwrap();
    session.apply(Command::Seek(Position::default())).unwrap();
    let mut log = String::new();
    loop {
        let snapshot = after(&mut session, Command::Step);
        assert_eq!(snapshot.notices, [""; 0]);
        log.extend(
            snapshot
                .step
                .thread
                .map(|thread| format!("{thread}:{:?} ", snapshot.step.rule)),
        );
        if snapshot.script.position == Position::end_of(snapshot.position.instant) {
            log += &format!("\n=> {}\n", thread_texts(&snapshot).join(" | "));
            if snapshot.position.instant + 1 == instants {
                return log;
            }
        }
    }
}

#[test]
fn version_1_of_the_scheduler_keeps_its_meaning() {
    let mut logs = log(PROGRAM, serde_json::from_str(SCRIPT).unwrap(), 3);
    let crowd = "thread A() = 0\nmain = for i in 0..150 { A() }";
    for (source, seed, instants) in [
        (PROGRAM, 0, 3),
        (PROGRAM, 1, 3),
        (PROGRAM, u64::MAX, 3),
        (crowd, 3, 1),
    ] {
        let mut script = Script::default();
        script.seed = seed;
        logs += &format!("seed {seed}\n{}", log(source, script, instants));
    }
    assert_eq!(logs, include_str!("fixtures/scheduler-1.log"));
}

#[test]
fn a_script_is_written_as_it_was_read() {
    let script: Script = serde_json::from_str(SCRIPT).unwrap();
    assert_eq!(
        serde_json::json!(script),
        serde_json::from_str::<serde_json::Value>(SCRIPT).unwrap()
    );
    assert_eq!(
        serde_json::from_str::<Script>("{}").unwrap(),
        Script::default()
    );
}

#[test]
fn a_script_for_another_program_is_followed_as_far_as_it_fits() {
    let mut script: Script = serde_json::from_str(SCRIPT).unwrap();
    script.scheduler = 99;
    let snapshot =
        settled(&mut Session::start("thread A() = pause.A()\nmain = A()", script).unwrap());
    assert_eq!(
        snapshot.position,
        Position {
            instant: 2,
            step: 2
        }
    );
    for words in [
        "newer release",
        "the input on `ask`",
        "the choice at step 0",
        "the order of `!s`",
    ] {
        assert!(
            snapshot.notices.iter().any(|notice| notice.contains(words)),
            "{words}: {:?}",
            snapshot.notices
        );
    }
}
