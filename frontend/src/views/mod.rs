//! What the tabs show.

pub mod analysis;
pub mod run;
