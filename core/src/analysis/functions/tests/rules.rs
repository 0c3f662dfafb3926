//! For each rule of the checker, a false proof that only that rule stops.

use serde_json::{Value, json};

use crate::analysis::functions::{CheckedFunctions, check};
use crate::sizes::{Symbol, TypeBounds};
use crate::types::compile;

/// Reads a sum such as `2ab + 1`, in measures a, b, c….
fn bound(text: &str) -> Value {
    let monomial = |word: &str| {
        let (digits, letters) = word.split_at(word.find(char::is_alphabetic).unwrap_or(word.len()));
        let positions: Vec<_> = letters.bytes().map(|letter| letter - b'a').collect();
        json!([if digits.is_empty() { "1" } else { digits }, positions])
    };
    json!([text.split(" + ").map(monomial).collect::<Vec<_>>()])
}

fn proof([size, steps, arguments]: [&str; 3], more: Value) -> Value {
    let mut proof =
        json!({"size": bound(size), "steps": bound(steps), "arguments": bound(arguments)});
    proof
        .as_object_mut()
        .unwrap()
        .extend(more.as_object().cloned().unwrap_or_default());
    proof
}

fn checked(source: &str, proofs: Value) -> CheckedFunctions {
    let program = compile(source, &[]).program.unwrap();
    check(
        &program,
        &TypeBounds::new(&program.types),
        &serde_json::from_value(proofs).unwrap(),
    )
}

/// Why the first function is refused.
fn refusal(source: &str, proofs: Value) -> String {
    checked(source, proofs)
        .verdicts
        .remove(0)
        .expect_err("a false proof was accepted")
}

fn alone(bounds: [&str; 3]) -> Value {
    json!({"f": proof(bounds, Value::Null)})
}

const DOUBLE: &str = "fun f(0) = 0 fun f(succ(n)) = succ(succ(f(n)))";

#[test]
fn the_size_must_cover_each_result() {
    assert_eq!(
        checked(DOUBLE, alone(["2a", "a + 1", "a"])).verdicts,
        [Ok(())]
    );
    assert!(refusal(DOUBLE, alone(["a", "a + 1", "a"])).contains("size of f(succ(n))"));
}

#[test]
fn the_steps_must_cover_every_call_of_a_path() {
    let source = "fun f(0) = true fun f(succ(n)) = f(n) && f(n)";
    assert!(refusal(source, alone(["0", "9a + 9", "a"])).contains("steps of f(succ(n))"));
}

#[test]
fn each_call_and_operator_is_a_step() {
    let source = "fun f(n) = if not(n < 1 + 1) || n == 0 then 1 else 0";
    assert_eq!(checked(source, alone(["1", "6", "0"])).verdicts, [Ok(())]);
    assert!(refusal(source, alone(["1", "5", "0"])).contains("steps of f(n)"));
}

#[test]
fn recursive_arguments_must_stay_bounded() {
    let source = "fun f(0, a) = true fun f(succ(n), a) = f(n, a * a)";
    assert!(refusal(source, alone(["0", "2a + 1", "a + bb"])).contains("recursive arguments"));
}

#[test]
fn a_written_size_must_be_proved() {
    let source = format!("@size(n -> n) {DOUBLE}");
    assert!(refusal(&source, alone(["2a", "a + 1", "a"])).contains("`@size`"));
}

#[test]
fn a_callee_must_be_certified() {
    let summary = json!({"summary": {"reading": {"detail": "relational"}, "outcomes": []}});
    let proofs = json!({
        "f": proof(["0", "1", "0"], json!({"reading": {"detail": "relational"}})),
        "g": proof(["0", "1", "a"], summary),
    });
    assert!(refusal("fun f(n) = not(g(n)) fun g(n) = g(n)", proofs).contains("relies on `g`"));
}

#[test]
fn a_group_stands_or_falls_together() {
    let proofs =
        json!({"f": proof(["0", "2", "a"], Value::Null), "g": proof(["0", "1", "a"], Value::Null)});
    assert!(refusal("fun f(n) = g(n) fun g(n) = not(f(n))", proofs).contains("steps of g(n)"));
}

#[test]
fn the_outcomes_must_describe_every_return() {
    let never_true = json!([{"constructors": ["false"], "facts": []}]);
    let only_on_zero = json!([{"facts": [{"constant": 0, "factors": [-1, 0]}]}]);
    for outcomes in [never_true, only_on_zero] {
        let proofs = json!({
            "f": proof(["0", "9", "a"], json!({"reading": {"detail": "relational"}})),
            "g": proof(["0", "2", "0"], json!({"summary": {"reading": {}, "outcomes": outcomes}})),
        });
        let source = "fun f(n) = g(n) && n > 0 && f(n) fun g(n) = n > 0";
        assert!(refusal(source, proofs).contains("relies on `g`"));
    }
}

#[test]
fn a_pair_must_be_proved() {
    let source = "fun f(0) = 0 fun f(succ(n)) = succ(f(g(n)) + f(h(n))) fun g(n) = n fun h(n) = n";
    let pair = json!({"functions": ["g", "h"], "fact": {"constant": 0, "factors": [1, -1, -1]}});
    let proofs = json!({
        "f": proof(["a", "9a + 1", "a"], json!({"reading": {"detail": "relational", "pairs": [pair]}})),
        "g": proof(["a", "1", "0"], Value::Null),
        "h": proof(["a", "1", "0"], Value::Null),
    });
    assert!(refusal(source, proofs).contains("together with `h`"));
}

#[test]
fn a_call_that_never_returns_is_paid_for() {
    let nested = json!({"detail": "nested"});
    let more = json!({"reading": nested, "summary": {"reading": nested, "outcomes": []}});
    let proofs = json!({"f": proof(["0", "1", "a"], more)});
    assert!(refusal("fun f(n) = not(f(n))", proofs).contains("steps of f(n)"));
}

#[test]
fn callers_get_a_difference_at_its_largest() {
    let more = json!({"differences": [{"constant": 0, "factors": [-1, 1]}]});
    let source = "fun f(i, n) = if i < n then succ(f(i + 1, n)) else 0";
    let checked = checked(
        source,
        json!({"f": proof(["c", "3c + 2", "a + b + c"], more)}),
    );
    let size = &checked.assignment[&Symbol::Size(0.into())];
    assert_eq!(serde_json::to_value(size).unwrap(), bound("b"));
}

#[test]
fn a_bound_may_use_no_measure_that_does_not_exist() {
    assert!(refusal(DOUBLE, alone(["2a + z", "a + 1", "a"])).contains("size of f(0)"));
}

#[test]
fn a_proof_that_is_too_much_work_is_refused() {
    let source = "fun f(0, m) = m fun f(succ(n), m) = f(n, f(n, m))";
    let reading = json!({"reading": {"detail": "nested", "unfold": {"f": 255}}});
    assert!(refusal(source, json!({"f": proof(["b", "1", "0"], reading)})).contains("too large"));
}

#[test]
fn a_stored_proof_is_accepted() {
    let source = include_str!("../../../../tests/functions/stored.spi");
    let proofs = include_str!("../../../../tests/functions/stored.json");
    let checked = checked(source, serde_json::from_str(proofs).unwrap());
    assert_eq!(checked.verdicts, vec![Ok(()); 6]);
}
