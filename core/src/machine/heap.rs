//! Immutable, shared values in one vector of words, each with its size and hash.
//!
//! A node is a header, a hash, a size in two words, then its fields. A large number is a node whose
//! size is the number. A signal is a node of size 0, equal to itself alone.

use rustc_hash::FxHashSet;

use super::append::append;
use super::value::{Header, Value};

pub(super) const HASH: usize = 1;
const SIZE: usize = 2;
pub(super) const FIELDS: usize = 4;
/// Where a signal keeps its position among the signals used in this instant.
const SLOT: usize = FIELDS;
const IDENTITY: usize = SLOT + 1;
const EXTRUDED: usize = IDENTITY + 4;
pub(super) const SIGNAL_WORDS: usize = EXTRUDED + 1;

/// A comparison this long starts to remember pairs, lest sharing make it exponential.
const PAIRS_BEFORE_REMEMBERING: u64 = 256;
const EFFORT_OF_REMEMBERING: u64 = 8;

#[derive(Clone, Default)]
pub(super) struct Heap {
    pub(super) words: Vec<u32>,
    /// Work on values that no step pays for, in rough units of one node.
    pub(super) effort: u64,
    pub(super) effort_limit: u64,
    pending_pairs: Vec<(Value, Value)>,
}

/// What tells a signal from every other of its run, wherever the collector moves it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Identity {
    pub(super) binder: u32,
    /// The copy of the threads that made it, which fixes its region.
    pub(super) instance: u32,
    /// Its number among the signals of its name, or its family and its position there.
    pub(super) serial: u64,
}

impl Heap {
    pub(super) fn new(effort_limit: u64) -> Self {
        Self {
            effort_limit,
            ..Self::default()
        }
    }

    #[inline]
    pub(super) fn number(&mut self, number: u64) -> Value {
        Value::small(number).unwrap_or_else(|| self.large_number(number))
    }

    #[cold]
    fn large_number(&mut self, number: u64) -> Value {
        let hash = mix(mix(0, number as u32), (number >> 32) as u32);
        self.append([Header::LARGE_NUMBER.0, hash, low(number), high(number)])
    }

    #[inline(always)]
    pub(super) fn pair(&mut self, header: Header, left: Value, right: Value) -> Value {
        let (hash, size) =
            summary_of_pair(header, self.hash_and_size(left), self.hash_and_size(right));
        self.append([header.0, hash, low(size), high(size), left.0, right.0])
    }

    #[cfg_attr(panic = "immediate-abort", optimize(speed))]
    pub(super) fn node(&mut self, header: Header, fields: impl Iterator<Item = Value>) -> Value {
        let node = self.append([header.0, 0, 0, 0]);
        let (mut hash, mut size) = (header.0, 1u64);
        for field in fields {
            let (field_hash, field_size) = self.hash_and_size(field);
            hash = mix(hash, field_hash);
            size = size.saturating_add(field_size);
            self.words.push(field.0);
        }
        self.words[node.address() + HASH..][..3].copy_from_slice(&[hash, low(size), high(size)]);
        node
    }

    #[cfg_attr(panic = "immediate-abort", optimize(speed))]
    pub(super) fn list(&mut self, items: impl DoubleEndedIterator<Item = Value>) -> Value {
        self.words.reserve(items.size_hint().0 * (FIELDS + 2));
        let (mut list, mut rest) = (Value::NIL, self.hash_and_size(Value::NIL));
        for item in items.rev() {
            rest = summary_of_pair(Header::CONS, self.hash_and_size(item), rest);
            list = self.append([
                Header::CONS.0,
                rest.0,
                low(rest.1),
                high(rest.1),
                item.0,
                list.0,
            ]);
        }
        list
    }

    #[inline]
    pub(super) fn signal(&mut self, identity: Identity) -> Value {
        let Identity {
            binder,
            instance,
            serial,
        } = identity;
        let (first, second) = (low(serial), high(serial));
        let hash = mix(mix(mix(Header::SIGNAL.0, binder), second), first);
        let header = Header::SIGNAL.0;
        self.append::<SIGNAL_WORDS>([
            header,
            hash,
            0,
            0,
            u32::MAX,
            binder,
            instance,
            first,
            second,
            0,
        ])
    }

    #[inline(always)]
    fn append<const LENGTH: usize>(&mut self, words: [u32; LENGTH]) -> Value {
        let node = Value::at(self.words.len());
        append(&mut self.words, &words);
        node
    }

    /// `None` for a value that is not a node.
    #[inline]
    pub(super) fn header(&self, value: Value) -> Option<Header> {
        value.is_node().then(|| Header(self.words[value.address()]))
    }

    #[inline]
    pub(super) fn is_signal(&self, value: Value) -> bool {
        self.header(value) == Some(Header::SIGNAL)
    }

    #[inline]
    pub(super) fn field(&self, node: Value, position: usize) -> Value {
        Value(self.words[node.address() + FIELDS + position])
    }

    /// The two fields of `value`, if it has this header.
    #[inline(always)]
    pub(super) fn pair_fields(&self, value: Value, header: Header) -> Option<[Value; 2]> {
        let node = self
            .words
            .get(value.address()..value.address() + FIELDS + 2)?;
        (value.is_node() && node[0] == header.0)
            .then(|| [Value(node[FIELDS]), Value(node[FIELDS + 1])])
    }

    #[inline]
    pub(super) fn fields(&self, value: Value) -> impl DoubleEndedIterator<Item = Value> {
        let arity = self.header(value).map_or(0, Header::arity);
        (0..arity).map(move |position| self.field(value, position))
    }

    #[inline(always)]
    pub(super) fn hash_and_size(&self, value: Value) -> (u32, u64) {
        if value.is_node() {
            let node = &self.words[value.address()..value.address() + FIELDS];
            (node[HASH], join(node[SIZE], node[SIZE + 1]))
        } else {
            (value.0, value.as_small().map_or(0, u64::from))
        }
    }

    #[inline]
    pub(super) fn hash(&self, value: Value) -> u32 {
        if value.is_node() {
            self.words[value.address() + HASH]
        } else {
            mix(0, value.0)
        }
    }

    /// Stops at the largest word. The size of a number is the number.
    #[inline(always)]
    pub(super) fn size(&self, value: Value) -> u64 {
        self.hash_and_size(value).1
    }

    #[inline]
    pub(super) fn slot(&self, signal: Value) -> usize {
        self.words[signal.address() + SLOT] as usize
    }

    #[inline]
    pub(super) fn set_slot(&mut self, signal: Value, slot: usize) {
        self.words[signal.address() + SLOT] = slot as u32;
    }

    #[inline]
    pub(super) fn identity(&self, signal: Value) -> Identity {
        let words = &self.words[signal.address() + IDENTITY..];
        Identity {
            binder: words[0],
            instance: words[1],
            serial: join(words[2], words[3]),
        }
    }

    #[inline]
    pub(super) fn is_extruded(&self, signal: Value) -> bool {
        self.words[signal.address() + EXTRUDED] != 0
    }

    pub(super) fn set_extruded(&mut self, signal: Value) {
        self.words[signal.address() + EXTRUDED] = 1;
    }

    #[inline]
    pub(super) fn equal(&mut self, left: Value, right: Value) -> bool {
        left == right || (self.may_be_equal(left, right) && self.fields_are_equal(left, right))
    }

    /// For two different words.
    #[inline]
    fn may_be_equal(&self, left: Value, right: Value) -> bool {
        let start = |node: Value| &self.words[node.address()..node.address() + FIELDS];
        left.is_node() && right.is_node() && start(left) == start(right) && !self.is_signal(left)
    }

    #[inline(never)]
    #[cfg_attr(panic = "immediate-abort", optimize(speed))]
    fn fields_are_equal(&mut self, left: Value, right: Value) -> bool {
        self.pending_pairs.clear();
        self.pending_pairs.push((left, right));
        let mut remembered = FxHashSet::default();
        let remember_from = self.effort + PAIRS_BEFORE_REMEMBERING;
        while let Some((left, right)) = self.pending_pairs.pop() {
            if self.effort > remember_from {
                self.effort += EFFORT_OF_REMEMBERING;
                if !remembered.insert((left, right)) {
                    continue;
                }
            }
            for position in 0..Header(self.words[left.address()]).arity() {
                self.effort += 1;
                let (left, right) = (self.field(left, position), self.field(right, position));
                if left != right {
                    if !self.may_be_equal(left, right) {
                        return false;
                    }
                    self.pending_pairs.push((left, right));
                }
            }
        }
        true
    }

    /// The signals inside `values`, from left to right. Only nodes that are `is_new` are entered,
    /// and `most_nodes` of them at most.
    #[cfg_attr(panic = "immediate-abort", optimize(speed))]
    pub(super) fn signals_in(
        &self,
        mut values: impl Iterator<Item = Value>,
        mut is_new: impl FnMut(Value) -> bool,
        mut most_nodes: usize,
    ) -> Vec<Value> {
        let (mut signals, mut pending) = (Vec::new(), Vec::new());
        while most_nodes > 0
            && let Some(value) = pending.pop().or_else(|| values.next())
        {
            if value.is_node() && is_new(value) {
                most_nodes -= 1;
                if self.is_signal(value) {
                    signals.push(value);
                }
                for field in self.fields(value).rev() {
                    pending.push(field);
                }
            }
        }
        signals
    }

    /// Tells whether it is given a node for the first time. It takes a bit for each possible node.
    pub(super) fn first_visits(&self) -> impl FnMut(Value) -> bool {
        let mut visited = vec![0_u64; self.words.len() / FIELDS / 64 + 1];
        move |node| {
            let number = node.address() / FIELDS;
            let (word, bit) = (&mut visited[number / 64], 1 << (number % 64));
            std::mem::replace(word, *word | bit) & bit == 0
        }
    }
}

/// The hash and size of a node, from those of its two fields.
#[inline(always)]
fn summary_of_pair(header: Header, left: (u32, u64), right: (u32, u64)) -> (u32, u64) {
    (
        mix(mix(header.0, left.0), right.0),
        left.1.saturating_add(1).saturating_add(right.1),
    )
}

#[inline(always)]
fn mix(hash: u32, word: u32) -> u32 {
    (hash.rotate_left(13) ^ word).wrapping_mul(0x9E37_79B1)
}

#[inline]
fn low(number: u64) -> u32 {
    number as u32
}

#[inline]
fn high(number: u64) -> u32 {
    (number >> 32) as u32
}

#[inline]
fn join(low: u32, high: u32) -> u64 {
    u64::from(high) << 32 | u64::from(low)
}
