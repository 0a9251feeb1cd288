//! Joining, comparing, slicing and searching. A range that reaches outside the string is clipped.

use super::{MAX_LENGTH, STRING_TOO_LONG, count, is_blank};
use crate::stop::{Result, require};
use crate::text::edit::{Editable, overwrite};
use crate::text::string::Str;
use crate::vax::errors::{Level, entry};

impl Str {
    /// `a$ = a$ + tail` in VAX BASIC, in place.
    #[inline]
    pub fn adjoin(&mut self, tail: &[&[u8]]) -> Result {
        self.append_within(tail, MAX_LENGTH).map_err(|_| STRING_TOO_LONG)
    }
}

/// `+` on strings.
#[inline]
pub fn join(parts: &[&[u8]]) -> Result<Str> {
    let mut joined = Str::default();
    joined.adjoin(parts)?;
    Ok(joined)
}

/// `=`, which pads the shorter side with blanks.
#[inline]
pub fn same(first: &[u8], second: &[u8]) -> bool {
    compare(first, second) == 0
}

/// -1, 0 or 1, with the shorter side padded with blanks.
#[inline]
pub fn compare(first: &[u8], second: &[u8]) -> i32 {
    let shared = first.len().min(second.len());
    let beyond = |text: &[u8]| text[shared..].iter().copied().find(|&byte| byte != b' ').unwrap_or(b' ');
    first[..shared].cmp(&second[..shared]).then_with(|| beyond(first).cmp(&beyond(second))) as i32
}

/// LEN.
#[inline]
pub fn len(text: &[u8]) -> i32 {
    text.len() as i32
}

/// The index of a position, which counts from 1.
#[inline]
fn index(position: i32) -> usize {
    count(position.saturating_sub(1))
}

/// LEFT$.
#[inline]
pub fn left(text: &[u8], length: i32) -> &[u8] {
    &text[..count(length).min(text.len())]
}

/// RIGHT$: the text from `start` on.
#[inline]
pub fn right(text: &[u8], start: i32) -> &[u8] {
    &text[index(start).min(text.len())..]
}

/// MID$.
#[inline]
pub fn mid(text: &[u8], start: i32, length: i32) -> &[u8] {
    left(right(text, start), length)
}

/// SEG$.
#[inline]
pub fn seg(text: &[u8], first: i32, last: i32) -> &[u8] {
    right(left(text, last), first)
}

/// TRM$.
#[inline]
pub fn trm(text: &[u8]) -> &[u8] {
    &text[..text.iter().rposition(|&byte| !is_blank(byte)).map_or(0, |last| last + 1)]
}

/// INSTR. An empty string is found where the search starts, or just past the end.
#[inline]
pub fn instr(start: i32, text: &[u8], sought: &[u8]) -> i32 {
    let searched = right(text, start);
    let found = match sought.split_first() {
        Some((&first, rest)) => {
            searched.windows(sought.len()).position(|window| window[0] == first && window[1..] == *rest)
        }
        None => Some(0),
    };
    found.map_or(0, |index| (text.len() - searched.len() + index + 1) as i32)
}

/// POS.
#[inline]
pub fn pos(text: &[u8], sought: &[u8], start: i32) -> i32 {
    instr(start, text, sought)
}

/// ASCII, which is 0 for an empty string.
#[inline]
pub fn ascii(text: &[u8]) -> i32 {
    text.first().map_or(0, |&first| first.into())
}

/// CHR$, of the low byte.
#[inline]
pub fn chr(code: i32) -> Str {
    Str::new(&[code as u8])
}

/// SPACE$.
pub fn space(length: i32) -> Result<Str> {
    string(length, b' '.into())
}

/// STRING$, of the low byte.
pub fn string(length: i32, code: i32) -> Result<Str> {
    require(count(length) <= MAX_LENGTH, STRING_TOO_LONG)?;
    Ok(vec![code as u8; count(length)].into())
}

/// The MID$ statement, which never changes the target's length. It clips as the slices do, so it always succeeds.
pub fn mid_replace(target: &mut impl Editable, start: i32, length: Option<i32>, text: &[u8]) -> Result {
    let text = length.map_or(text, |length| left(text, length));
    target.edit(|bytes| overwrite(bytes.get_mut(index(start)..).unwrap_or_default(), text));
    Ok(())
}

/// ERT$.
pub fn ert(number: i32) -> Str {
    let &(_, _, level, message) = entry(number.try_into().unwrap_or(0));
    let mark = match level {
        Level::Informational => ' ',
        Level::Warning => '%',
        Level::Error | Level::Severe => '?',
    };
    format!("{mark}{message}").into_bytes().into()
}
