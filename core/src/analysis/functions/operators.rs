//! What the built-in operators tell of sizes.

use num_traits::One;

use super::explorer::{Cases, Explorer, Frame, all_with, each, is_test};
use super::proof::Detail;
use super::state::{Head, State, Value};
use crate::program::{Constructor, Expr, ExprKind, Operator, Type};
use crate::sizes::{Polynomial, Term};

impl Explorer<'_> {
    /// Every case, with the value of the condition in it.
    pub(super) fn test(&self, mut state: State, condition: &Expr, frame: Frame) -> Cases<bool> {
        let frame = Frame {
            depth: frame.depth + 1,
            ..frame
        };
        state.steps += u64::from(is_test(condition));
        match &condition.kind {
            ExprKind::Not(operand) => Some(negated(self.test(state, operand, frame)?)),
            ExprKind::Binary(operator @ (Operator::And | Operator::Or), left, right) => {
                each(self.test(state, left, frame)?, |state, holds| {
                    match holds == (*operator == Operator::And) {
                        true => self.test(state, right, frame),
                        false => Some(vec![(state, holds)]),
                    }
                })
            }
            ExprKind::Binary(operator, left, right) => {
                let on_numbers = *self.context.program.types.get(left.ty) == Type::Nat;
                each(
                    self.values(state, &[left, right], frame)?,
                    |state, operands| {
                        let (left, right) = (&operands[0], &operands[1]);
                        match operator {
                            Operator::Equal => self.equals(state, left, right, on_numbers),
                            Operator::NotEqual => {
                                self.equals(state, left, right, on_numbers).map(negated)
                            }
                            _ if !on_numbers => self.either(state),
                            Operator::Less => self.less(state, left, right),
                            Operator::Greater => self.less(state, right, left),
                            Operator::LessOrEqual => self.less(state, right, left).map(negated),
                            _ => self.less(state, left, right).map(negated),
                        }
                    },
                )
            }
            _ => each(self.value(state, condition, frame)?, |state, value| {
                self.is(state, &value, Constructor::Bool(true))
            }),
        }
    }

    /// Every case, with the result in it.
    pub(super) fn arithmetic(
        &self,
        mut state: State,
        operator: Operator,
        left: &Polynomial,
        right: &Polynomial,
    ) -> Cases<Polynomial> {
        let (first, second) = (state.facts.resolve(left), state.facts.resolve(right));
        let (left_term, right_term) = (Term::from(left.clone()), Term::from(right.clone()));
        let relational = self.detail >= Detail::Relational;
        let exactly = |state, size| Some(vec![(state, size)]);
        let one = Polynomial::constant(1u8);
        if matches!(operator, Operator::Divide | Operator::Remainder)
            && relational
            && second == Polynomial::constant(2u8)
            && let Some(halved) = self.halved(&state, left, operator)?
        {
            return Some(halved);
        }
        let ceiling = match operator {
            Operator::Add => return exactly(state, left.clone().plus(right)),
            Operator::Multiply if first.degree() == 0 => {
                return exactly(state, first.times(right)?);
            }
            Operator::Multiply if second.degree() == 0 => {
                return exactly(state, second.times(left)?);
            }
            Operator::Multiply if relational => return self.product(state, left, right),
            Operator::Multiply => Term::Product(vec![left_term, right_term]),
            Operator::Subtract if self.detail > Detail::Coarse || first.dominates(&second) => {
                return state.difference(left, right, self.work);
            }
            Operator::Subtract => Term::Min(vec![
                state.facts.slot(first.without(&second)).into(),
                left_term,
            ]),
            Operator::Divide => {
                let least = second.constant_part().max(One::one());
                Term::Min(vec![
                    state.facts.slot(first.quotient_bound(&least)).into(),
                    left_term,
                ])
            }
            _ => Term::Min(vec![
                state.facts.slot(second.without(&one)).into(),
                right_term,
                left_term,
            ]),
        };
        let result = state.facts.unknown();
        state.cap(&result, Some(ceiling), None);
        exactly(state, result)
    }

    /// `Some(None)` if that would take too many cases.
    fn halved(
        &self,
        state: &State,
        size: &Polynomial,
        operator: Operator,
    ) -> Option<Cases<Polynomial>> {
        let mut cases = Vec::new();
        for (facts, [half, rest]) in state.facts.halved(size, self.work)? {
            let mut case = state.fork(self.work)?;
            case.facts = facts;
            case.cap(&half, Some(size.clone().into()), None);
            cases.push((
                case,
                if operator == Operator::Divide {
                    half
                } else {
                    rest
                },
            ));
        }
        Some(Some(cases).filter(|cases| !cases.is_empty()))
    }

    /// A product is 0, or else `(a + 1) * (b + 1)`, which is at least `a + b + 1`.
    fn product(
        &self,
        mut state: State,
        left: &Polynomial,
        right: &Polynomial,
    ) -> Cases<Polynomial> {
        let zero = Polynomial::zero();
        let result = state.facts.unknown();
        let ceiling = Term::Product(vec![left.clone().into(), right.clone().into()]);
        state.cap(&result, Some(ceiling), None);
        let mut cases = Vec::new();
        let mut positive = vec![state];
        for factor in [left, right] {
            for state in std::mem::take(&mut positive) {
                let vanishing = state.fork(self.work)?.equal(factor, &zero, self.work)?;
                cases.extend(all_with(vanishing, zero.clone()));
                positive.extend(state.above(factor, &zero, self.work)?);
            }
        }
        let (more, sum) = (result.clone().plus_one(), left.clone().plus(right));
        for state in positive {
            cases.extend(all_with(
                state.at_least(&more, &sum, self.work)?.0,
                result.clone(),
            ));
        }
        Some(cases)
    }

    fn less(&self, state: State, left: &Value, right: &Value) -> Cases<bool> {
        let less = state
            .fork(self.work)?
            .above(&right.size, &left.size, self.work)?;
        let (others, _) = state.at_least(&left.size, &right.size, self.work)?;
        Some(decided(less, others))
    }

    /// Equal values have equal sizes. Only numbers and constants differ in a way that tells more.
    fn equals(&self, state: State, left: &Value, right: &Value, on_numbers: bool) -> Cases<bool> {
        for (one, other) in [(left, right), (right, left)] {
            if let Head::Is(constructor, parts) = state.head(one)
                && parts.is_empty()
            {
                return self.is(state, other, constructor);
            }
        }
        let equal = state
            .fork(self.work)?
            .equal(&left.size, &right.size, self.work)?;
        let others = match on_numbers {
            true => self.unequal(state, &left.size, &right.size)?,
            false => vec![state],
        };
        Some(decided(equal, others))
    }

    fn is(&self, state: State, value: &Value, constant: Constructor) -> Cases<bool> {
        let mut misses = Vec::new();
        let hits = self.take_apart(state, value, constant, &[], &mut misses)?;
        Some(decided(
            hits.into_iter().map(|(hit, _)| hit).collect(),
            misses,
        ))
    }

    fn either(&self, state: State) -> Cases<bool> {
        Some(decided(vec![state.fork(self.work)?], vec![state]))
    }
}

fn decided(holding: Vec<State>, failing: Vec<State>) -> Vec<(State, bool)> {
    let mut cases = all_with(holding, true);
    cases.extend(all_with(failing, false));
    cases
}

fn negated(mut cases: Vec<(State, bool)>) -> Vec<(State, bool)> {
    cases.iter_mut().for_each(|(_, holds)| *holds = !*holds);
    cases
}
