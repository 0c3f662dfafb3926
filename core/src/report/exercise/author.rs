//! Making an exercise from a program, and making sure that it is fair.

use super::assess::obstacle_to_running;
use super::declarations::Declarations;
use super::{Certify, Exercise, Test, trace};
use crate::program::Name;
use crate::report::check::{Options, Verdict, check};
use crate::syntax::lex;
use crate::syntax::token::Kind;
use crate::types::compile;

impl Exercise {
    /// A first draft, with `solution` as its solution and its start. Its second test varies the
    /// program's inputs, so that replaying the first one's trace does not pass.
    pub fn draft(solution: &str, stop: &dyn Fn() -> bool) -> Self {
        let inputs = Declarations::of(solution).inputs();
        let mut draft = Self {
            start: solution.into(),
            solution: solution.into(),
            tests: vec![Test::new(&inputs)],
            ..Self::default()
        };
        let Some(program) = compile(solution, &[]).program else {
            return draft;
        };
        let emissions = || program.inputs.iter().flat_map(|input| &input.emissions);
        let is_input = |index| {
            emissions()
                .any(|emit| matches!(emit.signal.name, Name::Free(id) if id.index() == index))
        };
        let (given, outputs): (Vec<_>, Vec<_>) = program
            .signals
            .iter()
            .enumerate()
            .partition(|&(index, _)| is_input(index));
        let watched = if outputs.is_empty() { given } else { outputs };
        draft.watch = watched
            .iter()
            .map(|(_, signal)| signal.name.clone())
            .collect();
        if check(solution, &Options::default(), stop).verdict != Verdict::Certified {
            draft.certify = Certify::No;
        }
        draft.tests.push(Test::new(with_next_numbers(&inputs)));
        if draft.tests[0] == draft.tests[1] || draft.expected_traces(stop).is_err() {
            draft.tests.pop();
        }
        draft
    }

    /// Writes out every trace, so that the solution may be withheld. Refuses an exercise whose
    /// solution fails or whose start passes.
    pub fn complete(mut self, stop: &dyn Fn() -> bool) -> Result<Self, String> {
        if self.title.trim().is_empty() || self.task.trim().is_empty() {
            return Err("an exercise needs a title and a task".into());
        }
        let has_solution = !self.solution.trim().is_empty();
        if let Some(fault) = has_solution
            .then(|| obstacle_to_running(&self.solution))
            .flatten()
        {
            return Err(format!("the solution cannot run: {fault}"));
        }
        let traces = self.expected_traces(stop)?;
        for (test, expected) in self.tests.iter_mut().zip(&traces) {
            test.trace = Some(trace::print(expected));
        }
        if has_solution {
            self.check_solution(stop)?;
        }
        if self.assess(&self.start, stop)?.passed {
            return Err("the starting program already passes, so there is nothing to do".into());
        }
        Ok(self)
    }

    fn check_solution(&self, stop: &dyn Fn() -> bool) -> Result<(), String> {
        let signals = compile(&self.solution, &[])
            .program
            .unwrap_or_default()
            .signals;
        if let Some(name) = self
            .watch
            .iter()
            .find(|name| signals.iter().all(|signal| signal.name != **name))
        {
            return Err(format!(
                "`{name}` is watched, but the solution declares no such signal"
            ));
        }
        let assessment = self.assess(&self.solution, stop)?;
        let mut differences = assessment
            .criteria
            .iter()
            .filter_map(|criterion| criterion.difference.as_ref());
        match assessment.first_fault() {
            None => Ok(()),
            Some(fault) if differences.any(|difference| difference.seed > 0) => Err(format!(
                "what the solution emits depends on the seed, so watch fewer signals. {fault}"
            )),
            Some(fault) => Err(format!("the solution does not pass. {fault}")),
        }
    }
}

/// Adds 1 to each number but the indices of signals: inputs come later, and with other values.
fn with_next_numbers(inputs: &str) -> String {
    let (tokens, _errors) = lex(inputs);
    let (mut varied, mut copied) = (String::new(), 0);
    for index in (0..tokens.kinds.len()).filter(|&index| tokens.kind(index) == Kind::Number) {
        let is_index = tokens.kind_before(index, 1) == Kind::OpenBracket
            && matches!(
                tokens.kind_before(index, 2),
                Kind::LowerName | Kind::CloseBracket
            );
        if let (false, Ok(number)) = (is_index, tokens.text(index).parse::<u64>()) {
            let place = tokens.span(index).range();
            varied.push_str(&inputs[copied..place.start]);
            varied.push_str(&number.saturating_add(1).to_string());
            copied = place.end;
        }
    }
    varied + &inputs[copied..]
}
