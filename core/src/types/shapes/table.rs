//! Unification of types with unknowns. Every walk is bounded in depth and in total work.

use ena::unify::{InPlaceUnificationTable, UnifyKey};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::Span;
use crate::program::{Type, TypeId, Types};
use crate::syntax::limits::{MAX_DEPTH, MAX_TYPE_SIZE, MAX_TYPING_WORK};

/// A type being inferred. Until inference ends, the program's `TypeId`s are these.
pub(super) type Term = TypeId;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Failure {
    Mismatch,
    /// The type would contain itself.
    Infinite,
    TooLarge,
}

#[derive(Clone)]
enum Node {
    /// A function is polymorphic in its open types, except those shared with a free signal.
    Open { is_generic: bool },
    /// The parts are terms, and the span is where the form was decided.
    Known(Type, Span),
}

#[derive(Default)]
pub(super) struct Table {
    classes: InPlaceUnificationTable<Key>,
    /// Meaningful at the root of each class.
    nodes: Vec<Node>,
    work: usize,
}

/// Turns terms into types, remembering the type and size of each.
pub(super) struct Exporter {
    /// What an open type becomes where it is not generic.
    open: Type,
    exported: FxHashMap<Term, Exported>,
}

#[derive(Clone, Copy)]
struct Exported {
    ty: TypeId,
    size: usize,
    height: usize,
}

impl Exporter {
    pub(super) fn new(open: Type) -> Self {
        Self {
            open,
            exported: FxHashMap::default(),
        }
    }
}

impl Table {
    pub(super) fn open(&mut self, is_generic: bool) -> Term {
        self.add(Node::Open { is_generic })
    }

    pub(super) fn known(&mut self, form: Type, origin: Span) -> Term {
        self.add(Node::Known(form, origin))
    }

    pub(super) fn form(&mut self, term: Term) -> Option<(Type, Span)> {
        match self.node(term).1 {
            Node::Known(form, origin) => Some((form, origin)),
            Node::Open { .. } => None,
        }
    }

    /// The shape of a written type, with an open type for each part that is unknown.
    pub(super) fn import(
        &mut self,
        types: &Types,
        ty: TypeId,
        origin: Span,
        is_generic: bool,
    ) -> Term {
        let mut form = types.get(ty).clone();
        match &mut form {
            Type::Variable(_) => return self.open(is_generic),
            Type::Signal(region, _) => *region = None,
            _ => {}
        }
        for part in form.parts_mut() {
            *part = self.import(types, *part, origin, is_generic);
        }
        self.known(form, origin)
    }

    pub(super) fn unify(&mut self, expected: Term, found: Term) -> Result<(), Failure> {
        self.unify_at(expected, found, 0)
    }

    /// A copy of a function's type with new open types for its generic ones.
    pub(super) fn instantiate(
        &mut self,
        terms: &[Term],
        is_generic: bool,
    ) -> Result<Vec<Term>, Failure> {
        let mut copies = FxHashMap::default();
        terms
            .iter()
            .map(|&term| self.copy(term, is_generic, &mut copies, 0))
            .collect()
    }

    pub(super) fn export(
        &mut self,
        term: Term,
        exporter: &mut Exporter,
        types: &mut Types,
    ) -> Result<TypeId, Failure> {
        Ok(self.export_at(term, exporter, types, 0)?.ty)
    }

    fn add(&mut self, node: Node) -> Term {
        self.nodes.push(node);
        TypeId(self.classes.new_key(()).0)
    }

    fn root(&mut self, term: Term) -> Term {
        TypeId(self.classes.find(Key(term.0)).0)
    }

    fn node(&mut self, term: Term) -> (Term, Node) {
        let root = self.root(term);
        (root, self.nodes[root.index()].clone())
    }

    fn visit(&mut self, term: Term, depth: usize) -> Result<(Term, Node), Failure> {
        let (root, node) = self.node(term);
        self.work += match &node {
            Node::Known(form, _) => 1 + form.parts().len(),
            Node::Open { .. } => 1,
        };
        if depth > MAX_DEPTH || self.work > MAX_TYPING_WORK {
            return Err(Failure::TooLarge);
        }
        Ok((root, node))
    }

    fn merge(&mut self, left: Term, right: Term, node: Node) {
        self.classes.union(Key(left.0), Key(right.0));
        let root = self.root(left);
        self.nodes[root.index()] = node;
    }

    fn unify_at(&mut self, expected: Term, found: Term, depth: usize) -> Result<(), Failure> {
        if self.root(expected) == self.root(found) {
            return Ok(());
        }
        let merged = match (self.visit(expected, depth)?, self.visit(found, depth)?) {
            ((open, Node::Open { is_generic }), (other, _))
            | ((other, _), (open, Node::Open { is_generic })) => {
                self.prepare_binding(open, is_generic, other, &mut FxHashSet::default(), depth)?;
                self.node(other).1
            }
            ((_, Node::Known(left, origin)), (_, Node::Known(right, _))) => {
                let is_same_form = match (&left, &right) {
                    (Type::List(_), Type::List(_)) | (Type::Signal(..), Type::Signal(..)) => true,
                    (Type::Tuple(left), Type::Tuple(right)) => left.len() == right.len(),
                    _ => left == right,
                };
                if !is_same_form {
                    return Err(Failure::Mismatch);
                }
                if left.parts().is_empty() {
                    // Kept apart, each still knows where it came from.
                    return Ok(());
                }
                for (&left, &right) in left.parts().iter().zip(right.parts()) {
                    self.unify_at(left, right, depth + 1)?;
                }
                Node::Known(left, origin)
            }
        };
        self.merge(expected, found, merged);
        Ok(())
    }

    /// Checks that `open` is not inside `term`, which is generic only if `open` is.
    fn prepare_binding(
        &mut self,
        open: Term,
        is_generic: bool,
        term: Term,
        seen: &mut FxHashSet<Term>,
        depth: usize,
    ) -> Result<(), Failure> {
        match self.visit(term, depth)? {
            (root, _) if root == open => return Err(Failure::Infinite),
            (root, Node::Open { is_generic: true }) => {
                self.nodes[root.index()] = Node::Open { is_generic }
            }
            (root, Node::Known(form, _)) if !form.parts().is_empty() && seen.insert(root) => {
                for &part in form.parts() {
                    self.prepare_binding(open, is_generic, part, seen, depth + 1)?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn copy(
        &mut self,
        term: Term,
        is_generic: bool,
        copies: &mut FxHashMap<Term, Term>,
        depth: usize,
    ) -> Result<Term, Failure> {
        let (root, node) = self.visit(term, depth)?;
        if let Some(&copy) = copies.get(&root) {
            return Ok(copy);
        }
        // A copy is kept in memory, so it counts for more than a visit.
        self.work += 4;
        let copy = match node {
            Node::Open { is_generic: true } => self.open(is_generic),
            Node::Known(mut form, origin) if !form.parts().is_empty() => {
                for part in form.parts_mut() {
                    *part = self.copy(*part, is_generic, copies, depth + 1)?;
                }
                self.known(form, origin)
            }
            _ => root,
        };
        copies.insert(root, copy);
        if copies.len() > MAX_TYPE_SIZE {
            return Err(Failure::TooLarge);
        }
        Ok(copy)
    }

    fn export_at(
        &mut self,
        term: Term,
        exporter: &mut Exporter,
        types: &mut Types,
        depth: usize,
    ) -> Result<Exported, Failure> {
        let root = self.root(term);
        if let Some(&exported) = exporter.exported.get(&root) {
            return Ok(exported);
        }
        let mut form = match self.node(root).1 {
            _ if depth > MAX_DEPTH => return Err(Failure::TooLarge),
            Node::Open { is_generic: true } if exporter.open != Type::UNKNOWN => {
                Type::Variable(root.0)
            }
            Node::Open { .. } => exporter.open.clone(),
            Node::Known(form, _) => form,
        };
        let (mut size, mut height) = (1, 0);
        for part in form.parts_mut() {
            let inner = self.export_at(*part, exporter, types, depth + 1)?;
            (*part, size, height) = (inner.ty, size + inner.size, height.max(inner.height + 1));
            if size > MAX_TYPE_SIZE || height > MAX_DEPTH {
                return Err(Failure::TooLarge);
            }
        }
        let exported = Exported {
            ty: types.intern(form),
            size,
            height,
        };
        exporter.exported.insert(root, exported);
        Ok(exported)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Key(u32);

impl UnifyKey for Key {
    type Value = ();

    fn index(&self) -> u32 {
        self.0
    }

    fn from_index(index: u32) -> Self {
        Self(index)
    }

    fn tag() -> &'static str {
        "type"
    }
}
