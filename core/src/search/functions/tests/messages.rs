use super::*;
use crate::diagnostic::Code;

/// Each diagnostic of a program that is refused, with the text that it marks.
fn explained(source: &str) -> String {
    let analysed = Analysed::new(source);
    assert!(!analysed.is_certified());
    let mut lines = Vec::new();
    for diagnostic in &analysed.diagnostics {
        assert_eq!(diagnostic.code, Code::Function);
        lines.push(format!(
            "{}\n  at: {}",
            diagnostic.message,
            &source[diagnostic.span.range()]
        ));
        let labels = diagnostic.labels.iter();
        lines.extend(labels.map(|it| format!("  {}: {}", &source[it.span.range()], it.message)));
        lines.extend(
            diagnostic
                .notes
                .iter()
                .map(|note| format!("  note: {note}")),
        );
        lines.extend(diagnostic.hint.iter().map(|hint| format!("  hint: {hint}")));
    }
    lines.join("\n")
}

#[test]
fn a_false_size_is_shown_with_values() {
    insta::assert_snapshot!(explained(
        "@size(xs -> xs + 2) fun twice(xs) = append(xs, xs)"
    ));
}

#[test]
fn the_fix_for_a_false_size_is_certified() {
    let source = "@size(n -> n) fun double(0) = 0 fun double(succ(n)) = succ(succ(double(n)))";
    let edit = Analysed::new(source)
        .diagnostics
        .remove(0)
        .fixes
        .remove(0)
        .edits
        .remove(0);
    let mut fixed = source.to_owned();
    fixed.replace_range(edit.span.range(), &edit.text);
    assert_eq!(
        Analysed::new(&fixed).summary("double"),
        "size 2 * a, degree 1"
    );
}

#[test]
fn an_exponential_result_is_blamed_and_its_caller_is_not() {
    insta::assert_snapshot!(explained(
        "fun fact(0) = 1 fun fact(n) = n * fact(n - 1) fun user(n) = fact(n) + 1"
    ));
}

#[test]
fn exponential_time_is_shown_with_runs() {
    insta::assert_snapshot!(explained(
        "fun slow(0) = true fun slow(succ(n)) = slow(n) && slow(n)"
    ));
}

#[test]
fn the_equation_whose_argument_doubles_is_named() {
    insta::assert_snapshot!(explained(
        "fun f(succ(n), 0, a) = f(n, 1, a + a) fun f(n, succ(m), a) = f(n, m, a) fun f(0, 0, _) = true"
    ));
}

#[test]
fn a_call_that_repeats_itself_has_no_bound() {
    insta::assert_snapshot!(explained(
        "fun last([]) = 0 fun last(x :: rest) = last(x :: rest)"
    ));
}

#[test]
fn a_missing_guard_is_shown_with_a_call_that_does_not_return() {
    insta::assert_snapshot!(explained(
        "fun divide(x, y) = if x < y then 0 else 1 + divide(x - y, y)"
    ));
}

#[test]
fn a_bound_that_was_only_not_found_is_not_called_impossible() {
    insta::assert_snapshot!(explained(
        "fun f(n) = if n <= 1 then 0 else if n % 2 == 0 then f(n / 2) else f(3 * n + 1)"
    ));
}

#[test]
fn a_function_that_names_a_free_signal_is_explained_without_a_run() {
    let text = explained("signal s fun f(n) = if s == s then f(n + 1) else 0");
    assert!(text.starts_with("`f` was not shown to return"), "{text}");
}
