//! The orders of the lists `!s` that make a difference to the continuations.
//!
//! Continuations that read no list in common are tried apart, so that a grid of cells costs the
//! sum of its cells' orders and not their product.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::Work;
use crate::diagnostic::Span;
use crate::machine::random::{Random, scramble};
use crate::machine::{Machine, Value, Watcher};

/// How many orders are sampled where there are too many to try.
const SAMPLES: u64 = 200;
const MOST_RESULTS: usize = 50_000;

/// Signals whose orders act together, with one choice of orders for each distinct result.
pub(super) struct Group {
    pub slots: Vec<usize>,
    pub orders: Vec<Vec<Vec<u32>>>,
}

/// Also tells whether every order was tried.
pub(super) fn that_matter(suspended: &Machine, work: &mut Work) -> (Vec<Group>, bool) {
    let mut trials = Trials {
        machine: work.copy(suspended),
        steps: suspended.steps,
        reads: Reads::default(),
        work,
    };
    trials.machine.random = Random::default();
    trials.machine.threads.is_suspended = true;
    for continuation in 0..suspended.threads.parked.len() {
        // A failure here is met again, and reported, when the instant is ended.
        _ = trials.evaluate(&[continuation]);
        trials.forget_results(0);
        if trials.work.go_on().is_break() {
            return (Vec::new(), false);
        }
    }
    // Another order may make a continuation read another list, and so join two groups.
    loop {
        let known_reads = trials.reads.pairs.len();
        let mut is_complete = true;
        let groups = trials
            .reads
            .groups(suspended.signals.used.len())
            .into_iter()
            .map(|(slots, continuations)| {
                let (orders, tried_all) = trials.distinct_orders(&slots, &continuations);
                is_complete &= tried_all;
                Group { slots, orders }
            });
        let groups = groups.collect();
        if trials.reads.pairs.len() == known_reads || trials.work.go_on().is_break() {
            return (
                groups,
                is_complete && trials.reads.pairs.len() == known_reads,
            );
        }
    }
}

/// Which continuation has been seen to read which list of two values or more.
#[derive(Default)]
struct Reads {
    pairs: BTreeSet<(usize, usize)>,
    continuation: usize,
}

impl Watcher for Reads {
    fn sees(&self) -> bool {
        false
    }

    fn collected(&mut self, machine: &Machine, signal: Value, _list: Value) {
        if machine.values_on(signal).len() > 1 {
            self.pairs
                .insert((self.continuation, machine.heap.slot(signal)));
        }
    }
}

impl Reads {
    /// The slots and the continuations of each group.
    fn groups(&self, slot_count: usize) -> Vec<(Vec<usize>, Vec<usize>)> {
        let mut classes = UnionFind::new(slot_count);
        for (first, second) in self.pairs.iter().zip(self.pairs.iter().skip(1)) {
            if first.0 == second.0 {
                classes.union(first.1, second.1);
            }
        }
        let mut groups: BTreeMap<usize, (BTreeSet<usize>, BTreeSet<usize>)> = BTreeMap::new();
        for &(continuation, slot) in &self.pairs {
            let group = groups.entry(classes.find(slot)).or_default();
            group.0.insert(slot);
            group.1.insert(continuation);
        }
        groups
            .into_values()
            .map(|(slots, readers)| (Vec::from_iter(slots), Vec::from_iter(readers)))
            .collect()
    }
}

/// The results stay among the machine's next arguments, where the collector finds them.
struct Trials<'a> {
    machine: Machine,
    steps: u64,
    reads: Reads,
    work: &'a mut Work,
}

#[derive(Default)]
struct Results {
    /// Where the arguments of each result start, by their hash.
    starts: FxHashMap<u64, Vec<usize>>,
    failures: Vec<Span>,
}

impl Trials<'_> {
    fn distinct_orders(
        &mut self,
        slots: &[usize],
        continuations: &[usize],
    ) -> (Vec<Vec<Vec<u32>>>, bool) {
        let mut orders: Vec<Vec<u32>> = slots
            .iter()
            .map(|&slot| (0..self.machine.signals.used[slot].count).collect())
            .collect();
        let factors = orders
            .iter()
            .flatten()
            .map(|&position| u64::from(position) + 1);
        let order_count = factors.fold(1, u64::saturating_mul);
        let (mut distinct, mut results) = (Vec::new(), Results::default());
        let mut sampler: Option<Random> = None;
        let mut tried = 0;
        let tried_all = loop {
            let work_before = self.work.0;
            if self.gives_new_result(slots, &orders, continuations, &mut results) {
                distinct.push(orders.clone());
            }
            tried += 1;
            if tried == 1 && order_count.saturating_mul(work_before - self.work.0) > work_before {
                sampler = Some(Random::new(1, 0));
            }
            match &mut sampler {
                Some(_) if tried == SAMPLES => break false,
                Some(random) => orders.iter_mut().for_each(|order| random.shuffle(order)),
                None if !orders.iter_mut().any(|order| next_permutation(order)) => break true,
                None => {}
            }
            if self.work.go_on().is_break() || distinct.len() == MOST_RESULTS {
                break false;
            }
        };
        self.forget_results(0);
        (distinct, tried_all)
    }

    fn gives_new_result(
        &mut self,
        slots: &[usize],
        orders: &[Vec<u32>],
        continuations: &[usize],
        results: &mut Results,
    ) -> bool {
        for (&slot, order) in slots.iter().zip(orders) {
            self.machine.fix_order_of_slot(slot, order);
        }
        let start = self.machine.threads.next_arguments.len();
        let is_new = match self.evaluate(continuations) {
            Ok(()) => self.is_new_result(start, results),
            Err(place) if results.failures.contains(&place) => false,
            Err(place) => {
                results.failures.push(place);
                true
            }
        };
        self.forget_results(if is_new { usize::MAX } else { start });
        is_new
    }

    /// The same continuations call the same threads, so only the arguments can differ.
    fn is_new_result(&mut self, start: usize, results: &mut Results) -> bool {
        let (heap, arguments) = (&mut self.machine.heap, &self.machine.threads.next_arguments);
        let hash = arguments[start..]
            .iter()
            .fold(0, |hash, &it| scramble(hash ^ u64::from(heap.hash(it))));
        let alike = results.starts.entry(hash).or_default();
        let is_known = alike.iter().any(|&other| {
            arguments[start..]
                .iter()
                .zip(&arguments[other..])
                .all(|(&ours, &theirs)| heap.equal(ours, theirs))
        });
        alike.extend((!is_known).then_some(start));
        self.work.spend(std::mem::take(&mut heap.effort));
        !is_known
    }

    /// Fails with the place of the failure.
    fn evaluate(&mut self, continuations: &[usize]) -> Result<(), Span> {
        let (code, machine) = (Rc::clone(&self.machine.code), &mut self.machine);
        (machine.steps, machine.heap.effort, machine.next_check) = (self.steps, 0, 0);
        let result = continuations.iter().try_for_each(|&continuation| {
            self.reads.continuation = continuation;
            machine.continue_thread(&code, continuation, &mut self.reads)
        });
        machine.returns.clear();
        self.work.spend(
            machine.steps - self.steps
                + std::mem::take(&mut machine.heap.effort)
                + continuations.len() as u64,
        );
        result.map_err(|failure| failure.span)
    }

    fn forget_results(&mut self, from: usize) {
        self.machine.threads.next.clear();
        self.machine.threads.next_arguments.truncate(from);
    }
}

/// Steps through the permutations in lexicographic order. After the last it gives `false`, and the
/// first again.
fn next_permutation(order: &mut [u32]) -> bool {
    let Some(pivot) = order.windows(2).rposition(|pair| pair[0] < pair[1]) else {
        order.reverse();
        return false;
    };
    let larger = order
        .iter()
        .rposition(|&item| item > order[pivot])
        .unwrap_or(pivot);
    order.swap(pivot, larger);
    order[pivot + 1..].reverse();
    true
}
