//! Progress in local storage. Each exercise has a key of its own, so two tabs never rewrite one list.

use leptos::prelude::window;
use serde::{Deserialize, Serialize};
use spi_core::report::exercise::Exercise;

const VERSION: u32 = 1;

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Progress {
    version: u32,
    pub solved: bool,
    /// How many have been shown.
    pub hints: usize,
    /// The program as the student last left it.
    pub attempt: Option<String>,
}

impl Progress {
    pub fn of(exercise: &Exercise) -> Self {
        let stored = load(&key(exercise)).and_then(|json| serde_json::from_str(&json).ok());
        stored.unwrap_or_default()
    }

    /// A record of a newer release is left alone.
    pub fn update(exercise: &Exercise, change: impl FnOnce(&mut Self)) {
        let mut progress = Self::of(exercise);
        if progress.version <= VERSION {
            progress.version = VERSION;
            change(&mut progress);
            store(
                &key(exercise),
                &serde_json::to_string(&progress).unwrap_or_default(),
            );
        }
    }
}

/// An exercise is known by its title and its starting program, hashed with FNV-1a.
fn key(exercise: &Exercise) -> String {
    let bytes = exercise
        .title
        .bytes()
        .chain([0])
        .chain(exercise.start.bytes());
    let hash = bytes.fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
    });
    format!("spi.progress.{hash:x}")
}

pub fn load(key: &str) -> Option<String> {
    window().local_storage().ok()??.get_item(key).ok()?
}

/// The drafts warn of a storage that is full or turned off.
pub fn store(key: &str, value: &str) {
    if let Ok(Some(storage)) = window().local_storage() {
        _ = storage.set_item(key, value);
    }
}
