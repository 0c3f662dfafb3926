//! A limit on work, so that no program and no proof makes it hang.

use std::cell::Cell;

pub(crate) struct Work(Cell<u64>);

/// Enough for any one step of a sensible proof.
impl Default for Work {
    fn default() -> Self {
        Self::new(1_000_000)
    }
}

impl Work {
    pub(crate) fn new(limit: u64) -> Self {
        Self(Cell::new(limit))
    }

    /// `None` past the limit. It then stays used up.
    pub(crate) fn spend(&self, work: usize) -> Option<()> {
        let remaining = self.0.get().checked_sub(work.max(1) as u64);
        self.0.set(remaining.unwrap_or(0));
        remaining.map(drop)
    }

    pub(crate) fn remaining(&self) -> u64 {
        self.0.get()
    }
}
