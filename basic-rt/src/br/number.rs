//! BR's one numeric type: its tolerant comparisons, its decimal rounding, and its functions.

use super::errors::{BAD_ARGUMENT, BAD_LOG, BAD_ROOT, NOT_A_NUMBER, ZERO_DIVIDE};
use super::{Result, Str};
use crate::stop::require;

/// The RD setting: the decimals that comparisons, INT, IP and STR$ take notice of.
pub(super) const RD: usize = 6;
const TOLERANCE: f64 = 0.5e-6;
const SIGNIFICANT_DIGITS: usize = 15;
const INF: f64 = 1e307;

#[inline]
pub fn equal(left: f64, right: f64) -> bool {
    (left - right).abs() < TOLERANCE
}

#[inline]
pub fn less(left: f64, right: f64) -> bool {
    right - left >= TOLERANCE
}

#[inline]
pub fn greater(left: f64, right: f64) -> bool {
    less(right, left)
}

/// Whether a FOR loop has passed its limit.
#[inline]
pub fn past(counter: f64, limit: f64, step: f64) -> bool {
    if step < 0.0 { less(counter, limit) } else { greater(counter, limit) }
}

#[inline]
pub fn truth(condition: bool) -> f64 {
    u8::from(condition).into()
}

/// A subscript, a position or a count.
#[inline]
pub fn whole(value: f64) -> i32 {
    value.round() as i32
}

/// The value of a statement that is only an expression.
pub fn discard<T>(_value: T) {}

/// The digits of `value` times ten to `places`, with no sign and no leading zeros. Rounding starts from 15
/// significant digits, so that 1.005 is a tie as it is on paper.
pub(super) fn scaled_digits(value: f64, places: i32) -> Vec<u8> {
    let scientific = format!("{:.*e}", SIGNIFICANT_DIGITS - 1, value.abs().min(f64::MAX));
    let (mantissa, exponent) = scientific.split_once('e').unwrap_or_default();
    let mantissa: u64 = mantissa.replace('.', "").parse().unwrap_or(0);
    let shift = exponent.parse::<i32>().unwrap_or(0) + places + 1 - SIGNIFICANT_DIGITS as i32;
    let unit = 10_u64.checked_pow((-shift).max(0).unsigned_abs());
    match unit.map_or(0, |unit| (mantissa + unit / 2) / unit) {
        0 => Vec::new(),
        kept => format!("{kept}{}", "0".repeat(shift.max(0) as usize)).into_bytes(),
    }
}

/// With exactly `places` decimals, and no zero before the point.
pub(super) fn fixed(value: f64, places: usize) -> Vec<u8> {
    let mut digits = scaled_digits(value, places as i32);
    let is_negative = value < 0.0 && !digits.is_empty();
    digits.splice(0..0, std::iter::repeat_n(b'0', places.max(1).saturating_sub(digits.len())));
    if places > 0 {
        digits.insert(digits.len() - places, b'.');
    }
    digits.splice(0..0, is_negative.then_some(b'-'));
    digits
}

/// STR$.
pub fn str_of(value: f64) -> Str {
    if value.abs() >= 1e15 {
        let scientific = format!("{value:.14e}");
        let (mantissa, exponent) = scientific.split_once('e').unwrap_or((&scientific, ""));
        return format!("{}E+{exponent}", mantissa.trim_end_matches('0')).into_bytes().into();
    }
    let mut digits = fixed(value, RD);
    while digits.pop_if(|last| *last == b'0').is_some() {}
    digits.pop_if(|last| *last == b'.');
    if digits.is_empty() { Str::new(b"0") } else { digits.into() }
}

/// Blanks alone are zero.
pub fn val(text: &[u8]) -> Result<f64> {
    let text = text.trim_ascii();
    require(text.iter().all(|byte| b"0123456789+-.eE".contains(byte)), NOT_A_NUMBER)?;
    let number = if text.is_empty() { Some(0.0) } else { String::from_utf8_lossy(text).parse().ok() };
    number.filter(|number: &f64| number.is_finite()).ok_or(NOT_A_NUMBER)
}

pub fn round(value: f64, places: f64) -> f64 {
    let places = whole(places).clamp(-308, 308);
    let digits = String::from_utf8_lossy(&scaled_digits(value, places)).into_owned();
    format!("0{digits}e{}", -places).parse().map_or(value, |size: f64| if value < 0.0 { 0.0 - size } else { size })
}

#[inline]
pub fn divide(dividend: f64, divisor: f64) -> Result<f64> {
    require(divisor != 0.0, ZERO_DIVIDE)?;
    Ok(dividend / divisor)
}

fn real(value: f64) -> Result<f64> {
    require(!value.is_nan(), BAD_ARGUMENT).map(|()| value.clamp(-INF, INF))
}

pub fn power(base: f64, exponent: f64) -> Result<f64> {
    require(base != 0.0 || exponent >= 0.0, ZERO_DIVIDE)?;
    real(base.powf(exponent))
}

pub fn exp(value: f64) -> Result<f64> {
    real(value.exp())
}

pub fn int(value: f64) -> f64 {
    (value + TOLERANCE).floor()
}

pub fn ceil(value: f64) -> f64 {
    0.0 - int(-value)
}

pub fn ip(value: f64) -> f64 {
    if value < 0.0 { ceil(value) } else { int(value) }
}

pub fn fp(value: f64) -> f64 {
    value - ip(value)
}

pub fn sgn(value: f64) -> f64 {
    truth(value > 0.0) - truth(value < 0.0)
}

/// MOD, which has the sign of the divisor.
pub fn modulo(dividend: f64, divisor: f64) -> Result<f64> {
    Ok(dividend - divisor * whole_quotient(divide(dividend, divisor)?, f64::floor))
}

/// REM, which has the sign of the dividend.
pub fn remainder(dividend: f64, divisor: f64) -> Result<f64> {
    Ok(dividend - divisor * whole_quotient(divide(dividend, divisor)?, f64::trunc))
}

/// RD's tolerance would lose the remainder of a large divisor, so only binary noise is forgiven.
fn whole_quotient(quotient: f64, cut: fn(f64) -> f64) -> f64 {
    if (quotient - quotient.round()).abs() <= quotient.abs() * 4.0 * f64::EPSILON {
        quotient.round()
    } else {
        cut(quotient)
    }
}

pub fn log(value: f64) -> Result<f64> {
    require(value > 0.0, BAD_LOG).map(|()| value.ln())
}

pub fn sqr(value: f64) -> Result<f64> {
    require(value >= 0.0, BAD_ROOT).map(|()| value.sqrt())
}

pub fn max(values: &[f64]) -> f64 {
    values.iter().copied().fold(f64::MIN, f64::max)
}

pub fn min(values: &[f64]) -> f64 {
    values.iter().copied().fold(f64::MAX, f64::min)
}

pub fn inf() -> f64 {
    INF
}

pub fn pi() -> f64 {
    std::f64::consts::PI
}
