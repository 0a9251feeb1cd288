//! The string functions. Those that take a part of a string borrow it.

use super::string::Str;
use crate::stop::{ILLEGAL_FUNCTION_CALL, Result, fail};

/// A length, which may not be negative.
#[inline]
pub(crate) fn count(value: i16) -> Result<usize> {
    usize::try_from(value).or_else(|_| fail(ILLEGAL_FUNCTION_CALL))
}

/// The index of a position, which counts from 1.
#[inline]
pub(crate) fn index(position: i16) -> Result<usize> {
    count(position.saturating_sub(1))
}

#[inline]
pub(crate) fn byte(code: i16) -> Result<u8> {
    u8::try_from(code).or_else(|_| fail(ILLEGAL_FUNCTION_CALL))
}

/// `+` on strings.
#[inline]
pub fn concat(parts: &[&[u8]]) -> Result<Str> {
    let mut joined = Str::default();
    joined.append(parts)?;
    Ok(joined)
}

/// LEN.
#[inline]
pub fn len(text: &[u8]) -> i16 {
    text.len() as i16
}

/// ASC.
#[inline]
pub fn asc(text: &[u8]) -> Result<i16> {
    text.first().map_or_else(|| fail(ILLEGAL_FUNCTION_CALL), |&first| Ok(first.into()))
}

/// CHR$.
#[inline]
pub fn chr(code: i16) -> Result<Str> {
    Ok(Str::new(&[byte(code)?]))
}

/// LEFT$.
#[inline]
pub fn left(text: &[u8], length: i16) -> Result<&[u8]> {
    Ok(&text[..count(length)?.min(text.len())])
}

/// RIGHT$.
#[inline]
pub fn right(text: &[u8], length: i16) -> Result<&[u8]> {
    Ok(&text[text.len().saturating_sub(count(length)?)..])
}

/// MID$.
#[inline]
pub fn mid(text: &[u8], start: i16, length: i16) -> Result<&[u8]> {
    left(mid_from(text, start)?, length)
}

/// MID$ with no length.
#[inline]
pub fn mid_from(text: &[u8], start: i16) -> Result<&[u8]> {
    Ok(&text[index(start)?.min(text.len())..])
}

/// LTRIM$, which removes spaces only.
#[inline]
pub fn ltrim(text: &[u8]) -> &[u8] {
    &text[text.iter().take_while(|&&byte| byte == b' ').count()..]
}

/// RTRIM$, which removes spaces only.
#[inline]
pub fn rtrim(text: &[u8]) -> &[u8] {
    &text[..text.iter().rposition(|&byte| byte != b' ').map_or(0, |last| last + 1)]
}

/// UCASE$.
pub fn ucase(text: &[u8]) -> Str {
    text.to_ascii_uppercase().into()
}

/// LCASE$.
pub fn lcase(text: &[u8]) -> Str {
    text.to_ascii_lowercase().into()
}

/// SPACE$.
pub fn space(length: i16) -> Result<Str> {
    repeat_code(length, b' '.into())
}

/// STRING$ of a character code.
pub fn repeat_code(length: i16, code: i16) -> Result<Str> {
    Ok(vec![byte(code)?; count(length)?].into())
}

/// STRING$ of a string's first character.
pub fn repeat_first(length: i16, text: &[u8]) -> Result<Str> {
    repeat_code(length, asc(text)?)
}

/// INSTR.
#[inline]
pub fn instr(text: &[u8], sought: &[u8]) -> i16 {
    let Some((&first, rest)) = sought.split_first() else { return (!text.is_empty()).into() };
    let found = match rest {
        [] => text.iter().position(|&byte| byte == first),
        _ => text.windows(sought.len()).position(|window| window[0] == first && window[1..] == *rest),
    };
    found.map_or(0, |index| index as i16 + 1)
}

/// INSTR with a starting position.
#[inline]
pub fn instr_from(start: i16, text: &[u8], sought: &[u8]) -> Result<i16> {
    Ok(match instr(mid_from(text, start)?, sought) {
        0 => 0,
        position => start - 1 + position,
    })
}
