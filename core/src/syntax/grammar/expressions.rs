//! Expressions and patterns.

use std::iter::Peekable;

use chumsky::prelude::*;

use super::{Grammar, Rule, between, commas, one_or, separated};
use crate::program::Operator;
use crate::syntax::ast::{Expr, ExprKind, Pattern, PatternKind, Signal};
use crate::syntax::errors::Phrase;
use crate::syntax::token::Kind;

impl<'a> Grammar<'a> {
    pub(in crate::syntax) fn lone_expression(self) -> Rule<'a, Expr> {
        self.expression().then_ignore(just(Kind::End)).boxed()
    }

    pub(super) fn expression(self) -> Rule<'a, Expr> {
        recursive(|expression| {
            let operand = self.operand(expression.boxed());
            let operator = select! { kind @ (Kind::Operator(_) | Kind::Cons) => kind };
            let rest = operator.then(operand.clone()).repeated().collect();
            operand.then(rest).map(|(first, rest): (_, Vec<_>)| {
                group(first, &mut rest.into_iter().peekable(), Operator::LOOSEST)
            })
        })
        .boxed()
    }

    fn operand(self, expression: Rule<'a, Expr>) -> Rule<'a, Expr> {
        let named = self.name().then(
            (self.arguments(expression.clone()).map(Ok)).or(indices(expression.clone()).map(Err)),
        );
        let named = named.map_with(move |(name, rest), extra| match rest {
            Ok(arguments) => ExprKind::Apply(name, arguments),
            Err(indices) => ExprKind::Name(Signal {
                name,
                indices,
                span: self.bytes(extra.span()),
            }),
        });
        let alternatives = [
            named.boxed(),
            self.number().map(ExprKind::Number).boxed(),
            self.name_of(Kind::UpperName)
                .map(ExprKind::Constant)
                .boxed(),
            (self.arguments(expression.clone()))
                .map(|items| one_or(items, ExprKind::Tuple))
                .boxed(),
            between(
                Kind::OpenBracket,
                commas(expression.clone(), 0).map(ExprKind::List),
            ),
            just(Kind::Bang)
                .ignore_then(self.signal(expression.clone()))
                .map(ExprKind::Collect)
                .boxed(),
            conditional(expression),
        ];
        self.spanned(choice(alternatives))
            .labelled(Phrase::Expression)
            .boxed()
    }

    pub(super) fn arguments(self, expression: Rule<'a, Expr>) -> Rule<'a, Vec<Expr>> {
        self.enclosed(Kind::OpenParen, commas(expression, 0), |span| {
            let kind = ExprKind::Error;
            vec![Expr { kind, span }]
        })
    }

    pub(super) fn signal(self, expression: Rule<'a, Expr>) -> Rule<'a, Signal> {
        (self.name().labelled(Phrase::Signal))
            .then(indices(expression))
            .map_with(move |(name, indices), extra| Signal {
                name,
                indices,
                span: self.bytes(extra.span()),
            })
            .boxed()
    }

    pub(super) fn pattern(self) -> Rule<'a, Pattern> {
        recursive(|pattern| {
            let arguments = between(Kind::OpenParen, commas(pattern.clone(), 1)).or_not();
            let alternatives = [
                (self.name().then(arguments))
                    .map(|(name, items)| PatternKind::Named(name, items.unwrap_or_default()))
                    .boxed(),
                self.number().map(PatternKind::Number).boxed(),
                between(Kind::OpenParen, commas(pattern.clone(), 0))
                    .map(|items| one_or(items, PatternKind::Tuple))
                    .boxed(),
                between(Kind::OpenBracket, commas(pattern, 0).map(PatternKind::List)),
            ];
            let item = self.spanned(choice(alternatives)).labelled(Phrase::Pattern);
            self.spanned(separated(item, Kind::Cons).map(|items| one_or(items, PatternKind::Cons)))
        })
        .boxed()
    }
}

pub(super) fn indices<'a>(expression: Rule<'a, Expr>) -> Rule<'a, Vec<Expr>> {
    between(Kind::OpenBracket, expression)
        .repeated()
        .collect()
        .boxed()
}

fn conditional<'a>(expression: Rule<'a, Expr>) -> Rule<'a, ExprKind> {
    let branch = (expression.clone())
        .delimited_by(just(Kind::If), just(Kind::Then))
        .then(expression.clone())
        .then_ignore(just(Kind::Else));
    // An `if` that failed as a branch must not be tried again as the last expression.
    let last = none_of(Kind::If).rewind().ignore_then(expression);
    (branch.repeated().at_least(1).collect())
        .then(last)
        .map(|(branches, last)| ExprKind::If(branches, Box::new(last)))
        .boxed()
}

/// Joins `left` to the operands that follow it by operators of precedence `loosest` or tighter.
fn group(
    mut left: Expr,
    rest: &mut Peekable<impl Iterator<Item = (Kind, Expr)>>,
    loosest: u8,
) -> Expr {
    let precedence = |(kind, _): &(Kind, Expr)| kind.precedence().unwrap_or_default();
    while let Some(level) = rest
        .peek()
        .map(precedence)
        .filter(|&level| level >= loosest)
    {
        let mut span = left.span;
        let (mut operands, mut operators) = (vec![left], Vec::new());
        while let Some((kind, operand)) = rest.next_if(|next| precedence(next) == level) {
            let operand = group(operand, rest, level + 1);
            span = span.to(operand.span);
            operands.push(operand);
            if let Kind::Operator(operator) = kind {
                operators.push(operator);
            }
        }
        let kind = match level {
            Operator::CONS_PRECEDENCE => ExprKind::Cons(operands),
            _ => ExprKind::Chain(operands, operators),
        };
        left = Expr { kind, span };
    }
    left
}
