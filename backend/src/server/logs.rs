//! Structured logs, on standard error.

use tracing::Level;
use tracing_appender::non_blocking::{NonBlockingBuilder, WorkerGuard};
use tracing_subscriber::filter::Targets;
use tracing_subscriber::prelude::*;

const LONGEST_BACKLOG: usize = 8192;

#[derive(clap::Args)]
pub struct LogSettings {
    /// How to write the log
    #[arg(long, env = "SPI_LOG_FORMAT", value_enum, default_value_t = Format::Json)]
    log_format: Format,

    /// The least that is logged: info (every request), warn or error
    #[arg(
        long,
        env = "SPI_LOG_LEVEL",
        value_name = "LEVEL",
        default_value = "info"
    )]
    log_level: Level,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Json,
    Text,
}

/// Lines are dropped, and no request waits, when the reader of the log falls behind or its disk is
/// full. Dropping the guard writes what is left.
pub fn start(settings: &LogSettings) -> WorkerGuard {
    let (writer, guard) = NonBlockingBuilder::default()
        .buffered_lines_limit(LONGEST_BACKLOG)
        .finish(std::io::stderr());
    let lines = tracing_subscriber::fmt::layer()
        .with_writer(writer)
        .with_target(false)
        .log_internal_errors(false);
    let lines = match settings.log_format {
        Format::Json => lines.json().flatten_event(true).boxed(),
        Format::Text => lines.boxed(),
    };
    // Libraries stay out, since we cannot vouch for what they would print.
    let ours = Targets::new().with_target(env!("CARGO_CRATE_NAME"), settings.log_level);
    tracing_subscriber::registry().with(lines).with(ours).init();
    guard
}
