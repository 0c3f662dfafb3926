//! What an instant that exhausted a limit keeps doing, found by watching it go on for a while.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Machine;
use super::code::Callee;
use super::interpreter::Afterwards;
use super::value::Value;
use super::watcher::{CallEvent, Watcher};
use crate::diagnostic::Span;

const WATCHED_STEPS: u64 = 20_000;
const WATCHED_BYTES: usize = 16 << 20;
const LISTED_CALLS: usize = 8;
const SAMPLES_OF_A_CALL: usize = 3;

#[derive(Default)]
pub(crate) struct Runaway {
    /// The calls in the source that were made more than once, the most frequent first.
    pub repeated: Vec<Repetition>,
    /// A call that led to itself, with the same arguments.
    pub recurring: Option<(String, Span)>,
}

pub(crate) struct Repetition {
    pub callee: Callee,
    pub span: Span,
    pub count: u64,
    /// The first few, with their arguments.
    pub samples: Vec<String>,
}

impl Machine {
    /// For a machine that a limit has stopped. It is of no use afterwards.
    pub(crate) fn watch_runaway(&mut self) -> Runaway {
        let Some(frame) = self.interrupted.take() else {
            return Runaway::default();
        };
        // The watcher keeps values, so nothing may move.
        self.may_collect = false;
        self.generations.allow_growth_from(self.footprint());
        self.limits.memory = self.footprint() + WATCHED_BYTES;
        self.heap.effort = 0;
        (self.steps, self.step_budget, self.next_check) = (0, WATCHED_STEPS, 0);
        let mut tally = Tally::default();
        let watcher: &mut dyn Watcher = &mut tally;
        if self
            .resume(&Rc::clone(&self.code), frame, Afterwards::Return, watcher)
            .is_ok()
        {
            _ = self.run_until_suspended(watcher);
        }
        let recurring = tally.suspects.iter().find(|(earlier, later)| {
            let mut pairs = earlier.arguments.iter().zip(&later.arguments);
            pairs.all(|(&earlier, &later)| self.heap.equal(earlier, later))
        });
        let recurring =
            recurring.map(|(_, call)| (self.show_call(call.callee, &call.arguments), call.span));
        let mut repeated: Vec<_> = tally
            .calls
            .into_values()
            .filter(|call| call.count > 1)
            .collect();
        repeated.sort_by_key(|call| (std::cmp::Reverse(call.count), call.span));
        repeated.truncate(LISTED_CALLS);
        Runaway {
            repeated,
            recurring,
        }
    }
}

struct Call {
    callee: Callee,
    arguments: Vec<Value>,
    span: Span,
}

/// A chain of calls, each made by the one before. It remembers one of them, ever more seldom,
/// which finds any cycle (Brent's method).
#[derive(Clone, Default)]
struct Chain {
    remembered: Option<Rc<Call>>,
    length: u64,
}

#[derive(Default)]
struct Tally {
    calls: FxHashMap<(Span, Callee), Repetition>,
    threads: FxHashMap<u32, Chain>,
    /// One for each function that has not returned.
    functions: Vec<Chain>,
    /// Calls in one chain whose arguments have the same hashes and sizes.
    suspects: Vec<(Rc<Call>, Rc<Call>)>,
}

impl Watcher for Tally {
    fn called(&mut self, machine: &Machine, event: CallEvent) {
        let CallEvent { callee, span, .. } = event;
        let arguments = event.arguments(machine);
        let new = || Repetition {
            callee,
            span,
            count: 0,
            samples: Vec::new(),
        };
        let repetition = self.calls.entry((span, callee)).or_insert_with(new);
        repetition.count += 1;
        if repetition.samples.len() < SAMPLES_OF_A_CALL {
            repetition
                .samples
                .push(machine.show_call(callee, arguments));
        }

        let chain = match callee {
            Callee::Thread(_) => self.threads.entry(machine.threads.running.id).or_default(),
            Callee::Function(_) => {
                let caller = if event.is_tail {
                    self.functions.pop()
                } else {
                    self.functions.last().cloned()
                };
                self.functions.push_mut(caller.unwrap_or_default())
            }
        };
        let call = || {
            Rc::new(Call {
                callee,
                arguments: arguments.to_vec(),
                span,
            })
        };
        let summary = |&value: &Value| machine.heap.hash_and_size(value);
        if let Some(earlier) = &chain.remembered
            && self.suspects.len() < LISTED_CALLS
            && earlier.callee == callee
            && earlier
                .arguments
                .iter()
                .map(summary)
                .eq(arguments.iter().map(summary))
        {
            self.suspects.push((Rc::clone(earlier), call()));
        }
        chain.length += 1;
        if chain.length.is_power_of_two() {
            chain.remembered = Some(call());
        }
    }

    fn returned(&mut self) {
        self.functions.pop();
    }

    fn spawned(&mut self, parent: u32, id: u32) {
        if let Some(chain) = self.threads.get(&parent).cloned() {
            self.threads.insert(id, chain);
        }
    }
}
