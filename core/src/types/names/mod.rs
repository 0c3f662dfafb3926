//! Name resolution: from the syntax tree to a [`Program`] whose types are still unknown.
//!
//! What cannot be resolved is reported and replaced by code that fits any type, so that one
//! mistake gives one error.

mod attributes;
mod declarations;
mod definitions;
mod expressions;
mod patterns;
mod processes;
mod scope;
mod written_types;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::references::{Owner, Reference, Target};
use super::wording::{closest, count, did_you_mean};
use super::{Draft, Problems};
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::program::{FunctionId, LocalId, Program, Type, TypeId};
use crate::syntax::ast;
use crate::syntax::limits::{self, MAX_DEPTH};
use scope::Scope;

/// Stands for a name that could not be resolved.
const UNRESOLVED: LocalId = LocalId(u32::MAX);

pub(super) fn resolve(declarations: &[ast::Declaration], constants: &[(String, u64)]) -> Draft {
    let mut program = Program::default();
    let mut resolver = Resolver {
        unknown: program.types.intern(Type::UNKNOWN),
        program,
        problems: Problems::default(),
        references: Vec::new(),
        globals: Default::default(),
        library: FxHashMap::default(),
        undefined_library: Vec::new(),
        library_use: None,
        scope: Scope::new(Owner::Main),
        place: Place::Elsewhere,
        depth: 0,
        is_too_deep: false,
        reads: 0,
    };
    let declared = resolver.declare(declarations);
    resolver.override_constants(constants);
    resolver.define(declared);
    resolver.check_resets();
    Draft {
        program: resolver.program,
        references: resolver.references,
        problems: resolver.problems,
    }
}

struct Resolver {
    program: Program,
    problems: Problems,
    references: Vec<Reference>,
    unknown: TypeId,
    /// The file's definitions, by `Namespace`.
    globals: [FxHashMap<Rc<str>, Target>; 5],
    /// The library functions in use.
    library: FxHashMap<&'static str, FunctionId>,
    undefined_library: Vec<(FunctionId, Vec<ast::Equation>)>,
    /// While a library function is resolved, the place in the file that first needed it.
    library_use: Option<Span>,
    scope: Scope,
    place: Place,
    depth: usize,
    /// Whether the depth of the current declaration has been reported.
    is_too_deep: bool,
    reads: usize,
}

#[derive(Clone, Copy)]
enum Namespace {
    Values,
    Threads,
    Constants,
    Types,
    Regions,
}

/// Where the expression being resolved stands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Continuation,
    FreeSignalDimension,
    Elsewhere,
}

impl Resolver {
    fn error(
        &mut self,
        code: Code,
        span: Span,
        message: impl Into<String>,
        hint: impl Into<String>,
    ) {
        self.problems
            .push(Diagnostic::error(code, span, message).with_hint(hint));
    }

    /// The library's text is not in the file, so its code is placed where it is first used.
    fn placed(&self, span: Span) -> Span {
        self.library_use.unwrap_or(span)
    }

    fn refer(&mut self, name: &ast::Name, target: Target) {
        if self.library_use.is_none() {
            let span = name.span;
            self.references.push(Reference { span, target });
        }
    }

    fn global(&mut self, namespace: Namespace, name: &ast::Name) -> Option<Target> {
        let target = *self.globals[namespace as usize].get(&name.text)?;
        self.refer(name, target);
        Some(target)
    }

    /// Says that there is no such `noun`, suggesting a name of `namespace` or of `others`.
    fn undefined(
        &self,
        noun: &str,
        name: &ast::Name,
        namespace: Namespace,
        others: &[&str],
    ) -> Diagnostic {
        let message = format!("there is no {noun} named `{}`", name.text);
        let diagnostic = Diagnostic::error(Code::Name, name.span, message);
        if self.problems.is_full() {
            return diagnostic;
        }
        let defined = self.globals[namespace as usize].keys().map(|name| &**name);
        did_you_mean(
            diagnostic,
            closest(&name.text, defined.chain(others.iter().copied())),
        )
    }

    fn defined_twice(&mut self, name: &ast::Name, first: Span, hint: &str) {
        let message = format!("`{}` is defined twice", name.text);
        let diagnostic = Diagnostic::error(Code::Name, name.span, message);
        self.problems.push(
            diagnostic
                .with_label(first, "first defined here")
                .with_hint(hint),
        );
    }

    /// Whether `target` is given as many arguments as it takes.
    fn check_arity(
        &mut self,
        name: &ast::Name,
        target: Target,
        takes: usize,
        given: usize,
    ) -> bool {
        if takes != given {
            let message = format!(
                "`{}` takes {}, but is given {given}",
                name.text,
                count(takes, "argument")
            );
            let mut diagnostic = Diagnostic::error(Code::Type, name.span, message);
            if let Some(definition) = target.definition(&self.program) {
                diagnostic = diagnostic.with_label(definition, "defined here");
            }
            self.problems.push(diagnostic);
        }
        takes == given
    }

    /// Resolves something `levels` further down the tree, unless that is too deep.
    fn deeper<Node>(
        &mut self,
        levels: usize,
        span: Span,
        resolve: impl FnOnce(&mut Self) -> Node,
    ) -> Option<Node> {
        if self.depth + levels > MAX_DEPTH {
            self.report_depth(span);
            return None;
        }
        self.depth += levels;
        let node = resolve(self);
        self.depth -= levels;
        Some(node)
    }

    fn report_depth(&mut self, span: Span) {
        if !std::mem::replace(&mut self.is_too_deep, true) {
            let message = format!("this is more than {MAX_DEPTH} operations deep");
            let hint = "each link of a chain or of a list pattern is one level: split it between functions";
            self.problems.push(limits::exceeded(span, message, hint));
        }
    }
}
