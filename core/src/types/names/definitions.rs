//! The second pass: the inside of each declaration, in source order.

use super::declarations::Declared;
use super::{Place, Resolver};
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::program::{Equation, FunctionId, Input, LocalId, Main, SignalId, ThreadId};
use crate::syntax::ast;
use crate::types::references::Owner;

impl Resolver {
    pub(super) fn define(&mut self, declared: Vec<Declared>) {
        for declared in declared {
            match declared {
                Declared::Constructor(id, fields) => {
                    let fields = fields
                        .iter()
                        .map(|field| self.written_type(field))
                        .collect();
                    self.program.types.constructors[id.index()].fields = fields;
                }
                Declared::Signal(id, binder) => self.define_signal(id, binder),
                Declared::Equation(id, declaration, equation) => {
                    self.function_attributes(id, &declaration.attributes);
                    self.define_equation(id, equation);
                }
                Declared::Thread(id, declaration, thread) => {
                    self.define_thread(id, declaration, thread)
                }
                Declared::Main(body, span) => self.define_main(body, span),
                Declared::Input(instant, emissions) => {
                    let emissions = emissions.iter().map(|emit| self.emit(emit)).collect();
                    self.program.inputs.push(Input { instant, emissions });
                }
            }
        }
        while let Some((id, equations)) = self.undefined_library.pop() {
            self.library_use = Some(self.program.function(id).span);
            equations
                .iter()
                .for_each(|equation| self.define_equation(id, equation));
        }
    }

    fn define_signal(&mut self, id: SignalId, binder: &ast::Binder) {
        self.place = Place::FreeSignalDimension;
        let dimensions = self.exprs(&binder.dimensions);
        self.place = Place::Elsewhere;
        let ty = self.written_signal_type(binder).unwrap_or(self.unknown);
        let signal = &mut self.program.signals[id.index()];
        (signal.dimensions, signal.ty) = (dimensions, ty);
    }

    fn define_equation(&mut self, id: FunctionId, equation: &ast::Equation) {
        let owner = Owner::Equation(id, self.program.function(id).equations.len());
        let ((patterns, body), locals) = self.within(owner, |this| {
            (
                this.patterns(&equation.patterns, LocalId(0)),
                this.expr(&equation.body),
            )
        });
        let span = self.placed(equation.span);
        let equation = Equation {
            patterns,
            body,
            locals,
            span,
        };
        self.program.functions[id.index()].equations.push(equation);
    }

    fn define_thread(
        &mut self,
        id: ThreadId,
        declaration: &ast::Declaration,
        thread: &ast::Thread,
    ) {
        let (body, locals) = self.within(Owner::Thread(id), |this| {
            for parameter in &thread.parameters {
                this.refuse_family(parameter);
                let written = parameter.ty.as_ref().map(|ty| this.written_type(ty));
                this.bind(&parameter.name, LocalId(0), written, 0);
            }
            this.thread_attributes(id, thread, &declaration.attributes);
            this.process(&thread.body)
        });
        let thread = &mut self.program.threads[id.index()];
        (thread.body, thread.locals) = (body, locals);
    }

    fn define_main(&mut self, body: &ast::Process, span: Span) {
        if let Some(first) = &self.program.main {
            let diagnostic = Diagnostic::error(Code::Name, span, "`main` is defined twice")
                .with_label(first.span, "first defined here")
                .with_hint("start all the threads in one `main`, joined by `|`");
            return self.problems.push(diagnostic);
        }
        let (body, locals) = self.within(Owner::Main, |this| this.setup(body));
        self.program.main = Some(Main { locals, body, span });
    }
}
