//! The two syntactic conditions: finite control, and where a cycle may start.

use crate::diagnostic::{Code, Diagnostic, Edit, Span};
use crate::program::{Process, ProcessKind, Program};

/// Two places in a body that can each continue, in parallel. `None` means finite control.
pub(crate) fn fork(body: &Process) -> Option<(Span, Span)> {
    continuation(body).err()
}

/// For each thread, a call that bars it from being a reset point. A reset point starts with
/// `pause` or is called only as a continuation, so that a cycle's end is an instant's end.
pub(crate) fn reset_obstacles(program: &Program) -> Vec<Option<Span>> {
    let mut obstacles = vec![None; program.threads.len()];
    for thread in &program.threads {
        thread.body.walk(&mut |process| {
            if let ProcessKind::Call(call) = &process.kind
                && !matches!(program.thread(call.thread).body.kind, ProcessKind::Pause(_))
            {
                obstacles[call.thread.index()].get_or_insert(call.span);
            }
        });
    }
    obstacles
}

/// An error for each `@reset` that is written where none may be.
pub(crate) fn misplaced_resets(program: &Program) -> Vec<Diagnostic> {
    let threads = program.threads.iter().zip(reset_obstacles(program));
    let errors = threads.filter_map(|(thread, obstacle)| {
        let (reset, call) = thread.reset.zip(obstacle)?;
        let message = format!("`{}` cannot be a reset point: it is called within an instant", thread.name);
        let error = Diagnostic::error(Code::Annotation, reset, message)
            .with_label(call, "this call does not wait for the next instant")
            .with_hint("a reset point starts with `pause`, or is called only after `pause.` or the `else` of a `present`");
        Some(error.with_fix("Remove `@reset`", vec![Edit { span: reset, text: String::new() }]))
    });
    errors.collect()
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
