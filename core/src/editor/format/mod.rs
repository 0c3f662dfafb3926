use crate::diagnostic::Diagnostic;

pub(crate) fn format(_source: &str) -> Result<String, Vec<Diagnostic>> {
    todo!()
}
