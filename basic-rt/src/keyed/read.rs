//! Finding records.

use rusqlite::config::DbConfig;
use rusqlite::{Row, ToSql};

use super::key::{Comparison, Value};
use super::schema::checksum;
use super::{Error, MAX_ID, Result, Store, require};

/// A place between records, in one order. It keeps its meaning whatever is inserted or deleted.
#[derive(Clone, Debug)]
pub struct Position(Place);

#[derive(Clone, Debug)]
enum Place {
    /// Before the first record whose id is at least this.
    Id(u64),
    /// Before the first entry of the index that is at least this.
    Entry(usize, Vec<u8>),
}

/// A record that has been found.
#[derive(Debug, Default)]
pub struct Record {
    pub id: u64,
    pub data: Vec<u8>,
    /// The index that it was found in, and its entry there.
    index: Option<usize>,
    entry: Vec<u8>,
    /// Saves an allocation when the entry is checked.
    key: Vec<u8>,
}

impl Position {
    /// Just before the record with this id, in order of id.
    pub fn of_id(id: u64) -> Self {
        Self(Place::Id(id))
    }

    /// The least id that can come next, if this is in order of id.
    pub fn id(&self) -> Option<u64> {
        if let Place::Id(id) = self.0 { Some(id) } else { None }
    }
}

impl Record {
    /// Just before this record, in the order that it was found in.
    pub fn before(&self) -> Position {
        Position(self.index.map_or(Place::Id(self.id), |index| Place::Entry(index, self.entry.clone())))
    }

    pub fn after(&self) -> Position {
        Position(
            self.index.map_or(Place::Id(self.id + 1), |index| Place::Entry(index, [&self.entry[..], &[0]].concat())),
        )
    }
}

/// Each search fills `found` and gives true, or gives false if there is no such record.
impl Store {
    /// Before the first record of an index. Without indexes, number 0 stands for the order of ids.
    pub fn start(&self, index: usize) -> Result<Position> {
        if index == 0 && self.layout.indexes.is_empty() {
            return Ok(Position::of_id(1));
        }
        self.layout.index(index).map(|_| Position(Place::Entry(index, Vec::new())))
    }

    /// The first record after `position`.
    pub fn next(&self, position: &Position, found: &mut Record) -> Result<bool> {
        match &position.0 {
            Place::Id(id) => {
                let exists = self.fetch(&self.statements.from_id, &id.cast_signed(), None, found)?;
                // Were a damaged file to lead backwards, a scan would never end.
                self.sound(!exists || found.id >= *id).map(|()| exists)
            }
            Place::Entry(index, start) => self.first_from(*index, start, found),
        }
    }

    /// The first record in an index whose key compares so with `value`.
    pub fn seek(&self, index: usize, comparison: Comparison, value: Value, found: &mut Record) -> Result<bool> {
        let Some(search) = self.layout.index(index)?.search(comparison, value)? else { return Ok(false) };
        Ok(self.first_from(index, &search.start, found)?
            && (!search.is_prefix || found.entry.starts_with(&search.start)))
    }

    /// The record with this id, as if it had been found in the first index.
    pub fn get(&self, id: u64, found: &mut Record) -> Result<bool> {
        self.fetch(&self.statements.by_id, &id.cast_signed(), self.layout.indexes.first().map(|_| 0), found)
    }

    fn first_from(&self, index: usize, start: &[u8], found: &mut Record) -> Result<bool> {
        let statement = self.statements.from_entry.get(index).ok_or(Error::NoSuchIndex)?;
        let exists = self.fetch(statement, &start, Some(index), found)?;
        self.sound(!exists || *found.entry >= *start).map(|()| exists)
    }

    fn fetch(&self, statement: &str, sought: &dyn ToSql, index: Option<usize>, found: &mut Record) -> Result<bool> {
        let mut attempt = || {
            let mut statement = self.connection.prepare_cached(statement)?;
            let mut rows = statement.query([sought])?;
            rows.next()?.map_or(Ok(false), |row| self.unpack(row, index, found).map(|()| true))
        };
        attempt().inspect_err(|error| self.note(error))
    }

    fn unpack(&self, row: &Row, index: Option<usize>, found: &mut Record) -> Result {
        (found.id, found.index) = (row.get::<_, i64>(0)?.cast_unsigned(), index);
        for (column, bytes) in [(2, &mut found.data), (3, &mut found.entry)] {
            row.get_ref(column)?.as_blob().map_err(|_| Error::Damaged)?.clone_into(bytes);
        }
        found.key.clear();
        let has_key = index.is_none_or(|index| self.layout.indexes[index].push_key(&found.data, &mut found.key));
        let is_whole = found.id <= MAX_ID && row.get::<_, i64>(1)? == checksum(found.id, &found.data);
        require(is_whole && has_key && found.entry.starts_with(&found.key), Error::Damaged)
    }

    fn sound(&self, is_sound: bool) -> Result {
        require(is_sound, Error::Damaged).inspect_err(|error| self.note(error))
    }

    /// Once damage has been seen, nothing more is written.
    pub(super) fn note(&self, error: &Error) {
        if matches!(error, Error::Damaged) {
            self.is_damaged.set(true);
            let keeps_log = self.connection.path().is_some_and(|path| super::file::has_logged_changes(path.as_ref()));
            let _ = self.connection.set_db_config(DbConfig::SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, keeps_log);
        }
    }

    /// Whether nobody else has changed the store since this was last asked.
    pub fn is_unchanged(&mut self) -> Result<bool> {
        let version = self.connection.prepare_cached("PRAGMA data_version")?.query_row([], |row| row.get(0))?;
        Ok(self.seen_version.replace(version) == Some(version))
    }

    /// The highest id that a record has now, or 0.
    pub fn last_id(&self) -> Result<u64> {
        self.number("SELECT coalesce(max(id), 0) FROM records")
    }

    /// No id that the store has given out is higher than this.
    pub fn last_stamp(&self) -> Result<u64> {
        self.number("SELECT max(last_stamp, coalesce((SELECT max(id) FROM records), 0)) FROM layout")
    }

    fn number(&self, statement: &str) -> Result<u64> {
        let number: i64 = self.connection.prepare_cached(statement)?.query_row([], |row| row.get(0))?;
        self.sound(number.cast_unsigned() <= MAX_ID).map(|()| number.cast_unsigned())
    }

    /// Reads the whole file in search of damage, and gives the number of records.
    pub fn verify(&self) -> Result<u64> {
        let verdict: String = self.connection.query_row("PRAGMA integrity_check(1)", [], |row| row.get(0))?;
        self.sound(verdict == "ok")?;
        let (mut position, mut record, mut count) = (Position::of_id(1), Record::default(), 0);
        while self.next(&position, &mut record)? {
            (position, count) = (record.after(), count + 1);
        }
        Ok(count)
    }
}
