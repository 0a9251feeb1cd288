//! The tables of a store, and the statements on them.

use rusqlite::{Connection, Row, params};

use super::layout::{Index, Kind, Layout, Part};
use super::{Error, Result, require};

/// "BASK".
const APPLICATION_ID: i64 = 0x4241_534B;
/// The version of the format.
pub const VERSION: i64 = 1;

/// Ids and stamps come from one series. `last_stamp` keeps its place whenever the highest id does not.
const TABLES: &str = "
CREATE TABLE layout (record_size INTEGER NOT NULL, is_fixed INTEGER NOT NULL, last_stamp INTEGER NOT NULL);
CREATE TABLE indexes (number INTEGER PRIMARY KEY, kind TEXT NOT NULL, places INTEGER NOT NULL, parts TEXT NOT NULL,
    allows_duplicates INTEGER NOT NULL, allows_changes INTEGER NOT NULL, is_descending INTEGER NOT NULL);";

pub(super) fn create(connection: &Connection, layout: &Layout) -> Result {
    let numbers = 0..layout.indexes.len();
    let columns: String = numbers.clone().map(|number| format!(", key{number} BLOB")).collect();
    let indexes: String = numbers.map(|n| format!("CREATE UNIQUE INDEX by_key{n} ON records (key{n});")).collect();
    connection.execute_batch(&format!(
        "BEGIN; PRAGMA application_id = {APPLICATION_ID}; PRAGMA user_version = {VERSION}; {TABLES}
        CREATE TABLE records (id INTEGER PRIMARY KEY, checksum INTEGER NOT NULL, data BLOB NOT NULL{columns});
        {indexes}"
    ))?;
    connection.execute("INSERT INTO layout VALUES (?, ?, 0)", params![layout.record_size as i64, layout.is_fixed])?;
    for (number, index) in (0_i64..).zip(&layout.indexes) {
        let (kind, places) = match index.kind {
            Kind::Text => ("text", 0),
            Kind::Integer => ("integer", 0),
            Kind::PackedDecimal { places } => ("packed decimal", places),
        };
        let parts: Vec<_> = index.parts.iter().map(|part| format!("{}:{}", part.offset, part.length)).collect();
        connection.execute(
            "INSERT INTO indexes VALUES (?, ?, ?, ?, ?, ?, ?)",
            (number, kind, places, parts.join("+"), index.allows_duplicates, index.allows_changes, index.is_descending),
        )?;
    }
    Ok(connection.execute_batch("COMMIT")?)
}

pub(super) fn pragma(connection: &Connection, name: &str) -> Result<i64> {
    Ok(connection.pragma_query_value(None, name, |row| row.get(0))?)
}

pub(super) fn is_ours(connection: &Connection) -> Result<bool> {
    Ok(pragma(connection, "application_id")? == APPLICATION_ID)
}

pub(super) fn check_version(connection: &Connection) -> Result {
    require(is_ours(connection)?, Error::Foreign)?;
    match pragma(connection, "user_version")? {
        VERSION => Ok(()),
        found if found > VERSION => Err(Error::NewerVersion(found)),
        _ => Err(Error::Damaged),
    }
}

pub(super) fn read_layout(connection: &Connection) -> Result<Layout> {
    let (record_size, is_fixed): (u16, bool) =
        connection.query_row("SELECT record_size, is_fixed FROM layout", [], |row| row.try_into())?;
    let mut statement = connection.prepare("SELECT * FROM indexes ORDER BY number")?;
    let indexes = statement.query_and_then([], read_index)?.collect::<Result<_>>()?;
    let layout = Layout { record_size: record_size.into(), is_fixed, indexes };
    layout.check().map_err(|_| Error::Damaged)?;
    // This fails unless there is a column for each index, and no more.
    connection.prepare(&Statements::new(&layout).insert)?;
    Ok(layout)
}

fn read_index(row: &Row) -> Result<Index> {
    let kind = match row.get::<_, String>("kind")?.as_str() {
        "text" => Kind::Text,
        "integer" => Kind::Integer,
        "packed decimal" => Kind::PackedDecimal { places: row.get("places")? },
        _ => return Err(Error::Damaged),
    };
    let part = |text: &str| {
        let (offset, length) = text.split_once(':')?;
        Some(Part { offset: offset.parse().ok()?, length: length.parse().ok()? })
    };
    Ok(Index {
        kind,
        parts: row.get::<_, String>("parts")?.split('+').map(part).collect::<Option<_>>().ok_or(Error::Damaged)?,
        allows_duplicates: row.get("allows_duplicates")?,
        allows_changes: row.get("allows_changes")?,
        is_descending: row.get("is_descending")?,
    })
}

/// The statements whose text depends on the indexes.
pub(super) struct Statements {
    pub insert: String,
    pub by_id: String,
    pub from_id: String,
    /// These two have one for each index.
    pub from_entry: Vec<String>,
    pub set_entry: Vec<String>,
}

impl Statements {
    pub fn new(layout: &Layout) -> Self {
        let numbers = || 0..layout.indexes.len();
        let first_entry = if layout.indexes.is_empty() { "x''" } else { "key0" };
        let select = |entry: &str, rest: &str| format!("SELECT id, checksum, data, {entry} FROM records WHERE {rest}");
        Self {
            insert: format!("INSERT INTO records VALUES (?, ?, ?{})", ", ?".repeat(layout.indexes.len())),
            by_id: select(first_entry, "id = ?"),
            from_id: select(first_entry, "id >= ? ORDER BY id"),
            from_entry: numbers()
                .map(|n| select(&format!("key{n}"), &format!("key{n} >= ? ORDER BY key{n}")))
                .collect(),
            set_entry: numbers().map(|n| format!("UPDATE records SET key{n} = ? WHERE id = ?")).collect(),
        }
    }
}

/// SQLite notices damage to its own structures, but not to what they hold.
/// Each step is reversible, so a change within any one word always shows.
pub(super) fn checksum(id: u64, data: &[u8]) -> i64 {
    const ODD: u64 = 0x9E37_79B9_7F4A_7C15;
    let mix = |sum: u64, word: u64| (sum ^ word).wrapping_mul(ODD).rotate_left(29);
    let (words, rest) = data.as_chunks();
    let words = words.iter().map(|word| u64::from_le_bytes(*word));
    let last = rest.iter().fold(0, |word, &byte| word << 8 | u64::from(byte));
    words.chain([last, data.len() as u64]).fold(mix(ODD, id), mix).cast_signed()
}
