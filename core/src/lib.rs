//! The Sπ-calculus: its syntax, types, machine and certifier of feasible reactivity.
//!
//! The crate is pure, and behaves the same natively and in wasm. [`report`] is its only public
//! part. `docs/architecture.md` has the map.

// Only the released page is built so. It is optimised for size, and the machine's loops opt out.
#![cfg_attr(panic = "immediate-abort", feature(optimize_attribute))]
#![cfg_attr(
    not(test),
    deny(
        clippy::disallowed_methods,
        clippy::disallowed_types,
        clippy::print_stdout,
        clippy::print_stderr
    )
)]

pub mod report;

mod analysis;
mod certificate;
mod diagnostic;
mod editor;
mod export;
mod machine;
mod program;
mod search;
mod sizes;
mod syntax;
mod types;
