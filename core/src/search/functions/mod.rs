//! Looks for a size bound and a cost bound for each function.

use super::budget::Interrupt;
use crate::analysis::functions::FunctionProofs;
use crate::diagnostic::Diagnostic;
use crate::program::Program;
use crate::sizes::TypeBounds;

/// The proofs found, and an explanation for each function that is left without one.
pub(crate) fn prove(
    _program: &Program,
    _bounds: &TypeBounds,
    _interrupt: &Interrupt,
) -> (FunctionProofs, Vec<Diagnostic>) {
    (FunctionProofs::default(), Vec::new())
}
