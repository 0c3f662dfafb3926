//! The threads of an instant, in the queues that say what each is waiting for.

use std::collections::VecDeque;

use super::append::append;
use super::code::{Code, SiteId};
use super::signals::{Activity, NOBODY, Signals};
use super::value::Value;
use super::watcher::Watcher;
use crate::program::ThreadId;

/// Up to this many registers are copied as one block, which is quicker than counting them.
pub(super) const BLOCK: usize = 8;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Thread {
    /// Of the parts that a thread becomes, the last that goes on is its heir, and keeps this.
    pub id: u32,
    /// The copy of the threads, made for one call in `main`, that it runs.
    pub(super) instance: u32,
    pub(super) site: SiteId,
    /// Where its registers are saved.
    pub(super) start: u32,
    pub(super) length: u32,
}

impl Thread {
    #[inline]
    pub(super) fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.start as usize + self.length as usize
    }
}

/// A thread that paused, or whose signal was absent.
#[derive(Clone, Copy)]
pub(super) struct Parked {
    pub thread: Thread,
    /// The next one that waits for the same signal.
    next_waiter: u32,
    binds: bool,
    pub has_left: bool,
}

#[derive(Clone, Default)]
pub(super) struct Threads {
    /// A stack. These run first.
    pub ready: Vec<Thread>,
    /// Threads whose signal came and that bind no value. These run next.
    pub woken: VecDeque<Thread>,
    /// Threads that can bind a value. These run last, when they have the most to choose from.
    pub receivers: VecDeque<Thread>,
    pub parked: Vec<Parked>,
    left_count: usize,
    /// Set while the continuations are evaluated, when `parked` must keep its positions.
    pub is_suspended: bool,
    pub saved: Vec<Value>,
    /// The calls that start the next instant, and their arguments.
    pub next: Vec<Thread>,
    pub next_arguments: Vec<Value>,
    /// The last one to be scheduled. Its saved registers are stale.
    pub running: Thread,
    last_id: u32,
    /// `last_id` when the instant began.
    last_old_id: u32,
}

impl Threads {
    #[inline]
    pub(super) fn count(&self) -> usize {
        let in_queues = self.ready.len() + self.woken.len() + self.receivers.len();
        self.next
            .len()
            .max(in_queues + self.parked.len() - self.left_count)
    }

    #[inline]
    pub(super) fn new_id(&mut self) -> u32 {
        self.last_id = self.last_id.wrapping_add(1);
        self.last_id
    }

    /// A thread at `site` that comes from the running one.
    #[inline(always)]
    pub(super) fn save(
        &mut self,
        id: u32,
        site: SiteId,
        registers: &[Value],
        length: u32,
    ) -> Thread {
        let start = self.saved.len() as u32;
        if length as usize <= BLOCK && !cfg!(target_family = "wasm") {
            self.saved.extend_from_slice(&registers[..BLOCK]);
            self.saved.truncate((start + length) as usize);
        } else {
            append(&mut self.saved, &registers[..length as usize]);
        }
        Thread {
            id,
            instance: self.running.instance,
            site,
            start,
            length,
        }
    }

    /// Saves a part of the running thread as a thread of its own.
    #[inline(always)]
    pub(super) fn fork<W: Watcher + ?Sized>(
        &mut self,
        code: &Code,
        id: SiteId,
        registers: &[Value],
        watcher: &mut W,
    ) -> Thread {
        let (site, parent) = (&code.sites[id as usize], self.running.id);
        let child = if site.is_heir { parent } else { self.new_id() };
        watcher.spawned(parent, child);
        self.save(child, id, registers, site.saved)
    }

    /// Makes `thread` the running one.
    #[inline(always)]
    pub(super) fn load(&mut self, thread: Thread, registers: &mut [Value]) {
        self.running = thread;
        match self
            .saved
            .get(thread.start as usize..thread.start as usize + BLOCK)
        {
            Some(block) if thread.length as usize <= BLOCK => {
                registers[..BLOCK].copy_from_slice(block)
            }
            _ => registers[..thread.length as usize].copy_from_slice(&self.saved[thread.range()]),
        }
    }

    #[inline(always)]
    pub(super) fn pause(&mut self, thread: Thread) {
        self.parked.push(Parked {
            thread,
            next_waiter: NOBODY,
            binds: false,
            has_left: false,
        });
    }

    #[inline]
    pub(super) fn wait(&mut self, thread: Thread, binds: bool, signal: &mut Activity) {
        let position = self.parked.len() as u32;
        self.parked.push(Parked {
            thread,
            next_waiter: NOBODY,
            binds,
            has_left: false,
        });
        match self.parked.get_mut(signal.last_waiter as usize) {
            Some(last) => last.next_waiter = position,
            None => signal.first_waiter = position,
        }
        signal.last_waiter = position;
    }

    #[inline(never)]
    #[cfg_attr(panic = "immediate-abort", optimize(speed))]
    pub(super) fn wake(&mut self, signal: &mut Activity) {
        let mut position = signal.first_waiter;
        (signal.first_waiter, signal.last_waiter) = (NOBODY, NOBODY);
        while let Some(parked) = self.parked.get_mut(position as usize) {
            let queue = if parked.binds {
                &mut self.receivers
            } else {
                &mut self.woken
            };
            queue.push_back(parked.thread);
            parked.has_left = true;
            self.left_count += 1;
            position = parked.next_waiter;
        }
    }

    /// Forgets the threads of an instant whose continuations have been evaluated. New threads that
    /// outlive it are numbered again, so that numbers stay small and do not depend on the pace.
    #[cfg_attr(panic = "immediate-abort", optimize(speed))]
    pub(super) fn end_instant(&mut self) {
        self.last_id = self.last_old_id;
        for thread in self
            .next
            .iter_mut()
            .filter(|thread| thread.id > self.last_old_id)
        {
            self.last_id = self.last_id.wrapping_add(1);
            thread.id = self.last_id;
        }
        self.parked.clear();
        self.is_suspended = false;
        self.left_count = 0;
        self.saved.clear();
    }

    #[cfg_attr(panic = "immediate-abort", optimize(speed))]
    pub(super) fn begin_instant(&mut self) {
        std::mem::swap(&mut self.ready, &mut self.next);
        std::mem::swap(&mut self.saved, &mut self.next_arguments);
        self.ready.reverse();
        self.last_old_id = self.last_id;
    }

    /// Drops what is left of the threads that have moved on.
    pub(super) fn compact(&mut self, signals: &mut Signals) {
        let old = std::mem::take(&mut self.saved);
        let parked = self.parked.iter_mut().filter(|parked| !parked.has_left);
        let queued = self
            .ready
            .iter_mut()
            .chain(&mut self.woken)
            .chain(&mut self.receivers);
        for thread in queued.chain(parked.map(|parked| &mut parked.thread)) {
            let registers = &old[thread.range()];
            thread.start = self.saved.len() as u32;
            self.saved.extend_from_slice(registers);
        }
        if self.left_count > 0 && !self.is_suspended {
            self.forget_those_that_left(signals);
        }
    }

    fn forget_those_that_left(&mut self, signals: &mut Signals) {
        let mut kept = 0;
        let positions = self.parked.iter().map(|parked| {
            kept += u32::from(!parked.has_left);
            kept.wrapping_sub(1)
        });
        let positions: Vec<u32> = positions.collect();
        self.parked.retain(|parked| !parked.has_left);
        self.left_count = 0;
        let ends = signals
            .used
            .iter_mut()
            .flat_map(|it| [&mut it.first_waiter, &mut it.last_waiter]);
        for link in ends.chain(self.parked.iter_mut().map(|parked| &mut parked.next_waiter)) {
            *link = positions.get(*link as usize).copied().unwrap_or(NOBODY);
        }
    }

    pub(super) fn shrink(&mut self) {
        let (next, next_arguments) = (self.next.clone(), self.next_arguments.clone());
        *self = Self {
            next,
            next_arguments,
            last_id: self.last_id,
            ..Self::default()
        };
    }

    pub(super) fn roots(&mut self) -> impl Iterator<Item = &mut Value> {
        self.next_arguments.iter_mut().chain(&mut self.saved)
    }

    pub(super) fn saved_count(&self) -> usize {
        self.saved.len() + self.next_arguments.len()
    }

    pub(super) fn footprint(&self) -> usize {
        let queued = self.ready.len() + self.woken.len() + self.receivers.len() + self.next.len();
        queued * size_of::<Thread>()
            + size_of_val(&self.parked[..])
            + self.saved_count() * size_of::<Value>()
    }
}

/// Adds a call to the next instant, as the continuation of `parent`.
#[inline(always)]
pub(super) fn launch(
    next: &mut Vec<Thread>,
    saved: &mut Vec<Value>,
    parent: Thread,
    thread: ThreadId,
    arguments: impl Iterator<Item = Value>,
) {
    let start = saved.len() as u32;
    for argument in arguments {
        saved.push(argument);
    }
    next.push(Thread {
        site: thread.0,
        start,
        length: saved.len() as u32 - start,
        ..parent
    });
}
