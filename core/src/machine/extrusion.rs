//! Scope extrusion: `Free` in the paper's rule for the end of an instant.

use rustc_hash::FxHashSet;

use super::{Limits, Machine, Value};

impl Machine {
    /// Makes free the names that this instant's emissions let the outside see.
    #[cfg_attr(panic = "immediate-abort", optimize(speed))]
    pub(crate) fn extrude(&mut self) {
        let forgotten = self
            .names
            .extruded
            .len()
            .saturating_sub(Limits::EXTRUDED_NAMES);
        self.names.extruded.drain(..forgotten);
        let mut visible: Vec<Value> = self
            .signals
            .with_nodes()
            .filter(|&signal| self.is_public(signal))
            .collect();
        let mut seen = FxHashSet::default();
        let mut done = 0;
        while let Some(&carrier) = visible.get(done) {
            done += 1;
            let values = self.values_on(carrier).iter().copied();
            for signal in self
                .heap
                .signals_in(values, |node| seen.insert(node), usize::MAX)
            {
                if !self.is_public(signal) {
                    self.heap.set_extruded(signal);
                    self.names.extruded.push_back(signal);
                    self.names.just_extruded += 1;
                    visible.push(signal);
                }
            }
        }
        self.heap.effort += seen.len() as u64;
    }
}
