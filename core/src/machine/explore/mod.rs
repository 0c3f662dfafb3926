//! The distinct outcomes of an instant, up to the names of restricted signals.
//!
//! All reductions but the binding of a value commute, so they are simply made. For the first thread
//! that can bind one, the search tries each value there is. It also tries making the thread wait
//! for a later value, but only if some run saw a later one come: a value that could come without
//! this thread moving also comes in some run in which it has moved.

mod orders;
mod shape;

use std::ops::ControlFlow;

use rustc_hash::{FxHashMap, FxHashSet};

use self::shape::Shape;
use super::failure::{Cause, Failure};
use super::heap::Identity;
use super::{Machine, Move};
use crate::diagnostic::Span;

/// A reduction taken on its own costs about this many steps more.
const WORK_OF_A_REDUCTION: u64 = 2;
/// In one run. Each is kept, and would be a choice in the outcome's script.
const MOST_DECISIONS: usize = 200_000;

#[derive(Clone, Copy)]
pub(crate) struct ExploreLimits {
    pub outcomes: usize,
    /// In steps, or in what takes about as long.
    pub work: u64,
}

/// The choices that lead to an outcome.
#[derive(Clone, Default)]
pub(crate) struct Path {
    /// Each with the number of reductions before it.
    pub moves: Vec<(u32, Move)>,
    pub orders: Vec<(Identity, Vec<u32>)>,
}

pub(crate) struct Summary {
    pub runs: u64,
    pub is_complete: bool,
    pub has_more_outcomes: bool,
}

/// Is given the machine at the end of the instant, or where it failed.
pub(crate) type Report<'a> = dyn FnMut(&Path, &mut Machine, Option<&Failure>) + 'a;

/// Reports each distinct outcome of the instant that `start`, a stepwise machine, has just begun.
pub(crate) fn explore(start: &Machine, limits: ExploreLimits, report: &mut Report) -> Summary {
    let mut search = Search {
        report,
        work: Work(limits.work),
        room: limits.outcomes,
        summary: Summary {
            runs: 0,
            is_complete: true,
            has_more_outcomes: false,
        },
        decisions: Vec::new(),
        exact_shapes: FxHashSet::default(),
        shapes: Vec::new(),
        failures: Vec::new(),
    };
    // A runaway may outlast the search's own limit, so the seed's run is tried first, at speed.
    let mut hasty = start.clone();
    if let Err(failure) = hasty.rush()
        && failure.cause.is_exhaustion()
    {
        _ = search.fail(&Path::default(), &mut hasty, &failure);
    }
    drop(hasty);
    loop {
        if search.run(start).is_break() {
            search.summary.is_complete = false;
            return search.summary;
        }
        if !search.advance() {
            return search.summary;
        }
    }
}

/// What is left to spend.
struct Work(u64);

impl Work {
    fn spend(&mut self, amount: u64) {
        self.0 = self.0.saturating_sub(amount);
    }

    fn go_on(&self) -> ControlFlow<()> {
        if self.0 > 0 {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    }

    fn copy(&mut self, machine: &Machine) -> Machine {
        self.spend(100 + machine.footprint() as u64 / 64);
        machine.clone()
    }
}

/// A thread about to bind one of the `count` values of the signal in `slot`.
struct Decision {
    slot: usize,
    count: u32,
    /// `count` stands for waiting.
    chosen: u32,
    may_wait: bool,
}

struct Search<'a, 'r> {
    report: &'a mut Report<'r>,
    work: Work,
    room: usize,
    summary: Summary,
    decisions: Vec<Decision>,
    /// The fingerprints of the outcomes met, names and all.
    exact_shapes: FxHashSet<u64>,
    shapes: Vec<Shape>,
    failures: Vec<(Cause, Span)>,
}

impl Search<'_, '_> {
    /// One run through the instant: by the decisions taken so far, then by first alternatives.
    fn run(&mut self, start: &Machine) -> ControlFlow<()> {
        self.work.go_on()?;
        let (mut machine, mut path) = (self.work.copy(start), Path::default());
        let result = self.reduce_all(&mut machine, &mut path)?;
        self.work.spend(machine.work());
        for decision in &mut self.decisions {
            // A failure may have hidden a later value.
            decision.may_wait |=
                result.is_err() || machine.signals.used[decision.slot].count > decision.count;
        }
        match result {
            Err(failure) => self.fail(&path, &mut machine, &failure),
            Ok(()) if machine.is_suspended() => self.end_in_every_order(&machine, path),
            // A thread waited for a value that never came.
            Ok(()) => ControlFlow::Continue(()),
        }
    }

    fn reduce_all(
        &mut self,
        machine: &mut Machine,
        path: &mut Path,
    ) -> ControlFlow<(), Result<(), Box<Failure>>> {
        let mut declined: FxHashMap<u32, u32> = FxHashMap::default();
        let (mut depth, mut reductions) = (0, 0);
        loop {
            self.work.spend(WORK_OF_A_REDUCTION + declined.len() as u64);
            if machine.work() > self.work.0 || depth > MOST_DECISIONS {
                return ControlFlow::Break(());
            }
            let mut chosen = None;
            if machine.must_choose() {
                let Some((thread, fresh)) = next_decision(machine, &declined) else {
                    return ControlFlow::Continue(Ok(()));
                };
                if depth == self.decisions.len() {
                    self.decisions.push(fresh);
                }
                let decision = &self.decisions[depth];
                depth += 1;
                if decision.chosen == decision.count {
                    declined.insert(thread, decision.count);
                    continue;
                }
                declined.remove(&thread);
                chosen = Some(Move {
                    thread,
                    value: Some(decision.chosen),
                });
            }
            path.moves.extend(chosen.map(|chosen| (reductions, chosen)));
            if let Err(failure) = machine.reduce(chosen, &mut ()) {
                return ControlFlow::Continue(Err(failure));
            }
            reductions += 1;
        }
    }

    /// Takes the next alternative of the last decision that has one.
    fn advance(&mut self) -> bool {
        while let Some(decision) = self.decisions.last_mut() {
            decision.chosen += 1;
            if decision.chosen < decision.count + u32::from(decision.may_wait) {
                return true;
            }
            self.decisions.pop();
        }
        false
    }

    fn end_in_every_order(&mut self, suspended: &Machine, mut path: Path) -> ControlFlow<()> {
        let (groups, is_complete) = orders::that_matter(suspended, &mut self.work);
        self.summary.is_complete &= is_complete;
        let mut picks = vec![0; groups.len()];
        loop {
            let mut machine = self.work.copy(suspended);
            path.orders.clear();
            for (group, &pick) in groups.iter().zip(&picks) {
                for (&slot, order) in group.slots.iter().zip(&group.orders[pick]) {
                    machine.fix_order_of_slot(slot, order);
                    path.orders.push((
                        machine.identity(machine.signals.used[slot].signal),
                        order.clone(),
                    ));
                }
            }
            let result = machine.end_instant(&mut ());
            self.work.spend(machine.work() - suspended.work());
            match result {
                Ok(()) => self.succeed(&path, &mut machine)?,
                Err(failure) => self.fail(&path, &mut machine, &failure)?,
            }
            let Some(turning) =
                (0..groups.len()).find(|&it| picks[it] + 1 < groups[it].orders.len())
            else {
                return ControlFlow::Continue(());
            };
            picks[..turning].fill(0);
            picks[turning] += 1;
            self.work.go_on()?;
        }
    }

    fn succeed(&mut self, path: &Path, machine: &mut Machine) -> ControlFlow<()> {
        self.summary.runs += 1;
        machine.extrude();
        let shape = Shape::of(machine, &mut self.work);
        if !self.exact_shapes.insert(shape.exact_fingerprint()) {
            return ControlFlow::Continue(());
        }
        for known in &self.shapes {
            if known.is_renaming_of(&shape, &mut self.work)? {
                return ControlFlow::Continue(());
            }
        }
        self.shapes.push(shape);
        self.add_outcome(path, machine, None)
    }

    fn fail(&mut self, path: &Path, machine: &mut Machine, failure: &Failure) -> ControlFlow<()> {
        self.summary.runs += 1;
        // Where a limit strikes within a loop is an accident.
        let place = if failure.cause.is_exhaustion() {
            Span::default()
        } else {
            failure.span
        };
        if self.failures.contains(&(failure.cause, place)) {
            return ControlFlow::Continue(());
        }
        self.failures.push((failure.cause, place));
        self.add_outcome(path, machine, Some(failure))
    }

    fn add_outcome(
        &mut self,
        path: &Path,
        machine: &mut Machine,
        failure: Option<&Failure>,
    ) -> ControlFlow<()> {
        if self.room == 0 {
            self.summary.has_more_outcomes = true;
            return ControlFlow::Break(());
        }
        self.room -= 1;
        (self.report)(path, machine, failure);
        ControlFlow::Continue(())
    }
}

/// The first thread that can bind a value which it has not declined.
fn next_decision(machine: &Machine, declined: &FxHashMap<u32, u32>) -> Option<(u32, Decision)> {
    machine.threads.receivers.iter().find_map(|&thread| {
        let slot = machine
            .signals
            .find(&machine.heap, machine.awaited(thread)?)?;
        let (count, chosen) = (
            machine.signals.used[slot].count,
            declined.get(&thread.id).copied().unwrap_or(0),
        );
        (chosen < count).then_some((
            thread.id,
            Decision {
                slot,
                count,
                chosen,
                may_wait: false,
            },
        ))
    })
}
