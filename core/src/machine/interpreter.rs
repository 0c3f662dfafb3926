//! Runs the code of one thread until it stops. Functions recurse on the machine's own stack.

use super::Machine;
use super::code::{Address, Callee, Code, Instruction, Operand, Register, SiteId, Slice};
use super::failure::{Cause, Failure, Limits};
use super::heap::FIELDS;
use super::signals::NOBODY;
use super::threads::Thread;
use super::value::{Header, Value};
use super::watcher::{CallEvent, Watcher};
use crate::program::{Operator, ThreadId};

/// A place in the code, with the start of its registers in the stack.
#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    pub address: Address,
    pub base: u32,
}

impl Machine {
    #[inline]
    pub(super) fn execute<W: Watcher + ?Sized>(
        &mut self,
        code: &Code,
        address: Address,
        watcher: &mut W,
    ) -> Result<(), Box<Failure>> {
        // Code that takes no step may still allocate, so it too brings the next check nearer.
        self.next_check = self.next_check.saturating_sub(1);
        self.check_if_due(code, address as usize, 0, address as usize)?;
        self.resume(code, Frame { address, base: 0 }, watcher)
    }

    pub(super) fn resume<W: Watcher + ?Sized>(
        &mut self,
        code: &Code,
        frame: Frame,
        watcher: &mut W,
    ) -> Result<(), Box<Failure>> {
        let (mut next, mut base) = (frame.address as usize, frame.base as usize);
        let instructions = &code.instructions[..];
        loop {
            let at = next;
            next += 1;
            let fail = |cause| Failure::new(cause, code.spans[at]);
            let registers = &mut self.stack[base..];
            match instructions[at] {
                Instruction::Move { into, value } => {
                    registers[into as usize] = value.read(registers)
                }
                Instruction::LargeNumber { into, bytes } => {
                    registers[into as usize] = self.heap.number(u64::from_le_bytes(bytes));
                }
                Instruction::Free { into, signal } => {
                    registers[into as usize] = self.names.free[signal.index()]
                }
                Instruction::Member {
                    into,
                    family,
                    indices,
                } => {
                    let indices =
                        read_all(code, indices, registers).map(|index| self.heap.size(index));
                    let member = self.names.member(registers[family as usize], indices);
                    registers[into as usize] = member.map_err(fail)?;
                }
                Instruction::Collect { into, signal } => {
                    let signal = registers[signal as usize];
                    let list = self.collect(signal);
                    self.stack[base + into as usize] = list;
                    watcher.collected(self, signal, list);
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
                Instruction::Construct {
                    into,
                    header,
                    fields,
                } => {
                    registers[into as usize] =
                        self.heap.node(header, read_all(code, fields, registers));
                }
                Instruction::List { into, items } => {
                    registers[into as usize] = self.heap.list(read_all(code, items, registers));
                }
                Instruction::Successor { into, number } => {
                    let successor = self.heap.size(number.read(registers)).checked_add(1);
                    registers[into as usize] = self
                        .heap
                        .number(successor.ok_or_else(|| fail(Cause::Overflow))?);
                }
                Instruction::Not { into, value } => {
                    self.steps += 1;
                    registers[into as usize] =
                        Value::boolean(value.read(registers) == Value::FALSE);
                }
                Instruction::Binary {
                    operator,
                    into,
                    left,
                    right,
                } => {
                    self.steps += 1;
                    let (left, right) = (left.read(registers), right.read(registers));
                    self.stack[base + into as usize] =
                        self.apply(operator, left, right).map_err(fail)?;
                }

                Instruction::Jump { target } => next = target as usize,
                Instruction::Test {
                    value,
                    expected,
                    otherwise,
                } => {
                    if value.read(registers) != expected {
                        next = otherwise as usize;
                    }
                }
                Instruction::TestLargeNumber {
                    value,
                    bytes,
                    otherwise,
                } => {
                    if self.heap.size(registers[value as usize]) != u64::from_le_bytes(bytes) {
                        next = otherwise as usize;
                    }
                }
                Instruction::Unpack {
                    value,
                    header,
                    into,
                    otherwise,
                } => {
                    if !unpack(&self.heap.words, registers, value, header, into) {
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
                    apply_moves(code, moves, registers);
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
                }
                Instruction::TailCall {
                    callee,
                    moves,
                    target,
                } => {
                    apply_moves(code, moves, registers);
                    next = target as usize;
                    self.steps += 1;
                    self.report_call(watcher, callee, base, true, at);
                    self.check_if_due(code, next, base, at)?;
                }
                Instruction::Return { value } => {
                    registers[0] = value.read(registers);
                    watcher.returned();
                    let Some(caller) = self.returns.pop() else {
                        return Ok(());
                    };
                    (next, base) = (caller.address as usize, caller.base as usize);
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
                }
                Instruction::Emit { signal, value } => {
                    self.steps += 1;
                    let (signal, value) = (registers[signal as usize], value.read(registers));
                    let is_new = self.emit(signal, value).map_err(fail)?;
                    watcher.emitted(self, signal, value, is_new);
                }
                Instruction::Spawn { site } => {
                    let thread = self.fork(code, site, watcher);
                    self.threads.ready.push(thread);
                }
                Instruction::Pause { site } => {
                    let thread = self.fork(code, site, watcher);
                    self.threads.pause(thread);
                }
                Instruction::Await { signal, site } => {
                    let signal = registers[signal as usize];
                    if !self.signals.is_present(&self.heap, signal) {
                        self.suspend(code, site);
                        return Ok(());
                    }
                    self.steps += 1;
                }
                Instruction::Receive { site } => {
                    self.suspend(code, site);
                    return Ok(());
                }
                Instruction::Launch { thread, arguments } => {
                    let arguments = read_all(code, arguments, registers);
                    launch(
                        &mut self.threads.next,
                        &mut self.threads.next_arguments,
                        self.threads.running,
                        thread,
                        arguments,
                    );
                }
                Instruction::Stop => return Ok(()),

                Instruction::NewFamily {
                    into,
                    binder,
                    dimensions,
                } => {
                    let dimensions = read_all(code, dimensions, registers)
                        .map(|it| self.heap.size(it))
                        .collect();
                    let family = self
                        .names
                        .new_family(code, &mut self.heap, binder, dimensions);
                    registers[into as usize] = family.map_err(fail)?;
                }
                Instruction::Declare { signal, value } => {
                    self.names.free[signal.index()] = registers[value as usize]
                }
                Instruction::Enroll { instance } => {
                    self.threads.running.id = self.threads.new_id();
                    self.threads.running.instance = instance;
                }
                Instruction::Iterate { variable, exit } => {
                    if !self.iterate(code, variable, at)? {
                        next = exit as usize;
                    }
                }
                Instruction::Input { signal, value } => {
                    let (signal, value) = (registers[signal as usize], value.read(registers));
                    let is_new = self.input(signal, value).map_err(fail)?;
                    watcher.emitted(self, signal, value, is_new);
                }
            }
        }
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
        if self.steps <= self.next_check && self.next_check > 0 {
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

    #[inline(always)]
    fn apply(&mut self, operator: Operator, left: Value, right: Value) -> Result<Value, Cause> {
        if let Operator::Equal | Operator::NotEqual = operator {
            let are_equal = self.heap.equal(left, right);
            if left.is_node() {
                self.check_effort()?;
            }
            return Ok(Value::boolean(are_equal == (operator == Operator::Equal)));
        }
        let (left, right) = (self.heap.size(left), self.heap.size(right));
        let number = match operator {
            Operator::Add => left.checked_add(right).ok_or(Cause::Overflow)?,
            Operator::Subtract => left.saturating_sub(right),
            Operator::Multiply => left.checked_mul(right).ok_or(Cause::Overflow)?,
            Operator::Divide => left.checked_div(right).unwrap_or(0),
            Operator::Remainder => left.checked_rem(right).unwrap_or(0),
            Operator::Less => return Ok(Value::boolean(left < right)),
            Operator::LessOrEqual => return Ok(Value::boolean(left <= right)),
            Operator::Greater => return Ok(Value::boolean(left > right)),
            _ => return Ok(Value::boolean(left >= right)),
        };
        Ok(self.heap.number(number))
    }

    /// Tells whether the value is new on the signal.
    #[inline(always)]
    fn emit(&mut self, signal: Value, value: Value) -> Result<bool, Cause> {
        let slot = self.signals.find_or_add(&mut self.heap, signal);
        if !self.signals.insert(&mut self.heap, slot, value) {
            return self.check_effort().map(|()| false);
        }
        let activity = &mut self.signals.used[slot];
        if activity.first_waiter != NOBODY {
            self.threads.wake(activity);
        }
        Ok(true)
    }

    #[inline(never)]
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
    fn collect(&mut self, signal: Value) -> Value {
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

    #[inline(always)]
    fn fork<W: Watcher + ?Sized>(&mut self, code: &Code, id: SiteId, watcher: &mut W) -> Thread {
        let (site, parent) = (&code.sites[id as usize], self.threads.running.id);
        let child = if site.is_heir {
            parent
        } else {
            self.threads.new_id()
        };
        watcher.spawned(parent, child);
        self.threads
            .save(child, id, &self.stack[..site.saved as usize])
    }

    /// Leaves the running thread at a `present`.
    #[inline]
    fn suspend(&mut self, code: &Code, id: SiteId) {
        let site = &code.sites[id as usize];
        let thread = self.threads.save(
            self.threads.running.id,
            id,
            &self.stack[..site.saved as usize],
        );
        if let Some(read) = site.reads {
            self.park(thread, read);
        }
    }

    /// Tells whether a `for` has another turn.
    #[inline(never)]
    fn iterate(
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
        self.next_check = self.next_check.saturating_sub(1);
        self.check_if_due(code, at, 0, at)?;
        Ok(remaining > 0)
    }
}

/// Registers added beyond need, so that deep recursion seldom has to grow the stack.
const STACK_SLACK: usize = 256;

#[inline(always)]
pub(super) fn read_all<'a>(
    code: &'a Code,
    operands: Slice,
    registers: &'a [Value],
) -> impl DoubleEndedIterator<Item = Value> {
    code.operands[operands.range()]
        .iter()
        .map(|operand: &Operand| operand.read(registers))
}

#[inline(always)]
fn apply_moves(code: &Code, moves: Slice, registers: &mut [Value]) {
    for &(into, value) in &code.moves[moves.range()] {
        registers[into as usize] = value.read(registers);
    }
}

#[inline(always)]
fn unpack(
    heap: &[u32],
    registers: &mut [Value],
    value: Register,
    header: Header,
    into: Register,
) -> bool {
    let (value, into) = (registers[value as usize], into as usize);
    if !value.is_node() || heap[value.address()] != header.0 {
        return false;
    }
    let fields = value.address() + FIELDS;
    if header.arity() == 2 {
        let pair = &heap[fields..fields + 2];
        registers[into..into + 2].copy_from_slice(&[Value(pair[0]), Value(pair[1])]);
    } else {
        for position in 0..header.arity() {
            registers[into + position] = Value(heap[fields + position]);
        }
    }
    true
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
    saved.extend(arguments);
    next.push(Thread {
        site: thread.0,
        start,
        length: saved.len() as u32 - start,
        ..parent
    });
}
