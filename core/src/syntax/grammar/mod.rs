//! The grammar, over token kinds. No two alternatives share a prefix, so parsing is linear.

mod declarations;
mod expressions;
mod processes;

use chumsky::prelude::*;

use super::ast::{Name, Spanned};
use super::errors::{Phrase, Unexpected};
use super::token::{Kind, Tokens};
use crate::diagnostic::Span;

type Input<'a> = &'a [Kind];
type Extra = extra::Err<Unexpected>;
type Rule<'a, Output> = Boxed<'a, 'a, Input<'a>, Output, Extra>;

#[derive(Clone, Copy)]
pub(super) struct Grammar<'a> {
    tokens: &'a Tokens<'a>,
    /// Whether to go on after an error inside a declaration.
    recovers: bool,
}

impl<'a> Grammar<'a> {
    pub(super) fn new(tokens: &'a Tokens<'a>, recovers: bool) -> Self {
        Self { tokens, recovers }
    }

    fn bytes(self, indices: SimpleSpan) -> Span {
        self.tokens.span_of(indices.into_range())
    }

    fn spanned<Node: 'a>(
        self,
        rule: impl Parser<'a, Input<'a>, Node, Extra> + Clone + 'a,
    ) -> impl Parser<'a, Input<'a>, Spanned<Node>, Extra> + Clone + 'a {
        rule.map_with(move |kind, extra| Spanned {
            kind,
            span: self.bytes(extra.span()),
        })
    }

    fn name_of(self, kind: Kind) -> Rule<'a, Name> {
        let name = move |indices: SimpleSpan| Name {
            text: self.tokens.text(indices.start).into(),
            span: self.bytes(indices),
        };
        just(kind).to_span().map(name).boxed()
    }

    fn name(self) -> Rule<'a, Name> {
        self.name_of(Kind::LowerName)
    }

    fn number(self) -> Rule<'a, u64> {
        // The lexer has reported a number that is too large.
        let value = move |at: SimpleSpan| self.tokens.text(at.start).parse().unwrap_or(u64::MAX);
        just(Kind::Number).to_span().map(value).boxed()
    }

    /// The process `0`.
    fn zero(self) -> Rule<'a, ()> {
        let check = move |number, at: SimpleSpan| match number {
            0 => Ok(()),
            _ => Err(Unexpected::instead_of(Phrase::Process, at.start)),
        };
        self.number().try_map(check).boxed()
    }

    /// `inner` between `opener` and its closer. After an error it gives `fallback` and goes on.
    fn enclosed<Node: 'a>(
        self,
        opener: Kind,
        inner: impl Parser<'a, Input<'a>, Node, Extra> + Clone + 'a,
        fallback: fn(Span) -> Node,
    ) -> Rule<'a, Node> {
        let rule = between(opener, inner);
        if !self.recovers {
            return rule;
        }
        let skipped = just(opener).rewind().then(balanced_brackets()).to_span();
        let skipped = skipped.map(move |indices| fallback(self.bytes(indices)));
        rule.recover_with(via_parser(skipped)).boxed()
    }

    /// `body` up to the end of the declaration. After an error it gives `fallback`.
    fn last<Node: 'a>(
        self,
        body: Rule<'a, Spanned<Node>>,
        fallback: fn() -> Node,
    ) -> Rule<'a, Spanned<Node>> {
        let rest = none_of(Kind::End).repeated().map(move |()| fallback());
        body.then_ignore(just(Kind::End).rewind())
            .recover_with(via_parser(self.spanned(rest)))
            .boxed()
    }
}

fn between<'a, Node: 'a>(
    opener: Kind,
    inner: impl Parser<'a, Input<'a>, Node, Extra> + Clone + 'a,
) -> Rule<'a, Node> {
    let closer = opener.closer().unwrap_or(opener);
    inner.delimited_by(just(opener), just(closer)).boxed()
}

fn commas<'a, Node: 'a>(
    item: impl Parser<'a, Input<'a>, Node, Extra> + Clone + 'a,
    at_least: usize,
) -> impl Parser<'a, Input<'a>, Vec<Node>, Extra> + Clone + 'a {
    item.separated_by(just(Kind::Comma))
        .allow_trailing()
        .at_least(at_least)
        .collect()
}

fn separated<'a, Node: 'a>(
    item: impl Parser<'a, Input<'a>, Node, Extra> + Clone + 'a,
    separator: Kind,
) -> impl Parser<'a, Input<'a>, Vec<Node>, Extra> + Clone + 'a {
    item.separated_by(just(separator)).at_least(1).collect()
}

/// The only item if there is just one, as in `(x)`, and otherwise the items joined.
fn one_or<Node>(items: Vec<Spanned<Node>>, join: fn(Vec<Spanned<Node>>) -> Node) -> Node {
    match <[_; 1]>::try_from(items) {
        Ok([only]) => only.kind,
        Err(items) => join(items),
    }
}

/// Skips from an opening bracket to its closer, without recursion.
fn balanced_brackets<'a>() -> impl Parser<'a, Input<'a>, (), Extra> + Clone {
    custom(|input| {
        let start = input.cursor();
        let mut closers = Vec::new();
        loop {
            let kind: Kind = input.next().unwrap_or(Kind::End);
            if let Some(closer) = kind.closer() {
                closers.push(closer);
            } else if kind == Kind::End || kind.closes() && closers.pop() != Some(kind) {
                let opening: SimpleSpan = input.span_since(&start);
                return Err(Unexpected::at(opening.start));
            }
            if closers.is_empty() {
                return Ok(());
            }
        }
    })
}
