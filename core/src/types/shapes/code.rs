//! The typing rules. Each piece of code is checked against the type that its place expects.

use super::Inference;
use super::mismatch::Reason;
use super::table::Term;
use crate::diagnostic::Span;
use crate::program::{
    Call, Constructor, Emit, Expr, ExprKind, FunctionId, LocalId, Name, Operator, Pattern,
    PatternKind, ProcessKind, Setup, Signal, Type,
};

impl Inference<'_> {
    pub(super) fn setup(&mut self, setup: &mut Setup) {
        match setup {
            Setup::Parallel(parts) => parts.iter_mut().for_each(|part| self.setup(part)),
            Setup::Call(call, _) => self.call(call),
            Setup::New(binders, body) => {
                for (local, dimensions) in binders {
                    self.new_signal(*local);
                    dimensions
                        .iter_mut()
                        .for_each(|size| self.plain(size, Type::Nat, Reason::Count));
                }
                self.setup(body);
            }
            Setup::For(ranges, body) => {
                for (local, from, to) in ranges {
                    self.plain(from, Type::Nat, Reason::Count);
                    self.plain(to, Type::Nat, Reason::Count);
                    self.expect_form(
                        self.locals[local.index()],
                        Type::Nat,
                        from.span,
                        Reason::Count,
                    );
                }
                self.setup(body);
            }
        }
    }

    pub(super) fn process(&mut self, process: &mut ProcessKind) {
        match process {
            ProcessKind::Stop => {}
            ProcessKind::Call(call) => self.call(call),
            ProcessKind::Emit(emit) => self.emit(emit),
            ProcessKind::Parallel(parts) => parts
                .iter_mut()
                .for_each(|part| self.process(&mut part.kind)),
            ProcessKind::Present {
                read,
                binding,
                body,
                otherwise,
            } => {
                let value = self.signal(&mut read.signal);
                if let Some(local) = binding {
                    self.expect(self.locals[local.index()], value, read.span, Reason::None);
                }
                self.process(&mut body.kind);
                otherwise.iter_mut().for_each(|call| self.call(call));
            }
            ProcessKind::Pause(next) => next.iter_mut().for_each(|call| self.call(call)),
            ProcessKind::If(condition, then, otherwise) => {
                self.plain(condition, Type::Bool, Reason::Condition);
                self.process(&mut then.kind);
                self.process(&mut otherwise.kind);
            }
            ProcessKind::Match(name, arms) => {
                let matched = self.name(*name);
                for (pattern, arm) in arms {
                    self.pattern(pattern, matched);
                    self.process(&mut arm.kind);
                }
            }
            ProcessKind::New(locals, body) => {
                locals.iter().for_each(|&local| self.new_signal(local));
                self.process(&mut body.kind);
            }
        }
    }

    pub(super) fn emit(&mut self, emit: &mut Emit) {
        let value = self.signal(&mut emit.signal);
        self.expr(&mut emit.value, value, Reason::Emitted);
    }

    /// The type of the values on something that must be a signal.
    pub(super) fn carried_by(&mut self, signal: Term, span: Span) -> Term {
        if let Some((Type::Signal(_, value), _)) = self.table.form(signal) {
            return value;
        }
        let value = self.open();
        let expected = self.table.known(Type::Signal(None, value), span);
        self.expect(expected, signal, span, Reason::Signal);
        value
    }

    pub(super) fn expr(&mut self, expr: &mut Expr, expected: Term, reason: Reason) {
        let span = expr.span;
        expr.ty = expected;
        match &mut expr.kind {
            ExprKind::Number(_) => self.expect_form(expected, Type::Nat, span, reason),
            ExprKind::Local(local) => {
                let found = self.name(Name::Local(*local));
                self.expect(expected, found, span, reason);
            }
            ExprKind::Signal(signal) => {
                let found = self.member(signal);
                self.expect(expected, found, span, reason);
            }
            ExprKind::Collect(read) => {
                let value = self.signal(&mut read.signal);
                self.expect_form(expected, Type::List(value), span, reason);
            }
            ExprKind::Construct(constructor, parts) => {
                let fields = self.construct(*constructor, parts.len(), expected, span, reason);
                for (part, field) in parts.iter_mut().zip(fields) {
                    self.expr(part, field, Reason::inside(*constructor));
                }
            }
            ExprKind::List(items) => {
                let item_type = self.construct(Constructor::Cons, 2, expected, span, reason)[0];
                items
                    .iter_mut()
                    .for_each(|item| self.expr(item, item_type, Reason::Item));
            }
            ExprKind::Call(function, arguments) => {
                let result = self.apply(*function, arguments, span);
                self.expect(expected, result, span, reason);
            }
            ExprKind::Not(operand) => {
                self.plain(operand, Type::Bool, Reason::Condition);
                self.expect_form(expected, Type::Bool, span, reason);
            }
            ExprKind::Binary(operator, left, right) => {
                let result = self.operate(*operator, left, right);
                self.expect_form(expected, result, span, reason);
            }
            ExprKind::If(condition, then, otherwise) => {
                self.plain(condition, Type::Bool, Reason::Condition);
                self.expr(then, expected, reason);
                self.expr(otherwise, expected, reason);
            }
        }
    }

    /// Checks an expression against a type that has no parts.
    pub(super) fn plain(&mut self, expr: &mut Expr, form: Type, reason: Reason) {
        let expected = self.table.known(form, expr.span);
        self.expr(expr, expected, reason);
    }

    pub(super) fn pattern(&mut self, pattern: &mut Pattern, expected: Term) {
        let span = pattern.span;
        pattern.ty = expected;
        match &mut pattern.kind {
            PatternKind::Wildcard => {}
            PatternKind::Bind(local) => {
                self.expect(expected, self.locals[local.index()], span, Reason::Pattern)
            }
            PatternKind::Number(_) => self.expect_form(expected, Type::Nat, span, Reason::Pattern),
            PatternKind::Construct(constructor, parts) => {
                let fields =
                    self.construct(*constructor, parts.len(), expected, span, Reason::Pattern);
                parts
                    .iter_mut()
                    .zip(fields)
                    .for_each(|(part, field)| self.pattern(part, field));
            }
        }
    }

    /// An unresolved name fits any type.
    fn name(&mut self, name: Name) -> Term {
        match name {
            Name::Local(local) => self
                .locals
                .get(local.index())
                .copied()
                .unwrap_or_else(|| self.open()),
            Name::Free(signal) => self.signals[signal.index()],
        }
    }

    fn member(&mut self, signal: &mut Signal) -> Term {
        signal
            .indices
            .iter_mut()
            .for_each(|index| self.plain(index, Type::Nat, Reason::Count));
        self.name(signal.name)
    }

    /// The type of the values that it carries.
    fn signal(&mut self, signal: &mut Signal) -> Term {
        let term = self.member(signal);
        self.carried_by(term, signal.span)
    }

    /// The local is not used yet, and any type written on it is a signal's, so this cannot fail.
    fn new_signal(&mut self, local: LocalId) {
        self.carried_by(self.locals[local.index()], Span::default());
    }

    fn call(&mut self, call: &mut Call) {
        for (position, argument) in call.arguments.iter_mut().enumerate() {
            let parameter = self.threads[call.thread.index()][position];
            self.expr(
                argument,
                parameter,
                Reason::Parameter(call.thread, position),
            );
        }
    }

    fn apply(&mut self, function: FunctionId, arguments: &mut [Expr], span: Span) -> Term {
        let signature = self.functions[function.index()].clone();
        let terms = if signature.is_complete {
            self.table
                .instantiate(&signature.terms, self.in_function)
                .unwrap_or_else(|_| {
                    self.report_too_large(span);
                    signature.terms.iter().map(|_| self.open()).collect()
                })
        } else {
            signature.terms
        };
        for (position, argument) in arguments.iter_mut().enumerate() {
            self.expr(
                argument,
                terms[position],
                Reason::Argument(function, position),
            );
        }
        terms[arguments.len()]
    }

    /// Checks the operands, and gives the type of the result.
    fn operate(&mut self, operator: Operator, left: &mut Expr, right: &mut Expr) -> Type {
        use Operator::*;
        let (operand, result) = match operator {
            Or | And => (Some(Type::Bool), Type::Bool),
            Equal | NotEqual => (None, Type::Bool),
            Less | LessOrEqual | Greater | GreaterOrEqual => (Some(Type::Nat), Type::Bool),
            Add | Subtract | Multiply | Divide | Remainder => (Some(Type::Nat), Type::Nat),
        };
        let operand = match operand {
            Some(form) => self.table.known(form, left.span.to(right.span)),
            None => self.open(),
        };
        self.expr(left, operand, Reason::Operand(operator));
        self.expr(right, operand, Reason::Operand(operator));
        result
    }

    /// Checks what `constructor` builds, and gives the types of its arguments.
    fn construct(
        &mut self,
        constructor: Constructor,
        arity: usize,
        expected: Term,
        span: Span,
        reason: Reason,
    ) -> Vec<Term> {
        let form = match (constructor, self.table.form(expected)) {
            (Constructor::Nil | Constructor::Cons, Some((Type::List(item), _))) => {
                return vec![item, expected];
            }
            (Constructor::Tuple, Some((Type::Tuple(parts), _))) if parts.len() == arity => {
                return parts;
            }
            (Constructor::Nil | Constructor::Cons, _) => Type::List(self.open()),
            (Constructor::Tuple, _) => Type::Tuple((0..arity).map(|_| self.open()).collect()),
            (Constructor::Unit, _) => Type::Unit,
            (Constructor::Bool(_), _) => Type::Bool,
            (Constructor::Succ, _) => Type::Nat,
            (Constructor::Declared(id), _) => {
                Type::Data(self.program.types.constructor(id).data_type)
            }
        };
        let mut fields = form.parts().to_vec();
        let found = self.table.known(form, span);
        self.expect(expected, found, span, reason);
        match constructor {
            Constructor::Succ | Constructor::Cons => fields.push(found),
            Constructor::Declared(id) => fields.clone_from(&self.fields[id.index()]),
            _ => {}
        }
        fields
    }
}
