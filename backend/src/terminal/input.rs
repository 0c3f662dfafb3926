//! Reading a program from a file or from standard input.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use spi_core::report::Diagnostic;
use spi_core::report::source::{MAX_FILE_BYTES, decode};

#[derive(clap::Args)]
pub struct ProgramArguments {
    /// The program, or `-` for standard input
    pub file: PathBuf,
    /// Override a `const` of the program
    #[arg(long = "set", value_name = "Name=number", value_parser = parse_constant)]
    pub constants: Vec<(String, u64)>,
}

pub struct SourceFile {
    /// As shown in messages.
    pub name: String,
    pub text: String,
}

pub enum ReadError {
    Unreadable {
        name: String,
        cause: io::Error,
    },
    /// The file is too long, or is not text.
    Invalid {
        name: String,
        diagnostic: Box<Diagnostic>,
    },
}

impl ProgramArguments {
    pub fn read(&self) -> Result<SourceFile, ReadError> {
        SourceFile::read(&self.file)
    }
}

impl SourceFile {
    /// Reads and decodes `path`, or standard input for `-`.
    pub fn read(path: &Path) -> Result<Self, ReadError> {
        let (name, bytes) = if path == Path::new("-") {
            ("<stdin>".to_owned(), read_limited(io::stdin()))
        } else {
            let bytes = File::open(path).and_then(read_limited);
            (path.display().to_string(), bytes)
        };
        match bytes.map(|bytes| decode(&bytes)) {
            Ok(Ok(text)) => Ok(Self { name, text }),
            Ok(Err(diagnostic)) => Err(ReadError::Invalid { name, diagnostic }),
            Err(cause) => Err(ReadError::Unreadable { name, cause }),
        }
    }
}

impl ReadError {
    /// Prints the error, and gives the status to exit with.
    pub fn report(self) -> ExitCode {
        match self {
            Self::Unreadable { name, cause } => super::fail(format!("cannot read {name}: {cause}")),
            Self::Invalid { name, diagnostic } => {
                let text = String::new();
                SourceFile { name, text }.report(&[*diagnostic]);
                ExitCode::from(super::INVALID)
            }
        }
    }
}

fn read_limited(reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader
        .take(MAX_FILE_BYTES as u64 + 1)
        .read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn parse_constant(setting: &str) -> Result<(String, u64), String> {
    let (name, number) = setting
        .split_once('=')
        .ok_or("write the constant's name and its value, as in `--set N=100`")?;
    let number = number
        .trim()
        .parse()
        .map_err(|_| format!("`{number}` is not a whole number from 0 to {}", u64::MAX))?;
    Ok((name.trim().to_owned(), number))
}
