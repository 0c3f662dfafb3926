//! Requiring a type, and explaining it when the code has another.

use super::Inference;
use super::table::{Exporter, Failure, Term};
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::program::{Constructor, FunctionId, Operator, ThreadId, Type};
use crate::syntax::limits::{self, MAX_DEPTH, MAX_TYPE_SIZE};

/// Why a place expects its type.
#[derive(Clone, Copy)]
pub(super) enum Reason {
    None,
    Condition,
    /// An index, the size of a family or an end of a range.
    Count,
    Signal,
    Emitted,
    Item,
    Pattern,
    Operand(Operator),
    Result(FunctionId),
    Argument(FunctionId, usize),
    Parameter(ThreadId, usize),
}

impl Reason {
    pub(super) fn inside(constructor: Constructor) -> Self {
        match constructor {
            Constructor::Cons => Self::Item,
            _ => Self::None,
        }
    }
}

impl Inference<'_> {
    pub(super) fn expect(&mut self, expected: Term, found: Term, span: Span, reason: Reason) {
        match self.table.unify(expected, found) {
            Ok(()) => {}
            Err(Failure::TooLarge) => self.report_too_large(span),
            Err(_) if self.problems.is_full() => {}
            Err(Failure::Infinite) => {
                let diagnostic = Diagnostic::error(Code::Type, span, "the type of this would have to contain itself")
                    .with_hint("a type is recursive only by name: declare one, as in `type link = link(sig(link))`");
                self.problems.push(diagnostic);
            }
            Err(Failure::Mismatch) => self.report_mismatch(expected, found, span, reason),
        }
    }

    pub(super) fn expect_form(&mut self, expected: Term, form: Type, span: Span, reason: Reason) {
        let found = self.table.known(form, span);
        self.expect(expected, found, span, reason);
    }

    pub(super) fn report_too_large(&mut self, span: Span) {
        if !std::mem::replace(&mut self.is_too_large, true) {
            let hint = format!(
                "a type may have {MAX_TYPE_SIZE} parts and {MAX_DEPTH} levels; one declared with `type` counts as one"
            );
            self.problems.push(limits::exceeded(
                span,
                "the types here grow too large",
                &hint,
            ));
        }
    }

    fn report_mismatch(&mut self, expected: Term, found: Term, span: Span, reason: Reason) {
        let (expected_text, found_text) = (self.describe(expected), self.describe(found));
        let message = match reason {
            Reason::Signal => format!("expected a signal, found `{found_text}`"),
            Reason::Pattern => format!(
                "this pattern is for `{found_text}`, but the value has type `{expected_text}`"
            ),
            Reason::Emitted => {
                format!("this signal carries `{expected_text}`, but is sent `{found_text}`")
            }
            _ => format!("expected `{expected_text}`, found `{found_text}`"),
        };
        let mut diagnostic = Diagnostic::error(Code::Type, span, message);
        for (term, text) in [(expected, expected_text), (found, found_text)] {
            if let Some((_, origin)) = self.table.form(term)
                && origin != Span::default()
                && (origin.end <= span.start || span.end <= origin.start)
            {
                diagnostic = diagnostic.with_label(origin, format!("`{text}` comes from here"));
            }
        }
        diagnostic.hint = self.explain(reason);
        self.problems.push(diagnostic);
    }

    fn describe(&mut self, term: Term) -> String {
        match self.table.export(
            term,
            &mut Exporter::new(Type::UNKNOWN),
            &mut self.program.types,
        ) {
            Ok(ty) => self.program.show_type(ty),
            Err(_) => "…".to_owned(),
        }
    }

    fn explain(&self, reason: Reason) -> Option<String> {
        Some(match reason {
            Reason::None | Reason::Pattern => return None,
            Reason::Condition => {
                "a condition is `true` or `false`; a signal is tested with `present`".to_owned()
            }
            Reason::Count => "indices, sizes and the ends of a range are numbers".to_owned(),
            Reason::Signal => "only a signal can be emitted or read".to_owned(),
            Reason::Emitted => {
                "all the values on a signal have one type, and a bare `emit s` sends `()`"
                    .to_owned()
            }
            Reason::Item => {
                "all the items of a list have one type, and `::` puts one item before a list"
                    .to_owned()
            }
            Reason::Operand(operator) => {
                let operands = match operator {
                    Operator::Equal | Operator::NotEqual => "values of one type",
                    Operator::And | Operator::Or => "conditions",
                    _ => "numbers",
                };
                format!("`{}` takes two {operands}", operator.symbol())
            }
            Reason::Result(id) => format!(
                "every result of `{}` has one type",
                self.program.function(id).name
            ),
            Reason::Argument(id, position) => {
                format!(
                    "this is argument {} of `{}`",
                    position + 1,
                    self.program.function(id).name
                )
            }
            Reason::Parameter(id, position) => {
                let thread = self.program.thread(id);
                let parameter = &thread.locals[position].name;
                format!(
                    "this is `{parameter}` of `{}`, and a thread has the same types in every call",
                    thread.name
                )
            }
        })
    }
}
