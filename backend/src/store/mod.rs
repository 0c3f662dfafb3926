//! Shares and collections, kept in SQLite or PostgreSQL. A document is opaque text here.

pub mod backup;

mod batch;
mod collections;
mod database;
mod error;
mod id;
mod location;
mod shares;
mod writer;

use std::sync::Arc;

pub use self::collections::{Collection, Secret};
pub use self::database::Database;
pub use self::error::StoreError;
pub use self::id::Id;
pub use self::location::Location;

use self::batch::Batcher;
use self::database::within_deadline;
use self::shares::Share;
use self::writer::Writer;

/// A server's view of its database: every call answers in time, and writes obey a quota.
pub struct Store {
    database: Database,
    quota: u64,
    reads: Batcher<Id, Arc<str>>,
    saves: Batcher<Share, ()>,
}

impl Store {
    pub fn new(database: Database, quota: u64) -> Store {
        let (reader, saver) = (database.clone(), database.clone());
        Store {
            database,
            quota,
            reads: Batcher::spawn(move |ids| shares::read_all(reader.clone(), ids)),
            saves: Batcher::spawn(move |shares| shares::save_all(saver.clone(), quota, shares)),
        }
    }

    pub async fn share(&self, id: Id) -> Result<Arc<str>, StoreError> {
        self.reads.ask(id).await
    }

    /// Returns once the share is durable.
    pub async fn save_share(&self, document: String) -> Result<Id, StoreError> {
        let id = Id::of_content(&document);
        self.saves.ask(Share { id, document }).await?;
        Ok(id)
    }

    /// The first of `ids` under which no share was ever stored.
    pub async fn first_unknown_share(&self, ids: &[Id]) -> Result<Option<Id>, StoreError> {
        within_deadline(async {
            let known = shares::presence(&mut *self.database.reader().await?, ids).await?;
            Ok(ids.iter().copied().find(|id| !known.contains_key(id)))
        })
        .await
    }

    pub async fn check_health(&self) -> Result<(), StoreError> {
        within_deadline(async {
            self.database.check_file()?;
            let query = sqlx::query("SELECT used_bytes FROM storage");
            query.fetch_one(&mut *self.database.reader().await?).await?;
            Ok(())
        })
        .await
    }

    pub async fn close(&self) {
        self.database.close().await;
    }
}

/// Erases a share or a collection. Its id stays, so that it cannot be stored again.
pub async fn take_down(database: &Database, id: Id) -> Result<(), StoreError> {
    let mut writer = Writer::begin(database, u64::MAX).await?;
    if let Some(collection) = collections::find(writer.connection(), id).await? {
        collections::put(&mut writer, Some(&collection), &collection.taken_down()).await?;
    } else if shares::presence(writer.connection(), &[id])
        .await?
        .is_empty()
    {
        return Err(StoreError::NotFound);
    } else {
        shares::take_down(&mut writer, id).await?;
    }
    writer.commit().await
}
