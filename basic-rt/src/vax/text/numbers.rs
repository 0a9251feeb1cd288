//! Numbers as text, and text as numbers.

use std::borrow::Cow;
use std::io::Write;

use super::is_blank;
use crate::number::decimal::Decimal as Digits;
use crate::number::format::{fixed_positions, write_fixed};
use crate::stop::{Result, require};
use crate::text::string::Str;
use crate::vax::number::ILLEGAL_NUMBER;
use crate::vax::number::convert::{Kind, Numeric, tfloat};
use crate::vax::number::decimal::Decimal;
use crate::vax::number::math::PRINTED_DIGITS;
use crate::vax::number::numeral::Numeral;

const DOUBLE_DIGITS: i32 = 16;

/// Appends a number as PRINT shows it: a blank or a minus, the digits, and a blank.
pub(crate) fn write_number(out: &mut Vec<u8>, value: Digits, kind: Kind) {
    out.push(if value.negative { b'-' } else { b' ' });
    let is_real = matches!(kind, Kind::Real(_));
    let value = if is_real { value.rounded(PRINTED_DIGITS) } else { value };
    if is_real && fixed_positions(value) > PRINTED_DIGITS {
        out.push(b'.');
        out.extend(value.digits());
        let _ = write!(out, "E{:+03}", value.point);
    } else {
        write_fixed(out, value);
    }
    out.push(b' ');
}

/// NUM$.
pub fn num<N: Numeric>(value: N) -> Str {
    let mut text = Vec::with_capacity(16);
    write_number(&mut text, value.to_digits(), N::KIND);
    text.into()
}

/// STR$.
pub fn str_of<N: Numeric>(value: N) -> Str {
    let mut text = num(value);
    text.0.retain(|&byte| byte != b' ');
    text
}

fn in_full(value: Digits) -> Str {
    let mut text = Vec::with_capacity(16);
    text.extend(value.negative.then_some(b'-'));
    write_fixed(&mut text, value);
    text.into()
}

/// NUM1$.
pub fn num1<N: Numeric>(value: N) -> Str {
    in_full(match N::KIND {
        Kind::Real(significant) => value.to_digits().rounded(significant),
        Kind::Integer | Kind::Decimal => value.to_digits(),
    })
}

/// NUM1$ of a DOUBLE.
pub fn num1_double(value: f64) -> Str {
    in_full(value.to_digits().rounded(DOUBLE_DIGITS))
}

/// Blanks and tabs count for nothing in a number, and nothing at all is 0.
pub(super) fn significant(text: &[u8]) -> Cow<'_, [u8]> {
    let start = text.iter().take_while(|&&byte| is_blank(byte)).count();
    let text = &text[start..text.iter().rposition(|&byte| !is_blank(byte)).map_or(start, |last| last + 1)];
    if text.is_empty() {
        Cow::Borrowed(b"0")
    } else if text.iter().copied().any(is_blank) {
        text.iter().copied().filter(|&byte| !is_blank(byte)).collect()
    } else {
        Cow::Borrowed(text)
    }
}

pub(crate) fn parsed<T: core::str::FromStr>(text: &[u8]) -> Option<T> {
    str::from_utf8(&significant(text)).ok()?.parse().ok()
}

/// VAL.
pub fn val(text: &[u8]) -> Result<f64> {
    // Rust would also read `inf` and `NaN`.
    require(!text.iter().any(|byte| matches!(byte, b'n' | b'N')), ILLEGAL_NUMBER)?;
    tfloat(parsed::<f64>(text).ok_or(ILLEGAL_NUMBER)?)
}

/// VAL%, which takes no point and no exponent.
pub fn val_integer(text: &[u8]) -> Result<i32> {
    parsed(text).ok_or(ILLEGAL_NUMBER)
}

/// DECIMAL of a string.
pub fn val_decimal(text: &[u8]) -> Result<Decimal> {
    let (value, places) = Numeral::parse(&significant(text)).ok_or(ILLEGAL_NUMBER)?;
    Decimal::fitted(&value, places)
}
