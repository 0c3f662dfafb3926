//! A signal is never reachable at two regions: the certifier's soundness rests on it.

use spi_core::report::Code;
use spi_core::report::editor::hover;

use crate::{assert_valid, at_cursor, error_codes, hover_code};

/// Each way for the signal `a` to get where `b` is.
const ROUTES: [&str; 20] = [
    "thread T(x) = 0 thread U() = T(a) | T(b)",
    "thread T(l) = 0 main = T([a, b])",
    "thread T(l) = 0 main = T(a :: b :: [])",
    "thread T(x) = 0 main = T(if true then a else b)",
    "thread T(x, y) = pause.T(y, x) main = T(a, b)",
    "thread T(x, y) = if x == y { 0 } else { 0 } main = T(a, b)",
    "fun id(x) = x thread T(l) = 0 main = T([id(id(a)), b])",
    "fun pick(true, x, _) = x fun pick(_, _, y) = y thread T(x) = 0 main = T(pick(true, a, b))",
    "fun wrap(x) = [(1, x)] fun f() = append(wrap(a), wrap(b))",
    "fun f(0) = a fun f(succ(n)) = g(n) fun g(0) = b fun g(n) = f(n)",
    "fun f(0, x, _) = x fun f(succ(n), x, y) = f(n, y, x) thread T(x) = 0 main = T(f(1, a, b))",
    "fun f(x) = [x, a] thread T(l) = 0 main = T(f(b))",
    "type box = box(sig(nat)) thread T(x) = 0 main = T(box(a)) | T(box(b))",
    "type box = box(sig(nat)) fun open(box(s)) = s fun f() = [open(box(a)), b]",
    "signal c input 0 = emit c(a) input 1 = emit c(b)",
    "signal c thread T() = present c(x) { U([x, b]) } else 0 thread U(l) = 0 input * = emit c(a)",
    "signal c thread T() = pause.U(b :: !c) thread U(l) = 0 input * = emit c(a)",
    "thread T(c, x) = emit c(x) main = new c[2] { T(c[0], a) | T(c[1], b) }",
    "thread T(p) = match p { (_, x :: _) -> U([x, b]), _ -> 0 } thread U(l) = 0 main = T((1, [a]))",
    "signal g[2] fun f(x, y) = if x == y then 0 else 1 input 0 = emit g[f(a, b)]",
];

fn with_regions(first: &str, second: &str, program: &str) -> String {
    format!("region low < high signal a: sig[{first}](nat), b: sig[{second}](nat) {program}")
}

#[test]
fn two_written_regions_never_meet() {
    for route in ROUTES {
        assert_valid(&with_regions("low", "low", route));
        assert_eq!(
            error_codes(&with_regions("low", "high", route)),
            [Code::Type],
            "{route}"
        );
    }
}

#[test]
fn signals_that_meet_get_one_region() {
    for route in ROUTES {
        let source = format!("signal a: sig(nat), $b {route}");
        assert_eq!(hover_code(&source), "signal b: sig[a](nat)", "{route}");
    }
}

#[test]
fn signals_that_never_meet_stay_apart() {
    for program in [
        "thread T(x) = emit x(1) main = T(a) | T(b)",
        "thread T(x) = U(x) thread U(x) = pause.T(x) main = T(a) | U(b)",
        "fun id(x) = x thread T(x, y) = 0 main = T(id(a), id(b))",
        "thread T(p) = 0 main = T((first((a, b)), second((a, b))))",
        "thread T() = present a(x) { emit b(x) } else 0",
    ] {
        assert_valid(&with_regions("low", "high", program));
    }
}

#[test]
fn a_region_written_on_a_parameter_binds_every_use() {
    let thread = "thread T(x: sig[low](nat)) = 0";
    assert_eq!(
        error_codes(&with_regions(
            "low",
            "high",
            &format!("{thread} main = T(a) | T(b)")
        )),
        [Code::Type]
    );
    assert_eq!(
        hover_code(&format!("region low {thread} main = new $s {{ T(s) }}")),
        "s: sig[low](nat)"
    );
}

#[test]
fn each_call_in_main_has_its_own_uniquely_named_regions() {
    let (source, offset) = at_cursor("region r thread T() = new $r { emit r } main = T() | T()");
    let hover = hover(&source, offset).unwrap();
    assert_eq!(hover.code, "r: sig[r_2](unit)");
    assert_eq!(
        hover.notes[1],
        "In other uses of this thread: `sig[r_3](unit)`."
    );
}
