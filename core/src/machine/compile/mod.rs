//! From a program to code. Registers are given out like a stack, so those in use are the first few.

mod expression;
mod facts;
mod pattern;
mod process;
mod setup;

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::code::{Address, Binder, Code, Owner, Pace, Register};
use super::failure::{Cause, Failure};
use super::instruction::{Instruction, Slice};
use super::threads::BLOCK;
use super::value::{Header, Tag};
use crate::diagnostic::Span;
use crate::program::{Emit, Expr, ExprKind, LocalId, Main, Program, ThreadId};

pub(super) fn compile(
    program: &Rc<Program>,
    main: Option<&Main>,
    pace: Pace,
) -> Result<Code, Box<Failure>> {
    if let Some(constructor) = program.types.constructors.get(Header::MAX_CONSTRUCTORS) {
        return Err(Failure::new(Cause::Constructors, constructor.span));
    }
    let mut code = Code {
        program: Rc::clone(program),
        pace,
        instructions: Vec::new(),
        spans: Vec::new(),
        operands: Vec::new(),
        moves: Vec::new(),
        sites: Vec::new(),
        scopes: Vec::new(),
        binders: Vec::new(),
        functions: vec![0; program.functions.len()],
        setup: 0,
        inputs: BTreeMap::new(),
        largest_frame: BLOCK,
        weight: 0,
    };
    let mut compiler = Compiler::new(program, &mut code);
    program
        .function_ids()
        .for_each(|function| compiler.function(function));
    compiler.threads();
    main.into_iter().for_each(|main| compiler.setup(main));
    for input in &program.inputs {
        let start = compiler.input(&input.emissions, 0);
        compiler
            .code
            .inputs
            .entry(input.instant)
            .or_default()
            .push(start);
    }
    compiler.finish()?;
    number_ambiguous_binders(&mut code.binders);
    Ok(code)
}

/// Adds the code of an input that finds its first `locals` variables in the first registers.
pub(super) fn append_input(
    code: &mut Code,
    emission: &Emit,
    locals: usize,
) -> Result<Address, Box<Failure>> {
    let program = Rc::clone(&code.program);
    let mut compiler = Compiler::new(&program, code);
    let start = compiler.input(std::slice::from_ref(emission), locals);
    compiler.finish().map(|()| start)
}

/// Adds code that leaves the value of `expr` in the first register. Each of its variables is a
/// new signal.
pub(super) fn append_expression(code: &mut Code, expr: &Expr) -> Result<Address, Box<Failure>> {
    let program = Rc::clone(&code.program);
    let mut compiler = Compiler::new(&program, code);
    let start = compiler.here();
    expr.walk(&mut |inner| {
        if let ExprKind::Local(local) = inner.kind
            && !compiler.registers.contains_key(&local)
        {
            let binder = compiler.binder(
                &format!("s{}", local.0),
                inner.span,
                Owner::Main(local),
                false,
                false,
            );
            let into = compiler.keep(compiler.top);
            compiler.add(Instruction::New { into, binder }, inner.span);
            compiler.bind(local, into);
        }
    });
    let value = compiler.operand(expr);
    compiler.add(Instruction::Return { value }, expr.span);
    compiler.finish().map(|()| start)
}

struct Compiler<'a> {
    program: &'a Program,
    code: &'a mut Code,
    first_instruction: usize,
    /// The address of each label: those of the functions, of the threads, then the others.
    labels: Vec<Address>,
    /// The variables in scope, outermost first.
    scope: Vec<LocalId>,
    registers: FxHashMap<LocalId, Register>,
    /// The first free register.
    top: Register,
    thread: ThreadId,
    /// The binder of each `new` in a thread, the same at either pace.
    thread_binders: FxHashMap<(ThreadId, LocalId), u32>,
    /// The first limit that the program passes.
    refusal: Option<Box<Failure>>,
    saved_registers: usize,
}

/// The variables and registers in use at some point.
#[derive(Clone, Copy)]
struct Mark {
    variables: usize,
    top: Register,
}

impl<'a> Compiler<'a> {
    fn new(program: &'a Program, code: &'a mut Code) -> Self {
        let mut labels = code.functions.clone();
        labels.resize(labels.len() + program.threads.len(), 0);
        Self {
            program,
            first_instruction: code.instructions.len(),
            code,
            labels,
            scope: Vec::new(),
            registers: FxHashMap::default(),
            top: 0,
            thread: ThreadId(0),
            thread_binders: FxHashMap::default(),
            refusal: None,
            saved_registers: 0,
        }
    }

    fn finish(self) -> Result<(), Box<Failure>> {
        let code = self.code;
        for instruction in &mut code.instructions[self.first_instruction..] {
            if let Some(target) = instruction.target_mut() {
                *target = self.labels[*target as usize];
            }
        }
        code.functions = self.labels[..code.functions.len()].to_vec();
        let saved: usize = code.sites.iter().map(|site| site.saved as usize).sum();
        code.weight = code.instructions.len() + code.operands.len() + code.largest_frame + saved;
        self.refusal.map_or(Ok(()), Err)
    }

    fn here(&self) -> Address {
        self.code.instructions.len() as Address
    }

    fn add(&mut self, instruction: Instruction, span: Span) {
        self.code.instructions.push(instruction);
        self.code.spans.push(span);
    }

    fn label(&mut self) -> Address {
        self.labels.push(0);
        self.labels.len() as Address - 1
    }

    fn thread_label(&self, thread: ThreadId) -> Address {
        self.program.functions.len() as Address + thread.0
    }

    fn place(&mut self, label: Address) {
        self.labels[label as usize] = self.here();
    }

    /// Starts a piece of code whose first registers are given.
    fn begin(&mut self, given: usize) {
        self.scope.clear();
        self.set_top(given as Register);
    }

    /// Starts a piece of code whose first variables are given.
    fn begin_with_variables(&mut self, count: usize) {
        self.begin(count);
        (0..count as u32).for_each(|position| self.bind(LocalId(position), position));
    }

    fn set_top(&mut self, top: Register) {
        self.top = top;
        self.code.largest_frame = self.code.largest_frame.max(top as usize + 1);
    }

    /// Frees the registers above `register`, which now holds a result.
    fn keep(&mut self, register: Register) -> Register {
        self.set_top(register + 1);
        register
    }

    fn bind(&mut self, local: LocalId, register: Register) {
        self.scope.push(local);
        self.registers.insert(local, register);
    }

    fn mark(&self) -> Mark {
        Mark {
            variables: self.scope.len(),
            top: self.top,
        }
    }

    fn restore(&mut self, mark: Mark) {
        self.scope.truncate(mark.variables);
        self.top = mark.top;
    }

    fn refuse(&mut self, cause: Cause, span: Span) {
        self.refusal
            .get_or_insert_with(|| Failure::new(cause, span));
    }

    fn header(&mut self, tag: Tag, arity: usize, span: Span) -> Header {
        if arity > Header::MAX_ARITY {
            self.refuse(Cause::Fields, span);
        }
        Header::new(tag, arity.min(Header::MAX_ARITY))
    }

    fn binder(
        &mut self,
        name: &str,
        span: Span,
        owner: Owner,
        is_family: bool,
        repeats: bool,
    ) -> u32 {
        let counter = self.code.binders.len() as u32;
        let name = name.to_owned();
        self.code.binders.push(Binder {
            name,
            span,
            owner,
            is_family,
            is_numbered: repeats,
            counter,
        });
        counter
    }
}

fn append<T>(table: &mut Vec<T>, items: Vec<T>) -> Slice {
    let start = table.len() as u32;
    table.extend(items);
    Slice {
        start,
        end: table.len() as u32,
    }
}

/// Of the binders of one name only the first may go without a number. Free signals come first.
fn number_ambiguous_binders(binders: &mut [Binder]) {
    let mut order: Vec<usize> = (0..binders.len()).collect();
    order.sort_by_key(|&binder| matches!(binders[binder].owner, Owner::Thread(..)));
    let mut bare = FxHashSet::default();
    let mut counters = FxHashMap::default();
    for position in order {
        let binder = &mut binders[position];
        binder.is_numbered = binder.is_numbered || !bare.insert(binder.name.clone());
        if binder.is_numbered {
            binder.counter = *counters
                .entry(binder.name.clone())
                .or_insert(binder.counter);
        }
    }
}
