//! The connection to either database. Beyond this file the two are the same.

use std::fs::File;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use sqlx::any::AnyPoolOptions;
use sqlx::migrate::{MigrateError, Migration, MigrationType, Migrator};
use sqlx::pool::PoolConnection;
use sqlx::{Any, AnyConnection, AnyPool, Connection, SqlStr, Transaction};
use tokio::time::timeout;
use url::Url;

use super::{Location, StoreError};

const CONNECTION_WAIT: Duration = Duration::from_secs(5);
const DEADLINE: Duration = Duration::from_secs(10);
const POSTGRES_POOL_SIZE: u32 = 4;

/// In order. A released migration is never edited: its checksum is in users' databases.
const MIGRATIONS: [(&str, &str); 1] = [(
    "shares and collections",
    include_str!("../../migrations/0001_shares_and_collections.sql"),
)];

/// A commit waits for the disk, and text that is taken down is overwritten.
const SQLITE_SETTINGS: &str = "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;
    PRAGMA fullfsync = ON; PRAGMA secure_delete = ON; PRAGMA mmap_size = 2000000000";

/// A commit waits for the disk, and an instance that vanishes loses the writers' lock.
const POSTGRES_SETTINGS: &str = "SET idle_in_transaction_session_timeout = '10s';
    SELECT set_config('synchronous_commit', 'on', false)
    WHERE current_setting('synchronous_commit') = 'off'";

#[derive(Clone)]
pub struct Database {
    readers: AnyPool,
    /// Apart, so that writers who wait for their turn never hold up a read.
    writers: AnyPool,
    location: Arc<Location>,
}

impl Database {
    /// Opens the database and brings its tables up to date. A missing SQLite file is created.
    pub async fn open_or_create(location: Location) -> Result<Database> {
        if let Location::File(path) = &location {
            create_file(path).with_context(|| format!("cannot write the database {location}"))?;
        }
        Database::open(location).await
    }

    pub async fn open(location: Location) -> Result<Database> {
        let pools = connect(&location).await;
        let (readers, writers) =
            pools.with_context(|| format!("cannot open the database {location}"))?;
        Ok(Database {
            readers,
            writers,
            location: Arc::new(location),
        })
    }

    pub async fn close(&self) {
        // A connection to a server that is gone may never close.
        for pool in [&self.readers, &self.writers] {
            let _ = timeout(CONNECTION_WAIT, pool.close()).await;
        }
    }

    /// Guards against a slip such as `spi store export spi.db`.
    pub fn refuse_to_overwrite(&self, output: &Path) -> Result<()> {
        if let (Location::File(path), Ok(output)) = (&*self.location, output.canonicalize()) {
            ensure!(
                path.canonicalize()? != output,
                "that is the database itself"
            );
        }
        Ok(())
    }

    pub(super) async fn reader(&self) -> Result<PoolConnection<Any>, StoreError> {
        Ok(self.readers.acquire().await?)
    }

    pub(super) async fn transaction(&self) -> Result<Transaction<'static, Any>, StoreError> {
        self.check_file()?;
        Ok(self.writers.begin().await?)
    }

    /// SQLite goes on writing to a file that was deleted, and those writes would be lost.
    pub(super) fn check_file(&self) -> Result<(), StoreError> {
        match &*self.location {
            Location::File(path) if !path.exists() => {
                Err(StoreError::unavailable("its file is gone"))
            }
            _ => Ok(()),
        }
    }
}

pub(super) async fn within_deadline<T>(
    work: impl Future<Output = Result<T, StoreError>>,
) -> Result<T, StoreError> {
    timeout(DEADLINE, work)
        .await
        .unwrap_or_else(|_| Err(StoreError::unavailable("it does not answer")))
}

fn create_file(path: &Path) -> std::io::Result<()> {
    if let Some(folder) = path.parent() {
        std::fs::create_dir_all(folder)?;
    }
    File::options().create(true).append(true).open(path)?;
    Ok(())
}

/// Returns the readers and the writers.
async fn connect(location: &Location) -> Result<(AnyPool, AnyPool)> {
    sqlx::any::install_default_drivers();
    let (url, settings, options) = match location {
        Location::File(path) => (sqlite_url(path)?, SQLITE_SETTINGS, sqlite_pool()),
        Location::Memory => (location.to_string(), SQLITE_SETTINGS, sqlite_pool()),
        Location::Postgres(url) => (url.to_string(), POSTGRES_SETTINGS, postgres_pool()),
    };
    check_connection(&url, settings).await?;

    let options = options
        .acquire_timeout(CONNECTION_WAIT)
        .after_connect(move |connection, _| {
            Box::pin(async move { sqlx::raw_sql(settings).execute(connection).await.map(drop) })
        });
    let writers = options.clone().connect_lazy(&url)?;
    migrate(&writers).await?;
    let readers = match location {
        // Another connection would be another database.
        Location::Memory => writers.clone(),
        _ => options.connect_lazy(&url)?,
    };
    Ok((readers, writers))
}

fn sqlite_url(path: &Path) -> Result<String> {
    ensure!(path.is_file(), "there is no such file");
    let url = Url::from_file_path(path).ok();
    Ok(format!(
        "sqlite://{}",
        url.context("its path is not valid")?.path()
    ))
}

/// One lasting connection, since each has a cache of its own to warm.
fn sqlite_pool() -> AnyPoolOptions {
    AnyPoolOptions::new()
        .max_connections(1)
        .idle_timeout(None)
        .max_lifetime(None)
        .test_before_acquire(false)
}

/// A connection that falls silent is closed, or it would keep its place in the pool for ever.
fn postgres_pool() -> AnyPoolOptions {
    AnyPoolOptions::new()
        .max_connections(POSTGRES_POOL_SIZE)
        .after_release(|connection, _| {
            Box::pin(async move {
                let answer = timeout(CONNECTION_WAIT, connection.ping()).await;
                answer.map_err(std::io::Error::from)?.map(|()| true)
            })
        })
}

/// The pool retries in silence and then reports a time-out; one plain attempt gives the cause.
async fn check_connection(url: &str, settings: &'static str) -> Result<(), StoreError> {
    within_deadline(async {
        let mut connection = AnyConnection::connect(url).await?;
        sqlx::raw_sql(settings).execute(&mut connection).await?;
        Ok(connection.close().await?)
    })
    .await
}

async fn migrate(pool: &AnyPool) -> Result<()> {
    let migrations = (1..).zip(MIGRATIONS).map(|(version, (name, sql))| {
        let sql = SqlStr::from_static(sql);
        Migration::new(version, name.into(), MigrationType::Simple, sql, false)
    });
    match Migrator::with_migrations(migrations.collect())
        .run(pool)
        .await
    {
        Err(MigrateError::VersionMissing(_)) => bail!("a newer release of spi wrote it"),
        Err(error) => bail!("{error}"),
        Ok(()) => Ok(()),
    }
}
