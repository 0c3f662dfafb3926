//! The checker: it regenerates every condition from the program and decides each, with no search.

use super::fit::Claim;
use crate::analysis::call_graph::TooLarge;
use crate::analysis::functions::{self, CheckedFunctions};
use crate::analysis::inequalities::{Constraint, Index, Table};
use crate::analysis::sites::SiteId;
use crate::analysis::{System, control};
use crate::diagnostic::Span;
use crate::program::ThreadId;
use crate::sizes::{Assignment, Inequality, TypeBounds};

pub(crate) struct Judgement<'s, 'a> {
    pub table: Table<'s, 'a>,
    pub functions: CheckedFunctions,
    /// The proved bounds of functions, and the claimed interpretations of threads.
    pub assignment: Assignment,
    /// The threads that lack finite control.
    pub forks: Vec<(ThreadId, Span, Span)>,
    pub repeated_reads: Vec<SiteId>,
    /// One for each constraint of the table.
    pub decisions: Vec<Decision>,
    pub floors: Vec<Floor>,
}

pub(crate) struct Decision {
    /// What was compared. None for a call at which the measure does not decrease.
    pub inequalities: Vec<Inequality>,
    pub holds: bool,
}

/// That an interpretation is at least one of its parameters.
pub(crate) struct Floor {
    pub thread: ThreadId,
    pub position: usize,
    pub inequality: Inequality,
    pub holds: bool,
}

impl Judgement<'_, '_> {
    /// The one place that says so.
    pub(crate) fn is_certified(&self) -> bool {
        self.functions.verdicts.iter().all(Result::is_ok)
            && self.forks.is_empty()
            && self.repeated_reads.is_empty()
            && self.decisions.iter().all(|decision| decision.holds)
            && self.floors.iter().all(|floor| floor.holds)
    }
}

pub(crate) fn judge<'s, 'a>(
    system: &'s System<'a>,
    claim: &'s Claim,
) -> Result<Judgement<'s, 'a>, TooLarge> {
    let program = system.program;
    let table = Table::new(system, &claim.annotations)?;
    let functions = functions::check(
        program,
        &TypeBounds::new(&program.types),
        &claim.certificate.functions,
    );
    let mut assignment = functions.assignment.clone();
    let (mut forks, mut floors) = (Vec::new(), Vec::new());
    for (thread, proof) in program.thread_ids().zip(&claim.threads) {
        let for_cycles = proof
            .cycle_interpretation
            .as_ref()
            .unwrap_or(&proof.interpretation);
        for (index, interpretation) in [
            (Index::RegionSize, &proof.interpretation),
            (Index::CycleSize, for_cycles),
        ] {
            assignment.insert(index.symbol(thread), interpretation.clone());
            for (position, inequality) in table.floors(index, thread) {
                floors.push(Floor {
                    thread,
                    position,
                    holds: inequality.holds(&assignment),
                    inequality,
                });
            }
        }
        forks.extend(
            control::fork(&program.thread(thread).body)
                .map(|(first, second)| (thread, first, second)),
        );
    }
    let repeated_reads = table.graph.loops.repeated_reads(system);
    let decisions = table
        .constraints
        .iter()
        .map(|constraint| decide(&table, constraint, &assignment))
        .collect();
    Ok(Judgement {
        table,
        functions,
        assignment,
        forks,
        repeated_reads,
        decisions,
        floors,
    })
}

fn decide(table: &Table, constraint: &Constraint, assignment: &Assignment) -> Decision {
    let site = &table.system.sites[constraint.site];
    match (constraint.index, site.callee()) {
        (Index::Termination, Some(callee)) => {
            let measure = |thread| &table.annotations.thread(thread).measure;
            let proof = measure(site.thread).decrease(measure(callee), site, assignment);
            Decision {
                holds: proof.is_some(),
                inequalities: proof.unwrap_or_default(),
            }
        }
        _ => {
            let inequality = table.inequality(constraint);
            Decision {
                holds: inequality.holds(assignment),
                inequalities: vec![inequality],
            }
        }
    }
}
