use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use spi_core::report::run::{
    Command, Failure, Instant, Run, Script, Session, Settings, Snapshot, UserInput, Window,
};

pub type Signals = BTreeMap<String, Vec<String>>;

pub fn cases_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases")
}

/// `name` is as in `certified/life`.
pub fn case(name: &str) -> String {
    std::fs::read_to_string(cases_folder().join(format!("{name}.spi"))).unwrap()
}

pub fn seeded(seed: u64) -> Settings {
    let mut settings = Settings::default();
    settings.seed = seed;
    settings
}

pub fn start(source: &str, settings: &Settings) -> Run {
    Run::start(source, settings).unwrap_or_else(|diagnostics| panic!("{diagnostics:#?}\n{source}"))
}

/// Each instant with its free signals, whose values are sorted.
pub fn trace(source: &str, settings: &Settings, instants: usize) -> Vec<(Instant, Signals)> {
    let mut run = start(source, settings);
    let instant = |_| {
        let instant = run
            .next_instant()
            .unwrap_or_else(|failure| panic!("{failure:#?}"));
        let signals = run
            .signals()
            .unwrap()
            .into_iter()
            .map(|emitted| (emitted.signal, sorted(emitted.values)));
        (instant, signals.collect())
    };
    (0..instants).map(instant).collect()
}

pub fn sorted<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort();
    items
}

pub fn first_failure(source: &str, settings: &Settings) -> Failure {
    let mut run = start(source, settings);
    *(0..100)
        .find_map(|_| run.next_instant().err())
        .expect("the run fails")
}

pub fn input(instant: u64, signal: &str, value: &str) -> UserInput {
    UserInput {
        instant,
        signal: signal.to_owned(),
        value: value.to_owned(),
    }
}

pub fn session(source: &str) -> Session {
    Session::start(source, Script::default()).unwrap()
}

/// The snapshot once nothing is pending.
pub fn settled(session: &mut Session) -> Snapshot {
    loop {
        let snapshot = session.snapshot(&Window::default());
        if !snapshot.is_pending {
            return snapshot;
        }
        session.apply(Command::Resume).unwrap();
    }
}

pub fn after(session: &mut Session, command: Command) -> Snapshot {
    session.apply(command).unwrap();
    settled(session)
}

/// The values of a signal at the position of a snapshot.
pub fn values<'a>(snapshot: &'a Snapshot, signal: &str) -> &'a [String] {
    let view = snapshot
        .signals
        .iter()
        .find(|view| view.info.name == signal);
    view.map_or(&[], |view| &view.values)
}

pub fn thread_texts(snapshot: &Snapshot) -> Vec<&str> {
    snapshot
        .threads
        .iter()
        .map(|thread| thread.text.as_str())
        .collect()
}
