//! Infers the annotations and the interpretations of threads.

pub(crate) mod conflicts;
mod cycles;
pub(crate) mod dependence;
pub(crate) mod flows;
mod interpretations;
mod measures;

use std::collections::BTreeSet;

use super::budget::Interrupt;
use crate::analysis::System;
use crate::analysis::annotations::{Annotations, ThreadAnnotations};
use crate::analysis::call_graph::{CallGraph, TooLarge};
use crate::analysis::components::Components;
use crate::analysis::functions::FunctionProofs;
use crate::analysis::inequalities::Table;
use crate::analysis::measure::Measure;
use crate::certificate::{Certificate, RegionRank, ThreadProof};
use crate::program::ThreadId;
use conflicts::Conflict;
use cycles::{Cycles, Strategy};
use dependence::Dependence;
use interpretations::Interpretations;

/// The best that was found. Where it is no proof, as few conditions fail as the search could manage.
pub(crate) struct Proposal {
    pub certificate: Certificate,
    pub conflicts: Vec<Conflict>,
    /// Whether the search believes that every inequality of the threads holds.
    pub satisfies_all: bool,
}

pub(crate) struct Search<'s, 'a> {
    pub system: &'s System<'a>,
    pub dependence: &'s Dependence,
    pub as_written: bool,
    pub interrupt: &'s Interrupt<'s>,
}

struct Attempt {
    cycles: Cycles,
    annotations: Annotations,
    interpretations: Interpretations,
}

impl Search<'_, '_> {
    pub(crate) fn propose(&self, functions: FunctionProofs) -> Result<Proposal, TooLarge> {
        let program = self.system.program;
        let measures = measures::find(self);
        let calls = self
            .system
            .sites
            .iter()
            .filter(|site| self.system.is_recursive(site));
        let terminates =
            calls
                .filter_map(|call| Some((call, call.callee()?)))
                .all(|(call, callee)| {
                    measures[call.thread.index()]
                        .decrease(&measures[callee.index()], call, &self.dependence.assumed)
                        .is_some()
                });
        let Attempt {
            annotations,
            interpretations,
            ..
        } = match self.as_written {
            true => self.attempt(Cycles::as_written(program), &measures)?,
            false => self.best_attempt(&measures)?,
        };
        let threads = program
            .threads
            .iter()
            .zip(annotations.threads)
            .zip(interpretations.by_thread);
        let threads = threads.map(
            |((thread, annotations), (interpretation, cycle_interpretation))| ThreadProof {
                name: thread.name.clone(),
                reset: annotations.reset,
                keep: (0..thread.arity)
                    .filter(|&position| annotations.keep[position])
                    .collect(),
                measure: annotations.measure,
                interpretation,
                cycle_interpretation,
            },
        );
        let regions = program.regions.all.iter().zip(annotations.ranks);
        let regions = regions.map(|(region, rank)| RegionRank {
            name: region.name.clone(),
            rank,
        });
        let certificate = Certificate::new(threads.collect(), regions.collect(), functions);
        Ok(Proposal {
            certificate,
            conflicts: interpretations.conflicts,
            satisfies_all: terminates && interpretations.failing.is_empty(),
        })
    }

    /// Each family of threads that call each other gets the first strategy that suits it. One
    /// that none suits keeps the first, whose failure is the easiest to explain.
    fn best_attempt(&self, measures: &[Measure]) -> Result<Attempt, TooLarge> {
        let families = families(self.system);
        let families_of = |threads: &BTreeSet<ThreadId>| -> BTreeSet<usize> {
            threads
                .iter()
                .map(|thread| families.of[thread.index()])
                .collect()
        };
        let mut chosen = vec![Strategy::ALL[0]; families.count()];
        let infer = |chosen: &[Strategy]| {
            Cycles::infer(self, |thread: ThreadId| chosen[families.of[thread.index()]])
        };
        let mut attempts = vec![self.attempt(infer(&chosen), measures)?];
        let mut unsuited = families_of(&attempts[0].interpretations.may_mend);
        for strategy in Strategy::ALL[1..].iter().chain(&Strategy::ALL[..1]) {
            if unsuited.is_empty() {
                break;
            }
            unsuited
                .iter()
                .for_each(|&family| chosen[family] = *strategy);
            let cycles = infer(&chosen);
            let attempt = match attempts.iter().position(|attempt| attempt.cycles == cycles) {
                Some(earlier) => attempts.remove(earlier),
                None => match self.attempt(cycles, measures) {
                    Ok(attempt) => attempt,
                    Err(TooLarge(_)) => continue,
                },
            };
            unsuited = &unsuited & &families_of(&attempt.interpretations.failing);
            attempts.push(attempt);
        }
        Ok(attempts.pop().expect("there is a first attempt"))
    }

    fn attempt(&self, cycles: Cycles, measures: &[Measure]) -> Result<Attempt, TooLarge> {
        let flows = match self.as_written {
            true => Vec::new(),
            false => flows::all(
                self.system,
                self.dependence,
                &CallGraph::new(self.system, cycles.resets.clone())?,
            ),
        };
        let threads = cycles.resets.iter().zip(&cycles.keep).zip(measures);
        let threads = threads.map(|((&reset, keep), measure)| ThreadAnnotations {
            reset,
            keep: keep.clone(),
            measure: measure.clone(),
        });
        let annotations = Annotations {
            threads: threads.collect(),
            ranks: flows::ranks(self.system.program, &flows),
        };
        let interpretations = interpretations::find(self, &Table::new(self.system, &annotations)?);
        Ok(Attempt {
            cycles,
            annotations,
            interpretations,
        })
    }
}

/// The threads that calls connect, in either direction.
fn families(system: &System) -> Components {
    let calls = system
        .sites
        .iter()
        .filter_map(|site| Some((site.thread.index(), site.callee()?.index())));
    Components::new(
        system.program.threads.len(),
        calls.flat_map(|(from, to)| [(from, to), (to, from)]),
    )
}
