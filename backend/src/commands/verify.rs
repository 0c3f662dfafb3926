//! `spi verify`: checks a certificate against a program, with no search.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use spi_core::report::check;

use super::check::{options, status, verdict};
use crate::terminal::{self, ProgramArguments};

const MAX_CERTIFICATE_BYTES: u64 = 64 << 20;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    program: ProgramArguments,
    /// What `spi check --certificate` wrote
    certificate: PathBuf,
}

pub fn execute(arguments: Arguments) -> ExitCode {
    let file = match arguments.program.read() {
        Ok(file) => file,
        Err(error) => return error.report(),
    };
    let certificate = match read_certificate(&arguments.certificate) {
        Ok(certificate) => certificate,
        Err(error) => {
            return terminal::fail(format!(
                "cannot read {}: {error}",
                arguments.certificate.display()
            ));
        }
    };
    let report = check::verify(&file.text, &options(&arguments.program), &certificate);
    terminal::print(verdict(&file, &report), status(&report))
}

/// Bytes that are not text make a damaged certificate, which the checker rejects.
fn read_certificate(path: &Path) -> std::io::Result<String> {
    let mut bytes = Vec::new();
    File::open(path)?
        .take(MAX_CERTIFICATE_BYTES + 1)
        .read_to_end(&mut bytes)?;
    if bytes.len() as u64 > MAX_CERTIFICATE_BYTES {
        return Err(std::io::Error::other(format!(
            "it is over {} MiB",
            MAX_CERTIFICATE_BYTES >> 20
        )));
    }
    let decoded = spi_core::report::source::decode(&bytes);
    Ok(decoded.unwrap_or_else(|_| String::from_utf8_lossy(&bytes).into_owned()))
}
