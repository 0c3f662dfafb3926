//! Processes, and the set-up that `main` describes.

use super::{Namespace, Place, Resolver};
use crate::diagnostic::{Code, Span};
use crate::program::{
    Call, Constructor, Emit, Expr, ExprKind, InstanceId, LocalId, Process, ProcessKind, Setup,
};
use crate::syntax::ast;
use crate::types::references::Target;

impl Resolver {
    pub(super) fn process(&mut self, written: &ast::Process) -> Process {
        let kind = self.deeper(1, written.span, |this| this.process_kind(written));
        Process {
            kind: kind.flatten().unwrap_or(ProcessKind::Stop),
            span: written.span,
        }
    }

    pub(super) fn setup(&mut self, written: &ast::Process) -> Setup {
        let setup = self.deeper(1, written.span, |this| {
            this.scoped(|this| this.setup_item(written))
        });
        setup.flatten().unwrap_or(Setup::Parallel(Vec::new()))
    }

    pub(super) fn emit(&mut self, written: &ast::Emit) -> Emit {
        let signal = self.signal(&written.signal);
        let value = match &written.value {
            Some(value) => self.expr(value),
            None => self.node(
                ExprKind::Construct(Constructor::Unit, Vec::new()),
                written.span,
            ),
        };
        Emit {
            signal,
            value,
            span: written.span,
        }
    }

    pub(super) fn refuse_family(&mut self, binder: &ast::Binder) {
        if let Some(size) = binder.dimensions.first() {
            let message = "a family of signals can be declared only by `signal` or in `main`";
            self.error(
                Code::Syntax,
                size.span,
                message,
                "a thread can take a list of signals",
            );
        }
    }

    fn process_kind(&mut self, written: &ast::Process) -> Option<ProcessKind> {
        Some(match &written.kind {
            ast::ProcessKind::Stop | ast::ProcessKind::Error => ProcessKind::Stop,
            ast::ProcessKind::Call(call) => ProcessKind::Call(self.call(call)?),
            ast::ProcessKind::Emit(emit) => ProcessKind::Emit(self.emit(emit)),
            ast::ProcessKind::Parallel(parts) => {
                ProcessKind::Parallel(parts.iter().map(|part| self.process(part)).collect())
            }
            ast::ProcessKind::Present(present) => self.present(present, written.span),
            ast::ProcessKind::Pause(next) => ProcessKind::Pause(self.continuation(next.as_ref())),
            ast::ProcessKind::If(parts) => {
                let (condition, then, otherwise) = &**parts;
                ProcessKind::If(
                    self.expr(condition),
                    Box::new(self.process(then)),
                    Box::new(self.process(otherwise)),
                )
            }
            ast::ProcessKind::Match(name, arms) => self.matching(name, arms),
            ast::ProcessKind::New(binders, body) => self.scoped(|this| {
                binders.iter().for_each(|binder| this.refuse_family(binder));
                let locals = this
                    .new_signals(binders)
                    .into_iter()
                    .map(|(local, _)| local);
                ProcessKind::New(locals.collect(), Box::new(this.process(body)))
            }),
            ast::ProcessKind::For(..) => {
                let hint = "a thread repeats by calling itself";
                self.error(
                    Code::Syntax,
                    written.span,
                    "`for` can be used only in `main`",
                    hint,
                );
                return None;
            }
        })
    }

    fn present(&mut self, written: &ast::Present, span: Span) -> ProcessKind {
        let read = self.read(&written.signal, span.to(written.signal.span));
        let (binding, body) = self.scoped(|this| {
            let first = this.scope.next_local();
            let binding = written
                .binding
                .as_ref()
                .map(|name| this.bind(name, first, None, 0));
            (binding, Box::new(this.process(&written.body)))
        });
        let otherwise = self.continuation(written.otherwise.as_ref());
        ProcessKind::Present {
            read,
            binding,
            body,
            otherwise,
        }
    }

    fn matching(&mut self, name: &ast::Name, arms: &[(ast::Pattern, ast::Process)]) -> ProcessKind {
        let name = self.variable("variable", name, 0);
        let arms = arms.iter().map(|(pattern, arm)| {
            self.scoped(|this| {
                (
                    this.pattern(pattern, this.scope.next_local()),
                    this.process(arm),
                )
            })
        });
        ProcessKind::Match(name, arms.collect())
    }

    fn continuation(&mut self, next: Option<&ast::Call>) -> Option<Call> {
        self.place = Place::Continuation;
        let call = next.and_then(|call| self.call(call));
        self.place = Place::Elsewhere;
        call
    }

    fn call(&mut self, written: &ast::Call) -> Option<Call> {
        let name = &written.thread;
        let arguments = self.exprs(&written.arguments);
        let Some(target @ Target::Thread(thread)) = self.global(Namespace::Threads, name) else {
            let mut diagnostic = self.undefined("thread", name, Namespace::Threads, &[]);
            diagnostic
                .hint
                .get_or_insert_with(|| format!("define it with `thread {}(…) = …`", name.text));
            self.problems.push(diagnostic);
            return None;
        };
        self.check_arity(
            name,
            target,
            self.program.thread(thread).arity,
            arguments.len(),
        )
        .then_some(Call {
            thread,
            arguments,
            span: written.span,
        })
    }

    fn new_signals(&mut self, binders: &[ast::Binder]) -> Vec<(LocalId, Vec<Expr>)> {
        let first = self.scope.next_local();
        let resolve = |binder: &ast::Binder| {
            let dimensions = self.exprs(&binder.dimensions);
            let written = self.written_signal_type(binder);
            (
                self.bind(&binder.name, first, written, dimensions.len()),
                dimensions,
            )
        };
        binders.iter().map(resolve).collect()
    }

    fn setup_item(&mut self, written: &ast::Process) -> Option<Setup> {
        match &written.kind {
            ast::ProcessKind::Stop | ast::ProcessKind::Error => None,
            // Region inference gives the call its instance.
            ast::ProcessKind::Call(call) => Some(Setup::Call(self.call(call)?, InstanceId(0))),
            ast::ProcessKind::Parallel(parts) => Some(Setup::Parallel(
                parts.iter().map(|part| self.setup(part)).collect(),
            )),
            ast::ProcessKind::New(binders, body) => Some(Setup::New(
                self.new_signals(binders),
                Box::new(self.setup(body)),
            )),
            ast::ProcessKind::For(ranges, body) => {
                self.deeper(ranges.len(), written.span, |this| {
                    let first = this.scope.next_local();
                    let resolve = |(name, from, to): &(_, _, _)| {
                        let (from, to) = (this.expr(from), this.expr(to));
                        (this.bind(name, first, None, 0), from, to)
                    };
                    Setup::For(
                        ranges.iter().map(resolve).collect(),
                        Box::new(this.setup(body)),
                    )
                })
            }
            other => {
                let hint = match other {
                    ast::ProcessKind::Emit(_) => {
                        "emit from a thread, or from outside with `input 0 = emit …`"
                    }
                    _ => "put this in a thread, and call that here",
                };
                self.error(
                    Code::Syntax,
                    written.span,
                    "`main` only makes signals and starts threads",
                    hint,
                );
                None
            }
        }
    }
}
