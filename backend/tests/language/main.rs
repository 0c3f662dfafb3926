//! `spi fmt`, and the reading and reporting that all commands share, through the real binary.

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Output, Stdio};

use tempfile::tempdir;

const UNTIDY: &str = "fun  f(x)=x // café\n";
const TIDY: &str = "fun f(x) = x // café\n";

fn spi(folder: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_spi"));
    command
        .current_dir(folder)
        .args(arguments)
        .env("NO_COLOR", "1");
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

fn with_input(arguments: &[&str], input: &[u8]) -> Output {
    let mut child = spi(Path::new("."), arguments).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    child.wait_with_output().unwrap()
}

fn text(bytes: &[u8]) -> &str {
    str::from_utf8(bytes).unwrap()
}

#[test]
fn fmt_rewrites_every_file_that_it_can() {
    let folder = tempdir().unwrap();
    let path = |name| folder.path().join(name);
    fs::write(path("broken.spi"), "fun f( =").unwrap();
    fs::write(path("untidy.spi"), UNTIDY).unwrap();
    let output = spi(
        folder.path(),
        &["fmt", "missing.spi", "broken.spi", "untidy.spi"],
    )
    .output()
    .unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(text(&output.stderr).contains("cannot read missing.spi"));
    assert!(text(&output.stderr).contains("broken.spi:1:8"));
    assert_eq!(fs::read_to_string(path("broken.spi")).unwrap(), "fun f( =");
    assert_eq!(fs::read_to_string(path("untidy.spi")).unwrap(), TIDY);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
}

#[test]
fn fmt_check_changes_nothing() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("a.spi");
    for (contents, status, said) in [
        (UNTIDY, 1, "a.spi is not formatted\n"),
        (TIDY, 0, ""),
        (&TIDY.replace('\n', "\r\n"), 0, ""),
    ] {
        fs::write(&path, contents).unwrap();
        let output = spi(folder.path(), &["fmt", "--check", "a.spi"])
            .output()
            .unwrap();
        assert_eq!(
            (output.status.code(), text(&output.stdout)),
            (Some(status), said)
        );
        assert_eq!(fs::read_to_string(&path).unwrap(), contents);
    }
}

#[test]
fn standard_input_is_decoded() {
    let utf16: Vec<_> = format!("\u{FEFF}{UNTIDY}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    assert_eq!(text(&with_input(&["fmt", "-"], &utf16).stdout), TIDY);
}

#[test]
fn a_problem_is_drawn_at_its_place() {
    let mistake = "thread Été(s) = emit s(1 + 2\n";
    let padding = "// A file this long is shown by excerpts.\n".repeat(2_000);
    let shown = [
        mistake.as_bytes(),
        (padding + mistake).as_bytes(),
        b"PK\x03\x04\0\0",
    ]
    .map(|input| text(&with_input(&["fmt", "-"], input).stderr).to_owned());
    insta::assert_snapshot!(shown.concat());
}

#[test]
fn a_closed_pipe_ends_the_output_quietly() {
    let mut child = spi(Path::new("."), &["fmt", "-"]).spawn().unwrap();
    drop(child.stdout.take());
    child
        .stdin
        .take()
        .unwrap()
        .write_all(UNTIDY.as_bytes())
        .unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), text(&output.stderr)), (Some(0), ""));
}

#[test]
fn a_malformed_setting_is_refused() {
    for (setting, said) in [("N", "--set N=100"), ("N=-1", "not a whole number")] {
        let output = spi(Path::new("."), &["check", "-", "--set", setting])
            .output()
            .unwrap();
        assert_eq!(output.status.code(), Some(2));
        assert!(text(&output.stderr).contains(said));
    }
}
