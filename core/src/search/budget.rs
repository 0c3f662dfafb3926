//! Budgets count work, not time, so that the browser and the command line agree.

use std::cell::Cell;

/// Tells the search to give up: a time-out, or a newer edit.
pub(crate) struct Interrupt<'a> {
    requested: &'a dyn Fn() -> bool,
    seen: Cell<bool>,
}

impl<'a> Interrupt<'a> {
    pub(crate) fn new(requested: &'a dyn Fn() -> bool) -> Self {
        Self {
            requested,
            seen: Cell::new(false),
        }
    }

    /// Asks the caller. Once true, it stays true.
    pub(crate) fn poll(&self) -> bool {
        self.seen.set(self.seen.get() || (self.requested)());
        self.seen.get()
    }

    /// Whether some search was cut short.
    pub(crate) fn happened(&self) -> bool {
        self.seen.get()
    }
}

/// The work allowed for one goal. A unit is roughly a microsecond of native time.
pub(crate) struct Budget<'a> {
    remaining: Cell<u64>,
    pub interrupt: &'a Interrupt<'a>,
}

impl<'a> Budget<'a> {
    pub(crate) fn new(work: u64, interrupt: &'a Interrupt<'a>) -> Self {
        Self {
            remaining: Cell::new(work),
            interrupt,
        }
    }

    /// Pays for some work. `None` once the budget is used up or the search is interrupted.
    pub(crate) fn spend(&self, work: u64) -> Option<()> {
        let remaining = self.remaining.get().saturating_sub(work);
        self.remaining.set(remaining);
        (remaining > 0 && !self.interrupt.poll()).then_some(())
    }
}
