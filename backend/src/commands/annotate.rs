//! `spi annotate`: prints a program with its inferred annotations written in.

use std::process::ExitCode;

use spi_core::report::check::{self, Verdict};

use super::check::{AnalysisArguments, options, status};
use crate::terminal;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    analysis: AnalysisArguments,
}

pub fn execute(Arguments { analysis }: Arguments) -> ExitCode {
    let file = match analysis.program.read() {
        Ok(file) => file,
        Err(error) => return error.report(),
    };
    let (options, deadline) = (options(&analysis.program), analysis.deadline());
    let report = check::check(&file.text, &options, &deadline);
    file.report(&report.diagnostics);
    match report.verdict {
        Verdict::Invalid => status(&report),
        _ => terminal::print(
            check::annotate(&file.text, &options, &report, &deadline),
            status(&report),
        ),
    }
}
