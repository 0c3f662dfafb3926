//! `spi explore`

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use spi_core::report::run::{
    Exploration, ExploreSettings, Outcome, Position, Script, Settings, explore,
};

use super::run::{RunningArguments, describe_signal, report_failure};
use crate::terminal::{self, Output, ProgramArguments};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    program: ProgramArguments,
    /// The instant to explore; the seed takes the choices of those before it
    #[arg(long, value_name = "K", default_value_t = 0)]
    instant: u64,
    /// List at most this many outcomes
    #[arg(
        long,
        value_name = "N",
        default_value_t = ExploreSettings::default().most_outcomes,
        value_parser = clap::value_parser!(u32).range(1..),
    )]
    limit: u32,
    /// Stop searching after about this many steps in all
    #[arg(long, value_name = "STEPS", default_value_t = ExploreSettings::default().most_steps)]
    search_budget: u64,
    /// Write outcome-1.json, outcome-2.json… there, for `spi run --script`
    #[arg(long, value_name = "FOLDER")]
    scripts: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    running: RunningArguments,
}

pub fn execute(arguments: Arguments) -> ExitCode {
    explore_and_print(&arguments).unwrap_or_else(|status| status)
}

fn explore_and_print(arguments: &Arguments) -> Result<ExitCode, ExitCode> {
    let (file, settings) = arguments.running.read(&arguments.program)?;
    let mut limits = ExploreSettings::default();
    (limits.most_outcomes, limits.most_steps) = (arguments.limit, arguments.search_budget);
    let exploration = explore(&file.text, &settings, arguments.instant, &limits)
        .map_err(|diagnostics| report_failure(&file, &diagnostics))?;
    if let Some(folder) = &arguments.scripts {
        write_scripts(folder, &settings, &exploration)?;
    }
    let mut output = Output::new();
    if arguments.json {
        output.line(serde_json::json!(exploration));
    } else {
        output.line(&exploration.summary);
        for (number, outcome) in (1..).zip(&exploration.outcomes) {
            output.line(format_args!("\nOutcome {number}"));
            match &outcome.failure {
                Some(failure) => output.line(file.render(&failure.diagnostic)),
                None => print_outcome(outcome, &mut output),
            }
        }
    }
    let fails = exploration
        .outcomes
        .iter()
        .any(|outcome| outcome.failure.is_some());
    Ok(output.finish(ExitCode::from(u8::from(fails))))
}

fn print_outcome(outcome: &Outcome, output: &mut Output) {
    for emitted in &outcome.signals {
        output.line(format_args!("  emits     {}", describe_signal(emitted)));
    }
    if !outcome.extruded.is_empty() {
        output.line(format_args!("  extrudes  {}", outcome.extruded.join(", ")));
    }
    for thread in &outcome.threads {
        output.line(format_args!("  then      {thread}"));
    }
    match outcome.thread_count as usize - outcome.threads.len() {
        0 if outcome.threads.is_empty() => output.line("  then      no thread is left"),
        0 => {}
        hidden => output.line(format_args!("  then      {hidden} more")),
    }
}

fn write_scripts(
    folder: &Path,
    settings: &Settings,
    exploration: &Exploration,
) -> Result<(), ExitCode> {
    std::fs::create_dir_all(folder)
        .map_err(|cause| terminal::fail(format!("cannot create {}: {cause}", folder.display())))?;
    for (number, outcome) in (1..).zip(&exploration.outcomes) {
        let earlier = settings
            .choices
            .iter()
            .filter(|choice| choice.position().instant < exploration.instant);
        let mut script = Script::default();
        (script.seed, script.step_budget) = (settings.seed, settings.step_budget);
        script.inputs = settings.inputs.clone();
        script.choices = earlier.chain(&outcome.choices).cloned().collect();
        script.position = Position::end_of(exploration.instant);
        let text = format!("{:#}\n", serde_json::json!(script));
        terminal::write_file(&folder.join(format!("outcome-{number}.json")), text)?;
    }
    Ok(())
}
