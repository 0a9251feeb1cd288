//! The ISAM of PDS: opening tables, their indexes, and transactions.

mod database;
mod rows;
pub mod table;

use core::ops::Range;
use std::collections::BTreeMap;

use self::database::{CATALOGUE, Database, Entry, Table};
use self::rows::Place;
use self::table::{Definition, Index, IsamColumn};
use super::locks::Claim;
use super::open::{FileAccess, FileMode};
use super::{Device, Files, OpenFile};
use crate::runtime::Runtime;
use crate::stop::{
    BAD_FILE_MODE, DUPLICATE_DEFINITION, FILE_ALREADY_OPEN, FILE_NOT_FOUND, ILLEGAL_FUNCTION_CALL, OVERFLOW, Result,
    Stop, TYPE_MISMATCH, require,
};
use crate::text::code_page::decode;
use crate::text::string::Str;

const INVALID_NAME: Stop = Stop::error(81);
const TABLE_NOT_FOUND: Stop = Stop::error(82);
const INDEX_NOT_FOUND: Stop = Stop::error(83);
const INVALID_COLUMN: Stop = Stop::error(84);
const NO_CURRENT_RECORD: Stop = Stop::error(85);
const DUPLICATE_VALUE: Stop = Stop::error(86);
const NULL_INDEX: Stop = Stop::error(87);
const NEEDS_REPAIR: Stop = Stop::error(88);
const INSUFFICIENT_BUFFERS: Stop = Stop::error(89);

const MAX_NAME: usize = 30;
const MAX_INDEXES: usize = 28;

/// One opening of a table.
struct Cursor {
    /// A key of [`Isam::databases`].
    database: usize,
    table: u64,
    /// Where each element of the program's TYPE is in a row. It need not have every column.
    elements: Vec<Range<usize>>,
    index: String,
    place: Place,
}

#[derive(Default)]
struct Transaction {
    /// What each changed record was.
    undo: Vec<(usize, u64, Option<Entry>)>,
    /// How long that was at each savepoint.
    savepoints: Vec<usize>,
}

#[derive(Default)]
pub(crate) struct Isam {
    databases: BTreeMap<usize, Database>,
    /// By file number.
    cursors: BTreeMap<i16, Cursor>,
    transaction: Option<Transaction>,
}

fn checked_name(name: &[u8]) -> Result<String> {
    let name = name.trim_ascii_end();
    let is_sound = name.first().is_some_and(u8::is_ascii_alphabetic) && name.iter().all(u8::is_ascii_alphanumeric);
    require(is_sound && name.len() <= MAX_NAME, INVALID_NAME).map(|()| decode(name))
}

impl Isam {
    fn database(&mut self, key: usize) -> Result<&mut Database> {
        self.databases.get_mut(&key).ok_or(BAD_FILE_MODE)
    }

    /// Changes records. Outside a transaction they are saved at once, and stay as they were if that fails.
    fn change(&mut self, key: usize, changes: impl IntoIterator<Item = (u64, Option<Entry>)>) -> Result {
        let is_alone = self.transaction.is_none();
        let database = self.databases.get_mut(&key).ok_or(BAD_FILE_MODE)?;
        let undo = &mut self.transaction.get_or_insert_default().undo;
        let changed =
            changes.into_iter().try_for_each(|(id, new)| database.set(id, new).map(|old| undo.push((key, id, old))));
        if !is_alone {
            return changed;
        }
        let saved = changed.and_then(|()| database.save());
        let undone = if saved.is_err() { self.undo_to(0) } else { Ok(()) };
        self.transaction = None;
        saved.and(undone)
    }

    fn undo_to(&mut self, length: usize) -> Result {
        let undone = self.transaction.as_mut().ok_or(ILLEGAL_FUNCTION_CALL)?.undo.split_off(length);
        undone.into_iter().rev().try_for_each(|(key, id, old)| self.database(key)?.set(id, old).map(drop))
    }

    fn commit(&mut self) -> Result {
        self.databases.values_mut().try_for_each(Database::save)?;
        self.transaction = None;
        Ok(())
    }

    /// Closing any table commits the transaction.
    pub(super) fn close(&mut self, is_closed: impl Fn(i16) -> bool) -> Result {
        let before = self.cursors.len();
        self.cursors.retain(|&number, _| !is_closed(number));
        if self.cursors.len() == before { Ok(()) } else { self.release() }
    }

    /// Commits, and closes the databases that have no table open.
    fn release(&mut self) -> Result {
        let committed = self.commit();
        self.transaction = None;
        self.databases.retain(|key, _| self.cursors.values().any(|cursor| cursor.database == *key));
        committed
    }

    /// A program that dies leaves no half of a transaction behind.
    pub fn abandon(&mut self) {
        let _ = self.undo_to(0);
    }

    fn cursor_for(&mut self, key: usize, name: String, columns: &[(&str, IsamColumn)]) -> Result<Cursor> {
        let database = self.database(key)?;
        let existing = database.table_named(&name);
        let table = existing.unwrap_or_else(|| database.new_id());
        if existing.is_none() {
            let columns = columns.iter().map(|&(name, kind)| (name.to_owned(), kind)).collect();
            self.redefine(key, table, &Definition { name, columns, indexes: vec![Index::default()] })?;
        }
        let Table { definition, orders } = &self.database(key)?.tables[&table];
        let element = |&(name, kind): &(&str, IsamColumn)| {
            let column = definition.column(name)?;
            require(definition.columns[column].1 == kind, TYPE_MISMATCH)?;
            Ok(definition.start_of(column)..definition.start_of(column + 1))
        };
        let elements = columns.iter().map(element).collect::<Result<_>>()?;
        Ok(Cursor { database: key, table, elements, index: String::new(), place: Place::at(orders[0].first()) })
    }

    fn redefine(&mut self, key: usize, table: u64, definition: &Definition) -> Result {
        self.change(key, [(table, Some((CATALOGUE, definition.to_text().into_bytes())))])
    }
}

impl Files {
    fn database_at(&mut self, path: &std::path::Path) -> Result<usize> {
        let identity = path.canonicalize().unwrap_or(path.to_owned());
        if let Some((&key, _)) = self.isam.databases.iter().find(|(_, open)| open.path == identity) {
            return Ok(key);
        }
        require(self.opened_at(&identity).next().is_none(), FILE_ALREADY_OPEN)?;
        let key = self.isam.databases.last_key_value().map_or(0, |(last, _)| last + 1);
        self.isam.databases.insert(key, Database::open(path)?);
        Ok(key)
    }
}

impl Runtime {
    /// An open table, its database, and the number of its current index.
    fn table(&mut self, number: i16) -> Result<(&mut Cursor, &Database, &Table, usize)> {
        self.files.get(number)?;
        let isam = &mut self.files.isam;
        let cursor = isam.cursors.get_mut(&number).ok_or(BAD_FILE_MODE)?;
        let database = &isam.databases[&cursor.database];
        let table = database.tables.get(&cursor.table).ok_or(TABLE_NOT_FOUND)?;
        let index = table.definition.index(&cursor.index).unwrap_or(0);
        Ok((cursor, database, table, index))
    }

    /// OPEN FOR ISAM, with the elements of the TYPE. It makes the database and the table if need be.
    pub fn open_table(&mut self, file: &[u8], columns: &[(&str, IsamColumn)], table: &[u8], number: i16) -> Result {
        require(self.files.numbered(number)?.is_none(), FILE_ALREADY_OPEN)?;
        let (name, path) = (checked_name(table)?, self.files.paths.resolve(file)?);
        let key = self.files.database_at(&path)?;
        let isam = &mut self.files.isam;
        let cursor = isam.cursor_for(key, name, columns).or_else(|failure| isam.release().and(Err(failure)))?;
        let path = Some(isam.database(key)?.path.clone());
        isam.cursors.insert(number, cursor);
        let claim = Claim::new(FileAccess::ReadWrite, None);
        *self.files.numbered(number)? = Some(OpenFile::new(FileMode::Isam, Device::Table, path, claim));
        Ok(())
    }

    /// DELETETABLE.
    pub fn delete_table(&mut self, file: &[u8], table: &[u8]) -> Result {
        let (name, path) = (checked_name(table)?, self.files.paths.resolve(file)?);
        require(path.exists(), FILE_NOT_FOUND)?;
        let key = self.files.database_at(&path)?;
        let isam = &mut self.files.isam;
        let mut delete = || {
            let database = &isam.databases[&key];
            let table = database.table_named(&name).ok_or(TABLE_NOT_FOUND)?;
            require(isam.cursors.values().all(|open| (open.database, open.table) != (key, table)), FILE_ALREADY_OPEN)?;
            let ids: Vec<u64> = database.tables[&table].orders[0].iter().map(|&(_, row)| row).chain([table]).collect();
            isam.change(key, ids.into_iter().map(|id| (id, None)))
        };
        let deleted = delete();
        deleted.and(isam.release())
    }

    fn change_indexes(&mut self, number: i16, change: impl FnOnce(&mut Definition) -> Result) -> Result {
        let (cursor, _, table, _) = self.table(number)?;
        let (key, id, mut definition) = (cursor.database, cursor.table, table.definition.clone());
        change(&mut definition)?;
        self.files.isam.redefine(key, id, &definition)
    }

    /// CREATEINDEX.
    pub fn create_index(&mut self, number: i16, name: &[u8], unique: i16, columns: &[&[u8]]) -> Result {
        self.change_indexes(number, |definition| {
            let name = checked_name(name)?;
            require(definition.index(&name).is_none(), DUPLICATE_DEFINITION)?;
            require(definition.indexes.len() <= MAX_INDEXES, INSUFFICIENT_BUFFERS)?;
            let columns = columns.iter().map(|name| definition.column(&checked_name(name)?));
            let columns: Vec<usize> = columns.collect::<Result<_>>()?;
            require(columns.iter().all(|&column| definition.columns[column].1.can_be_indexed()), INVALID_COLUMN)?;
            definition.indexes.push(Index { name, is_unique: unique != 0, columns });
            Ok(())
        })
    }

    /// DELETEINDEX.
    pub fn delete_index(&mut self, number: i16, name: &[u8]) -> Result {
        require(!name.is_empty(), NULL_INDEX)?;
        self.change_indexes(number, |definition| {
            let index = definition.index(&checked_name(name)?).ok_or(INDEX_NOT_FOUND)?;
            definition.indexes.remove(index);
            Ok(())
        })?;
        if self.table(number)?.0.index.as_bytes().eq_ignore_ascii_case(name) {
            self.set_index(number, None)
        } else {
            Ok(())
        }
    }

    /// SETINDEX.
    pub fn set_index(&mut self, number: i16, name: Option<&[u8]>) -> Result {
        let name = name.filter(|name| !name.trim_ascii().is_empty()).map_or(Ok(String::new()), checked_name)?;
        let (cursor, _, table, _) = self.table(number)?;
        let index = table.definition.index(&name).ok_or(INDEX_NOT_FOUND)?;
        (cursor.index, cursor.place) = (name, Place::at(table.orders[index].first()));
        Ok(())
    }

    /// GETINDEX$.
    pub fn get_index(&mut self, number: i16) -> Result<Str> {
        self.table(number).map(|(_, _, table, index)| Str::new(table.definition.indexes[index].name.as_bytes()))
    }

    /// BEGINTRANS.
    pub fn begin_transaction(&mut self) -> Result {
        require(self.files.isam.transaction.is_none(), ILLEGAL_FUNCTION_CALL)?;
        self.files.isam.transaction = Some(Transaction::default());
        Ok(())
    }

    /// COMMITTRANS.
    pub fn commit_transaction(&mut self) -> Result {
        require(self.files.isam.transaction.is_some(), ILLEGAL_FUNCTION_CALL)?;
        self.files.isam.commit()
    }

    /// CHECKPOINT. All that is outside a transaction is saved already, unless that failed.
    pub fn checkpoint(&mut self) -> Result {
        if self.files.isam.transaction.is_some() { Ok(()) } else { self.files.isam.commit() }
    }

    /// SAVEPOINT.
    pub fn savepoint(&mut self) -> Result<i16> {
        let Transaction { undo, savepoints } = self.files.isam.transaction.as_mut().ok_or(ILLEGAL_FUNCTION_CALL)?;
        savepoints.push(undo.len());
        savepoints.len().try_into().map_err(|_| OVERFLOW)
    }

    /// ROLLBACK: to the last savepoint, which it uses up, or to one by its number. Number 0 is the start.
    pub fn rollback(&mut self, savepoint: Option<i16>) -> Result {
        let savepoints = &mut self.files.isam.transaction.as_mut().ok_or(ILLEGAL_FUNCTION_CALL)?.savepoints;
        let length = match savepoint {
            None => savepoints.pop(),
            Some(number) => {
                savepoints.truncate(
                    usize::try_from(number)
                        .ok()
                        .filter(|&kept| kept <= savepoints.len())
                        .ok_or(ILLEGAL_FUNCTION_CALL)?,
                );
                savepoints.last().copied()
            }
        };
        self.files.isam.undo_to(length.unwrap_or(0))
    }

    /// ROLLBACK ALL. The transaction stays open.
    pub fn rollback_all(&mut self) -> Result {
        self.rollback(Some(0))
    }
}
