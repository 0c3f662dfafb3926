//! Looks for a certificate. Nothing here is trusted: the checker decides.

pub(crate) mod budget;
pub(crate) mod functions;
pub(crate) mod propagation;
pub(crate) mod solver;
pub(crate) mod threads;

use std::collections::BTreeMap;

use crate::analysis::call_graph::TooLarge;
use crate::analysis::{self, System};
use crate::diagnostic::Diagnostic;
use crate::program::{DataConstructor, Program, Type, Types};
use crate::sizes::TypeBounds;
use budget::Interrupt;
use threads::dependence::Dependence;
use threads::{Proposal, Search};

/// The best certificate found, and an account of each function that it leaves unproved.
pub(crate) fn propose(
    program: &Program,
    as_written: bool,
    interrupt: &Interrupt,
) -> Result<(Proposal, Vec<Diagnostic>), TooLarge> {
    let true_sizes = TypeBounds::new(&program.types);
    let (proofs, of_functions) = functions::prove(program, &true_sizes, interrupt);
    let proved = analysis::functions::check(program, &true_sizes, &proofs).assignment;
    let attempt = |type_bounds: &TypeBounds| {
        let system = System::new(program, type_bounds);
        let dependence = Dependence::new(&system, &proved);
        Search {
            system: &system,
            dependence: &dependence,
            as_written,
            interrupt,
        }
        .propose(proofs.clone())
    };
    let mut proposal = attempt(&true_sizes)?;
    let weights: Vec<u32> = program
        .types
        .constructors
        .iter()
        .map(|constructor| weight(&program.types, constructor))
        .collect();
    let names = program
        .types
        .constructors
        .iter()
        .map(|constructor| constructor.name.clone());
    let heavy: BTreeMap<_, _> = names
        .zip(weights.iter().copied())
        .filter(|&(_, weight)| weight > 1)
        .collect();
    if !proposal.satisfies_all && !heavy.is_empty() {
        let weighted = attempt(&TypeBounds::weighted(&program.types, weights))?;
        if weighted.satisfies_all {
            proposal = weighted;
            proposal.certificate.weights = heavy;
        }
    }
    Ok((proposal, of_functions))
}

/// A node of a tree pays for putting each of its fields on a list, as a walk with a stack does.
fn weight(types: &Types, constructor: &DataConstructor) -> u32 {
    let is_node = constructor
        .fields
        .iter()
        .any(|&field| matches!(types.get(field), Type::Data(_) | Type::List(_)));
    if is_node {
        constructor.fields.len() as u32
    } else {
        1
    }
}
