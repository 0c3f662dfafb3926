//! Exact arithmetic on sizes: polynomials, terms over them, and the sizes of expressions.
//!
//! The checker trusts this module. Whatever grows past a limit has *no* bound, which can only
//! make a proof fail.

mod algebra;
mod max_polynomial;
mod polynomial;
mod scope;
mod term;
#[cfg(test)]
pub(crate) mod tests;
mod type_bounds;
mod work;

pub(crate) use max_polynomial::MaxPolynomial;
pub(crate) use polynomial::{Monomial, Polynomial, Variable};
pub(crate) use scope::{Origin, Scope};
pub(crate) use term::{Assignment, Inequality, Quantity, Symbol, Term};
pub(crate) use type_bounds::TypeBounds;
pub(crate) use work::Work;
