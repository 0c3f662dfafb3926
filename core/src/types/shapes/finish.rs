//! Replaces each term in the program by the type that it turned out to be.

use std::mem::take;

use super::Inference;
use super::table::Exporter;
use crate::diagnostic::Span;
use crate::program::{
    Call, Emit, Expr, ExprKind, Local, Pattern, PatternKind, Process, ProcessKind, Program, Read,
    Setup, Type, TypeId, Types,
};

impl Inference<'_> {
    pub(super) fn finish(mut self) {
        for (function, signature) in self.program.functions.iter_mut().zip(&mut self.functions) {
            function.result = signature
                .terms
                .pop()
                .expect("a signature ends with its result");
            function.parameters = take(&mut signature.terms);
        }
        for (signal, &term) in self.program.signals.iter_mut().zip(&self.signals) {
            if !signal.annotated {
                signal.ty = term;
            }
        }
        let mut types: Types = take(&mut self.program.types);
        let mut exporter = Exporter::new(Type::Unit);
        let mut too_large = None;
        Slots(|slot: &mut TypeId, span| {
            let exported = match too_large {
                None => self.table.export(*slot, &mut exporter, &mut types).ok(),
                Some(_) => None,
            };
            *slot = exported.unwrap_or_else(|| {
                too_large.get_or_insert(span);
                types.intern(Type::UNKNOWN)
            });
        })
        .program(self.program);
        self.program.types = types;
        if let Some(span) = too_large {
            self.report_too_large(span);
        }
    }
}

/// Visits every type of a program that is not written.
struct Slots<Visit>(Visit);

impl<Visit: FnMut(&mut TypeId, Span)> Slots<Visit> {
    fn program(&mut self, program: &mut Program) {
        for function in &mut program.functions {
            for slot in function.parameters.iter_mut().chain([&mut function.result]) {
                self.0(slot, function.name_span);
            }
            for equation in &mut function.equations {
                self.locals(&mut equation.locals);
                equation
                    .patterns
                    .iter_mut()
                    .for_each(|pattern| self.pattern(pattern));
                self.expr(&mut equation.body);
            }
        }
        for thread in &mut program.threads {
            self.locals(&mut thread.locals);
            self.process(&mut thread.body);
        }
        for signal in &mut program.signals {
            if !signal.annotated {
                self.0(&mut signal.ty, signal.span);
            }
            self.exprs(&mut signal.dimensions);
        }
        if let Some(main) = &mut program.main {
            self.locals(&mut main.locals);
            self.setup(&mut main.body);
        }
        for input in &mut program.inputs {
            input.emissions.iter_mut().for_each(|emit| self.emit(emit));
        }
    }

    fn locals(&mut self, locals: &mut [Local]) {
        for local in locals.iter_mut().filter(|local| !local.annotated) {
            self.0(&mut local.ty, local.span);
        }
    }

    fn setup(&mut self, setup: &mut Setup) {
        match setup {
            Setup::Parallel(parts) => parts.iter_mut().for_each(|part| self.setup(part)),
            Setup::Call(call, _) => self.call(call),
            Setup::New(binders, body) => {
                binders
                    .iter_mut()
                    .for_each(|(_, dimensions)| self.exprs(dimensions));
                self.setup(body);
            }
            Setup::For(ranges, body) => {
                ranges
                    .iter_mut()
                    .flat_map(|(_, from, to)| [from, to])
                    .for_each(|end| self.expr(end));
                self.setup(body);
            }
        }
    }

    fn process(&mut self, process: &mut Process) {
        match &mut process.kind {
            ProcessKind::Stop | ProcessKind::Pause(None) => {}
            ProcessKind::Call(call) | ProcessKind::Pause(Some(call)) => self.call(call),
            ProcessKind::Emit(emit) => self.emit(emit),
            ProcessKind::Parallel(parts) => parts.iter_mut().for_each(|part| self.process(part)),
            ProcessKind::Present {
                read,
                body,
                otherwise,
                ..
            } => {
                self.exprs(&mut read.signal.indices);
                self.process(body);
                otherwise.iter_mut().for_each(|call| self.call(call));
            }
            ProcessKind::If(condition, then, otherwise) => {
                self.expr(condition);
                self.process(then);
                self.process(otherwise);
            }
            ProcessKind::Match(_, arms) => {
                for (pattern, arm) in arms {
                    self.pattern(pattern);
                    self.process(arm);
                }
            }
            ProcessKind::New(_, body) => self.process(body),
        }
    }

    fn call(&mut self, call: &mut Call) {
        self.exprs(&mut call.arguments);
    }

    fn emit(&mut self, emit: &mut Emit) {
        self.exprs(&mut emit.signal.indices);
        self.expr(&mut emit.value);
    }

    fn exprs(&mut self, exprs: &mut [Expr]) {
        exprs.iter_mut().for_each(|expr| self.expr(expr));
    }

    fn expr(&mut self, expr: &mut Expr) {
        self.0(&mut expr.ty, expr.span);
        match &mut expr.kind {
            ExprKind::Number(_) | ExprKind::Local(_) => {}
            ExprKind::Signal(signal) | ExprKind::Collect(Read { signal, .. }) => {
                self.exprs(&mut signal.indices)
            }
            ExprKind::Construct(_, items) | ExprKind::List(items) | ExprKind::Call(_, items) => {
                self.exprs(items)
            }
            ExprKind::Not(operand) => self.expr(operand),
            ExprKind::Binary(_, left, right) => {
                [left, right].into_iter().for_each(|part| self.expr(part))
            }
            ExprKind::If(condition, then, otherwise) => {
                [condition, then, otherwise]
                    .into_iter()
                    .for_each(|part| self.expr(part));
            }
        }
    }

    fn pattern(&mut self, pattern: &mut Pattern) {
        self.0(&mut pattern.ty, pattern.span);
        if let PatternKind::Construct(_, parts) = &mut pattern.kind {
            parts.iter_mut().for_each(|part| self.pattern(part));
        }
    }
}
