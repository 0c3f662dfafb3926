//! The jobs of the gallery, the lessons and the exercises.

use crate::Handler;

pub(crate) const HANDLERS: &[Handler] = &[];
