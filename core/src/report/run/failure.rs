//! Why a run stopped.

use serde::{Deserialize, Serialize};

use crate::diagnostic::{Diagnostic, Span};
use crate::machine::{self, Machine};
use crate::report::source::locate;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Failure {
    /// Its notes say in words what the fields below hold.
    pub diagnostic: Diagnostic,
    /// Whether a limit stopped the instant, rather than an error such as an overflow.
    pub is_runaway: bool,
    /// The calls that a runaway instant keeps making, the most frequent first.
    pub repeated_calls: Vec<RepeatedCall>,
    /// If there is one, no budget would be enough for every run.
    pub recurring_call: Option<RecurringCall>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RepeatedCall {
    /// The thread or function that is called.
    pub name: String,
    pub span: Span,
    /// In a sample of the steps that follow the limit.
    pub count: u64,
    /// The first few of those calls, with their arguments.
    pub samples: Vec<String>,
}

/// A call that led to the very same call, arguments and all, in one thread and one instant.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RecurringCall {
    pub call: String,
    pub span: Span,
}

impl Failure {
    /// The machine may be run on to see what repeats, so it is of no use afterwards.
    pub(super) fn explain(failure: &machine::Failure, machine: &mut Machine, source: &str) -> Self {
        let mut diagnostic = failure.diagnostic(machine.instant());
        let runaway = machine.watch_runaway();
        let repeated_calls: Vec<_> = runaway
            .repeated
            .into_iter()
            .map(|it| RepeatedCall {
                name: machine.callee_name(it.callee).to_owned(),
                span: it.span,
                count: it.count,
                samples: it.samples,
            })
            .collect();
        let recurring_call = runaway
            .recurring
            .map(|(call, span)| RecurringCall { call, span });
        if let Some(RecurringCall { call, span }) = &recurring_call {
            diagnostic.span = *span;
            diagnostic.notes.push(format!(
                "`{call}` leads to the very same call, so this can go on for ever"
            ));
        } else {
            diagnostic.span = repeated_calls
                .first()
                .map_or(diagnostic.span, |call| call.span);
            let notes = repeated_calls
                .iter()
                .map(|call| format!("these calls repeat: `{}`, …", call.samples.join("`, `")));
            diagnostic.notes.extend(notes);
        }
        for call in repeated_calls
            .iter()
            .filter(|call| call.span != diagnostic.span)
            .collect::<Vec<_>>()
        {
            diagnostic = diagnostic.with_label(call.span, "this call repeats too");
        }
        Self {
            diagnostic: located(diagnostic, source),
            is_runaway: failure.cause.is_exhaustion(),
            repeated_calls,
            recurring_call,
        }
    }
}

pub(super) fn located(mut diagnostic: Diagnostic, source: &str) -> Diagnostic {
    locate(source, std::slice::from_mut(&mut diagnostic));
    diagnostic
}
