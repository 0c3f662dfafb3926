//! The jobs of the analysis views and the exports.

use crate::Handler;

pub(crate) const HANDLERS: &[Handler] = &[];
