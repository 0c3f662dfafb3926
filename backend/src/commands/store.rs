//! `spi store`: back-up, restore and take-down.

use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result};
use tempfile::NamedTempFile;

use crate::store::{self, Database, Id, Location, backup};
use crate::terminal;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(subcommand)]
    action: Action,
    #[command(flatten)]
    database: DatabaseArguments,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Write every share and collection to a back-up; the server may be running
    Export {
        /// Where to write; by default, standard output
        file: Option<PathBuf>,
    },
    /// Merge a back-up into the database
    Import {
        /// What to read; by default, standard input
        file: Option<PathBuf>,
    },
    /// Take down a share or a collection, for good
    Remove {
        /// The last part of its link
        id: Id,
    },
}

#[derive(clap::Args)]
pub struct DatabaseArguments {
    /// sqlite:FILE, or postgres://USER:PASSWORD@HOST/NAME
    #[arg(
        long,
        global = true,
        env = "SPI_DATABASE",
        hide_env_values = true,
        value_name = "URL",
        default_value = "sqlite:spi.db"
    )]
    database: String,
}

impl DatabaseArguments {
    pub fn location(&self) -> Result<Location> {
        Location::parse(&self.database)
    }
}

pub fn execute(arguments: Arguments) -> ExitCode {
    let named = |file: Option<PathBuf>| file.filter(|path| path != Path::new("-"));
    run_to_end(async {
        let location = arguments.database.location()?;
        match arguments.action {
            Action::Export { file } => export(location, named(file)).await,
            Action::Import { file } => import(location, named(file)).await,
            Action::Remove { id } => remove(location, id).await,
        }
    })
}

pub fn run_to_end(work: impl Future<Output = Result<()>>) -> ExitCode {
    let runtime = tokio::runtime::Runtime::new().context("cannot start the runtime");
    match runtime.and_then(|runtime| runtime.block_on(work)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => terminal::fail(format_args!("{error:#}")),
    }
}

async fn export(location: Location, file: Option<PathBuf>) -> Result<()> {
    let database = Database::open(location).await?;
    let records = match file {
        Some(path) => export_to_file(&database, &path)
            .await
            .with_context(|| format!("cannot export to {}", path.display())),
        None => backup::export(&database, &mut BufWriter::new(io::stdout())).await,
    };
    database.close().await;
    terminal::note(format_args!("Exported {}.", count(records?)));
    Ok(())
}

/// The previous back-up is replaced only by a complete one.
async fn export_to_file(database: &Database, path: &Path) -> Result<u64> {
    let path = std::path::absolute(path)?;
    database.refuse_to_overwrite(&path)?;
    if path.exists() && !path.is_file() {
        let pipe = File::options().write(true).open(path)?;
        return backup::export(database, &mut BufWriter::new(pipe)).await;
    }
    let partial = NamedTempFile::new_in(path.parent().unwrap_or(&path))?;
    let records = backup::export(database, &mut BufWriter::new(partial.as_file())).await?;
    partial.as_file().sync_all()?;
    partial.persist(path)?;
    Ok(records)
}

async fn import(location: Location, file: Option<PathBuf>) -> Result<()> {
    let name = file.as_deref().unwrap_or(Path::new("standard input"));
    let failure = || format!("cannot import {}", name.display());
    let input: Box<dyn BufRead> = match &file {
        Some(path) => Box::new(BufReader::new(File::open(path).with_context(failure)?)),
        None => Box::new(io::stdin().lock()),
    };
    let database = Database::open_or_create(location).await?;
    let records = backup::import(&database, input).await.with_context(failure);
    database.close().await;
    terminal::note(format_args!("Imported {}.", count(records?)));
    Ok(())
}

async fn remove(location: Location, id: Id) -> Result<()> {
    let database = Database::open(location).await?;
    let outcome = store::take_down(&database, id).await;
    database.close().await;
    outcome.with_context(|| format!("cannot remove {id}"))?;
    terminal::note(format_args!("Removed {id}."));
    Ok(())
}

fn count(records: u64) -> String {
    format!("{records} record{}", if records == 1 { "" } else { "s" })
}
