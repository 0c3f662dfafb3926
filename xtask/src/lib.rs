//! The project's chores, run as `cargo xtask TASK`.

mod bench;
mod binary;
mod debian;
mod paths;
mod process;
mod site;
mod wasm;

use anyhow::Result;
use clap::Parser;

use crate::site::Profile;

#[derive(Parser)]
#[command(bin_name = "cargo xtask", about = "Build, serve, test and measure Sπ")]
enum Task {
    /// Build the page alone, into target/site
    Site {
        /// Optimise and compress it, into target/site-release
        #[arg(long)]
        release: bool,
    },
    /// Build the complete binary, target/release/spi
    Build,
    /// Run a benchmark; by default, that of the machine
    Bench(bench::Arguments),
}

pub fn run() -> Result<()> {
    match Task::parse() {
        Task::Site { release: false } => site::build(Profile::Quick),
        Task::Site { release: true } => site::build(Profile::Release),
        Task::Build => {
            println!("Built {}", binary::build_complete_release()?.display());
            Ok(())
        }
        Task::Bench(arguments) => bench::run(arguments),
    }
}
