//! Checks and emits an input that the user typed.

use super::UserInput;
use crate::diagnostic::{Diagnostic, Span};
use crate::machine::{Machine, Watcher};
use crate::types::check_input;

/// The spans of a refusal are in `input.value`.
pub(super) fn give(
    machine: &mut Machine,
    input: &UserInput,
    watcher: &mut dyn Watcher,
) -> Result<(), Box<Diagnostic>> {
    let (signals, names): (Vec<_>, Vec<_>) = machine
        .extruded_signals()
        .map(|signal| {
            (
                signal,
                (
                    machine.show(signal),
                    machine.origin(machine.identity(signal)).ty,
                ),
            )
        })
        .unzip();
    let emission = check_input(machine.program(), &input.signal, &input.value, &names)?;
    machine
        .give_input(&emission, &signals, watcher)
        .map_err(|failure| {
            let span = Span {
                start: 0,
                end: input.value.len() as u32,
            };
            Box::new(Diagnostic {
                span,
                ..failure.diagnostic(machine.instant())
            })
        })
}
