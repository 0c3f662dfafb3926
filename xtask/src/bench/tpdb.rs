use anyhow::Result;

use super::Spi;

#[derive(clap::Args)]
pub struct Arguments {}

pub fn run(_arguments: Arguments, spi: &Spi) -> Result<()> {
    let _binary = spi.command_line()?;
    todo!()
}
