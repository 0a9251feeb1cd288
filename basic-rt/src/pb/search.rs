//! The string functions that look for something.

use core::ops::Range;

use super::strings::{count, index};
use super::text::Unit;
use crate::storage::array::Array;
use crate::text::string::Str;

/// How to take the string that is sought.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Match {
    Whole,
    /// ANY: each character stands alone.
    Any,
    /// For PARSE with no delimiter: commas, except between quotes.
    Fields,
    /// BINARY: each field follows its length, in two bytes or, after two of 255, in four.
    Packed,
}

impl Match {
    /// The length of the match at the start of `text`.
    fn at_start<U: Unit>(self, text: &[U], sought: &[U]) -> Option<usize> {
        match self {
            Self::Any => text.first().filter(|first| sought.contains(first)).map(|_| 1),
            _ => (!sought.is_empty() && text.starts_with(sought)).then_some(sought.len()),
        }
    }

    /// The matches from `start` on, which do not overlap.
    fn all<U: Unit>(self, text: &[U], sought: &[U], mut start: usize) -> impl Iterator<Item = Range<usize>> {
        std::iter::from_fn(move || {
            let found = (start..text.len()).find_map(|at| Some(at..at + self.at_start(&text[at..], sought)?))?;
            start = found.end;
            Some(found)
        })
    }

    fn split<'a, U: Unit>(self, text: &'a [U], sought: &[U]) -> Vec<&'a [U]> {
        if self == Self::Packed {
            return packed_fields(text);
        }
        if self == Self::Fields {
            return comma_fields(text).map(bare).collect();
        }
        let mut start = 0;
        let ends = self.all(text, sought, 0).chain(std::iter::once(text.len()..text.len()));
        ends.map(|found| &text[std::mem::replace(&mut start, found.end)..found.start]).collect()
    }
}

fn comma_fields<U: Unit>(text: &[U]) -> impl Iterator<Item = &[U]> {
    let mut is_quoted = false;
    text.split(move |&unit| {
        is_quoted ^= unit == U::from(b'"');
        !is_quoted && unit == U::from(b',')
    })
}

/// Less the blanks and quotes around it.
fn bare<U: Unit>(field: &[U]) -> &[U] {
    let quote = [U::from(b'"')];
    super::unwrap(trim(field, Match::Whole, &[b' '.into()]), &quote, &quote)
}

fn packed_fields<U: Unit>(mut text: &[U]) -> Vec<&[U]> {
    let mut take = |length: usize| text.split_off(..length.min(text.len())).unwrap_or_default();
    let number = |bytes: &[U]| bytes.iter().rev().fold(0, |value, &byte| value << 8 | (byte.into() & 0xFF) as usize);
    let next = || {
        let length = number(Some(take(2)).filter(|bytes| bytes.len() == 2)?);
        let length = if length == usize::from(u16::MAX) { number(take(4)) } else { length };
        Some(take(length))
    };
    std::iter::from_fn(next).collect()
}

impl Array<Str> {
    /// JOIN$ with BINARY.
    #[doc(hidden)]
    pub fn joined_with_lengths(&self) -> Str {
        let mut bytes = Vec::new();
        for element in self.elements() {
            let short = u16::try_from(element.len()).unwrap_or(u16::MAX);
            bytes.extend(short.to_le_bytes());
            bytes.extend((element.len() as u32).to_le_bytes().into_iter().filter(|_| short == u16::MAX));
            bytes.extend_from_slice(element);
        }
        bytes.into()
    }
}

/// INSTR.
pub fn instr<U: Unit>(text: &[U], how: Match, sought: &[U]) -> i32 {
    instr_from(1, text, how, sought)
}

/// INSTR with a start. A negative one searches from the right.
pub fn instr_from<U: Unit>(start: i32, text: &[U], how: Match, sought: &[U]) -> i32 {
    let matches = |&at: &usize| how.at_start(&text[at..], sought).is_some();
    let found = if start < 0 {
        (0..(text.len() + 1).saturating_sub(start.unsigned_abs() as usize)).rfind(matches)
    } else {
        (index(text.len(), start)..text.len()).find(matches)
    };
    found.map_or(0, |at| at as i32 + 1)
}

/// VERIFY.
pub fn verify<U: Unit>(text: &[U], allowed: &[U]) -> i32 {
    verify_from(1, text, allowed)
}

pub fn verify_from<U: Unit>(start: i32, text: &[U], allowed: &[U]) -> i32 {
    (index(text.len(), start)..text.len()).find(|&at| !allowed.contains(&text[at])).map_or(0, |at| at as i32 + 1)
}

/// TALLY.
pub fn tally<U: Unit>(text: &[U], how: Match, sought: &[U]) -> i32 {
    how.all(text, sought, 0).count() as i32
}

/// EXTRACT$.
pub fn extract<'a, U: Unit>(text: &'a [U], how: Match, sought: &[U]) -> &'a [U] {
    &text[..how.all(text, sought, 0).next().map_or(text.len(), |found| found.start)]
}

pub fn extract_from<U: Unit>(start: i32, text: &[U], how: Match, sought: &[U]) -> U::Text {
    extract(&text[index(text.len(), start)..], how, sought).to_vec().into()
}

/// REMAIN$.
pub fn remain<'a, U: Unit>(text: &'a [U], how: Match, sought: &[U]) -> &'a [U] {
    &text[how.all(text, sought, 0).next().map_or(text.len(), |found| found.end)..]
}

pub fn remain_from<U: Unit>(start: i32, text: &[U], how: Match, sought: &[U]) -> U::Text {
    remain(&text[index(text.len(), start)..], how, sought).to_vec().into()
}

/// REMOVE$.
pub fn remove<U: Unit>(text: &[U], how: Match, sought: &[U]) -> U::Text {
    how.split(text, sought).concat().into()
}

/// RETAIN$.
pub fn retain<U: Unit>(text: &[U], how: Match, sought: &[U]) -> U::Text {
    Vec::from_iter(how.all(text, sought, 0).flat_map(|found| &text[found]).copied()).into()
}

/// What REPLACE makes of `text`. With ANY, each character gives way to the one at its position.
pub fn replace<U: Unit>(text: &[U], how: Match, sought: &[U], new: &[U]) -> U::Text {
    let swapped = |unit: &U| *sought.iter().position(|old| old == unit).and_then(|at| new.get(at)).unwrap_or(unit);
    if how == Match::Any { text.iter().map(swapped).collect() } else { how.split(text, sought).join(new) }.into()
}

/// LTRIM$.
pub fn ltrim<'a, U: Unit>(mut text: &'a [U], how: Match, sought: &[U]) -> &'a [U] {
    while let Some(length) = how.at_start(text, sought) {
        text = &text[length..];
    }
    text
}

/// RTRIM$.
pub fn rtrim<'a, U: Unit>(mut text: &'a [U], how: Match, sought: &[U]) -> &'a [U] {
    let length = if how == Match::Any { 1 } else { sought.len() };
    while let Some(end) = text.len().checked_sub(length).filter(|&end| how.at_start(&text[end..], sought).is_some()) {
        text = &text[..end];
    }
    text
}

/// TRIM$.
pub fn trim<'a, U: Unit>(text: &'a [U], how: Match, sought: &[U]) -> &'a [U] {
    rtrim(ltrim(text, how, sought), how, sought)
}

/// SHRINK$. The first of `blanks` is what remains between words.
pub fn shrink<U: Unit>(text: &[U], blanks: Option<&[U]>) -> U::Text {
    let usual = b" \t\r\n".map(U::from);
    let blanks = blanks.filter(|blanks| !blanks.is_empty()).unwrap_or(&usual);
    let words: Vec<_> = text.split(|unit| blanks.contains(unit)).filter(|word| !word.is_empty()).collect();
    words.join(&blanks[0]).into()
}

/// PARSE$. A negative number counts from the right.
pub fn parse<'a, U: Unit>(text: &'a [U], how: Match, sought: &[U], number: i32) -> &'a [U] {
    if how == Match::Fields && number > 0 {
        return comma_fields(text).nth(count(number) - 1).map(bare).unwrap_or_default();
    }
    let fields = how.split(text, sought);
    let place = if number < 0 {
        fields.len().checked_sub(number.unsigned_abs() as usize)
    } else {
        count(number).checked_sub(1)
    };
    place.and_then(|place| fields.get(place)).copied().unwrap_or_default()
}

/// PARSECOUNT.
pub fn parse_count<U: Unit>(text: &[U], how: Match, sought: &[U]) -> i32 {
    how.split(text, sought).len() as i32
}

/// The PARSE statement.
pub fn parse_all<U: Unit>(text: &[U], array: &mut Array<U::Text>, how: Match, sought: &[U]) {
    let mut fields = how.split(text, sought).into_iter();
    array.cells_mut().fill_with(|| fields.next().unwrap_or_default().to_vec().into());
}

impl<T> Array<T> {
    /// JOIN$. The delimiter `","` also puts quotes around the whole.
    #[doc(hidden)]
    pub fn joined<U: Unit>(&self, delimiter: &[U]) -> U::Text
    where
        T: core::ops::Deref<Target = [U]>,
    {
        let ends = if *delimiter == b"\",\"".map(U::from) { &delimiter[..1] } else { &[] };
        super::wrap(&self.elements().iter().map(|element| &**element).collect::<Vec<_>>().join(delimiter), ends, ends)
    }
}
