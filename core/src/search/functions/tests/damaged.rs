//! A proof that has been tampered with is rejected, or else is still true.

use serde_json::{Value, json};

use super::*;
use crate::machine::Random;

/// The JSON pointer of every part of a value.
fn pointers(value: &Value, prefix: &str, all: &mut Vec<String>) {
    let parts: Vec<(String, &Value)> = match value {
        Value::Array(items) => (0..).map(|it: usize| it.to_string()).zip(items).collect(),
        Value::Object(fields) => fields.iter().map(|(name, it)| (name.clone(), it)).collect(),
        _ => Vec::new(),
    };
    for (step, part) in parts {
        all.push(format!("{prefix}/{step}"));
        pointers(part, &format!("{prefix}/{step}"), all);
    }
}

fn damage(value: &mut Value, random: &mut Random) {
    let options = match &*value {
        Value::Number(number) => {
            let number = number.as_i64().unwrap();
            vec![
                json!(number - 1),
                json!(number + 1),
                json!(255),
                json!(i64::MIN),
                json!(i64::MAX),
            ]
        }
        Value::String(_) => ["0", "1", "true", "coarse", "nested", "minus", "quicksort"]
            .map(Value::from)
            .into(),
        Value::Array(items) if !items.is_empty() => vec![
            json!([]),
            json!(items[1..]),
            json!([&items[..], &items[..]].concat()),
        ],
        Value::Object(fields) if !fields.is_empty() => {
            let mut fewer = fields.clone();
            fewer.remove(fields.keys().nth(random.below(fields.len())).unwrap());
            vec![fewer.into()]
        }
        _ => vec![Value::Null],
    };
    *value = options[random.below(options.len())].clone();
}

#[test]
fn damaged_proofs_are_rejected_or_still_true() {
    let mut random = Random::new(1, 0);
    let (mut tried, mut rejected) = (0, 0);
    for source in [NUMBERS, LISTS] {
        let Analysed {
            program, proofs, ..
        } = Analysed::new(source);
        let bounds = TypeBounds::new(&program.types);
        let stored = serde_json::to_value(&proofs).unwrap();
        let mut places = Vec::new();
        pointers(&stored, "", &mut places);
        for seed in 0..if is_long() { 1_500 } else { 15 } {
            let mut damaged = stored.clone();
            let place = &places[random.below(places.len())];
            damage(damaged.pointer_mut(place).unwrap(), &mut random);
            let checked =
                serde_json::from_value(damaged).map(|proofs| check(&program, &bounds, &proofs));
            tried += 1;
            match checked {
                Ok(checked) if checked.verdicts.iter().all(Result::is_ok) => {
                    assert_eq!(
                        breach(&program, &checked, seed),
                        None,
                        "after damage at {place}"
                    );
                }
                _ => rejected += 1,
            }
        }
    }
    println!("{rejected} of {tried} damaged proofs were rejected");
    assert!(2 * rejected >= tried);
}
