use std::fs;

use crate::{SERVER, export, run_export};

#[track_caller]
fn assert_refused(source: &str, arguments: &str, cause: &str) {
    let output = run_export(source, arguments);
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(2), "{message}");
    assert!(
        output.stdout.is_empty() && message.contains(cause),
        "{message}"
    );
}

#[test]
fn the_extension_gives_the_format() {
    let folder = tempfile::tempdir().unwrap();
    for (subject, file, start) in [
        ("regions", "a.gv", "digraph"),
        ("timeline", "a.VCD", "$version"),
        ("proof", "a.tex", r"\documentclass"),
    ] {
        let path = folder.path().join(file);
        assert_eq!(
            export(SERVER, &format!("{subject} -o {}", path.display())),
            ""
        );
        assert!(fs::read_to_string(path).unwrap().starts_with(start));
    }
}

#[test]
fn a_bad_call_says_what_is_wrong() {
    assert_refused(
        SERVER,
        "regions --format vcd",
        "`regions` can be written as svg or dot, not as vcd",
    );
    assert_refused(SERVER, "timeline -o run.png", "not as png");
    assert_refused(SERVER, "timeline --instants 1001", "1..=1000");
    assert_refused(
        SERVER,
        "regions -o no-such-folder/a.svg",
        "cannot write no-such-folder/a.svg",
    );
    assert_refused("thread A() = B()", "call-graph", "`B`");
    assert_refused("thread A() = 0", "timeline", "main");
}

#[test]
fn as_written_infers_no_reset_point() {
    let source = "thread A(s) = present s { pause.A(s) } else A(s)";
    assert!(export(source, "call-graph --format dot").contains("peripheries=2"));
    assert!(!export(source, "call-graph --format dot --as-written").contains("peripheries=2"));
}
