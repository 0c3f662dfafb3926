//! Drafts in local storage, each under a key of its own so that two tabs never rewrite one list.

use leptos::prelude::window;
use serde::{Deserialize, Serialize};
use spi_core::report::share::Share;
use web_sys::Storage;

const KEY_PREFIX: &str = "spi.draft.";
const VERSION: u32 = 1;

#[derive(Clone, Serialize, Deserialize)]
pub struct Draft {
    version: u32,
    #[serde(skip)]
    pub id: String,
    pub name: String,
    /// In milliseconds since 1970.
    pub saved: u64,
    pub document: Share,
}

/// The browser's storage is full, or turned off.
pub struct StorageError;

impl Draft {
    /// A draft not yet saved, with a name that no other has.
    pub fn new(name: &str, document: Share) -> Self {
        let others = Self::all();
        let name = if name.trim().is_empty() {
            "Untitled"
        } else {
            name
        };
        let numbered = (2..).map(|number| format!("{name} {number}"));
        let mut names = std::iter::once(name.to_owned()).chain(numbered);
        let name = names.find(|name| others.iter().all(|other| other.name != *name));
        let random = (js_sys::Math::random() * f64::from(u32::MAX)) as u32;
        Self {
            version: VERSION,
            id: format!("{:x}-{random:x}", now()),
            name: name.unwrap_or_default(),
            saved: 0,
            document,
        }
    }

    /// A draft of a newer release is left alone, as if it were not there.
    pub fn load(id: &str) -> Option<Self> {
        let json = storage()?.get_item(&key(id)).ok()??;
        let draft: Self = serde_json::from_str(&json).ok()?;
        let id = id.to_owned();
        (draft.version <= VERSION).then_some(Self { id, ..draft })
    }

    /// The latest first.
    pub fn all() -> Vec<Self> {
        let Some(storage) = storage() else {
            return Vec::new();
        };
        let keys =
            (0..storage.length().unwrap_or(0)).filter_map(|index| storage.key(index).ok()?);
        let mut drafts = Vec::new();
        for draft in keys.filter_map(|key| Self::load(key.strip_prefix(KEY_PREFIX)?)) {
            let place = drafts.partition_point(|other: &Self| other.saved > draft.saved);
            drafts.insert(place, draft);
        }
        drafts
    }

    pub fn save(&mut self) -> Result<(), StorageError> {
        self.saved = now();
        let json = serde_json::to_string(self).map_err(|_| StorageError)?;
        let stored = storage()
            .ok_or(StorageError)?
            .set_item(&key(&self.id), &json);
        stored.map_err(|_| StorageError)
    }

    pub fn delete(id: &str) {
        if let Some(storage) = storage() {
            _ = storage.remove_item(&key(id));
        }
    }

    pub fn age(&self) -> String {
        match now().saturating_sub(self.saved) / 60_000 {
            0 => "just now".into(),
            minutes @ 1..60 => format!("{minutes} min ago"),
            minutes @ 60..2880 => format!("{} h ago", minutes / 60),
            minutes => format!("{} days ago", minutes / 1440),
        }
    }
}

fn key(id: &str) -> String {
    format!("{KEY_PREFIX}{id}")
}

fn storage() -> Option<Storage> {
    window().local_storage().ok()?
}

fn now() -> u64 {
    js_sys::Date::now() as u64
}
