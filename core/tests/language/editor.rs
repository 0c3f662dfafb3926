//! Hover, definitions and completion. `$` marks the cursor.

use spi_core::report::editor::{completions, definition, hover};

use crate::{SERVER, at_cursor, hover_code};

fn in_server(marked: &str) -> String {
    SERVER.replacen(&marked.replace('$', ""), marked, 1)
}

#[test]
fn hover_shows_types_and_regions() {
    for (place, expected) in [
        ("emit $r(", "r: sig[replies](nat)"),
        (
            "pause.Han$dle",
            "thread Handle(s: sig[requests](request), l: list(request))",
        ),
        ("r(double$(x))", "fun double(nat) -> nat"),
        ("ask($req", "req(sig[replies](nat), nat): request"),
        ("req($answer", "signal answer: sig[replies](nat)"),
        ("answer, $N", "const N = 21"),
        ("]($request)", "type request = req(sig[replies](nat), nat)"),
        ("@keep($s)", "s: sig[requests](request)"),
    ] {
        assert_eq!(hover_code(&in_server(place)), expected);
    }
}

#[test]
fn hover_shows_comments_and_the_library() {
    let notes = |marked| {
        let (source, offset) = at_cursor(marked);
        hover(&source, offset).unwrap().notes
    };
    assert_eq!(
        notes("// Other.\n\n// Does\n// nothing.\nthread A() = $A()"),
        ["Does nothing."]
    );
    assert_eq!(
        notes("fun f(l) = $sum(l)"),
        ["The sum of a list of numbers. From the library."]
    );
}

#[test]
fn hover_works_beside_errors() {
    assert_eq!(
        hover_code("thread A(s) = emit $s(1) | Missing() | A(true, 2)"),
        "s: sig(nat)"
    );
    assert_eq!(
        hover_code("thread A(s) = emit $s(1) | new t { emit } fun f( ="),
        "s: sig(nat)"
    );
}

#[test]
fn a_definition_is_the_innermost_binding() {
    // `^` marks the definition.
    for marked in [
        "signal s thread A(s) = new ^s { emit $s }",
        "signal s thread A(^s) = new s { 0 } | emit $s",
        "thread A(^x) = present x(x) { 0 } else A($x)",
        "fun ^f(0) = 0 fun f(n) = $f(0)",
        "main = $A() thread ^A() = emit",
        "region ^r signal s: sig[$r](nat)",
    ] {
        let expected = marked.replace('$', "").find('^').unwrap() as u32;
        let (source, offset) = at_cursor(&marked.replace('^', ""));
        assert_eq!(
            definition(&source, offset).map(|span| span.start),
            Some(expected),
            "{marked}"
        );
    }
    assert_eq!(definition("fun f(l) = sum(l)", 12), None);
}

#[test]
fn completion_offers_what_fits_in_unfinished_code() {
    let file =
        "region low type t = leaf signal out const N = 1 fun twice(n) = n + n thread Idle() = 0\n";
    for (typed, first_offers, never_offered) in [
        ("thread A(s) = pause.$", &["Idle", "A"][..], "emit"),
        ("thread A(s) = pre$", &["Idle", "A", "emit", "present"], "s"),
        (
            "thread A(s) = present s(r) { emit $",
            &["r", "s", "out"],
            "twice",
        ),
        (
            "thread A(s) = present s(r) { 0 } else A($",
            &["s", "out", "twice", "leaf", "N"],
            "r",
        ),
        ("thread A(s) = present s { 0 } $", &["else"], "s"),
        (
            "thread A(l) = match l { x :: rest -> 0, [y] -> A(1 + $",
            &["y", "l", "out"],
            "rest",
        ),
        ("thread A(l) = match l { [] -> 0, $", &["leaf", "true"], "l"),
        ("thread A(s: $", &["t", "nat"], "out"),
        ("thread A(s: sig[$", &["low"], "t"),
        ("fun f(leaf, k) = $", &["k", "out"], "n"),
        (
            "main = new c[2] { for i in 0..2 { Idle($",
            &["i", "c", "out"],
            "emit",
        ),
        ("@status($", &["lex", "mset"], "out"),
        ("@$", &["reset"], "out"),
        ("thr$", &["thread"], "out"),
    ] {
        let (source, offset) = at_cursor(&format!("{file}{typed}"));
        let offers = completions(&source, offset).items;
        let labels: Vec<_> = offers.iter().map(|item| item.label.as_str()).collect();
        assert!(labels.starts_with(first_offers), "{typed}: {labels:?}");
        assert!(!labels.contains(&never_offered), "{typed}: {labels:?}");
    }
}

#[test]
fn completion_replaces_the_word_and_keeps_out_of_comments() {
    let (source, offset) = at_cursor("fun f(l) = rev$er(l) // a note");
    let offered = completions(&source, offset);
    assert_eq!(&source[offered.span.range()], "rever");
    assert!(
        offered
            .items
            .iter()
            .any(|item| item.detail == "fun reverse(list(a)) -> list(a)")
    );
    assert_eq!(completions(&source, source.len() as u32).items, []);
}
