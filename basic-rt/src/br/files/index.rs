//! Keys. A key file only says where the key lies; the order is built from the data file when it is opened.

use std::collections::{BTreeSet, HashMap};
use std::io::Read;
use std::ops::Bound;
use std::path::Path;
use std::time::SystemTime;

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
    is_caseless: bool,
}

/// A key, and the number of a record that has it. Equal keys go in the order of their records.
pub type Entry = (Vec<u8>, u32);

pub struct Index {
    pub parts: Vec<Part>,
    entries: BTreeSet<Entry>,
    keys: HashMap<u32, Vec<u8>>,
    /// Of the data file, when the entries last agreed with it.
    pub stamp: Option<(SystemTime, u64)>,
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
        let mut index = Self { parts, entries: BTreeSet::new(), keys: HashMap::new(), stamp: records.stamp() };
        records.scan(|number, record| {
            index.note(number, Some(record));
            Ok(())
        })?;
        Ok(index)
    }

    pub fn key_length(&self) -> usize {
        self.parts.iter().map(|part| part.length).sum()
    }

    /// A key, or the start of one, as it is compared.
    pub fn folded(&self, key: &[u8]) -> Vec<u8> {
        let cases = self.parts.iter().flat_map(|part| std::iter::repeat_n(part.is_caseless, part.length));
        key.iter()
            .zip(cases)
            .map(|(byte, is_caseless)| if is_caseless { byte.to_ascii_uppercase() } else { *byte })
            .collect()
    }

    pub fn key_of(&self, record: &[u8]) -> Vec<u8> {
        self.folded(
            &self.parts.iter().flat_map(|part| &record[part.start..][..part.length]).copied().collect::<Vec<_>>(),
        )
    }

    /// Follows a record that has been written, or with `None` deleted.
    pub fn note(&mut self, number: u32, record: Option<&[u8]>) {
        if let Some(old) = self.keys.remove(&number) {
            self.entries.remove(&(old, number));
        }
        if let Some(key) = record.map(|record| self.key_of(record)) {
            self.keys.insert(number, key.clone());
            self.entries.insert((key, number));
        }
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
