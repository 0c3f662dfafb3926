//! The queries on shares, each for many at once.

use std::collections::HashMap;
use std::sync::Arc;

use sqlx::any::AnyRow;
use sqlx::{AnyConnection, AssertSqlSafe, Row};

use super::batch::{Answers, LARGEST_BATCH};
use super::writer::Writer;
use super::{Database, Id, StoreError};

pub struct Share {
    pub id: Id,
    pub document: String,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Presence {
    Stored,
    TakenDown,
}

pub async fn read_all(database: Database, ids: Vec<Id>) -> Result<Answers<Arc<str>>, StoreError> {
    let mut connection = database.reader().await?;
    let mut documents = HashMap::with_capacity(ids.len());
    for row in select(&mut connection, "document", &ids).await? {
        let document: Option<&str> = row.try_get(1)?;
        documents.insert(id_of(&row)?, document.map(Arc::from));
    }
    let answer = |id| match documents.get(id) {
        Some(document) => document.clone().ok_or(StoreError::TakenDown),
        None => Err(StoreError::NotFound),
    };
    Ok(ids.iter().map(answer).collect())
}

pub async fn save_all(
    database: Database,
    quota: u64,
    shares: Vec<Share>,
) -> Result<Answers<()>, StoreError> {
    let mut writer = Writer::begin(&database, quota).await?;
    let answers = insert_new(&mut writer, &shares).await?;
    writer.commit().await?;
    Ok(answers)
}

/// Saving what is already stored succeeds, and takes no room.
pub async fn insert_new(writer: &mut Writer, shares: &[Share]) -> Result<Answers<()>, StoreError> {
    let ids: Vec<Id> = shares.iter().map(|share| share.id).collect();
    let mut known = presence(writer.connection(), &ids).await?;
    let mut new = Vec::new();
    let answers = shares.iter().map(|share| match known.get(&share.id) {
        Some(Presence::Stored) => Ok(()),
        Some(Presence::TakenDown) => Err(StoreError::TakenDown),
        None => {
            writer.account_for_row(Some(&share.document))?;
            known.insert(share.id, Presence::Stored);
            new.push(share);
            Ok(())
        }
    });
    let answers = answers.collect();

    for shares in new.chunks(LARGEST_BATCH) {
        let rows = list(shares.len(), |row| {
            format!("(${}, ${})", 2 * row - 1, 2 * row)
        });
        let sql = format!("INSERT INTO shares (id, document) VALUES {rows}");
        let mut insert = sqlx::query(AssertSqlSafe(sql));
        for share in shares {
            insert = insert.bind(share.id.as_str()).bind(&share.document);
        }
        insert.execute(writer.connection()).await?;
    }
    Ok(answers)
}

/// Erases the share if it is stored, and bars its id either way.
pub async fn take_down(writer: &mut Writer, id: Id) -> Result<(), StoreError> {
    match select(writer.connection(), "document", &[id])
        .await?
        .first()
    {
        Some(row) => writer.account_for_change(row.try_get(1)?, None)?,
        None => writer.account_for_row(None)?,
    }
    let sql = "INSERT INTO shares (id) VALUES ($1) ON CONFLICT (id) DO UPDATE SET document = NULL";
    let erase = sqlx::query(sql).bind(id.as_str());
    erase.execute(writer.connection()).await?;
    Ok(())
}

/// Ids that were never stored are left out.
pub async fn presence(
    connection: &mut AnyConnection,
    ids: &[Id],
) -> Result<HashMap<Id, Presence>, StoreError> {
    let is_taken_down = "CAST(CASE WHEN document IS NULL THEN 1 ELSE 0 END AS BIGINT)";
    let rows = select(connection, is_taken_down, ids).await?;
    let entry = |row: &AnyRow| match row.try_get::<i64, _>(1)? {
        0 => Ok((id_of(row)?, Presence::Stored)),
        _ => Ok((id_of(row)?, Presence::TakenDown)),
    };
    rows.iter().map(entry).collect()
}

/// The id in a row's first column.
pub fn id_of(row: &AnyRow) -> Result<Id, StoreError> {
    let id: &str = row.try_get(0)?;
    id.parse().map_err(StoreError::unavailable)
}

async fn select(
    connection: &mut AnyConnection,
    column: &'static str,
    ids: &[Id],
) -> Result<Vec<AnyRow>, StoreError> {
    let mut rows = Vec::with_capacity(ids.len());
    for ids in ids.chunks(LARGEST_BATCH) {
        let places = list(ids.len(), |place| format!("${place}"));
        let sql = format!("SELECT id, {column} FROM shares WHERE id IN ({places})");
        let mut select = sqlx::query(AssertSqlSafe(sql));
        for id in ids {
            select = select.bind(id.as_str());
        }
        rows.extend(select.fetch_all(&mut *connection).await?);
    }
    Ok(rows)
}

/// Placeholders, numbered from 1. No user's text ever becomes SQL.
fn list(length: usize, item: impl Fn(usize) -> String) -> String {
    (1..=length).map(item).collect::<Vec<_>>().join(", ")
}
