//! What stands between two tokens. A gap with comments keeps the line breaks that it had.

use pretty::{Arena, DocAllocator};

use super::Doc;
use crate::report::source::ends_line;
use crate::syntax::token::{Kind, Tokens};

/// What a gap is when it holds no comment.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Gap {
    Nothing,
    Space,
    NothingOrBreak,
    SpaceOrBreak,
    /// An empty line is kept.
    Break,
}

impl Gap {
    /// The gap before a token that stays on its line.
    pub(super) fn inline(tokens: &Tokens, index: usize) -> Self {
        use Kind::{
            At, Bang, CloseBracket, Colon, Comma, Dot, LowerName, OpenBracket, OpenParen, Range,
            UpperName,
        };
        match (tokens.kind_before(index, 1), tokens.kind(index)) {
            (Dot | Range | Bang | At, _)
            | (_, Comma | Colon | Dot | Range)
            | (LowerName | UpperName | CloseBracket, OpenParen | OpenBracket) => Self::Nothing,
            _ => Self::Space,
        }
    }

    /// The comments before the token `index`, and the spacing that follows them.
    pub(super) fn before<'a>(
        self,
        arena: &'a Arena<'a>,
        tokens: &Tokens,
        index: usize,
    ) -> (Doc<'a>, Doc<'a>) {
        let source = tokens.source;
        let mut offset = index
            .checked_sub(1)
            .map_or(0, |previous| tokens.span(previous).end as usize);
        let end = tokens
            .spans
            .get(index)
            .map_or(source.len(), |span| span.start as usize);
        let comments_before = |offset| {
            tokens
                .comments
                .partition_point(|comment| (comment.start as usize) < offset)
        };
        let comments = &tokens.comments[comments_before(offset)..comments_before(end)];
        let breaks = |count: usize| arena.concat((0..count.min(2)).map(|_| arena.hardline()));

        let mut kept = arena.nil();
        for comment in comments {
            kept += match line_breaks(&source[offset..comment.start as usize]) {
                0 => weightless(arena, " ".to_owned()),
                count => breaks(count),
            };
            let text = source[comment.range()]
                .replace("\r\n", "\n")
                .replace(ends_line, "\n");
            kept += weightless(arena, text);
            offset = comment.end as usize;
        }
        let spacing = match (self, comments, line_breaks(&source[offset..end])) {
            (Self::Break, _, count) => breaks(count.max(1)),
            (Self::Nothing, [], _) => arena.nil(),
            (Self::NothingOrBreak, [], _) => arena.line_(),
            (Self::SpaceOrBreak, [], _) => arena.line(),
            (Self::Space, [], _) | (_, _, 0) => arena.space(),
            (_, _, count) => breaks(count),
        };
        (kept, spacing)
    }
}

/// Text that takes no width, so that a long comment does not break the code before it.
fn weightless<'a>(arena: &'a Arena<'a>, text: String) -> Doc<'a> {
    let text = arena.alloc(pretty::Doc::OwnedText(text.into()));
    pretty::DocBuilder(arena, pretty::Doc::RenderLen(0, text).into())
}

fn line_breaks(spacing: &str) -> usize {
    spacing.matches(ends_line).count() - spacing.matches("\r\n").count()
}
