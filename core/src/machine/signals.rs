//! What the signals hold in this instant. A signal that is not used in it costs nothing.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::append::append;
use super::heap::Heap;
use super::value::Value;

/// The end of a list of waiting threads.
pub(super) const NOBODY: u32 = u32::MAX;
/// A set this small is searched, a larger one indexed.
const SEARCHED_VALUES: usize = 16;
/// The room that a signal gets with its second value. It then doubles.
const SECOND_CAPACITY: usize = 8;

#[derive(Clone, Default)]
pub(super) struct Signals {
    /// By slot, in the order of first use. A signal's slot is stale unless its entry names it.
    pub(super) used: Vec<Activity>,
    /// The values of each signal that has several, together and in the order of emission.
    pool: Vec<Value>,
    /// From the key of a slot and a hash, or of the next free hash, to a position among the slot's
    /// values. Keys are short to keep it in the cache, so an entry may be another slot's.
    index: FxHashMap<u32, u32>,
}

#[derive(Clone)]
pub(super) struct Activity {
    pub signal: Value,
    pub count: u32,
    first_value: Value,
    start: u32,
    /// One bit for the hash of each value: most new values are known as such without a search.
    filter: u64,
    /// The ends of its list of waiting threads, while it is absent.
    pub first_waiter: u32,
    pub last_waiter: u32,
    /// `!signal` once its order is fixed, and `[]` until then.
    pub list: Value,
}

impl Signals {
    pub(super) fn clear(&mut self) {
        self.used.clear();
        self.pool.clear();
        // Clearing a table costs its capacity, which a past instant may have made large.
        if self.index.capacity() > 8 * self.index.len() + 64 {
            self.index = FxHashMap::default();
        }
        self.index.clear();
    }

    #[inline(always)]
    pub(super) fn find(&self, heap: &Heap, signal: Value) -> Option<usize> {
        let slot = heap.slot(signal);
        self.used
            .get(slot)
            .is_some_and(|activity| activity.signal == signal)
            .then_some(slot)
    }

    #[inline(always)]
    pub(super) fn find_or_add(&mut self, heap: &mut Heap, signal: Value) -> usize {
        self.find(heap, signal).unwrap_or_else(|| {
            let slot = self.used.len();
            heap.set_slot(signal, slot);
            self.used.push(Activity {
                signal,
                count: 0,
                first_value: Value::UNIT,
                start: 0,
                filter: 0,
                first_waiter: NOBODY,
                last_waiter: NOBODY,
                list: Value::NIL,
            });
            slot
        })
    }

    #[inline]
    pub(super) fn is_present(&self, heap: &Heap, signal: Value) -> bool {
        self.find(heap, signal)
            .is_some_and(|slot| self.used[slot].count > 0)
    }

    #[inline]
    pub(super) fn values(&self, slot: usize) -> &[Value] {
        let activity = &self.used[slot];
        match activity.count as usize {
            1 => std::slice::from_ref(&activity.first_value),
            count => &self.pool[activity.start as usize..][..count],
        }
    }

    #[inline]
    pub(super) fn values_of(&self, heap: &Heap, signal: Value) -> &[Value] {
        self.find(heap, signal)
            .map_or(&[], |slot| self.values(slot))
    }

    /// Among others, every signal that holds a value which is a node.
    pub(super) fn with_nodes(&self) -> impl Iterator<Item = Value> {
        self.used
            .iter()
            .filter(|it| it.count > 1 || it.first_value.is_node())
            .map(|it| it.signal)
    }

    /// Adds `value` to the set of a signal, and tells whether it is new there.
    #[inline(always)]
    pub(super) fn insert(&mut self, heap: &mut Heap, slot: usize, value: Value) -> bool {
        let hash = heap.hash(value);
        let bit = 1 << (hash >> 26);
        let activity = &mut self.used[slot];
        let (count, may_be_there) = (activity.count as usize, activity.filter & bit != 0);
        activity.filter |= bit;
        if count == 0 {
            (activity.first_value, activity.count) = (value, 1);
            return true;
        }
        let is_new = if count >= SEARCHED_VALUES {
            self.add_to_index(heap, slot, value, hash)
        } else {
            !may_be_there || !self.search(heap, slot, value)
        };
        if is_new {
            if count == 1 || (count >= SECOND_CAPACITY && count.is_power_of_two()) {
                self.grow(slot);
            }
            let activity = &mut self.used[slot];
            self.pool[activity.start as usize + count] = value;
            activity.count += 1;
            if count + 1 == SEARCHED_VALUES {
                self.start_index(heap, slot);
            }
        }
        is_new
    }

    #[inline(never)]
    #[cfg_attr(panic = "immediate-abort", optimize(speed))]
    fn search(&self, heap: &mut Heap, slot: usize, value: Value) -> bool {
        self.values(slot)
            .iter()
            .any(|&other| heap.equal(other, value))
    }

    #[inline(never)]
    #[cfg_attr(panic = "immediate-abort", optimize(speed))]
    fn grow(&mut self, slot: usize) {
        let activity = &mut self.used[slot];
        let (old, count, start) = (
            activity.start as usize,
            activity.count as usize,
            self.pool.len(),
        );
        activity.start = start as u32;
        if count == 1 {
            append(&mut self.pool, &[activity.first_value; SECOND_CAPACITY]);
        } else {
            self.pool.extend_from_within(old..old + count);
            self.pool.resize(start + 2 * count, Value::UNIT);
        }
    }

    #[cold]
    #[cfg_attr(panic = "immediate-abort", optimize(speed))]
    fn start_index(&mut self, heap: &Heap, slot: usize) {
        for position in 0..self.used[slot].count {
            let mut hash = heap.hash(self.values(slot)[position as usize]);
            while self.index.contains_key(&key(slot, hash)) {
                hash = hash.wrapping_add(1);
            }
            self.index.insert(key(slot, hash), position);
        }
    }

    /// Indexes `value` as the next of its signal, unless it is there.
    #[inline(never)]
    #[cfg_attr(panic = "immediate-abort", optimize(speed))]
    fn add_to_index(&mut self, heap: &mut Heap, slot: usize, value: Value, mut hash: u32) -> bool {
        let Activity { start, count, .. } = self.used[slot];
        loop {
            match self.index.entry(key(slot, hash)) {
                Entry::Vacant(entry) => {
                    entry.insert(count);
                    return true;
                }
                Entry::Occupied(entry)
                    if *entry.get() < count
                        && heap.equal(self.pool[(start + entry.get()) as usize], value) =>
                {
                    return false;
                }
                Entry::Occupied(_) => hash = hash.wrapping_add(1),
            }
        }
    }

    pub(super) fn roots(&mut self) -> impl Iterator<Item = &mut Value> {
        let own = self
            .used
            .iter_mut()
            .flat_map(|it| [&mut it.signal, &mut it.first_value, &mut it.list]);
        own.chain(&mut self.pool)
    }

    pub(super) fn footprint(&self) -> usize {
        size_of_val(&self.used[..])
            + size_of_val(&self.pool[..])
            + self.index.len() * 2 * size_of::<(u32, u32)>()
    }
}

#[inline]
fn key(slot: usize, hash: u32) -> u32 {
    hash.wrapping_add((slot as u32).wrapping_mul(0x85EB_CA6B))
}
