//! What is known of values at one point of one path.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::facts::Facts;
use crate::diagnostic::Span;
use crate::program::{Constructor, FunctionId, Program, Type, TypeId};
use crate::sizes::{Polynomial, Term, Variable, Work};

/// A larger value is known by its size alone, so that no value is deep or slow to compare.
const MAX_CONSTRUCTORS: usize = 32;

#[derive(Clone, Default)]
pub(super) struct State {
    pub facts: Facts,
    /// For some slots, an upper bound in earlier slots.
    pub ceilings: BTreeMap<Variable, Rc<Ceiling>>,
    /// What has been learnt of each `Shape::Unknown`.
    knowledge: Vec<Head>,
    /// All the steps so far, but those of `calls`.
    pub steps: u64,
    /// The calls so far that were not unfolded.
    pub calls: Vec<Rc<Call>>,
}

pub(super) struct Ceiling {
    pub by_origin: Option<Term>,
    pub by_type: Option<u64>,
}

pub(super) struct Call {
    pub function: FunctionId,
    pub span: Span,
    pub arguments: Vec<Value>,
    pub measures: Vec<Polynomial>,
    pub result: Value,
}

#[derive(Clone)]
pub(super) struct Value {
    /// Its exact size, in slots.
    pub size: Polynomial,
    shape: Shape,
}

#[derive(Clone)]
enum Shape {
    Number,
    /// With the count of the constructors in it.
    Built(Constructor, Rc<[Value]>, usize),
    Unknown(usize),
}

/// What a value's outermost constructor may be.
#[derive(Clone)]
pub(super) enum Head {
    Any,
    OneOf(Rc<[Constructor]>),
    Is(Constructor, Rc<[Value]>),
}

impl Value {
    pub(super) fn number(size: Polynomial) -> Self {
        let shape = Shape::Number;
        Self { size, shape }
    }
}

impl State {
    /// A copy, for another case.
    pub(super) fn fork(&self, work: &Work) -> Option<Self> {
        work.spend(2 * self.facts.weight() + (self.knowledge.len() + self.calls.len()) / 8)?;
        Some(self.clone())
    }

    /// The cases in which the two sizes are equal.
    pub(super) fn equal(
        mut self,
        left: &Polynomial,
        right: &Polynomial,
        work: &Work,
    ) -> Option<Vec<Self>> {
        let cases = std::mem::take(&mut self.facts).equal(left, right, work)?;
        self.with_each(cases, work)
    }

    /// The cases in which `larger ≥ smaller`, and the difference in them.
    pub(super) fn at_least(
        mut self,
        larger: &Polynomial,
        smaller: &Polynomial,
        work: &Work,
    ) -> Option<(Vec<Self>, Polynomial)> {
        let facts = std::mem::take(&mut self.facts);
        let (cases, difference) = facts.at_least(larger, smaller, work)?;
        self.cap(&difference, Some(larger.clone().into()), None);
        Some((self.with_each(cases, work)?, difference))
    }

    /// The cases in which `larger > smaller`.
    pub(super) fn above(
        self,
        larger: &Polynomial,
        smaller: &Polynomial,
        work: &Work,
    ) -> Option<Vec<Self>> {
        Some(self.at_least(larger, &smaller.clone().plus_one(), work)?.0)
    }

    /// Every case, with `left - right` in it, stopping at 0.
    pub(super) fn difference(
        self,
        left: &Polynomial,
        right: &Polynomial,
        work: &Work,
    ) -> Option<Vec<(Self, Polynomial)>> {
        if (self.facts.resolve(right)).dominates(&self.facts.resolve(left)) {
            return Some(vec![(self, Polynomial::zero())]);
        }
        let below = self.fork(work)?.above(right, left, work)?;
        let (others, difference) = self.at_least(left, right, work)?;
        let others = others.into_iter().map(|case| (case, difference.clone()));
        let below = below.into_iter().map(|case| (case, Polynomial::zero()));
        Some(others.chain(below).collect())
    }

    pub(super) fn with_each(self, mut cases: Vec<Facts>, work: &Work) -> Option<Vec<Self>> {
        let last = cases.pop();
        let mut states = Vec::new();
        for facts in cases {
            states.push(Self {
                facts,
                ..self.fork(work)?
            });
        }
        states.extend(last.map(|facts| Self { facts, ..self }));
        Some(states)
    }

    /// Records upper bounds of a new slot.
    pub(super) fn cap(&mut self, slot: &Polynomial, by_origin: Option<Term>, by_type: Option<u64>) {
        if let Some(slot) = slot.as_variable()
            && (by_origin.is_some() || by_type.is_some())
        {
            let ceiling = Ceiling { by_origin, by_type };
            self.ceilings.insert(slot, Rc::new(ceiling));
        }
    }

    /// A value known by its size alone.
    pub(super) fn opaque(&mut self, size: Polynomial) -> Value {
        self.knowledge.push(Head::Any);
        let shape = Shape::Unknown(self.knowledge.len() - 1);
        Value { size, shape }
    }

    /// Not for `succ`.
    pub(super) fn build(&mut self, constructor: Constructor, parts: Vec<Value>) -> Value {
        let own = Polynomial::constant(u8::from(!parts.is_empty()));
        let size = parts.iter().fold(own, |sum, part| sum.plus(&part.size));
        let counts = parts.iter().map(|part| match part.shape {
            Shape::Built(_, _, count) => count,
            Shape::Number | Shape::Unknown(_) => 0,
        });
        match 1 + counts.sum::<usize>() {
            count if count > MAX_CONSTRUCTORS => self.opaque(size),
            count => {
                let shape = Shape::Built(constructor, parts.into(), count);
                Value { size, shape }
            }
        }
    }

    pub(super) fn head(&self, value: &Value) -> Head {
        match &value.shape {
            Shape::Number => Head::Any,
            Shape::Built(constructor, parts, _) => Head::Is(*constructor, parts.clone()),
            Shape::Unknown(id) => self.knowledge[*id].clone(),
        }
    }

    pub(super) fn learn(&mut self, value: &Value, head: Head) {
        if let Shape::Unknown(id) = value.shape {
            self.knowledge[id] = head;
        }
    }

    /// Whether the two lists are sure to hold equal values.
    pub(super) fn same(&self, left: &[Value], right: &[Value]) -> bool {
        let same = |(left, right): (&Value, &Value)| match (&left.shape, &right.shape) {
            (Shape::Unknown(left), Shape::Unknown(right)) => left == right,
            (Shape::Number, Shape::Number) => {
                self.facts.resolve(&left.size) == self.facts.resolve(&right.size)
            }
            _ => match (self.head(left), self.head(right)) {
                (Head::Is(left, left_parts), Head::Is(right, right_parts)) => {
                    left == right && self.same(&left_parts, &right_parts)
                }
                _ => false,
            },
        };
        left.len() == right.len() && left.iter().zip(right).all(same)
    }
}

/// The constructors of a type, for `bool` and the declared types.
pub(crate) fn named_constructors(program: &Program, ty: TypeId) -> Option<Vec<Constructor>> {
    match program.types.get(ty) {
        Type::Bool => Some(siblings(program, Constructor::Bool(true))),
        Type::Data(id) => {
            let constructors = program.types.data_type(*id).constructors.iter();
            Some(constructors.copied().map(Constructor::Declared).collect())
        }
        _ => None,
    }
}

/// For one of the [`named_constructors`].
pub(crate) fn constructor_name(program: &Program, constructor: Constructor) -> &str {
    match constructor {
        Constructor::Declared(id) => &program.types.constructor(id).name,
        Constructor::Bool(true) => "true",
        _ => "false",
    }
}

/// The constructors of the same type. Not for `succ`.
pub(super) fn siblings(program: &Program, constructor: Constructor) -> Vec<Constructor> {
    match constructor {
        Constructor::Bool(_) => vec![Constructor::Bool(false), Constructor::Bool(true)],
        Constructor::Nil | Constructor::Cons => vec![Constructor::Nil, Constructor::Cons],
        Constructor::Declared(id) => {
            let data_type = program.types.constructor(id).data_type;
            let constructors = program.types.data_type(data_type).constructors.iter();
            constructors.copied().map(Constructor::Declared).collect()
        }
        Constructor::Unit | Constructor::Tuple | Constructor::Succ => vec![constructor],
    }
}

/// Whether it has no fields, which is when a value has size 0.
pub(crate) fn is_constant(program: &Program, constructor: Constructor) -> bool {
    match constructor {
        Constructor::Unit | Constructor::Bool(_) | Constructor::Nil => true,
        Constructor::Succ | Constructor::Cons | Constructor::Tuple => false,
        Constructor::Declared(id) => program.types.constructor(id).fields.is_empty(),
    }
}
