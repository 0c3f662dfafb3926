//! Finite control: a thread continues as one thread at most.

use crate::diagnostic::Span;
use crate::program::{Process, ProcessKind};

/// Two places in a body that can each continue, in parallel. `None` means finite control.
pub(crate) fn fork(body: &Process) -> Option<(Span, Span)> {
    continuation(body).err()
}

/// A place where the process continues, if it counts 1, or two if it counts more.
fn continuation(process: &Process) -> Result<Option<Span>, (Span, Span)> {
    match &process.kind {
        ProcessKind::Stop | ProcessKind::Emit(_) => Ok(None),
        ProcessKind::Call(_) | ProcessKind::Pause(_) => Ok(Some(process.span)),
        ProcessKind::Present { read, body, .. } => continuation(body).map(|_| Some(read.span)),
        ProcessKind::New(_, body) => continuation(body),
        ProcessKind::If(_, then, otherwise) => Ok(continuation(then)?.or(continuation(otherwise)?)),
        ProcessKind::Match(_, arms) => arms
            .iter()
            .try_fold(None, |found, (_, arm)| Ok(found.or(continuation(arm)?))),
        ProcessKind::Parallel(parts) => {
            parts
                .iter()
                .try_fold(None, |found, part| match (found, continuation(part)?) {
                    (Some(first), Some(second)) => Err((first, second)),
                    (first, second) => Ok(first.or(second)),
                })
        }
    }
}
