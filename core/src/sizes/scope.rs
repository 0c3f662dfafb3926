//! What is known of sizes at one point of a definition, and the size of an expression there.
//!
//! Invariant: whenever a run reaches the point, some natural values of the variables make
//! `local` and `read` the true sizes and every recorded comparison true.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::rc::Rc;

use num_bigint::BigUint;

use super::{Polynomial, Symbol, Term, TypeBounds, Variable};
use crate::program::{
    Constructor, Expr, ExprKind, Local, LocalId, Operator, Pattern, PatternKind, ReadId, Type,
    Types,
};

/// Only the innermost comparisons are used, so that deep guards stay cheap.
const MAX_COMPARISONS: usize = 4;

/// What a variable of a [`Scope`] stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Local(LocalId),
    Read(ReadId),
    /// A wildcard, or the slack of a comparison. Unique among a scope and its clones.
    Fresh(u32),
}

impl Origin {
    pub(crate) fn variable(self) -> Variable {
        Variable(match self {
            Self::Local(local) => 3 * local.0,
            Self::Read(read) => 3 * read.0 + 1,
            Self::Fresh(number) => 3 * number + 2,
        })
    }

    pub(crate) fn of(Variable(code): Variable) -> Self {
        match code % 3 {
            0 => Self::Local(LocalId(code / 3)),
            1 => Self::Read(ReadId(code / 3)),
            _ => Self::Fresh(code / 3),
        }
    }
}

#[derive(Clone)]
pub(crate) struct Scope<'a> {
    types: &'a Types,
    bounds: &'a TypeBounds,
    locals: &'a [Local],
    /// Linear, and free of the variables that they define.
    definitions: BTreeMap<Variable, Polynomial>,
    /// Each is `smaller ≤ larger`.
    comparisons: Vec<(Polynomial, Polynomial)>,
    fresh_count: Rc<Cell<u32>>,
}

enum Size {
    Exact(Polynomial),
    AtMost(Term),
}

impl<'a> Scope<'a> {
    pub(crate) fn new(types: &'a Types, bounds: &'a TypeBounds, locals: &'a [Local]) -> Self {
        Self {
            types,
            bounds,
            locals,
            definitions: BTreeMap::new(),
            comparisons: Vec::new(),
            fresh_count: Rc::default(),
        }
    }

    /// The exact size of a variable.
    pub(crate) fn local(&self, local: LocalId) -> Polynomial {
        match self.bounds.size(self.locals[local.index()].ty) {
            Some(0) => Polynomial::zero(),
            _ => self.resolve(Origin::Local(local).variable()),
        }
    }

    /// The exact size of a value read.
    pub(crate) fn read(&self, read: ReadId) -> Polynomial {
        self.resolve(Origin::Read(read).variable())
    }

    /// A variable of an enclosing scope, in the variables of this one.
    pub(crate) fn resolve(&self, variable: Variable) -> Polynomial {
        let definition = self.definitions.get(&variable).cloned();
        definition.unwrap_or_else(|| Polynomial::variable(variable))
    }

    /// The exact size of a value that fits the pattern. Each wildcard gets a new variable.
    pub(crate) fn pattern(&self, pattern: &Pattern) -> Polynomial {
        match &pattern.kind {
            _ if self.bounds.size(pattern.ty) == Some(0) => Polynomial::zero(),
            PatternKind::Wildcard => self.fresh(),
            PatternKind::Bind(local) => self.local(*local),
            PatternKind::Number(number) => Polynomial::constant(*number),
            PatternKind::Construct(constructor, parts) => {
                let own = Polynomial::constant(self.bounds.weight(*constructor, parts.len()));
                parts
                    .iter()
                    .fold(own, |sum, part| sum.plus(&self.pattern(part)))
            }
        }
    }

    /// At least the size of the expression's value.
    pub(crate) fn size(&self, expr: &Expr) -> Term {
        self.term(self.measure(expr), expr)
    }

    /// The size of the expression's value, where it is a polynomial.
    pub(crate) fn exact_size(&self, expr: &Expr) -> Option<Polynomial> {
        match self.measure(expr) {
            Size::Exact(size) => Some(size),
            Size::AtMost(_) => None,
        }
    }

    /// Records that two sizes are equal, as far as a substitution can say it.
    pub(crate) fn assume_equal(&mut self, left: &Polynomial, right: &Polynomial) {
        let (left, right) = (left.without(right), right.without(left));
        match (left.as_variable(), right.as_variable()) {
            (Some(variable), _) => self.define(variable, right),
            (_, Some(variable)) => self.define(variable, left),
            (None, None) => {}
        }
    }

    /// Records that `smaller ≤ larger`.
    pub(crate) fn assume_at_most(&mut self, smaller: &Polynomial, larger: &Polynomial) {
        let (smaller, larger) = (smaller.without(larger), larger.without(smaller));
        self.compare(smaller.clone(), larger.clone());
        if let Some(variable) = larger.as_variable().filter(|_| !smaller.is_zero()) {
            self.define(variable, smaller.plus(&self.fresh()));
        }
    }

    /// Records that a condition evaluated to `outcome`.
    pub(crate) fn assume(&mut self, condition: &Expr, outcome: bool) {
        for (operator, left, right) in comparisons(condition, outcome) {
            match self.ordered(operator, left, right) {
                Some((left, right)) if operator == Operator::Equal => {
                    self.assume_equal(&left, &right)
                }
                Some((smaller, larger)) => self.assume_at_most(&smaller, &larger),
                None => {}
            }
        }
    }

    /// Records that a variable fits none of the patterns: past `0` and `1`, it is at least 2.
    pub(crate) fn assume_unmatched(&mut self, local: LocalId, patterns: &[&Pattern]) {
        let excluded = |size: u64| {
            patterns.iter().any(|pattern| match &pattern.kind {
                PatternKind::Number(number) => *number == size,
                PatternKind::Construct(Constructor::Nil, _) => size == 0,
                _ => false,
            })
        };
        let least = (0..).find(|&size| !excluded(size)).unwrap_or(0);
        self.assume_at_most(&Polynomial::constant(least), &self.local(local));
    }

    fn fresh(&self) -> Polynomial {
        let number = self.fresh_count.replace(self.fresh_count.get() + 1);
        Polynomial::variable(Origin::Fresh(number).variable())
    }

    fn compare(&mut self, smaller: Polynomial, larger: Polynomial) {
        if smaller.degree() > 0 {
            self.comparisons.insert(0, (smaller, larger));
            self.comparisons.truncate(MAX_COMPARISONS);
        }
    }

    fn define(&mut self, variable: Variable, value: Polynomial) {
        if value.degree() > 1 || value.variables().contains(&variable) {
            return;
        }
        let replace = |polynomial: &Polynomial| {
            polynomial.substitute(&|other| {
                Some(if other == variable {
                    value.clone()
                } else {
                    Polynomial::variable(other)
                })
            })
        };
        let definitions = self
            .definitions
            .iter()
            .map(|(&name, old)| Some((name, replace(old)?)));
        let Some(definitions) = definitions.collect() else {
            return;
        };
        let comparisons = self.comparisons.iter();
        self.comparisons = comparisons
            .filter_map(|(smaller, larger)| replace(smaller).zip(replace(larger)))
            .filter(|(smaller, larger)| !larger.dominates(smaller))
            .collect();
        self.definitions = definitions;
        self.definitions.insert(variable, value);
    }

    /// A true comparison as `smaller ≤ larger` on sizes; for `==`, the two equal sizes.
    fn ordered(
        &self,
        operator: Operator,
        left: &Expr,
        right: &Expr,
    ) -> Option<(Polynomial, Polynomial)> {
        // Only `0` and `[]` have size 0 in their types, and only numbers are ordered by size.
        let ty = self.types.get(left.ty);
        let (left, right) = (self.exact_size(left)?, self.exact_size(right)?);
        match (operator, ty) {
            (Operator::Equal, _) | (Operator::LessOrEqual, Type::Nat) => Some((left, right)),
            (Operator::Less, Type::Nat) => Some((left.plus_one(), right)),
            (Operator::NotEqual, Type::Nat | Type::List(_)) if left.is_zero() => {
                Some((left.plus_one(), right))
            }
            (Operator::NotEqual, Type::Nat | Type::List(_)) if right.is_zero() => {
                Some((right.plus_one(), left))
            }
            _ => None,
        }
    }

    /// The scope of one branch of an `if` inside an expression. It substitutes nothing, since the
    /// other branch must be bounded in the same variables.
    fn branch(&self, condition: &Expr, outcome: bool) -> Self {
        let mut branch = self.clone();
        for (operator, left, right) in comparisons(condition, outcome) {
            if let Some((smaller, larger)) = self.ordered(operator, left, right) {
                branch.compare(smaller.without(&larger), larger.without(&smaller));
            }
        }
        branch
    }

    fn term(&self, size: Size, expr: &Expr) -> Term {
        let mut bounds = Vec::new();
        match size {
            Size::Exact(exact) if exact.degree() == 0 => return exact.into(),
            Size::Exact(exact) => {
                bounds.push(exact.clone().into());
                for (smaller, larger) in &self.comparisons {
                    let rest = exact.without(smaller);
                    let spare = smaller.without(&exact);
                    if spare.degree() == 0 {
                        bounds.push(rest.plus(larger).without(&spare).into());
                    }
                }
            }
            Size::AtMost(term) => bounds.push(term),
        }
        let by_type = match (&expr.kind, self.types.get(expr.ty)) {
            (ExprKind::Collect(_), Type::List(element)) => self.bounds.set_size(*element),
            _ => self.bounds.size(expr.ty),
        };
        bounds.extend(by_type.map(Term::number));
        if bounds.len() == 1 {
            bounds.remove(0)
        } else {
            Term::Min(bounds)
        }
    }

    fn measure(&self, expr: &Expr) -> Size {
        match &expr.kind {
            _ if self.bounds.size(expr.ty) == Some(0) => Size::Exact(Polynomial::zero()),
            ExprKind::Signal(_) | ExprKind::Not(_) => Size::Exact(Polynomial::zero()),
            ExprKind::Number(number) => Size::Exact(Polynomial::constant(*number)),
            ExprKind::Local(local) => Size::Exact(self.local(*local)),
            ExprKind::Collect(read) => Size::Exact(self.read(read.label)),
            ExprKind::Construct(constructor, parts) => self.sum(
                self.bounds.weight(*constructor, parts.len()).into(),
                parts.iter(),
            ),
            ExprKind::List(items) => self.sum(items.len() as u64, items.iter()),
            ExprKind::Binary(Operator::Add, left, right) => {
                self.sum(0, [&**left, &**right].into_iter())
            }
            ExprKind::Binary(operator, left, right) => self.arithmetic(*operator, left, right),
            ExprKind::Call(function, arguments) => {
                let arguments = arguments.iter().map(|argument| self.size(argument));
                // A function's bound is on true sizes, which are at most the weighted ones.
                let true_size = Term::Apply(Symbol::Size(*function), arguments.collect());
                Size::AtMost(match self.bounds.stretch(expr.ty) {
                    1 => true_size,
                    stretch => Term::Product(vec![Term::number(stretch.into()), true_size]),
                })
            }
            ExprKind::If(condition, then, otherwise) => Size::AtMost(Term::Max(vec![
                self.branch(condition, true).size(then),
                self.branch(condition, false).size(otherwise),
            ])),
        }
    }

    fn sum<'e>(&self, constant: u64, parts: impl Iterator<Item = &'e Expr>) -> Size {
        let sizes: Vec<_> = parts.map(|part| (self.measure(part), part)).collect();
        // A part with a bound of its own keeps it, at the price of exactness.
        let exact =
            sizes.iter().try_fold(
                Polynomial::constant(constant),
                |sum, (size, part)| match size {
                    Size::Exact(size) if size.degree() == 0 || !self.is_bounded(part) => {
                        Some(sum.plus(size))
                    }
                    _ => None,
                },
            );
        exact.map(Size::Exact).unwrap_or_else(|| {
            let terms = sizes.into_iter().map(|(size, part)| self.term(size, part));
            Size::AtMost(Term::Sum(terms.chain([Term::number(constant)]).collect()))
        })
    }

    fn is_bounded(&self, expr: &Expr) -> bool {
        matches!(expr.kind, ExprKind::Collect(_)) || self.bounds.size(expr.ty).is_some()
    }

    fn arithmetic(&self, operator: Operator, left: &Expr, right: &Expr) -> Size {
        let (first, second) = (self.measure(left), self.measure(right));
        match (operator, first, second) {
            (Operator::Multiply, Size::Exact(first), Size::Exact(second))
                if first.degree() + second.degree() <= 1 =>
            {
                match first.times(&second) {
                    Some(product) => Size::Exact(product),
                    None => Size::AtMost(Term::Product(vec![first.into(), second.into()])),
                }
            }
            (Operator::Multiply, first, second) => Size::AtMost(Term::Product(vec![
                self.term(first, left),
                self.term(second, right),
            ])),
            (Operator::Subtract, Size::Exact(first), Size::Exact(second)) => {
                let difference = Size::Exact(first.without(&second));
                if first.dominates(&second) {
                    difference
                } else {
                    Size::AtMost(self.term(difference, left))
                }
            }
            (Operator::Divide, Size::Exact(first), Size::Exact(second)) => {
                let least = second.constant_part().max(BigUint::from(1u8));
                Size::AtMost(self.term(Size::Exact(first.quotient_bound(&least)), left))
            }
            (Operator::Remainder, first, second) => {
                let below = match second {
                    Size::Exact(divisor) => {
                        Size::Exact(divisor.without(&Polynomial::constant(1u8)))
                    }
                    at_most => at_most,
                };
                Size::AtMost(Term::Min(vec![
                    self.term(below, right),
                    self.term(first, left),
                ]))
            }
            // What is left is `-` and `/`, and the operators that give a `bool`.
            (_, first, _) => Size::AtMost(self.term(first, left)),
        }
    }
}

/// The comparisons that must be true for the outcome, each as `==`, `!=`, `<` or `<=`.
fn comparisons(condition: &Expr, outcome: bool) -> Vec<(Operator, &Expr, &Expr)> {
    use Operator::*;
    let (operator, left, right) = match &condition.kind {
        ExprKind::Not(operand) => return comparisons(operand, !outcome),
        ExprKind::Binary(operator, left, right) => (*operator, &**left, &**right),
        _ => return Vec::new(),
    };
    match (operator, outcome) {
        (And, true) | (Or, false) => {
            [comparisons(left, outcome), comparisons(right, outcome)].concat()
        }
        (Equal, true) | (NotEqual, false) => vec![(Equal, left, right)],
        (Equal, false) | (NotEqual, true) => vec![(NotEqual, left, right)],
        (Less, true) | (GreaterOrEqual, false) => vec![(Less, left, right)],
        (Greater, true) | (LessOrEqual, false) => vec![(Less, right, left)],
        (LessOrEqual, true) | (Greater, false) => vec![(LessOrEqual, left, right)],
        (GreaterOrEqual, true) | (Less, false) => vec![(LessOrEqual, right, left)],
        _ => Vec::new(),
    }
}
