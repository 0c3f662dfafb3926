//! Polynomials, and comparisons between them, as text.

use std::collections::BTreeSet;

use crate::sizes::{Assignment, Inequality, MaxPolynomial, Polynomial, Variable};

/// `2·x² + 1`.
pub(super) fn polynomial(polynomial: &Polynomial, name: &impl Fn(Variable) -> String) -> String {
    const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let power = |&(variable, exponent): &(Variable, u32)| {
        let digits = exponent
            .to_string()
            .into_bytes()
            .into_iter()
            .filter(|_| exponent > 1);
        name(variable)
            + &digits
                .map(|digit| SUPERSCRIPTS[usize::from(digit - b'0')])
                .collect::<String>()
    };
    let mut monomials: Vec<_> = polynomial.monomials().collect();
    monomials.sort_by_key(|(monomial, _)| std::cmp::Reverse(monomial.degree()));
    let products = monomials.into_iter().map(|(monomial, coefficient)| {
        let coefficient = Some(coefficient.to_string())
            .filter(|coefficient| coefficient != "1" || monomial.degree() == 0);
        coefficient
            .into_iter()
            .chain(monomial.powers().iter().map(power))
            .collect::<Vec<_>>()
            .join("·")
    });
    products
        .reduce(|sum, product| sum + " + " + &product)
        .unwrap_or_else(|| "0".to_owned())
}

pub(super) fn max_polynomial(bound: &MaxPolynomial, name: &impl Fn(Variable) -> String) -> String {
    match bound.branches() {
        [only] => polynomial(only, name),
        branches => format!(
            "max({})",
            branches
                .iter()
                .map(|branch| polynomial(branch, name))
                .collect::<Vec<_>>()
                .join(", ")
        ),
    }
}

/// Both sides under the assignment, with `≥` or `≱` between them.
pub(super) fn comparison(
    inequality: &Inequality,
    assignment: &Assignment,
    name: &impl Fn(Variable) -> String,
) -> Option<String> {
    let left = inequality.left.value(assignment)?;
    let bounds = inequality.right.upper_bounds(assignment);
    let covered = bounds.iter().find(|right| left.dominates(right));
    let (relation, right) = (
        if covered.is_some() { '≥' } else { '≱' },
        covered.or(bounds.first())?,
    );
    Some(format!(
        "{} {relation} {}",
        max_polynomial(&left, name),
        max_polynomial(right, name)
    ))
}

/// What goes inside `@size(…)`. Names that repeat get a prime.
pub(super) fn size_annotation(
    bound: &MaxPolynomial,
    names: impl IntoIterator<Item = String>,
) -> String {
    let (mut distinct, mut taken) = (
        Vec::new(),
        BTreeSet::from(["_".to_owned(), "max".to_owned()]),
    );
    for mut name in names {
        while !taken.insert(name.clone()) {
            name.push('\'');
        }
        distinct.push(name);
    }
    let name = |Variable(position)| {
        distinct
            .get(position as usize)
            .cloned()
            .unwrap_or_else(|| format!("x{}", u64::from(position) + 1))
    };
    format!("{} -> {}", distinct.join(", "), bound.show(&name))
        .trim_start()
        .to_owned()
}
