//! Evaluates single expressions with a program's functions, outside any run.

use std::rc::Rc;

use super::code::{Code, Pace};
use super::failure::{Failure, Limits};
use super::{Machine, compile};
use crate::program::{Expr, Program};

const MEMORY_LIMIT: usize = 64 << 20;

pub(crate) struct Evaluator {
    code: Code,
}

pub(crate) struct Evaluation {
    pub steps: u64,
    pub size: u64,
    /// Cut short if it is long.
    pub text: String,
}

impl Evaluator {
    pub(crate) fn new(program: &Program) -> Result<Self, Box<Failure>> {
        let (types, functions) = (program.types.clone(), program.functions.clone());
        let functions_alone = Rc::new(Program {
            types,
            functions,
            ..Program::default()
        });
        Ok(Self {
            code: compile::compile(&functions_alone, None, Pace::Fast)?,
        })
    }

    /// `expr` names no free signal. Its variable `k` stands for a signal called `sk`.
    pub(crate) fn evaluate(&self, expr: &Expr, steps: u64) -> Result<Evaluation, Box<Failure>> {
        let mut code = self.code.clone();
        let start = compile::append_expression(&mut code, expr)?;
        let mut machine = Machine::with_code(
            code,
            0,
            Limits {
                steps,
                memory: MEMORY_LIMIT,
            },
        );
        machine.start_counting();
        machine.execute(&Rc::clone(&machine.code), start, &mut ())?;
        machine.check_totals()?;
        let value = machine.stack[0];
        Ok(Evaluation {
            steps: machine.steps,
            size: machine.heap.size(value),
            text: machine.show(value),
        })
    }
}
