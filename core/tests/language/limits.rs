//! Large programs compile, or are refused with `limit`, on the small stack of a test thread.

use spi_core::report::Code;
use spi_core::report::editor::format;
use spi_core::report::source::{MAX_SOURCE_BYTES, decode};

use crate::{assert_valid, error_codes};

const NESTING: usize = 128;
const MANY: usize = 100_000;

#[track_caller]
fn assert_refused(source: &str) {
    assert_eq!(error_codes(source), [Code::Limit]);
}

fn numbered(count: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(separator)
}

/// The text before, what opens a level, the innermost text, what closes a level, and the text after.
const NESTINGS: [[&str; 5]; 11] = [
    ["fun f() = ", "(", "1", ")", ""],
    ["fun f() = ", "succ(", "1", ")", ""],
    ["fun f() = ", "[", "1", "]", ""],
    ["fun f() = ", "if true then ", "1", " else 1", ""],
    ["fun f() = ", "if ", "true", " then true else true", ""],
    ["thread A(s) = ", "present s { ", "0", " } else 0", ""],
    ["thread A(s) = ", "match s { _ -> ", "0", " }", ""],
    ["thread A(s) = ", "if s { 0 } else { ", "0", " }", ""],
    ["main = ", "new s { ", "0", " }", ""],
    [
        "thread A(s) = match s { ",
        "succ(",
        "_",
        ")",
        " -> 0, _ -> 0 }",
    ],
    ["signal s: sig(", "list(", "nat", ")", ")"],
];

fn nested([before, open, inner, close, after]: [&str; 5], depth: usize) -> String {
    [
        before,
        &open.repeat(depth),
        inner,
        &close.repeat(depth),
        after,
    ]
    .concat()
}

#[test]
fn nesting_works_up_to_the_limit() {
    for parts in NESTINGS {
        let source = nested(parts, NESTING - 1);
        assert_valid(&source);
        assert_valid(&format(&source).unwrap());
        assert_refused(&nested(parts, NESTING + 1));
    }
    assert_refused(&nested(NESTINGS[0], MANY));
}

#[test]
fn an_error_deep_inside_is_found_without_backtracking() {
    for [before, open, _, close, after] in NESTINGS {
        let source = nested([before, open, "?", close, after], NESTING - 1);
        assert_eq!(error_codes(&source), [Code::Syntax]);
    }
}

#[test]
fn long_chains_work_where_they_can_be_kept_shallow() {
    assert_valid(&format!("fun f(x) = [{}]", "x, ".repeat(MANY)));
    assert_valid(&format!("fun f(x) = {}[]", "x :: ".repeat(MANY)));
    assert_valid(&format!("fun f(x) = {}x", "x + ".repeat(MANY)));
    assert_valid(&format!("thread A(s) = {}0", "emit s | ".repeat(MANY)));
}

#[test]
fn other_chains_count_as_depth() {
    for [before, link, after] in [
        ["fun f(x) = ", "x - ", "x"],
        ["fun f(x, l) = ", "x :: ", "l"],
        ["fun f(x) = ", "if x then 1 else ", "2"],
        ["fun f([", "_, ", "]) = 1 fun f(_) = 2"],
    ] {
        let chain = |length| [before, &link.repeat(length), after].concat();
        assert_valid(&chain(250));
        assert_refused(&chain(5_000));
    }
}

#[test]
fn long_chains_of_calls_need_no_stack() {
    let links = numbered(3_000, "\n", |index| {
        format!(
            "fun f{index}(x) = f{0}(x) thread T{index}(s) = pause.T{0}(f{index}(s))",
            index + 1
        )
    });
    assert_valid(&format!(
        "{links} fun f3000(x) = x thread T3000(s) = T0(s) main = new s {{ T0(s) }}"
    ));
}

#[test]
fn calls_in_main_share_regions_rather_than_copy_quadratically() {
    let threads = numbered(2_000, "\n", |index| {
        format!("thread T{index}(s) = pause.T{}(s)", (index + 1) % 2_000)
    });
    let calls = numbered(2_000, " | ", |index| format!("T{index}(s)"));
    assert_valid(&format!("{threads} main = new s {{ {calls} }}"));
}

#[test]
fn types_that_double_or_deepen_are_refused() {
    let functions = numbered(60, "\n", |index| {
        format!("fun f{}(x) = f{index}(f{index}(x))", index + 1)
    });
    assert_refused(&format!("fun f0(x) = (x, x) {functions}"));
    for (count, argument) in [(60, "(x, x)"), (2_000, "[x]")] {
        let threads = numbered(count, "\n", |index| {
            format!("thread T{index}(x) = T{}({argument})", index + 1)
        });
        assert_refused(&format!("{threads} thread T{count}(x) = 0"));
    }
}

fn equation(width: usize, tests: &[(usize, bool)]) -> String {
    let patterns = numbered(width, ", ", |column| {
        let test = tests.iter().find(|(tested, _)| *tested == column);
        test.map_or("_".to_owned(), |(_, value)| value.to_string())
    });
    format!("fun f({patterns}) = 0")
}

#[test]
fn wide_and_long_tables_are_checked() {
    let pairs = numbered(40, "\n", |row| {
        equation(80, &[(2 * row, true), (2 * row + 1, true)])
    });
    assert_valid(&format!("{pairs} {}", equation(80, &[])));
    assert_valid(&(numbered(10_000, "\n", |row| format!("fun f({row}) = 0")) + " fun f(_) = 0"));
}

/// Twelve pigeons fit no eleven holes, and splitting by cases takes exponential time to see it.
#[test]
fn patterns_that_pose_a_hard_problem_are_refused() {
    let (pigeons, holes) = (12, 11);
    let mut equations = Vec::new();
    for pigeon in 0..pigeons {
        let homeless: Vec<_> = (0..holes)
            .map(|hole| (pigeon * holes + hole, false))
            .collect();
        equations.push(equation(pigeons * holes, &homeless));
        for (other, hole) in (0..pigeon).flat_map(|other| (0..holes).map(move |hole| (other, hole)))
        {
            equations.push(equation(
                pigeons * holes,
                &[pigeon, other].map(|bird| (bird * holes + hole, true)),
            ));
        }
    }
    assert_refused(&equations.join("\n"));
}

#[test]
fn numbers_end_at_the_machine_word() {
    assert_valid("fun f(succ(18446744073709551615)) = 18446744073709551615 fun f(_) = 0");
    assert_refused("const N = 18446744073709551616");
}

#[test]
fn a_source_that_is_too_long_is_refused() {
    let source = " ".repeat(MAX_SOURCE_BYTES + 1);
    assert_refused(&source);
    assert_eq!(decode(source.as_bytes()).unwrap_err().code, Code::Limit);
}

#[test]
fn only_the_first_hundred_problems_are_shown() {
    assert_eq!(
        error_codes(&"fun f() = +\n".repeat(500)),
        [Code::Syntax; 100]
    );
    assert_eq!(error_codes(&"fun f() = x\n".repeat(500)), [Code::Name; 100]);
}
