//! The conditions under which a function is total, and polynomial in size and in time.
//!
//! [`check`] divides each function's calls into paths, as its proof says, and decides on each path
//! the inequalities of [`conditions`]. `docs/functions.md` argues every rule.

pub(crate) mod conditions;
pub(crate) mod proof;

mod calls;
mod explorer;
mod facts;
mod groups;
mod matching;
mod operators;
mod paths;
mod state;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

pub(crate) use explorer::Context;
pub(crate) use facts::Facts;
pub(crate) use groups::Groups;
pub(crate) use paths::{Path, PathCall, Return};
pub(crate) use proof::FunctionProofs;
pub(crate) use state::constructor_name;

use crate::diagnostic::Span;
use crate::program::{FunctionId, Program};
use crate::sizes::{Assignment, Inequality, MaxPolynomial, Quantity, Symbol, TypeBounds, Work};
use conditions::Condition;
use proof::{FunctionProof, Reading, in_arguments};

/// The work allowed for following one function once.
pub(crate) const MAX_WORK: u64 = 3_000_000;
/// The work allowed for deciding the inequalities of one function.
const MAX_ARITHMETIC: u64 = 10_000_000;
const MAX_OUTCOMES: usize = 64;

#[derive(Default)]
pub(crate) struct CheckedFunctions {
    /// `Symbol::Size` and `Symbol::Steps` where they are proved, over the sizes of the arguments.
    /// Also each `Symbol::Claimed` of the obligations.
    pub assignment: Assignment,
    /// For each function: `Ok` if it is certified, which implies both bounds, or else why not.
    pub verdicts: Vec<Result<(), String>>,
    pub obligations: Vec<Obligation>,
}

/// One inequality that a proof rests on. Its symbols are those of `CheckedFunctions::assignment`.
pub(crate) struct Obligation {
    pub function: FunctionId,
    pub span: Span,
    /// For people, such as `size of double(succ(n))`.
    pub text: String,
    pub inequality: Inequality,
    pub holds: bool,
}

/// Regenerates the conditions and decides each, with no search.
pub(crate) fn check(
    program: &Program,
    bounds: &TypeBounds,
    proofs: &FunctionProofs,
) -> CheckedFunctions {
    let groups = Groups::new(program);
    let mut checker = Checker {
        context: Context::new(program, bounds, &groups),
        checked: CheckedFunctions {
            verdicts: vec![Ok(()); program.functions.len()],
            ..Default::default()
        },
        arithmetic: Work::new(0),
    };
    for (place, members) in groups.members.iter().enumerate() {
        let verdict = checker.group(place, proofs);
        for &member in members.iter().filter(|_| verdict.is_err()) {
            checker.checked.verdicts[member.index()] = verdict.clone();
            checker.context.outcomes.remove(&member);
        }
    }
    checker.checked
}

struct Checker<'a> {
    context: Context<'a>,
    checked: CheckedFunctions,
    arithmetic: Work,
}

impl Checker<'_> {
    /// A group is proved as a whole, by one induction, so each claim may rest on all the others.
    fn group(&mut self, place: usize, proofs: &FunctionProofs) -> Result<(), String> {
        let Context {
            program, groups, ..
        } = self.context;
        let mut callees = groups.outer_callees(place);
        if let Some(callee) = callees.find(|id| self.checked.verdicts[id.index()].is_err()) {
            let name = &program.function(callee).name;
            return Err(format!("it relies on `{name}`, which is not certified"));
        }
        let mut claims = BTreeMap::new();
        for &member in &groups.members[place] {
            let function = program.function(member);
            let missing = || format!("there is no proof for `{}`", function.name);
            let proof = proofs.0.get(&function.name).ok_or_else(missing)?;
            self.assume(member, proof);
            claims.insert(member, proof);
        }
        let mut proved = Vec::new();
        for (&member, proof) in &claims {
            self.arithmetic = Work::new(MAX_ARITHMETIC);
            self.summary(member, proof)?;
            self.bounds(member, proof)?;
            proved.extend(self.exports(member, proof)?);
        }
        self.checked.assignment.extend(proved);
        Ok(())
    }

    fn assume(&mut self, function: FunctionId, proof: &FunctionProof) {
        for quantity in Quantity::ALL {
            let symbol = Symbol::Claimed(quantity, function);
            (self.checked.assignment).insert(symbol, proof.bound(quantity).clone());
        }
        (self.context.differences).insert(function, proof.differences.clone());
        if let Some(summary) = &proof.summary {
            (self.context.outcomes).insert(function, summary.outcomes.clone());
        }
    }

    fn summary(&mut self, function: FunctionId, proof: &FunctionProof) -> Result<(), String> {
        let Some(summary) = &proof.summary else {
            return Ok(());
        };
        let work = Work::new(MAX_WORK);
        self.pairs(function, &summary.reading, &work)?;
        let returns = self.context.returns(function, &summary.reading, &work);
        let facts = summary
            .outcomes
            .iter()
            .map(|outcome| 1 + outcome.facts.len());
        let returns = returns.filter(|returns| {
            summary.outcomes.len() <= MAX_OUTCOMES
                && work.spend(returns.len() * facts.sum::<usize>()).is_some()
        });
        let returns = returns.ok_or_else(|| self.unreadable(function))?;
        let program = self.context.program;
        let conditions = conditions::for_outcomes(program, &summary.outcomes, &returns);
        let name = &program.function(function).name;
        let conditions = conditions
            .ok_or_else(|| format!("`{name}` has an outcome that its proof leaves out"))?;
        self.decide(function, "outcome", conditions)
    }

    fn pairs(
        &mut self,
        function: FunctionId,
        reading: &Reading,
        work: &Work,
    ) -> Result<(), String> {
        for pair in &reading.pairs {
            let [first, second] = pair
                .functions
                .each_ref()
                .map(|name| self.context.groups.find(name));
            let found = first.zip(second).and_then(|(first, second)| {
                Some((
                    first,
                    self.context.joint_returns([first, second], reading, work)?,
                ))
            });
            let (first, returns) = found.ok_or_else(|| self.unreadable(function))?;
            let conditions = returns
                .iter()
                .map(|way| conditions::for_fact(&pair.fact, way));
            let what = format!("size together with `{}`", pair.functions[1]);
            self.decide(first, &what, conditions.collect())?;
        }
        Ok(())
    }

    fn bounds(&mut self, function: FunctionId, proof: &FunctionProof) -> Result<(), String> {
        let work = Work::new(MAX_WORK);
        self.pairs(function, &proof.reading, &work)?;
        let paths = self.context.paths(function, &proof.reading, &work);
        let paths = paths.ok_or_else(|| self.unreadable(function))?;
        for (quantity, what) in
            Quantity::ALL
                .into_iter()
                .zip(["size", "steps", "recursive arguments"])
        {
            self.decide(
                function,
                what,
                conditions::for_bound(quantity, function, &paths),
            )?;
        }
        Ok(())
    }

    /// The bounds that callers use. A written `@size` is one, if it is no less than what is proved.
    fn exports(
        &mut self,
        id: FunctionId,
        proof: &FunctionProof,
    ) -> Result<[(Symbol, MaxPolynomial); 2], String> {
        let function = self.context.program.function(id);
        let arity = function.parameters.len();
        let export = |bound| {
            in_arguments(bound, arity, &proof.differences).ok_or_else(|| self.unreadable(id))
        };
        let (mut size, steps) = (export(&proof.size)?, export(&proof.steps)?);
        if let Some(annotation) = &function.size {
            let written =
                MaxPolynomial::from_bound(&annotation.bound).ok_or_else(|| self.unreadable(id))?;
            let inequality = Inequality {
                left: (&written).into(),
                right: (&size).into(),
            };
            let text = format!("the `@size` of {} ≥ its proved size", function.name);
            self.oblige(id, annotation.span, text, inequality)?;
            size = written;
        }
        Ok([(Symbol::Size(id), size), (Symbol::Steps(id), steps)])
    }

    fn decide(
        &mut self,
        id: FunctionId,
        what: &str,
        conditions: Vec<Condition>,
    ) -> Result<(), String> {
        let program = self.context.program;
        let function = program.function(id);
        for (position, inequality) in conditions {
            let equation = &function.equations[position];
            let patterns = program
                .printer(&equation.locals)
                .patterns(&equation.patterns);
            let text = format!("{what} of {}({patterns})", function.name);
            self.oblige(id, equation.span, text, inequality)?;
        }
        Ok(())
    }

    fn oblige(
        &mut self,
        function: FunctionId,
        span: Span,
        text: String,
        inequality: Inequality,
    ) -> Result<(), String> {
        let holds = inequality.holds_within(&self.checked.assignment, &self.arithmetic);
        let verdict = match holds {
            true => Ok(()),
            false => Err(format!(
                "the proof fails for the {}",
                text.trim_start_matches("the ")
            )),
        };
        self.checked.obligations.push(Obligation {
            function,
            span,
            text,
            inequality,
            holds,
        });
        verdict
    }

    fn unreadable(&self, function: FunctionId) -> String {
        let name = &self.context.program.function(function).name;
        format!("the proof for `{name}` does not fit the program, or is too large to check")
    }
}
