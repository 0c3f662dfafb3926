//! The jobs of the editor.

use crate::Handler;

pub(crate) const HANDLERS: &[Handler] = &[];
