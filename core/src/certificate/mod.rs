//! Certificates: their format, the checker that alone may say `certified`, and their obligations
//! as SMT-LIB.

pub(crate) mod checker;
pub(crate) mod fit;
pub(crate) mod smt;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::analysis::functions::FunctionProofs;
use crate::analysis::measure::Measure;
use crate::sizes::MaxPolynomial;

const FORMAT: &str = "spi-certificate";
const VERSION: u64 = 1;

/// Nothing in it is trusted. It names no position in the source, so it survives a change of layout.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Certificate {
    format: String,
    version: u64,
    pub threads: Vec<ThreadProof>,
    pub regions: Vec<RegionRank>,
    pub functions: FunctionProofs,
    /// The paper's d_c where it is not 1, by name. It applies to the threads' inequalities only.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub weights: BTreeMap<String, u32>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ThreadProof {
    pub name: String,
    pub reset: bool,
    /// Positions, from 0.
    pub keep: Vec<usize>,
    pub measure: Measure,
    /// Over the parameters, then y_A.
    pub interpretation: MaxPolynomial,
    /// Stands in for `interpretation` at index 1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cycle_interpretation: Option<MaxPolynomial>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct RegionRank {
    pub name: String,
    pub rank: u32,
}

impl Certificate {
    pub(crate) fn new(
        threads: Vec<ThreadProof>,
        regions: Vec<RegionRank>,
        functions: FunctionProofs,
    ) -> Self {
        Self {
            format: FORMAT.to_owned(),
            version: VERSION,
            threads,
            regions,
            functions,
            weights: BTreeMap::new(),
        }
    }

    pub(crate) fn to_json(&self) -> String {
        serde_json::to_string(self).expect("a certificate has only strings for keys")
    }

    /// The error names the cause and its place in the JSON.
    pub(crate) fn from_json(json: &str) -> Result<Self, String> {
        #[derive(Deserialize)]
        struct Header {
            format: String,
            version: u64,
        }
        let unreadable = |error| format!("the certificate cannot be read: {error}");
        let header: Header = serde_json::from_str(json).map_err(unreadable)?;
        if header.format != FORMAT {
            return Err(format!(
                "this is not a certificate: its `format` is not `{FORMAT}`"
            ));
        }
        if header.version != VERSION {
            return Err(format!(
                "the certificate has version {}, and this release reads version {VERSION}",
                header.version
            ));
        }
        serde_json::from_str(json).map_err(unreadable)
    }
}
