use std::collections::BTreeSet;

use crate::support::{case, seeded, trace};

/// The value of `expr`, and its steps.
fn evaluate(declarations: &str, expr: &str) -> (String, u64) {
    let source = format!("{declarations}\nthread A() = emit o({expr})\nsignal o\nmain = A()");
    let (instant, signals) = trace(&source, &seeded(0), 1).remove(0);
    (signals["o"][0].clone(), instant.steps - 2)
}

#[test]
fn expressions_have_their_values_and_costs() {
    let declarations = "
        type tree = leaf | node(tree, nat, tree)
        fun swap(a, b, 0) = (a, b)
        fun swap(a, b, succ(n)) = swap(b, a, n)
        fun turn(a, b, c, true) = turn(c, a, b, false)
        fun turn(a, b, c, false) = [a, b, c]
        fun large(4294967296) = 1
        fun large(succ(n)) = n
        fun large(0) = 0
        fun pick([], _) = 0
        fun pick([0], true) = 1
        fun pick([0], false) = 2
        fun pick([_], _) = 3
        fun pick(0 :: _, _) = 4
        fun pick(_, _) = 5
        fun forever(n) = forever(n)";
    for (expr, value, steps) in [
        ("1 + 2 * 3", "7", 2),
        ("(2 - 5, 7 / 0, 7 % 0, 7 / 2, 7 % 4)", "(0, 0, 0, 3, 3)", 5),
        (
            "[1 < 1, 1 <= 1, 2 > 1, 1 >= 2, 1 != 2]",
            "[false, true, true, false, true]",
            5,
        ),
        ("succ(1) :: []", "[2]", 0),
        ("if not(false) then 1 else forever(0)", "1", 1),
        (
            "(false && forever(0), true || forever(0), true && false)",
            "(false, true, false)",
            3,
        ),
        ("node(leaf, 1, leaf) == node(leaf, 1, leaf)", "true", 1),
        ("[[1], []] == [[1], [2]]", "false", 1),
        ("2147483647 + 1 == 2147483648", "true", 2),
        ("18446744073709551614 + 1", "18446744073709551615", 1),
        (
            "[large(4294967296), large(2147483648), large(2147483649)]",
            "[1, 2147483647, 2147483648]",
            3,
        ),
        ("swap(1, 2, 3)", "(2, 1)", 4),
        ("turn(1, 2, 3, true)", "[3, 1, 2]", 2),
        (
            "[pick([], true), pick([0], true), pick([0], false), pick([1], true), pick([0, 0], true), pick([1, 0], true)]",
            "[0, 1, 2, 3, 4, 5]",
            6,
        ),
    ] {
        assert_eq!(
            evaluate(declarations, expr),
            (value.to_owned(), steps),
            "{expr}"
        );
    }
}

#[test]
fn the_server_takes_the_steps_of_the_contract() {
    let instants = trace(&case("certified/paper-server"), &seeded(0), 3);
    let measures: Vec<_> = instants
        .iter()
        .map(|(it, _)| (it.size, it.steps, it.input_size))
        .collect();
    // An input's distinct emissions are steps.
    assert_eq!(measures, [(1, 2, 23), (24, 28, 0), (1, 5, 7)]);
}

#[test]
fn an_instant_pays_for_its_continuations_and_not_for_main_or_input() {
    let source = "
        thread A(n) = present never { 0 } else A(n + 1 + 1) | pause.0
        signal never, i
        main = A(1 + 1 + 1)
        input * = emit i(2 * 2 * 2)";
    let (instant, _) = trace(source, &seeded(0), 1).remove(0);
    assert_eq!((instant.size, instant.steps), (4, 4));
}

fn values_over_seeds(source: &str, instant: usize) -> BTreeSet<Vec<String>> {
    (0..60)
        .map(|seed| trace(source, &seeded(seed), instant + 1).remove(instant).1["o"].clone())
        .collect()
}

#[test]
fn seeds_reach_a_value_that_is_emitted_after_another_reception() {
    let source = "
        thread A(s, t) = emit s(1) | emit t(2) | present s(x) { emit o(x) } else 0 | present t(y) { emit s(y) } else 0
        signal o
        main = new s, t { A(s, t) }";
    assert_eq!(values_over_seeds(source, 0).len(), 2);
}

#[test]
fn seeds_reach_every_order_and_all_readers_get_the_same() {
    let source = "
        thread A(s) = emit s(1) | emit s(2) | emit s(3) | pause.B(!s) | pause.B(!s)
        thread B(l) = emit o(l)
        signal o
        main = new s { A(s) }";
    let seen = values_over_seeds(source, 1);
    assert_eq!(seen.len(), 6);
    assert!(seen.iter().all(|lists| lists.len() == 1));
}

#[test]
fn fresh_signals_have_distinct_names() {
    let source = "
        thread A(s, t) = new o { emit out(o) | emit out(s) | emit out(t) }
        signal out
        main = new s { for i in 0..2 { new c[2] { A(s, c[i]) } } }";
    assert_eq!(
        trace(source, &seeded(0), 1)[0].1["out"],
        ["c#1[0]", "c#2[1]", "o#1", "o#2", "s"]
    );
}

#[test]
fn a_large_set_drops_exactly_its_duplicates() {
    let source = "
        fun count([]) = 0
        fun count(_ :: rest) = succ(count(rest))
        thread Fill(s, n) = match n { 0 -> pause.Show(count(!s)), succ(m) -> emit s([m % 70000]) | emit other([m]) | Fill(s, m) }
        thread Show(n) = emit o(n)
        signal o, other
        main = new s { Fill(s, 100000) }";
    let instants = trace(source, &seeded(1), 2);
    assert_eq!(instants[0].1["other"].len(), 100_000);
    assert_eq!(instants[1].1["o"], ["70000"]);
}
