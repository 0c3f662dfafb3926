//! One module for each subcommand.

pub mod annotate;
pub mod check;
pub mod explore;
pub mod export;
pub mod export_site;
pub mod fmt;
pub mod grade;
pub mod run;
pub mod serve;
pub mod store;
pub mod verify;
