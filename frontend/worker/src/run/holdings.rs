//! Lays out the picture of which threads hold which signals: two columns, and links between them.

use std::collections::BTreeMap;
use std::mem;

use serde::{Deserialize, Serialize};
use spi_core::report::run::{Position, SignalView, Snapshot, Step, ThreadView};

const MOST_THREADS: usize = 10;
const MOST_SIGNALS: usize = 14;

#[derive(Default, Serialize, Deserialize)]
pub struct Holdings {
    /// From top to bottom, like `signals`.
    pub threads: Vec<Holder>,
    pub signals: Vec<SignalView>,
    pub links: Vec<Link>,
    /// Whether some thread, or some signal that a drawn thread holds, was left out.
    pub is_partial: bool,
}

#[derive(Serialize, Deserialize)]
pub struct Holder {
    pub id: u32,
    pub definition: String,
}

/// Between positions in the two columns.
#[derive(Serialize, Deserialize)]
pub struct Link {
    pub thread: usize,
    pub signal: usize,
    pub kind: LinkKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum LinkKind {
    Holds,
    /// The thread stands at a `present` on the signal.
    Awaits,
    /// The thread did not hold the signal where the run stood before.
    Gained,
}

type SignalsByThread = BTreeMap<u32, Vec<String>>;

/// Remembers the picture before the last move forward, to tell which links are new.
#[derive(Default)]
pub(super) struct Tracker {
    position: Position,
    before: SignalsByThread,
    latest: SignalsByThread,
}

impl Tracker {
    pub(super) fn picture(&mut self, snapshot: &Snapshot, signals: Vec<SignalView>) -> Holdings {
        self.move_to(snapshot);
        let (threads, names) = select(snapshot);
        let holders_of = |name: &String| {
            let rows = threads.iter().enumerate();
            rows.filter(|(_, thread)| thread.holds.contains(name))
                .map(|(row, _)| row)
                .collect::<Vec<_>>()
        };
        let (mut signals, others): (Vec<_>, Vec<_>) = signals
            .into_iter()
            .partition(|it| names.contains(&&it.info.name));
        // Level with its holders on average, a signal's links cross few others.
        signals.sort_by_cached_key(|signal| {
            let rows = holders_of(&signal.info.name);
            100 * rows.iter().sum::<usize>() / rows.len().max(1)
        });
        let is_partial = threads.len() < snapshot.thread_count as usize
            || threads
                .iter()
                .flat_map(|it| &it.holds)
                .any(|name| !names.contains(&name));
        if !is_partial {
            signals.extend(others.into_iter().take(MOST_SIGNALS - names.len()));
        }
        let mut links = Vec::new();
        for (signal, SignalView { info, .. }) in signals.iter().enumerate() {
            for thread in holders_of(&info.name) {
                let kind = self.kind_of_link(threads[thread], &info.name, &snapshot.step);
                links.push(Link {
                    thread,
                    signal,
                    kind,
                });
            }
        }
        let holder = |thread: &ThreadView| Holder {
            id: thread.id,
            definition: thread.definition.clone(),
        };
        Holdings {
            threads: threads.into_iter().map(holder).collect(),
            signals,
            links,
            is_partial,
        }
    }

    fn move_to(&mut self, snapshot: &Snapshot) {
        let held = snapshot
            .threads
            .iter()
            .map(|thread| (thread.id, thread.holds.clone()));
        let previous = mem::replace(&mut self.latest, held.collect());
        if snapshot.position > self.position {
            self.before = previous;
        } else if snapshot.position < self.position {
            self.before.clear();
        }
        self.position = snapshot.position;
    }

    fn kind_of_link(&self, thread: &ThreadView, signal: &String, step: &Step) -> LinkKind {
        let parent = step.thread.filter(|_| step.successors.contains(&thread.id));
        let before = self.before.get(&parent.unwrap_or(thread.id));
        if before.is_some_and(|held| !held.contains(signal)) {
            LinkKind::Gained
        } else if thread.awaits.as_ref() == Some(signal) {
            LinkKind::Awaits
        } else {
            LinkKind::Holds
        }
    }
}

/// As many threads as fit with their signals, those of the last step first.
fn select(snapshot: &Snapshot) -> (Vec<&ThreadView>, Vec<&String>) {
    let step = &snapshot.step;
    let has_moved = |thread: &&ThreadView| {
        step.thread == Some(thread.id) || step.successors.contains(&thread.id)
    };
    let (moved, others): (Vec<_>, Vec<_>) = snapshot.threads.iter().partition(has_moved);
    let (mut threads, mut names) = (Vec::<&ThreadView>::new(), Vec::new());
    for thread in moved.into_iter().chain(others).take(MOST_THREADS) {
        let new: Vec<_> = thread
            .holds
            .iter()
            .filter(|name| !names.contains(name))
            .collect();
        if names.len() + new.len() > MOST_SIGNALS && !threads.is_empty() {
            break;
        }
        names.extend(new);
        names.truncate(MOST_SIGNALS);
        threads.insert(
            threads.partition_point(|other| other.id < thread.id),
            thread,
        );
    }
    (threads, names)
}
