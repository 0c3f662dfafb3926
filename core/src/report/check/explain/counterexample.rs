//! Sizes at which an inequality is false.

use std::collections::BTreeMap;

use num_bigint::BigUint;

use crate::sizes::{Assignment, Inequality, MaxPolynomial, Polynomial, Variable};

const SIZES: [u64; 9] = [0, 1, 2, 3, 5, 10, 100, 1_000, 1_000_000];
const MOST_VARIABLES: usize = 16;

/// "where `x` has size 3, the left is 3 and the right is 6". It tries all variables at one size,
/// and each alone.
pub(super) fn find(
    inequality: &Inequality,
    assignment: &Assignment,
    name: &impl Fn(Variable) -> String,
) -> Option<String> {
    let left = inequality.left.value(assignment)?;
    let rights = inequality.right.upper_bounds(assignment);
    let variables: Vec<_> = rights
        .iter()
        .chain([&left])
        .flat_map(MaxPolynomial::variables)
        .collect();
    let alone = variables.iter().take(MOST_VARIABLES).map(Some);
    SIZES
        .iter()
        .flat_map(|&size| alone.clone().chain([None]).map(move |alone| (size, alone)))
        .find_map(|(size, alone)| {
            let size_of = |&variable| {
                (
                    variable,
                    if alone.is_none_or(|&alone| alone == variable) {
                        size
                    } else {
                        0
                    },
                )
            };
            let sizes: BTreeMap<Variable, u64> = variables.iter().map(size_of).collect();
            let left = value(&left, &sizes)?;
            let right = rights
                .iter()
                .filter_map(|right| value(right, &sizes))
                .min()
                .filter(|right| left < *right)?;
            let sizes: Vec<_> = sizes
                .iter()
                .map(|(&variable, size)| format!("`{}` has size {size}", name(variable)))
                .collect();
            let place = if sizes.is_empty() {
                String::new()
            } else {
                format!("where {}, ", sizes.join(" and "))
            };
            Some(format!(
                "{place}the left is {left} and the right is {right}"
            ))
        })
}

fn value(bound: &MaxPolynomial, sizes: &BTreeMap<Variable, u64>) -> Option<BigUint> {
    let at = |branch: &Polynomial| {
        branch.substitute(&|variable| Some(Polynomial::constant(*sizes.get(&variable)?)))
    };
    bound
        .branches()
        .iter()
        .map(|branch| Some(at(branch)?.constant_part()))
        .max()?
}
