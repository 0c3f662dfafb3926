//! A certificate proves its program, and nothing else.

use serde_json::{Value, json};
use spi_core::report::check::{self, Options, Outcome, Report, Verdict};

use crate::suite::entries;
use crate::support::{assert_within_bounds, case, cases, check, codes, read};

fn verify(source: &str, certificate: &str) -> Report {
    check::verify(source, &Options::default(), certificate)
}

fn certificate_of(source: &str) -> Value {
    serde_json::from_str(&check(source).certificate.unwrap()).unwrap()
}

/// The codes with which a certificate is refused once some of its fields are replaced.
fn refusal(source: &str, changes: &[(&str, Value)]) -> Vec<String> {
    let mut certificate = certificate_of(source);
    for (pointer, value) in changes {
        *certificate.pointer_mut(pointer).unwrap() = value.clone();
    }
    let report = verify(source, &certificate.to_string());
    assert_eq!(report.verdict, Verdict::NotCertified, "{changes:?}");
    let mut codes = codes(&report);
    codes.dedup();
    codes
}

#[test]
fn a_certificate_gives_the_same_verdict_and_bounds() {
    for (name, source) in cases("certified") {
        let found = check(&source);
        let verified = verify(
            &format!("// moved down\n{source}"),
            found.certificate.as_ref().unwrap(),
        );
        assert_eq!(verified.verdict, Verdict::Certified, "{name}");
        assert_eq!(
            verified.bounds.unwrap().steps,
            found.bounds.unwrap().steps,
            "{name}"
        );
    }
}

#[test]
fn stored_certificates_of_version_1_still_verify() {
    for name in [
        "client-server",
        "life",
        "nested-loops",
        "paper-server",
        "pipeline",
        "sorter",
    ] {
        let report = verify(
            &case(&format!("certified/{name}")),
            &read(&format!("analysis/fixtures/v1-{name}.json")),
        );
        assert_eq!(
            report.verdict,
            Verdict::Certified,
            "{name}: {:?}",
            report.diagnostics
        );
    }
}

#[test]
fn damage_is_refused_for_what_it_breaks() {
    let source = case("certified/pairs");
    let refused = |pointer, value| refusal(&source, &[(pointer, value)]);
    assert_eq!(refused("/version", json!(2)), ["certificate"]);
    assert_eq!(refused("/format", json!("other")), ["certificate"]);
    assert_eq!(refused("/threads", json!([])), ["certificate"]);
    assert_eq!(refused("/threads/1/name", json!("Start")), ["certificate"]);
    assert_eq!(refused("/threads/2/keep", json!([9])), ["certificate"]);
    assert_eq!(
        refused("/threads/2/measure/components/0/add", json!([9])),
        ["certificate"]
    );
    assert_eq!(
        refused("/threads/2/interpretation", json!([[["-1", [2]]]])),
        ["certificate"]
    );
    assert_eq!(
        refused("/threads/2/measure/components", json!([])),
        ["termination"]
    );
    assert_eq!(
        refused("/threads/2/measure/order", json!("mset")),
        ["termination"]
    );
    assert_eq!(
        refused("/threads/0/interpretation", json!([[]])),
        ["region-size"]
    );
    assert_eq!(
        refused("/threads/0/interpretation", json!([[["9", [7]]]])),
        ["cycle-size"]
    );
    assert_eq!(refused("/threads/1/keep", json!([0, 1, 2])), ["cycle-size"]);
    assert_eq!(refused("/regions/1/rank", json!(0)), ["region-size"]);
    assert_eq!(refused("/threads/0/reset", json!(false))[0], "read-once");
}

#[test]
fn a_reset_point_must_end_an_instant() {
    // As a reset point, `Again` could read many times in one instant and pass for reading once.
    let source =
        "thread Again(n) = match n { 0 -> 0, succ(m) -> present s { Again(m) } else 0 }\nsignal s";
    assert_eq!(
        refusal(
            source,
            &[
                ("/threads/0/reset", json!(true)),
                ("/threads/0/keep", json!([0]))
            ]
        ),
        ["certificate"]
    );
}

#[test]
fn a_reset_point_may_mask_nothing() {
    assert_eq!(
        refusal(
            &case("infeasible/counter"),
            &[("/threads/0/keep", json!([0]))]
        ),
        ["certificate"]
    );
}

#[test]
fn the_measures_of_a_class_share_an_order() {
    // Each call decreases in its caller's order, and the loop never ends.
    let source = "thread A(x, y) = match x { 0 -> 0, succ(z) -> B(z, y + 2) }
                  thread B(x, y) = match y { succ(succ(z)) -> if x < z { A(x + 1, z) } else { 0 }, _ -> 0 }
                  main = A(1, 5)";
    let measure = |order| json!({"order": order, "components": [{"add": [0]}, {"add": [1]}]});
    let changes = [
        ("/threads/0/measure", measure("lex")),
        ("/threads/1/measure", measure("mset")),
    ];
    assert_eq!(refusal(source, &changes), ["termination"]);
}

#[test]
fn a_difference_must_be_positive_to_decrease() {
    let source = "thread Move(a: nat, b) = Move(a, b + 1)";
    let measure = json!({"order": "lex", "components": [{"add": [0], "subtract": [1]}]});
    assert!(
        refusal(source, &[("/threads/0/measure", measure)]).contains(&"termination".to_owned())
    );
}

#[test]
fn a_certificate_cannot_override_what_is_written() {
    let source = case("certified/paper-server");
    let refused = |pointer, value| refusal(&source, &[(pointer, value)]);
    assert_eq!(refused("/threads/0/reset", json!(false)), ["certificate"]);
    assert_eq!(refused("/threads/1/keep", json!([])), ["certificate"]);
    assert_eq!(
        refused("/threads/1/measure/order", json!("mset")),
        ["certificate"]
    );
    assert_eq!(refused("/regions/0/rank", json!(5)), ["certificate"]);
}

#[test]
fn a_weight_is_positive_and_names_a_constructor() {
    let source = case("certified/tree-sum");
    for (weights, expected) in [
        (json!({"node": 4}), vec![]),
        (json!({"node": 0}), vec!["certificate"]),
        (json!({"twig": 2}), vec!["certificate"]),
    ] {
        let mut certificate = certificate_of(&source);
        certificate["weights"] = weights;
        assert_eq!(codes(&verify(&source, &certificate.to_string())), expected);
    }
}

#[test]
fn a_truncated_certificate_is_refused() {
    let source = case("certified/sorter");
    let certificate = check(&source).certificate.unwrap();
    for length in (0..certificate.len()).step_by(37) {
        assert_eq!(
            codes(&verify(&source, &certificate[..length])),
            ["certificate"]
        );
    }
}

/// Changes one number, flag or list of a certificate at random.
fn damage(value: &mut Value, random: &mut fastrand::Rng) {
    match value {
        Value::Object(fields) if !fields.is_empty() => {
            let field = random.usize(..fields.len());
            damage(fields.values_mut().nth(field).unwrap(), random);
        }
        Value::Array(items) if !items.is_empty() => {
            match (random.usize(..items.len()), random.u8(..8)) {
                (item, 0) => drop(items.remove(item)),
                (item, 1) => items.push(items[item].clone()),
                (item, _) => damage(&mut items[item], random),
            }
        }
        Value::Array(items) => items.push(json!(random.u8(..3))),
        Value::Bool(flag) => *flag = !*flag,
        Value::Number(_) => *value = json!(random.choice([0, 1, 2, 3, u32::MAX])),
        Value::String(_) => *value = json!(random.choice(["0", "1", "2", "lex", "mset"])),
        _ => {}
    }
}

#[test]
fn no_damage_makes_a_proof_of_something_false() {
    let mut random = fastrand::Rng::with_seed(1);
    let rules = entries("rules")
        .into_iter()
        .map(|entry| (entry.name, entry.source));
    for (name, source) in cases("infeasible").into_iter().chain(rules) {
        let best = certificate_of(&source);
        for _ in 0..crate::soundness::rounds(15) {
            let mut certificate = best.clone();
            (0..random.u8(1..4)).for_each(|_| damage(&mut certificate, &mut random));
            assert_ne!(
                verify(&source, &certificate.to_string()).verdict,
                Verdict::Certified,
                "{name}: {certificate}"
            );
        }
    }
}

#[test]
fn damage_is_refused_or_harmless() {
    let mut random = fastrand::Rng::with_seed(2);
    let (mut tried, mut refused) = (0, 0);
    for (_, source) in cases("certified")
        .into_iter()
        .filter(|(name, _)| !name.ends_with("life"))
    {
        let sound = certificate_of(&source);
        for _ in 0..crate::soundness::rounds(15) {
            let mut certificate = sound.clone();
            damage(&mut certificate, &mut random);
            let report = verify(&source, &certificate.to_string());
            tried += 1;
            if report.verdict == Verdict::Certified {
                assert_within_bounds(&source, &report);
            } else {
                assert!(!codes(&report).is_empty(), "{certificate}");
                refused += 1;
            }
        }
    }
    assert!(2 * refused > tried, "{refused} of {tried}");
}

#[test]
fn another_interpretation_shows_what_it_breaks() {
    let source = case("certified/paper-server");
    let attempt = |name: &str, text: &str| {
        check::try_interpretations(
            &source,
            &Options::default(),
            &[(name.to_owned(), text.to_owned())],
            &|| false,
        )
    };
    let report = attempt("Handle", "s, l -> l").unwrap();
    let failing = report
        .constraints
        .iter()
        .filter(|it| it.outcome == Outcome::Fails);
    assert_eq!(
        Vec::from_iter(failing.map(|it| &it.text)),
        ["Handle+(s, req(r, x) :: rest) ≥2 double(x)"]
    );
    assert_eq!(
        attempt("Server", "s, y -> 5 * y").unwrap().verdict,
        Verdict::Certified
    );
    assert_eq!(codes(&attempt("double", "n -> n").unwrap()), ["function"]);
    assert!(attempt("Handle", "s -> s").unwrap_err().contains("needs 2"));
    assert!(
        attempt("Handle", "s, l -> l -")
            .unwrap_err()
            .contains("`max`")
    );
    assert!(
        attempt("Nobody", "x -> x")
            .unwrap_err()
            .contains("`Nobody`")
    );
}
