//! The string functions that go by position. None fails: a position out of range is taken as the nearest.

use super::text::Unit;
use crate::stop::{OUT_OF_MEMORY, Result, require};
use crate::storage::packed::Packed;
use crate::text::string::Str;

/// What a 32-bit program could hope for.
pub(super) const MAX_LENGTH: usize = 1 << 30;

pub(super) fn count(number: i32) -> usize {
    usize::try_from(number).unwrap_or(0)
}

/// The index of `position`, which counts from 1 on the left or from -1 on the right.
pub(super) fn index(length: usize, position: i32) -> usize {
    let distance = position.unsigned_abs() as usize;
    if position < 0 { length.saturating_sub(distance) } else { distance.saturating_sub(1).min(length) }
}

#[inline]
fn require_room<U>(start: usize, parts: &[&[U]]) -> Result {
    require(parts.iter().fold(start, |length, part| length + part.len()) <= MAX_LENGTH, OUT_OF_MEMORY)
}

/// `+`, `&` and BUILD$. What would be too long is empty, as after any error.
pub fn build<U: Unit>(parts: &[&[U]]) -> U::Text {
    try_build(parts).unwrap_or_default()
}

/// [`build`], where the procedure can see the error.
#[inline]
pub fn try_build<U: Unit>(parts: &[&[U]]) -> Result<U::Text> {
    require_room(0, parts).map(|()| parts.concat().into())
}

impl Str {
    /// `a$ = a$ + tail`, in place.
    #[doc(hidden)]
    #[inline]
    pub fn extend(&mut self, tail: &[&[u8]]) {
        let _ = self.try_extend(tail);
    }

    #[doc(hidden)]
    #[inline]
    pub fn try_extend(&mut self, tail: &[&[u8]]) -> Result {
        require_room(self.len(), tail).inspect_err(|_| *self = Self::default())?;
        tail.iter().for_each(|part| self.0.extend_from_slice(part));
        Ok(())
    }
}

/// LEN.
#[inline]
pub fn len<U: Unit>(text: &[U]) -> i32 {
    text.len() as i32
}

/// ASC. It is -1 where there is no character.
#[inline]
pub fn asc<U: Unit>(text: &[U], position: Option<i32>) -> i32 {
    let position = position.unwrap_or(1);
    let is_inside = (1..=text.len()).contains(&(position.unsigned_abs() as usize));
    text.get(index(text.len(), position)).filter(|_| is_inside).map_or(-1, |&unit| unit.into().cast_signed())
}

/// CHR$ of one code. That of -1 is empty.
pub fn chr(code: i32) -> Str {
    Vec::from_iter((code != -1).then_some(code as u8)).into()
}

/// CHR$ of `first TO last`.
pub fn chr_range(first: u8, last: u8) -> Str {
    Vec::from_iter(first..=last).into()
}

/// LEFT$. A negative length leaves out so many.
pub fn left<U: Unit>(text: &[U], length: i32) -> &[U] {
    &text[..if length < 0 { index(text.len(), length) } else { count(length).min(text.len()) }]
}

/// RIGHT$.
pub fn right<U: Unit>(text: &[U], length: i32) -> &[U] {
    &text[text.len() - left(text, length).len()..]
}

/// MID$.
#[inline]
pub fn mid<U: Unit>(text: &[U], start: i32, length: Option<i32>) -> &[U] {
    let rest = &text[index(text.len(), start)..];
    length.map_or(rest, |length| left(rest, length))
}

/// MID$ with TO.
pub fn mid_between<U: Unit>(text: &[U], first: i32, last: i32) -> &[U] {
    mid(text, first, Some(span_length(first, last)))
}

/// How many positions `first TO last` holds.
pub fn span_length(first: i32, last: i32) -> i32 {
    last.saturating_sub(first).saturating_add(1).max(0)
}

/// How long SPLIT WORD makes its first part: no word is cut, unless it alone is too long.
pub fn split_length<U: Unit>(text: &[U], limit: i32) -> i32 {
    let is_break = |at: &usize| *at == text.len() || text[at - 1..=*at].contains(&b' '.into());
    (1..=count(limit).min(text.len())).rev().find(is_break).map_or(limit.max(0), |length| length as i32)
}

/// CLIP$ with LEFT.
pub fn clip_left<U: Unit>(text: &[U], length: i32) -> &[U] {
    &text[count(length).min(text.len())..]
}

/// CLIP$ with RIGHT.
pub fn clip_right<U: Unit>(text: &[U], length: i32) -> &[U] {
    &text[..text.len().saturating_sub(count(length))]
}

fn copy_over<U: Unit>(target: &mut [U], start: i32, length: Option<i32>, text: &[U]) {
    let (room, start) = (mid(target, start, length).len(), index(target.len(), start));
    target[start..][..room].iter_mut().zip(text).for_each(|(old, new)| *old = *new);
}

/// The MID$ statement, in place.
pub fn overwrite(target: &mut Str, start: i32, length: Option<i32>, text: &[u8]) {
    copy_over(&mut target.0, start, length, text);
}

/// What the MID$ statement makes of `target`.
pub fn overwritten<U: Unit>(target: &[U], start: i32, length: Option<i32>, text: &[U]) -> U::Text {
    let mut changed = target.to_vec();
    copy_over(&mut changed, start, length, text);
    changed.into()
}

/// UCASE$.
pub fn ucase<U: Unit>(text: &[U]) -> U::Text {
    Vec::from_iter(text.iter().map(|unit| unit.cased(true))).into()
}

/// LCASE$.
pub fn lcase<U: Unit>(text: &[U]) -> U::Text {
    Vec::from_iter(text.iter().map(|unit| unit.cased(false))).into()
}

/// MCASE$.
pub fn mcase<U: Unit>(text: &[U]) -> U::Text {
    let is_letter = |unit: U| unit.cased(true) != unit.cased(false);
    let cased = |(index, unit): (usize, &U)| unit.cased(index == 0 || !is_letter(text[index - 1]));
    Vec::from_iter(text.iter().enumerate().map(cased)).into()
}

/// REPEAT$.
pub fn repeat<U: Unit>(times: i32, text: &[U]) -> Result<U::Text> {
    require(count(times).saturating_mul(text.len()) <= MAX_LENGTH, OUT_OF_MEMORY)?;
    Ok(text.repeat(count(times)).into())
}

/// STRING$ of a string.
pub fn repeat_first<U: Unit>(times: i32, text: &[U]) -> Result<U::Text> {
    repeat(times, left(text, 1))
}

/// STRING$ of a code.
pub fn string(times: i32, code: u8) -> Result<Str> {
    repeat(times, &[code])
}

/// SPACE$.
pub fn space(times: i32) -> Result<Str> {
    string(times, b' ')
}

/// NUL$.
pub fn nul(times: i32) -> Result<Str> {
    string(times, 0)
}

/// `halves` of the spare room go before the text.
fn aligned<U: Unit>(text: &[U], length: i32, padding: Option<&[U]>, halves: usize) -> Result<U::Text> {
    require(count(length) <= MAX_LENGTH, OUT_OF_MEMORY)?;
    let (text, padding) = (left(text, length.max(0)), padding.and_then(<[U]>::first).map_or(b' '.into(), |&unit| unit));
    let mut field = vec![padding; count(length)];
    field[(count(length) - text.len()) * halves / 2..][..text.len()].copy_from_slice(text);
    Ok(field.into())
}

/// LSET$.
pub fn lset<U: Unit>(text: &[U], length: i32, padding: Option<&[U]>) -> Result<U::Text> {
    aligned(text, length, padding, 0)
}

/// CSET$.
pub fn cset<U: Unit>(text: &[U], length: i32, padding: Option<&[U]>) -> Result<U::Text> {
    aligned(text, length, padding, 1)
}

/// RSET$.
pub fn rset<U: Unit>(text: &[U], length: i32, padding: Option<&[U]>) -> Result<U::Text> {
    aligned(text, length, padding, 2)
}

/// STRDELETE$.
pub fn str_delete<U: Unit>(text: &[U], start: i32, length: i32) -> U::Text {
    let (before, rest) = text.split_at(index(text.len(), start));
    build(&[before, clip_left(rest, length)])
}

/// STRINSERT$.
pub fn str_insert<U: Unit>(text: &[U], inserted: &[U], position: i32) -> U::Text {
    let (before, after) = text.split_at(index(text.len(), position));
    build(&[before, inserted, after])
}

/// STRREVERSE$.
pub fn str_reverse<U: Unit>(text: &[U]) -> U::Text {
    Vec::from_iter(text.iter().rev().copied()).into()
}

/// WRAP$.
pub fn wrap<U: Unit>(text: &[U], before: &[U], after: &[U]) -> U::Text {
    build(&[before, text, after])
}

/// UNWRAP$.
pub fn unwrap<'a, U: Unit>(text: &'a [U], before: &[U], after: &[U]) -> &'a [U] {
    let text = text.strip_prefix(before).unwrap_or(text);
    text.strip_suffix(after).unwrap_or(text)
}

/// TAB$.
pub fn tabs_expanded<U: Unit>(text: &[U], stop: i32) -> U::Text {
    let (mut out, stop) = (Vec::new(), count(stop).clamp(1, 256));
    for &unit in text {
        if unit == U::from(b'\t') { out.resize((out.len() / stop + 1) * stop, b' '.into()) } else { out.push(unit) }
    }
    out.into()
}

/// CVL and its kin. Bytes that are missing count as zeros.
pub fn from_bytes<P: Packed>(bytes: &[u8], position: Option<i32>) -> P {
    let mut own = left(mid(bytes, position.unwrap_or(1), None), P::SIZE as i32).to_vec();
    own.resize(P::SIZE, 0);
    P::unpack(&mut &own[..])
}

/// READ$. Each item of `data` ends in a line feed.
pub fn data_item(data: &[u8], number: i32) -> Result<Str> {
    let item = data.split_inclusive(|&byte| byte == b'\n').nth(count(number).wrapping_sub(1));
    item.map(|item| Str::new(clip_right(item, 1))).ok_or(crate::stop::ILLEGAL_FUNCTION_CALL)
}
