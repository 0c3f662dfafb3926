//! `spi run` and `spi explore`, through the real binary.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};

const SERVER: &str = include_str!("../../../core/tests/cases/certified/paper-server.spi");
const RACE: &str = "
    thread A(s) = emit s(1) | emit s(2) | present s(x) { emit got(x) | pause.B(x) } else 0
    thread B(x) = 0
    signal got
    main = new s { A(s) }";

struct Finished {
    status: i32,
    stdout: String,
    stderr: String,
}

/// The program goes to standard input, and `paths` after the flags.
fn spawn(subcommand: &str, flags: &str, paths: &[&std::path::Path], source: &str) -> Child {
    let mut child = Command::new(env!("CARGO_BIN_EXE_spi"))
        .args([subcommand, "-"])
        .args(flags.split_whitespace())
        .args(paths)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // A call that is refused ends before it reads.
    _ = child.stdin.take().unwrap().write_all(source.as_bytes());
    child
}

fn finish(child: Child) -> Finished {
    let output = child.wait_with_output().unwrap();
    Finished {
        status: output.status.code().unwrap(),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

fn run(flags: &str, source: &str) -> Finished {
    finish(spawn("run", flags, &[], source))
}

#[test]
fn json_lines_are_those_of_the_contract() {
    let last = run("--instants 2 --last --json --seed 9", SERVER);
    let line = r#"{"instant": 1, "size": 24, "steps": 28, "signals": {"answer": ["42"]}}"#;
    assert_eq!(
        (last.status, last.stdout.trim_end(), &*last.stderr),
        (0, line, "")
    );
    assert_eq!(run("--instants 5 --json", SERVER).stdout.lines().count(), 5);
    assert_eq!(run("--instants 0 --last", SERVER).stdout, "");
    assert!(
        run("--instants 2 --last --json --set N=4", SERVER)
            .stdout
            .contains(r#"["8"]"#)
    );
}

#[test]
fn people_get_a_line_for_each_signal() {
    let expected = "\
instant 0: size 1, 2 steps
  ask = req(answer, 21)
instant 1: size 24, 28 steps
  answer = 42
instant 2: size 1, 5 steps
  ask = {req(answer, 1), req(other, 2)}
";
    assert_eq!(run("--instants 3", SERVER).stdout, expected);
}

#[test]
fn a_run_that_fails_exits_with_1_after_the_instants_that_ended() {
    let source = include_str!("../../../core/tests/cases/infeasible/persistent-loop.spi");
    let failed = run("--instants 8 --json --budget 1000", source);
    assert_eq!((failed.status, failed.stdout.lines().count()), (1, 2));
    insta::assert_snapshot!(failed.stderr);
}

#[test]
fn an_invalid_program_or_call_exits_with_2() {
    for (flags, source, words) in [
        ("", "main = Missing()", "Missing"),
        ("", "thread A() = 0", "no `main`"),
        ("", "main = new s[1000000000] { 0 }", "limit"),
        ("--set Nope=1", SERVER, "Nope"),
        ("--instants many", SERVER, "--instants"),
        ("--memory 0", SERVER, "--memory"),
        ("--script nowhere.json", SERVER, "nowhere.json"),
    ] {
        let refused = run(flags, source);
        assert_eq!(
            (refused.status, &*refused.stdout),
            (2, ""),
            "{flags} {source}"
        );
        assert!(refused.stderr.contains(words), "{}", refused.stderr);
    }
}

#[test]
fn a_long_run_streams_and_ends_quietly_on_a_closed_pipe() {
    let mut child = spawn("run", "--instants 1000000000000 --json", &[], SERVER);
    let first = BufReader::new(child.stdout.take().unwrap())
        .lines()
        .next()
        .unwrap()
        .unwrap();
    assert!(first.starts_with(r#"{"instant": 0,"#));
    let finished = finish(child);
    assert_eq!((finished.status, &*finished.stderr), (0, ""));
}

#[test]
fn explore_lists_outcomes_whose_scripts_replay() {
    let folder = tempfile::tempdir().unwrap();
    let explored = finish(spawn("explore", "--scripts", &[folder.path()], RACE));
    let expected = "\
Instant 0 is not deterministic: it has 2 outcomes, up to fresh names.

Outcome 1
  emits     got = 1
  then      B(1)

Outcome 2
  emits     got = 2
  then      B(2)
";
    assert_eq!((explored.status, &*explored.stdout), (0, expected));
    for number in [1, 2] {
        let script = folder.path().join(format!("outcome-{number}.json"));
        let replayed = finish(spawn("run", "--instants 1 --script", &[&script], RACE));
        assert!(
            replayed.stdout.ends_with(&format!("got = {number}\n")),
            "{}",
            replayed.stdout
        );
    }
}

#[test]
fn explore_prints_json() {
    let explored = finish(spawn("explore", "--instant 1 --json", &[], SERVER));
    let report: serde_json::Value = serde_json::from_str(&explored.stdout).unwrap();
    assert_eq!(report["verdict"], "deterministic");
    assert_eq!(report["outcomes"][0]["threads"][0], "Handle(ask, [])");
}
