//! Looks for a certificate. Nothing here is trusted: the checker decides.

pub(crate) mod budget;
pub(crate) mod functions;
pub(crate) mod propagation;
pub(crate) mod solver;
pub(crate) mod threads;
