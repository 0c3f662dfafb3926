//! The document that a link holds: a program, and all else that its author saw.

mod fragment;

use std::fmt;

use serde::{Deserialize, Serialize};

use super::exercise::Exercise;
use super::run::Script;
use crate::report::stored::always_json;

pub use fragment::is_fragment;

/// The newest format. Every older one stays readable.
const VERSION: u32 = 1;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(remote = "Self")]
#[non_exhaustive]
pub struct Share {
    #[serde(default)]
    version: Version,
    pub source: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub title: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub notes: String,
    /// The inputs, the choices and the position of the run. Always written, since it says which
    /// scheduler gives them their meaning.
    #[serde(default)]
    pub script: Script,
    #[serde(default)]
    pub view: View,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub exercise: Option<Exercise>,
}

always_json!(Share);

/// The tab that is open.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum View {
    CallGraph,
    Regions,
    Constraints,
    Bounds,
    /// Also stands for any view that this release does not have.
    #[default]
    #[serde(other)]
    Run,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum ShareError {
    /// The link was cut short or altered.
    Damaged,
    TooLarge,
    NewerVersion(u32),
    /// The content is not a share document, for this reason.
    Malformed(String),
}

impl Share {
    pub fn new(title: impl Into<String>, source: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            source: source.into(),
            ..Self::default()
        }
    }

    pub fn from_json(json: &str) -> Result<Self, ShareError> {
        #[derive(Deserialize)]
        struct Header {
            #[serde(default)]
            version: Version,
        }

        let malformed = |error: serde_json::Error| ShareError::Malformed(error.to_string());
        // The version goes first, since a newer format may give the other fields any shape.
        let Header { version } = serde_json::from_str(json).map_err(malformed)?;
        if version.0 > VERSION {
            return Err(ShareError::NewerVersion(version.0));
        }
        serde_json::from_str(json).map_err(malformed)
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("a share has only plain data")
    }
}

impl fmt::Display for ShareError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Damaged => formatter
                .write_str("The link is damaged. It may have been cut short when it was copied."),
            Self::TooLarge => {
                formatter.write_str("The program is too large for a self-contained link.")
            }
            Self::NewerVersion(version) => write!(
                formatter,
                "It was made by a newer playground, in format {version}; \
                 this one reads up to format {VERSION}."
            ),
            Self::Malformed(reason) => write!(formatter, "Its content is unreadable: {reason}."),
        }
    }
}

impl std::error::Error for ShareError {}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
struct Version(u32);

impl Default for Version {
    fn default() -> Self {
        Self(VERSION)
    }
}
