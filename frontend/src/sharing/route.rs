//! The page's addresses.

use leptos::prelude::*;
use spi_core::report::share;
use wasm_bindgen::JsValue;

use crate::browser::{has_share_service, site_root};

pub struct Route {
    pub target: Target,
    pub is_embed: bool,
}

#[derive(Clone, PartialEq)]
pub enum Target {
    Home,
    /// `s/{id}` or `embed/{id}`.
    Stored(String),
    /// `#spi=…`, `embed/#spi=…`, or on a static site `?embed#spi=…`.
    SelfContained(String),
    /// `c/{id}`, perhaps with `#item=N` (from 1) or `#edit=SECRET`.
    Collection {
        id: String,
        item: usize,
        secret: Option<String>,
    },
}

impl Route {
    pub fn current() -> Self {
        Self::of(&current_address())
    }

    pub fn of(address: &str) -> Self {
        let (address, fragment) = address.split_once('#').unwrap_or((address, ""));
        let (address, query) = address.split_once('?').unwrap_or((address, ""));
        let path = address.strip_prefix(&site_root()).unwrap_or_default();
        let target = match path.split_once('/') {
            Some(("s" | "embed", id)) if !id.is_empty() => Target::Stored(id.into()),
            Some(("c", id)) => Target::Collection {
                id: id.into(),
                item: (fragment.strip_prefix("item="))
                    .and_then(|number| number.parse::<usize>().ok()?.checked_sub(1))
                    .unwrap_or(0),
                secret: fragment.strip_prefix("edit=").map(String::from),
            },
            _ if share::is_fragment(fragment) => Target::SelfContained(fragment.into()),
            _ => Target::Home,
        };
        let is_embed = path.starts_with("embed/") || query.split('&').any(|part| part == "embed");
        Self { target, is_embed }
    }
}

impl Target {
    /// The address of the whole playground on this target. It holds no secret.
    pub fn address(&self) -> String {
        let root = site_root();
        match self {
            Self::Home => root,
            Self::Stored(id) => format!("{root}s/{id}"),
            Self::SelfContained(fragment) => format!("{root}#{fragment}"),
            Self::Collection { id, item: 0, .. } => format!("{root}c/{id}"),
            Self::Collection { id, item, .. } => format!("{root}c/{id}#item={}", item + 1),
        }
    }

    pub fn embed_address(&self) -> Option<String> {
        match self {
            Self::Stored(id) => Some(format!("{}embed/{id}", site_root())),
            // The server lets only the pages under `embed/` be framed.
            Self::SelfContained(fragment) if has_share_service() => {
                Some(format!("{}embed/#{fragment}", site_root()))
            }
            Self::SelfContained(fragment) => Some(format!("{}?embed#{fragment}", site_root())),
            Self::Home | Self::Collection { .. } => None,
        }
    }

    /// Puts this in the address bar, in place of what is there.
    pub fn show_in_address_bar(&self) {
        if let Ok(history) = window().history() {
            _ = history.replace_state_with_url(&JsValue::NULL, "", Some(&self.address()));
        }
    }
}

fn current_address() -> String {
    location().href().unwrap_or_default()
}
