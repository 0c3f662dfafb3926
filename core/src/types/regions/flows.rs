//! The typing rules again, on well-typed code, for the regions that they make equal.

use std::collections::BTreeMap;

use super::located::{LocatedTypes, Substitution};
use crate::diagnostic::Span;
use crate::program::{
    Call, Constructor, Emit, Expr, ExprKind, FunctionId, Local, Name, Pattern, PatternKind,
    Process, ProcessKind, Program, Signal, ThreadId, TypeId,
};

/// The located type of each local of each thread of an instance.
pub(super) type Copies = BTreeMap<ThreadId, Vec<TypeId>>;

pub(super) struct Flows<'a> {
    program: &'a Program,
    pub types: LocatedTypes,
    pub signals: Vec<TypeId>,
    /// Of each constructor.
    pub fields: Vec<Vec<TypeId>>,
    /// The parameters, then the result. A function meets a signal's type only through a free
    /// signal or a constructor, so the regions in these are the same for every call.
    signatures: Vec<Vec<TypeId>>,
    /// Of the code being visited.
    pub locals: Vec<TypeId>,
    /// The instance being built.
    pub copies: Copies,
    unvisited: Vec<ThreadId>,
}

impl<'a> Flows<'a> {
    pub(super) fn new(program: &'a Program) -> Self {
        let mut types = LocatedTypes::new(&program.types, program.regions.all.len());
        let mut fresh = |shapes: &mut dyn Iterator<Item = &TypeId>| -> Vec<_> {
            shapes.map(|&shape| types.fresh(shape)).collect()
        };
        let signals = fresh(&mut program.signals.iter().map(|signal| &signal.ty));
        let fields = (program.types.constructors.iter())
            .map(|constructor| fresh(&mut constructor.fields.iter()))
            .collect();
        let signatures = (program.functions.iter())
            .map(|function| fresh(&mut function.parameters.iter().chain([&function.result])))
            .collect();
        Self {
            program,
            types,
            signals,
            fields,
            signatures,
            locals: Vec::new(),
            copies: Copies::new(),
            unvisited: Vec::new(),
        }
    }

    pub(super) fn fresh_locals(&mut self, locals: &[Local]) -> Vec<TypeId> {
        locals
            .iter()
            .map(|local| self.types.fresh(local.ty))
            .collect()
    }

    pub(super) fn function(&mut self, id: FunctionId) {
        let signature = self.signatures[id.index()].clone();
        for equation in &self.program.function(id).equations {
            self.locals = self.fresh_locals(&equation.locals);
            for (pattern, &parameter) in equation.patterns.iter().zip(&signature) {
                self.pattern(pattern, parameter);
            }
            self.expr(&equation.body, signature[equation.patterns.len()]);
        }
    }

    /// Adds `thread` and all that it reaches to the instance being built.
    pub(super) fn copy_from(&mut self, thread: ThreadId) {
        let outer_locals = std::mem::take(&mut self.locals);
        self.add_copy(thread);
        while let Some(thread) = self.unvisited.pop() {
            self.locals = self.copies[&thread].clone();
            self.process(&self.program.thread(thread).body);
        }
        self.locals = outer_locals;
    }

    pub(super) fn call(&mut self, call: &Call) {
        self.add_copy(call.thread);
        for (position, argument) in call.arguments.iter().enumerate() {
            self.expr(argument, self.copies[&call.thread][position]);
        }
    }

    pub(super) fn emit(&mut self, emit: &Emit) {
        let value = self.carried_by(&emit.signal);
        self.expr(&emit.value, value);
    }

    /// Visits an expression whose place says nothing of its regions.
    pub(super) fn alone(&mut self, expr: &Expr) -> TypeId {
        let ty = self.types.fresh(expr.ty);
        self.expr(expr, ty);
        ty
    }

    fn add_copy(&mut self, thread: ThreadId) {
        if !self.copies.contains_key(&thread) {
            let locals = self.fresh_locals(&self.program.thread(thread).locals);
            self.copies.insert(thread, locals);
            self.unvisited.push(thread);
        }
    }

    fn process(&mut self, process: &Process) {
        process.walk(&mut |process| {
            self.types.work += 1;
            match &process.kind {
                ProcessKind::Call(call) | ProcessKind::Pause(Some(call)) => self.call(call),
                ProcessKind::Emit(emit) => self.emit(emit),
                ProcessKind::Present {
                    read,
                    binding,
                    otherwise,
                    ..
                } => {
                    let value = self.carried_by(&read.signal);
                    if let Some(local) = binding {
                        self.types
                            .unify(self.locals[local.index()], value, read.span);
                    }
                    otherwise.iter().for_each(|call| self.call(call));
                }
                ProcessKind::If(condition, ..) => _ = self.alone(condition),
                ProcessKind::Match(name, arms) => {
                    arms.iter()
                        .for_each(|(pattern, _)| self.pattern(pattern, self.name(*name)));
                }
                ProcessKind::Stop
                | ProcessKind::Pause(None)
                | ProcessKind::Parallel(_)
                | ProcessKind::New(..) => {}
            }
        });
    }

    fn name(&self, name: Name) -> TypeId {
        match name {
            Name::Local(local) => self.locals[local.index()],
            Name::Free(signal) => self.signals[signal.index()],
        }
    }

    fn member(&mut self, signal: &Signal) -> TypeId {
        signal
            .indices
            .iter()
            .for_each(|index| _ = self.alone(index));
        self.name(signal.name)
    }

    fn carried_by(&mut self, signal: &Signal) -> TypeId {
        let ty = self.member(signal);
        self.types.part(ty, 0)
    }

    fn expr(&mut self, expr: &Expr, expected: TypeId) {
        self.types.work += 1;
        match &expr.kind {
            ExprKind::Number(_) => {}
            ExprKind::Local(local) => {
                self.types
                    .unify(expected, self.locals[local.index()], expr.span)
            }
            ExprKind::Signal(signal) => {
                let found = self.member(signal);
                self.types.unify(expected, found, expr.span);
            }
            ExprKind::Collect(read) => {
                let value = self.carried_by(&read.signal);
                self.types
                    .unify(self.types.part(expected, 0), value, expr.span);
            }
            ExprKind::Construct(constructor, parts) => {
                for (position, part) in parts.iter().enumerate() {
                    self.expr(part, self.field(*constructor, position, expected));
                }
            }
            ExprKind::List(items) => items
                .iter()
                .for_each(|item| self.expr(item, self.types.part(expected, 0))),
            ExprKind::Call(function, arguments) => {
                self.apply(*function, arguments, expected, expr.span)
            }
            ExprKind::Not(operand) => _ = self.alone(operand),
            ExprKind::Binary(_, left, right) => {
                let operand = self.alone(left);
                self.expr(right, operand);
            }
            ExprKind::If(condition, then, otherwise) => {
                self.alone(condition);
                self.expr(then, expected);
                self.expr(otherwise, expected);
            }
        }
    }

    fn apply(&mut self, function: FunctionId, arguments: &[Expr], result: TypeId, span: Span) {
        let mut actual: Vec<_> = arguments
            .iter()
            .map(|argument| (self.alone(argument), argument.span))
            .collect();
        actual.push((result, span));
        let mut substitution = Substitution::default();
        for (&general, (actual, span)) in self.signatures[function.index()].iter().zip(actual) {
            self.types
                .unify_instance(general, actual, &mut substitution, span);
        }
    }

    fn pattern(&mut self, pattern: &Pattern, matched: TypeId) {
        self.types.work += 1;
        match &pattern.kind {
            PatternKind::Wildcard | PatternKind::Number(_) => {}
            PatternKind::Bind(local) => {
                self.types
                    .unify(self.locals[local.index()], matched, pattern.span)
            }
            PatternKind::Construct(constructor, parts) => {
                for (position, part) in parts.iter().enumerate() {
                    self.pattern(part, self.field(*constructor, position, matched));
                }
            }
        }
    }

    /// The type of an argument of a constructor that builds a `whole`.
    fn field(&self, constructor: Constructor, position: usize, whole: TypeId) -> TypeId {
        match (constructor, position) {
            (Constructor::Declared(id), _) => self.fields[id.index()][position],
            (Constructor::Tuple, _) | (Constructor::Cons, 0) => self.types.part(whole, position),
            _ => whole,
        }
    }
}
