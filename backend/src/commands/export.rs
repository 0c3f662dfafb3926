//! `spi export`

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::ValueEnum;
use spi_core::report::check::{self, Options, Report, Verdict};
use spi_core::report::export::{self, Graph, Latex, Recording};

use super::check::{AnalysisArguments, options};
use super::run::{RunningArguments, report_failure};
use crate::terminal::{self, SourceFile};

#[derive(clap::Args)]
pub struct Arguments {
    /// What to write
    #[arg(value_name = "WHAT")]
    subject: Subject,
    #[command(flatten)]
    analysis: AnalysisArguments,
    /// By default, that of the output's extension, or else the first that WHAT has
    #[arg(long)]
    format: Option<Format>,
    /// Write to this file, and not to standard output
    #[arg(long, short, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Infer no annotation, and keep to the paper's rules
    #[arg(long)]
    as_written: bool,
    /// How many instants to run
    #[arg(
        long,
        value_name = "N",
        default_value_t = 12,
        value_parser = clap::value_parser!(u64).range(1..=Recording::MOST_INSTANTS),
        help_heading = "For a timeline",
    )]
    instants: u64,
    #[command(flatten, next_help_heading = "For a timeline")]
    running: RunningArguments,
}

#[derive(Clone, Copy, ValueEnum)]
enum Subject {
    /// The call graph by cycle (svg, dot)
    CallGraph,
    /// The call graph within an instant (svg, dot)
    InstantGraph,
    /// The regions, their order and their flows (svg, dot)
    Regions,
    /// The signals of a run, instant by instant (svg, vcd)
    Timeline,
    /// The program in the paper's notation (latex)
    Program,
    /// Its inequalities (latex)
    Inequalities,
    /// Its annotations, interpretation and bounds (latex)
    Interpretation,
    /// Those three in one document (latex)
    Proof,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    Svg,
    #[value(alias = "gv")]
    Dot,
    Vcd,
    #[value(alias = "tex")]
    Latex,
}

enum Content {
    Graph(Graph),
    Timeline,
    Latex(Latex),
}

pub fn execute(arguments: Arguments) -> ExitCode {
    export(&arguments).unwrap_or_else(|status| status)
}

fn export(arguments: &Arguments) -> Result<ExitCode, ExitCode> {
    let format = arguments.format()?;
    match arguments.subject.content() {
        Content::Timeline => export_timeline(arguments, format),
        Content::Graph(graph) => {
            let (_, report) = arguments.check()?;
            arguments.write(&match format {
                Format::Dot => export::graph_dot(&report, graph),
                _ => export::graph_svg(&report, graph),
            })
        }
        Content::Latex(part) => {
            let (file, report) = arguments.check()?;
            let document = export::latex(&file.text, &arguments.options(), &report, part);
            arguments.write(&document.ok_or(ExitCode::from(terminal::INVALID))?)
        }
    }
}

/// A run that fails is written as far as it went.
fn export_timeline(arguments: &Arguments, format: Format) -> Result<ExitCode, ExitCode> {
    let (file, settings) = arguments.running.read(&arguments.analysis.program)?;
    let recording = Recording::of(&file.text, &settings, arguments.instants)
        .map_err(|diagnostics| report_failure(&file, &diagnostics))?;
    if recording.has_more_signals() {
        terminal::note("warning: the run has too many signals, so some are left out");
    }
    let status = arguments.write(&match format {
        Format::Vcd => recording.vcd(),
        _ => recording.svg(),
    })?;
    Ok(match recording.failure() {
        Some(failure) => report_failure(&file, std::slice::from_ref(&failure.diagnostic)),
        None => status,
    })
}

impl Subject {
    fn content(self) -> Content {
        match self {
            Self::CallGraph => Content::Graph(Graph::Calls),
            Self::InstantGraph => Content::Graph(Graph::InstantCalls),
            Self::Regions => Content::Graph(Graph::Regions),
            Self::Timeline => Content::Timeline,
            Self::Program => Content::Latex(Latex::Program),
            Self::Inequalities => Content::Latex(Latex::Inequalities),
            Self::Interpretation => Content::Latex(Latex::Interpretation),
            Self::Proof => Content::Latex(Latex::Proof),
        }
    }
}

impl Arguments {
    fn format(&self) -> Result<Format, ExitCode> {
        let formats: &[Format] = match self.subject.content() {
            Content::Graph(_) => &[Format::Svg, Format::Dot],
            Content::Timeline => &[Format::Svg, Format::Vcd],
            Content::Latex(_) => &[Format::Latex],
        };
        let extension = self
            .output
            .as_deref()
            .and_then(Path::extension)
            .map(OsStr::to_string_lossy);
        let refuse = |asked: &str| {
            let known: Vec<String> = formats.iter().map(spelling).collect();
            let subject = spelling(&self.subject);
            terminal::fail(format!(
                "`{subject}` can be written as {}, not as {asked}",
                known.join(" or ")
            ))
        };
        let format = match (self.format, extension) {
            (Some(format), _) => format,
            (None, Some(extension)) => {
                Format::from_str(&extension, true).map_err(|_| refuse(&extension))?
            }
            (None, None) => formats[0],
        };
        formats
            .contains(&format)
            .then_some(format)
            .ok_or_else(|| refuse(&spelling(&format)))
    }

    fn options(&self) -> Options {
        let mut options = options(&self.analysis.program);
        options.as_written = self.as_written;
        options
    }

    /// A program that is not certified is exported too: its pictures show why.
    fn check(&self) -> Result<(SourceFile, Report), ExitCode> {
        let file = self
            .analysis
            .program
            .read()
            .map_err(|error| error.report())?;
        let report = check::check(&file.text, &self.options(), &self.analysis.deadline());
        match report.verdict {
            Verdict::Invalid => return Err(report_failure(&file, &report.diagnostics)),
            Verdict::NotCertified => {
                terminal::note("note: the program is not certified; `spi check` says why")
            }
            Verdict::Certified => {}
        }
        Ok((file, report))
    }

    fn write(&self, text: &str) -> Result<ExitCode, ExitCode> {
        match &self.output {
            Some(path) if path != Path::new("-") => {
                terminal::write_file(path, text).map(|()| ExitCode::SUCCESS)
            }
            _ => Ok(terminal::print(text, ExitCode::SUCCESS)),
        }
    }
}

fn spelling(value: &impl ValueEnum) -> String {
    let value = value.to_possible_value();
    value.map(|it| it.get_name().to_owned()).unwrap_or_default()
}
