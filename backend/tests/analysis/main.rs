//! `spi check`, `annotate` and `verify`, through the real binary, with Z3 as a second opinion.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::{Value, json};

fn case(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("../core/tests/cases/{name}.spi"))
}

fn spi(subcommand: &str, file: &Path, arguments: &[&str]) -> (i32, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_spi"));
    let Output {
        status,
        stdout,
        stderr,
    } = command
        .arg(subcommand)
        .arg(file)
        .args(arguments)
        .output()
        .unwrap();
    (
        status.code().unwrap(),
        String::from_utf8([stdout, stderr].concat()).unwrap(),
    )
}

fn check_json(file: &Path, arguments: &[&str]) -> (i32, Value) {
    let (status, text) = spi("check", file, &[&["--json"], arguments].concat());
    (status, serde_json::from_str(&text).unwrap())
}

/// Z3's answer to each obligation of a program.
fn ask_z3(program: &Path) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    let script = folder.path().join("obligations.smt2");
    spi("check", program, &["--smt", script.to_str().unwrap()]);
    let output = Command::new("z3")
        .arg("-T:120")
        .arg(&script)
        .output()
        .expect("`cargo xtask test` installs z3");
    let answers: Vec<_> = String::from_utf8(output.stdout)
        .unwrap()
        .lines()
        .map(String::from)
        .collect();
    assert_eq!(
        answers.len(),
        fs::read_to_string(script)
            .unwrap()
            .matches("(check-sat)")
            .count(),
        "{answers:?}"
    );
    answers
}

#[test]
fn json_has_the_fields_of_the_manual() {
    let (status, report) = check_json(&case("certified/paper-server"), &["--as-written"]);
    assert_eq!(
        (status, &report["verdict"], &report["diagnostics"]),
        (0, &json!("certified"), &json!([]))
    );
    assert_eq!(
        report["call_graph"][0],
        json!({"from": "Server", "to": "Handle", "labels": ["y1"]})
    );
    assert_eq!(report["call_graph"][2]["to"], "O");
    assert_eq!(
        (
            &report["constraints"][0]["index"],
            &report["constraints"][0]["thread"]
        ),
        (&json!(0), &json!("Handle"))
    );
    let double = &report["functions"][0];
    assert_eq!(
        (
            &double["name"],
            &double["certified"],
            &double["steps_degree"]
        ),
        (&json!("double"), &json!(true), &json!(1))
    );
    assert_eq!(report["bounds"]["size"], json!(["1", "1"]));
}

#[test]
fn the_exit_status_follows_the_verdict() {
    let (status, report) = check_json(&case("infeasible/paper-abc"), &[]);
    assert_eq!(
        (status, &report["verdict"], report.get("bounds")),
        (1, &json!("not-certified"), None)
    );
    let fault = &report["diagnostics"][0];
    assert_eq!(
        (&fault["code"], &fault["line"], &fault["column"]),
        (&json!("region-size"), &json!(6), &json!(45))
    );
    assert_eq!(report["evidence"]["kind"], "growth");

    let (status, report) = check_json(&case("invalid/misspelt-thread"), &[]);
    assert_eq!((status, &report["verdict"]), (2, &json!("invalid")));
    let (status, report) = check_json(&case("certified/sorter"), &["--timeout", "0"]);
    assert_eq!(
        (status, &report["diagnostics"][0]["code"]),
        (1, &json!("timeout"))
    );
    assert_eq!(
        spi("check", &case("certified/sorter"), &["--timeout", "soon"]).0,
        2
    );
    assert_eq!(spi("check", &case("missing"), &[]).0, 2);
}

#[test]
fn people_see_what_was_inferred_and_the_bounds() {
    let (status, text) = spi("check", &case("certified/pipeline"), &["--verbose"]);
    assert_eq!(status, 0);
    insta::assert_snapshot!(
        text.replace(case("certified/pipeline").to_str().unwrap(), "pipeline.spi")
    );
}

#[test]
fn a_certificate_verifies_its_own_program_only() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("certificate.json");
    let (certificate, clock) = (path.to_str().unwrap(), case("certified/clock"));
    assert_eq!(
        spi(
            "check",
            &case("infeasible/counter"),
            &["--certificate", certificate]
        )
        .0,
        1
    );
    assert!(!path.exists());

    assert_eq!(spi("check", &clock, &["--certificate", certificate]).0, 0);
    assert_eq!(spi("verify", &clock, &[certificate]).0, 0);
    let changed = folder.path().join("changed.spi");
    fs::write(
        &changed,
        fs::read_to_string(&clock).unwrap().replace("% 5", "* 5"),
    )
    .unwrap();
    let (status, text) = spi("verify", &changed, &[certificate]);
    assert!(status == 1 && text.contains("cycle-size"), "{text}");

    for damaged in [&b""[..], b"{", b"[]", b"\xff\x00\xfe"] {
        fs::write(&path, damaged).unwrap();
        let (status, text) = spi("verify", &clock, &[certificate]);
        assert!(status == 1 && text.contains("cannot be read"), "{text}");
    }
}

#[test]
fn annotated_output_is_certified() {
    let folder = tempfile::tempdir().unwrap();
    let (status, annotated) = spi("annotate", &case("certified/alternate"), &[]);
    assert!(
        status == 0 && annotated.contains("@status(mset)"),
        "{annotated}"
    );
    let path = folder.path().join("annotated.spi");
    fs::write(&path, annotated).unwrap();
    assert_eq!(spi("check", &path, &[]).0, 0);
}

#[test]
fn z3_agrees_with_every_certified_case() {
    let folder = fs::read_dir(case("certified/clock").parent().unwrap()).unwrap();
    let programs = folder
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().unwrap() == "spi");
    let answers: Vec<_> = programs
        .flat_map(|path| {
            ask_z3(&path)
                .into_iter()
                .map(move |answer| (answer, path.clone()))
        })
        .collect();
    assert!(answers.len() > 100);
    assert_eq!(answers.iter().find(|(answer, _)| answer != "unsat"), None);
}

#[test]
fn z3_breaks_the_one_inequality_that_fails() {
    for name in [
        "infeasible/paper-abc",
        "infeasible/counter",
        "infeasible/spin",
    ] {
        assert_eq!(
            ask_z3(&case(name))
                .iter()
                .filter(|&answer| answer == "sat")
                .count(),
            1,
            "{name}"
        );
    }
}
