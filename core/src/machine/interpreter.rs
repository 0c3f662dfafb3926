//! Runs the code of a thread until it stops. Functions recurse on the machine's own stack.

use super::Machine;
use super::code::{Address, Callee, Code};
use super::failure::Failure;
use super::instruction::Instruction;
use super::threads::{Threads, launch};
use super::value::Value;
use super::watcher::{CallEvent, Watcher};

/// A place in the code, with the start of its registers in the stack.
#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    pub address: Address,
    pub base: u32,
}

/// Registers added beyond need, so that deep recursion seldom has to grow the stack.
const STACK_SLACK: usize = 256;

/// What the interpreter does when a thread stops.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Afterwards {
    Return,
    /// Runs the next one, for as long as there is one.
    Schedule,
}

impl Machine {
    #[inline]
    pub(super) fn execute<W: Watcher + ?Sized>(
        &mut self,
        code: &Code,
        address: Address,
        watcher: &mut W,
    ) -> Result<(), Box<Failure>> {
        self.check_on_entry(code, address as usize)?;
        self.resume(
            code,
            Frame { address, base: 0 },
            Afterwards::Return,
            watcher,
        )
    }

    #[cfg_attr(panic = "immediate-abort", optimize(speed))]
    pub(super) fn resume<W: Watcher + ?Sized>(
        &mut self,
        code: &Code,
        frame: Frame,
        afterwards: Afterwards,
        watcher: &mut W,
    ) -> Result<(), Box<Failure>> {
        let (mut next, mut base) = (frame.address as usize, frame.base as usize);
        let instructions = &code.instructions[..];
        // An instruction that needs the whole machine starts this loop again, to borrow the
        // registers anew. One that stops the thread leaves the inner loop.
        'machine: loop {
            let registers = &mut self.stack[base..];
            loop {
                let at = next;
                next += 1;
                let fail = |cause| Failure::new(cause, code.spans[at]);
                match instructions[at] {
                    Instruction::Move { into, value } => {
                        registers[into as usize] = value.read(registers)
                    }
                    Instruction::Free { into, signal } => {
                        registers[into as usize] = self.names.free[signal.index()]
                    }
                    Instruction::Pair {
                        into,
                        header,
                        left,
                        right,
                    } => {
                        registers[into as usize] =
                            self.heap
                                .pair(header, left.read(registers), right.read(registers));
                    }
                    Instruction::Successor { into, number } => {
                        registers[into as usize] =
                            self.heap.successor(number.read(registers)).map_err(fail)?;
                    }
                    Instruction::Binary {
                        operator,
                        into,
                        left,
                        right,
                    } => {
                        self.steps += 1;
                        let (left, right) = (left.read(registers), right.read(registers));
                        registers[into as usize] =
                            self.heap.apply(operator, left, right).map_err(fail)?;
                    }

                    Instruction::Jump { target } => next = target as usize,
                    Instruction::Test {
                        value,
                        expected,
                        otherwise,
                    } => {
                        if registers[value as usize] != expected {
                            next = otherwise as usize;
                        }
                    }
                    Instruction::UnpackPair {
                        value,
                        header,
                        into,
                        otherwise,
                    } => match self.heap.pair_fields(registers[value as usize], header) {
                        Some(fields) => {
                            registers[into as usize..into as usize + 2].copy_from_slice(&fields)
                        }
                        None => next = otherwise as usize,
                    },
                    Instruction::Unpack {
                        value,
                        header,
                        into,
                        otherwise,
                    } => {
                        let node = registers[value as usize];
                        if self.heap.header(node) == Some(header) {
                            let fields = registers[into as usize..]
                                .iter_mut()
                                .zip(self.heap.fields(node));
                            fields.for_each(|(register, field)| *register = field);
                        } else {
                            next = otherwise as usize;
                        }
                    }
                    Instruction::Predecessor {
                        value,
                        into,
                        otherwise,
                    } => match registers[value as usize] {
                        Value::ZERO => next = otherwise as usize,
                        number => {
                            registers[into as usize] = self.heap.number(self.heap.size(number) - 1)
                        }
                    },
                    Instruction::TestLargeNumber {
                        value,
                        bytes,
                        otherwise,
                    } => {
                        if self.heap.size(registers[value as usize]) != u64::from_le_bytes(bytes) {
                            next = otherwise as usize;
                        }
                    }
                    Instruction::Count => {
                        self.steps += 1;
                        if watcher.sees() {
                            watcher.branched(code.spans[at]);
                        }
                    }

                    Instruction::Call {
                        function,
                        window,
                        moves,
                        target,
                    } => {
                        moves.apply(code, registers);
                        self.returns.push(Frame {
                            address: next as Address,
                            base: base as u32,
                        });
                        (next, base) = (target as usize, base + window as usize);
                        if self.stack.len() < base + code.largest_frame {
                            self.stack
                                .resize(base + code.largest_frame + STACK_SLACK, Value::UNIT);
                        }
                        self.steps += 1;
                        self.report_call(watcher, Callee::Function(function), base, false, at);
                        self.check_if_due(code, next, base, at)?;
                        continue 'machine;
                    }
                    Instruction::TailCall {
                        callee,
                        moves,
                        target,
                    } => {
                        moves.apply(code, registers);
                        next = target as usize;
                        self.steps += 1;
                        if watcher.sees() || self.steps >= self.next_check {
                            self.report_call(watcher, callee, base, true, at);
                            self.check_if_due(code, next, base, at)?;
                            continue 'machine;
                        }
                    }
                    Instruction::Return { value } => {
                        registers[0] = value.read(registers);
                        watcher.returned();
                        let Some(caller) = self.returns.pop() else {
                            break;
                        };
                        (next, base) = (caller.address as usize, caller.base as usize);
                        continue 'machine;
                    }

                    Instruction::New { into, binder } => {
                        let signal = self.names.new_signal(
                            code,
                            &mut self.heap,
                            binder,
                            self.threads.running.instance,
                        );
                        registers[into as usize] = signal;
                        watcher.created(self, signal);
                        continue 'machine;
                    }
                    Instruction::Emit { signal, value } => {
                        self.steps += 1;
                        let (signal, value) = (registers[signal as usize], value.read(registers));
                        let is_new = self.emit(signal, value).map_err(fail)?;
                        watcher.emitted(self, signal, value, is_new);
                        continue 'machine;
                    }
                    Instruction::Collect { into, signal } => {
                        let signal = registers[signal as usize];
                        let list = self.collect(signal);
                        self.stack[base + into as usize] = list;
                        watcher.collected(self, signal, list);
                        continue 'machine;
                    }
                    Instruction::Spawn { site } => {
                        let thread = self.threads.fork(code, site, registers, watcher);
                        self.threads.ready.push(thread);
                    }
                    Instruction::Pause { site } => {
                        let thread = self.threads.fork(code, site, registers, watcher);
                        self.threads.pause(thread);
                    }
                    Instruction::Await { signal, .. }
                        if self
                            .signals
                            .is_present(&self.heap, registers[signal as usize]) =>
                    {
                        self.steps += 1
                    }
                    Instruction::Await { site, .. } | Instruction::Receive { site } => {
                        self.suspend(code, site);
                        break;
                    }
                    Instruction::Launch { thread, arguments } => {
                        let Threads {
                            next,
                            next_arguments,
                            running,
                            ..
                        } = &mut self.threads;
                        launch(
                            next,
                            next_arguments,
                            *running,
                            thread,
                            code.read_all(arguments, registers),
                        );
                    }
                    Instruction::Stop => break,
                    Instruction::Iterate { variable, exit } => {
                        if !self.iterate(code, variable, at)? {
                            next = exit as usize;
                        }
                        continue 'machine;
                    }
                    Instruction::Rare(ref instruction) => {
                        self.perform(code, instruction, base, watcher)
                            .map_err(fail)?;
                        continue 'machine;
                    }
                }
            }
            if afterwards == Afterwards::Return {
                return Ok(());
            }
            let Some(address) = self.schedule(code, watcher) else {
                return Ok(());
            };
            next = address as usize;
            self.check_on_entry(code, next)?;
        }
    }

    /// Code that takes no step may still allocate, so it too brings the next check nearer.
    #[inline(always)]
    pub(super) fn check_on_entry(
        &mut self,
        code: &Code,
        address: usize,
    ) -> Result<(), Box<Failure>> {
        self.next_check = self.next_check.saturating_sub(1);
        self.check_if_due(code, address, 0, address)
    }

    #[inline(always)]
    fn report_call<W: Watcher + ?Sized>(
        &self,
        watcher: &mut W,
        callee: Callee,
        base: usize,
        is_tail: bool,
        at: usize,
    ) {
        if watcher.sees() {
            let (registers, span) = (&self.stack[base..], self.code.spans[at]);
            watcher.called(
                self,
                CallEvent {
                    callee,
                    registers,
                    is_tail,
                    span,
                },
            );
        }
    }

    /// The only place where the collector runs within an instant.
    #[inline(always)]
    fn check_if_due(
        &mut self,
        code: &Code,
        next: usize,
        base: usize,
        blamed: usize,
    ) -> Result<(), Box<Failure>> {
        if self.steps < self.next_check {
            return Ok(());
        }
        self.check_limits(base).map_err(|cause| {
            self.interrupted = Some(Frame {
                address: next as Address,
                base: base as u32,
            });
            Failure::new(cause, code.spans[blamed])
        })
    }
}
