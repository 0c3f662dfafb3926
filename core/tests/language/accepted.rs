//! Corners of the language, and the types that they get.

use proptest::prelude::*;
use spi_core::report::Code;
use spi_core::report::editor::{diagnostics, library};

use crate::generated::seeded;
use crate::{assert_valid, error_codes, hover_code};

#[test]
fn every_form_of_the_grammar_is_accepted() {
    for source in [
        "",
        "// only a comment",
        "main = A(s, N) input * = emit s | emit s thread A(x, _) = 0 signal s const N = 1",
        "type t = a(nat, (bool, unit,),) signal s: sig(t), thread A(x: t,) = new p, q, { A(x,) }",
        "@size(x, -> max(x, 1,) * (x + 2)) fun f([_, _,],) = 1 fun f(_) = 0",
        "@keep() @status(mset) @size(-> 0) thread A() = (0 | (pause.0))",
        "signal g[2][3] thread A(i) = present g[i][0](x) { emit g[0][i](x) } else B(!g[1][1]) thread B(l) = 0",
        "thread A(s) = 0 main = new a[2], b { (0 | for i in 0..2, j in i..2, { A(a[j]) }) }",
        "fun f(nil) = cons(1, nil) fun f(cons(x, _)) = [x]",
        "fun f((), (a, b)) = 1 + if not(a) || b && 1 < 2 then 2 else 3 * 4",
        "thread Été(naïve', 信号, _x1) = emit 信号(naïve')",
        "type t = t region t signal s: sig[t](t)",
        "type list = nil | cons(nat, list) fun f(nil) = 0 fun f(cons(x, _)) = x",
        "signal s thread A(s) = new s { present s(s) { emit s(1) } else 0 }",
        "signal s thread A() = match s { t -> emit t }",
        "fun size(max) = max signal keep, reset, list, sig, lex",
    ] {
        assert_valid(source);
    }
}

#[test]
fn types_are_inferred() {
    for (source, expected) in [
        (
            "fun $swap((a, b)) = (b, a) fun g() = (swap((1, true)), swap(((), [])))",
            "fun swap((a, b)) -> (b, a)",
        ),
        (
            "fun $e([]) = true fun e(_ :: r) = o(r) fun o([]) = false fun o(_ :: r) = e(r)",
            "fun e(list(a)) -> bool",
        ),
        (
            "fun $f(x) = 1 + 2 * 3 :: x == [] && true",
            "fun f(list(nat)) -> bool",
        ),
        (
            "thread $A(x, l) = match l { [] -> 0, _ -> 0 }",
            "thread A(x: unit, l: list(unit))",
        ),
        ("signal $s", "signal s: sig[s](unit)"),
        (
            "signal s fun $f() = s input 0 = emit s(1)",
            "fun f() -> sig(nat)",
        ),
    ] {
        assert_valid(&source.replace('$', ""));
        assert_eq!(hover_code(source), expected);
    }
}

#[test]
fn a_function_is_not_polymorphic_in_what_a_free_signal_carries() {
    let source = "signal s fun f() = s thread A(t) = emit t(1) thread B(t) = emit t(true)";
    assert_eq!(
        error_codes(&format!("{source} main = A(f()) | B(f())")),
        [Code::Type]
    );
}

#[test]
fn the_library_is_shadowed_by_any_definition() {
    assert_valid("fun f(l) = sum(sort(reverse(l)))");
    assert_valid("fun insert(x) = x fun f(l) = insert(sort(l))");
    assert_valid(
        "type t = max | length(bool) signal sum thread A(min) = emit sum((maximum([min]), length(true)))",
    );
    assert_eq!(
        hover_code("fun length() = true fun f() = $length()"),
        "fun length() -> bool"
    );
    assert_eq!(error_codes("fun f(sum) = sum([1])"), [Code::Type]);
}

#[test]
fn the_library_lists_each_function_with_its_own_type() {
    let functions = library();
    let whole: Vec<_> = functions.iter().map(|function| &*function.source).collect();
    assert_eq!(diagnostics(&whole.join("\n")), []);
    for function in &functions {
        assert!(
            function
                .signature
                .starts_with(&format!("{}(", function.name))
        );
    }
    assert_eq!(functions[0].signature, "length(list(a)) -> nat");
}

#[test]
fn the_manual_has_valid_examples_and_the_whole_library() {
    let manual = include_str!("../../../docs/language.md");
    manual
        .split("```")
        .skip(1)
        .step_by(2)
        .for_each(assert_valid);
    for function in library() {
        assert!(
            manual.contains(&format!("`{}(", function.name)),
            "{}",
            function.name
        );
    }
}

/// Patterns, each with the values that it fits among 0 to 4, which stand for all numbers.
const NUMBERS: [(&str, &[usize]); 8] = [
    ("_", &[0, 1, 2, 3, 4]),
    ("0", &[0]),
    ("1", &[1]),
    ("2", &[2]),
    ("succ(_)", &[1, 2, 3, 4]),
    ("succ(0)", &[1]),
    ("succ(2)", &[3]),
    ("succ(succ(_))", &[2, 3, 4]),
];

/// Likewise among `[]`, `[false]`, `[true]`, and longer lists that start with `false` and `true`.
const LISTS: [(&str, &[usize]); 7] = [
    ("_", &[0, 1, 2, 3, 4]),
    ("[]", &[0]),
    ("[_]", &[1, 2]),
    ("[true]", &[2]),
    ("_ :: _", &[1, 2, 3, 4]),
    ("false :: _", &[1, 3]),
    ("_ :: _ :: _", &[3, 4]),
];

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn coverage_agrees_with_trying_every_value(
        rows in prop::collection::vec((prop::sample::select(&NUMBERS), prop::sample::select(&LISTS)), 1..9)
    ) {
        let first_fits: Vec<_> = (0..25)
            .map(|value| rows.iter().position(|(number, list)| number.1.contains(&(value / 5)) && list.1.contains(&(value % 5))))
            .collect();
        let missing = first_fits.contains(&None).then_some((true, 1));
        let unused = (0..rows.len()).filter(|&row| !first_fits.contains(&Some(row)));
        let expected: Vec<_> = missing.into_iter().chain(unused.map(|row| (false, row as u32 + 1))).collect();

        let equations: Vec<_> = rows.iter().map(|(number, list)| format!("fun f({}, {}) = 0", number.0, list.0)).collect();
        let found: Vec<_> = diagnostics(&equations.join("\n")).iter().map(|problem| (problem.is_error(), problem.line)).collect();
        prop_assert_eq!(found, expected);
    }
}
