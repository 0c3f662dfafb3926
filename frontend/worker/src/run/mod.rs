//! The jobs of the Run view.

use crate::Handler;

pub(crate) const HANDLERS: &[Handler] = &[];
