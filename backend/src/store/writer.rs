//! The one way to write: a transaction that holds the writers' lock and counts the bytes stored.

use sqlx::{Any, AnyConnection, Transaction};

use super::{Database, StoreError};

/// What a row costs beyond its document: its id, and its place in the table and the index.
const ROW_BYTES: u64 = 64;

pub struct Writer {
    transaction: Transaction<'static, Any>,
    used_bytes: u64,
    quota: u64,
}

impl Writer {
    pub async fn begin(database: &Database, quota: u64) -> Result<Writer, StoreError> {
        let mut transaction = database.transaction().await?;
        let lock = "UPDATE storage SET used_bytes = used_bytes RETURNING used_bytes";
        let used_bytes: i64 = sqlx::query_scalar(lock)
            .fetch_one(&mut *transaction)
            .await?;
        Ok(Writer {
            transaction,
            used_bytes: used_bytes.cast_unsigned(),
            quota,
        })
    }

    pub fn connection(&mut self) -> &mut AnyConnection {
        &mut self.transaction
    }

    pub fn account_for_row(&mut self, document: Option<&str>) -> Result<(), StoreError> {
        self.account(0, ROW_BYTES + size(document))
    }

    pub fn account_for_change(
        &mut self,
        old: Option<&str>,
        new: Option<&str>,
    ) -> Result<(), StoreError> {
        self.account(size(old), size(new))
    }

    pub async fn commit(mut self) -> Result<(), StoreError> {
        sqlx::query("UPDATE storage SET used_bytes = $1")
            .bind(self.used_bytes.cast_signed())
            .execute(self.connection())
            .await?;
        Ok(self.transaction.commit().await?)
    }

    fn account(&mut self, freed: u64, taken: u64) -> Result<(), StoreError> {
        let total = self.used_bytes.saturating_sub(freed) + taken;
        if taken > freed && total > self.quota {
            return Err(StoreError::QuotaReached);
        }
        self.used_bytes = total;
        Ok(())
    }
}

fn size(document: Option<&str>) -> u64 {
    document.map_or(0, |text| text.len() as u64)
}
