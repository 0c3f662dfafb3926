//! `spi check`: certifies a program, or says what stands in the way.

mod json;
mod summary;

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use spi_core::report::check::{self, Options, Report, Verdict};

pub use summary::verdict;

use crate::terminal::{self, ProgramArguments, ReadError, SourceFile};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    analysis: AnalysisArguments,
    /// Infer no annotation, and keep to the paper's rules
    #[arg(long)]
    as_written: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Also print the call graph, every inequality, and how the bounds are derived
    #[arg(long, short, conflicts_with = "json")]
    verbose: bool,
    /// Write the certificate here, if the program is certified
    #[arg(long, value_name = "OUT")]
    certificate: Option<PathBuf>,
    /// Write the obligations here, as SMT-LIB
    #[arg(long, value_name = "OUT")]
    smt: Option<PathBuf>,
}

/// What every command that searches for a proof takes.
#[derive(clap::Args)]
pub struct AnalysisArguments {
    #[command(flatten)]
    pub program: ProgramArguments,
    /// Give up the search after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
}

impl AnalysisArguments {
    /// Turns true once the time allowed, counted from now, is up.
    pub fn deadline(&self) -> impl Fn() -> bool + use<> {
        let (start, timeout) = (Instant::now(), self.timeout);
        move || timeout.is_some_and(|timeout| start.elapsed() >= timeout)
    }
}

pub fn execute(arguments: Arguments) -> ExitCode {
    let file = match arguments.analysis.program.read() {
        Ok(file) => file,
        Err(ReadError::Invalid { diagnostic, .. }) if arguments.json => {
            let mut report = Report::default();
            report.diagnostics.push(*diagnostic);
            return terminal::print(json::object(&report), status(&report));
        }
        Err(error) => return error.report(),
    };
    let mut options = options(&arguments.analysis.program);
    options.as_written = arguments.as_written;
    let report = check::check(&file.text, &options, &arguments.analysis.deadline());
    if let Err(status) = write_files(&arguments, &file, &options, &report) {
        return status;
    }
    let text = if arguments.json {
        json::object(&report)
    } else {
        summary::for_people(&file, &report, arguments.verbose)
    };
    terminal::print(text, status(&report))
}

pub fn options(program: &ProgramArguments) -> Options {
    let mut options = Options::default();
    options.constants = program.constants.clone();
    options
}

pub fn status(report: &Report) -> ExitCode {
    match report.verdict {
        Verdict::Certified => ExitCode::SUCCESS,
        Verdict::NotCertified => ExitCode::FAILURE,
        Verdict::Invalid => ExitCode::from(terminal::INVALID),
    }
}

fn write_files(
    arguments: &Arguments,
    file: &SourceFile,
    options: &Options,
    report: &Report,
) -> Result<(), ExitCode> {
    if let Some(path) = &arguments.certificate {
        match report
            .certificate
            .as_ref()
            .filter(|_| report.verdict == Verdict::Certified)
        {
            Some(certificate) => terminal::write_file(path, format!("{certificate}\n"))?,
            None => terminal::note(format!(
                "{} is not written: the program is not certified",
                path.display()
            )),
        }
    }
    if let Some(path) = &arguments.smt {
        match check::smt(&file.text, options, report) {
            Some(obligations) => terminal::write_file(path, obligations)?,
            None => terminal::note(format!(
                "{} is not written: the program is invalid",
                path.display()
            )),
        }
    }
    Ok(())
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text
        .parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or("expected a number of seconds, such as 5 or 0.5")
}
