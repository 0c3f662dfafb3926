//! Follows a call: into the callee's body, or past it with what is known of the callee.

use std::rc::Rc;

use super::explorer::{Cases, Explorer, Frame, all_with, each};
use super::proof::{Detail, LinearForm, Outcome};
use super::state::{Call, State, Value, constructor_name, named_constructors};
use crate::program::{Expr, FunctionId};
use crate::sizes::{Polynomial, Quantity, Symbol, Term};

/// No call is unfolded deeper in the syntax than this, which bounds the checker's own recursion.
const MAX_UNFOLDING_DEPTH: usize = 48;

impl Explorer<'_> {
    /// Every case of a call, with the position of its equation and its result.
    pub(super) fn body(
        &self,
        mut state: State,
        function: FunctionId,
        arguments: &[Value],
        unfolding: &[FunctionId],
        depth: usize,
    ) -> Cases<(usize, Value)> {
        state.steps += 1;
        let equations = &self.context.program.function(function).equations;
        each(
            self.enter(state, function, arguments)?,
            |state, (index, locals)| {
                let frame = Frame {
                    locals: &locals,
                    unfolding,
                    depth,
                };
                let cases = self.value(state, &equations[index].body, frame)?;
                Some(
                    cases
                        .into_iter()
                        .map(|(state, value)| (state, (index, value)))
                        .collect(),
                )
            },
        )
    }

    /// Every case, with the function's measures on these arguments.
    pub(super) fn measures(
        &self,
        state: State,
        function: FunctionId,
        arguments: &[Value],
    ) -> Cases<Vec<Polynomial>> {
        let sizes = sizes(arguments);
        let mut cases = vec![(state, sizes.clone())];
        let differences = self.context.differences.get(&function);
        for form in differences
            .filter(|_| self.is_in_group(function))
            .into_iter()
            .flatten()
        {
            let (added, taken) = form.sides(&sizes);
            cases = each(cases, |state, earlier| {
                let cases = state.difference(&added, &taken, self.work)?.into_iter();
                Some(
                    cases
                        .map(|(state, last)| (state, [&earlier[..], &[last]].concat()))
                        .collect(),
                )
            })?;
        }
        Some(cases)
    }

    pub(super) fn call(
        &self,
        state: State,
        function: FunctionId,
        arguments: Vec<Value>,
        expr: &Expr,
        frame: Frame,
    ) -> Cases<Value> {
        let times = frame.unfolding.iter().filter(|&&id| id == function).count();
        let allowed = self.unfold.get(&function).copied().unwrap_or(0);
        if self.detail >= Detail::Relational
            && times < allowed.into()
            && frame.depth < MAX_UNFOLDING_DEPTH
        {
            let unfolding = [frame.unfolding, &[function]].concat();
            let cases = self.body(state, function, &arguments, &unfolding, frame.depth)?;
            return Some(
                cases
                    .into_iter()
                    .map(|(state, (_, value))| (state, value))
                    .collect(),
            );
        }
        each(
            self.measures(state, function, &arguments)?,
            |mut state, measures| {
                let earlier = self.result_of(&state, function, &arguments)?;
                let result = earlier.clone().unwrap_or_else(|| {
                    let symbol = self.symbol(Quantity::Size, function);
                    let ceiling =
                        Term::Apply(symbol, measures.iter().cloned().map(Term::from).collect());
                    self.unknown(&mut state, expr.ty, Some(ceiling))
                });
                let call = Rc::new(Call {
                    function,
                    span: expr.span,
                    arguments: arguments.clone(),
                    measures,
                    result: result.clone(),
                });
                state.calls.push(call.clone());
                if self.is_in_group(function) {
                    self.unfinished.borrow_mut().push(state.fork(self.work)?);
                }
                match earlier {
                    Some(_) => Some(vec![(state, result)]),
                    None => Some(all_with(self.returned(state, &call)?, result)),
                }
            },
        )
    }

    /// What bounds a call of the function.
    pub(super) fn symbol(&self, quantity: Quantity, function: FunctionId) -> Symbol {
        match quantity {
            Quantity::Size if !self.is_in_group(function) => Symbol::Size(function),
            Quantity::Steps if !self.is_in_group(function) => Symbol::Steps(function),
            _ => Symbol::Claimed(quantity, function),
        }
    }

    /// The result of an earlier call on the same arguments, if there was one.
    fn result_of(
        &self,
        state: &State,
        function: FunctionId,
        arguments: &[Value],
    ) -> Option<Option<Value>> {
        let earlier = match self.detail >= Detail::Relational {
            true => state.calls.as_slice(),
            false => &[],
        };
        self.work.spend(earlier.len())?;
        let is_same =
            |call: &&Rc<Call>| call.function == function && state.same(&call.arguments, arguments);
        Some(earlier.iter().find(is_same).map(|call| call.result.clone()))
    }

    /// The cases in which the call returns.
    fn returned(&self, state: State, call: &Call) -> Option<Vec<State>> {
        let mut facts = Vec::new();
        for (functions, fact) in &self.pairs {
            let [first, second] = functions.map(|id| self.result_of(&state, id, &call.arguments));
            if let (Some(first), Some(second)) = (first?, second?)
                && functions.contains(&call.function)
            {
                facts.push((
                    *fact,
                    [sizes(&call.arguments), vec![first.size, second.size]].concat(),
                ));
            }
        }
        let least = match self.is_in_group(call.function) {
            true => Detail::Nested,
            false => Detail::Relational,
        };
        let mut cases = Vec::new();
        match self.context.outcomes.get(&call.function) {
            Some(outcomes) if self.detail >= least => {
                for outcome in outcomes {
                    cases.extend(self.assume_outcome(state.fork(self.work)?, call, outcome)?);
                }
            }
            _ => cases.push(state),
        }
        (facts.iter()).try_fold(cases, |cases, (fact, sizes)| {
            self.assume(cases, fact, sizes)
        })
    }

    fn assume_outcome(&self, state: State, call: &Call, outcome: &Outcome) -> Option<Vec<State>> {
        let program = self.context.program;
        let possible = named_constructors(program, program.function(call.function).result);
        let cases = match (possible, &outcome.constructors) {
            (Some(mut possible), Some(names)) => {
                self.work.spend(possible.len() * names.len() / 16)?;
                possible.retain(|&it| {
                    names
                        .iter()
                        .any(|name| name == constructor_name(program, it))
                });
                self.restrict(state, &call.result, possible)?
            }
            _ => vec![state],
        };
        let sizes = [sizes(&call.arguments), vec![call.result.size.clone()]].concat();
        (outcome.facts.iter()).try_fold(cases, |cases, fact| self.assume(cases, fact, &sizes))
    }

    fn assume(
        &self,
        cases: Vec<State>,
        fact: &LinearForm,
        sizes: &[Polynomial],
    ) -> Option<Vec<State>> {
        self.work.spend(1)?;
        let (added, taken) = fact.sides(sizes);
        let mut narrowed = Vec::new();
        for state in cases {
            narrowed.extend(state.at_least(&added, &taken, self.work)?.0);
        }
        Some(narrowed)
    }
}

pub(super) fn sizes(values: &[Value]) -> Vec<Polynomial> {
    values.iter().map(|value| value.size.clone()).collect()
}
