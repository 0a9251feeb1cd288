//! BR's one numeric type: its tolerant comparisons, its decimal rounding, and its functions.

use super::digits::Digits;
use super::errors::{BAD_ARGUMENT, BAD_LOG, BAD_ROOT, NOT_A_NUMBER, ZERO_DIVIDE};
use super::{Result, Str};
use crate::stop::require;

/// The RD setting: the decimals that comparisons, INT, IP and STR$ take notice of.
pub(super) const RD: usize = 6;
const TOLERANCE: f64 = 0.5e-6;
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
    (value + 0.5_f64.copysign(value)) as i32
}

/// The value of a statement that is only an expression.
pub fn discard<T>(_value: T) {}

/// STR$.
pub fn str_of(value: f64) -> Str {
    if value.abs() >= 1e15 || value.is_nan() {
        let scientific = format!("{:.14e}", real(value).unwrap_or(INF));
        let (mantissa, exponent) = scientific.split_once('e').unwrap_or((&scientific, ""));
        return format!("{}E+{exponent}", mantissa.trim_end_matches('0')).into_bytes().into();
    }
    let places = if value == (value as i64) as f64 { 0 } else { RD };
    let (digits, mut field) = (Digits::of(value, places as i32), [0; 24]);
    digits.write_fixed(value < 0.0 && !digits.is_zero(), places, &mut field);
    let mut text = field.trim_ascii_start();
    if places > 0 {
        text = &text[..text.iter().rposition(|&byte| byte != b'0').map_or(0, |last| last + 1)];
    }
    Str::new(text.strip_suffix(b".").map_or(text, |whole| if whole.is_empty() { b"0" } else { whole }))
}

/// Blanks alone are zero.
pub fn val(text: &[u8]) -> Result<f64> {
    let text = text.trim_ascii();
    require(text.iter().all(|byte| matches!(byte, b'0'..=b'9' | b'+' | b'-' | b'.' | b'e' | b'E')), NOT_A_NUMBER)?;
    let number = if text.is_empty() { Some(0.0) } else { str::from_utf8(text).ok().and_then(|text| text.parse().ok()) };
    number.filter(|number: &f64| number.is_finite()).ok_or(NOT_A_NUMBER)
}

#[inline]
pub fn round(value: f64, places: f64) -> f64 {
    let places = whole(places).clamp(-308, 308);
    let size = Digits::of(value, places).value(places);
    if value < 0.0 { 0.0 - size } else { size }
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

#[inline]
pub fn int(value: f64) -> f64 {
    floor(value + TOLERANCE)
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
#[inline]
pub fn modulo(dividend: f64, divisor: f64) -> Result<f64> {
    Ok(dividend - divisor * whole_quotient(divide(dividend, divisor)?, floor))
}

/// REM, which has the sign of the dividend.
pub fn remainder(dividend: f64, divisor: f64) -> Result<f64> {
    Ok(dividend - divisor * whole_quotient(divide(dividend, divisor)?, f64::trunc))
}

/// RD's tolerance would lose the remainder of a large divisor, so only binary noise is forgiven.
#[inline]
fn whole_quotient(quotient: f64, cut: impl Fn(f64) -> f64) -> f64 {
    let nearest = floor(quotient + 0.5);
    if (quotient - nearest).abs() <= quotient.abs() * 4.0 * f64::EPSILON { nearest } else { cut(quotient) }
}

/// On the usual targets [`f64::floor`] is a call.
#[inline]
fn floor(value: f64) -> f64 {
    let cut = value as i64 as f64;
    if value.abs() < 1e15 { cut - truth(cut > value) } else { value.floor() }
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
