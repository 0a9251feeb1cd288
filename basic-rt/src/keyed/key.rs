//! Keys as bytes whose plain order is the index's order.

use super::layout::{Index, Kind};
use super::{Error, Result, require};

/// What to look for in an index.
#[derive(Clone, Copy, Debug)]
pub enum Value<'a> {
    /// If it is shorter than the key, only that many leading bytes are compared.
    Text(&'a [u8]),
    /// `units` divided by ten to the power of `places`.
    Number { units: i128, places: u8 },
}

/// Where a record's key must be, in the index's order, next to the value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    AtOrAfter,
    After,
}

/// The first entry from `start` on is the one sought, provided that it begins with `start` if `is_prefix`.
pub(super) struct Search {
    pub start: Vec<u8>,
    pub is_prefix: bool,
}

impl Index {
    /// Appends the key of `record`. Gives false, and leaves `key` unfit for use, if the record is too short.
    pub(super) fn push_key(&self, record: &[u8], key: &mut Vec<u8>) -> bool {
        for part in &self.parts {
            let Some(bytes) = record.get(part.offset..part.offset + part.length) else { return false };
            match self.kind {
                Kind::Text => self.push_bytes(bytes, key),
                Kind::Integer => self.push_number(integer(bytes), key),
                Kind::PackedDecimal { .. } => self.push_number(packed_decimal(bytes), key),
            }
        }
        true
    }

    pub(super) fn key(&self, record: &[u8]) -> Option<Vec<u8>> {
        let mut key = Vec::with_capacity(self.length() + size_of::<u64>() + 1);
        self.push_key(record, &mut key).then_some(key)
    }

    /// A key as the index holds it. The stamp keeps equal keys apart, and in the order written.
    pub(super) fn entry(&self, mut key: Vec<u8>, stamp: u64) -> Vec<u8> {
        if self.allows_duplicates {
            key.extend(stamp.to_be_bytes());
        }
        key
    }

    fn push_bytes(&self, bytes: &[u8], key: &mut Vec<u8>) {
        let mask = if self.is_descending { u8::MAX } else { 0 };
        key.extend(bytes.iter().map(|byte| byte ^ mask));
    }

    /// Big-endian with the sign flipped. A spare byte leaves room for values beyond any that a record can have.
    fn push_number(&self, number: i128, key: &mut Vec<u8>) {
        let width = (self.length() + 1).min(size_of::<i128>());
        let spare_bits = 8 * (size_of::<i128>() - width);
        let number = number.clamp(i128::MIN >> spare_bits, i128::MAX >> spare_bits);
        self.push_bytes(&((number << spare_bits) ^ i128::MIN).to_be_bytes()[..width], key);
    }

    /// `None` if no key can match.
    pub(super) fn search(&self, mut comparison: Comparison, value: Value) -> Result<Option<Search>> {
        let mut start = Vec::with_capacity(self.length() + 1);
        match (self.kind, value) {
            (Kind::Text, Value::Text(text)) => {
                require(text.len() <= self.length(), Error::ValueTooLong)?;
                self.push_bytes(text, &mut start);
            }
            (Kind::Text, Value::Number { .. }) | (_, Value::Text(_)) => return Err(Error::ValueOfWrongKind),
            (kind, Value::Number { units, places }) => {
                let own_places = if let Kind::PackedDecimal { places } = kind { places } else { 0 };
                let (floor, is_exact) = rescale(units, places, own_places);
                if !is_exact {
                    if comparison == Comparison::Equal {
                        return Ok(None);
                    }
                    comparison = if self.is_descending { Comparison::AtOrAfter } else { Comparison::After };
                }
                self.push_number(floor, &mut start);
            }
        }
        let start = if comparison == Comparison::After { successor(start) } else { Some(start) };
        Ok(start.map(|start| Search { start, is_prefix: comparison == Comparison::Equal }))
    }
}

/// The least bytes that come after everything that begins with `prefix`.
fn successor(mut prefix: Vec<u8>) -> Option<Vec<u8>> {
    let last = prefix.iter().rposition(|&byte| byte != u8::MAX)?;
    prefix.truncate(last + 1);
    prefix[last] += 1;
    Some(prefix)
}

/// Rounds down, and says whether nothing was lost.
fn rescale(units: i128, from: u8, to: u8) -> (i128, bool) {
    let factor = 10_i128.saturating_pow(from.abs_diff(to).into());
    if from <= to { (units.saturating_mul(factor), true) } else { (units.div_euclid(factor), units % factor == 0) }
}

fn integer(bytes: &[u8]) -> i128 {
    let sign = if bytes.last().is_some_and(|high| high.cast_signed() < 0) { -1 } else { 0 };
    bytes.iter().rev().fold(sign, |number, &byte| number << 8 | i128::from(byte))
}

/// Takes any bytes, since a field that was never assigned holds no valid sign.
fn packed_decimal(bytes: &[u8]) -> i128 {
    let mut nibbles = bytes.iter().flat_map(|byte| [byte >> 4, byte & 0xF]);
    let sign = if matches!(nibbles.next_back(), Some(0xB | 0xD)) { -1 } else { 1 };
    sign * nibbles.fold(0, |number, digit| number * 10 + i128::from(digit))
}
