//! Expressions and the signals in them.

use super::{Namespace, Place, Resolver, UNRESOLVED};
use crate::diagnostic::{Code, Span};
use crate::program::{Constructor, Expr, ExprKind, Name, Operator, Read, Signal};
use crate::syntax::ast;
use crate::types::references::Target;
use crate::types::wording::count;

/// A longer chain is regrouped where that keeps its value, so that it need not be deep.
const LONGEST_PLAIN_CHAIN: usize = 64;

impl Resolver {
    pub(super) fn expr(&mut self, written: &ast::Expr) -> Expr {
        let kind = self.deeper(1, written.span, |this| this.expr_kind(written));
        match kind.flatten() {
            Some(kind) => self.node(kind, written.span),
            None => self.unresolved(written.span),
        }
    }

    pub(super) fn exprs(&mut self, written: &[ast::Expr]) -> Vec<Expr> {
        written.iter().map(|expr| self.expr(expr)).collect()
    }

    pub(super) fn node(&self, kind: ExprKind, span: Span) -> Expr {
        Expr {
            kind,
            ty: self.unknown,
            span: self.placed(span),
        }
    }

    pub(super) fn unresolved(&self, span: Span) -> Expr {
        self.node(ExprKind::Local(UNRESOLVED), span)
    }

    pub(super) fn read(&mut self, signal: &ast::Signal, span: Span) -> Read {
        let label = self.reads.into();
        self.reads += 1;
        Read {
            label,
            signal: self.signal(signal),
            span,
        }
    }

    pub(super) fn signal(&mut self, written: &ast::Signal) -> Signal {
        let name = self.variable("signal", &written.name, written.indices.len());
        Signal {
            name,
            indices: self.exprs(&written.indices),
            span: written.span,
        }
    }

    /// A local or a free signal, used as a `noun` with so many indices.
    pub(super) fn variable(&mut self, noun: &str, written: &ast::Name, indices: usize) -> Name {
        let (name, dimensions) = match self.value(noun, written) {
            Some(Target::Local(_, local)) => (Name::Local(local), self.scope.dimensions(local)),
            Some(Target::Signal(id)) => (
                Name::Free(id),
                self.program.signals[id.index()].dimensions.len(),
            ),
            Some(other) => {
                self.misused(written, other, &format!("a {noun}"));
                return Name::Local(UNRESOLVED);
            }
            None => return Name::Local(UNRESOLVED),
        };
        if self.place == Place::FreeSignalDimension {
            let message = "the size of a family cannot depend on a signal";
            self.error(
                Code::Name,
                written.span,
                message,
                "use a number or a `const`",
            );
        } else if dimensions != indices {
            let message = format!(
                "`{}` takes {}, but is given {indices}",
                written.text,
                count(dimensions, "index")
            );
            let hint = match dimensions {
                0 => {
                    "only a family, declared as in `signal s[10]`, has members; take a list apart with `match`"
                }
                _ => {
                    "a family is used one member at a time; to pass several, list them: `[s[0], s[1]]`"
                }
            };
            self.error(Code::Type, written.span, message, hint);
            return Name::Local(UNRESOLVED);
        }
        name
    }

    pub(super) fn constructor_arity(&self, constructor: Constructor) -> usize {
        match constructor {
            Constructor::Declared(id) => self.program.types.constructor(id).fields.len(),
            Constructor::Succ => 1,
            Constructor::Cons => 2,
            _ => 0,
        }
    }

    fn expr_kind(&mut self, written: &ast::Expr) -> Option<ExprKind> {
        let span = written.span;
        match &written.kind {
            ast::ExprKind::Number(number) => Some(ExprKind::Number(*number)),
            ast::ExprKind::Constant(name) => self.constant(name),
            ast::ExprKind::Name(signal) => self.named(signal),
            ast::ExprKind::Collect(signal) => self.collect(signal, span),
            ast::ExprKind::Apply(name, arguments) => self.application(name, arguments),
            ast::ExprKind::Tuple(parts) => Some(ExprKind::Construct(
                tuple_of(parts.len()),
                self.exprs(parts),
            )),
            ast::ExprKind::List(items) if items.is_empty() => {
                Some(ExprKind::Construct(Constructor::Nil, Vec::new()))
            }
            ast::ExprKind::List(items) => Some(ExprKind::List(self.exprs(items))),
            ast::ExprKind::Cons(items) => self.cons_chain(items, span),
            ast::ExprKind::Chain(operands, operators) => self.chain(operands, operators, span),
            ast::ExprKind::If(branches, last) => self.conditional(branches, last, span),
            ast::ExprKind::Error => None,
        }
    }

    fn constant(&mut self, name: &ast::Name) -> Option<ExprKind> {
        if let Some(Target::Constant(position, _)) = self.global(Namespace::Constants, name) {
            return Some(ExprKind::Number(self.program.constants[position].1));
        }
        let lower_case = name.text.to_lowercase();
        let others = [lower_case.as_str()];
        let others = &others[..usize::from(self.meaning(&lower_case).is_some())];
        let mut diagnostic = self.undefined("constant", name, Namespace::Constants, others);
        diagnostic
            .hint
            .get_or_insert_with(|| format!("declare it, as in `const {} = 10`", name.text));
        self.problems.push(diagnostic);
        None
    }

    fn named(&mut self, written: &ast::Signal) -> Option<ExprKind> {
        if written.indices.is_empty()
            && let Some(Target::Constructor(_)) = self.meaning(&written.name.text)
        {
            return self.application(&written.name, &[]);
        }
        let name = self.variable("variable or signal", &written.name, written.indices.len());
        let indices = self.exprs(&written.indices);
        Some(match name {
            Name::Local(local) if indices.is_empty() => ExprKind::Local(local),
            _ => ExprKind::Signal(Signal {
                name,
                indices,
                span: written.span,
            }),
        })
    }

    fn collect(&mut self, signal: &ast::Signal, span: Span) -> Option<ExprKind> {
        if self.place == Place::Continuation {
            return Some(ExprKind::Collect(self.read(signal, span)));
        }
        let name = &signal.name.text;
        let message = format!("`!{name}` is known only at the end of the instant");
        let hint = format!(
            "pass it to the call after `pause.` or a `present`'s `else`, as in `pause.Next(!{name})`; negation is `not(…)`"
        );
        self.error(Code::Syntax, span, message, hint);
        None
    }

    fn application(&mut self, name: &ast::Name, arguments: &[ast::Expr]) -> Option<ExprKind> {
        let target = self.callee(name);
        let mut arguments = self.exprs(arguments);
        let (target, given) = (target?, arguments.len());
        let (takes, kind) = match target {
            Target::Function(id) => (
                self.program.function(id).parameters.len(),
                ExprKind::Call(id, arguments),
            ),
            Target::Constructor(constructor) => (
                self.constructor_arity(constructor),
                ExprKind::Construct(constructor, arguments),
            ),
            Target::Not => {
                let operand = arguments
                    .pop()
                    .unwrap_or_else(|| self.unresolved(name.span));
                (1, ExprKind::Not(Box::new(operand)))
            }
            _ => {
                self.misused(name, target, "a function or a constructor");
                return None;
            }
        };
        self.check_arity(name, target, takes, given).then_some(kind)
    }

    fn cons_chain(&mut self, items: &[ast::Expr], span: Span) -> Option<ExprKind> {
        if let [
            heads @ ..,
            ast::Expr {
                kind: ast::ExprKind::List(last),
                ..
            },
        ] = items
            && heads.len() > LONGEST_PLAIN_CHAIN
        {
            return Some(ExprKind::List(
                heads
                    .iter()
                    .chain(last)
                    .map(|item| self.expr(item))
                    .collect(),
            ));
        }
        let items = self.deeper(items.len() - 2, span, |this| this.exprs(items))?;
        let list = items.into_iter().rev().reduce(|tail, head| {
            let span = head.span.to(tail.span);
            self.node(
                ExprKind::Construct(Constructor::Cons, vec![head, tail]),
                span,
            )
        });
        Some(list?.kind)
    }

    fn chain(
        &mut self,
        operands: &[ast::Expr],
        operators: &[Operator],
        span: Span,
    ) -> Option<ExprKind> {
        let first = operators[0];
        let is_associative = matches!(first, Operator::Add | Operator::And | Operator::Or)
            && operators.iter().all(|&operator| operator == first);
        if is_associative && operands.len() > LONGEST_PLAIN_CHAIN {
            let levels = operands.len().ilog2() as usize;
            let operands = self.deeper(levels, span, |this| this.exprs(operands))?;
            return Some(self.balanced(first, operands).kind);
        }
        let mut operands = self
            .deeper(operators.len() - 1, span, |this| this.exprs(operands))?
            .into_iter();
        let first = operands.next()?;
        let joined = operands
            .zip(operators)
            .fold(first, |left, (right, &operator)| {
                self.binary(operator, left, right)
            });
        Some(joined.kind)
    }

    fn balanced(&self, operator: Operator, mut operands: Vec<Expr>) -> Expr {
        if operands.len() == 1 {
            return operands.remove(0);
        }
        let right = operands.split_off(operands.len() / 2);
        self.binary(
            operator,
            self.balanced(operator, operands),
            self.balanced(operator, right),
        )
    }

    fn binary(&self, operator: Operator, left: Expr, right: Expr) -> Expr {
        let span = left.span.to(right.span);
        self.node(
            ExprKind::Binary(operator, Box::new(left), Box::new(right)),
            span,
        )
    }

    fn conditional(
        &mut self,
        branches: &[(ast::Expr, ast::Expr)],
        last: &ast::Expr,
        span: Span,
    ) -> Option<ExprKind> {
        let (branches, last) = self.deeper(branches.len() - 1, span, |this| {
            let resolve = |(condition, then): &(_, _)| (this.expr(condition), this.expr(then));
            (
                branches.iter().map(resolve).collect::<Vec<_>>(),
                this.expr(last),
            )
        })?;
        let whole = branches
            .into_iter()
            .rfold(last, |otherwise, (condition, then)| {
                let span = condition.span.to(otherwise.span);
                self.node(
                    ExprKind::If(Box::new(condition), Box::new(then), Box::new(otherwise)),
                    span,
                )
            });
        Some(whole.kind)
    }
}

pub(super) fn tuple_of(parts: usize) -> Constructor {
    if parts == 0 {
        Constructor::Unit
    } else {
        Constructor::Tuple
    }
}
