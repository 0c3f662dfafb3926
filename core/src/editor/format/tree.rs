//! Tokens grouped by their brackets.

use crate::syntax::token::{Kind, Tokens};

/// A token, or an opening bracket with all that it encloses.
pub(super) struct Tree {
    pub kind: Kind,
    /// The indices of the first and the last token.
    pub first: usize,
    pub last: usize,
    pub inside: Vec<Tree>,
}

/// The layout decides where a list ends in a comma.
pub(super) fn without_trailing_commas(tokens: Tokens<'_>) -> Tokens<'_> {
    let is_trailing = |index| {
        let next = tokens.kind(index + 1);
        tokens.kind(index) == Kind::Comma
            && (next.closes() || matches!(next, Kind::OpenBrace | Kind::Arrow | Kind::End))
    };
    let kept = (0..tokens.kinds.len()).filter(|&index| !is_trailing(index));
    let (kinds, mut spans): (Vec<_>, Vec<_>) = kept
        .map(|index| (tokens.kind(index), tokens.span(index)))
        .unzip();
    for end in (1..kinds.len()).filter(|&index| kinds[index] == Kind::End) {
        spans[end] = spans[end - 1].after();
    }
    Tokens {
        kinds,
        spans,
        ..tokens
    }
}

/// The brackets must be balanced.
pub(super) fn trees(tokens: &Tokens) -> Vec<Tree> {
    let mut trees: Vec<Tree> = Vec::new();
    let mut open = Vec::new();
    for (index, &kind) in tokens.kinds.iter().enumerate() {
        if let Some(position) = open.pop_if(|_| kind.closes()) {
            let inside = trees.split_off(position + 1);
            let bracket: &mut Tree = &mut trees[position];
            (bracket.inside, bracket.last) = (inside, index);
            continue;
        }
        if kind.closer().is_some() {
            open.push(trees.len());
        }
        trees.push(Tree {
            kind,
            first: index,
            last: index,
            inside: Vec::new(),
        });
    }
    trees
}

/// Cuts before each tree but the first that `starts_piece`.
pub(super) fn cut_before(trees: &[Tree], starts_piece: impl Fn(Kind) -> bool) -> Vec<&[Tree]> {
    trees.chunk_by(|_, next| !starts_piece(next.kind)).collect()
}

/// Cuts after each comma, except those between `new` or `for` and its block.
pub(super) fn cut_after_commas(trees: &[Tree]) -> Vec<&[Tree]> {
    let mut in_header = false;
    let ends_piece = |tree: &Tree| {
        in_header =
            matches!(tree.kind, Kind::New | Kind::For) || in_header && tree.kind != Kind::OpenBrace;
        tree.kind == Kind::Comma && !in_header
    };
    trees.split_inclusive(ends_piece).collect()
}
