//! Expressions and functions.

use super::{Compiler, append};
use crate::diagnostic::Span;
use crate::machine::code::{Address, Callee, Register};
use crate::machine::instruction::{Instruction, Moves, Operand, Rare, Slice};
use crate::machine::value::{Tag, Value};
use crate::program::{Constructor, Expr, ExprKind, FunctionId, Name, Operator, Signal};

impl Compiler<'_> {
    pub(super) fn function(&mut self, id: FunctionId) {
        let function = self.program.function(id);
        let arity = function.parameters.len();
        self.place(id.0);
        self.begin(arity);
        let subjects: Vec<Register> = (0..arity as Register).collect();
        let rows: Vec<_> = function
            .equations
            .iter()
            .map(|equation| &equation.patterns[..])
            .collect();
        self.first_that_fits(&subjects, &rows, &mut |compiler, row| {
            compiler.result(&function.equations[row].body);
        });
    }

    /// Returns the value of `expr` from a function.
    fn result(&mut self, expr: &Expr) {
        let mark = self.mark();
        match &expr.kind {
            ExprKind::Call(function, arguments) => {
                self.tail_call(
                    Callee::Function(*function),
                    function.0,
                    arguments,
                    expr.span,
                );
            }
            ExprKind::If(condition, then, otherwise) => {
                let skip = self.jump_unless(condition, Value::TRUE);
                self.result(then);
                self.place(skip);
                self.result(otherwise);
            }
            _ => {
                let value = self.operand(expr);
                self.add(Instruction::Return { value }, expr.span);
            }
        }
        self.restore(mark);
    }

    pub(super) fn tail_call(
        &mut self,
        callee: Callee,
        target: Address,
        arguments: &[Expr],
        span: Span,
    ) {
        let values: Vec<Operand> = arguments
            .iter()
            .map(|argument| self.operand(argument))
            .collect();
        self.set_top(self.top.max(values.len() as Register));
        let stays = |register: Register| values[register as usize] == Operand::register(register);
        let (mut rescues, mut moves) = (Vec::new(), Vec::new());
        for (parameter, &value) in (0..)
            .zip(&values)
            .filter(|&(parameter, _)| !stays(parameter))
        {
            // The moves go in order, so an earlier parameter may be gone when its turn comes.
            if value
                .as_register()
                .is_some_and(|source| source < parameter && !stays(source))
            {
                let spare = self.keep(self.top);
                rescues.push((spare, value));
                moves.push((parameter, Operand::register(spare)));
            } else {
                moves.push((parameter, value));
            }
        }
        rescues.extend(moves);
        let moves = self.moves(rescues);
        self.add(
            Instruction::TailCall {
                callee,
                moves,
                target,
            },
            span,
        );
    }

    pub(super) fn moves(&mut self, mut moves: Vec<(Register, Operand)>) -> Moves {
        let first = if moves.is_empty() {
            (0, Operand::register(0))
        } else {
            moves.remove(0)
        };
        Moves {
            first,
            others: append(&mut self.code.moves, moves),
        }
    }

    /// Gives the label that is jumped to unless `condition` is `expected`.
    pub(super) fn jump_unless(&mut self, condition: &Expr, expected: Value) -> Address {
        let mark = self.mark();
        let plain = self.plain_operand(condition).and_then(Operand::as_register);
        let value = plain.unwrap_or_else(|| self.push(condition));
        let otherwise = self.label();
        self.add(
            Instruction::Test {
                value,
                expected,
                otherwise,
            },
            condition.span,
        );
        self.restore(mark);
        otherwise
    }

    /// Evaluates `expr`, into the first free register if it needs one.
    pub(super) fn operand(&mut self, expr: &Expr) -> Operand {
        self.plain_operand(expr)
            .unwrap_or_else(|| Operand::register(self.push(expr)))
    }

    pub(super) fn operands(&mut self, exprs: &[Expr]) -> Slice {
        let operands = exprs.iter().map(|expr| self.operand(expr)).collect();
        append(&mut self.code.operands, operands)
    }

    /// The operand of an expression that needs no code.
    pub(super) fn plain_operand(&self, expr: &Expr) -> Option<Operand> {
        match &expr.kind {
            ExprKind::Number(number) => Value::small(*number).map(Operand::immediate),
            ExprKind::Local(local) => Some(Operand::register(self.registers[local])),
            ExprKind::List(items) if items.is_empty() => Some(Operand::immediate(Value::NIL)),
            ExprKind::Construct(constructor, fields) if fields.is_empty() => {
                Tag::of(*constructor).map(|tag| Operand::immediate(Value::constant(tag)))
            }
            _ => None,
        }
    }

    /// Evaluates `expr` into the first free register.
    pub(super) fn push(&mut self, expr: &Expr) -> Register {
        let into = self.top;
        let instruction = match self.plain_operand(expr) {
            Some(value) => Some(Instruction::Move { into, value }),
            None => self.compute(expr, into),
        };
        if let Some(instruction) = instruction {
            self.add(instruction, expr.span);
        }
        self.keep(into)
    }

    /// Adds the code of `expr` but for its last instruction, which it gives if there is one.
    fn compute(&mut self, expr: &Expr, into: Register) -> Option<Instruction> {
        let moved_from = |register| {
            let value = Operand::register(register);
            (register != into).then_some(Instruction::Move { into, value })
        };
        Some(match &expr.kind {
            ExprKind::Number(number) => Instruction::Rare(Rare::LargeNumber {
                into,
                bytes: number.to_le_bytes(),
            }),
            ExprKind::Local(local) => return moved_from(self.registers[local]),
            ExprKind::Signal(signal) => return moved_from(self.signal(signal)),
            ExprKind::Collect(read) => Instruction::Collect {
                into,
                signal: self.signal(&read.signal),
            },
            ExprKind::Construct(constructor, fields) => {
                self.construct(*constructor, fields, expr.span)
            }
            ExprKind::List(items) => Instruction::Rare(Rare::List {
                into,
                items: self.operands(items),
            }),
            ExprKind::Call(function, arguments) => self.call(*function, arguments),
            ExprKind::Not(value) => Instruction::Rare(Rare::Not {
                into,
                value: self.operand(value),
            }),
            ExprKind::Binary(operator @ (Operator::And | Operator::Or), left, right) => {
                self.lazy_operator(*operator, left, right, expr.span);
                return None;
            }
            ExprKind::Binary(operator, left, right) => {
                let (left, right) = (self.operand(left), self.operand(right));
                Instruction::Binary {
                    operator: *operator,
                    into,
                    left,
                    right,
                }
            }
            ExprKind::If(condition, then, otherwise) => {
                self.conditional(condition, then, otherwise);
                return None;
            }
        })
    }

    fn construct(&mut self, constructor: Constructor, fields: &[Expr], span: Span) -> Instruction {
        let into = self.top;
        let Some(tag) = Tag::of(constructor) else {
            return Instruction::Successor {
                into,
                number: self.operand(&fields[0]),
            };
        };
        let header = self.header(tag, fields.len(), span);
        if let [left, right] = fields {
            let (left, right) = (self.operand(left), self.operand(right));
            Instruction::Pair {
                into,
                header,
                left,
                right,
            }
        } else {
            Instruction::Rare(Rare::Construct {
                into,
                header,
                fields: self.operands(fields),
            })
        }
    }

    fn call(&mut self, function: FunctionId, arguments: &[Expr]) -> Instruction {
        let window = self.top;
        let mut moves = Vec::new();
        for argument in arguments {
            match self.plain_operand(argument) {
                Some(value) => moves.push((self.keep(self.top), value)),
                None => _ = self.push(argument),
            }
        }
        let moves = self.moves(moves);
        Instruction::Call {
            function,
            window,
            moves,
            target: function.0,
        }
    }

    fn lazy_operator(&mut self, operator: Operator, left: &Expr, right: &Expr, span: Span) {
        let into = self.push(left);
        self.add(Instruction::Count, span);
        let (value, expected) = (into, Value::boolean(operator == Operator::And));
        let otherwise = self.label();
        self.add(
            Instruction::Test {
                value,
                expected,
                otherwise,
            },
            span,
        );
        self.top = into;
        self.push(right);
        self.place(otherwise);
    }

    fn conditional(&mut self, condition: &Expr, then: &Expr, otherwise: &Expr) {
        let (skip, target) = (self.jump_unless(condition, Value::TRUE), self.label());
        self.top = self.push(then);
        self.add(Instruction::Jump { target }, then.span);
        self.place(skip);
        self.push(otherwise);
        self.place(target);
    }

    /// The register of a signal: its variable's, or else the first free one.
    pub(super) fn signal(&mut self, signal: &Signal) -> Register {
        let into = self.top;
        let family = self.name(signal.name, signal.span);
        if signal.indices.is_empty() {
            return family;
        }
        let indices = self.operands(&signal.indices);
        self.add(
            Instruction::Rare(Rare::Member {
                into,
                family,
                indices,
            }),
            signal.span,
        );
        self.keep(into)
    }

    pub(super) fn name(&mut self, name: Name, span: Span) -> Register {
        match name {
            Name::Local(local) => self.registers[&local],
            Name::Free(signal) => {
                let into = self.keep(self.top);
                self.add(Instruction::Free { into, signal }, span);
                into
            }
        }
    }
}
