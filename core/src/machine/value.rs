//! A value in one word: a small number, a constant, or the address of a node in the heap.

use crate::program::{Constructor, ConstructorId};

/// The low bits tell which: `1` a number, `10` a constant, `00` an address.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Value(pub(super) u32);

impl Value {
    pub(super) const UNIT: Self = Self::constant(Tag::UNIT);
    pub(super) const FALSE: Self = Self::constant(Tag::FALSE);
    pub(super) const TRUE: Self = Self::constant(Tag::TRUE);
    pub(super) const NIL: Self = Self::constant(Tag::NIL);
    pub(super) const ZERO: Self = Self(1);

    pub(super) const fn constant(tag: Tag) -> Self {
        Self(tag.0 << 2 | 2)
    }

    #[inline]
    pub(super) fn boolean(truth: bool) -> Self {
        if truth { Self::TRUE } else { Self::FALSE }
    }

    /// `None` for a number that needs a node.
    #[inline]
    pub(super) fn small(number: u64) -> Option<Self> {
        (number < 1 << 31).then_some(Self((number as u32) << 1 | 1))
    }

    #[inline]
    pub(super) fn at(address: usize) -> Self {
        Self((address as u32) << 2)
    }

    #[inline]
    pub(super) fn as_small(self) -> Option<u32> {
        (self.0 & 1 == 1).then_some(self.0 >> 1)
    }

    pub(super) fn as_constant(self) -> Option<Tag> {
        (self.0 & 3 == 2).then_some(Tag(self.0 >> 2))
    }

    #[inline]
    pub(super) fn is_node(self) -> bool {
        self.0 & 3 == 0
    }

    /// Meaningful only for a node.
    #[inline]
    pub(super) fn address(self) -> usize {
        (self.0 >> 2) as usize
    }
}

/// A constructor, or another kind of node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Tag(u32);

impl Tag {
    pub(super) const UNIT: Self = Self(0);
    pub(super) const FALSE: Self = Self(1);
    pub(super) const TRUE: Self = Self(2);
    pub(super) const NIL: Self = Self(3);
    pub(super) const CONS: Self = Self(4);
    pub(super) const TUPLE: Self = Self(5);
    const LARGE_NUMBER: Self = Self(6);
    const SIGNAL: Self = Self(7);
    const MOVED: Self = Self(8);
    const FIRST_DECLARED: u32 = 9;

    /// `None` for `succ`, since numbers are words.
    pub(super) fn of(constructor: Constructor) -> Option<Self> {
        Some(match constructor {
            Constructor::Succ => return None,
            Constructor::Unit => Self::UNIT,
            Constructor::Bool(false) => Self::FALSE,
            Constructor::Bool(true) => Self::TRUE,
            Constructor::Nil => Self::NIL,
            Constructor::Cons => Self::CONS,
            Constructor::Tuple => Self::TUPLE,
            Constructor::Declared(id) => Self(Self::FIRST_DECLARED + id.0),
        })
    }

    pub(super) fn declared(self) -> Option<ConstructorId> {
        self.0.checked_sub(Self::FIRST_DECLARED).map(ConstructorId)
    }
}

/// The first word of a node: its tag and its number of fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Header(pub u32);

impl Header {
    const ARITY_BITS: u32 = 14;
    pub(super) const MAX_ARITY: usize = (1 << Self::ARITY_BITS) - 1;
    pub(super) const MAX_CONSTRUCTORS: usize =
        (1 << (32 - Self::ARITY_BITS)) - Tag::FIRST_DECLARED as usize;

    pub(super) const CONS: Self = Self::new(Tag::CONS, 2);
    pub(super) const LARGE_NUMBER: Self = Self::new(Tag::LARGE_NUMBER, 0);
    pub(super) const SIGNAL: Self = Self::new(Tag::SIGNAL, 0);
    /// Left by the collector where a node was.
    pub(super) const MOVED: Self = Self::new(Tag::MOVED, 0);

    pub(super) const fn new(tag: Tag, arity: usize) -> Self {
        Self(tag.0 << Self::ARITY_BITS | arity as u32)
    }

    pub(super) fn tag(self) -> Tag {
        Tag(self.0 >> Self::ARITY_BITS)
    }

    #[inline]
    pub(super) fn arity(self) -> usize {
        self.0 as usize & Self::MAX_ARITY
    }
}
