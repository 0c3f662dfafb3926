//! The views of the analysis, and the exports.

mod bounds;
mod call_graph;
mod constraints;
mod diagram;
mod exports;
mod parts;
mod picking;
mod regions;
mod study;

pub use bounds::BoundsView;
pub use call_graph::CallGraphView;
pub use constraints::ConstraintsView;
pub use exports::ExportMenu;
pub use regions::RegionsView;
pub use study::start;
