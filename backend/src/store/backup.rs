//! Back-ups: JSON Lines, the same for both databases. The first line gives the format's version,
//! and the last the number of records, so that a file cut short is noticed.

use std::io::{BufRead, Write};

use anyhow::{Context, Result, bail, ensure};
use serde::{Deserialize, Serialize};
use sqlx::Row;
use sqlx::any::AnyRow;

use super::collections::{self, CollectionRow};
use super::shares::{self, Share, id_of};
use super::writer::Writer;
use super::{Database, Id, StoreError};

const FORMAT_VERSION: u32 = 1;
const ROWS_PER_QUERY: i64 = 256;
/// Small enough that a running server's saves never wait long for an import.
const BYTES_PER_TRANSACTION: usize = 1 << 20;

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
enum Line {
    SpiStore { version: u32 },
    Share { id: Id, document: Option<String> },
    Collection(CollectionRow),
    End { records: u64 },
}

/// Returns the number of records written. The server may be running.
pub async fn export(database: &Database, output: &mut impl Write) -> Result<u64> {
    type ReadRow = fn(&AnyRow) -> Result<Line, StoreError>;
    // Collections come first, so every share that they name is older than the pass over shares.
    let tables: [(&str, ReadRow); 2] = [
        (
            "SELECT id, secret_hash, version, document FROM collections
                WHERE id > $1 ORDER BY id LIMIT $2",
            |row| CollectionRow::read(row).map(Line::Collection),
        ),
        (
            "SELECT id, document FROM shares WHERE id > $1 ORDER BY id LIMIT $2",
            |row| {
                let (id, document) = (id_of(row)?, row.try_get("document")?);
                Ok(Line::Share { id, document })
            },
        ),
    ];

    let version = FORMAT_VERSION;
    write_line(output, &Line::SpiStore { version })?;
    let mut records = 0;
    for (sql, read_row) in tables {
        let mut last_id = String::new();
        loop {
            let query = sqlx::query(sql).bind(&last_id).bind(ROWS_PER_QUERY);
            let rows = query.fetch_all(&mut *database.reader().await?).await;
            let rows = rows.map_err(StoreError::from)?;
            let Some(last) = rows.last() else { break };
            last_id = id_of(last)?.to_string();
            for row in &rows {
                write_line(output, &read_row(row)?)?;
                records += 1;
            }
        }
    }
    write_line(output, &Line::End { records })?;
    output.flush()?;
    Ok(records)
}

/// Merges a back-up into the database, and returns the number of records read. A take-down wins
/// over a document, and a newer collection over an older, so importing twice does no harm.
pub async fn import(database: &Database, input: impl BufRead) -> Result<u64> {
    let mut lines = (1u64..).zip(input.lines());
    let first = lines.next().map(|(_, text)| text).transpose()?;
    match first.and_then(|text| serde_json::from_str(&text).ok()) {
        Some(Line::SpiStore { version }) if version == FORMAT_VERSION => {}
        Some(Line::SpiStore { version }) => bail!("its format, {version}, needs a newer spi"),
        _ => bail!("it was not written by `spi store export`"),
    }

    let (mut pending, mut pending_bytes, mut count) = (Pending::default(), 0, 0);
    while let Some((number, text)) = lines.next() {
        let place = || format!("line {number} is damaged");
        let text = text.with_context(place)?;
        match serde_json::from_str(&text).with_context(place)? {
            Line::Share { id, document } => pending.add_share(id, document).with_context(place)?,
            Line::Collection(row) => pending.collections.push(row),
            Line::SpiStore { .. } => bail!("line {number} starts a second back-up"),
            Line::End { records } => {
                pending.write(database).await?;
                ensure!(records == count, "it has {count} of its {records} records");
                let is_blank = |text: String| text.trim().is_empty();
                let is_last = lines.all(|(_, text)| text.is_ok_and(is_blank));
                ensure!(is_last, "there is more after its end, at line {number}");
                return Ok(count);
            }
        }
        count += 1;
        pending_bytes += text.len();
        if pending_bytes >= BYTES_PER_TRANSACTION {
            std::mem::take(&mut pending).write(database).await?;
            pending_bytes = 0;
        }
    }
    pending.write(database).await?;
    bail!("it is cut short; its first {count} records were imported")
}

fn write_line(output: &mut impl Write, line: &Line) -> std::io::Result<()> {
    serde_json::to_writer(&mut *output, line)?;
    output.write_all(b"\n")
}

#[derive(Default)]
struct Pending {
    shares: Vec<Share>,
    taken_down_shares: Vec<Id>,
    collections: Vec<CollectionRow>,
}

impl Pending {
    fn add_share(&mut self, id: Id, document: Option<String>) -> Result<()> {
        let Some(document) = document else {
            self.taken_down_shares.push(id);
            return Ok(());
        };
        let is_whole = Id::of_content(&document) == id;
        ensure!(is_whole, "the share {id} does not match its id");
        self.shares.push(Share { id, document });
        Ok(())
    }

    async fn write(self, database: &Database) -> Result<(), StoreError> {
        let mut writer = Writer::begin(database, u64::MAX).await?;
        // With no quota, the only refusals are of shares taken down here, and those stay down.
        shares::insert_new(&mut writer, &self.shares).await?;
        for id in self.taken_down_shares {
            shares::take_down(&mut writer, id).await?;
        }
        for new in &self.collections {
            let old = collections::find(writer.connection(), new.id).await?;
            let supersedes = |old: &CollectionRow| {
                old.document.is_some() && (new.document.is_none() || new.version > old.version)
            };
            if old.as_ref().is_none_or(supersedes) {
                collections::put(&mut writer, old.as_ref(), new).await?;
            }
        }
        writer.commit().await
    }
}
