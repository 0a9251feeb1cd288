//! The shape of a store's records and keys.

use super::{Error, Result, require};

const MAX_RECORD_SIZE: usize = u16::MAX as usize;
const MAX_INDEXES: usize = 255;
const MAX_KEY_BYTES: usize = 255;
const MAX_DECIMAL_DIGITS: usize = 31;

/// With no indexes, records are known by their ids alone, which the writer chooses.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Layout {
    /// The length of every record, or of the longest.
    pub record_size: usize,
    pub is_fixed: bool,
    /// The first holds every record. A record too short to have one of the other keys is left out of that index.
    pub indexes: Vec<Index>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Index {
    pub kind: Kind,
    /// Joined to make the key. A number has one.
    pub parts: Vec<Part>,
    pub allows_duplicates: bool,
    pub allows_changes: bool,
    pub is_descending: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Unsigned bytes.
    Text,
    /// Signed and little-endian.
    Integer,
    /// Two digits to a byte, then the sign.
    PackedDecimal { places: u8 },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Part {
    pub offset: usize,
    pub length: usize,
}

impl Index {
    /// How many bytes of the record make the key.
    pub(super) fn length(&self) -> usize {
        self.parts.iter().fold(0, |sum, part| sum.saturating_add(part.length))
    }

    /// The length of the shortest record that has this key.
    fn reach(&self) -> usize {
        self.parts.iter().map(|part| part.offset.saturating_add(part.length)).max().unwrap_or(0)
    }

    fn is_sound(&self) -> bool {
        let fits_kind = match (self.kind, &self.parts[..]) {
            (Kind::Text, [_, ..]) => self.length() <= MAX_KEY_BYTES,
            (Kind::Integer, [part]) => matches!(part.length, 1 | 2 | 4 | 8),
            (Kind::PackedDecimal { places }, [part]) => {
                part.length <= MAX_DECIMAL_DIGITS / 2 + 1 && usize::from(places) < part.length * 2
            }
            _ => false,
        };
        fits_kind && self.parts.iter().all(|part| part.length > 0)
    }
}

impl Layout {
    pub(super) fn check(&self) -> Result {
        require((1..=MAX_RECORD_SIZE).contains(&self.record_size), Error::BadRecordSize)?;
        require(self.indexes.len() <= MAX_INDEXES && self.indexes.iter().all(Index::is_sound), Error::BadKey)?;
        require(self.indexes.iter().all(|index| index.reach() <= self.record_size), Error::KeyOutsideRecord)
    }

    pub(super) fn check_length(&self, record: &[u8]) -> Result {
        let least = if self.is_fixed { self.record_size } else { self.indexes.first().map_or(0, Index::reach) };
        require((least..=self.record_size).contains(&record.len()), Error::WrongLength)
    }

    pub(super) fn index(&self, number: usize) -> Result<&Index> {
        self.indexes.get(number).ok_or(Error::NoSuchIndex)
    }
}
