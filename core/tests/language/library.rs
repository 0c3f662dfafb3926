//! The library's functions compute what their descriptions say, and are certified.

use spi_core::report::check::{Options, Verdict, check};
use spi_core::report::editor::library;
use spi_core::report::run::{Run, Settings};

const EXAMPLES: [(&str, &str); 27] = [
    ("length([7, 7, 7])", "3"),
    ("(is_empty([]), is_empty([1]))", "(true, false)"),
    ("append([1, 2], [3])", "[1, 2, 3]"),
    ("reverse([1, 2, 3])", "[3, 2, 1]"),
    ("reverse_onto([1, 2], [3])", "[2, 1, 3]"),
    ("concat([[1], [], [2, 3]])", "[1, 2, 3]"),
    ("(head_or([1, 2], 9), head_or([], 9))", "(1, 9)"),
    ("(tail([1, 2]), tail([]))", "([2], [])"),
    ("(nth_or([5, 6], 1, 9), nth_or([5, 6], 2, 9))", "(6, 9)"),
    ("(take(2, [1, 2, 3]), take(2, [1]))", "([1, 2], [1])"),
    ("(drop(2, [1, 2, 3]), drop(2, [1]))", "([3], [])"),
    ("(member(2, [1, 2]), member(3, [1, 2]))", "(true, false)"),
    ("count(2, [2, 1, 2])", "2"),
    ("remove(2, [2, 1, 2, 3])", "[1, 3]"),
    ("zip([1, 2, 3], [true, false])", "[(1, true), (2, false)]"),
    ("countdown(3)", "[2, 1, 0]"),
    ("sum([1, 2, 4])", "7"),
    ("(maximum([1, 5, 2]), maximum([]))", "(5, 0)"),
    ("insert(2, [1, 3])", "[1, 2, 3]"),
    ("sort([3, 1, 2, 1])", "[1, 1, 2, 3]"),
    ("(min(1, 2), min(4, 3))", "(1, 3)"),
    ("(max(1, 2), max(4, 3))", "(2, 4)"),
    ("(distance(1, 3), distance(7, 3))", "(2, 4)"),
    ("(even(0), even(3))", "(true, false)"),
    ("(odd(0), odd(3))", "(false, true)"),
    ("first((1, true))", "1"),
    ("second((1, true))", "true"),
];

#[test]
fn each_function_computes_its_value_in_a_certified_program() {
    let functions = library();
    assert_eq!(functions.len(), EXAMPLES.len());
    for (function, (expression, value)) in functions.iter().zip(EXAMPLES) {
        assert!(expression.contains(&function.name));
        let source = format!("signal out thread Show() = emit out({expression}) main = Show()");
        let mut run = Run::start(&source, &Settings::default()).unwrap();
        run.next_instant().unwrap();
        assert_eq!(run.signals().unwrap()[0].values, [value], "{expression}");
        let report = check(&source, &Options::default(), &|| false);
        assert_eq!(
            report.verdict,
            Verdict::Certified,
            "{expression}: {:?}",
            report.diagnostics
        );
    }
}
