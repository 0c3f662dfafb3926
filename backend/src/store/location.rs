//! Reading the `--database` option.

use std::fmt;
use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use sqlx::sqlite::SqliteConnectOptions;
use url::Url;

pub enum Location {
    File(PathBuf),
    Memory,
    Postgres(Url),
}

impl Location {
    /// No error repeats `text`, which may hold a password.
    pub fn parse(text: &str) -> Result<Location> {
        match text.split_once(':') {
            Some(("postgres" | "postgresql", _)) => {
                let url = text.parse().context("the PostgreSQL URL is malformed")?;
                Ok(Location::Postgres(url))
            }
            Some(("sqlite", ":memory:" | "//:memory:")) => Ok(Location::Memory),
            Some(("sqlite", _)) => {
                let options: SqliteConnectOptions =
                    text.parse().context("the SQLite URL is malformed")?;
                Location::file(options.get_filename().into())
            }
            Some((scheme, rest)) if rest.starts_with("//") => {
                bail!("`{scheme}://` is not supported; use `sqlite:FILE` or `postgres://…`")
            }
            _ => Location::file(text.into()),
        }
    }

    fn file(path: PathBuf) -> Result<Location> {
        ensure!(
            path.file_name().is_some(),
            "the database needs a file name, as in `sqlite:spi.db`"
        );
        Ok(Location::File(std::path::absolute(path)?))
    }
}

/// Leaves out the user and the password.
impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Location::File(path) => write!(f, "{}", path.display()),
            Location::Memory => write!(f, "sqlite::memory:"),
            Location::Postgres(url) => {
                let server = &url[url::Position::BeforeHost..url::Position::AfterPath];
                write!(f, "postgres://{server}")
            }
        }
    }
}
