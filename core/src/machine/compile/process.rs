//! Threads.
//!
//! After each reduction the process that results is *unfolded*: its `new`s are made, its `pause`s
//! are parked, and its other parts run from left to right. At the fast pace as many parts as can
//! run in place do so. At the stepwise pace each becomes a thread, in the same order.

use super::Compiler;
use super::facts::{Mentions, binds, continuation_of, goes_on, is_straight};
use crate::diagnostic::Span;
use crate::machine::code::{
    Address, Callee, Continuation, Form, Owner, Pace, Register, Scope, Site, SiteId, SiteRead,
    Variable,
};
use crate::machine::failure::{Cause, Limits};
use crate::machine::instruction::{Instruction, Rare};
use crate::machine::value::Value;
use crate::program::{LocalId, Process, ProcessKind};

/// What follows a process.
#[derive(Clone, Copy)]
enum Then {
    Stop,
    Jump(Address),
    NextInstruction,
}

/// A part of a parallel composition that is no `0`, `|` or `new`.
struct Part<'p> {
    process: &'p Process,
    form: Form,
    /// The register of the signal of a `present`.
    signal: Option<Register>,
    is_heir: bool,
}

impl Compiler<'_> {
    pub(super) fn threads(&mut self) {
        for id in self.program.thread_ids() {
            let thread = self.program.thread(id);
            self.thread = id;
            self.begin_with_variables(thread.arity);
            self.add_site(Form::Start, thread.name_span, None, true);
            thread.body.walk(&mut |process| {
                if let ProcessKind::New(locals, _) = &process.kind {
                    locals.iter().for_each(|&local| self.declare_binder(local));
                }
            });
        }
        for id in self.program.thread_ids() {
            let thread = self.program.thread(id);
            self.thread = id;
            self.begin_with_variables(thread.arity);
            self.code.sites[id.index()].resume = self.here();
            let (callee, target) = (Callee::Thread(id), self.thread_label(id));
            let moves = self.moves(Vec::new());
            self.add(
                Instruction::TailCall {
                    callee,
                    moves,
                    target,
                },
                thread.name_span,
            );
            self.place(target);
            self.unfold(&thread.body, Then::Stop, true);
        }
    }

    /// `inherits` tells whether the process is the running thread, and not a part of it run in place.
    fn unfold(&mut self, process: &Process, then: Then, inherits: bool) {
        let mark = self.mark();
        let mut parts = Vec::new();
        self.flatten(process, &mut parts);
        if inherits {
            let heir = parts.iter().rposition(|part| goes_on(part.process));
            if let Some(heir) = heir.or(parts.len().checked_sub(1)) {
                parts[heir].is_heir = true;
            }
        }
        let (pauses, active): (Vec<_>, Vec<_>) =
            parts.iter().partition(|part| part.form == Form::Pause);
        let mut sites = Vec::new();
        for part in pauses {
            let site = self.site_of(part);
            self.add(Instruction::Pause { site }, part.process.span);
            sites.push((site, part));
        }
        let mut rest = &active[..];
        let mut last_in_place = None;
        while let (Pace::Fast, None, [part, others @ ..]) = (self.code.pace, last_in_place, rest) {
            if is_straight(part.process) {
                self.reduce(part, Then::NextInstruction, part.is_heir);
            } else {
                last_in_place = Some(part);
            }
            rest = others;
        }
        for part in rest.iter().rev() {
            let site = self.site_of(part);
            self.add(Instruction::Spawn { site }, part.process.span);
            sites.push((site, part));
        }
        match last_in_place {
            Some(part) => {
                if !part.is_heir {
                    self.add(Instruction::Rare(Rare::Renumber), part.process.span);
                }
                self.reduce(part, Then::Stop, true);
            }
            None => self.end_with(then, process.span),
        }
        self.code_of_sites(&sites, then);
        self.restore(mark);
    }

    /// Makes the `new`s, and evaluates the signal of each `present`.
    fn flatten<'p>(&mut self, process: &'p Process, parts: &mut Vec<Part<'p>>) {
        let (form, signal) = match &process.kind {
            ProcessKind::Stop | ProcessKind::Pause(None) => return,
            ProcessKind::Parallel(inner) => {
                return inner.iter().for_each(|part| self.flatten(part, parts));
            }
            ProcessKind::New(locals, body) => {
                locals.iter().for_each(|&local| self.new_signal(local));
                return self.flatten(body, parts);
            }
            ProcessKind::Present { read, .. } => (Form::Present, Some(self.signal(&read.signal))),
            ProcessKind::Pause(Some(_)) => (Form::Pause, None),
            ProcessKind::Call(_) => (Form::Call, None),
            ProcessKind::Emit(_) => (Form::Emit, None),
            ProcessKind::If(..) => (Form::If, None),
            ProcessKind::Match(..) => (Form::Match, None),
        };
        parts.push(Part {
            process,
            form,
            signal,
            is_heir: false,
        });
    }

    fn declare_binder(&mut self, id: LocalId) {
        let local = &self.program.thread(self.thread).locals[id.index()];
        let binder = self.binder(
            &local.name,
            local.span,
            Owner::Thread(self.thread, id),
            false,
            true,
        );
        self.thread_binders.insert((self.thread, id), binder);
    }

    fn new_signal(&mut self, id: LocalId) {
        let (into, binder) = (self.keep(self.top), self.thread_binders[&(self.thread, id)]);
        self.add(
            Instruction::New { into, binder },
            self.code.binders[binder as usize].span,
        );
        self.bind(id, into);
    }

    fn end_with(&mut self, then: Then, span: Span) {
        match then {
            Then::Stop => self.add(Instruction::Stop, span),
            Then::Jump(target) => self.add(Instruction::Jump { target }, span),
            Then::NextInstruction => {}
        }
    }

    /// Adds what the threads at `sites` do, out of the way of the code that made them.
    fn code_of_sites(&mut self, sites: &[(SiteId, &Part)], then: Then) {
        let skip =
            (matches!(then, Then::NextInstruction) && !sites.is_empty()).then(|| self.label());
        if let Some(target) = skip {
            self.add(Instruction::Jump { target }, sites[0].1.process.span);
        }
        for &(site, part) in sites {
            self.code.sites[site as usize].resume = self.here();
            match part.form {
                Form::Present | Form::Pause => self.suspension(site, part.process),
                _ => self.reduce(part, Then::Stop, true),
            }
        }
        skip.into_iter().for_each(|label| self.place(label));
    }

    /// Adds the reduction of a part, and all that follows it.
    fn reduce(&mut self, part: &Part, then: Then, inherits: bool) {
        let (mark, span) = (self.mark(), part.process.span);
        match (&part.process.kind, part.signal) {
            (ProcessKind::Call(call), _) => {
                let target = self.thread_label(call.thread);
                self.tail_call(
                    Callee::Thread(call.thread),
                    target,
                    &call.arguments,
                    call.span,
                );
            }
            (ProcessKind::Emit(emit), _) => {
                let (signal, value) = (self.signal(&emit.signal), self.operand(&emit.value));
                self.add(Instruction::Emit { signal, value }, span);
                self.end_with(then, span);
            }
            (_, Some(signal)) => {
                let site = self.site_of(part);
                let instruction = if binds(part.process) {
                    Instruction::Receive { site }
                } else {
                    Instruction::Await { signal, site }
                };
                self.add(instruction, span);
                self.code.sites[site as usize].resume = self.here();
                self.suspension(site, part.process);
            }
            _ => self.choice(part.process, then, inherits),
        }
        self.restore(mark);
    }

    /// An `if` or a `match`.
    fn choice(&mut self, process: &Process, then: Then, inherits: bool) {
        let join = matches!(then, Then::NextInstruction).then(|| self.label());
        let then_from_middle = join.map_or(then, Then::Jump);
        if let ProcessKind::If(condition, first, second) = &process.kind {
            let skip = self.jump_unless(condition, Value::TRUE);
            self.branch(first, first.span, then_from_middle, inherits);
            self.place(skip);
            self.branch(second, second.span, then, inherits);
        } else if let ProcessKind::Match(name, arms) = &process.kind {
            let subject = self.name(*name, process.span);
            let rows: Vec<_> = arms
                .iter()
                .map(|(pattern, _)| std::slice::from_ref(pattern))
                .collect();
            self.first_that_fits(&[subject], &rows, &mut |compiler, row| {
                let (pattern, body) = &arms[row];
                let then = if row + 1 == arms.len() {
                    then
                } else {
                    then_from_middle
                };
                compiler.branch(body, pattern.span, then, inherits);
            });
        }
        join.into_iter().for_each(|label| self.place(label));
    }

    fn branch(&mut self, body: &Process, span: Span, then: Then, inherits: bool) {
        self.add(Instruction::Count, span);
        self.unfold(body, then, inherits);
    }

    /// The body of a `present`, then the continuation of a `present` or a `pause`.
    fn suspension(&mut self, site: SiteId, process: &Process) {
        let mark = self.mark();
        if let ProcessKind::Present { binding, body, .. } = &process.kind {
            if let Some(local) = binding {
                let received = self.keep(self.top);
                self.bind(*local, received);
            }
            self.unfold(body, Then::Stop, true);
            self.restore(mark);
        }
        if let Some(call) = continuation_of(process) {
            let start = self.here();
            let (thread, arguments) = (call.thread, self.operands(&call.arguments));
            self.code.sites[site as usize].continuation = if self.here() == start {
                Continuation::Plain { thread, arguments }
            } else {
                self.add(Instruction::Launch { thread, arguments }, call.span);
                self.add(Instruction::Stop, call.span);
                Continuation::Computed(start)
            };
        }
        self.restore(mark);
    }

    fn site_of(&mut self, part: &Part) -> SiteId {
        let site = self.add_site(
            part.form,
            part.process.span,
            Some(part.process),
            part.is_heir,
        );
        let binds = binds(part.process);
        self.code.sites[site as usize].reads = part.signal.map(|signal| SiteRead { signal, binds });
        site
    }

    fn add_site(
        &mut self,
        form: Form,
        span: Span,
        process: Option<&Process>,
        is_heir: bool,
    ) -> SiteId {
        let mut scope = Scope {
            thread: self.thread,
            form,
            span,
            variables: Vec::new(),
            free_signals: Vec::new(),
        };
        self.saved_registers = self.saved_registers.saturating_add(self.top as usize);
        if self.saved_registers > Limits::SAVED_VARIABLES {
            self.refuse(Cause::SavedVariables, span);
        } else if self.code.pace == Pace::Stepwise {
            let used = Mentions::of(process.unwrap_or(&self.program.thread(self.thread).body));
            let variables = self.scope.iter().map(|&local| Variable {
                local,
                register: self.registers[&local],
                is_used: process.is_none() || used.locals.contains(&local),
            });
            let parameters = self.program.thread(self.thread).arity;
            scope.variables = variables
                .filter(|it| it.is_used || it.local.index() < parameters)
                .collect();
            scope.free_signals = used.free_signals;
        }
        self.code.scopes.push(scope);
        let continuation = Continuation::None;
        self.code.sites.push(Site {
            saved: self.top,
            resume: 0,
            reads: None,
            continuation,
            is_heir,
        });
        self.code.sites.len() as SiteId - 1
    }
}
