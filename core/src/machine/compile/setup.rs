//! The free signals, `main` and the inputs.

use super::Compiler;
use crate::diagnostic::Span;
use crate::machine::code::{Address, Owner, Register};
use crate::machine::instruction::{Instruction, Operand, Rare};
use crate::program::{Emit, Expr, LocalId, Main, Setup, SignalId};

impl Compiler<'_> {
    pub(super) fn setup(&mut self, main: &Main) {
        self.code.setup = self.here();
        let mut signals: Vec<_> = (0..).map(SignalId).zip(&self.program.signals).collect();
        signals.sort_by_key(|(_, signal)| !signal.dimensions.is_empty());
        for (id, signal) in signals {
            self.begin(0);
            let is_family = !signal.dimensions.is_empty();
            let binder = self.binder(&signal.name, signal.span, Owner::Free(id), is_family, false);
            let value = self.signal_or_family(binder, &signal.dimensions, signal.span);
            self.add(
                Instruction::Rare(Rare::Declare { signal: id, value }),
                signal.span,
            );
        }
        self.begin(0);
        self.item(main, &main.body, false);
        self.add(Instruction::Stop, main.span);
    }

    pub(super) fn input(&mut self, emissions: &[Emit], locals: usize) -> Address {
        let start = self.here();
        for emit in emissions {
            self.begin_with_variables(locals);
            let (signal, value) = (self.signal(&emit.signal), self.operand(&emit.value));
            self.add(Instruction::Rare(Rare::Input { signal, value }), emit.span);
        }
        self.add(
            Instruction::Stop,
            emissions.last().map(|emit| emit.span).unwrap_or_default(),
        );
        start
    }

    fn item(&mut self, main: &Main, item: &Setup, in_loop: bool) {
        let mark = self.mark();
        match item {
            Setup::Parallel(items) => items.iter().for_each(|item| self.item(main, item, in_loop)),
            Setup::Call(call, instance) => {
                let arguments = self.operands(&call.arguments);
                self.add(
                    Instruction::Rare(Rare::Enroll {
                        instance: instance.0,
                    }),
                    call.span,
                );
                self.add(
                    Instruction::Launch {
                        thread: call.thread,
                        arguments,
                    },
                    call.span,
                );
            }
            Setup::New(binders, body) => {
                for (id, dimensions) in binders {
                    let local = &main.locals[id.index()];
                    let is_family = !dimensions.is_empty();
                    let binder = self.binder(
                        &local.name,
                        local.span,
                        Owner::Main(*id),
                        is_family,
                        in_loop,
                    );
                    let register = self.signal_or_family(binder, dimensions, local.span);
                    self.bind(*id, register);
                }
                self.item(main, body, in_loop);
            }
            Setup::For(ranges, body) => self.loops(main, ranges, body),
        }
        self.restore(mark);
    }

    fn loops(&mut self, main: &Main, ranges: &[(LocalId, Expr, Expr)], body: &Setup) {
        let mut open = Vec::new();
        for (local, first, end) in ranges {
            let span = main.locals[local.index()].span;
            let variable = self.push(first);
            self.push(end);
            self.bind(*local, variable);
            let (again, exit) = (self.label(), self.label());
            self.place(again);
            self.add(Instruction::Iterate { variable, exit }, span);
            open.push((variable, again, exit, span));
        }
        self.item(main, body, true);
        for (into, target, exit, span) in open.into_iter().rev() {
            self.add(
                Instruction::Successor {
                    into,
                    number: Operand::register(into),
                },
                span,
            );
            self.add(Instruction::Jump { target }, span);
            self.place(exit);
        }
    }

    fn signal_or_family(&mut self, binder: u32, dimensions: &[Expr], span: Span) -> Register {
        let into = self.top;
        let instruction = match dimensions {
            [] => Instruction::New { into, binder },
            _ => Instruction::Rare(Rare::NewFamily {
                into,
                binder,
                dimensions: self.operands(dimensions),
            }),
        };
        self.add(instruction, span);
        self.keep(into)
    }
}
