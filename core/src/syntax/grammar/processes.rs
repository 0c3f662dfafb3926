//! Processes, which include the set-up of `main`.

use chumsky::prelude::*;

use super::{Grammar, Rule, between, commas, one_or, separated};
use crate::syntax::ast::{Call, Emit, Expr, Present, Process, ProcessKind};
use crate::syntax::errors::Phrase;
use crate::syntax::token::Kind;

impl<'a> Grammar<'a> {
    pub(super) fn process(self, expression: Rule<'a, Expr>) -> Rule<'a, Process> {
        recursive(|process| {
            let atom = self.atom(process.boxed(), expression);
            self.spanned(
                separated(atom, Kind::Bar).map(|parts| one_or(parts, ProcessKind::Parallel)),
            )
        })
        .boxed()
    }

    fn atom(self, process: Rule<'a, Process>, expression: Rule<'a, Expr>) -> Rule<'a, Process> {
        let block = self.enclosed(Kind::OpenBrace, process.clone(), |span| {
            let kind = ProcessKind::Error;
            Process { kind, span }
        });
        let call = self.call(expression.clone());
        let next = (call.clone().map(Some))
            .or(self.zero().map(|()| None))
            .labelled(Phrase::Continuation)
            .boxed();
        let alternatives = [
            call.map(ProcessKind::Call).boxed(),
            (self.emit(expression.clone()))
                .map(|emit| ProcessKind::Emit(Box::new(emit)))
                .boxed(),
            self.zero().map(|()| ProcessKind::Stop).boxed(),
            between(Kind::OpenParen, process.clone().map(|inner| inner.kind)),
            just([Kind::Pause, Kind::Dot])
                .ignore_then(next.clone())
                .map(ProcessKind::Pause)
                .boxed(),
            self.present(expression.clone(), block.clone(), next),
            just(Kind::If)
                .ignore_then(group((
                    expression.clone(),
                    block.clone().then_ignore(just(Kind::Else)),
                    block.clone(),
                )))
                .map(|parts| ProcessKind::If(Box::new(parts)))
                .boxed(),
            self.matching(process),
            just(Kind::New)
                .ignore_then(commas(self.binder(expression.clone()), 1))
                .then(block.clone())
                .map(|(binders, body)| ProcessKind::New(binders, Box::new(body)))
                .boxed(),
            self.repetition(expression, block),
        ];
        self.spanned(choice(alternatives))
            .labelled(Phrase::Process)
            .boxed()
    }

    fn call(self, expression: Rule<'a, Expr>) -> Rule<'a, Call> {
        self.name_of(Kind::UpperName)
            .then(self.arguments(expression))
            .map_with(move |(thread, arguments), extra| Call {
                thread,
                arguments,
                span: self.bytes(extra.span()),
            })
            .boxed()
    }

    pub(super) fn emit(self, expression: Rule<'a, Expr>) -> Rule<'a, Emit> {
        just(Kind::Emit)
            .ignore_then(self.signal(expression.clone()))
            .then(between(Kind::OpenParen, expression).or_not())
            .map_with(move |(signal, value), extra| Emit {
                signal,
                value,
                span: self.bytes(extra.span()),
            })
            .boxed()
    }

    fn present(
        self,
        expression: Rule<'a, Expr>,
        block: Rule<'a, Process>,
        next: Rule<'a, Option<Call>>,
    ) -> Rule<'a, ProcessKind> {
        let signal = just(Kind::Present).ignore_then(self.signal(expression));
        let binding = between(Kind::OpenParen, self.name()).or_not();
        group((signal, binding, block, just(Kind::Else).ignore_then(next)))
            .map(|(signal, binding, body, otherwise)| {
                ProcessKind::Present(Box::new(Present {
                    signal,
                    binding,
                    body,
                    otherwise,
                }))
            })
            .boxed()
    }

    fn matching(self, process: Rule<'a, Process>) -> Rule<'a, ProcessKind> {
        let arm = self.pattern().then_ignore(just(Kind::Arrow)).then(process);
        just(Kind::Match)
            .ignore_then(self.name())
            .then(self.enclosed(Kind::OpenBrace, commas(arm, 1), |_| Vec::new()))
            .map(|(name, arms)| ProcessKind::Match(name, arms))
            .boxed()
    }

    fn repetition(
        self,
        expression: Rule<'a, Expr>,
        block: Rule<'a, Process>,
    ) -> Rule<'a, ProcessKind> {
        let range = group((
            self.name().then_ignore(just(Kind::In)),
            expression.clone().then_ignore(just(Kind::Range)),
            expression,
        ));
        just(Kind::For)
            .ignore_then(commas(range, 1))
            .then(block)
            .map(|(ranges, body)| ProcessKind::For(ranges, Box::new(body)))
            .boxed()
    }
}
