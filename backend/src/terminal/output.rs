//! Standard output that a closed pipe ends quietly.

use std::fmt::Display;
use std::io::{self, BufWriter, StdoutLock, Write};
use std::path::Path;
use std::process::ExitCode;

use anstream::AutoStream;

/// Buffered standard output. Colours are dropped unless it is a terminal.
pub struct Output {
    writer: BufWriter<AutoStream<StdoutLock<'static>>>,
    failure: Option<io::Error>,
}

impl Output {
    pub fn new() -> Self {
        Self {
            writer: BufWriter::new(anstream::stdout().lock()),
            failure: None,
        }
    }

    pub fn text(&mut self, text: impl Display) {
        if self.is_open() {
            self.failure = write!(self.writer, "{text}").err();
        }
    }

    pub fn line(&mut self, text: impl Display) {
        self.text(format_args!("{text}\n"));
    }

    pub fn flush(&mut self) {
        if self.is_open() {
            self.failure = self.writer.flush().err();
        }
    }

    /// False once a write has failed: a long command should stop then.
    pub fn is_open(&self) -> bool {
        self.failure.is_none()
    }

    /// Gives `status`, unless output was lost for another reason than a reader that left.
    pub fn finish(mut self, status: ExitCode) -> ExitCode {
        self.flush();
        match self.failure {
            Some(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
                super::fail(format!("cannot write the output: {cause}"))
            }
            _ => status,
        }
    }
}

/// Writes the whole output of a command, and gives the status to exit with.
pub fn print(text: impl Display, status: ExitCode) -> ExitCode {
    let mut output = Output::new();
    output.text(text);
    output.finish(status)
}

/// Writes a file, or reports why not and gives the status to exit with.
pub fn write_file(path: &Path, contents: impl AsRef<[u8]>) -> Result<(), ExitCode> {
    std::fs::write(path, contents)
        .map_err(|cause| super::fail(format!("cannot write {}: {cause}", path.display())))
}
