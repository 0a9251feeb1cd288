//! Numbers as PRINT, STR$, HEX$ and OCT$ show them.

use std::io::Write;

use super::convert::{Number, Style};
use super::decimal::Decimal;
use crate::dialect::{PDS, QB45};
use crate::text::string::Str;

const SINGLE_DIGITS: usize = 7;

impl Style {
    pub(crate) fn exponent_letter(self) -> u8 {
        if self == Self::Double { b'D' } else { b'E' }
    }
}

/// Appends a space or a minus, then the digits.
pub(crate) fn write_number(out: &mut Vec<u8>, value: Decimal, style: Style, double_digits: usize) {
    out.push(if value.negative { b'-' } else { b' ' });
    let significant = match style {
        Style::Exact => return write_fixed(out, value),
        Style::Single => SINGLE_DIGITS as i32,
        Style::Double => double_digits as i32,
    };
    let value = value.rounded(significant);
    if fixed_positions(value) <= significant {
        return write_fixed(out, value);
    }
    let mut mantissa = value;
    mantissa.point = 1;
    write_fixed(out, mantissa);
    out.push(style.exponent_letter());
    let _ = write!(out, "{:+03}", value.point - 1);
}

/// [`write_number`] for an integer, at the end of `room`.
#[inline]
pub(crate) fn whole_text(value: i32, room: &mut [u8; 11]) -> &[u8] {
    let (mut rest, mut sign) = (value.unsigned_abs(), room.len() - 1);
    loop {
        room[sign] = b'0' + (rest % 10) as u8;
        (rest, sign) = (rest / 10, sign - 1);
        if rest == 0 {
            room[sign] = if value < 0 { b'-' } else { b' ' };
            return &room[sign..];
        }
    }
}

/// How many digits [`write_fixed`] takes.
pub(crate) fn fixed_positions(value: Decimal) -> i32 {
    value.point.max(value.digits().len() as i32 - value.point.min(0))
}

pub(crate) fn write_fixed(out: &mut Vec<u8>, value: Decimal) {
    let count = value.digits().len() as i32;
    if count == 0 {
        out.push(b'0');
    }
    out.extend(value.span(0..value.point));
    if count > value.point {
        out.push(b'.');
        out.extend(value.span(value.point..count));
    }
}

/// STR$.
pub fn str_of<N: Number>(value: N) -> Str {
    str_to_digits(value, QB45.double_digits)
}

/// STR$ of a DOUBLE in PDS.
pub fn str_of_15_digits(value: f64) -> Str {
    str_to_digits(value, PDS.double_digits)
}

fn str_to_digits<N: Number>(value: N, double_digits: usize) -> Str {
    if let Some(whole) = value.to_whole() {
        return Str::new(whole_text(whole, &mut Default::default()));
    }
    let mut text = Vec::with_capacity(24);
    write_number(&mut text, value.to_decimal(), N::STYLE, double_digits);
    text.into()
}

/// HEX$.
pub fn hex(value: impl core::fmt::UpperHex) -> Str {
    format!("{value:X}").into_bytes().into()
}

/// OCT$.
pub fn oct(value: impl core::fmt::Octal) -> Str {
    format!("{value:o}").into_bytes().into()
}
