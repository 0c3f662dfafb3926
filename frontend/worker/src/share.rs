//! The jobs of links.

use crate::Handler;

pub(crate) const HANDLERS: &[Handler] = &[];
