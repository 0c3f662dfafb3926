//! Which threads may be reset points.

use super::{ProcessKind, Program};
use crate::diagnostic::Span;

impl Program {
    /// For each thread, a call that bars it from being a reset point. A reset point starts with
    /// `pause` or is called only as a continuation, so that a cycle's end is an instant's end.
    pub(crate) fn reset_obstacles(&self) -> Vec<Option<Span>> {
        let mut obstacles = vec![None; self.threads.len()];
        for thread in &self.threads {
            thread.body.walk(&mut |process| {
                if let ProcessKind::Call(call) = &process.kind
                    && !matches!(self.thread(call.thread).body.kind, ProcessKind::Pause(_))
                {
                    obstacles[call.thread.index()].get_or_insert(call.span);
                }
            });
        }
        obstacles
    }
}
