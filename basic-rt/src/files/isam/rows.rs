//! Moving through a table, and reading and changing its rows.

use core::ops::Bound::{Excluded, Unbounded};
use std::collections::BTreeSet;

use super::table::{Key, Sought};
use super::{NO_CURRENT_RECORD, NULL_INDEX};
use crate::runtime::Runtime;
use crate::stop::{Result, SYNTAX_ERROR, TYPE_MISMATCH, require};
use crate::storage::packed::{Packed, to_bytes};

type Order = BTreeSet<(Key, u64)>;

pub(super) enum Place {
    Start,
    /// The key keeps the place if the row goes.
    At((Key, u64)),
    End,
}

impl Place {
    pub fn at(entry: Option<&(Key, u64)>) -> Self {
        entry.cloned().map_or(Self::End, Self::At)
    }
}

impl Runtime {
    fn move_in_table(&mut self, number: i16, step: impl FnOnce(&Order, &Place) -> Place) -> Result {
        let (cursor, database, table, index) = self.table(number)?;
        // The row may have changed since it was reached.
        if let Place::At((key, id)) = &mut cursor.place
            && let Some((_, row)) = database.entries.get(id)
        {
            *key = table.definition.key(&table.definition.indexes[index], row)?;
        }
        cursor.place = step(&table.orders[index], &cursor.place);
        Ok(())
    }

    /// MOVEFIRST.
    pub fn move_first(&mut self, number: i16) -> Result {
        self.move_in_table(number, |order, _| Place::at(order.first()))
    }

    /// MOVELAST.
    pub fn move_last(&mut self, number: i16) -> Result {
        self.move_in_table(number, |order, _| Place::at(order.last()))
    }

    /// MOVENEXT.
    pub fn move_next(&mut self, number: i16) -> Result {
        self.move_in_table(number, |order, place| match place {
            Place::Start => Place::at(order.first()),
            Place::At(entry) => Place::at(order.range((Excluded(entry), Unbounded)).next()),
            Place::End => Place::End,
        })
    }

    /// MOVEPREVIOUS.
    pub fn move_previous(&mut self, number: i16) -> Result {
        self.move_in_table(number, |order, place| {
            let entry = match place {
                Place::Start => None,
                Place::At(entry) => order.range(..entry).next_back(),
                Place::End => order.last(),
            };
            entry.cloned().map_or(Place::Start, Place::At)
        })
    }

    /// Goes to the first row from `(values, least_id)` on. Too few values come before every key that starts with them.
    fn seek_row(&mut self, number: i16, values: &[Sought], least_id: u64, must_equal: bool) -> Result {
        let (cursor, _, table, index) = self.table(number)?;
        let columns = &table.definition.indexes[index].columns;
        require(index > 0, NULL_INDEX)?;
        require(values.len() <= columns.len(), SYNTAX_ERROR)?;
        let part = |(value, &column): (&Sought, &usize)| table.definition.columns[column].1.ordered(value.clone());
        let start = (values.iter().zip(columns).map(part).collect::<Result<Key>>()?, least_id);
        cursor.place =
            Place::at(table.orders[index].range(&start..).next().filter(|found| !must_equal || found.0 == start.0));
        Ok(())
    }

    /// SEEKEQ.
    pub fn seek_equal(&mut self, number: i16, values: &[Sought]) -> Result {
        self.seek_row(number, values, 0, true)
    }

    /// SEEKGE.
    pub fn seek_from(&mut self, number: i16, values: &[Sought]) -> Result {
        self.seek_row(number, values, 0, false)
    }

    /// SEEKGT.
    pub fn seek_after(&mut self, number: i16, values: &[Sought]) -> Result {
        self.seek_row(number, values, u64::MAX, false)
    }

    /// BOF.
    pub fn bof(&mut self, number: i16) -> Result<bool> {
        self.table(number)
            .map(|(cursor, _, table, _)| matches!(cursor.place, Place::Start) || table.orders[0].is_empty())
    }

    pub(in crate::files) fn is_at_end_of_table(&mut self, number: i16) -> Result<bool> {
        self.table(number).map(|(cursor, _, table, _)| matches!(cursor.place, Place::End) || table.orders[0].is_empty())
    }

    pub(in crate::files) fn row_count(&mut self, number: i16) -> Result<u64> {
        self.table(number).map(|(_, _, table, _)| table.orders[0].len() as u64)
    }

    fn current_row(&mut self, number: i16) -> Result<(u64, Vec<u8>)> {
        let (cursor, database, ..) = self.table(number)?;
        let Place::At((_, id)) = cursor.place else { return Err(NO_CURRENT_RECORD) };
        database.entries.get(&id).map(|(_, row)| (id, row.clone())).ok_or(NO_CURRENT_RECORD)
    }

    /// RETRIEVE.
    pub fn retrieve<R: Packed>(&mut self, number: i16, record: &mut R) -> Result {
        let (_, row) = self.current_row(number)?;
        let bytes: Vec<u8> = self.table(number)?.0.elements.iter().flat_map(|at| &row[at.clone()]).copied().collect();
        require(bytes.len() == R::SIZE, TYPE_MISMATCH)?;
        *record = R::unpack(&mut &bytes[..]);
        Ok(())
    }

    fn write_row(&mut self, number: i16, id: Option<u64>, mut row: Vec<u8>, record: &[u8]) -> Result {
        let cursor = self.table(number)?.0;
        require(cursor.elements.iter().map(ExactSizeIterator::len).sum::<usize>() == record.len(), TYPE_MISMATCH)?;
        cursor.elements.iter().cloned().flatten().zip(record).for_each(|(at, &byte)| row[at] = byte);
        let (key, table) = (cursor.database, cursor.table);
        let id = id.map_or_else(|| self.files.isam.database(key).map(|database| database.new_id()), Ok)?;
        self.files.isam.change(key, [(id, Some((table, row)))])
    }

    /// INSERT. The columns that the record lacks are zero.
    pub fn insert_row(&mut self, number: i16, record: impl Packed) -> Result {
        let row = vec![0; self.table(number)?.2.definition.row_size()];
        self.write_row(number, None, row, &to_bytes(record))
    }

    /// UPDATE.
    pub fn update_row(&mut self, number: i16, record: impl Packed) -> Result {
        let (id, row) = self.current_row(number)?;
        self.write_row(number, Some(id), row, &to_bytes(record))
    }

    /// DELETE.
    pub fn delete_row(&mut self, number: i16) -> Result {
        let (id, key) = (self.current_row(number)?.0, self.table(number)?.0.database);
        self.move_in_table(
            number,
            |_, place| if let Place::At(entry) = place { Place::At(entry.clone()) } else { Place::End },
        )?;
        self.files.isam.change(key, [(id, None)])?;
        self.move_next(number)
    }
}
