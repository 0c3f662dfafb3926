//! Symbolic execution of a thread's body: each place where it acts, and what is known there.

use std::rc::Rc;

use super::ReadSite;
use crate::diagnostic::Span;
use crate::program::{
    Call, Emit, Expr, ExprKind, LocalId, Name, Pattern, Process, ProcessKind, Program, ReadId,
    ThreadId,
};
use crate::sizes::{Origin, Polynomial, Scope, Term, TypeBounds};

pub(crate) type SiteId = usize;

pub(crate) struct Site<'a> {
    pub thread: ThreadId,
    pub action: Action<'a>,
    pub span: Span,
    pub context: Rc<Context<'a>>,
    /// The reads made on the way here, and in the arguments.
    pub labels: Vec<ReadId>,
    /// Bounds on the size of each argument, or of the value emitted.
    pub sizes: Vec<Term>,
}

#[derive(Clone, Copy)]
pub(crate) enum Action<'a> {
    Emit(&'a Emit),
    Call(&'a Call),
    /// A call in the next instant.
    Continue(&'a Call),
    /// `0`, `else 0` or `pause.0`.
    Stop,
    /// An `if`, `match` or `present`: one step, and the evaluation of these expressions.
    Choose(&'a [Expr]),
}

#[derive(Clone)]
pub(crate) struct Context<'a> {
    pub scope: Scope<'a>,
    /// The arms taken, outermost first.
    pub matched: Vec<(LocalId, &'a Pattern)>,
    /// The `present`s that have received, each with the variable that it binds.
    pub received: Vec<(ReadId, Option<LocalId>)>,
    /// Each choice on the way, and the branch taken there.
    branches: Vec<(SiteId, usize)>,
}

impl<'a> Action<'a> {
    /// The arguments, or the value emitted.
    pub(crate) fn values(self) -> &'a [Expr] {
        match self {
            Self::Emit(emit) => std::slice::from_ref(&emit.value),
            Self::Call(call) | Self::Continue(call) => &call.arguments,
            Self::Stop | Self::Choose(_) => &[],
        }
    }
}

impl<'a> Site<'a> {
    pub(crate) fn call(&self) -> Option<&'a Call> {
        match self.action {
            Action::Call(call) | Action::Continue(call) => Some(call),
            _ => None,
        }
    }

    pub(crate) fn callee(&self) -> Option<ThreadId> {
        self.call().map(|call| call.thread)
    }

    /// The thread that it calls within the instant.
    pub(crate) fn calls_now(&self) -> Option<ThreadId> {
        self.callee()
            .filter(|_| matches!(self.action, Action::Call(_)))
    }

    /// The exact size of one of its own thread's parameters.
    pub(crate) fn parameter(&self, position: usize) -> Polynomial {
        self.context.scope.local(LocalId::from(position))
    }

    /// Whether one pass through the body may reach both.
    pub(crate) fn may_run_with(&self, other: &Self) -> bool {
        let pairs = self.context.branches.iter().zip(&other.context.branches);
        !pairs
            .into_iter()
            .any(|(own, other)| own.0 == other.0 && own.1 != other.1)
    }
}

pub(super) fn collect<'a>(
    program: &'a Program,
    type_bounds: &'a TypeBounds,
    thread: ThreadId,
    sites: &mut Vec<Site<'a>>,
    reads: &mut Vec<ReadSite<'a>>,
) {
    let definition = program.thread(thread);
    let context = Context {
        scope: Scope::new(&program.types, type_bounds, &definition.locals),
        matched: Vec::new(),
        received: Vec::new(),
        branches: Vec::new(),
    };
    Collector {
        thread,
        sites,
        reads,
    }
    .process(&definition.body, &Rc::new(context));
}

struct Collector<'a, 'c> {
    thread: ThreadId,
    sites: &'c mut Vec<Site<'a>>,
    reads: &'c mut Vec<ReadSite<'a>>,
}

impl<'a> Collector<'a, '_> {
    fn process(&mut self, process: &'a Process, context: &Rc<Context<'a>>) {
        let span = process.span;
        match &process.kind {
            ProcessKind::Stop => _ = self.add(Action::Stop, span, context),
            ProcessKind::Call(call) => _ = self.add(Action::Call(call), call.span, context),
            ProcessKind::Emit(emit) => _ = self.add(Action::Emit(emit), emit.span, context),
            ProcessKind::Pause(next) => self.continuation(next.as_ref(), span, context),
            ProcessKind::Parallel(parts) => {
                parts.iter().for_each(|part| self.process(part, context))
            }
            ProcessKind::New(_, body) => self.process(body, context),
            ProcessKind::Present {
                read,
                binding,
                body,
                otherwise,
            } => {
                self.reads.push(ReadSite {
                    read,
                    thread: self.thread,
                    collects: false,
                });
                let choice = self.add(Action::Choose(&read.signal.indices), read.span, context);
                let mut heard = context.branch(choice, 0);
                heard.received.push((read.label, *binding));
                if let Some(binding) = *binding {
                    let label = Polynomial::variable(Origin::Read(read.label).variable());
                    heard
                        .scope
                        .assume_equal(&heard.scope.local(binding), &label);
                }
                self.process(body, &Rc::new(heard));
                self.continuation(
                    otherwise.as_ref(),
                    span,
                    &Rc::new(context.branch(choice, 1)),
                );
            }
            ProcessKind::If(condition, then, otherwise) => {
                let action = Action::Choose(std::slice::from_ref(condition));
                let choice = self.add(action, condition.span, context);
                for (outcome, body) in [(true, then), (false, otherwise)] {
                    let mut taken = context.branch(choice, usize::from(outcome));
                    taken.scope.assume(condition, outcome);
                    self.process(body, &Rc::new(taken));
                }
            }
            ProcessKind::Match(name, arms) => {
                let choice = self.add(Action::Choose(&[]), span, context);
                let patterns: Vec<_> = arms.iter().map(|(pattern, _)| pattern).collect();
                for (index, (pattern, body)) in arms.iter().enumerate() {
                    let mut taken = context.branch(choice, index);
                    if let Name::Local(local) = *name {
                        taken.fit(local, pattern, &patterns[..index]);
                    }
                    self.process(body, &Rc::new(taken));
                }
            }
        }
    }

    fn continuation(&mut self, next: Option<&'a Call>, span: Span, context: &Rc<Context<'a>>) {
        match next {
            Some(call) => self.add(Action::Continue(call), call.span, context),
            None => self.add(Action::Stop, span, context),
        };
    }

    fn add(&mut self, action: Action<'a>, span: Span, context: &Rc<Context<'a>>) -> SiteId {
        let values = action.values();
        let mut labels: Vec<_> = context.received.iter().map(|&(label, _)| label).collect();
        for value in values {
            value.walk(&mut |expr| {
                if let ExprKind::Collect(read) = &expr.kind {
                    labels.push(read.label);
                    self.reads.push(ReadSite {
                        read,
                        thread: self.thread,
                        collects: true,
                    });
                }
            });
        }
        let sizes = values
            .iter()
            .map(|value| context.scope.size(value))
            .collect();
        self.sites.push(Site {
            thread: self.thread,
            action,
            span,
            context: context.clone(),
            labels,
            sizes,
        });
        self.sites.len() - 1
    }
}

impl<'a> Context<'a> {
    fn branch(&self, choice: SiteId, taken: usize) -> Self {
        let mut branch = self.clone();
        branch.branches.push((choice, taken));
        branch
    }

    fn fit(&mut self, local: LocalId, pattern: &'a Pattern, earlier: &[&Pattern]) {
        use crate::program::PatternKind::{Bind, Construct, Number, Wildcard};
        self.matched.push((local, pattern));
        let size = self.scope.local(local);
        match pattern.kind {
            Wildcard => self.scope.assume_unmatched(local, earlier),
            Bind(alias) => {
                self.scope.assume_equal(&self.scope.local(alias), &size);
                self.scope.assume_unmatched(local, earlier);
            }
            Number(_) | Construct(..) => {
                self.scope.assume_equal(&size, &self.scope.pattern(pattern))
            }
        }
    }
}
