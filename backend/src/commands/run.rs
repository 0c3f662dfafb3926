//! `spi run`

use std::fmt::Write;
use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::{self, Duration};

use indicatif::{ProgressBar, ProgressStyle};
use spi_core::report::run::{Emitted, Instant, Run, SCHEDULER_VERSION, Script, Settings};
use spi_core::report::{Code, Diagnostic};

use crate::terminal::{self, Output, ProgramArguments, SourceFile};

/// How long a line may wait in the buffer, and how often the progress bar moves.
const REFRESH: Duration = Duration::from_millis(100);
/// Reading the clock costs about as much as a small instant, so it is read after this many steps.
const STEPS_BETWEEN_CLOCK_READS: u64 = 2_000;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    program: ProgramArguments,
    /// How many instants to run
    #[arg(long, value_name = "N", default_value_t = 10)]
    instants: u64,
    /// Print only the final instant
    #[arg(long)]
    last: bool,
    /// Print one JSON object for each instant
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    running: RunningArguments,
}

/// What fixes a run, for every command that makes one.
#[derive(clap::Args)]
pub struct RunningArguments {
    /// Fixes every choice; 0, the default, always takes the first
    #[arg(long, value_name = "K")]
    seed: Option<u64>,
    /// Follow the seed, inputs and choices in this JSON file
    #[arg(long, value_name = "FILE")]
    script: Option<PathBuf>,
    /// The steps that one instant may take [default: 100000000]
    #[arg(long, value_name = "STEPS")]
    budget: Option<u64>,
    /// The memory that the program's state may take
    #[arg(
        long,
        value_name = "MIB",
        default_value_t = Settings::DEFAULT_MEMORY_LIMIT as u64 >> 20,
        value_parser = clap::value_parser!(u64).range(1..=Settings::LARGEST_MEMORY_LIMIT as u64 >> 20),
    )]
    memory: u64,
}

impl RunningArguments {
    /// Reads the program and the script, or reports why not.
    pub fn read(&self, program: &ProgramArguments) -> Result<(SourceFile, Settings), ExitCode> {
        let file = program.read().map_err(|error| error.report())?;
        let mut settings = match &self.script {
            Some(path) => Settings::from(&read_script(path)?),
            None => Settings::default(),
        };
        settings.constants = program.constants.clone();
        settings.seed = self.seed.unwrap_or(settings.seed);
        settings.step_budget = self.budget.unwrap_or(settings.step_budget);
        settings.memory_limit = (self.memory << 20) as usize;
        Ok((file, settings))
    }
}

pub fn execute(arguments: Arguments) -> ExitCode {
    let (file, settings) = match arguments.running.read(&arguments.program) {
        Ok(read) => read,
        Err(status) => return status,
    };
    let mut run = match Run::start(&file.text, &settings) {
        Ok(run) => run,
        Err(diagnostics) => return report_failure(&file, &diagnostics),
    };
    file.report(run.warnings());
    let mut output = Output::new();
    let result = stream(&mut run, &arguments, &mut output);
    output.flush();
    for skipped in run.skipped() {
        terminal::note(format_args!("warning: {skipped}"));
    }
    output.finish(result.map_or_else(
        |failure| report_failure(&file, &[*failure]),
        |()| ExitCode::SUCCESS,
    ))
}

/// Exit status 1 is for a run that fails, and 2 for a program that cannot be run.
pub fn report_failure(file: &SourceFile, diagnostics: &[Diagnostic]) -> ExitCode {
    file.report(diagnostics);
    let has_run = diagnostics
        .iter()
        .any(|diagnostic| diagnostic.code == Code::Runtime);
    if has_run {
        ExitCode::FAILURE
    } else {
        ExitCode::from(terminal::INVALID)
    }
}

/// A signal and its values, for people. `()` alone says no more than that it is present.
pub fn describe_signal(Emitted { signal, values, .. }: &Emitted) -> String {
    match &values[..] {
        [value] if value == "()" => signal.clone(),
        [value] => format!("{signal} = {value}"),
        _ => format!("{signal} = {{{}}}", values.join(", ")),
    }
}

fn read_script(path: &Path) -> Result<Script, ExitCode> {
    let file = SourceFile::read(path).map_err(|error| error.report())?;
    let script: Script = serde_json::from_str(&file.text)
        .map_err(|cause| terminal::fail(format!("{} is not a script: {cause}", file.name)))?;
    if script.scheduler != SCHEDULER_VERSION {
        let (name, version) = (file.name, script.scheduler);
        return Err(terminal::fail(format!(
            "{name} needs version {version} of the scheduler, and this release has version {SCHEDULER_VERSION}"
        )));
    }
    Ok(script)
}

fn stream(
    run: &mut Run,
    arguments: &Arguments,
    output: &mut Output,
) -> Result<(), Box<Diagnostic>> {
    let mut progress = Progress::new(arguments);
    for remaining in (0..arguments.instants).rev() {
        let instant = run
            .next_instant()
            .map_err(|failure| Box::new(failure.diagnostic))?;
        if remaining == 0 || !arguments.last {
            let line = if arguments.json {
                json_line
            } else {
                line_for_people
            };
            if remaining == 0 {
                progress.clear();
            }
            output.line(line(&instant, &run.signals()?));
        }
        if remaining > 0 && progress.advance(&instant) {
            output.flush();
        }
        if !output.is_open() {
            break;
        }
    }
    Ok(())
}

fn json_line(instant: &Instant, signals: &[Emitted]) -> String {
    let quoted = |text: &String| serde_json::Value::from(text.as_str()).to_string();
    let signals = signals.iter().map(|emitted| {
        let values: Vec<String> = emitted.values.iter().map(quoted).collect();
        format!("{}: [{}]", quoted(&emitted.signal), values.join(", "))
    });
    let signals = signals.collect::<Vec<_>>().join(", ");
    let Instant {
        instant,
        size,
        steps,
        ..
    } = instant;
    format!(
        r#"{{"instant": {instant}, "size": {size}, "steps": {steps}, "signals": {{{signals}}}}}"#
    )
}

fn line_for_people(instant: &Instant, signals: &[Emitted]) -> String {
    let Instant {
        instant,
        size,
        steps,
        ..
    } = instant;
    let mut line = format!(
        "instant {instant}: size {size}, {steps} step{}",
        if *steps == 1 { "" } else { "s" }
    );
    for emitted in signals {
        _ = write!(line, "\n  {}", describe_signal(emitted));
    }
    line
}

/// The clock of a run, and a bar on standard error once the run has taken a while.
struct Progress {
    instants: u64,
    /// Lines that stream to the terminal show progress by themselves.
    wants_bar: bool,
    bar: Option<ProgressBar>,
    refreshed: time::Instant,
    steps_unclocked: u64,
}

impl Progress {
    fn new(arguments: &Arguments) -> Self {
        Self {
            instants: arguments.instants,
            wants_bar: std::io::stderr().is_terminal()
                && (arguments.last || !std::io::stdout().is_terminal()),
            bar: None,
            refreshed: time::Instant::now(),
            steps_unclocked: 0,
        }
    }

    /// Tells whether it is time to flush the output.
    fn advance(&mut self, instant: &Instant) -> bool {
        self.steps_unclocked += instant.steps + 1;
        if self.steps_unclocked < STEPS_BETWEEN_CLOCK_READS {
            return false;
        }
        self.steps_unclocked = 0;
        if self.refreshed.elapsed() < REFRESH {
            return false;
        }
        self.refreshed = time::Instant::now();
        if self.wants_bar {
            let bar = self.bar.get_or_insert_with(|| {
                let style = ProgressStyle::with_template(
                    "{wide_bar} instant {human_pos} of {human_len}, {eta} left",
                );
                ProgressBar::new(self.instants).with_style(style.expect("the template is valid"))
            });
            bar.set_position(instant.instant + 1);
        }
        true
    }

    fn clear(&mut self) {
        if let Some(bar) = self.bar.take() {
            bar.finish_and_clear();
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.clear();
    }
}
