use proptest::prelude::*;

use crate::analysis::functions::Facts;
use crate::analysis::functions::proof::LinearForm;
use crate::sizes::tests::seeded;
use crate::sizes::{Polynomial, Work};

const SIZES: usize = 4;

/// A case that is too much work is left as it is, which forgets the fact.
fn at_least(cases: Vec<Facts>, larger: &Polynomial, smaller: &Polynomial) -> Vec<Facts> {
    let work = Work::new(5_000);
    let narrow = |case: Facts| match case.clone().at_least(larger, smaller, &work) {
        Some((narrowed, _)) => narrowed,
        None => vec![case],
    };
    cases.into_iter().flat_map(narrow).collect()
}

fn unknowns() -> (Vec<Facts>, Vec<Polynomial>) {
    let mut facts = Facts::default();
    let sizes = (0..SIZES).map(|_| facts.unknown()).collect();
    (vec![facts], sizes)
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn true_facts_never_rule_the_true_sizes_out(
        point in prop::collection::vec(0..9i64, SIZES),
        forms in prop::collection::vec((prop::collection::vec(-2..3i64, SIZES), 0..3i64), 1..4),
    ) {
        let (mut cases, sizes) = unknowns();
        for (factors, slack) in forms {
            let value: i64 = factors.iter().zip(&point).map(|(factor, size)| factor * size).sum();
            let (added, taken) = LinearForm { constant: slack - value, factors }.sides(&sizes);
            cases = at_least(cases, &added, &taken);
        }
        for (size, &value) in sizes.iter().zip(&point) {
            let value = Polynomial::constant(value as u64);
            cases = at_least(at_least(cases, size, &value), &value, size);
        }
        prop_assert!(!cases.is_empty());
    }
}

#[test]
fn a_sum_below_a_sum_shows_in_the_coefficients() {
    let (cases, sizes) = unknowns();
    let (left, right) = (
        sizes[0].clone().plus(&sizes[1]),
        sizes[2].clone().plus(&sizes[3]),
    );
    let cases = at_least(cases, &left, &right.clone().plus_one());
    assert!(!cases.is_empty());
    for case in &cases {
        assert!(
            case.resolve(&left)
                .dominates(&case.resolve(&right).plus_one())
        );
    }
    assert!(at_least(cases, &right, &left).is_empty());
}

#[test]
fn a_constant_limit_contradicts_a_larger_floor() {
    let (cases, sizes) = unknowns();
    let cases = at_least(cases, &Polynomial::constant(999u32), &sizes[0]);
    assert_eq!(
        at_least(cases.clone(), &sizes[0], &Polynomial::constant(999u32)).len(),
        1
    );
    assert!(at_least(cases, &sizes[0], &Polynomial::constant(1000u32)).is_empty());
}
