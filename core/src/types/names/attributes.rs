//! `@reset`, `@status`, `@keep` and `@size`.

use rustc_hash::FxHashMap;

use super::Resolver;
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::program::{Bound, FunctionId, LocalId, Operator, SizeAnnotation, Status, ThreadId};
use crate::syntax::ast::{self, Attribute, ExprKind};
use crate::types::wording::{closest, count, did_you_mean};

/// Each attribute, with how it is written.
const FORMS: [(&str, &str); 4] = [
    ("reset", "`@reset`"),
    ("status", "`@status(lex)` or `@status(mset)`"),
    ("keep", "`@keep(x, y)`, naming parameters"),
    ("size", "`@size(x, y -> max(x, y) + 1)`"),
];

/// The position of each name that an attribute lists.
type Positions<'a> = FxHashMap<&'a str, usize>;

impl Resolver {
    pub(super) fn thread_attributes(
        &mut self,
        id: ThreadId,
        written: &ast::Thread,
        attributes: &[Attribute],
    ) {
        for attribute in self.distinct(attributes) {
            let span = attribute.span;
            match (
                &*attribute.name.text,
                attribute.arguments.as_deref(),
                &attribute.bound,
            ) {
                ("reset", None, None) => self.program.threads[id.index()].reset = Some(span),
                ("status", Some([order]), None) if matches!(&*order.text, "lex" | "mset") => {
                    let status = if &*order.text == "lex" {
                        Status::Lex
                    } else {
                        Status::Mset
                    };
                    self.program.threads[id.index()].status = Some((status, span));
                }
                ("keep", Some(names), None) => {
                    let kept = self.kept_parameters(written, names);
                    self.program.threads[id.index()].keep = Some((kept, span));
                }
                ("size", Some(names), Some(bound)) => {
                    self.program.threads[id.index()].size = self.size(names, bound, span);
                }
                _ => self.malformed(attribute),
            }
        }
        let thread = self.program.thread(id);
        if let (Some(reset), Some((kept, span))) = (thread.reset, &thread.keep)
            && kept.len() < thread.arity
        {
            let message = format!(
                "`{}` is a reset point, so it keeps all its parameters",
                thread.name
            );
            let diagnostic = removable(*span, message).with_label(reset, "made a reset point here");
            self.problems
                .push(diagnostic.with_hint("remove `@keep` or `@reset`"));
        }
    }

    /// Needs every thread's body.
    pub(super) fn check_resets(&mut self) {
        for (thread, obstacle) in self
            .program
            .threads
            .iter()
            .zip(self.program.reset_obstacles())
        {
            if let Some((reset, call)) = thread.reset.zip(obstacle) {
                let message = format!(
                    "`{}` cannot be a reset point: it is called within an instant",
                    thread.name
                );
                let diagnostic = removable(reset, message)
                    .with_label(call, "this call does not wait for the next instant")
                    .with_hint("a reset point starts with `pause`, or is called only after `pause.` or the `else` of a `present`");
                self.problems.push(diagnostic);
            }
        }
    }

    /// For the equation of `id` that is about to be defined.
    pub(super) fn function_attributes(&mut self, id: FunctionId, attributes: &[Attribute]) {
        if !self.program.function(id).equations.is_empty() {
            return self.refuse_attributes(
                attributes,
                "a function's attribute goes before its first equation",
            );
        }
        for attribute in self.distinct(attributes) {
            match (
                &*attribute.name.text,
                attribute.arguments.as_deref(),
                &attribute.bound,
            ) {
                ("size", Some(names), Some(bound)) => {
                    let size = self.size(names, bound, attribute.span);
                    let function = &mut self.program.functions[id.index()];
                    function.size = size;
                    if function.parameters.len() != names.len() {
                        let message = format!(
                            "`@size` names {}, but `{}` takes {}",
                            count(names.len(), "variable"),
                            function.name,
                            count(function.parameters.len(), "argument"),
                        );
                        self.error(
                            Code::Annotation,
                            attribute.span,
                            message,
                            "name one variable for each argument",
                        );
                    }
                }
                ("reset" | "status" | "keep", ..) => {
                    self.refuse_attributes(
                        std::slice::from_ref(attribute),
                        "a function takes only `@size`",
                    );
                }
                _ => self.malformed(attribute),
            }
        }
    }

    pub(super) fn refuse_attributes(&mut self, attributes: &[Attribute], hint: &str) {
        for attribute in attributes {
            let message = format!("`@{}` does not belong here", attribute.name.text);
            self.problems
                .push(removable(attribute.span, message).with_hint(hint));
        }
    }

    fn distinct<'a>(&mut self, attributes: &'a [Attribute]) -> Vec<&'a Attribute> {
        let mut seen = FxHashMap::default();
        let is_first = |attribute: &&'a Attribute| {
            let first = *seen.entry(&attribute.name.text).or_insert(attribute.span);
            if first != attribute.span {
                let message = format!("`@{}` is written twice", attribute.name.text);
                self.problems
                    .push(removable(attribute.span, message).with_label(first, "first here"));
            }
            first == attribute.span
        };
        attributes.iter().filter(is_first).collect()
    }

    fn malformed(&mut self, attribute: &Attribute) {
        let name = &attribute.name;
        if let Some((_, form)) = FORMS.iter().find(|(known, _)| **known == *name.text) {
            let message = format!("this is not how `@{}` is written", name.text);
            return self.error(
                Code::Annotation,
                attribute.span,
                message,
                format!("write {form}"),
            );
        }
        let diagnostic = Diagnostic::error(
            Code::Annotation,
            name.span,
            format!("there is no attribute `@{}`", name.text),
        )
        .with_hint("the attributes are `@reset`, `@status`, `@keep` and `@size`");
        self.problems.push(did_you_mean(
            diagnostic,
            closest(&name.text, FORMS.map(|(known, _)| known)),
        ));
    }

    fn positions<'a>(&mut self, names: &'a [ast::Name]) -> Positions<'a> {
        let mut positions = Positions::default();
        for (position, name) in names.iter().enumerate() {
            if *positions.entry(&name.text).or_insert(position) != position && &*name.text != "_" {
                self.error(
                    Code::Annotation,
                    name.span,
                    format!("`{}` is named twice", name.text),
                    "name it once",
                );
            }
        }
        positions.remove("_");
        positions
    }

    /// In the order of the parameters.
    fn kept_parameters(&mut self, thread: &ast::Thread, names: &[ast::Name]) -> Vec<LocalId> {
        self.positions(names);
        let mut kept = Vec::new();
        for name in names {
            if let Some(local) = self.scope.local(&name.text) {
                self.refer(name, self.scope.target(local));
                kept.push(local);
            } else {
                let parameters = thread
                    .parameters
                    .iter()
                    .map(|parameter| &*parameter.name.text);
                self.not_among(
                    name,
                    &format!("a parameter of `{}`", thread.name.text),
                    parameters,
                );
            }
        }
        kept.sort();
        kept
    }

    fn not_among<'a>(
        &mut self,
        name: &ast::Name,
        what: &str,
        known: impl Iterator<Item = &'a str>,
    ) {
        if !self.problems.is_full() {
            let diagnostic = Diagnostic::error(
                Code::Annotation,
                name.span,
                format!("`{}` is not {what}", name.text),
            );
            self.problems
                .push(did_you_mean(diagnostic, closest(&name.text, known)));
        }
    }

    fn size(
        &mut self,
        names: &[ast::Name],
        bound: &ast::Expr,
        span: Span,
    ) -> Option<SizeAnnotation> {
        let positions = self.positions(names);
        Some(SizeAnnotation {
            variables: names.iter().map(|name| name.text.to_string()).collect(),
            bound: self.bound(bound, &positions)?,
            span,
        })
    }

    fn bound(&mut self, written: &ast::Expr, positions: &Positions) -> Option<Bound> {
        let all =
            |operators: &[Operator], wanted| operators.iter().all(|&operator| operator == wanted);
        let (join, parts): (fn(_) -> _, _) = match &written.kind {
            ExprKind::Number(number) => return Some(Bound::Number(*number)),
            ExprKind::Name(ast::Signal { name, indices, .. }) if indices.is_empty() => {
                let position = positions.get(&*name.text).copied();
                if position.is_none() {
                    self.not_among(
                        name,
                        "among the variables before `->`",
                        positions.keys().copied(),
                    );
                }
                return position.map(Bound::Variable);
            }
            ExprKind::Chain(parts, operators) if all(operators, Operator::Add) => {
                (Bound::Sum, parts)
            }
            ExprKind::Chain(parts, operators) if all(operators, Operator::Multiply) => {
                (Bound::Product, parts)
            }
            ExprKind::Apply(name, parts) if &*name.text == "max" && !parts.is_empty() => {
                (Bound::Max, parts)
            }
            _ => {
                let hint = "a bound is made of numbers, its variables, `+`, `*` and `max(…)`";
                self.error(
                    Code::Annotation,
                    written.span,
                    "this cannot be part of a bound",
                    hint,
                );
                return None;
            }
        };
        let resolve = |this: &mut Self| {
            parts
                .iter()
                .map(|part| this.bound(part, positions))
                .collect::<Option<_>>()
        };
        self.deeper(1, written.span, resolve)?.map(join)
    }
}

fn removable(span: Span, message: String) -> Diagnostic {
    Diagnostic::error(Code::Annotation, span, message).with_edit("Remove the attribute", span, "")
}
