//! What the instructions do to signals and threads.

use super::Machine;
use super::code::{Code, Register, SiteId};
use super::failure::{Cause, Failure, Limits};
use super::instruction::Rare;
use super::signals::NOBODY;
use super::value::Value;
use super::watcher::Watcher;

impl Machine {
    #[inline(never)]
    #[cfg_attr(panic = "immediate-abort", optimize(speed))]
    pub(super) fn perform<W: Watcher + ?Sized>(
        &mut self,
        code: &Code,
        instruction: &Rare,
        base: usize,
        watcher: &mut W,
    ) -> Result<(), Cause> {
        let registers = &mut self.stack[base..];
        match *instruction {
            Rare::LargeNumber { into, bytes } => {
                registers[into as usize] = self.heap.number(u64::from_le_bytes(bytes))
            }
            Rare::Member {
                into,
                family,
                indices,
            } => {
                let indices = code
                    .read_all(indices, registers)
                    .map(|index| self.heap.size(index));
                registers[into as usize] =
                    self.names.member(registers[family as usize], indices)?;
            }
            Rare::Construct {
                into,
                header,
                fields,
            } => {
                registers[into as usize] = self.heap.node(header, code.read_all(fields, registers))
            }
            Rare::List { into, items } => {
                registers[into as usize] = self.heap.list(code.read_all(items, registers))
            }
            Rare::Not { into, value } => {
                self.steps += 1;
                registers[into as usize] = Value::boolean(value.read(registers) == Value::FALSE);
            }
            Rare::NewFamily {
                into,
                binder,
                dimensions,
            } => {
                let dimensions = code
                    .read_all(dimensions, registers)
                    .map(|length| self.heap.size(length))
                    .collect();
                registers[into as usize] =
                    self.names
                        .new_family(code, &mut self.heap, binder, dimensions)?;
            }
            Rare::Declare { signal, value } => {
                self.names.free[signal.index()] = registers[value as usize]
            }
            Rare::Renumber => {
                let (parent, id) = (self.threads.running.id, self.threads.new_id());
                watcher.spawned(parent, id);
                self.threads.running.id = id;
            }
            Rare::Enroll { instance } => {
                self.threads.running.id = self.threads.new_id();
                self.threads.running.instance = instance;
            }
            Rare::Input { signal, value } => {
                let (signal, value) = (registers[signal as usize], value.read(registers));
                let is_new = self.input(signal, value)?;
                watcher.emitted(self, signal, value, is_new);
            }
        }
        Ok(())
    }

    /// Tells whether the value is new on the signal.
    #[inline(always)]
    pub(super) fn emit(&mut self, signal: Value, value: Value) -> Result<bool, Cause> {
        let slot = self.signals.find_or_add(&mut self.heap, signal);
        if !self.signals.insert(&mut self.heap, slot, value) {
            return self.heap.check_effort().map(|()| false);
        }
        let activity = &mut self.signals.used[slot];
        if activity.first_waiter != NOBODY {
            self.threads.wake(activity);
        }
        Ok(true)
    }

    fn input(&mut self, signal: Value, value: Value) -> Result<bool, Cause> {
        let is_new = self.emit(signal, value)?;
        if is_new {
            self.input_count += 1;
            self.input_signals = self.signals.used.len();
            self.input_size = self
                .input_size
                .saturating_add(self.heap.size(value))
                .saturating_add(1);
        }
        Ok(is_new)
    }

    /// `!signal`: one list for all who read it.
    #[inline(never)]
    #[cfg_attr(panic = "immediate-abort", optimize(speed))]
    pub(super) fn collect(&mut self, signal: Value) -> Value {
        let slot = self.signals.find_or_add(&mut self.heap, signal);
        if self.signals.used[slot].list == Value::NIL {
            let mut values = self.signals.values(slot);
            if self.random.shuffles() {
                values.clone_into(&mut self.shuffled);
                self.random.shuffle(&mut self.shuffled);
                values = &self.shuffled;
            }
            self.signals.used[slot].list = self.heap.list(values.iter().copied());
        }
        self.signals.used[slot].list
    }

    /// Leaves the running thread at a `present`.
    #[inline]
    pub(super) fn suspend(&mut self, code: &Code, id: SiteId) {
        let site = &code.sites[id as usize];
        let thread = self
            .threads
            .save(self.threads.running.id, id, &self.stack, site.saved);
        if let Some(read) = site.reads {
            self.park(thread, read);
        }
    }

    /// Tells whether a `for` has another turn.
    #[inline(never)]
    pub(super) fn iterate(
        &mut self,
        code: &Code,
        variable: Register,
        at: usize,
    ) -> Result<bool, Box<Failure>> {
        let [value, end] =
            [variable, variable + 1].map(|it| self.heap.size(self.stack[it as usize]));
        let remaining = end.saturating_sub(value);
        if remaining > Limits::ITERATIONS - self.iterations {
            return Err(Failure::new(Cause::Iterations, code.spans[at]));
        }
        self.iterations += remaining.min(1);
        self.check_on_entry(code, at)?;
        Ok(remaining > 0)
    }
}
