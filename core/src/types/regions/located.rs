//! Types whose signals have region variables, and their unification.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use crate::diagnostic::Span;
use crate::program::{RegionId, Type, TypeId, Types};
use crate::syntax::limits::MAX_TYPING_WORK;

/// What the type variables of a function stand for in one call.
pub(super) type Substitution = FxHashMap<u32, TypeId>;

pub(super) struct LocatedTypes {
    /// The program's types, then types in which a `RegionId` is a variable. The written regions
    /// are the first variables.
    types: Types,
    has_signal: Vec<bool>,
    classes: UnionFind<u32>,
    /// The written region of each class, at its root.
    written: Vec<Option<RegionId>>,
    /// Each pair of written regions that would have to be one, with the first place that says so.
    pub conflicts: FxHashMap<(RegionId, RegionId), Span>,
    pub work: usize,
}

impl LocatedTypes {
    pub(super) fn new(types: &Types, written_regions: usize) -> Self {
        let mut located = Self {
            types: Types::default(),
            has_signal: Vec::new(),
            classes: UnionFind::new(written_regions),
            written: (0..written_regions)
                .map(|region| Some(region.into()))
                .collect(),
            conflicts: FxHashMap::default(),
            work: 0,
        };
        types
            .ids()
            .for_each(|id| _ = located.intern(types.get(id).clone()));
        located
    }

    pub(super) fn is_exhausted(&self) -> bool {
        self.work > MAX_TYPING_WORK
    }

    pub(super) fn get(&self, ty: TypeId) -> &Type {
        self.types.get(ty)
    }

    pub(super) fn has_signal(&self, ty: TypeId) -> bool {
        self.has_signal[ty.index()]
    }

    pub(super) fn part(&self, ty: TypeId, position: usize) -> TypeId {
        self.get(ty).parts()[position]
    }

    /// The root of a variable's class, and the written region that it is, if any.
    pub(super) fn class(&mut self, variable: RegionId) -> (u32, Option<RegionId>) {
        let root = self.classes.find_mut(variable.0);
        (root, self.written[root as usize])
    }

    /// A shape with a new variable for each region that is not written.
    pub(super) fn fresh(&mut self, shape: TypeId) -> TypeId {
        self.work += 1;
        if !self.has_signal(shape) || self.is_exhausted() {
            return shape;
        }
        // A new type is kept in memory, so it counts for more than a visit.
        self.work += 8;
        let mut form = self.get(shape).clone();
        for part in form.parts_mut() {
            *part = self.fresh(*part);
        }
        if let Type::Signal(region @ None, _) = &mut form {
            *region = Some(RegionId(self.classes.new_set()));
            self.written.push(None);
        }
        self.intern(form)
    }

    /// Makes equal the regions of two types of one shape.
    pub(super) fn unify(&mut self, left: TypeId, right: TypeId, span: Span) {
        if left != right {
            self.relate(left, right, None, span);
        }
    }

    /// Like `unify`, for a type in a function's signature and the type that it has in a call.
    pub(super) fn unify_instance(
        &mut self,
        general: TypeId,
        actual: TypeId,
        substitution: &mut Substitution,
        span: Span,
    ) {
        self.relate(general, actual, Some(substitution), span);
    }

    fn relate(
        &mut self,
        left: TypeId,
        right: TypeId,
        mut substitution: Option<&mut Substitution>,
        span: Span,
    ) {
        self.work += 1;
        if !self.has_signal(right) || self.is_exhausted() {
            return;
        }
        match (self.get(left), self.get(right), &mut substitution) {
            (Type::Variable(variable), _, Some(substitution)) => {
                let first = *substitution.entry(*variable).or_insert(right);
                return self.unify(first, right, span);
            }
            (&Type::Signal(Some(left), _), &Type::Signal(Some(right), _), _) => {
                self.merge(left, right, span)
            }
            _ => {}
        }
        for position in 0..self.get(right).parts().len() {
            let (left, right) = (self.part(left, position), self.part(right, position));
            self.relate(left, right, substitution.as_deref_mut(), span);
        }
    }

    fn merge(&mut self, left: RegionId, right: RegionId, span: Span) {
        match (self.class(left).1, self.class(right).1) {
            (Some(expected), Some(found)) if expected != found => {
                if !self.conflicts.contains_key(&(found, expected)) {
                    self.conflicts.entry((expected, found)).or_insert(span);
                }
            }
            (expected, found) => {
                self.classes.union(left.0, right.0);
                let (root, _) = self.class(left);
                self.written[root as usize] = expected.or(found);
            }
        }
    }

    fn intern(&mut self, form: Type) -> TypeId {
        let has_signal = matches!(form, Type::Signal(..))
            || form.parts().iter().any(|&part| self.has_signal(part));
        let ty = self.types.intern(form);
        if ty.index() == self.has_signal.len() {
            self.has_signal.push(has_signal);
        }
        ty
    }
}
