//! Between numbers and their plain text.

use std::borrow::Cow;
use std::io::Write;

use super::number::Number;
use crate::number::decimal::Decimal;
use crate::number::format::{fixed_positions, write_fixed};
use crate::text::string::Str;

const MAX_DIGITS: i32 = 18;
const MAX_WIDTH: i32 = 64;

/// What shows in place of a value that is not finite.
pub(super) fn infinite(value: f64) -> Option<&'static [u8]> {
    let sign = usize::from(value < 0.0);
    (!value.is_finite()).then_some(if value.is_nan() { b" NAN" } else { [b" INF", b"-INF"][sign] })
}

pub(super) fn plain(value: Decimal, digits: i32) -> Vec<u8> {
    let mut value = value.rounded(digits);
    let mut text = Vec::with_capacity(24);
    text.push(if value.negative && !value.digits().is_empty() { b'-' } else { b' ' });
    let exponent = (fixed_positions(value) > digits).then(|| std::mem::replace(&mut value.point, 1) - 1);
    write_fixed(&mut text, value);
    exponent.iter().for_each(|exponent| drop(write!(text, "E{exponent:+}")));
    text
}

/// STR$. With no `digits`, an exact type shows all of its own, and a real 15.
pub fn str_of<N: Number>(value: N, digits: Option<i32>) -> Str {
    let digits = digits.map_or(if N::PLACES.is_some() { 20 } else { 15 }, |digits| digits.clamp(1, MAX_DIGITS));
    infinite(value.real()).map_or_else(|| plain(value.digits(), digits).into(), Str::new)
}

/// `digits` pads with zeros, or keeps the last so many.
fn fitted(text: String, digits: Option<i32>) -> Str {
    let width = digits.filter(|&digits| digits > 0).map_or(text.len(), |digits| digits.min(MAX_WIDTH) as usize);
    let padded = format!("{text:0>width$}");
    Str::new(&padded.as_bytes()[padded.len() - width..])
}

/// A negative value that a LONG can hold has the bits of one.
fn unsigned(value: i64) -> u64 {
    i32::try_from(value).map_or(value.cast_unsigned(), |long| long.cast_unsigned().into())
}

/// HEX$.
pub fn hex(value: i64, digits: Option<i32>) -> Str {
    fitted(format!("{:X}", unsigned(value)), digits)
}

/// OCT$.
pub fn oct(value: i64, digits: Option<i32>) -> Str {
    fitted(format!("{:o}", unsigned(value)), digits)
}

/// BIN$.
pub fn bin(value: i64, digits: Option<i32>) -> Str {
    fitted(format!("{:b}", unsigned(value)), digits)
}

/// DEC$.
pub fn dec(value: i64, digits: Option<i32>) -> Str {
    [if value < 0 { &b"-"[..] } else { b"" }, &fitted(value.unsigned_abs().to_string(), digits)].concat().into()
}

/// The value of `&H..`, `&O..` or `&B..`. It is signed unless its first digit is 0.
fn radix_value(text: &[u8]) -> Option<i64> {
    let (radix, digits) = match text.strip_prefix(b"&")?.split_first()? {
        (b'H' | b'h', digits) => (16, digits),
        (b'B' | b'b', digits) => (2, digits),
        (b'O' | b'o' | b'Q' | b'q', digits) => (8, digits),
        _ => (8, &text[1..]),
    };
    let values = digits.iter().map_while(|&digit| char::from(digit).to_digit(radix));
    let value = values.fold(0_i64, |value, digit| value.wrapping_mul(radix.into()).wrapping_add(digit.into()));
    Some(match value {
        _ if digits.starts_with(b"0") => value,
        0..=0xFFFF => (value as i16).into(),
        0x1_0000..=0xFFFF_FFFF => (value as i32).into(),
        _ => value,
    })
}

/// The longest start of `text` that is a decimal number, as Rust writes one.
fn numeral(text: &[u8]) -> Cow<'_, str> {
    let digits_from = |start: usize| start + text.iter().skip(start).take_while(|byte| byte.is_ascii_digit()).count();
    let after_sign = |start: usize| start + usize::from(matches!(text.get(start), Some(b'+' | b'-')));
    let mut end = digits_from(after_sign(0));
    if text.get(end) == Some(&b'.') {
        end = digits_from(end + 1);
    }
    if matches!(text.get(end), Some(b'E' | b'e' | b'D' | b'd'))
        && digits_from(after_sign(end + 1)) > after_sign(end + 1)
    {
        end = digits_from(after_sign(end + 1));
    }
    let numeral = str::from_utf8(&text[..end]).unwrap_or_default();
    if numeral.contains(['D', 'd']) { numeral.replace(['D', 'd'], "e").into() } else { numeral.into() }
}

/// VAL.
pub fn val(text: &[u8]) -> f64 {
    let text = text.trim_ascii_start();
    radix_value(text).map_or_else(|| numeral(text).parse().unwrap_or(0.0), |value| value as f64)
}

/// VAL where an integer is wanted, which keeps all the digits of a QUAD.
pub fn val_whole(text: &[u8]) -> i64 {
    let text = text.trim_ascii_start();
    radix_value(text).or_else(|| numeral(text).parse().ok()).unwrap_or_else(|| super::cqud(val(text)))
}

/// The first three groups of a GUID are little-endian numbers.
fn in_other_order(mut bytes: [u8; 16]) -> [u8; 16] {
    [0..4, 4..6, 6..8].into_iter().for_each(|group| bytes[group].reverse());
    bytes
}

/// GUID$: the bytes of the GUID that `text` has in braces, or else zeros.
pub fn guid(text: &[u8]) -> Str {
    let text = String::from_utf8_lossy(text);
    let digits = text.split(['{', '}']).nth(1).unwrap_or(&text).replace('-', "");
    let value = u128::from_str_radix(&digits, 16).ok().filter(|_| digits.len() == 32);
    Str::new(&in_other_order(value.unwrap_or(0).to_be_bytes()))
}

/// GUIDTXT$.
pub fn guid_text(guid: &[u8]) -> Str {
    let text = |bytes| {
        let mut text = format!("{{{:032X}}}", u128::from_be_bytes(in_other_order(bytes)));
        [21, 17, 13, 9].into_iter().for_each(|at| text.insert(at, '-'));
        text.into_bytes()
    };
    guid.try_into().map(text).unwrap_or_default().into()
}
