use num_bigint::BigUint;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

const VARIABLES: u32 = 3;
const SYMBOL: Symbol = Symbol::Other(0);

pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

fn polynomial() -> impl Strategy<Value = Polynomial> {
    let monomial = (prop::collection::vec(0..VARIABLES, 0..3), 0..4u8);
    prop::collection::vec(monomial, 0..4).prop_map(|monomials| {
        let mut sum = Polynomial::zero();
        for (factors, coefficient) in monomials {
            let powers = factors
                .into_iter()
                .map(|it| Monomial::power(Variable(it), 1));
            let monomial = powers.fold(Monomial::default(), |product, it| product.times(&it));
            sum.add_monomial(monomial, coefficient.into());
        }
        sum
    })
}

fn bound() -> impl Strategy<Value = MaxPolynomial> {
    prop::collection::vec(polynomial(), 1..3).prop_map(MaxPolynomial::of)
}

fn term() -> impl Strategy<Value = Term> {
    polynomial()
        .prop_map(Term::from)
        .prop_recursive(2, 8, 3, |inner| {
            let parts = || prop::collection::vec(inner.clone(), 1..3);
            prop_oneof![
                parts().prop_map(Term::Sum),
                parts().prop_map(Term::Product),
                parts().prop_map(Term::Max),
                parts().prop_map(Term::Min),
                prop::collection::vec(inner.clone(), VARIABLES as usize)
                    .prop_map(|parts| Term::Apply(SYMBOL, parts)),
            ]
        })
}

fn point() -> impl Strategy<Value = Vec<BigUint>> {
    prop::collection::vec((0..7u8).prop_map(BigUint::from), VARIABLES as usize)
}

fn on(point: &[BigUint]) -> impl Fn(Variable) -> BigUint {
    |Variable(position)| point[position as usize].clone()
}

/// What the term means, with no algebra.
fn meaning(term: &Term, interpretation: &MaxPolynomial, point: &[BigUint]) -> BigUint {
    let parts = term
        .parts()
        .iter()
        .map(|part| meaning(part, interpretation, point));
    match term {
        Term::Polynomial(polynomial) => polynomial.at(&on(point)),
        Term::Sum(_) => parts.sum(),
        Term::Product(_) => parts.product(),
        Term::Max(_) => parts.max().unwrap(),
        Term::Min(_) => parts.min().unwrap(),
        Term::Apply(..) => interpretation.at(&on(&parts.collect::<Vec<_>>())),
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_value_is_exact_and_an_upper_bound_is_no_less(term in term(), interpretation in bound(), point in point()) {
        let truth = meaning(&term, &interpretation, &point);
        let assignment = Assignment::from([(SYMBOL, interpretation)]);
        if let Some(value) = term.value(&assignment) {
            prop_assert_eq!(value.at(&on(&point)), truth.clone());
        }
        for bound in term.upper_bounds(&assignment) {
            prop_assert!(bound.at(&on(&point)) >= truth);
        }
    }

    #[test]
    fn what_holds_is_true(left in term(), right in term(), interpretation in bound(), point in point()) {
        let is_true = meaning(&left, &interpretation, &point) >= meaning(&right, &interpretation, &point);
        let holds = Inequality { left, right }.holds(&Assignment::from([(SYMBOL, interpretation)]));
        prop_assert!(is_true || !holds);
    }

    #[test]
    fn differences_and_quotients_are_bounded(left in polynomial(), right in polynomial(), divisor in 1..5u8, point in point()) {
        let at = |polynomial: &Polynomial| polynomial.at(&on(&point));
        prop_assert!(at(&left.without(&right)) + at(&right) >= at(&left));
        prop_assert!(at(&left.quotient_bound(&divisor.into())) >= at(&left) / divisor);
    }

    #[test]
    fn a_stored_bound_reads_back(bound in bound()) {
        let stored = serde_json::to_string(&bound).unwrap();
        prop_assert_eq!(serde_json::from_str::<MaxPolynomial>(&stored).unwrap(), bound);
    }
}

#[test]
fn a_stored_bound_has_natural_coefficients() {
    for stored in [r#"[[["-1", []]]]"#, r#"[[["0.5", []]]]"#, r#"[[[1, []]]]"#] {
        assert!(
            serde_json::from_str::<MaxPolynomial>(stored).is_err(),
            "{stored}"
        );
    }
}

#[test]
fn a_term_past_the_limits_has_no_bound() {
    let x = Term::from(Polynomial::variable(Variable(0)));
    let huge = Term::Product(vec![x; 200]);
    assert!(
        !Inequality {
            left: huge.clone(),
            right: huge
        }
        .holds(&Assignment::new())
    );
}

#[test]
fn an_inequality_that_is_too_much_work_does_not_hold() {
    let sum = (0..VARIABLES).fold(Polynomial::zero(), |sum, it| {
        sum.plus(&Polynomial::variable(Variable(it)))
    });
    let power = Polynomial::monomial(Monomial::power(Variable(0), 12), 1u8.into());
    let assignment = Assignment::from([(SYMBOL, power.into())]);
    let inequality = Inequality {
        left: Term::Apply(SYMBOL, vec![sum.into()]),
        right: Term::number(0),
    };
    assert!(inequality.holds(&assignment));
    assert!(!inequality.holds_within(&assignment, &Work::new(100)));
}
