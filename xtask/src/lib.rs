//! The project's chores, run as `cargo xtask TASK`.

mod bench;
mod binary;
mod debian;
mod dist;
mod paths;
mod process;
mod site;
mod test;
mod tools;
mod wasm;

use std::ffi::OsString;

use anyhow::Result;
use clap::Parser;

use crate::process::{command, hand_over};
use crate::site::Profile;

#[derive(Parser)]
#[command(bin_name = "cargo xtask", about = "Build, serve, test and measure Sπ")]
enum Task {
    /// Build the playground and serve it
    Serve {
        /// Serve the release, which is slower to build and faster to use
        #[arg(long)]
        release: bool,
        /// Options for `spi serve`, such as --port 9000
        #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
        options: Vec<OsString>,
    },
    /// Run the lints, the Rust tests and the browser tests, installing what they need
    Test {
        /// Run only these stages
        stages: Vec<test::Stage>,
    },
    /// Build the page alone, into target/site
    Site {
        /// Optimise and compress it, into target/site-release
        #[arg(long)]
        release: bool,
    },
    /// Build the complete binary, target/release/spi
    Build,
    /// Pack the complete binary into an archive in target/dist
    Dist,
    /// Run a benchmark; by default, that of the machine
    Bench(bench::Arguments),
}

pub fn run() -> Result<()> {
    match Task::parse() {
        Task::Serve { release, options } => serve(release, &options),
        Task::Test { stages } => test::run(&stages),
        Task::Dist => dist::run(),
        Task::Site { release: false } => site::build(Profile::Quick),
        Task::Site { release: true } => site::build(Profile::Release),
        Task::Build => {
            println!("Built {}", binary::build_complete_release()?.display());
            Ok(())
        }
        Task::Bench(arguments) => bench::run(arguments),
    }
}

fn serve(release: bool, options: &[OsString]) -> Result<()> {
    let spi = match release {
        true => binary::build_complete_release()?,
        false => binary::build_complete_debug()?,
    };
    let mut server = command(spi);
    if std::env::var_os("SPI_LOG_FORMAT").is_none() {
        server.env("SPI_LOG_FORMAT", "text");
    }
    hand_over(server.arg("serve").args(options))
}
