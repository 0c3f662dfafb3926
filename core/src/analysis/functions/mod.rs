//! The conditions under which a function is total, and polynomial in size and in time.

use serde::{Deserialize, Serialize};

use crate::diagnostic::Span;
use crate::program::{FunctionId, Program};
use crate::sizes::{Assignment, Inequality, TypeBounds};

/// The functions' part of a certificate. It may come from anywhere, so nothing in it is trusted.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct FunctionProofs {}

#[derive(Default)]
pub(crate) struct CheckedFunctions {
    /// Only what is proved: `Symbol::Size` and `Symbol::Steps`, over the sizes of the arguments.
    pub assignment: Assignment,
    /// For each function: `Ok` if it is certified, which implies both bounds, or else why not.
    pub verdicts: Vec<Result<(), String>>,
    pub obligations: Vec<Obligation>,
}

/// One inequality that a proof rests on. Its symbols are those of `CheckedFunctions::assignment`.
pub(crate) struct Obligation {
    pub function: FunctionId,
    pub span: Span,
    /// For people, such as `size of double(succ(n)) ≥ succ(succ(double(n)))`.
    pub text: String,
    pub inequality: Inequality,
    pub holds: bool,
}

/// Regenerates the conditions and decides each, with no search.
pub(crate) fn check(
    program: &Program,
    _bounds: &TypeBounds,
    _proofs: &FunctionProofs,
) -> CheckedFunctions {
    CheckedFunctions {
        verdicts: vec![Err("no proof".to_owned()); program.functions.len()],
        ..Default::default()
    }
}
