//! The page's benchmark, which is written in TypeScript beside the browser tests.

use anyhow::Result;

use super::Spi;
use crate::process::{Run, npm};
use crate::site;

#[derive(clap::Args)]
pub struct Arguments {}

pub fn run(_arguments: Arguments, spi: &Spi) -> Result<()> {
    site::install_node_packages()?;
    npm()
        .args(["run", "--silent", "bench"])
        .env("SPI_BINARY", spi.with_page()?)
        .run()
}
