use std::collections::BTreeMap;

use vcd::{Command, Parser};

use crate::{EXAMPLE_3, LIFE, NAMES, SERVER, assert_shows, export, run_export};

/// What a viewer would show of a variable: its value in each unit of time.
fn waveform(vcd: &str, path: &[&str]) -> Vec<String> {
    let mut parser = Parser::new(vcd.as_bytes());
    let header = parser.parse_header().unwrap();
    let code = header
        .find_var(path)
        .unwrap_or_else(|| panic!("no {path:?} in {vcd}"))
        .code;
    let (mut values, mut waveform) = (BTreeMap::new(), Vec::new());
    for command in parser {
        let (changed, value) = match command.unwrap() {
            Command::Timestamp(time) => {
                waveform.resize(
                    time as usize,
                    values.get(&code).cloned().unwrap_or_default(),
                );
                continue;
            }
            Command::ChangeScalar(code, value) => (code, value.to_string()),
            Command::ChangeString(code, value) => (code, value),
            Command::ChangeVector(code, bits) => {
                let bits = bits.to_string();
                (
                    code,
                    u64::from_str_radix(&bits, 2).map_or(bits, |number| number.to_string()),
                )
            }
            other => panic!("unexpected {other:?}"),
        };
        values.insert(changed, value);
    }
    waveform
}

#[test]
fn a_vcd_parser_reads_presence_values_and_names() {
    let vcd = export(NAMES, "timeline --format vcd --instants 5");
    assert_eq!(
        waveform(&vcd, &["entrée", "a_b'"]),
        ["1", "0", "1", "0", "0"]
    );
    assert_eq!(
        waveform(&vcd, &["entrée", "a_b':values"])[0],
        "où_ça(答え,5)"
    );
    assert_eq!(
        waveform(&vcd, &["出力", "答え:number"]),
        ["z", "5", "z", "x", "z"]
    );
    assert_eq!(
        waveform(&vcd, &["出力", "答え:values"]),
        ["{}", "5", "{}", "{1,2}", "{}"]
    );
    assert_eq!(waveform(&vcd, &["tick", "tick(1)"]), ["1"; 5]);
}

#[test]
fn the_measures_are_those_of_the_run() {
    let vcd = export(SERVER, "timeline --format vcd --instants 8");
    let lines = include_str!("../../../core/tests/cases/certified/paper-server.jsonl").lines();
    let instants: Vec<serde_json::Value> = lines
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    let sizes: Vec<String> = instants
        .iter()
        .map(|instant| instant["size"].to_string())
        .collect();
    assert_eq!(waveform(&vcd, &["main", "size"]), sizes);
}

#[test]
fn constants_can_be_set() {
    let vcd = export(SERVER, "timeline --format vcd --instants 2 --set N=4");
    assert_eq!(waveform(&vcd, &["replies", "answer:number"]), ["z", "8"]);
}

#[test]
fn many_fresh_signals_each_get_a_wire_that_is_unknown_before_they_exist() {
    let source = "thread A() = new n { emit n | pause.A() }\nmain = A()";
    let vcd = export(source, "timeline --format vcd --instants 150");
    let header = Parser::new(vcd.as_bytes()).parse_header().unwrap();
    let vcd::ScopeItem::Scope(region) = &header.items[1] else {
        panic!("no region in {vcd}")
    };
    let vcd::ScopeItem::Var(last) = &region.items[149] else {
        panic!("too few wires in {vcd}")
    };
    assert_eq!(
        waveform(&vcd, &[&region.identifier, &last.reference])[147..],
        ["x", "x", "1"]
    );
}

#[test]
fn the_svg_shows_signals_by_region() {
    assert_shows(
        &export(NAMES, "timeline"),
        &[
            "● entrée",
            "a_b'",
            "où_ça(答え, 5)",
            "■ 出力",
            "{1, 2}",
            "tick[1]",
            "11",
        ],
    );
    assert_shows(
        &export(EXAMPLE_3, "timeline"),
        &["● shared", "size", "steps"],
    );
    assert!(
        crate::texts(&export(LIFE, "timeline"))
            .iter()
            .any(|text| text.starts_with('×'))
    );
}

#[test]
fn a_run_that_fails_is_written_as_far_as_it_went() {
    let source = "signal s\nthread A() = emit s | pause.B()\nthread B() = B()\nmain = A()";
    let output = run_export(source, "timeline --format vcd --budget 100");
    assert_eq!(output.status.code(), Some(1));
    assert_eq!(
        waveform(&String::from_utf8(output.stdout).unwrap(), &["s", "s"])[0],
        "1"
    );
}
