//! The numeric functions and operators that have rules of their own.

use super::convert::{Kind, Numeric};
use super::{FLOATING_POINT_ERROR, INTEGER_ERROR};
use crate::number::arithmetic::Float;
use crate::stop::{Result, Stop, fail, require};

const EXP_TOO_LARGE: Stop = Stop::error(49);
const ILLEGAL_LOG: Stop = Stop::error(53);
const IMAGINARY_ROOT: Stop = Stop::error(54);
const LOOP_OVERFLOW: Stop = Stop::error(60);

/// The significant digits that PRINT shows of any real.
pub(crate) const PRINTED_DIGITS: i32 = 6;

#[inline]
fn narrowed<F: Float>(value: f64, too_large: Stop) -> Result<F> {
    let value = F::narrow(value);
    require(value.is_finite(), too_large)?;
    Ok(value)
}

/// `^` on reals. A power that is not defined is error 48, like one that is too large.
#[inline]
pub fn real_power<F: Float>(base: F, exponent: F) -> Result<F> {
    narrowed(base.into().powf(exponent.into()), FLOATING_POINT_ERROR)
}

/// `^` on integers. A negative power drops its fraction, as division does.
#[inline]
pub fn whole_power<I: Numeric + Into<i64>>(base: I, exponent: I) -> Result<I> {
    let (base, exponent): (i64, i64) = (base.into(), exponent.into());
    I::convert(match base {
        0 if exponent < 0 => return fail(FLOATING_POINT_ERROR),
        0 => i64::from(exponent == 0),
        1 | -1 => base.pow((exponent & 1) as u32),
        _ if exponent < 0 => 0,
        _ => base.checked_pow(exponent.try_into().unwrap_or(u32::MAX)).ok_or(INTEGER_ERROR)?,
    })
}

/// ABS, ABS% and MAG.
#[inline]
pub fn abs<N: Numeric>(value: N) -> Result<N> {
    if value < N::default() { N::default().subtracted(value) } else { Ok(value) }
}

/// SGN.
#[inline]
pub fn sgn<N: Numeric>(value: N) -> i32 {
    i32::from(value > N::default()) - i32::from(value < N::default())
}

/// SQR.
#[inline]
pub fn sqr<F: Float>(value: F) -> Result<F> {
    require(value.into() >= 0.0, IMAGINARY_ROOT)?;
    Ok(F::narrow(value.into().sqrt()))
}

/// LOG.
#[inline]
pub fn log<F: Float>(value: F) -> Result<F> {
    narrowed(value.into().ln(), ILLEGAL_LOG)
}

/// LOG10.
#[inline]
pub fn log10<F: Float>(value: F) -> Result<F> {
    narrowed(value.into().log10(), ILLEGAL_LOG)
}

/// EXP.
#[inline]
pub fn exp<F: Float>(value: F) -> Result<F> {
    narrowed(value.into().exp(), EXP_TOO_LARGE)
}

/// TAN.
#[inline]
pub fn tan<F: Float>(value: F) -> Result<F> {
    narrowed(value.into().tan(), FLOATING_POINT_ERROR)
}

/// MAX.
#[inline]
pub fn max<N: Numeric>(first: N, second: N) -> N {
    if second > first { second } else { first }
}

/// MIN.
#[inline]
pub fn min<N: Numeric>(first: N, second: N) -> N {
    if second < first { second } else { first }
}

/// MOD: the remainder, which has the sign of the dividend.
#[inline]
pub fn modulo<N: Numeric>(dividend: N, divisor: N) -> Result<N> {
    dividend.left_over(divisor)
}

/// SWAP%: the low word, with its bytes exchanged.
#[inline]
pub fn swap_bytes(value: i32) -> i32 {
    (value as i16).swap_bytes().into()
}

/// `==`: whether the two would print the same.
pub fn nearly_equal<N: Numeric>(first: N, second: N) -> bool {
    let printed = |value: N| value.to_digits().rounded(PRINTED_DIGITS);
    first == second
        || matches!(N::KIND, Kind::Real(_)) && {
            let (first, second) = (printed(first), printed(second));
            (first.negative, first.point, first.digits()) == (second.negative, second.point, second.digits())
        }
}

/// NEXT: whether the loop goes round again. The counter never takes a value beyond the limit.
#[inline]
pub fn advance<N: Numeric>(counter: &mut N, step: N, limit: N) -> Result<bool> {
    let next = counter.added(step).map_err(|stop| if N::KIND == Kind::Integer { LOOP_OVERFLOW } else { stop })?;
    let goes_on = if step < N::default() { next >= limit } else { next <= limit };
    if goes_on {
        *counter = next;
    }
    Ok(goes_on)
}
