//! A database: one keyed store, read into memory, where its indexes are kept.
//!
//! The store's first record is [`HEADER`]. Each other starts with the id of its table, in eight bytes. Where that is 0
//! it defines a table, and otherwise it is a row.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::table::{Definition, Key};
use super::{DUPLICATE_VALUE, NEEDS_REPAIR};
use crate::files::io_error;
use crate::keyed::{self, Claim, Draft, Gate, Layout, Position, Record, Store, Usage};
use crate::stop::{BAD_FILE_MODE, BAD_RECORD_LENGTH, PERMISSION_DENIED, Result, Stop, require};

const HEADER: &[u8] = b"ISAM 1";
const MAX_RECORD: usize = u16::MAX as usize;
/// In place of a table's id: the record is a definition.
pub(super) const CATALOGUE: u64 = 0;

/// A record of the store: its table, and the rest.
pub(super) type Entry = (u64, Vec<u8>);

pub(super) struct Table {
    pub definition: Definition,
    /// The rows of each index, in order.
    pub orders: Vec<BTreeSet<(Key, u64)>>,
}

pub(super) struct Database {
    pub path: PathBuf,
    store: Store,
    pub entries: BTreeMap<u64, Entry>,
    pub tables: BTreeMap<u64, Table>,
    next_id: u64,
    /// The ids that have changed, and whether the store has each.
    unsaved: BTreeMap<u64, bool>,
}

fn failure(error: keyed::Error) -> Stop {
    match error {
        keyed::Error::Io(error) => io_error(&error),
        keyed::Error::InUse => PERMISSION_DENIED,
        keyed::Error::Foreign => BAD_FILE_MODE,
        _ => NEEDS_REPAIR,
    }
}

fn open_store(path: &Path) -> keyed::Result<Store> {
    let turn = Gate::enter(&[path]);
    if !path.exists() {
        let layout = Layout { record_size: MAX_RECORD, is_fixed: false, indexes: Vec::new() };
        Draft::filled(path, layout, |store| store.insert_at(1, HEADER))?.publish(path, &turn)?;
    }
    Store::open(path, Claim { does: Usage::Delete, allows: Usage::Nothing }, turn)
}

impl Database {
    /// Makes it, if there is no such file. Nobody else can open it meanwhile.
    pub fn open(path: &Path) -> Result<Self> {
        let (store, mut record) = (open_store(path).map_err(failure)?, Record::default());
        let has_header = store.get(1, &mut record).map_err(failure)? && record.data.starts_with(b"ISAM ");
        require(has_header && store.layout().indexes.is_empty(), BAD_FILE_MODE)?;
        require(record.data == HEADER, NEEDS_REPAIR)?;
        let next_id = store.last_stamp().map_err(failure)? + 1;
        let (path, (entries, tables, unsaved)) = (path.canonicalize().unwrap_or(path.to_owned()), Default::default());
        let mut database = Self { path, store, entries, tables, next_id, unsaved };
        while database.store.next(&Position::of_id(record.id + 1), &mut record).map_err(failure)? {
            let (table, rest) = record.data.split_first_chunk().ok_or(NEEDS_REPAIR)?;
            database.set(record.id, Some((u64::from_le_bytes(*table), rest.to_vec()))).map_err(|_| NEEDS_REPAIR)?;
        }
        database.unsaved.clear();
        Ok(database)
    }

    pub fn new_id(&mut self) -> u64 {
        self.next_id += 1;
        self.next_id - 1
    }

    pub fn table_named(&self, name: &str) -> Option<u64> {
        self.tables.iter().find(|(_, table)| table.definition.name.eq_ignore_ascii_case(name)).map(|(&id, _)| id)
    }

    /// Changes, adds or removes a record in memory, and gives what it was. If it fails, nothing has changed.
    pub fn set(&mut self, id: u64, new: Option<Entry>) -> Result<Option<Entry>> {
        require(new.as_ref().is_none_or(|(_, bytes)| size_of::<u64>() + bytes.len() <= MAX_RECORD), BAD_RECORD_LENGTH)?;
        match new.as_ref().or(self.entries.get(&id)).map(|entry| entry.0) {
            None => {}
            Some(CATALOGUE) => {
                self.define(id, new.as_ref().map(|(_, text)| Definition::from_text(text)).transpose()?)?
            }
            Some(table) => self.index_row(table, id, new.as_ref().map(|(_, row)| &row[..]))?,
        }
        let old = match new {
            Some(entry) => self.entries.insert(id, entry),
            None => self.entries.remove(&id),
        };
        self.unsaved.entry(id).or_insert(old.is_some());
        Ok(old)
    }

    fn define(&mut self, id: u64, definition: Option<Definition>) -> Result {
        let Some(definition) = definition else {
            self.tables.remove(&id);
            return Ok(());
        };
        let rows = self.tables.get(&id).into_iter().flat_map(|table| &table.orders[0]).map(|&(_, row)| row);
        let mut orders = Vec::new();
        for index in &definition.indexes {
            let entry = |row| Ok((definition.key(index, &self.entries[&row].1)?, row));
            let order: BTreeSet<(Key, u64)> = rows.clone().map(entry).collect::<Result<_>>()?;
            require(
                !index.is_unique || order.iter().zip(order.iter().skip(1)).all(|(a, b)| a.0 != b.0),
                DUPLICATE_VALUE,
            )?;
            orders.push(order);
        }
        self.tables.insert(id, Table { definition, orders });
        Ok(())
    }

    fn index_row(&mut self, table: u64, id: u64, new: Option<&[u8]>) -> Result {
        let Table { definition, orders } = self.tables.get_mut(&table).ok_or(NEEDS_REPAIR)?;
        require(new.is_none_or(|row| row.len() == definition.row_size()), NEEDS_REPAIR)?;
        let keys = |row: Option<&[u8]>| -> Result<Vec<Key>> {
            row.iter().flat_map(|row| definition.indexes.iter().map(|index| definition.key(index, row))).collect()
        };
        let (old_keys, new_keys) = (keys(self.entries.get(&id).map(|(_, row)| &row[..]))?, keys(new)?);
        for ((index, order), key) in definition.indexes.iter().zip(&*orders).zip(&new_keys) {
            let rival = || order.range((key.clone(), 0)..=(key.clone(), u64::MAX)).find(|entry| entry.1 != id);
            require(!index.is_unique || rival().is_none(), DUPLICATE_VALUE)?;
        }
        orders.iter_mut().zip(old_keys).for_each(|(order, key)| _ = order.remove(&(key, id)));
        orders.iter_mut().zip(new_keys).for_each(|(order, key)| _ = order.insert((key, id)));
        Ok(())
    }

    /// Writes all the changes to the store, or none.
    pub fn save(&mut self) -> Result {
        if self.unsaved.is_empty() {
            return Ok(());
        }
        let store = &self.store;
        let write = |(&id, &is_stored): (&u64, &bool)| match (
            self.entries.get(&id).map(|(table, rest)| [&table.to_le_bytes(), &rest[..]].concat()),
            is_stored,
        ) {
            (Some(data), true) => store.update(id, &data),
            (Some(data), false) => store.insert_at(id, &data),
            (None, true) => store.delete(id),
            (None, false) => Ok(()),
        };
        store.all_or_nothing(|| self.unsaved.iter().try_for_each(write)).map_err(failure)?;
        self.unsaved.clear();
        Ok(())
    }
}
