//! Divides a path by the equation that fits a call.

use std::collections::BTreeMap;

use super::explorer::{Cases, Explorer};
use super::proof::Detail;
use super::state::{Head, State, Value, is_constant, siblings};
use crate::program::{Constructor, FunctionId, LocalId, Pattern, PatternKind, Type, TypeId};
use crate::sizes::{Polynomial, Term};

pub(super) type Locals = BTreeMap<LocalId, Value>;

impl Explorer<'_> {
    /// Any value of the type.
    pub(super) fn unknown(&self, state: &mut State, ty: TypeId, ceiling: Option<Term>) -> Value {
        let size = match self.context.bounds.size(ty) {
            Some(0) => Polynomial::zero(),
            by_type => {
                let size = state.facts.unknown();
                state.cap(&size, ceiling, by_type);
                size
            }
        };
        match self.context.program.types.get(ty) {
            Type::Nat => Value::number(size),
            _ => state.opaque(size),
        }
    }

    /// Every case, with the first equation that fits in it. The equations are exhaustive.
    pub(super) fn enter(
        &self,
        state: State,
        function: FunctionId,
        arguments: &[Value],
    ) -> Cases<(usize, Locals)> {
        let mut entered = Vec::new();
        let mut missed = vec![state];
        let equations = &self.context.program.function(function).equations;
        for (index, equation) in equations.iter().enumerate() {
            for state in std::mem::take(&mut missed) {
                let start = vec![(state.fork(self.work)?, Locals::new())];
                let mut misses = Vec::new();
                let hits = self.fit_all(start, &equation.patterns, arguments, &mut misses)?;
                if hits.is_empty() || (self.detail == Detail::Coarse && misses.len() > 1) {
                    misses = vec![state];
                }
                missed.append(&mut misses);
                entered.extend(hits.into_iter().map(|(hit, locals)| (hit, (index, locals))));
            }
        }
        Some(entered)
    }

    /// The cases in which the value is built by the constructor, with its parts. The other cases
    /// go to `misses`. Not for `succ`.
    pub(super) fn take_apart(
        &self,
        mut state: State,
        value: &Value,
        constructor: Constructor,
        fields: &[Pattern],
        misses: &mut Vec<State>,
    ) -> Cases<Vec<Value>> {
        let mut others = match state.head(value) {
            Head::Is(head, parts) if head == constructor => {
                return Some(vec![(state, parts.to_vec())]);
            }
            Head::Is(head, _) => vec![head],
            Head::OneOf(constructors) => constructors.to_vec(),
            Head::Any => siblings(self.context.program, constructor),
        };
        self.work.spend(others.len() / 8)?;
        let Some(place) = others.iter().position(|&other| other == constructor) else {
            misses.push(state);
            return Some(Vec::new());
        };
        others.remove(place);
        if !others.is_empty() {
            misses.extend(self.restrict(state.fork(self.work)?, value, others)?);
        }
        let part =
            |field: &Pattern| self.unknown(&mut state, field.ty, Some(value.size.clone().into()));
        let parts: Vec<_> = fields.iter().map(part).collect();
        state.learn(value, Head::Is(constructor, parts.clone().into()));
        let size = state.build(constructor, parts.clone()).size;
        let cases = state.equal(&size, &value.size, self.work)?;
        Some(
            cases
                .into_iter()
                .map(|case| (case, parts.clone()))
                .collect(),
        )
    }

    /// The cases in which a value, not yet taken apart, is built by one of the constructors.
    pub(super) fn restrict(
        &self,
        mut state: State,
        value: &Value,
        constructors: Vec<Constructor>,
    ) -> Option<Vec<State>> {
        let is_constant =
            |&constructor: &Constructor| is_constant(self.context.program, constructor);
        let constants = constructors.iter().filter(|it| is_constant(it)).count();
        let all = constructors.len();
        state.learn(value, Head::OneOf(constructors.into()));
        match constants {
            0 => state.above(&value.size, &Polynomial::zero(), self.work),
            _ if constants == all => state.equal(&value.size, &Polynomial::zero(), self.work),
            _ => Some(vec![state]),
        }
    }

    /// The cases in which two numbers differ.
    pub(super) fn unequal(
        &self,
        state: State,
        left: &Polynomial,
        right: &Polynomial,
    ) -> Option<Vec<State>> {
        let mut cases = state.fork(self.work)?.above(left, right, self.work)?;
        cases.extend(state.fork(self.work)?.above(right, left, self.work)?);
        match self.detail == Detail::Coarse && cases.len() > 1 {
            true => Some(vec![state]),
            false => Some(cases),
        }
    }

    fn fit_all(
        &self,
        mut hits: Vec<(State, Locals)>,
        patterns: &[Pattern],
        values: &[Value],
        misses: &mut Vec<State>,
    ) -> Cases<Locals> {
        for (pattern, value) in patterns.iter().zip(values) {
            for (state, locals) in std::mem::take(&mut hits) {
                hits.extend(self.fit(state, locals, pattern, value, misses)?);
            }
        }
        Some(hits)
    }

    fn fit(
        &self,
        state: State,
        mut locals: Locals,
        pattern: &Pattern,
        value: &Value,
        misses: &mut Vec<State>,
    ) -> Cases<Locals> {
        let (cases, fields): (Vec<(State, Vec<Value>)>, &[Pattern]) = match &pattern.kind {
            PatternKind::Wildcard => return Some(vec![(state, locals)]),
            PatternKind::Bind(local) => {
                locals.insert(*local, value.clone());
                return Some(vec![(state, locals)]);
            }
            PatternKind::Number(number) => {
                let number = Polynomial::constant(*number);
                misses.extend(self.unequal(state.fork(self.work)?, &value.size, &number)?);
                let cases = state.equal(&value.size, &number, self.work)?;
                (
                    cases.into_iter().map(|case| (case, Vec::new())).collect(),
                    &[],
                )
            }
            PatternKind::Construct(Constructor::Succ, fields) => {
                let (zero, one) = (Polynomial::zero(), Polynomial::constant(1u8));
                misses.extend(
                    state
                        .fork(self.work)?
                        .equal(&value.size, &zero, self.work)?,
                );
                let (cases, less) = state.at_least(&value.size, &one, self.work)?;
                let with_part = |case| (case, vec![Value::number(less.clone())]);
                (cases.into_iter().map(with_part).collect(), fields)
            }
            PatternKind::Construct(constructor, fields) => (
                self.take_apart(state, value, *constructor, fields, misses)?,
                fields,
            ),
        };
        let mut hits = Vec::new();
        for (state, parts) in cases {
            self.work.spend(1 + locals.len())?;
            hits.extend(self.fit_all(vec![(state, locals.clone())], fields, &parts, misses)?);
        }
        Some(hits)
    }
}
