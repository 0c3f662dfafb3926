//! Every piece of arithmetic that a verdict rests on, for an SMT solver.

use std::slice::from_ref;

use super::findings::Findings;
use crate::analysis::inequalities::Index;
use crate::certificate::smt::Script;
use crate::sizes::{Quantity, Symbol};

impl Findings<'_> {
    pub(super) fn smt(&self) -> String {
        let mut script = Script::new(&self.judgement.assignment, |symbol| {
            self.describe_symbol(symbol)
        });
        let checked = &self.judgement.functions;
        for obligation in &checked.obligations {
            script.obligation(&obligation.text, from_ref(&obligation.inequality));
        }
        for (function, _) in self
            .program
            .functions
            .iter()
            .zip(&checked.verdicts)
            .filter(|(_, verdict)| verdict.is_err())
        {
            script.obligation(&format!("{} is polynomial", function.name), &[]);
        }
        for floor in &self.judgement.floors {
            let parameter = self.system.parameter_name(floor.thread, floor.position);
            script.obligation(
                &format!(
                    "{}+ is at least {parameter}",
                    self.thread_name(floor.thread)
                ),
                from_ref(&floor.inequality),
            );
        }
        for (id, decision) in self.judgement.decisions.iter().enumerate() {
            script.obligation(&self.constraint_text(id), &decision.inequalities);
        }
        script.finish()
    }

    fn describe_symbol(&self, symbol: Symbol) -> String {
        let (what, function) = match symbol {
            Symbol::Size(function) => ("the size", function),
            Symbol::Steps(function) => ("the steps", function),
            Symbol::Claimed(Quantity::Size, function) => ("the claimed size", function),
            Symbol::Claimed(Quantity::Steps, function) => ("the claimed steps", function),
            Symbol::Claimed(Quantity::Arguments, function) => {
                ("the claimed bound on the arguments", function)
            }
            Symbol::Other(_) => {
                let described = Index::of_symbol(symbol).map(|(index, thread)| {
                    format!("{}+ at index {}", self.thread_name(thread), index as u8)
                });
                return described.unwrap_or_default();
            }
        };
        format!("{what} of {}", self.program.function(function).name)
    }
}
