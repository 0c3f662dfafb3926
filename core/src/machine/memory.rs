//! Reclaims dead values and signals by copying the live ones, and keeps a run within its limits.
//!
//! A node never points to a younger one, so the young end of the heap can be collected alone.

use super::Machine;
use super::append::append;
use super::failure::{Cause, Limits};
use super::heap::{FIELDS, HASH, SIGNAL_WORDS};
use super::value::{Header, Value};

/// Young words worth collecting between instants: few enough to stay in the cache.
const NURSERY_WORDS: usize = 1 << 17;
/// Where many young words survive, the nursery holds this many times as many, up to a limit.
const NURSERY_PER_SURVIVOR: usize = 4;
const LARGEST_NURSERY_WORDS: usize = 1 << 20;
/// Growth worth collecting within an instant, where most of what is young is still in use.
const LEAST_GROWTH_BYTES: usize = 16 << 20;
const WORDS_PER_EFFORT: usize = 4;

/// When to collect next.
#[derive(Clone, Default)]
pub(super) struct Generations {
    /// The words below this have survived a collection.
    old_words: usize,
    /// How many of them the last collection of young words kept.
    young_survivors: usize,
    words_after_full_collection: usize,
    bytes_after_collection: usize,
    bytes_after_full_collection: usize,
}

impl Generations {
    pub(super) fn allow_growth_from(&mut self, bytes: usize) {
        (
            self.bytes_after_collection,
            self.bytes_after_full_collection,
        ) = (bytes, bytes);
    }
}

impl Machine {
    /// The bytes in use, dead values included.
    pub(crate) fn footprint(&self) -> usize {
        size_of_val(&self.heap.words[..])
            + size_of_val(&self.stack[..])
            + size_of_val(&self.returns[..])
            + self.threads.footprint()
            + self.signals.footprint()
            + self.names.footprint()
    }

    /// Checks every limit, and collects if it is time. Only the running code's registers, which
    /// start at `base`, and those below them may hold values.
    #[cold]
    pub(super) fn check_limits(&mut self, base: usize) -> Result<(), Cause> {
        if self.steps > self.step_budget {
            return Err(Cause::Steps(self.step_budget));
        }
        if self.threads.count() > Limits::THREADS && self.may_collect {
            return Err(Cause::Threads);
        }
        let (before, limit) = (self.generations.bytes_after_collection, self.limits.memory);
        let growth = before.saturating_mul(2).max(LEAST_GROWTH_BYTES);
        let allowed = before
            .saturating_add(growth)
            .min(limit.max(self.generations.bytes_after_full_collection + limit / 8));
        if self.footprint() > allowed {
            if !self.may_collect {
                return Err(Cause::Memory(limit));
            }
            self.stack.truncate(base + self.code.largest_frame);
            self.threads.compact(&mut self.signals);
            self.collect_from(0);
            if self.footprint() > limit {
                return Err(Cause::Memory(limit));
            }
            self.heap.check_effort()?;
        }
        self.next_check = (self.steps + self.code.steps_between_checks()).min(self.step_budget + 1);
        Ok(())
    }

    /// Collects when that costs no more than the allocation since the last time did.
    pub(super) fn collect_between_instants(&mut self) {
        let Generations {
            old_words,
            young_survivors,
            words_after_full_collection,
            ..
        } = self.generations;
        let roots = self.threads.saved_count() + self.names.root_count() + self.code.largest_frame;
        let nursery =
            (NURSERY_PER_SURVIVOR * young_survivors).clamp(NURSERY_WORDS, LARGEST_NURSERY_WORDS);
        if self.heap.words.len() - old_words > nursery.max(roots) {
            let is_full = old_words > 2 * words_after_full_collection + NURSERY_WORDS;
            self.clear_registers();
            self.collect_from(if is_full { 0 } else { old_words });
        }
    }

    /// Leaves nothing dead, in a state between two instants that is to be stored.
    pub(crate) fn shrink(&mut self) {
        self.signals.clear();
        self.clear_registers();
        self.collect_from(0);
        self.heap.words.shrink_to_fit();
        self.stack.shrink_to_fit();
        self.threads.shrink();
        self.signals = Default::default();
    }

    fn clear_registers(&mut self) {
        self.stack.clear();
        self.stack.resize(self.code.largest_frame, Value::UNIT);
    }

    #[cfg_attr(panic = "immediate-abort", optimize(speed))]
    fn collect_from(&mut self, start: usize) {
        let allocated = self.heap.words.len() - self.generations.old_words;
        self.heap.effort += (allocated / WORDS_PER_EFFORT) as u64;
        let to = Vec::with_capacity(self.heap.words.len() - start);
        let mut collector = Collector {
            from: &mut self.heap.words,
            start,
            to,
        };
        let roots = self.threads.roots().chain(&mut self.stack);
        roots
            .chain(self.signals.roots())
            .chain(self.names.roots())
            .for_each(|root| {
                if root.is_node() && root.address() >= start {
                    *root = collector.keep(*root);
                }
            });
        let survivors = collector.to;
        self.heap.words.truncate(start);
        self.heap.words.extend_from_slice(&survivors);
        self.generations.old_words = self.heap.words.len();
        self.generations.bytes_after_collection = self.footprint();
        if start == 0 {
            self.generations.words_after_full_collection = self.heap.words.len();
            self.generations.bytes_after_full_collection = self.footprint();
        } else {
            self.generations.young_survivors = survivors.len();
        }
    }
}

struct Collector<'a> {
    from: &'a mut [u32],
    start: usize,
    /// What will stand at `start`.
    to: Vec<u32>,
}

impl Collector<'_> {
    /// Copies all that `root` reaches before the next root, so that a thread's data stay together.
    #[inline(never)]
    #[cfg_attr(panic = "immediate-abort", optimize(speed))]
    fn keep(&mut self, root: Value) -> Value {
        let mut scanned = self.to.len();
        let kept = self.copy(root);
        while scanned < self.to.len() {
            let header = Header(self.to[scanned]);
            for field in scanned + FIELDS..scanned + FIELDS + header.arity() {
                self.to[field] = self.copy(Value(self.to[field])).0;
            }
            scanned += node_words(header);
        }
        kept
    }

    #[inline(always)]
    fn copy(&mut self, value: Value) -> Value {
        let address = value.address();
        if !value.is_node() || address < self.start {
            return value;
        }
        let header = Header(self.from[address]);
        if header != Header::MOVED {
            let copied = Value::at(self.start + self.to.len());
            // Copies of a known length need no call.
            match &self.from[address..address + node_words(header)] {
                node if node.len() == FIELDS + 2 => append(&mut self.to, &node[..FIELDS + 2]),
                node if node.len() == SIGNAL_WORDS => append(&mut self.to, &node[..SIGNAL_WORDS]),
                node => append(&mut self.to, node),
            }
            self.from[address] = Header::MOVED.0;
            self.from[address + HASH] = copied.0;
        }
        Value(self.from[address + HASH])
    }
}

#[inline]
fn node_words(header: Header) -> usize {
    if header == Header::SIGNAL {
        SIGNAL_WORDS
    } else {
        FIELDS + header.arity()
    }
}
