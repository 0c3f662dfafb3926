//! `spi serve`.

use std::io::Write;
use std::process::ExitCode;

use anyhow::{Context, Result};
use tokio::net::TcpListener;

use super::store::{DatabaseArguments, run_to_end};
use crate::server::logs::{self, LogSettings};
use crate::server::site::{INDEX, NO_PAGE, SiteArguments};
use crate::server::{self, App, Settings};
use crate::store::{Database, Store};

#[derive(clap::Args)]
pub struct Arguments {
    /// The address to listen on; 0.0.0.0 lets other machines in
    #[arg(long, env = "SPI_HOST", default_value = "127.0.0.1")]
    host: String,
    /// The port to listen on; 0 takes any free one
    #[arg(long, env = "SPI_PORT", default_value_t = 8080)]
    port: u16,
    #[command(flatten)]
    database: DatabaseArguments,
    #[command(flatten)]
    settings: Settings,
    #[command(flatten)]
    logs: LogSettings,
    #[command(flatten)]
    site: SiteArguments,
}

pub fn execute(arguments: Arguments) -> ExitCode {
    let _logs = logs::start(&arguments.logs);
    run_to_end(serve(arguments))
}

async fn serve(arguments: Arguments) -> Result<()> {
    let (host, port) = (&arguments.host, arguments.port);
    let site = arguments.site.open()?;
    let listener = TcpListener::bind((host.as_str(), port))
        .await
        .with_context(|| format!("cannot listen on {host}:{port} (see --host and --port)"))?;
    let address = listener.local_addr()?;

    let location = arguments.database.location()?;
    let database_name = location.to_string();
    let database = Database::open_or_create(location).await?;
    let store = Store::new(database, arguments.settings.max_storage.as_u64());
    let stop = server::stop_signal()?;

    if site.read(INDEX).is_none() {
        tracing::warn!("{NO_PAGE}");
    }
    let version = env!("CARGO_PKG_VERSION");
    tracing::info!(%address, database = database_name, version, "listening");
    // A service may have no standard output, and must run all the same.
    let _ = writeln!(
        std::io::stdout(),
        "The Sπ Playground is at http://{address}/"
    );

    server::serve(listener, App::new(arguments.settings, store, site), stop).await;
    Ok(())
}
