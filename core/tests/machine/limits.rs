use spi_core::report::run::{Run, Settings};
use spi_core::report::{Code, Diagnostic};

use crate::support::{case, first_failure, seeded, start, trace};

fn limited(step_budget: u64, memory_mib: usize) -> Settings {
    let mut settings = Settings::default();
    (settings.step_budget, settings.memory_limit) = (step_budget, memory_mib << 20);
    settings
}

fn refusal(source: &str) -> Diagnostic {
    Run::start(source, &limited(1_000, 16))
        .err()
        .expect("it is refused")
        .remove(0)
}

fn place<'a>(source: &'a str, diagnostic: &Diagnostic) -> &'a str {
    &source[diagnostic.span.range()]
}

#[test]
fn the_budget_is_exact() {
    let source = case("certified/paper-server");
    assert_eq!(trace(&source, &limited(28, 16), 2)[1].0.steps, 28);
    let failure = first_failure(&source, &limited(27, 16));
    assert_eq!(
        failure.diagnostic.message,
        "instant 1 did not end within its budget of 27 steps"
    );
}

#[test]
fn a_call_that_leads_to_itself_is_named() {
    for (name, call) in [
        ("infeasible/spin", "Spin(s)"),
        ("infeasible/persistent-loop", "Loop(go)"),
    ] {
        let failure = first_failure(&case(name), &limited(1_000, 16));
        assert!(failure.is_runaway);
        assert_eq!(failure.recurring_call.unwrap().call, call);
    }
    let source = "fun f(l) = succ(g(l))\nfun g(_) = f([1, 2])\nthread A() = pause.B(f([]))\nthread B(n) = 0\nmain = A()";
    let failure = first_failure(source, &limited(1_000, 16));
    assert!(failure.recurring_call.unwrap().call.ends_with("([1, 2])"));
}

#[test]
fn calls_that_merely_repeat_are_not_said_to_recur() {
    let counting = "thread Up(n) = Up(n + 1) | Same() \nthread Same() = 0\nmain = Up(0)";
    let branching = "fun slow(0) = true\nfun slow(succ(n)) = slow(n) && slow(n)\nthread A() = emit o(slow(60))\nsignal o\nmain = A()";
    for (source, name) in [(counting, "Up"), (branching, "slow")] {
        let failure = first_failure(source, &limited(1_000, 16));
        assert_eq!(failure.recurring_call, None);
        assert_eq!(failure.repeated_calls[0].name, name);
    }
}

#[test]
fn endless_recursion_meets_the_limit_on_memory() {
    let source = "fun f(n) = succ(f(n + 1))\nthread A() = emit o(f(0))\nsignal o\nmain = A()";
    let failure = first_failure(source, &limited(u64::MAX, 4));
    assert_eq!(
        failure.diagnostic.message,
        "instant 0 needs more than the limit of 4 MiB of memory"
    );
    assert_eq!(place(source, &failure.diagnostic), "f(n + 1)");
}

#[test]
fn state_that_grows_from_instant_to_instant_meets_the_limit_on_memory() {
    let source = "thread A(l) = pause.A([1, 2, 3, 4, 5, 6, 7, 8] :: l)\nmain = A([])";
    let mut run = start(source, &limited(1_000, 1));
    let failure = (0..20_000).find_map(|_| run.next_instant().err()).unwrap();
    assert!(failure.diagnostic.message.contains("1 MiB"), "{failure:?}");
}

#[test]
fn long_runs_and_long_instants_keep_no_dead_values_or_signals() {
    let mut run = start(&case("certified/client-server"), &limited(1_000, 1));
    (0..30_000).for_each(|_| _ = run.next_instant().unwrap());
    assert_eq!(run.signals().unwrap()[0].values, ["0", "1", "4"]);

    // Waiters, values and frames must all survive the collections within the instant.
    let source = "
        thread Churn(s, n, l) = match n { 0 -> emit s(l), succ(m) -> new t { Idle(t) | Churn(s, m, [n, m]) } }
        thread Idle(t) = 0
        thread Wait(s, l) = present s(x) { emit o((x, l)) } else 0
        thread Woken(t) = present t { 0 } else 0 | emit t
        signal o
        main = new s, t { Woken(t) | Wait(s, [7]) | Churn(s, 100000, []) | Wait(s, [8]) }";
    assert_eq!(
        trace(source, &limited(u64::MAX, 1), 1)[0].1["o"],
        ["([1, 0], [7])", "([1, 0], [8])"]
    );
}

#[test]
fn a_million_items_are_built_compared_printed_and_dropped() {
    let source = "
        fun zeros(0) = []
        fun zeros(succ(n)) = 0 :: zeros(n)
        thread A(l) = emit same(l == zeros(1000000)) | emit all(l) | pause.B()
        thread B() = 0
        signal same, all
        main = A(zeros(1000000))";
    let instants = trace(source, &seeded(0), 2);
    assert_eq!((instants[0].0.size, instants[1].0.size), (1_000_001, 1));
    assert_eq!(instants[0].1["same"], ["true"]);
    assert_eq!(instants[0].1["all"][0].len(), 3_000_000);
}

#[test]
fn a_shared_value_is_compared_at_once_and_refused_in_print() {
    let source = "
        type tree = a_leaf_with_a_name_so_long_that_printing_it_soon_reaches_the_limit | node(tree, tree)
        fun twice(t) = node(t, t)
        fun grow(0) = a_leaf_with_a_name_so_long_that_printing_it_soon_reaches_the_limit
        fun grow(succ(n)) = twice(grow(n))
        thread A() = emit same(grow(200) == grow(200)) | pause.B(grow(200))
        thread B(t) = emit huge(t)
        signal same, huge
        main = A()";
    let mut run = start(source, &seeded(0));
    run.next_instant().unwrap();
    assert_eq!(run.signals().unwrap()[0].values, ["true"]);
    assert_eq!(run.next_instant().unwrap().size, u64::MAX);
    assert_eq!(place(source, &run.signals().unwrap_err()), "huge");
}

#[test]
fn errors_name_their_place() {
    for (body, message, text) in [
        ("emit o(n * n)", "a number overflows in instant 0", "n * n"),
        (
            "emit o(succ(n))",
            "a number overflows in instant 0",
            "succ(n)",
        ),
        (
            "emit cell[1][3]",
            "index 3 is out of range in instant 0",
            "cell[1][3]",
        ),
    ] {
        let source =
            format!("thread A(n) = {body}\nsignal o, cell[2][3]\nmain = A(18446744073709551615)");
        let failure = first_failure(&source, &seeded(0));
        assert!(!failure.is_runaway);
        assert_eq!(
            (
                &*failure.diagnostic.message,
                place(&source, &failure.diagnostic),
                failure.diagnostic.line
            ),
            (message, text, 1)
        );
    }
}

#[test]
fn a_main_that_is_too_large_is_refused() {
    for (main, code, words) in [
        (
            "new s[1000000000] { A(s[0]) }",
            Code::Limit,
            "4000000 signals",
        ),
        (
            "new s[4294967296][4294967296] { A(s[0][0]) }",
            Code::Limit,
            "4000000 signals",
        ),
        (
            "new s { for i in 0..1000000000 { A(s) } }",
            Code::Limit,
            "20000000 turns",
        ),
        (
            "new s { for i in 0..1000000 { A(s) } }",
            Code::Limit,
            "16 MiB",
        ),
        ("new s[f(0)] { A(s[0]) }", Code::Limit, "16 MiB"),
        (
            "new s[0] { A(s[0]) }",
            Code::Runtime,
            "index 0 is out of range",
        ),
    ] {
        let diagnostic = refusal(&format!(
            "fun f(n) = succ(f(n))\nthread A(s) = emit s\nmain = {main}"
        ));
        assert_eq!(diagnostic.code, code, "{main}");
        assert!(
            diagnostic.message.contains(words),
            "{main}: {}",
            diagnostic.message
        );
    }
    assert!(refusal("thread A() = 0").message.contains("no `main`"));
}

#[test]
fn code_that_would_copy_too_many_variables_is_refused() {
    let names: Vec<String> = (0..3_000).map(|number| format!("s{number}")).collect();
    let parts = vec!["pause.A()"; 3_000].join(" | ");
    let diagnostic = refusal(&format!(
        "thread A() = new {} {{ {parts} }}\nmain = A()",
        names.join(", ")
    ));
    assert!(
        diagnostic.message.contains("variables in scope"),
        "{diagnostic:?}"
    );
}

#[test]
fn long_literals_and_chains_run() {
    let repeated = |item: &str, separator: &str| vec![item; 100_000].join(separator);
    let (list, sum, parts) = (
        repeated("n", ","),
        repeated("n", "+"),
        repeated("emit o", "|"),
    );
    let source = format!(
        "thread A(n) = pause.B([{list}], {sum}) | {parts}\nthread B(l, n) = 0\nsignal o\nmain = A(1)"
    );
    let instants = trace(&source, &seeded(0), 2);
    assert_eq!(
        (instants[0].0.steps, instants[1].0.size),
        (200_000, 300_001)
    );
}

#[test]
fn threads_that_double_meet_their_limit() {
    let failure = first_failure(&case("infeasible/fork"), &seeded(0));
    assert_eq!(
        failure.diagnostic.message,
        "instant 20 makes more than the limit of 2000000 threads"
    );
}
