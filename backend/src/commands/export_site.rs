//! `spi export-site`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};

use crate::server::site::{INDEX, NO_PAGE, SiteArguments};
use crate::terminal;

#[derive(clap::Args)]
pub struct Arguments {
    /// The folder to write to; an earlier export there is updated
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    #[command(flatten)]
    site: SiteArguments,
}

pub fn execute(arguments: Arguments) -> ExitCode {
    match export(arguments.site, &arguments.folder) {
        Ok(()) => {
            let folder = arguments.folder.display();
            terminal::note(format_args!("Wrote the playground to {folder}."));
            ExitCode::SUCCESS
        }
        Err(error) => terminal::fail(format_args!("{error:#}")),
    }
}

fn export(site: SiteArguments, folder: &Path) -> Result<()> {
    let site = site.open()?;
    ensure!(site.read(INDEX).is_some(), NO_PAGE);
    ensure!(
        !holds_another_page(folder),
        "{} holds another site's {INDEX}; choose a new folder",
        folder.display()
    );
    site.copy_into(folder)
        .with_context(|| format!("cannot write to {}", folder.display()))
}

fn holds_another_page(folder: &Path) -> bool {
    fs::read(folder.join(INDEX))
        .is_ok_and(|page| !String::from_utf8_lossy(&page).contains(r#"name="share-service""#))
}
