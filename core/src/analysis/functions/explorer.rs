//! Runs a function on unknown values, and divides the run into cases wherever it makes a choice.
//!
//! Invariant: each method that takes a state returns cases that together cover every run that the
//! state covers and that gets that far. `None` means that the limit on work was reached.

use std::cell::RefCell;
use std::collections::BTreeMap;

use super::groups::Groups;
use super::matching::Locals;
use super::proof::{Detail, LinearForm, Outcome, Reading};
use super::state::{State, Value};
use crate::program::{Constructor, Expr, ExprKind, FunctionId, Operator, Program};
use crate::sizes::{Polynomial, Term, TypeBounds, Work};

/// A longer literal is known by its size alone.
const LONGEST_LIST: usize = 16;

pub(super) type Cases<T> = Option<Vec<(State, T)>>;

/// What paths may rely on.
pub(crate) struct Context<'a> {
    pub program: &'a Program,
    pub bounds: &'a TypeBounds,
    pub groups: &'a Groups,
    /// Proved, or else being proved for the present group.
    pub outcomes: BTreeMap<FunctionId, Vec<Outcome>>,
    /// Those of the present group.
    pub differences: BTreeMap<FunctionId, Vec<LinearForm>>,
}

pub(super) struct Explorer<'a> {
    pub context: &'a Context<'a>,
    pub work: &'a Work,
    pub detail: Detail,
    pub unfold: BTreeMap<FunctionId, u8>,
    pub pairs: Vec<([FunctionId; 2], &'a LinearForm)>,
    /// The group whose bounds are being proved, if any is.
    pub group: Option<usize>,
    /// Each run as it stands at a recursive call, since that call may never return.
    pub unfinished: RefCell<Vec<State>>,
}

#[derive(Clone, Copy)]
pub(super) struct Frame<'a> {
    pub locals: &'a Locals,
    /// The calls that are being unfolded.
    pub unfolding: &'a [FunctionId],
    pub depth: usize,
}

impl<'a> Context<'a> {
    pub(crate) fn new(program: &'a Program, bounds: &'a TypeBounds, groups: &'a Groups) -> Self {
        Self {
            program,
            bounds,
            groups,
            outcomes: BTreeMap::new(),
            differences: BTreeMap::new(),
        }
    }
}

impl<'a> Explorer<'a> {
    /// `None` if the reading names a function that does not exist.
    pub(super) fn new(
        context: &'a Context<'a>,
        reading: &'a Reading,
        group: Option<usize>,
        work: &'a Work,
    ) -> Option<Self> {
        work.spend(reading.unfold.len() + reading.pairs.len())?;
        let find = |name: &String| context.groups.find(name);
        let unfold = reading.unfold.iter();
        let pairs = reading.pairs.iter().map(|pair| {
            let [first, second] = pair.functions.each_ref().map(find);
            Some(([first?, second?], &pair.fact))
        });
        Some(Self {
            context,
            work,
            detail: reading.detail,
            unfold: (unfold.map(|(name, times)| Some((find(name)?, *times))))
                .collect::<Option<_>>()?,
            pairs: pairs.collect::<Option<_>>()?,
            group,
            unfinished: RefCell::default(),
        })
    }

    pub(super) fn is_in_group(&self, function: FunctionId) -> bool {
        self.group == Some(self.context.groups.place(function))
    }

    pub(super) fn value(&self, mut state: State, expr: &Expr, frame: Frame) -> Cases<Value> {
        self.work.spend(1)?;
        let frame = Frame {
            depth: frame.depth + 1,
            ..frame
        };
        match &expr.kind {
            ExprKind::Number(number) => {
                Some(vec![(state, Value::number(Polynomial::constant(*number)))])
            }
            ExprKind::Local(local) => Some(vec![(state, frame.locals.get(local)?.clone())]),
            ExprKind::If(condition, then, otherwise) if self.divides(expr) => {
                each(self.test(state, condition, frame)?, |state, holds| {
                    self.value(state, if holds { then } else { otherwise }, frame)
                })
            }
            ExprKind::Binary(operator @ (Operator::And | Operator::Or), left, right)
                if self.divides(expr) =>
            {
                state.steps += 1;
                each(self.test(state, left, frame)?, |state, holds| {
                    match holds == (*operator == Operator::And) {
                        true => self.value(state, right, frame),
                        false => truth(state, holds),
                    }
                })
            }
            ExprKind::Not(_) | ExprKind::Binary(..)
                if self.detail >= Detail::Relational && is_test(expr) =>
            {
                each(self.test(state, expr, frame)?, truth)
            }
            _ => each(
                self.values(state, &expr.children(), frame)?,
                |state, parts| self.combine(state, expr, parts, frame),
            ),
        }
    }

    pub(super) fn values(&self, state: State, exprs: &[&Expr], frame: Frame) -> Cases<Vec<Value>> {
        let mut cases = vec![(state, Vec::new())];
        for expr in exprs {
            cases = each(cases, |state, earlier: Vec<Value>| {
                let cases = self.value(state, expr, frame)?;
                self.work
                    .spend(cases.len().saturating_sub(1) * earlier.len())?;
                let copies = std::iter::repeat_n(earlier, cases.len());
                let longer = cases
                    .into_iter()
                    .zip(copies)
                    .map(|((state, last), mut all)| {
                        all.push(last);
                        (state, all)
                    });
                Some(longer.collect())
            })?;
        }
        Some(cases)
    }

    /// Whether a lazy expression gets a case for each choice. If not, all its parts are paid for.
    fn divides(&self, expr: &Expr) -> bool {
        let least = match expr.kind {
            ExprKind::If(..) => Detail::Plain,
            _ => Detail::Relational,
        };
        self.detail >= least || expr.children()[1..].iter().any(|lazy| self.recurses(lazy))
    }

    fn recurses(&self, expr: &Expr) -> bool {
        matches!(expr.kind, ExprKind::Call(id, _) if self.is_in_group(id))
            || expr.children().into_iter().any(|part| self.recurses(part))
    }

    /// The value of an expression whose parts all have theirs.
    fn combine(
        &self,
        mut state: State,
        expr: &Expr,
        parts: Vec<Value>,
        frame: Frame,
    ) -> Cases<Value> {
        let total = |own: usize| {
            let own = Polynomial::constant(own);
            parts.iter().fold(own, |sum, part| sum.plus(&part.size))
        };
        let value = match (&expr.kind, parts.as_slice()) {
            (ExprKind::Call(function, _), _) => {
                return self.call(state, *function, parts, expr, frame);
            }
            (ExprKind::Binary(operator, ..), [left, right]) if !is_test(expr) => {
                state.steps += 1;
                let cases = self.arithmetic(state, *operator, &left.size, &right.size)?;
                let number = |(state, size)| (state, Value::number(size));
                return Some(cases.into_iter().map(number).collect());
            }
            (ExprKind::Construct(Constructor::Succ, _), _) => Value::number(total(1)),
            (ExprKind::Construct(constructor, _), _) => state.build(*constructor, parts),
            (ExprKind::List(_), _) if parts.len() > LONGEST_LIST => {
                state.opaque(total(parts.len()))
            }
            (ExprKind::List(_), _) => {
                let nil = state.build(Constructor::Nil, Vec::new());
                (parts.into_iter().rev()).fold(nil, |rest, item| {
                    state.build(Constructor::Cons, vec![item, rest])
                })
            }
            (ExprKind::If(..), [_, then, otherwise]) => {
                let larger = Term::Max(vec![
                    then.size.clone().into(),
                    otherwise.size.clone().into(),
                ]);
                self.unknown(&mut state, expr.ty, Some(larger))
            }
            // What is left is a signal or a truth value.
            _ => {
                state.steps += u64::from(is_test(expr));
                self.unknown(&mut state, expr.ty, None)
            }
        };
        self.work.spend(value.size.len())?;
        Some(vec![(state, value)])
    }
}

/// Carries every case on.
pub(super) fn each<T, U>(
    cases: Vec<(State, T)>,
    mut next: impl FnMut(State, T) -> Cases<U>,
) -> Cases<U> {
    let mut all = Vec::new();
    for (state, item) in cases {
        all.extend(next(state, item)?);
    }
    Some(all)
}

pub(super) fn all_with<T: Clone>(states: Vec<State>, item: T) -> Vec<(State, T)> {
    let states = states.into_iter();
    states.map(|state| (state, item.clone())).collect()
}

/// Whether it is an operator that gives a `bool`.
pub(super) fn is_test(expr: &Expr) -> bool {
    use Operator::{Add, Divide, Multiply, Remainder, Subtract};
    match expr.kind {
        ExprKind::Binary(Add | Subtract | Multiply | Divide | Remainder, ..) => false,
        ExprKind::Binary(..) | ExprKind::Not(_) => true,
        _ => false,
    }
}

fn truth(mut state: State, holds: bool) -> Cases<Value> {
    let value = state.build(Constructor::Bool(holds), Vec::new());
    Some(vec![(state, value)])
}

impl<'a> From<&'a Locals> for Frame<'a> {
    fn from(locals: &'a Locals) -> Self {
        Self {
            locals,
            unfolding: &[],
            depth: 0,
        }
    }
}
