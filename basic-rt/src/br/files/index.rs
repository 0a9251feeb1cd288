//! Keys. A key file only says where the key lies; the order is built from the data file when it is opened.

use std::collections::BTreeSet;
use std::io::Read;
use std::ops::Bound;
use std::path::Path;

use super::key::Key;
use super::records::{FIXED_HEADER, Records, TYPE_AT, header};
use crate::br::Result;
use crate::br::errors::{BAD_HEADER, BAD_OPEN, from_io};
use crate::stop::require;

const MAX_PARTS: usize = 6;
const MAX_KEY: usize = 128;
/// BR's own key files have this type. Ours have its header under another, so that BR never takes one for an empty index.
const THEIRS: u8 = 7;
const OURS: u8 = b'k';
const CASELESS: usize = 0x8000;

#[derive(Clone, Copy, PartialEq)]
pub struct Part {
    pub start: usize,
    pub length: usize,
    pub is_caseless: bool,
}

/// A key, and the number of a record that has it. Equal keys go in the order of their records.
pub type Entry = (Key, u32);

pub struct Index {
    pub parts: Vec<Part>,
    entries: BTreeSet<Entry>,
    /// By record, from the first. It is never longer than the file that has been looked through.
    keys: Vec<Option<Key>>,
}

/// `KPS=1/9` and `KLN=3/4U`.
pub fn parts(starts: &str, lengths: &str) -> Result<Vec<Part>> {
    require(starts.split('/').count() == lengths.split('/').count(), BAD_OPEN)?;
    let part = |(start, length): (&str, &str)| {
        let digits = length.trim().trim_end_matches(['U', 'u']);
        let start = start.trim().parse::<u16>().ok()?.checked_sub(1)?.into();
        Some(Part { start, length: digits.parse::<u8>().ok()?.into(), is_caseless: digits != length.trim() })
    };
    starts.split('/').zip(lengths.split('/')).map(part).collect::<Option<_>>().ok_or(BAD_OPEN)
}

pub fn fit(parts: &[Part], record_length: usize) -> bool {
    (1..=MAX_PARTS).contains(&parts.len())
        && parts.iter().all(|part| part.length > 0 && part.start + part.length <= record_length)
        && parts.iter().map(|part| part.length).sum::<usize>() <= MAX_KEY
}

pub fn read_key_file(path: &Path) -> Result<Vec<Part>> {
    let mut bytes = Vec::new();
    std::fs::File::open(path).and_then(|file| file.take(64).read_to_end(&mut bytes)).map_err(from_io)?;
    require(matches!(bytes.get(TYPE_AT), Some(&(THEIRS | OURS))), BAD_HEADER)?;
    let mut shorts = bytes
        .get(FIXED_HEADER..)
        .unwrap_or_default()
        .as_chunks()
        .0
        .iter()
        .map(|&pair| usize::from(u16::from_le_bytes(pair)));
    // The high byte holds flags of BR's own.
    let count = shorts.next().ok_or(BAD_HEADER)? & 0xFF;
    let part = |_| {
        let (start, length) = (shorts.next()?.checked_sub(1)?, shorts.next()?);
        Some(Part { start, length: length & !CASELESS, is_caseless: length & CASELESS != 0 })
    };
    (0..count).map(part).collect::<Option<_>>().ok_or(BAD_HEADER)
}

pub fn write_key_file(path: &Path, parts: &[Part]) -> Result {
    let shorts =
        parts.iter().flat_map(|part| [part.start + 1, part.length | if part.is_caseless { CASELESS } else { 0 }]);
    let mut bytes = header(OURS, 0, 0, 0);
    bytes.extend([parts.len()].into_iter().chain(shorts).flat_map(|short| (short as u16).to_le_bytes()));
    std::fs::write(path, bytes).map_err(from_io)
}

impl Index {
    pub fn build(parts: Vec<Part>, records: &Records) -> Result<Self> {
        require(fit(&parts, records.length), BAD_HEADER)?;
        let mut index = Self { parts, entries: BTreeSet::new(), keys: Vec::new() };
        index.catch_up(records).map(|()| index)
    }

    /// Takes in the records that have been added, and drops any that are gone from the end.
    pub fn catch_up(&mut self, records: &Records) -> Result {
        let (known, last) = (self.keys.len() as u32, records.last()?);
        if last < known {
            self.entries.retain(|entry| entry.1 <= last);
        }
        self.keys.resize(last as usize, None);
        let scanned = records.scan_between(known.saturating_add(1), last, |number, record| {
            self.note(number, Some(record));
            Ok(())
        });
        scanned.inspect_err(|_| self.keys.truncate(known as usize))
    }

    pub fn key_length(&self) -> usize {
        self.parts.iter().map(|part| part.length).sum()
    }

    pub fn key_of(&self, record: &[u8]) -> Key {
        Key::new(self.parts.iter().flat_map(|part| &record[part.start..][..part.length]).copied(), &self.parts)
    }

    /// Follows a record that has been written, or with `None` deleted. Gives whether its key has changed.
    pub fn note(&mut self, number: u32, record: Option<&[u8]>) -> bool {
        let (key, at) = (record.map(|record| self.key_of(record)), number.wrapping_sub(1) as usize);
        if at == self.keys.len() {
            self.keys.push(None);
        }
        // One that lies further on is left for `catch_up`.
        let Some(known) = self.keys.get_mut(at).filter(|known| **known != key) else { return false };
        if let Some(old) = std::mem::replace(known, key.clone()) {
            self.entries.remove(&(old, number));
        }
        self.entries.extend(key.map(|key| (key, number)));
        true
    }

    pub fn first_from(&self, start: Bound<&Entry>) -> Option<&Entry> {
        self.entries.range((start, Bound::Unbounded)).next()
    }

    pub fn last_before(&self, end: Bound<&Entry>) -> Option<&Entry> {
        self.entries.range((Bound::Unbounded, end)).next_back()
    }

    pub fn has_duplicates(&self) -> bool {
        self.entries.iter().zip(self.entries.iter().skip(1)).any(|(first, second)| first.0 == second.0)
    }
}
