//! What the compiler asks about a process.

use rustc_hash::FxHashSet;

use crate::program::{Call, Expr, ExprKind, LocalId, Name, Process, ProcessKind, SignalId};

pub(super) fn continuation_of(process: &Process) -> Option<&Call> {
    match &process.kind {
        ProcessKind::Present {
            otherwise: next, ..
        }
        | ProcessKind::Pause(next) => next.as_ref(),
        _ => None,
    }
}

/// Whether it is a `present` that uses the value it receives.
pub(super) fn binds(process: &Process) -> bool {
    matches!(&process.kind, ProcessKind::Present { binding: Some(local), body, .. } if Mentions::of(body).locals.contains(local))
}

fn contains(process: &Process, test: impl Fn(&Process) -> bool) -> bool {
    let mut found = false;
    process.walk(&mut |inner| found |= test(inner));
    found
}

/// Whether it always runs to its end at once, and leaves the registers as they were.
pub(super) fn is_straight(process: &Process) -> bool {
    !contains(process, |inner| {
        matches!(
            inner.kind,
            ProcessKind::Call(_) | ProcessKind::Present { .. }
        )
    })
}

/// Whether it may call a thread, now or in the next instant.
pub(super) fn goes_on(process: &Process) -> bool {
    contains(process, |inner| {
        matches!(inner.kind, ProcessKind::Call(_)) || continuation_of(inner).is_some()
    })
}

/// The names that a process mentions, families aside.
#[derive(Default)]
pub(super) struct Mentions {
    pub locals: FxHashSet<LocalId>,
    pub free_signals: Vec<SignalId>,
}

impl Mentions {
    pub(super) fn of(process: &Process) -> Self {
        let mut mentions = Self::default();
        process.walk(&mut |inner| {
            match &inner.kind {
                ProcessKind::Call(call) => mentions.add_all(&call.arguments),
                ProcessKind::Emit(emit) => {
                    mentions.add(emit.signal.name, &emit.signal.indices);
                    mentions.add_all(emit.signal.indices.iter().chain([&emit.value]));
                }
                ProcessKind::Present { read, .. } => {
                    mentions.add(read.signal.name, &read.signal.indices);
                    mentions.add_all(&read.signal.indices);
                }
                ProcessKind::If(condition, ..) => mentions.add_all([condition]),
                ProcessKind::Match(name, _) => mentions.add(*name, &[]),
                _ => {}
            }
            mentions.add_all(
                continuation_of(inner)
                    .into_iter()
                    .flat_map(|call| &call.arguments),
            );
        });
        mentions.free_signals.sort();
        mentions.free_signals.dedup();
        mentions
    }

    fn add(&mut self, name: Name, indices: &[Expr]) {
        match name {
            Name::Local(local) => _ = self.locals.insert(local),
            Name::Free(signal) if indices.is_empty() => self.free_signals.push(signal),
            Name::Free(_) => {}
        }
    }

    fn add_all<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>) {
        for expr in exprs {
            expr.walk(&mut |inner| match &inner.kind {
                ExprKind::Local(local) => self.add(Name::Local(*local), &[]),
                ExprKind::Signal(signal) => self.add(signal.name, &signal.indices),
                ExprKind::Collect(read) => self.add(read.signal.name, &read.signal.indices),
                _ => {}
            });
        }
    }
}
