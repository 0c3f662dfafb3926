//! What the views point at, in the source and in each other.

use leptos::prelude::*;
use spi_core::report::Span;

use super::App;

/// What the user picked. An edit clears it.
#[derive(Clone, Debug, PartialEq)]
pub struct Selection {
    pub subject: Subject,
    /// Marked in the editor, which scrolls to the first.
    pub spans: Vec<Span>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Subject {
    Thread(String),
    Function(String),
    Signal(String),
    Region(String),
    /// A thing that is known by its place alone: a call, a constraint, a problem.
    Place(Span),
}

/// Where the run is. The Run view writes it; the editor and the call graph show it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Activity {
    /// Where the live threads stand.
    pub threads: Vec<Span>,
    /// What the last step reduced.
    pub step: Option<Span>,
    /// The name of the thread definition that took the last step.
    pub running: Option<String>,
}

impl App {
    /// Picks a thing, or lets go of it if it was the one picked.
    pub fn pick(self, subject: Subject, spans: Vec<Span>) {
        let selection = Some(Selection { subject, spans });
        let is_new = self.selection.with_untracked(|old| *old != selection);
        self.selection.set(selection.filter(|_| is_new));
    }

    pub fn is_picked(self, subject: &Subject) -> bool {
        self.selection
            .with(|selection| selection.as_ref().is_some_and(|it| it.subject == *subject))
    }

    /// Whether the selection, or else the user's caret, lies in this part of the source.
    pub fn is_pointed_at(self, span: Span) -> bool {
        let is_inside = |inner: &Span| span.start <= inner.start && inner.end <= span.end;
        self.selection.with(|selection| match selection {
            Some(selection) => selection.spans.iter().any(is_inside),
            None => (self.caret.get()).is_some_and(|at| (span.start..=span.end).contains(&at)),
        })
    }
}
