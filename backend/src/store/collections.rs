//! Collections: documents that whoever holds their secret may replace.

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use sqlx::any::AnyRow;
use sqlx::{AnyConnection, Row};

use super::database::within_deadline;
use super::id::base32;
use super::shares::id_of;
use super::writer::Writer;
use super::{Id, Store, StoreError};

pub struct Collection {
    /// Counts the edits, from 1.
    pub version: i64,
    pub document: String,
}

/// The right to edit a collection. It has no `Debug` or `Display`, so that no log can hold it.
#[derive(Serialize)]
pub struct Secret(pub String);

impl Secret {
    fn generate() -> Result<Secret, StoreError> {
        let mut bytes = [0; 20];
        getrandom::fill(&mut bytes).map_err(StoreError::unavailable)?;
        Ok(Secret(base32(&bytes)))
    }

    /// A fast hash is enough for 160 random bits.
    fn hash(&self) -> String {
        base32(&Sha256::digest(&self.0))
    }
}

/// A row of the table, and a line of a back-up.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CollectionRow {
    pub id: Id,
    secret_hash: String,
    pub version: i64,
    pub document: Option<String>,
}

impl Store {
    pub async fn collection(&self, id: Id) -> Result<Collection, StoreError> {
        within_deadline(async {
            let row = find(&mut *self.database.reader().await?, id).await?;
            let row = row.ok_or(StoreError::NotFound)?;
            Ok(Collection {
                version: row.version,
                document: row.document.ok_or(StoreError::TakenDown)?,
            })
        })
        .await
    }

    pub async fn create_collection(&self, document: String) -> Result<(Id, Secret), StoreError> {
        let secret = Secret::generate()?;
        let row = CollectionRow {
            id: Id::of_content(&Secret::generate()?.0),
            secret_hash: secret.hash(),
            version: 1,
            document: Some(document),
        };
        within_deadline(async {
            let mut writer = Writer::begin(&self.database, self.quota).await?;
            put(&mut writer, None, &row).await?;
            writer.commit().await
        })
        .await?;
        Ok((row.id, secret))
    }

    /// `edited.version` is the one that the edit started from. Returns the new version.
    pub async fn update_collection(
        &self,
        id: Id,
        secret: &Secret,
        edited: Collection,
    ) -> Result<i64, StoreError> {
        within_deadline(async {
            let mut writer = Writer::begin(&self.database, self.quota).await?;
            let old = find(writer.connection(), id).await?;
            let old = old.ok_or(StoreError::NotFound)?;
            if old.document.is_none() {
                return Err(StoreError::TakenDown);
            }
            if old.secret_hash != secret.hash() {
                return Err(StoreError::WrongSecret);
            }
            let current = old.version;
            if edited.version != current {
                return Err(StoreError::StaleVersion { current });
            }
            let new = CollectionRow {
                id,
                secret_hash: secret.hash(),
                version: current.saturating_add(1),
                document: Some(edited.document),
            };
            put(&mut writer, Some(&old), &new).await?;
            writer.commit().await?;
            Ok(new.version)
        })
        .await
    }
}

impl CollectionRow {
    pub fn taken_down(&self) -> CollectionRow {
        CollectionRow {
            secret_hash: self.secret_hash.clone(),
            document: None,
            ..*self
        }
    }

    pub fn read(row: &AnyRow) -> Result<CollectionRow, StoreError> {
        Ok(CollectionRow {
            id: id_of(row)?,
            secret_hash: row.try_get("secret_hash")?,
            version: row.try_get("version")?,
            document: row.try_get("document")?,
        })
    }
}

pub async fn find(
    connection: &mut AnyConnection,
    id: Id,
) -> Result<Option<CollectionRow>, StoreError> {
    let sql = "SELECT id, secret_hash, version, document FROM collections WHERE id = $1";
    let row = sqlx::query(sql)
        .bind(id.as_str())
        .fetch_optional(connection)
        .await?;
    row.as_ref().map(CollectionRow::read).transpose()
}

/// Writes `new` in place of `old`, which this writer has read.
pub async fn put(
    writer: &mut Writer,
    old: Option<&CollectionRow>,
    new: &CollectionRow,
) -> Result<(), StoreError> {
    let document = new.document.as_deref();
    match old {
        Some(old) => writer.account_for_change(old.document.as_deref(), document)?,
        None => writer.account_for_row(document)?,
    }
    let sql = "INSERT INTO collections (id, secret_hash, version, document) VALUES ($1, $2, $3, $4)
        ON CONFLICT (id) DO UPDATE SET version = $3, document = $4";
    sqlx::query(sql)
        .bind(new.id.as_str())
        .bind(&new.secret_hash)
        .bind(new.version)
        .bind(document)
        .execute(writer.connection())
        .await?;
    Ok(())
}
