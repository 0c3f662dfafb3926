//! The machine, through `report::run`.

mod cases;
mod exploring;
mod growth;
mod limits;
mod reference;
mod scripts;
mod semantics;
mod sessions;
mod support;
