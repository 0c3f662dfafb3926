//! Source text as people save it.

use crate::diagnostic::Diagnostic;

/// Reads the bytes of a file, whatever editor saved it.
pub fn decode(_bytes: &[u8]) -> Result<String, Box<Diagnostic>> {
    todo!()
}

/// Sets the line and column of each diagnostic from its span.
pub(crate) fn locate(_source: &str, _diagnostics: &mut [Diagnostic]) {
    todo!()
}
