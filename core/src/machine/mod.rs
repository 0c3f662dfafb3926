//! The semantics of section 3 of the paper, as a machine that runs compiled code.
//!
//! An instant is [`Machine::begin_instant`], reductions until none is left, then
//! [`Machine::end_instant`]. A machine is plain data, so a clone of it is a checkpoint. Nothing
//! here recurses on a value or on a function's calls.

mod append;
mod code;
mod compile;
mod effects;
mod evaluator;
mod explore;
mod extrusion;
mod failure;
mod heap;
mod inspect;
mod instruction;
mod interpreter;
mod memory;
mod names;
mod operators;
mod print;
mod random;
mod runaway;
mod scheduler;
mod signals;
mod threads;
mod value;
mod watcher;

use std::rc::Rc;

pub(crate) use code::{Callee, Form, Pace};
pub(crate) use evaluator::Evaluator;
pub(crate) use explore::{ExploreLimits, Path, Summary, explore};
pub(crate) use failure::{Cause, Failure, Limits};
pub(crate) use heap::Identity;
pub(crate) use inspect::*;
pub(crate) use random::Random;
pub(crate) use scheduler::Move;
pub(crate) use threads::Thread;
pub(crate) use value::Value;
pub(crate) use watcher::{CallEvent, Watcher};

use self::code::{Address, Code, Continuation, Owner};
use self::interpreter::Frame;
use self::threads::launch;

use crate::diagnostic::Span;
use crate::program::{Emit, Program};

/// A seed shuffles one run of this many threads in each instant. Their order decides no outcome,
/// and a large program is much faster if neighbours in memory run together.
const SHUFFLED_THREADS: usize = 64;

#[derive(Clone)]
pub(crate) struct Machine {
    code: Rc<Code>,
    /// For a stepwise machine, the code that takes a whole instant at once.
    fast_code: Option<Rc<Code>>,
    limits: Limits,
    seed: u64,
    random: Random,

    heap: heap::Heap,
    generations: memory::Generations,
    may_collect: bool,
    names: names::Names,
    signals: signals::Signals,
    threads: threads::Threads,

    /// The registers of the running thread, then those of the functions that it is in.
    stack: Vec<Value>,
    returns: Vec<Frame>,
    shuffled: Vec<Value>,
    /// Where a limit stopped the code.
    interrupted: Option<Frame>,

    /// How many instants have begun.
    begun: u64,
    size: u64,
    input_count: u64,
    /// The first this many signals used in the instant had an input.
    input_signals: usize,
    input_size: u64,
    steps: u64,
    step_budget: u64,
    /// The count of steps past which the limits are next checked.
    next_check: u64,
    iterations: u64,
}

/// The measures of an instant, so far.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Measures {
    pub size: u64,
    pub steps: u64,
    pub input_size: u64,
}

impl Machine {
    /// Compiles a program, which [`Self::set_up`] then starts.
    pub(crate) fn new(
        program: &Rc<Program>,
        pace: Pace,
        seed: u64,
        limits: Limits,
    ) -> Result<Self, Box<Failure>> {
        let main = program
            .main
            .as_ref()
            .ok_or_else(|| Failure::new(Cause::NoMain, Span::default()))?;
        let mut machine =
            Self::with_code(compile::compile(program, Some(main), pace)?, seed, limits);
        if pace == Pace::Stepwise {
            machine.fast_code = Some(Rc::new(compile::compile(program, Some(main), Pace::Fast)?));
        }
        Ok(machine)
    }

    fn with_code(code: Code, seed: u64, limits: Limits) -> Self {
        Self {
            limits: Limits {
                steps: limits.steps.min(1 << 60),
                memory: limits.memory.min(Limits::LARGEST_MEMORY),
            },
            seed,
            random: Random::default(),
            heap: heap::Heap::new(limits.effort()),
            generations: memory::Generations::default(),
            may_collect: true,
            names: names::Names::new(&code),
            signals: signals::Signals::default(),
            threads: threads::Threads::default(),
            stack: vec![Value::UNIT; code.largest_frame],
            returns: Vec::new(),
            shuffled: Vec::new(),
            interrupted: None,
            begun: 0,
            size: 0,
            input_count: 0,
            input_signals: 0,
            input_size: 0,
            steps: 0,
            step_budget: 0,
            next_check: 0,
            iterations: 0,
            code: Rc::new(code),
            fast_code: None,
        }
    }

    /// Makes the free signals and unrolls `main`.
    pub(crate) fn set_up(&mut self) -> Result<(), Box<Failure>> {
        let code = Rc::clone(&self.code);
        self.execute_uncounted(&code, code.setup, &mut ())?;
        let mut families = self.names.families.iter();
        let private =
            families.find(|it| !matches!(code.binders[it.binder as usize].owner, Owner::Free(_)));
        if let Some(family) = private {
            self.names.members.truncate(family.first_member);
        }
        self.check_totals()
    }

    pub(crate) fn program(&self) -> &Rc<Program> {
        &self.code.program
    }

    /// The instant that began last, if one has.
    pub(crate) fn instant(&self) -> Option<u64> {
        self.begun.checked_sub(1)
    }

    pub(crate) fn measures(&self) -> Measures {
        Measures {
            size: self.size,
            steps: self.steps,
            input_size: self.input_size,
        }
    }

    /// A rough measure of the time that this instant has taken so far.
    pub(crate) fn work(&self) -> u64 {
        self.steps + self.heap.effort
    }

    /// Resets the signals, and emits the program's own inputs.
    #[cfg_attr(panic = "immediate-abort", optimize(speed))]
    pub(crate) fn begin_instant<W: Watcher + ?Sized>(
        &mut self,
        watcher: &mut W,
    ) -> Result<(), Box<Failure>> {
        let instant = self.begun;
        self.begun += 1;
        self.signals.clear();
        self.names.just_extruded = 0;
        self.collect_between_instants();
        self.threads.begin_instant();
        self.random = Random::new(self.seed, instant);
        if self.random.shuffles() {
            let length = self.threads.ready.len().min(SHUFFLED_THREADS);
            let start = self.random.below(self.threads.ready.len() - length + 1);
            self.random
                .shuffle(&mut self.threads.ready[start..start + length]);
        }
        self.size = self.threads.ready.len() as u64;
        for &argument in &self.threads.saved {
            self.size = self.size.saturating_add(self.heap.size(argument));
        }
        (
            self.input_count,
            self.input_signals,
            self.input_size,
            self.heap.effort,
        ) = (0, 0, 0, 0);
        self.start_counting();
        let code = Rc::clone(&self.code);
        for key in [None, Some(instant)] {
            for &input in code.inputs.get(&key).into_iter().flatten() {
                self.execute_uncounted(&code, input, watcher)?;
            }
        }
        Ok(())
    }

    /// One more input, before the first reduction. Its variables stand for `signals`.
    pub(crate) fn give_input(
        &mut self,
        emission: &Emit,
        signals: &[Value],
        watcher: &mut dyn Watcher,
    ) -> Result<(), Box<Failure>> {
        let mut code = Code::clone(&self.code);
        let start = compile::append_input(&mut code, emission, signals.len())?;
        let own_code = self.swap_code(Rc::new(code));
        let code = Rc::clone(&self.code);
        self.stack[..signals.len()].copy_from_slice(signals);
        let result = self.execute_uncounted(&code, start, watcher);
        self.swap_code(own_code);
        if result.is_err() {
            self.interrupted = None;
            self.returns.clear();
            self.heap.effort = 0;
        }
        result
    }

    fn execute_uncounted<W: Watcher + ?Sized>(
        &mut self,
        code: &Code,
        address: Address,
        watcher: &mut W,
    ) -> Result<(), Box<Failure>> {
        (self.steps, self.step_budget) = (0, self.limits.uncounted_steps());
        let result = self.execute(code, address, watcher);
        self.start_counting();
        result
    }

    /// An input's emissions are steps, though evaluating what they carry is not.
    fn start_counting(&mut self) {
        (self.steps, self.step_budget, self.next_check) = (self.input_count, self.limits.steps, 0);
    }

    /// Takes an instant that has just begun to its end, at the fast pace. After a failure the
    /// machine's threads mean nothing to a view.
    pub(crate) fn rush(&mut self) -> Result<(), Box<Failure>> {
        let fast_code = Rc::clone(self.fast_code.as_ref().unwrap_or(&self.code));
        let own_code = self.swap_code(fast_code);
        self.run_until_suspended(&mut ())?;
        self.end_instant(&mut ())?;
        self.swap_code(own_code);
        Ok(())
    }

    fn swap_code(&mut self, code: Rc<Code>) -> Rc<Code> {
        self.stack
            .resize(self.stack.len().max(code.largest_frame), Value::UNIT);
        std::mem::replace(&mut self.code, code)
    }

    /// Evaluates the continuations of a suspended program. The signals keep their values until the
    /// next instant begins.
    #[cfg_attr(panic = "immediate-abort", optimize(speed))]
    pub(crate) fn end_instant<W: Watcher + ?Sized>(
        &mut self,
        watcher: &mut W,
    ) -> Result<(), Box<Failure>> {
        let code = Rc::clone(&self.code);
        self.threads.is_suspended = true;
        for position in 0..self.threads.parked.len() {
            self.continue_thread(&code, position, watcher)?;
        }
        self.check_totals()?;
        self.threads.end_instant();
        Ok(())
    }

    /// Fixes `!signal` before the instant ends, if `order` is a permutation of its values.
    pub(crate) fn fix_order(&mut self, signal: Value, order: &[u32]) -> bool {
        let Some(slot) = self.signals.find(&self.heap, signal) else {
            return false;
        };
        let mut sorted = order.to_vec();
        sorted.sort_unstable();
        let is_permutation = sorted.into_iter().eq(0..self.signals.used[slot].count);
        if is_permutation {
            self.fix_order_of_slot(slot, order);
        }
        is_permutation
    }

    fn fix_order_of_slot(&mut self, slot: usize, order: &[u32]) {
        let values = self.signals.values(slot);
        self.signals.used[slot].list = self
            .heap
            .list(order.iter().map(|&position| values[position as usize]));
    }

    #[inline(always)]
    fn continue_thread<W: Watcher + ?Sized>(
        &mut self,
        code: &Code,
        position: usize,
        watcher: &mut W,
    ) -> Result<(), Box<Failure>> {
        let threads = &mut self.threads;
        let parked = threads.parked[position];
        match code.sites[parked.thread.site as usize].continuation {
            _ if parked.has_left => Ok(()),
            Continuation::None => Ok(()),
            Continuation::Plain { thread, arguments } => {
                let arguments = code.read_all(arguments, &threads.saved[parked.thread.range()]);
                launch(
                    &mut threads.next,
                    &mut threads.next_arguments,
                    parked.thread,
                    thread,
                    arguments,
                );
                Ok(())
            }
            Continuation::Computed(address) => {
                threads.load(parked.thread, &mut self.stack);
                self.execute(code, address, watcher)
            }
        }
    }

    /// The limits on steps and threads are exact: what passed them between two checks fails here.
    fn check_totals(&self) -> Result<(), Box<Failure>> {
        let cause = if self.steps > self.step_budget {
            Cause::Steps(self.step_budget)
        } else if self.threads.count() > Limits::THREADS {
            Cause::Threads
        } else {
            return Ok(());
        };
        let last = self.threads.next.last().unwrap_or(&self.threads.running);
        let scope = self.code.scopes.get(last.site as usize);
        Err(Failure::new(
            cause,
            scope.map(|scope| scope.span).unwrap_or_default(),
        ))
    }
}
