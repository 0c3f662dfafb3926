//! `spi fmt`.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use spi_core::report::editor;

use crate::terminal::{self, INVALID, Output, SourceFile};

const NOT_FORMATTED: u8 = 1;

#[derive(clap::Args)]
pub struct Arguments {
    /// The programs to rewrite in place, or `-` to format standard input onto standard output
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Change nothing: list the files that are not formatted, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
}

pub fn execute(arguments: Arguments) -> ExitCode {
    let mut output = Output::new();
    let statuses =
        (arguments.files.iter()).map(|path| format_file(path, arguments.check, &mut output));
    let worst = statuses.max().unwrap_or_default();
    output.finish(ExitCode::from(worst))
}

fn format_file(path: &Path, only_check: bool, output: &mut Output) -> u8 {
    let Ok(file) = SourceFile::read(path).map_err(|error| error.report()) else {
        return INVALID;
    };
    let Ok(formatted) = editor::format(&file.text).map_err(|errors| file.report(&errors)) else {
        return INVALID;
    };
    let is_changed = formatted != file.text;
    if only_check {
        if is_changed {
            output.line(format_args!("{} is not formatted", file.name));
            return NOT_FORMATTED;
        }
    } else if path == Path::new("-") {
        output.text(formatted);
    } else if is_changed && let Err(cause) = replace(path, &formatted) {
        terminal::fail(format!("cannot write {}: {cause}", file.name));
        return INVALID;
    }
    0
}

/// Renames a complete copy over the file, so that a full disk cannot leave half a program.
fn replace(path: &Path, text: &str) -> io::Result<()> {
    let path = fs::canonicalize(path)?;
    let permissions = fs::metadata(&path)?.permissions();
    if permissions.readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    let mut copy = tempfile::NamedTempFile::new_in(path.parent().unwrap_or(&path))?;
    copy.write_all(text.as_bytes())?;
    copy.as_file().set_permissions(permissions)?;
    copy.as_file().sync_all()?;
    copy.persist(&path)?;
    Ok(())
}
