//! The paths of a function: each case of a call, in terms of free natural parameters.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::calls::sizes;
use super::explorer::{Cases, Context, Explorer, all_with, each};
use super::facts::Equation;
use super::proof::Reading;
use super::state::{Head, State, Value, is_constant, named_constructors};
use crate::diagnostic::Span;
use crate::program::{Constructor, FunctionId};
use crate::sizes::{Polynomial, Quantity, Symbol, Term, Variable, Work};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Path {
    /// The position of the equation that the call starts with.
    pub equation: usize,
    pub measures: Vec<Polynomial>,
    /// All its steps but those of `calls`.
    pub steps: u64,
    pub calls: Vec<PathCall>,
    /// At least the size of the result. `None` if the path stops at its last call.
    pub result: Option<Term>,
    /// More that is known of the parameters.
    pub unsolved: Vec<Equation>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct PathCall {
    pub function: FunctionId,
    pub span: Span,
    pub arity: usize,
    pub recursive: bool,
    /// Whether it is the very call that the path started with.
    pub repeats: bool,
    pub steps: Symbol,
    pub measures: Vec<Polynomial>,
    /// At least each of `measures`, in the parameters of the path's own where that can be.
    pub bounds: Vec<Term>,
}

/// One way in which a call returns, or two calls do.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Return {
    pub equation: usize,
    /// Of the arguments, then of the results.
    pub sizes: Vec<Polynomial>,
    /// What the result may be built by, for `bool` and the declared types.
    pub constructors: Option<Vec<Constructor>>,
}

impl Context<'_> {
    /// Paths such that any call, if stopped at its end or at any recursive call, is on one.
    pub(crate) fn paths(
        &self,
        function: FunctionId,
        reading: &Reading,
        work: &Work,
    ) -> Option<Vec<Path>> {
        let explorer = Explorer::new(self, reading, Some(self.groups.place(function)), work)?;
        let (state, arguments) = explorer.start(function);
        let equations = &self.program.function(function).equations;
        let mut paths = Vec::new();
        for (state, (equation, locals)) in explorer.enter(state, function, &arguments)? {
            for (mut state, measures) in explorer.measures(state, function, &arguments)? {
                state.steps += 1;
                let finished =
                    explorer.value(state, &equations[equation].body, (&locals).into())?;
                let finished = finished
                    .into_iter()
                    .map(|(state, value)| (state, Some(value)));
                let unfinished = explorer
                    .unfinished
                    .take()
                    .into_iter()
                    .map(|state| (state, None));
                for (state, value) in finished.chain(unfinished) {
                    let mut view = View::new(&state, &measures, work);
                    let calls = state.calls.iter().map(|call| {
                        Some(PathCall {
                            function: call.function,
                            span: call.span,
                            arity: call.arguments.len(),
                            recursive: explorer.is_in_group(call.function),
                            repeats: call.function == function
                                && state.same(&call.arguments, &arguments),
                            steps: explorer.symbol(Quantity::Steps, call.function),
                            measures: view.exact_all(&call.measures),
                            bounds: call
                                .measures
                                .iter()
                                .map(|it| view.bound(it))
                                .collect::<Option<_>>()?,
                        })
                    });
                    paths.push(Path {
                        equation,
                        steps: state.steps,
                        calls: calls.collect::<Option<_>>()?,
                        result: match value {
                            Some(value) => Some(view.bound(&value.size)?),
                            None => None,
                        },
                        measures: view.exact_all(&measures),
                        unsolved: view.unsolved(),
                    });
                }
            }
        }
        Some(without_beginnings(distinct(paths)))
    }

    /// Every way for the function to return, given that the calls it makes fit their outcomes.
    pub(crate) fn returns(
        &self,
        function: FunctionId,
        reading: &Reading,
        work: &Work,
    ) -> Option<Vec<Return>> {
        let explorer = Explorer::new(self, reading, None, work)?;
        let (state, arguments) = explorer.start(function);
        let possible = named_constructors(self.program, self.program.function(function).result);
        let mut returns = Vec::new();
        for (state, (equation, value)) in explorer.body(state, function, &arguments, &[], 0)? {
            for (state, is_empty) in explorer.by_emptiness(state, &value)? {
                let mut constructors = possible.as_ref().map(|possible| match state.head(&value) {
                    Head::Any => possible.clone(),
                    Head::OneOf(constructors) => constructors.to_vec(),
                    Head::Is(constructor, _) => vec![constructor],
                });
                if let Some(constructors) = &mut constructors {
                    constructors.retain(|&it| is_constant(self.program, it) == is_empty);
                }
                let sizes = [sizes(&arguments), vec![value.size.clone()]].concat();
                let sizes = View::new(&state, &sizes, work).exact_all(&sizes);
                returns.push(Return {
                    equation,
                    sizes,
                    constructors,
                });
            }
        }
        Some(distinct(returns))
    }

    /// Every way for two functions to return on the same arguments.
    pub(crate) fn joint_returns(
        &self,
        [first, second]: [FunctionId; 2],
        reading: &Reading,
        work: &Work,
    ) -> Option<Vec<Return>> {
        let explorer = Explorer::new(self, reading, None, work)?;
        let (state, arguments) = explorer.start(first);
        (self.program.function(second).parameters.len() == arguments.len()).then_some(())?;
        let mut returns = Vec::new();
        for (state, (equation, one)) in explorer.body(state, first, &arguments, &[], 0)? {
            for (state, (_, other)) in explorer.body(state, second, &arguments, &[], 0)? {
                let sizes = [sizes(&arguments), vec![one.size.clone(), other.size]].concat();
                let sizes = View::new(&state, &sizes, work).exact_all(&sizes);
                returns.push(Return {
                    equation,
                    sizes,
                    constructors: None,
                });
            }
        }
        Some(distinct(returns))
    }
}

impl Explorer<'_> {
    fn start(&self, function: FunctionId) -> (State, Vec<Value>) {
        let mut state = State::default();
        let types = self.context.program.function(function).parameters.iter();
        let arguments = types
            .map(|&ty| self.unknown(&mut state, ty, None))
            .collect();
        (state, arguments)
    }

    /// Every case, with whether the value has size 0 in it.
    fn by_emptiness(&self, state: State, value: &Value) -> Cases<bool> {
        let both = vec![(state.fork(self.work)?, true), (state, false)];
        each(both, |state, is_empty| {
            let cases = match is_empty {
                true => state.equal(&value.size, &Polynomial::zero(), self.work),
                false => state.above(&value.size, &Polynomial::zero(), self.work),
            };
            Some(all_with(cases?, is_empty))
        })
    }
}

/// The sizes of a final state, with parameters numbered afresh so that like paths are equal.
struct View<'a> {
    state: &'a State,
    work: &'a Work,
    numbers: BTreeMap<Variable, u32>,
    /// The parameters below this are in the measures. A bound in any other is of no use.
    visible: u32,
    depth: usize,
}

/// Past this depth of ceilings within ceilings, a size is left with no bound.
const MAX_CEILING_DEPTH: usize = 400;

impl<'a> View<'a> {
    fn new(state: &'a State, measures: &[Polynomial], work: &'a Work) -> Self {
        let mut view = Self {
            state,
            work,
            numbers: BTreeMap::new(),
            visible: 0,
            depth: 0,
        };
        view.exact_all(measures);
        view.visible = view.numbers.len() as u32;
        view
    }

    fn renumbered(&mut self, resolved: &Polynomial) -> Polynomial {
        let mut renumbered = Polynomial::constant(resolved.constant_part());
        for (parameter, factor) in resolved.linear_part() {
            let next = self.numbers.len() as u32;
            let number = *self.numbers.entry(parameter).or_insert(next);
            renumbered.add_multiple(&Polynomial::variable(Variable(number)), factor);
        }
        renumbered
    }

    fn exact(&mut self, size: &Polynomial) -> Polynomial {
        self.renumbered(&self.state.facts.resolve(size))
    }

    fn exact_all(&mut self, sizes: &[Polynomial]) -> Vec<Polynomial> {
        sizes.iter().map(|size| self.exact(size)).collect()
    }

    fn unsolved(&mut self) -> Vec<Equation> {
        (self.state.facts.unsolved().iter())
            .map(|(left, right)| (self.renumbered(left), self.renumbered(right)))
            .collect()
    }

    fn is_visible(&self, exact: &Polynomial) -> bool {
        (exact.linear_part()).all(|(Variable(number), _)| number < self.visible)
    }

    /// At least the size: itself, what an unsolved equation makes of it, or its slots' ceilings.
    fn bound(&mut self, size: &Polynomial) -> Option<Term> {
        let exact = self.exact(size);
        self.work.spend(6 + exact.len())?;
        let mut options = vec![exact.clone()];
        for (left, right) in self.unsolved() {
            if !right.variables().is_disjoint(&exact.variables()) {
                options.push(exact.clone().plus(&left).without(&right));
            }
        }
        options.retain(|option| self.is_visible(option));
        let mut options: Vec<Term> = options.into_iter().map(Term::from).collect();
        let ceiling = |slot| self.state.ceilings.get(&slot);
        match size.as_variable().map(ceiling) {
            _ if exact.degree() == 0 || self.depth > MAX_CEILING_DEPTH => {}
            Some(None) => {}
            Some(Some(ceiling)) => {
                options.extend(ceiling.by_type.map(Term::number));
                if let Some(term) = ceiling
                    .by_origin
                    .as_ref()
                    .filter(|_| !self.is_visible(&exact))
                {
                    options.push(self.bound_of_term(term)?);
                }
            }
            None => {
                let has_limit = |(slot, _)| ceiling(slot).is_some_and(|it| it.by_type.is_some());
                if !self.is_visible(&exact) || size.linear_part().any(has_limit) {
                    options.push(self.bound_by_slots(size)?);
                }
            }
        }
        Some(match options.len() {
            0 => exact.into(),
            1 => options.remove(0),
            _ => Term::Min(options),
        })
    }

    fn bound_by_slots(&mut self, size: &Polynomial) -> Option<Term> {
        let mut summands = vec![Polynomial::constant(size.constant_part()).into()];
        for (slot, factor) in size.linear_part() {
            let bound = self.bound(&Polynomial::variable(slot))?;
            summands.push(match *factor == 1u8.into() {
                true => bound,
                false => Term::Product(vec![Polynomial::constant(factor.clone()).into(), bound]),
            });
        }
        Some(Term::Sum(summands))
    }

    fn bound_of_term(&mut self, term: &Term) -> Option<Term> {
        self.depth += 1;
        let bound = match term {
            Term::Polynomial(size) => self.bound(size)?,
            _ => {
                let parts = term.parts().iter().map(|part| self.bound_of_term(part));
                term.with_parts(parts.collect::<Option<_>>()?)
            }
        };
        self.depth -= 1;
        Some(bound)
    }
}

pub(super) fn distinct<T: Eq + std::hash::Hash>(mut items: Vec<T>) -> Vec<T> {
    let mut seen = FxHashSet::default();
    let firsts: Vec<_> = items.iter().map(|item| seen.insert(item)).collect();
    let mut firsts = firsts.into_iter();
    items.retain(|_| firsts.next() == Some(true));
    items
}

/// Drops each unfinished path that a finished one begins with, since it adds no condition.
fn without_beginnings(paths: Vec<Path>) -> Vec<Path> {
    let (mut finished, mut unfinished): (Vec<_>, Vec<_>) =
        paths.into_iter().partition(|path| path.result.is_some());
    let mut by_measures = FxHashMap::<_, Vec<&Path>>::default();
    for path in &finished {
        by_measures.entry(&path.measures).or_default().push(path);
    }
    unfinished.retain(|path| {
        let mut longer = by_measures.get(&path.measures).into_iter().flatten();
        !longer.any(|longer| longer.steps >= path.steps && longer.calls.starts_with(&path.calls))
    });
    finished.append(&mut unfinished);
    finished
}
