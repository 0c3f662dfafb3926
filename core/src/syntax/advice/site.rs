//! The surroundings of a syntax error.

use crate::diagnostic::Span;
use crate::syntax::errors::Unexpected;
use crate::syntax::token::{Kind, Tokens};

/// The token at which parsing failed.
pub(super) struct Site<'a> {
    pub tokens: &'a Tokens<'a>,
    pub error: &'a Unexpected,
    pub found: Kind,
    pub text: String,
    pub span: Span,
}

impl Site<'_> {
    pub(super) fn before(&self, distance: usize) -> Kind {
        self.tokens.kind_before(self.error.at, distance)
    }

    pub(super) fn after(&self, distance: usize) -> Kind {
        self.tokens.kind(self.error.at + distance)
    }

    pub(super) fn after_previous(&self) -> Span {
        self.tokens.span(self.error.at.saturating_sub(1)).after()
    }

    /// The token that follows the brackets after this one, as the `=` of `A(x) =`.
    pub(super) fn after_arguments(&self) -> Option<Kind> {
        let mut depth = 0;
        for distance in 1.. {
            match self.after(distance) {
                Kind::OpenParen => depth += 1,
                Kind::CloseParen if depth == 1 => return Some(self.after(distance + 1)),
                Kind::CloseParen if depth > 1 => depth -= 1,
                kind if depth == 0 || kind == Kind::End => break,
                _ => {}
            }
        }
        None
    }

    /// Whether an arrow comes before anything that only a process holds.
    pub(super) fn starts_arm(&self) -> bool {
        let mut rest = (0..).map(|distance| self.after(distance));
        let is_landmark = |kind: &Kind| {
            kind.is_keyword()
                || matches!(
                    kind,
                    Kind::Arrow | Kind::UpperName | Kind::Bar | Kind::CloseBrace | Kind::End
                )
        };
        rest.find(is_landmark) == Some(Kind::Arrow)
    }

    pub(super) fn unclosed_bracket(&self) -> Option<usize> {
        if self.found != Kind::End && !self.found.closes() {
            return None;
        }
        let mut open = Vec::new();
        for index in self.tokens.declaration_around(self.error.at).start..self.error.at {
            match self.tokens.kind(index) {
                kind if kind.closer().is_some() => open.push(index),
                kind if kind.closes() => drop(open.pop()),
                _ => {}
            }
        }
        open.pop()
            .filter(|&index| self.tokens.kind(index).closer() != Some(self.found))
    }

    /// The `present` or `if` whose block ends just before this token.
    pub(super) fn else_belongs_to(&self) -> Option<Kind> {
        if self.before(1) != Kind::CloseBrace {
            return None;
        }
        let mut depth = 0usize;
        self.tokens.kinds[..self.error.at]
            .iter()
            .rev()
            .copied()
            .find(|&kind| {
                depth = (depth + usize::from(kind.closes()))
                    .saturating_sub(usize::from(kind.closer().is_some()));
                depth == 0 && matches!(kind, Kind::Present | Kind::If)
            })
    }
}
