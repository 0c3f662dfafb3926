use std::process::ExitCode;

#[derive(clap::Args)]
pub struct Arguments {}

pub fn execute(_arguments: Arguments) -> ExitCode {
    todo!()
}
