//! Which thread moves next. Stored scripts depend on this order: see `SCHEDULER_VERSION`.
//!
//! Within an instant signals only gain values, so reductions commute, and the one real choice is
//! the value that a `present` binds. Those are therefore made last, in an order that the seed
//! picks: every outcome that the rules allow is then that of some run of choices.

use std::rc::Rc;

use super::Machine;
use super::code::{Address, Code, SiteRead};
use super::failure::Failure;
use super::interpreter::{Afterwards, Frame};
use super::threads::Thread;
use super::value::Value;
use super::watcher::Watcher;

/// A reduction that the caller chooses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Move {
    pub thread: u32,
    /// The position of the value to receive. The seed picks one if this is `None`.
    pub value: Option<u32>,
}

impl Machine {
    /// Reduces until no thread can move.
    pub(super) fn run_until_suspended<W: Watcher + ?Sized>(
        &mut self,
        watcher: &mut W,
    ) -> Result<(), Box<Failure>> {
        let code = Rc::clone(&self.code);
        let Some(address) = self.schedule(&code, watcher) else {
            return Ok(());
        };
        self.check_on_entry(&code, address as usize)?;
        self.resume(
            &code,
            Frame { address, base: 0 },
            Afterwards::Schedule,
            watcher,
        )
    }

    /// Loads the next thread, and gives its code.
    #[inline(always)]
    pub(super) fn schedule<W: Watcher + ?Sized>(
        &mut self,
        code: &Code,
        watcher: &mut W,
    ) -> Option<Address> {
        let thread = self.take_next(code)?;
        Some(self.enter(code, thread, None, watcher))
    }

    /// At the stepwise pace, one reduction. Gives the thread that moved, as it was before.
    #[cfg_attr(panic = "immediate-abort", optimize(speed))]
    pub(crate) fn reduce<W: Watcher + ?Sized>(
        &mut self,
        chosen: Option<Move>,
        watcher: &mut W,
    ) -> Result<Option<Thread>, Box<Failure>> {
        let code = Rc::clone(&self.code);
        let taken = chosen.and_then(|chosen| self.take(chosen.thread));
        let Some(thread) = taken.or_else(|| self.take_next(&code)) else {
            return Ok(None);
        };
        let address = self.enter(
            &code,
            thread,
            chosen.and_then(|chosen| chosen.value),
            watcher,
        );
        self.execute(&code, address, watcher)?;
        self.park_until_one_can_move(&code);
        Ok(Some(thread))
    }

    #[inline]
    pub(crate) fn is_suspended(&self) -> bool {
        self.must_choose() && self.threads.receivers.is_empty()
    }

    /// Whether only threads that bind a value are left to move.
    #[inline]
    pub(super) fn must_choose(&self) -> bool {
        self.threads.ready.is_empty() && self.threads.woken.is_empty()
    }

    pub(crate) fn can_make(&self, chosen: Move) -> bool {
        let threads = &self.threads;
        let mut queued = threads
            .receivers
            .iter()
            .chain(threads.ready.iter().rev())
            .chain(&threads.woken);
        queued
            .find(|thread| thread.id == chosen.thread)
            .is_some_and(|&thread| match self.awaited(thread) {
                Some(signal) => (chosen.value.unwrap_or(0) as usize) < self.values_on(signal).len(),
                None => chosen.value.is_none(),
            })
    }

    /// The signal of a thread that stands at a `present`.
    pub(crate) fn awaited(&self, thread: Thread) -> Option<Value> {
        self.code.sites[thread.site as usize]
            .reads
            .map(|read| self.signal_of(thread, read))
    }

    #[inline(always)]
    fn signal_of(&self, thread: Thread, read: SiteRead) -> Value {
        self.threads.saved[(thread.start + read.signal) as usize]
    }

    fn take(&mut self, id: u32) -> Option<Thread> {
        let threads = &mut self.threads;
        for queue in [&mut threads.receivers, &mut threads.woken] {
            if let Some(position) = queue.iter().position(|thread| thread.id == id) {
                return queue.remove(position);
            }
        }
        let position = threads.ready.iter().rposition(|thread| thread.id == id)?;
        Some(threads.ready.remove(position))
    }

    #[inline(always)]
    fn take_next(&mut self, code: &Code) -> Option<Thread> {
        self.park_until_one_can_move(code);
        let threads = &mut self.threads;
        threads
            .ready
            .pop()
            .or_else(|| threads.woken.pop_front())
            .or_else(|| {
                let position = self.random.below(threads.receivers.len());
                threads.receivers.swap_remove_front(position)
            })
    }

    #[inline(always)]
    fn park_until_one_can_move(&mut self, code: &Code) {
        while let Some(&thread) = self.threads.ready.last()
            && let Some(read) = code.sites[thread.site as usize].reads
            && (read.binds
                || !self
                    .signals
                    .is_present(&self.heap, self.signal_of(thread, read)))
        {
            self.threads.ready.pop();
            self.park(thread, read);
        }
    }

    /// For a thread at a `present` that binds, or whose signal is absent.
    #[inline]
    #[cfg_attr(panic = "immediate-abort", optimize(speed))]
    pub(super) fn park(&mut self, thread: Thread, read: SiteRead) {
        let signal = self.signal_of(thread, read);
        let slot = self.signals.find_or_add(&mut self.heap, signal);
        let activity = &mut self.signals.used[slot];
        if activity.count > 0 {
            self.threads.receivers.push_back(thread);
        } else {
            self.threads.wait(thread, read.binds, activity);
        }
    }

    #[inline(always)]
    fn enter<W: Watcher + ?Sized>(
        &mut self,
        code: &Code,
        thread: Thread,
        value: Option<u32>,
        watcher: &mut W,
    ) -> Address {
        let site = &code.sites[thread.site as usize];
        self.threads.load(thread, &mut self.stack);
        if let Some(read) = site.reads {
            self.steps += 1;
            let signal = self.signal_of(thread, read);
            let values = self.signals.values_of(&self.heap, signal);
            let position = match value {
                Some(position) => position as usize,
                None if read.binds => self.random.below(values.len()),
                None => 0,
            };
            let value = values[position];
            self.stack[site.saved as usize] = value;
            watcher.received(self, signal, value);
        }
        site.resume
    }
}
