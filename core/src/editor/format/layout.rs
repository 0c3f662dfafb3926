//! Where lines may break: at the loosest separator first.

use pretty::{Arena, DocAllocator};

use super::Doc;
use super::gaps::Gap;
use super::tree::{Tree, cut_after_commas, cut_before, trees};
use crate::syntax::token::{Kind, Tokens};

const INDENT: isize = 2;

/// A longer list that does not fit fills its lines; a shorter one has an item on each.
const MOST_STACKED_ITEMS: usize = 6;

pub(super) fn file<'a>(arena: &'a Arena<'a>, tokens: &'a Tokens<'a>) -> Doc<'a> {
    let layout = Layout { arena, tokens };
    let trees = trees(tokens);
    let declarations = trees
        .split(|tree| tree.kind == Kind::End)
        .filter(|trees| !trees.is_empty());
    let declarations = declarations
        .map(|trees| layout.gap(trees[0].first, Gap::Break) + layout.declaration(trees));
    arena.concat(declarations) + layout.gap(tokens.kinds.len(), Gap::Break)
}

#[derive(Clone, Copy)]
struct Layout<'a> {
    arena: &'a Arena<'a>,
    tokens: &'a Tokens<'a>,
}

impl<'a> Layout<'a> {
    fn declaration(self, trees: &[Tree]) -> Doc<'a> {
        let keyword = trees.iter().position(|tree| tree.kind.is_keyword());
        let (attributes, rest) = trees.split_at(keyword.unwrap_or_default());
        let declaration = match rest.iter().position(|tree| tree.kind == Kind::Equals) {
            Some(equals) => {
                self.inline(&rest[..=equals]) + self.hanging(&rest[equals + 1..], Self::phrase)
            }
            None => self
                .fill(&cut_after_commas(rest), Self::inline)
                .nest(INDENT),
        };
        match attributes {
            [] => declaration,
            _ => self.inline(attributes) + self.gap(rest[0].first, Gap::Break) + declaration,
        }
    }

    /// On the same line if all of it fits, and else indented on the next.
    fn hanging(self, trees: &[Tree], lay_out: Rule<'a>) -> Doc<'a> {
        (self.gap(trees[0].first, Gap::SpaceOrBreak) + lay_out(self, trees))
            .nest(INDENT)
            .group()
    }

    /// A process, an expression, a pattern or the constructors of a type.
    fn phrase(self, trees: &[Tree]) -> Doc<'a> {
        let parts = cut_before(trees, |kind| kind == Kind::Bar);
        self.join(&parts, Gap::SpaceOrBreak, Self::part).group()
    }

    fn part(self, trees: &[Tree]) -> Doc<'a> {
        match trees.iter().position(|tree| tree.kind == Kind::OpenBrace) {
            // The blocks of one `if` break together.
            Some(block) => {
                let head = self.header(&trees[..block]).nest(INDENT);
                (head + self.gap(trees[block].first, Gap::Space) + self.inline(&trees[block..]))
                    .group()
            }
            None => {
                let branches = cut_before(trees, |kind| kind == Kind::Else);
                self.join(&branches, Gap::SpaceOrBreak, Self::branch)
                    .group()
            }
        }
    }

    /// What comes before a block.
    fn header(self, trees: &[Tree]) -> Doc<'a> {
        let binders: Vec<_> = trees
            .split_inclusive(|tree| tree.kind == Kind::Comma)
            .collect();
        self.fill(&binders, Self::operation)
    }

    fn branch(self, trees: &[Tree]) -> Doc<'a> {
        match trees.iter().rposition(|tree| tree.kind == Kind::Then) {
            Some(then) => {
                self.operation(&trees[..=then]) + self.hanging(&trees[then + 1..], Self::operation)
            }
            None => self.operation(trees),
        }
    }

    fn operation(self, trees: &[Tree]) -> Doc<'a> {
        let Some(loosest) = trees[1..]
            .iter()
            .filter_map(|tree| tree.kind.precedence())
            .min()
        else {
            return self.inline(trees);
        };
        let operands = cut_before(trees, |kind| kind.precedence() == Some(loosest));
        self.operation(operands[0])
            + self
                .fill_after_first(&operands, Self::operation)
                .nest(INDENT)
    }

    fn arm(self, trees: &[Tree]) -> Doc<'a> {
        let arrow = trees
            .iter()
            .position(|tree| tree.kind == Kind::Arrow)
            .unwrap_or_default();
        self.inline(&trees[..=arrow]) + self.hanging(&trees[arrow + 1..], Self::phrase)
    }

    fn inline(self, trees: &[Tree]) -> Doc<'a> {
        let rest = trees[1..].iter().map(|tree| {
            self.gap(tree.first, Gap::inline(self.tokens, tree.first)) + self.tree(tree)
        });
        self.tree(&trees[0]) + self.arena.concat(rest)
    }

    fn tree(self, tree: &Tree) -> Doc<'a> {
        if tree.first == tree.last {
            return self.token(tree.first);
        }
        let items = cut_after_commas(&tree.inside);
        let has_arrow = tree.inside.iter().any(|tree| tree.kind == Kind::Arrow);
        let comma_if_broken = self.arena.text(",").flat_alt(self.arena.nil());
        let (edge, contents) = match (tree.kind, items.len()) {
            (_, 0) => return self.enclose(tree, Gap::Nothing, None),
            (Kind::OpenBrace, _) if has_arrow => {
                (Gap::Break, self.join(&items, Gap::Break, Self::arm) + ",")
            }
            (Kind::OpenBrace, _) => (Gap::SpaceOrBreak, self.phrase(&tree.inside)),
            (_, count) if count == 1 || has_arrow => {
                (Gap::NothingOrBreak, self.fill(&items, Self::phrase))
            }
            (_, ..=MOST_STACKED_ITEMS) => (
                Gap::NothingOrBreak,
                self.join(&items, Gap::SpaceOrBreak, Self::phrase) + comma_if_broken,
            ),
            _ => (
                Gap::NothingOrBreak,
                self.fill(&items, Self::phrase) + comma_if_broken,
            ),
        };
        let enclosed = self.enclose(tree, edge, Some(contents));
        if tree.kind == Kind::OpenBrace {
            enclosed
        } else {
            enclosed.group()
        }
    }

    fn enclose(self, tree: &Tree, edge: Gap, contents: Option<Doc<'a>>) -> Doc<'a> {
        let contents = contents.map(|contents| self.gap(tree.first + 1, edge) + contents);
        let (comments, spacing) = edge.before(self.arena, self.tokens, tree.last);
        let inside = self.arena.nil() + contents + comments;
        self.token(tree.first) + inside.nest(INDENT) + spacing + self.token(tree.last)
    }

    fn join(self, pieces: &[&[Tree]], gap: Gap, lay_out: Rule<'a>) -> Doc<'a> {
        let rest = pieces[1..]
            .iter()
            .map(|piece| self.gap(piece[0].first, gap) + lay_out(self, piece));
        lay_out(self, pieces[0]) + self.arena.concat(rest)
    }

    /// Breaks only before a piece that does not fit.
    fn fill(self, pieces: &[&[Tree]], lay_out: Rule<'a>) -> Doc<'a> {
        lay_out(self, pieces[0]) + self.fill_after_first(pieces, lay_out)
    }

    fn fill_after_first(self, pieces: &[&[Tree]], lay_out: Rule<'a>) -> Doc<'a> {
        let lay_out = |piece: &&[Tree]| {
            (self.gap(piece[0].first, Gap::SpaceOrBreak) + lay_out(self, piece)).group()
        };
        self.arena.concat(pieces[1..].iter().map(lay_out))
    }

    fn gap(self, index: usize, gap: Gap) -> Doc<'a> {
        let (comments, spacing) = gap.before(self.arena, self.tokens, index);
        comments + spacing
    }

    fn token(self, index: usize) -> Doc<'a> {
        self.arena.text(self.tokens.text(index))
    }
}

/// Lays out one or more trees.
type Rule<'a> = fn(Layout<'a>, &[Tree]) -> Doc<'a>;
