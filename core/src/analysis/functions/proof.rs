//! The functions' part of a certificate. It may come from anywhere, so nothing in it is trusted.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::sizes::{MaxPolynomial, Polynomial, Quantity, Variable};

/// By the function's name.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct FunctionProofs(pub BTreeMap<String, FunctionProof>);

/// The bounds are in the function's *measures*: its arguments' sizes, then its differences.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct FunctionProof {
    pub size: MaxPolynomial,
    pub steps: MaxPolynomial,
    pub arguments: MaxPolynomial,
    /// Forms in the arguments' sizes, each stopping at 0.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub differences: Vec<LinearForm>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub reading: Reading,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub summary: Option<Summary>,
}

/// How finely a function's calls are divided into paths. Every reading is sound.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Reading {
    pub detail: Detail,
    /// The functions whose calls are replaced by their bodies, and how many times in a row.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub unfold: BTreeMap<String, u8>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub pairs: Vec<Pair>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Detail {
    /// A path for each equation, and for each choice that decides whether to recurse.
    Coarse,
    /// A path for each branch.
    #[default]
    Plain,
    /// Also for each value of a comparison, and each outcome of a callee of another group.
    Relational,
    /// Also for each outcome of a recursive call.
    Nested,
}

/// Whenever the function returns, one of the outcomes describes the call.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Summary {
    pub reading: Reading,
    pub outcomes: Vec<Outcome>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Outcome {
    /// The result is built by one of these. Only for `bool` and declared types.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub constructors: Option<Vec<String>>,
    /// Forms in the sizes of the arguments and then of the result, none of them negative.
    pub facts: Vec<LinearForm>,
}

/// A fact about two functions that are given the same arguments, such as two filters.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Pair {
    pub functions: [String; 2],
    /// A form in the sizes of the arguments and then of the two results. It is not negative.
    pub fact: LinearForm,
}

/// A constant plus a multiple of each of some sizes.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct LinearForm {
    pub constant: i64,
    pub factors: Vec<i64>,
}

impl FunctionProof {
    pub(crate) fn bound(&self, quantity: Quantity) -> &MaxPolynomial {
        match quantity {
            Quantity::Size => &self.size,
            Quantity::Steps => &self.steps,
            Quantity::Arguments => &self.arguments,
        }
    }
}

impl LinearForm {
    /// What it adds and what it takes away, on these sizes.
    pub(crate) fn sides(&self, sizes: &[Polynomial]) -> (Polynomial, Polynomial) {
        let one = Polynomial::constant(1u8);
        let summands = self.factors.iter().zip(sizes);
        let mut sides = [Polynomial::zero(), Polynomial::zero()];
        for (&factor, size) in summands.chain([(&self.constant, &one)]) {
            sides[usize::from(factor < 0)].add_multiple(size, &factor.unsigned_abs().into());
        }
        sides.into()
    }
}

/// A bound in measures, as a bound in the arguments' sizes: a difference is at most what it adds.
pub(crate) fn in_arguments(
    bound: &MaxPolynomial,
    arity: usize,
    differences: &[LinearForm],
) -> Option<MaxPolynomial> {
    let sizes: Vec<_> = (0..arity as u32)
        .map(|position| Polynomial::variable(Variable(position)))
        .collect();
    let added = differences.iter().map(|form| form.sides(&sizes).0);
    let measures: Vec<_> = sizes.iter().cloned().chain(added).map(Into::into).collect();
    bound.apply(&measures)
}

fn is_default(reading: &Reading) -> bool {
    *reading == Reading::default()
}
