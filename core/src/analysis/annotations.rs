//! The annotations that the conditions depend on, whether written or inferred.

use super::measure::Measure;
use crate::program::{RegionId, ThreadId};

#[derive(Clone, Debug)]
pub(crate) struct Annotations {
    pub threads: Vec<ThreadAnnotations>,
    /// By region. Any ranking is sound; a poor one makes an inequality fail.
    pub ranks: Vec<u32>,
}

#[derive(Clone, Debug)]
pub(crate) struct ThreadAnnotations {
    pub reset: bool,
    /// I_A, by position.
    pub keep: Vec<bool>,
    pub measure: Measure,
}

impl Annotations {
    pub(crate) fn thread(&self, thread: ThreadId) -> &ThreadAnnotations {
        &self.threads[thread.index()]
    }

    pub(crate) fn rank(&self, region: RegionId) -> u32 {
        self.ranks[region.index()]
    }

    pub(crate) fn resets(&self) -> Vec<bool> {
        self.threads.iter().map(|thread| thread.reset).collect()
    }
}
