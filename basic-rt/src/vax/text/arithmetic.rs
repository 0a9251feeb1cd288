//! Exact arithmetic on strings of digits.

use super::numbers::significant;
use crate::stop::{Result, require};
use crate::text::string::Str;
use crate::vax::number::numeral::Numeral;
use crate::vax::number::{DIVISION_BY_0, ILLEGAL_NUMBER};

const MAX_DIGITS: usize = 60;
const MAX_PLACES: i32 = 60;
/// Added to a precision, this asks for cutting in place of rounding.
const CUT: i32 = 10_000;

fn operand(text: &[u8]) -> Result<Numeral> {
    let text = significant(text);
    let digits = text.iter().filter(|byte| byte.is_ascii_digit()).count();
    require(digits <= MAX_DIGITS && !text.iter().any(u8::is_ascii_alphabetic), ILLEGAL_NUMBER)?;
    Numeral::parse(&text).map(|(value, _)| value).ok_or(ILLEGAL_NUMBER)
}

fn result(value: &Numeral) -> Result<Str> {
    Ok(value.to_text().into_bytes().into())
}

/// The places that a precision asks for, and whether to cut to them.
fn places_of(precision: i32) -> Option<(i32, bool)> {
    let is_cut = precision > MAX_PLACES;
    let places = if is_cut { precision - CUT } else { precision };
    (-MAX_PLACES..=MAX_PLACES).contains(&places).then_some((places, is_cut))
}

/// Negative places move the point to the left. A precision that means nothing gives 0.
fn to_precision(value: &Numeral, precision: i32) -> Result<Str> {
    result(&places_of(precision).map_or_else(Numeral::default, |(places, is_cut)| {
        if is_cut { value.cut(places) } else { value.rounded(places) }.shifted(places.min(0))
    }))
}

/// SUM$.
pub fn sum(first: &[u8], second: &[u8]) -> Result<Str> {
    result(&operand(first)?.plus(&operand(second)?))
}

/// DIF$.
pub fn dif(first: &[u8], second: &[u8]) -> Result<Str> {
    result(&operand(first)?.plus(&operand(second)?.negated()))
}

/// PROD$.
pub fn prod(first: &[u8], second: &[u8], precision: i32) -> Result<Str> {
    to_precision(&operand(first)?.times(&operand(second)?), precision)
}

/// QUO$.
pub fn quo(dividend: &[u8], divisor: &[u8], precision: i32) -> Result<Str> {
    let places = places_of(precision).map_or(0, |(places, _)| places);
    let (quotient, _) = operand(dividend)?.divided(&operand(divisor)?, places + 1).ok_or(DIVISION_BY_0)?;
    to_precision(&quotient, precision)
}

/// PLACE$.
pub fn place(value: &[u8], precision: i32) -> Result<Str> {
    to_precision(&operand(value)?, precision)
}

/// COMP%.
pub fn comp(first: &[u8], second: &[u8]) -> Result<i32> {
    Ok(operand(first)?.compare(&operand(second)?) as i32)
}
