//! The benchmarks. Each prints a Markdown table.

mod analysis;
mod machine;
mod page;
mod server;
mod tpdb;

use std::path::{self, PathBuf};

use anyhow::{Result, ensure};

use crate::binary;

#[derive(clap::Args)]
#[group(skip)]
pub struct Arguments {
    #[command(subcommand)]
    benchmark: Option<Benchmark>,
    #[command(flatten)]
    machine: machine::Arguments,
    #[command(flatten)]
    spi: Spi,
}

#[derive(clap::Subcommand)]
enum Benchmark {
    /// The speed and memory of running programs
    Machine(machine::Arguments),
    /// How many problems of a TPDB folder are certified
    Tpdb(tpdb::Arguments),
    /// The time that certifying takes
    Analysis(analysis::Arguments),
    /// The page's weight and response times, in Chromium
    Page(page::Arguments),
    /// Reads and saves over loopback
    Server(server::Arguments),
}

pub fn run(arguments: Arguments) -> Result<()> {
    let spi = &arguments.spi;
    match (arguments.benchmark).unwrap_or(Benchmark::Machine(arguments.machine)) {
        Benchmark::Machine(arguments) => machine::run(arguments, spi),
        Benchmark::Tpdb(arguments) => tpdb::run(arguments, spi),
        Benchmark::Analysis(arguments) => analysis::run(arguments, spi),
        Benchmark::Page(arguments) => page::run(arguments, spi),
        Benchmark::Server(arguments) => server::run(arguments, spi),
    }
}

fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[samples.len() / 2]
}

/// The binary under measurement.
#[derive(clap::Args)]
struct Spi {
    /// Measure this binary, and build nothing
    #[arg(long = "spi", global = true, value_name = "PATH")]
    given: Option<PathBuf>,
}

impl Spi {
    /// The release binary, without the wait for its page.
    fn command_line(&self) -> Result<PathBuf> {
        self.given_or(|| binary::build("release"))
    }

    /// The release binary with an up-to-date page.
    fn with_page(&self) -> Result<PathBuf> {
        self.given_or(binary::build_complete_release)
    }

    fn given_or(&self, build: fn() -> Result<PathBuf>) -> Result<PathBuf> {
        let Some(given) = &self.given else {
            return build();
        };
        ensure!(given.is_file(), "there is no file {}", given.display());
        Ok(path::absolute(given)?)
    }
}
