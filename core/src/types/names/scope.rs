//! What a lower-case name means at a point of the program.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Namespace, Resolver};
use crate::diagnostic::{Code, Diagnostic};
use crate::program::{Constructor, FunctionId, Local, LocalId, TypeId};
use crate::syntax::ast;
use crate::types::library;
use crate::types::references::{Owner, Target};

pub(super) const BUILT_IN_VALUES: [(&str, Target); 6] = [
    ("true", Target::Constructor(Constructor::Bool(true))),
    ("false", Target::Constructor(Constructor::Bool(false))),
    ("succ", Target::Constructor(Constructor::Succ)),
    ("nil", Target::Constructor(Constructor::Nil)),
    ("cons", Target::Constructor(Constructor::Cons)),
    ("not", Target::Not),
];

/// The variables of one equation, one thread or `main`.
pub(super) struct Scope {
    owner: Owner,
    locals: Vec<Local>,
    /// The number of indices that each local takes.
    dimensions: Vec<usize>,
    visible: FxHashMap<Rc<str>, LocalId>,
    /// Each binding in force, with the one that it hides.
    bindings: Vec<(Rc<str>, Option<LocalId>)>,
}

impl Scope {
    pub(super) fn new(owner: Owner) -> Self {
        Self {
            owner,
            locals: Vec::new(),
            dimensions: Vec::new(),
            visible: FxHashMap::default(),
            bindings: Vec::new(),
        }
    }

    /// The id that the next local will get.
    pub(super) fn next_local(&self) -> LocalId {
        self.locals.len().into()
    }

    pub(super) fn dimensions(&self, local: LocalId) -> usize {
        self.dimensions[local.index()]
    }

    pub(super) fn local(&self, name: &str) -> Option<LocalId> {
        self.visible.get(name).copied()
    }

    pub(super) fn target(&self, local: LocalId) -> Target {
        Target::Local(self.owner, local)
    }
}

impl Resolver {
    /// Resolves the code of `owner`, and gives its locals too.
    pub(super) fn within<Node>(
        &mut self,
        owner: Owner,
        resolve: impl FnOnce(&mut Self) -> Node,
    ) -> (Node, Vec<Local>) {
        self.scope = Scope::new(owner);
        self.is_too_deep = false;
        let node = resolve(self);
        (
            node,
            std::mem::replace(&mut self.scope, Scope::new(owner)).locals,
        )
    }

    /// Forgets afterwards the variables that `resolve` binds.
    pub(super) fn scoped<Node>(&mut self, resolve: impl FnOnce(&mut Self) -> Node) -> Node {
        let outer = self.scope.bindings.len();
        let node = resolve(self);
        for (name, hidden) in self.scope.bindings.drain(outer..).rev() {
            match hidden {
                Some(local) => self.scope.visible.insert(name, local),
                None => self.scope.visible.remove(&name),
            };
        }
        node
    }

    /// Binds a variable. Those from `first_sibling` on are bound together, and must differ.
    pub(super) fn bind(
        &mut self,
        name: &ast::Name,
        first_sibling: LocalId,
        written: Option<TypeId>,
        dimensions: usize,
    ) -> LocalId {
        let local = self.scope.next_local();
        self.scope.locals.push(Local {
            name: name.text.to_string(),
            span: self.placed(name.span),
            ty: written.unwrap_or(self.unknown),
            annotated: written.is_some(),
        });
        self.scope.dimensions.push(dimensions);
        self.refer(name, self.scope.target(local));
        if &*name.text != "_" {
            let hidden = self.scope.visible.insert(name.text.clone(), local);
            self.scope.bindings.push((name.text.clone(), hidden));
            if let Some(twin) = hidden.filter(|&hidden| hidden >= first_sibling) {
                let hint = "give each its own name; to compare two values, use `==`";
                self.defined_twice(name, self.scope.locals[twin.index()].span, hint);
            }
        }
        local
    }

    /// The innermost meaning of a name, short of the library.
    pub(super) fn meaning(&self, name: &str) -> Option<Target> {
        let local = self.scope.local(name).map(|local| self.scope.target(local));
        let global = || {
            let is_in_file = self.library_use.is_none();
            self.globals[Namespace::Values as usize]
                .get(name)
                .copied()
                .filter(|_| is_in_file)
        };
        let built_in = || {
            BUILT_IN_VALUES
                .iter()
                .find(|(known, _)| *known == name)
                .map(|&(_, target)| target)
        };
        local.or_else(global).or_else(built_in)
    }

    /// The meaning of a name that is used as a `noun`, or else an error.
    pub(super) fn value(&mut self, noun: &str, name: &ast::Name) -> Option<Target> {
        let target = self.meaning(&name.text);
        match target {
            Some(target) => self.refer(name, target),
            None => self.undefined_value(noun, name),
        }
        target
    }

    /// The meaning of a name that is applied to arguments, or else an error.
    pub(super) fn callee(&mut self, name: &ast::Name) -> Option<Target> {
        if self.meaning(&name.text).is_none()
            && let Some(entry) = library::find(&name.text)
        {
            let target = Target::Function(self.library_function(entry, name));
            self.refer(name, target);
            return Some(target);
        }
        self.value("function or constructor", name)
    }

    fn library_function(&mut self, entry: library::Entry, used: &ast::Name) -> FunctionId {
        if let Some(&function) = self.library.get(entry.name) {
            return function;
        }
        // The library may need a function of its own that the file shadows.
        let mut name = entry.name.to_owned();
        while self.globals[Namespace::Values as usize].contains_key(name.as_str()) {
            name.push('\'');
        }
        let equations = entry.parse();
        let function = self.add_function(name, self.placed(used.span), equations[0].patterns.len());
        self.program.functions[function.index()].from_library = true;
        self.library.insert(entry.name, function);
        self.undefined_library.push((function, equations));
        function
    }

    fn undefined_value(&mut self, noun: &str, name: &ast::Name) {
        if self.problems.is_full() {
            return;
        }
        if &*name.text == "_" {
            let hint = "it only discards a value in a pattern: give the value a name there";
            return self.error(Code::Name, name.span, "`_` has no value", hint);
        }
        let mut others: Vec<&str> = self.scope.visible.keys().map(|name| &**name).collect();
        others.extend(BUILT_IN_VALUES.iter().map(|&(name, _)| name));
        if noun.starts_with("function") {
            others.extend(library::entries().map(|entry| entry.name));
        }
        let mut diagnostic = self.undefined(noun, name, Namespace::Values, &others);
        if noun == "signal" {
            diagnostic = offer_declaration(diagnostic, "signal", name);
        }
        self.problems.push(diagnostic);
    }

    /// Says that `name` stands for something else than what is `wanted` here.
    pub(super) fn misused(&mut self, name: &ast::Name, target: Target, wanted: &str) {
        let actual = match target {
            Target::Local(..) => "a variable",
            Target::Signal(_) => "a signal",
            Target::Constructor(_) => "a constructor",
            _ => "a function",
        };
        let message = format!("`{}` is {actual}, but {wanted} is needed here", name.text);
        let diagnostic = Diagnostic::error(Code::Type, name.span, message);
        let definition = match target {
            Target::Local(_, local) => Some(self.scope.locals[local.index()].span),
            _ => target.definition(&self.program),
        };
        self.problems.push(match definition {
            Some(span) => diagnostic.with_label(span, "defined here"),
            None => diagnostic,
        });
    }
}

/// Offers to start the file with `keyword name`.
pub(super) fn offer_declaration(
    mut diagnostic: Diagnostic,
    keyword: &str,
    name: &ast::Name,
) -> Diagnostic {
    let declaration = format!("{keyword} {}", name.text);
    diagnostic
        .hint
        .get_or_insert_with(|| format!("declare it with `{declaration}`"));
    diagnostic.with_edit(
        format!("Declare `{declaration}`"),
        Default::default(),
        declaration + "\n",
    )
}
