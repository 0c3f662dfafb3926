//! What every command shares: reading a program, showing its problems, and writing output.

mod diagnostics;
mod input;
mod output;

use std::fmt::Display;
use std::io::Write;
use std::process::ExitCode;

pub use input::{ProgramArguments, ReadError, SourceFile};
pub use output::{Output, print, write_file};

/// The exit status for an invalid program or call.
pub const INVALID: u8 = 2;

/// Says why the command cannot go on, and gives the status to exit with.
pub fn fail(message: impl Display) -> ExitCode {
    note(format_args!("error: {message}"));
    ExitCode::from(INVALID)
}

/// Writes a line to standard error, in colour only where that is wanted.
pub fn note(message: impl Display) {
    // With standard error closed there is nowhere left to complain.
    let _ = writeln!(anstream::stderr(), "{message}");
}
