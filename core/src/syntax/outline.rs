//! Finds where declarations end and how deep they nest, before the parser recurses into them.

use super::limits::{self, MAX_NESTING};
use super::token::{Kind, Tokens};
use crate::diagnostic::Diagnostic;
use crate::program::Operator;

/// Puts an `End` after each declaration, so that an error in one never spills into the next.
pub(super) fn mark_declarations(mut tokens: Tokens<'_>) -> Result<Tokens<'_>, Box<Diagnostic>> {
    let mut marked = Tokens {
        source: tokens.source,
        comments: std::mem::take(&mut tokens.comments),
        ..Tokens::default()
    };
    let mut nesting = Nesting::default();
    let mut in_attributes = false;
    for (index, (&kind, &span)) in tokens.kinds.iter().zip(&tokens.spans).enumerate() {
        if starts_declaration(&tokens, index, nesting.outer_depths.is_empty()) {
            if index > 0 && !in_attributes {
                marked.push(Kind::End, tokens.span(index - 1).after());
                nesting = Nesting::default();
            }
            in_attributes = kind == Kind::At;
        }
        nesting.read(kind, tokens.kind_before(index, 1));
        if nesting.depth > MAX_NESTING {
            let message = format!("this is nested more than {MAX_NESTING} levels deep");
            let hint = "move the inner part into a function or a thread of its own";
            return Err(Box::new(limits::exceeded(span, message, hint)));
        }
        marked.push(kind, span);
    }
    if let Some(last) = tokens.spans.last() {
        marked.push(Kind::End, last.after());
    }
    Ok(marked)
}

/// A keyword that is misused as a name, as in `emit input(1)`, starts nothing.
fn starts_declaration(tokens: &Tokens, index: usize, outside_brackets: bool) -> bool {
    let next = tokens.kind(index + 1);
    let is_followed_rightly = match tokens.kind(index) {
        Kind::At => next == Kind::LowerName,
        Kind::Type | Kind::Region | Kind::Const | Kind::Signal | Kind::Fun | Kind::Thread => {
            next.is_name()
        }
        Kind::Main => next == Kind::Equals,
        Kind::Input => matches!(next, Kind::Number | Kind::Operator(Operator::Multiply)),
        _ => return false,
    };
    is_followed_rightly || outside_brackets && tokens.starts_line(index)
}

#[derive(Default)]
struct Nesting {
    depth: usize,
    /// The depth just before each bracket that is open.
    outer_depths: Vec<usize>,
}

impl Nesting {
    fn read(&mut self, kind: Kind, previous: Kind) {
        match kind {
            // A chain of `else if` is parsed flat.
            Kind::If if previous != Kind::Else => self.depth += 1,
            Kind::Comma | Kind::Bar => self.leave_conditionals(),
            _ if kind.closer().is_some() => {
                if kind == Kind::OpenBrace {
                    self.leave_conditionals();
                }
                self.outer_depths.push(self.depth);
                self.depth += 1;
            }
            _ if kind.closes() => self.depth = self.outer_depths.pop().unwrap_or(self.depth),
            _ => {}
        }
    }

    fn leave_conditionals(&mut self) {
        self.depth = self.outer_depths.last().map_or(0, |outer| outer + 1);
    }
}
