//! The `spi` command.

mod commands;
mod server;
mod store;
mod terminal;

use std::process::ExitCode;

use clap::Parser;

/// Write, run and certify programs of the synchronous π-calculus.
#[derive(Parser)]
#[command(name = "spi", version)]
enum Command {
    /// Run a program, instant by instant
    Run(commands::run::Arguments),
    /// List the distinct outcomes of an instant
    Explore(commands::explore::Arguments),
    /// Prove a program feasibly reactive, or say what stands in the way
    Check(commands::check::Arguments),
    /// Print a program with its inferred annotations written in
    Annotate(commands::annotate::Arguments),
    /// Check a certificate against a program, with no search
    Verify(commands::verify::Arguments),
    /// Format programs, keeping their comments
    Fmt(commands::fmt::Arguments),
    /// Write a graph, a timeline or the proof for another tool
    Export(commands::export::Arguments),
    /// Mark files against an exercise
    Grade(commands::grade::Arguments),
    /// Serve the playground and its shares
    Serve(commands::serve::Arguments),
    /// Back up, move or take down what a server stores
    Store(commands::store::Arguments),
    /// Write the playground as a static site
    ExportSite(commands::export_site::Arguments),
}

fn main() -> ExitCode {
    match Command::parse() {
        Command::Run(arguments) => commands::run::execute(arguments),
        Command::Explore(arguments) => commands::explore::execute(arguments),
        Command::Check(arguments) => commands::check::execute(arguments),
        Command::Annotate(arguments) => commands::annotate::execute(arguments),
        Command::Verify(arguments) => commands::verify::execute(arguments),
        Command::Fmt(arguments) => commands::fmt::execute(arguments),
        Command::Export(arguments) => commands::export::execute(arguments),
        Command::Grade(arguments) => commands::grade::execute(arguments),
        Command::Serve(arguments) => commands::serve::execute(arguments),
        Command::Store(arguments) => commands::store::execute(arguments),
        Command::ExportSite(arguments) => commands::export_site::execute(arguments),
    }
}
