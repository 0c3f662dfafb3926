//! Pictures and files made from a report or a run.

pub(crate) mod dot;
pub(crate) mod graph;
pub(crate) mod latex;
mod looks;
pub(crate) mod svg;
mod text;
pub(crate) mod vcd;
