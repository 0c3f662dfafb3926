//! A limit on the work of following paths, so that no program and no proof makes it hang.

use std::cell::Cell;

pub(crate) struct Work(Cell<u64>);

impl Work {
    pub(crate) fn new(limit: u64) -> Self {
        Self(Cell::new(limit))
    }

    /// `None` past the limit. Whatever meets that fails as a whole, so no path is ever lost.
    pub(crate) fn spend(&self, work: usize) -> Option<()> {
        let remaining = self.0.get().checked_sub(work as u64);
        self.0.set(remaining.unwrap_or(0));
        remaining.map(drop)
    }

    pub(crate) fn remaining(&self) -> u64 {
        self.0.get()
    }
}
