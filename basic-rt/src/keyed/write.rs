//! Changing records.

use super::schema::checksum;
use super::{Error, MAX_ID, Record, Result, Store, require};

impl Store {
    /// Commits all that `work` changes, or none of it if `work` fails. Inside, any failure must be passed on.
    pub fn all_or_nothing<T, E: From<Error>>(
        &self,
        work: impl FnOnce() -> core::result::Result<T, E>,
    ) -> core::result::Result<T, E> {
        self.transaction("BEGIN IMMEDIATE", work)
    }

    /// Lets `work` see the store as it is at one moment, without holding up writers.
    pub fn at_one_moment<T, E: From<Error>>(
        &self,
        work: impl FnOnce() -> core::result::Result<T, E>,
    ) -> core::result::Result<T, E> {
        self.transaction("BEGIN", work)
    }

    fn transaction<T, E: From<Error>>(
        &self,
        begin: &str,
        work: impl FnOnce() -> core::result::Result<T, E>,
    ) -> core::result::Result<T, E> {
        if !self.connection.is_autocommit() {
            return work();
        }
        self.run(begin, [])?;
        let outcome = work().and_then(|value| Ok(self.run("COMMIT", []).map(|_| value)?));
        if !self.connection.is_autocommit() {
            self.run("ROLLBACK", [])?;
        }
        outcome
    }

    fn change<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        require(!self.is_damaged.get(), Error::Damaged)?;
        self.all_or_nothing(work).inspect_err(|error| self.note(error))
    }

    fn run(&self, statement: &str, parameters: impl rusqlite::Params) -> Result<usize> {
        Ok(self.connection.prepare_cached(statement)?.execute(parameters)?)
    }

    /// Adds a record, and gives it an id that no record has ever had.
    pub fn insert(&self, data: &[u8]) -> Result<u64> {
        self.change(|| {
            let id = self.last_stamp()? + 1;
            self.insert_row(id, data).map(|()| id)
        })
    }

    /// Adds a record to a store with no indexes.
    pub fn insert_at(&self, id: u64, data: &[u8]) -> Result {
        self.change(|| self.insert_row(id, data))
    }

    fn insert_row(&self, id: u64, data: &[u8]) -> Result {
        require((1..=MAX_ID).contains(&id), Error::IdOutOfRange)?;
        self.layout.check_length(data)?;
        let mut statement = self.connection.prepare_cached(&self.statements.insert)?;
        statement.raw_bind_parameter(1, id.cast_signed())?;
        statement.raw_bind_parameter(2, checksum(id, data))?;
        statement.raw_bind_parameter(3, data)?;
        for (parameter, index) in (4..).zip(&self.layout.indexes) {
            statement.raw_bind_parameter(parameter, index.key(data).map(|key| index.entry(key, id)))?;
        }
        statement.raw_execute()?;
        Ok(())
    }

    /// Replaces a record. Under a key that changes, it goes after the others with its new key.
    pub fn update(&self, id: u64, data: &[u8]) -> Result {
        self.layout.check_length(data)?;
        self.change(|| {
            let mut old = Record::default();
            require(self.get(id, &mut old)?, Error::NoSuchRecord)?;
            for (index, set_entry) in self.layout.indexes.iter().zip(&self.statements.set_entry) {
                let key = index.key(data);
                if key != index.key(&old.data) {
                    require(index.allows_changes, Error::KeyChanged)?;
                    let stamp = if index.allows_duplicates { self.new_stamp()? } else { id };
                    self.run(set_entry, (key.map(|key| index.entry(key, stamp)), id.cast_signed()))?;
                }
            }
            let values = (checksum(id, data), data, id.cast_signed());
            self.run("UPDATE records SET checksum = ?, data = ? WHERE id = ?", values).map(drop)
        })
    }

    pub fn delete(&self, id: u64) -> Result {
        self.change(|| {
            require(self.run("DELETE FROM records WHERE id = ?", [id.cast_signed()])? == 1, Error::NoSuchRecord)?;
            if id > self.last_id()? { self.use_up(id) } else { Ok(()) }
        })
    }

    fn new_stamp(&self) -> Result<u64> {
        let stamp = self.last_stamp()? + 1;
        self.use_up(stamp).map(|()| stamp)
    }

    fn use_up(&self, stamp: u64) -> Result {
        self.run("UPDATE layout SET last_stamp = ?1 WHERE last_stamp < ?1", [stamp.cast_signed()]).map(drop)
    }
}
