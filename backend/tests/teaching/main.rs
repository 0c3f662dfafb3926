//! `spi grade`, through the real binary.

use std::fs;
use std::process::Command;

use serde_json::{Value, json};
use spi_core::report::exercise::Exercise;
use spi_core::report::share::Share;
use tempfile::TempDir;

const EXERCISE: &str = include_str!("../../../core/tests/teaching/fixtures/version-1.md");

/// A folder with the exercise, a right answer and a wrong one.
struct Class(TempDir);

struct Finished {
    status: Option<i32>,
    output: String,
    errors: String,
}

fn exercise() -> Exercise {
    Exercise::from_markdown(EXERCISE).unwrap()
}

fn utf16(text: &str) -> Vec<u8> {
    let text = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

impl Class {
    fn new() -> Self {
        let class = Self(TempDir::new().unwrap());
        class.add("twice.md", EXERCISE);
        class.add("right.spi", exercise().solution);
        class.add("wrong.spi", exercise().start);
        class
    }

    fn add(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.0.path().join(name), content).unwrap();
    }

    fn grade(&self, arguments: &[&str]) -> Finished {
        let mut command = Command::new(env!("CARGO_BIN_EXE_spi"));
        // The limit is generous so that a loaded machine changes no mark.
        command
            .current_dir(&self.0)
            .args(["grade", "--timeout", "600"]);
        let finished = command.args(arguments).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Finished {
            status: finished.status.code(),
            output: text(finished.stdout),
            errors: text(finished.stderr),
        }
    }
}

#[test]
fn a_class_is_marked_in_a_table() {
    let finished = Class::new().grade(&["twice.md", "right.spi", "wrong.spi"]);
    let table = "\
File       Result  Tests  Verdict        First fault
right.spi  pass    2/2    certified
wrong.spi  fail    0/2    certified      Test 1: in instant 1, expected `answer(42)` and found `answer(21)`

1 of 2 passed
";
    assert_eq!(
        (finished.status, finished.output.as_str()),
        (Some(1), table)
    );
}

#[test]
fn marks_come_as_json_too() {
    let finished = Class::new().grade(&["--json", "twice.md", "right.spi", "wrong.spi"]);
    let marks: Value = serde_json::from_str(&finished.output).unwrap();
    let met = |name| json!({"name": name, "fault": null, "difference": null});
    let right = json!({
        "file": "right.spi", "passed": true, "verdict": "certified", "tests_passed": 2,
        "criteria": [met("Test 1"), met("Test 2"), met("Certified")],
    });
    assert_eq!(
        (&marks["exercise"], &marks["tests"], &marks["files"][0]),
        (&json!("Twice <b>&</b> café"), &json!(2), &right)
    );
    let difference = json!({"test": 0, "seed": 0, "instant": 1, "expected": ["answer(42)"], "found": ["answer(21)"]});
    assert_eq!(marks["files"][1]["criteria"][0]["difference"], difference);
}

#[test]
fn a_broken_huge_or_runaway_file_is_a_row() {
    let class = Class::new();
    let with_main = |rest: &str| format!("signal ask, answer main = A() {rest}").into_bytes();
    let files = [
        ("empty.spi", Vec::new(), "no `main`"),
        ("syntax.spi", b"thread (".to_vec(), "Valid program"),
        ("binary.spi", b"PK\x03\x04\0\0\0\xff".to_vec(), "not text"),
        ("huge.spi", vec![b' '; 20 << 20], "longer than"),
        (
            "deep.spi",
            with_main(&format!("thread A() = {}", "(".repeat(100_000))),
            "nested",
        ),
        ("runaway.spi", with_main("thread A() = A()"), "Test 1: "),
        (
            "endless.spi",
            with_main("fun f(x) = succ(f(x)) thread A() = emit answer(f(0))"),
            "Test 1: ",
        ),
        (
            "family.spi",
            with_main("thread A() = 0 signal s[1000000000]"),
            "fail",
        ),
        (
            "forged\nrow\u{1b}[2J.spi",
            Vec::new(),
            "forged\u{FFFD}row\u{FFFD}[2J.spi",
        ),
    ];
    let mut arguments = vec!["twice.md"];
    for (name, content, _) in &files {
        class.add(name, content);
        arguments.push(name);
    }
    let finished = class.grade(&[&arguments[..], &["missing.spi", ".", "right.spi"]].concat());
    let expected = files.iter().map(|(.., text)| *text).chain([
        "cannot read",
        "cannot read",
        "pass",
        "",
        "1 of 12 passed",
    ]);
    assert_eq!(finished.output.lines().count(), 15, "{}", finished.output);
    for (row, text) in finished.output.lines().skip(1).zip(expected) {
        assert!(row.contains(text), "{row}");
    }
    assert_eq!((finished.status, finished.errors.as_str()), (Some(1), ""));
}

#[test]
fn files_may_be_in_any_encoding() {
    let class = Class::new();
    class.add("utf16.md", utf16(EXERCISE));
    class.add("utf16.spi", utf16(&exercise().solution));
    class.add(
        "latin1.spi",
        [b"// caf\xe9\r", exercise().solution.as_bytes()].concat(),
    );
    let finished = class.grade(&["utf16.md", "utf16.spi", "latin1.spi"]);
    assert_eq!(
        finished.status,
        Some(0),
        "{}{}",
        finished.output,
        finished.errors
    );
}

#[test]
fn the_exercise_may_be_a_share_or_a_self_contained_link() {
    let class = Class::new();
    let mut share = Share::new("", "");
    share.exercise = Some(exercise());
    let link = format!("https://example.org/spi/#{}", share.to_fragment().unwrap());
    class.add("share.json", share.to_json());
    class.add("link.txt", format!("{link}\n"));
    for exercise in ["share.json", "link.txt", &link] {
        assert_eq!(
            class.grade(&[exercise, "right.spi"]).status,
            Some(0),
            "{exercise}"
        );
    }
}

#[test]
fn a_faulty_exercise_marks_nobody() {
    let class = Class::new();
    class.add("unfair.md", EXERCISE.replace("answer(42)", "answer(41)"));
    class.add("plain.json", Share::new("", "main = 0").to_json());
    for (exercise, reason) in [
        ("right.spi", "right.spi: an exercise file starts with"),
        ("unfair.md", "the solution does not pass"),
        ("plain.json", "no exercise"),
        ("missing.md", "cannot read missing.md"),
        ("https://example.org/s/abc", "only a self-contained link"),
    ] {
        let finished = class.grade(&[exercise, "right.spi"]);
        assert_eq!((finished.status, finished.output.as_str()), (Some(2), ""));
        assert!(finished.errors.contains(reason), "{}", finished.errors);
    }
}
