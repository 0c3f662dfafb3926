//! `spi export`, read back by the tools that its files are for.

mod command;
mod graphs;
mod latex;
mod timelines;

use std::io::Write;
use std::process::{Command, Output, Stdio};

const NAMES: &str = include_str!("names.spi");
const SERVER: &str = include_str!("../../../core/tests/cases/certified/paper-server.spi");
const EXAMPLE_3: &str = include_str!("../../../core/tests/cases/infeasible/paper-abc.spi");
const LIFE: &str = include_str!("../../../core/tests/cases/certified/life.spi");

/// `arguments` are split at spaces. The program comes from standard input.
fn run_export(source: &str, arguments: &str) -> Output {
    let mut spi = Command::new(env!("CARGO_BIN_EXE_spi"));
    piped(
        spi.arg("export").args(arguments.split(' ')).arg("-"),
        source,
    )
}

fn export(source: &str, arguments: &str) -> String {
    succeeded(run_export(source, arguments))
}

fn piped(command: &mut Command, input: &str) -> Output {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(input.as_bytes()).unwrap();
    let output = command.stdin(Stdio::from(file.reopen().unwrap())).output();
    output.unwrap_or_else(|cause| {
        panic!("cannot run {command:?} ({cause}): `cargo xtask test` installs the tools")
    })
}

fn succeeded(output: Output) -> String {
    let stdout = String::from_utf8_lossy(&output.stdout);
    assert!(
        output.status.success(),
        "{}\n{stdout}",
        String::from_utf8_lossy(&output.stderr)
    );
    stdout.into_owned()
}

/// The lines of text that an SVG shows.
fn texts(svg: &str) -> Vec<String> {
    let options = roxmltree::ParsingOptions {
        allow_dtd: true,
        ..Default::default()
    };
    let document = roxmltree::Document::parse_with_options(svg, options).unwrap();
    assert!(
        document
            .root_element()
            .has_tag_name(("http://www.w3.org/2000/svg", "svg"))
    );
    let texts = document
        .descendants()
        .filter(|node| node.has_tag_name("text"));
    texts
        .filter_map(|node| node.text())
        .map(str::to_owned)
        .collect()
}

#[track_caller]
fn assert_shows(svg: &str, expected: &[&str]) {
    let texts = texts(svg);
    for text in expected {
        assert!(
            texts.iter().any(|it| it == text),
            "no {text:?} in {texts:?}"
        );
    }
}
