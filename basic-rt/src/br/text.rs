//! Sized strings, substrings and the string functions.

use std::ops::Range;

use super::errors::{BAD_ARGUMENT, NOT_A_NUMBER, STRING_OVERFLOW};
use super::number::whole;
use super::{Result, Str};
use crate::stop::require;

/// The limit of a string whose owner declares none, such as a library's reference parameter.
pub const ANY_LENGTH: usize = 99_999_999;

/// What may be assigned to a variable that holds `limit` bytes.
#[inline]
pub fn fit(text: &[u8], limit: usize) -> Result<Str> {
    require(text.len() <= limit, STRING_OVERFLOW).map(|()| Str::new(text))
}

/// A limit that was passed along with a reference.
pub fn limit(length: f64) -> usize {
    count(length)
}

/// The value of a variable in a FORM.
pub fn form_count(value: f64) -> Str {
    count(value).to_string().into_bytes().into()
}

pub fn joined(parts: &[&[u8]]) -> Str {
    parts.concat().into()
}

pub(super) fn count(value: f64) -> usize {
    whole(value).max(0) as usize
}

fn range(text: &[u8], from: f64, to: f64) -> Range<usize> {
    let start = count(from).saturating_sub(1).min(text.len());
    start..count(to).clamp(start, text.len())
}

/// `A$(from:to)`.
pub fn substring(text: &[u8], from: f64, to: f64) -> Str {
    Str::new(&text[range(text, from, to)])
}

/// `A$` after `A$(from:to)=new`.
pub fn spliced(text: &[u8], from: f64, to: f64, new: &[u8]) -> Str {
    let replaced = range(text, from, to);
    joined(&[&text[..replaced.start], new, &text[replaced.end..]])
}

pub fn len(text: &[u8]) -> f64 {
    text.len() as f64
}

pub fn chr(code: f64) -> Result<Str> {
    Ok(vec![u8::try_from(whole(code)).map_err(|_| BAD_ARGUMENT)?].into())
}

pub fn ord(text: &[u8]) -> f64 {
    text.first().map_or(0.0, |&byte| byte.into())
}

pub fn uprc(text: &[u8]) -> Str {
    text.to_ascii_uppercase().into()
}

pub fn lwrc(text: &[u8]) -> Str {
    text.to_ascii_lowercase().into()
}

fn filler(given: Option<&[u8]>) -> u8 {
    given.and_then(|given| given.first().copied()).unwrap_or(b' ')
}

pub fn ltrm(text: &[u8], strip: Option<&[u8]>) -> Str {
    Str::new(&text[text.iter().take_while(|&&byte| byte == filler(strip)).count()..])
}

pub fn rtrm(text: &[u8], strip: Option<&[u8]>) -> Str {
    Str::new(&text[..text.iter().rposition(|&byte| byte != filler(strip)).map_or(0, |last| last + 1)])
}

pub fn trim(text: &[u8], strip: Option<&[u8]>) -> Str {
    ltrm(&rtrm(text, strip), strip)
}

pub fn rpt(text: &[u8], times: f64) -> Result<Str> {
    require(text.len().saturating_mul(count(times)) <= ANY_LENGTH, STRING_OVERFLOW)?;
    Ok(text.repeat(count(times)).into())
}

pub fn lpad(text: &[u8], width: f64, pad: Option<&[u8]>) -> Result<Str> {
    Ok(joined(&[&rpt(&[filler(pad)], width - len(text))?, text]))
}

pub fn rpad(text: &[u8], width: f64, pad: Option<&[u8]>) -> Result<Str> {
    Ok(joined(&[text, &rpt(&[filler(pad)], width - len(text))?]))
}

/// A negative start counts from the end, and searches backwards. A leading `^` makes letter case not count.
pub fn pos(text: &[u8], sought: &[u8], start: Option<f64>) -> f64 {
    let caseless = sought.strip_prefix(b"^").filter(|rest| !rest.is_empty());
    let is_at = |&at: &usize| match caseless {
        Some(rest) => text[at..].get(..rest.len()).is_some_and(|part| part.eq_ignore_ascii_case(rest)),
        None => text[at..].starts_with(sought),
    };
    let start = start.unwrap_or(1.0);
    let found = if start < 0.0 {
        (0..(text.len() + 1).saturating_sub(count(-start).max(1))).rev().find(is_at)
    } else {
        (count(start).saturating_sub(1)..text.len()).find(is_at)
    };
    found.map_or(0.0, |at| (at + 1) as f64)
}

pub fn srep(text: &[u8], old: &[u8], new: &[u8]) -> Str {
    srep_from(text, 1.0, old, new)
}

pub fn srep_from(text: &[u8], start: f64, old: &[u8], new: &[u8]) -> Str {
    let (kept, rest) = text.split_at(range(text, start, start).start);
    joined(&[kept, &split(rest, old).join(new)])
}

/// An empty `separator` is found nowhere.
pub(super) fn split<'t>(mut text: &'t [u8], separator: &[u8]) -> Vec<&'t [u8]> {
    let mut parts = Vec::new();
    while let Some(at) = text.windows(separator.len().max(1)).position(|part| part == separator) {
        parts.push(&text[..at]);
        text = &text[at + separator.len()..];
    }
    parts.push(text);
    parts
}

pub fn xlate(text: &[u8], table: &[u8], start: Option<f64>) -> Str {
    let (kept, rest) = text.split_at(range(text, start.unwrap_or(1.0), 0.0).start);
    let translated = rest.iter().map(|byte| table.get(usize::from(*byte)).unwrap_or(byte));
    kept.iter().chain(translated).copied().collect::<Vec<_>>().into()
}

/// HEX$, which turns digits into bytes.
pub fn hex(digits: &[u8]) -> Result<Str> {
    let digits: Option<Vec<u32>> =
        digits.iter().filter(|&&digit| digit != b' ').map(|&digit| char::from(digit).to_digit(16)).collect();
    let digits = digits.filter(|digits| digits.len() % 2 == 0).ok_or(NOT_A_NUMBER)?;
    Ok(digits.chunks(2).map(|pair| (pair[0] * 16 + pair[1]) as u8).collect::<Vec<_>>().into())
}

pub fn unhex(bytes: &[u8]) -> Str {
    bytes.iter().flat_map(|byte| format!("{byte:02X}").into_bytes()).collect::<Vec<_>>().into()
}

pub fn max_text(texts: &[&[u8]]) -> Str {
    Str::new(texts.iter().max().copied().unwrap_or_default())
}

pub fn min_text(texts: &[&[u8]]) -> Str {
    Str::new(texts.iter().min().copied().unwrap_or_default())
}

pub fn newpage() -> Str {
    Str::new(b"\x0C")
}

pub fn bell() -> Str {
    Str::new(b"\x07")
}

/// The items of a DATA statement or of a line of input. Either kind of quote hides a separator.
pub(super) fn list_items(line: &[u8], separator: u8) -> Vec<Str> {
    let (mut items, mut rest) = (Vec::new(), line);
    loop {
        let mut item = Vec::new();
        rest = &rest[rest.iter().take_while(|&&byte| byte == b' ').count()..];
        if let Some(&quote) = rest.first().filter(|first| b"\"'".contains(first)) {
            rest = &rest[1..];
            while let Some(&byte) = rest.split_off_first() {
                if byte == quote && rest.first() != Some(&quote) {
                    break;
                }
                rest = &rest[usize::from(byte == quote)..];
                item.push(byte);
            }
        }
        let end = rest.iter().position(|&byte| byte == separator);
        item.extend(rest[..end.unwrap_or(rest.len())].trim_ascii());
        items.push(item.into());
        let Some(end) = end else { return items };
        rest = &rest[end + 1..];
    }
}
