//! Finds interpretations that satisfy inequalities between terms.

use super::budget::Budget;
use crate::sizes::{Assignment, Inequality, Symbol};

pub(crate) struct Problem {
    pub unknowns: Vec<Unknown>,
    pub inequalities: Vec<Inequality>,
}

pub(crate) struct Unknown {
    pub symbol: Symbol,
    /// The positions of the arguments that its interpretation may depend on.
    pub positions: Vec<u32>,
}

/// A small interpretation of each unknown with which, beside `known`, every inequality `holds`.
pub(crate) fn solve(
    _problem: &Problem,
    _known: &Assignment,
    _budget: &Budget,
) -> Option<Assignment> {
    None
}
