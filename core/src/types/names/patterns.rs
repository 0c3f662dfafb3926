//! Patterns, where a name is a constructor if one is in scope, and otherwise a new variable.

use super::Resolver;
use super::expressions::tuple_of;
use crate::diagnostic::Span;
use crate::program::{Constructor, LocalId, Pattern, PatternKind};
use crate::syntax::ast;
use crate::types::references::Target;

impl Resolver {
    /// The variables from `first` on belong to these patterns.
    pub(super) fn patterns(&mut self, written: &[ast::Pattern], first: LocalId) -> Vec<Pattern> {
        written
            .iter()
            .map(|pattern| self.pattern(pattern, first))
            .collect()
    }

    pub(super) fn pattern(&mut self, written: &ast::Pattern, first: LocalId) -> Pattern {
        let kind = self.deeper(1, written.span, |this| this.pattern_kind(written, first));
        self.pattern_node(
            kind.flatten().unwrap_or(PatternKind::Wildcard),
            written.span,
        )
    }

    fn pattern_node(&self, kind: PatternKind, span: Span) -> Pattern {
        Pattern {
            kind,
            ty: self.unknown,
            span: self.placed(span),
        }
    }

    fn pattern_kind(&mut self, written: &ast::Pattern, first: LocalId) -> Option<PatternKind> {
        match &written.kind {
            ast::PatternKind::Number(number) => Some(PatternKind::Number(*number)),
            ast::PatternKind::Named(name, parts) => self.named_pattern(name, parts, first),
            ast::PatternKind::Tuple(parts) => Some(PatternKind::Construct(
                tuple_of(parts.len()),
                self.patterns(parts, first),
            )),
            ast::PatternKind::List(items) | ast::PatternKind::Cons(items) => {
                let mut items = self.deeper(items.len(), written.span, |this| {
                    this.patterns(items, first)
                })?;
                if let ast::PatternKind::List(_) = written.kind {
                    items.push(self.pattern_node(
                        PatternKind::Construct(Constructor::Nil, Vec::new()),
                        written.span,
                    ));
                }
                let list = items.into_iter().rev().reduce(|tail, head| {
                    let span = head.span.to(tail.span);
                    self.pattern_node(
                        PatternKind::Construct(Constructor::Cons, vec![head, tail]),
                        span,
                    )
                });
                Some(list?.kind)
            }
        }
    }

    fn named_pattern(
        &mut self,
        name: &ast::Name,
        parts: &[ast::Pattern],
        first: LocalId,
    ) -> Option<PatternKind> {
        let is_constant = matches!(
            self.meaning(&name.text),
            Some(Target::Constructor(constructor)) if self.constructor_arity(constructor) == 0
        );
        if parts.is_empty() && !is_constant {
            return Some(match &*name.text {
                "_" => PatternKind::Wildcard,
                _ => PatternKind::Bind(self.bind(name, first, None, 0)),
            });
        }
        let target = self.value("constructor", name);
        let parts = self.patterns(parts, first);
        let Target::Constructor(constructor) = target? else {
            self.misused(name, target?, "a constructor");
            return None;
        };
        self.check_arity(
            name,
            target?,
            self.constructor_arity(constructor),
            parts.len(),
        )
        .then_some(PatternKind::Construct(constructor, parts))
    }
}
