//! The threads and signals of a snapshot.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::{Phase, SignalInfo, SignalView, Step, ThreadState, ThreadView, Visibility, Window};
use crate::diagnostic::Span;
use crate::machine::{Callee, Form, Machine, Origin, Thread, Value};
use crate::program::Type;

const MOST_THREADS: u32 = 500;
const MOST_TOUCHED: usize = 4;
const MOST_SIGNALS: usize = 400;
const MOST_VARIABLES: usize = 32;
pub(super) const MOST_VALUES: usize = 32;
const MOST_HELD: usize = 24;
const NODES_SEARCHED_IN_A_THREAD: usize = 2_000;
const EXCERPT_CHARACTERS: usize = 80;

/// The threads in the window and those that `step` touched, and the signals that go with them.
pub(super) fn threads_and_signals(
    machine: &Machine,
    phase: Phase,
    source: &str,
    window: &Window,
    step: &Step,
) -> (Vec<ThreadView>, Vec<SignalView>) {
    let mut threads: Vec<Thread> = machine.threads().collect();
    threads.sort_by_key(|thread| thread.id);
    let in_window = window.first_thread
        ..window
            .first_thread
            .saturating_add(window.threads.min(MOST_THREADS));
    let touched = [&step.successors, &step.woken]
        .into_iter()
        .flat_map(|ids| ids.iter().take(MOST_TOUCHED));
    let touched: Vec<u32> = touched.chain(&step.thread).copied().collect();
    let shown = (0..)
        .zip(threads)
        .filter(|(position, thread)| in_window.contains(position) || touched.contains(&thread.id));
    let mut signals = Vec::new();
    let views = shown.map(|(_, thread)| {
        let mut held = machine.signals_held([thread].into_iter(), NODES_SEARCHED_IN_A_THREAD);
        held.truncate(MOST_HELD);
        signals.extend_from_slice(&held);
        thread_view(machine, thread, phase, source, &held)
    });
    let views = views.collect();
    let mut seen = FxHashSet::default();
    signals.retain(|&signal| seen.insert(signal));
    let room = MOST_SIGNALS
        .saturating_sub(signals.len())
        .min(window.rows as usize);
    signals.extend(
        machine
            .present_signals()
            .filter(|signal| !seen.contains(signal))
            .take(room),
    );
    (
        views,
        signals
            .into_iter()
            .map(|signal| signal_view(machine, signal))
            .collect(),
    )
}

pub(super) fn definition_counts(machine: &Machine) -> Vec<(String, u32)> {
    let mut counts = BTreeMap::new();
    machine
        .threads()
        .for_each(|thread| *counts.entry(machine.scope(thread).thread).or_default() += 1);
    counts
        .into_iter()
        .map(|(id, count)| (machine.program().thread(id).name.clone(), count))
        .collect()
}

fn thread_view(
    machine: &Machine,
    thread: Thread,
    phase: Phase,
    source: &str,
    held: &[Value],
) -> ThreadView {
    let scope = machine.scope(thread);
    let awaited = machine.awaited(thread);
    let receivable = awaited
        .map(|signal| shown_values(machine, signal, MOST_VALUES))
        .unwrap_or_default();
    let state = match scope.form {
        _ if phase == Phase::Ended => ThreadState::Next,
        Form::Pause => ThreadState::Paused,
        Form::Present if receivable.is_empty() => ThreadState::Waiting,
        Form::Present => ThreadState::Receiving,
        _ => ThreadState::Ready,
    };
    let variables = machine.variables(thread).take(MOST_VARIABLES);
    ThreadView {
        id: thread.id,
        definition: machine.program().thread(scope.thread).name.clone(),
        state,
        span: scope.span,
        text: if scope.form == Form::Start {
            starting_call(machine, thread)
        } else {
            excerpt(source, scope.span)
        },
        variables: variables
            .map(|(name, value)| (name.to_owned(), machine.show(value)))
            .collect(),
        awaits: awaited.map(|signal| machine.show(signal)),
        receivable,
        holds: held.iter().map(|&signal| machine.show(signal)).collect(),
    }
}

/// A thread at the start of an instant, as in `Handle(ask, [])`.
pub(super) fn starting_call(machine: &Machine, thread: Thread) -> String {
    let arguments: Vec<Value> = machine.variables(thread).map(|(_, value)| value).collect();
    machine.show_call(Callee::Thread(machine.scope(thread).thread), &arguments)
}

fn signal_view(machine: &Machine, signal: Value) -> SignalView {
    let origin = machine.origin(machine.identity(signal));
    SignalView {
        visibility: visibility(&origin, machine.is_extruded(signal)),
        info: signal_info(machine, machine.show(signal), &origin),
        values: shown_values(machine, signal, 8),
        value_count: machine.values_on(signal).len() as u32,
    }
}

pub(super) fn visibility(origin: &Origin, is_extruded: bool) -> Visibility {
    match (origin.is_free, is_extruded) {
        (true, _) => Visibility::Free,
        (false, true) => Visibility::Extruded,
        (false, false) => Visibility::Private,
    }
}

pub(super) fn signal_info(machine: &Machine, name: String, origin: &Origin) -> SignalInfo {
    let program = machine.program();
    let region = program
        .region_of(origin.ty)
        .map(|region| program.region(region).name.clone());
    let carries = match program.types.get(origin.ty) {
        Type::Signal(_, carried) => program.show_type(*carried),
        _ => String::new(),
    };
    SignalInfo {
        name,
        region: region.unwrap_or_default(),
        carries,
        span: origin.span,
    }
}

pub(super) fn shown_values(machine: &Machine, signal: Value, most: usize) -> Vec<String> {
    machine
        .values_on(signal)
        .iter()
        .take(most)
        .map(|&value| machine.show(value))
        .collect()
}

/// The source at `span` on one line, cut short if it is long.
pub(super) fn excerpt(source: &str, span: Span) -> String {
    let words = source
        .get(span.range())
        .unwrap_or_default()
        .split_whitespace();
    let mut characters = words
        .flat_map(|word| " ".chars().chain(word.chars()))
        .skip(1);
    let mut text: String = characters.by_ref().take(EXCERPT_CHARACTERS).collect();
    text.extend(characters.next().map(|_| '…'));
    text
}
