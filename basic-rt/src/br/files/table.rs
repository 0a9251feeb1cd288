//! A channel's place in a file of records, and how each selector moves it.

use std::ops::Bound::{self, Excluded, Included, Unbounded};

use super::index::{Entry, Index};
use super::key::Key;
use super::moves::Moves;
use super::records::Records;
use super::transfer::Select;
use crate::br::Result;
use crate::br::errors::{
    END_OF_FILE, NO_KEY, NO_RECORD, NOT_KEYED, NOT_RELATIVE, SHORT_RECORD, WRONG_KEY_LENGTH, WRONG_MODE,
};
use crate::br::text::count;
use crate::stop::require;

pub struct Table {
    pub records: Records,
    pub index: Option<Index>,
    pub moves: Moves,
    pub is_sequential: bool,
    /// Where the next record in order is sought. Without an index, the key is empty.
    pub position: Bound<Entry>,
    /// REC.
    pub last_used: u32,
    /// The record last read, for REREAD, REWRITE and DELETE.
    pub current: Option<(u32, Vec<u8>)>,
}

impl Drop for Table {
    fn drop(&mut self) {
        self.moves.leave(&self.records.share);
    }
}

impl Table {
    /// Catches up with what others have written.
    pub fn refresh(&mut self) -> Result {
        let Some(index) = self.index.as_mut().filter(|_| !self.records.is_steady) else { return Ok(()) };
        index.catch_up(&self.records)?;
        for number in self.moves.news()? {
            index.note(number, self.records.read(number)?.as_deref());
        }
        Ok(())
    }

    /// Follows a change that this program has made. Gives whether it has changed a key.
    pub fn note(&mut self, number: u32, record: Option<&[u8]>) -> bool {
        self.index.as_mut().is_some_and(|index| index.note(number, record))
    }

    fn is_live(&self, number: u32) -> Result<bool> {
        match self.records.inspect(number, |_| ()) {
            Err(SHORT_RECORD) if !self.records.is_internal() => Ok(true),
            read => read.map(|record| record.is_some()),
        }
    }

    fn first_live(&self, numbers: impl Iterator<Item = u32>) -> Result<Entry> {
        for number in numbers {
            if self.is_live(number)? {
                return Ok((Key::default(), number));
            }
        }
        Err(END_OF_FILE)
    }

    fn forwards(&self, start: Bound<&Entry>) -> Result<Entry> {
        if let Some(index) = &self.index {
            return index.first_from(start).cloned().ok_or(END_OF_FILE);
        }
        let first = match start {
            Included(entry) => entry.1,
            Excluded(entry) => entry.1.saturating_add(1),
            Unbounded => 1,
        };
        self.first_live(first..=self.records.last()?)
    }

    fn backwards(&self, end: Bound<&Entry>) -> Result<Entry> {
        match (&self.index, end) {
            (Some(index), _) => index.last_before(end).cloned().ok_or(END_OF_FILE),
            (None, Excluded(entry) | Included(entry)) => self.first_live((1..entry.1).rev()),
            (None, Unbounded) => self.first_live((1..=self.records.last()?).rev()),
        }
    }

    fn by_key(&self, key: &[u8], is_whole: bool, is_exact: bool) -> Result<Entry> {
        let index = self.index.as_ref().ok_or(NOT_KEYED)?;
        require(key.len() == index.key_length() || (!is_whole && key.len() < index.key_length()), WRONG_KEY_LENGTH)?;
        let sought = (Key::new(key.iter().copied(), &index.parts), 0);
        index
            .first_from(Included(&sought))
            .filter(|found| !is_exact || found.0.starts_with(&sought.0, key.len()))
            .cloned()
            .ok_or(NO_KEY)
    }

    /// The record that `select` means.
    pub fn find(&mut self, select: Select) -> Result<Entry> {
        self.refresh()?;
        let numbered =
            |table: &Self, number: u32| require(table.is_live(number)?, NO_RECORD).map(|()| (Key::default(), number));
        match (select, self.position.as_ref()) {
            (Select::Next, position) => self.forwards(position),
            (Select::First, _) => self.forwards(Unbounded),
            (Select::Last, _) => self.backwards(Unbounded),
            (Select::Prior, Included(entry) | Excluded(entry)) => self.backwards(Excluded(entry)),
            (Select::Same, Included(entry) | Excluded(entry)) => numbered(self, entry.1).map(|_| entry.clone()),
            (Select::Prior | Select::Same, Unbounded) => Err(END_OF_FILE),
            (Select::Key(key), _) => self.by_key(key, true, true),
            (Select::KeyFrom(key), _) => self.by_key(key, true, false),
            (Select::Search(key), _) => self.by_key(key, false, true),
            (Select::SearchFrom(key), _) => self.by_key(key, false, false),
            (Select::Rec(_), _) if self.is_sequential => Err(NOT_RELATIVE),
            (Select::Rec(number), _) => numbered(self, count(number) as u32),
            (Select::Pos(byte), _) => self.start_at(byte).and_then(|()| numbered(self, 1)),
        }
    }

    /// `POS=`: an external file's records count from this byte on.
    pub fn start_at(&mut self, byte: f64) -> Result {
        require(!self.records.is_internal(), WRONG_MODE)?;
        self.records.origin = count(byte).saturating_sub(1) as u64;
        Ok(())
    }
}
