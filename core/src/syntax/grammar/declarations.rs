//! Declarations, attributes and types.

use chumsky::prelude::*;

use super::expressions::indices;
use super::{Grammar, Rule, between, commas, one_or, separated};
use crate::program::Operator;
use crate::syntax::ast::{
    Attribute, Binder, Declaration, DeclarationKind, Equation, Expr, ExprKind, ProcessKind, Thread,
    Type, TypeKind,
};
use crate::syntax::errors::Phrase;
use crate::syntax::token::Kind;

impl<'a> Grammar<'a> {
    pub(in crate::syntax) fn file(self) -> Rule<'a, Vec<Declaration>> {
        let expression = self.expression();
        let skipped = none_of(Kind::End).repeated().then(just(Kind::End));
        (self.attribute(expression.clone()).repeated().collect())
            .then(self.declaration(expression))
            .map_with(move |(attributes, kind), extra| {
                let span = self.bytes(extra.span());
                Some(Declaration {
                    attributes,
                    kind,
                    span,
                })
            })
            .then_ignore(just(Kind::End))
            .recover_with(via_parser(skipped.map(|_| None)))
            .repeated()
            .collect()
            .map(|declarations: Vec<_>| declarations.into_iter().flatten().collect())
            .boxed()
    }

    fn declaration(self, expression: Rule<'a, Expr>) -> Rule<'a, DeclarationKind> {
        let process = self.last(self.process(expression.clone()), || ProcessKind::Error);
        let binder = self.binder(expression.clone());
        let instant =
            (self.number().map(Some)).or(just(Kind::Operator(Operator::Multiply)).to(None));
        let alternatives = [
            self.equation(expression.clone()),
            just(Kind::Thread)
                .ignore_then(group((
                    self.name_of(Kind::UpperName),
                    between(Kind::OpenParen, commas(binder.clone(), 0)),
                    just(Kind::Equals).ignore_then(process.clone()),
                )))
                .map(|(name, parameters, body)| {
                    DeclarationKind::Thread(Thread {
                        name,
                        parameters,
                        body,
                    })
                })
                .boxed(),
            self.data_type(),
            just(Kind::Region)
                .ignore_then(separated(self.name(), Kind::Operator(Operator::Less)))
                .map(DeclarationKind::Region)
                .boxed(),
            (self.name_of(Kind::UpperName))
                .delimited_by(just(Kind::Const), just(Kind::Equals))
                .then(self.number())
                .map(|(name, value)| DeclarationKind::Constant(name, value))
                .boxed(),
            just(Kind::Signal)
                .ignore_then(commas(binder, 1))
                .map(DeclarationKind::Signals)
                .boxed(),
            just([Kind::Main, Kind::Equals])
                .ignore_then(process)
                .map(DeclarationKind::Main)
                .boxed(),
            instant
                .delimited_by(just(Kind::Input), just(Kind::Equals))
                .then(separated(self.emit(expression), Kind::Bar))
                .map(|(instant, emissions)| DeclarationKind::Input(instant, emissions))
                .boxed(),
        ];
        choice(alternatives).labelled(Phrase::Declaration).boxed()
    }

    fn attribute(self, expression: Rule<'a, Expr>) -> Rule<'a, Attribute> {
        let bound = just(Kind::Arrow).ignore_then(expression).or_not();
        just(Kind::At)
            .ignore_then(self.name())
            .then(between(Kind::OpenParen, commas(self.name(), 0).then(bound)).or_not())
            .map_with(move |(name, inside), extra| {
                let (arguments, bound) = inside.unzip();
                Attribute {
                    name,
                    arguments,
                    bound: bound.flatten(),
                    span: self.bytes(extra.span()),
                }
            })
            .boxed()
    }

    fn equation(self, expression: Rule<'a, Expr>) -> Rule<'a, DeclarationKind> {
        group((
            just(Kind::Fun).ignore_then(self.name()),
            between(Kind::OpenParen, commas(self.pattern(), 0)),
            just(Kind::Equals).ignore_then(self.last(expression, || ExprKind::Error)),
        ))
        .map_with(move |(name, patterns, body), extra| {
            let span = self.bytes(extra.span());
            DeclarationKind::Equation(Equation {
                name,
                patterns,
                body,
                span,
            })
        })
        .boxed()
    }

    fn data_type(self) -> Rule<'a, DeclarationKind> {
        let fields = between(Kind::OpenParen, commas(self.type_expression(), 1)).or_not();
        let constructor = self.name().then(fields.map(Option::unwrap_or_default));
        self.name()
            .delimited_by(just(Kind::Type), just(Kind::Equals))
            .then(separated(constructor, Kind::Bar))
            .map(|(name, constructors)| DeclarationKind::Type(name, constructors))
            .boxed()
    }

    pub(super) fn binder(self, expression: Rule<'a, Expr>) -> Rule<'a, Binder> {
        let annotation = just(Kind::Colon).ignore_then(self.type_expression());
        group((self.name(), indices(expression), annotation.or_not()))
            .map(|(name, dimensions, ty)| Binder {
                name,
                dimensions,
                ty,
            })
            .boxed()
    }

    fn type_expression(self) -> Rule<'a, Type> {
        recursive(|ty| {
            let parts = between(Kind::OpenParen, commas(ty, 1));
            let region = between(Kind::OpenBracket, self.name()).or_not();
            let named = group((self.name(), region, parts.clone().or_not())).map(
                |(name, region, parts)| TypeKind::Named(name, region, parts.unwrap_or_default()),
            );
            let tuple = parts.map(|parts| one_or(parts, TypeKind::Tuple));
            self.spanned(named.or(tuple)).labelled(Phrase::Type)
        })
        .boxed()
    }
}
