//! Chooses reset points and masks.
//!
//! A parameter is *safe* if no value read can make it large. Only a safe parameter can be kept
//! at index 1, and a reset point keeps all of its parameters.

use std::collections::BTreeSet;

use super::Search;
use super::dependence::Source;
use crate::analysis::System;
use crate::analysis::call_graph::Loops;
use crate::analysis::sites::SiteId;
use crate::program::{Program, Thread, ThreadId};
use crate::search::budget::Budget;

/// For trying to do without each reset point in turn, which is quadratic.
const THINNING_WORK: u64 = 200_000;

#[derive(Clone, Copy)]
pub(super) struct Strategy {
    /// Only those that read once needs, rather than all that are safe.
    fewest_resets: bool,
    /// Every safe parameter, rather than only those that reach a reset point.
    keep_most: bool,
}

impl Strategy {
    pub(super) const ALL: [Self; 3] = [
        Self {
            fewest_resets: false,
            keep_most: false,
        },
        Self {
            fewest_resets: true,
            keep_most: false,
        },
        Self {
            fewest_resets: true,
            keep_most: true,
        },
    ];
}

#[derive(PartialEq)]
pub(super) struct Cycles {
    pub resets: Vec<bool>,
    pub keep: Vec<Vec<bool>>,
}

impl Cycles {
    pub(super) fn as_written(program: &Program) -> Self {
        Self {
            resets: program
                .threads
                .iter()
                .map(|thread| thread.reset.is_some())
                .collect(),
            keep: program.threads.iter().map(written_mask).collect(),
        }
    }

    pub(super) fn infer(search: &Search, strategy: impl Fn(ThreadId) -> Strategy) -> Self {
        let safe = safe_parameters(search);
        let resets = reset_points(search, &safe, &strategy);
        let keep = masks(search, &safe, &resets, &strategy);
        Self { resets, keep }
    }
}

fn written_mask(thread: &Thread) -> Vec<bool> {
    let kept = |position: usize| {
        thread
            .keep
            .as_ref()
            .is_none_or(|(kept, _)| kept.contains(&position.into()))
    };
    (0..thread.arity).map(kept).collect()
}

fn is_safe(safe: &[Vec<bool>], thread: ThreadId, source: Source) -> bool {
    matches!(source, Source::Parameter(position) if safe[thread.index()][position])
}

fn safe_parameters(search: &Search) -> Vec<Vec<bool>> {
    let system = search.system;
    let mut safe: Vec<_> = system.program.threads.iter().map(written_mask).collect();
    let mut pending: BTreeSet<_> = system.program.thread_ids().collect();
    while let Some(thread) = pending.pop_first() {
        for (id, site) in system.sites_of(thread) {
            let Some(callee) = site.callee() else {
                continue;
            };
            for position in system.unbounded_parameters(callee) {
                if safe[callee.index()][position]
                    && !search
                        .dependence
                        .is_bounded_by(id, position, |source| is_safe(&safe, thread, source))
                {
                    safe[callee.index()][position] = false;
                    pending.insert(callee);
                }
            }
        }
    }
    safe
}

fn reset_points(
    search: &Search,
    safe: &[Vec<bool>],
    strategy: &impl Fn(ThreadId) -> Strategy,
) -> Vec<bool> {
    let (system, program) = (search.system, search.system.program);
    let obstacles = program.reset_obstacles();
    let is_written = |thread: ThreadId| program.thread(thread).reset.is_some();
    let is_eligible = |thread: ThreadId| {
        obstacles[thread.index()].is_none()
            && !written_mask(program.thread(thread)).contains(&false)
    };
    let is_unsafe = |thread: ThreadId| safe[thread.index()].contains(&false);
    let resets = program
        .thread_ids()
        .map(|thread| is_written(thread) || (is_eligible(thread) && !is_unsafe(thread)));
    let mut resets: Vec<bool> = resets.collect();

    // Where only an unsafe reset point gives read once, take it: the failure then shows at the
    // parameter that remembers what was read, which is the cause.
    let loops = Loops::new(system, resets.clone());
    let rereading = loops
        .repeated_reads(system)
        .into_iter()
        .map(|site| loops.component_of(system.sites[site].thread));
    for component in rereading.collect::<BTreeSet<_>>() {
        for thread in loops
            .components
            .threads(component)
            .filter(|&thread| is_eligible(thread))
        {
            resets[thread.index()] = true;
        }
    }

    let is_optional = |&thread: &ThreadId| {
        resets[thread.index()]
            && !is_written(thread)
            && (is_unsafe(thread) || strategy(thread).fewest_resets)
    };
    let mut optional: Vec<_> = program.thread_ids().filter(is_optional).collect();
    optional.sort_by_key(|&thread| {
        std::cmp::Reverse((
            is_unsafe(thread),
            system.unbounded_parameters(thread).count(),
        ))
    });
    thin(
        system,
        &mut resets,
        optional,
        &Budget::new(THINNING_WORK, search.interrupt),
    );
    resets
}

/// Drops each optional reset point that read once can do without.
fn thin(system: &System, resets: &mut [bool], optional: Vec<ThreadId>, budget: &Budget) {
    let repeated = |resets: &[bool]| {
        Loops::new(system, resets.to_vec())
            .repeated_reads(system)
            .len()
    };
    let unavoidable = repeated(resets);
    for thread in optional {
        if budget.spend(system.sites.len() as u64 / 10).is_none() {
            return;
        }
        resets[thread.index()] = false;
        resets[thread.index()] = repeated(resets) > unavoidable;
    }
}

fn masks(
    search: &Search,
    safe: &[Vec<bool>],
    resets: &[bool],
    strategy: &impl Fn(ThreadId) -> Strategy,
) -> Vec<Vec<bool>> {
    let (system, program) = (search.system, search.system.program);
    let mut calls_of: Vec<Vec<SiteId>> = vec![Vec::new(); resets.len()];
    for (id, callee) in system
        .sites
        .iter()
        .enumerate()
        .filter_map(|(id, site)| Some((id, site.callee()?)))
    {
        calls_of[callee.index()].push(id);
    }
    let is_fixed =
        |thread: ThreadId| resets[thread.index()] || program.thread(thread).keep.is_some();
    let mut keep = Vec::new();
    let mut pending = Vec::new();
    for thread in program.thread_ids() {
        let mut mask = written_mask(program.thread(thread));
        for position in system.unbounded_parameters(thread) {
            mask[position] &=
                is_fixed(thread) || (strategy(thread).keep_most && safe[thread.index()][position]);
            pending.extend(mask[position].then_some((thread, position)));
        }
        keep.push(mask);
    }
    while let Some((callee, position)) = pending.pop() {
        for &call in &calls_of[callee.index()] {
            let caller = system.sites[call].thread;
            for source in search
                .dependence
                .needed(call, &[position], |source| is_safe(safe, caller, source))
            {
                if let Source::Parameter(needed) = source
                    && !is_fixed(caller)
                    && !std::mem::replace(&mut keep[caller.index()][needed], true)
                {
                    pending.push((caller, needed));
                }
            }
        }
    }
    keep
}
