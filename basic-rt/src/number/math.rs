//! The numeric functions. Each gives the type of its argument.

use super::arithmetic::{Arithmetic, Float, finite, in_range};
use super::currency::{Currency, SCALE};
use crate::stop::{ILLEGAL_FUNCTION_CALL, Result, require};

/// ABS of an exact type, whose least value has no positive twin.
#[inline]
pub fn abs<N: Arithmetic + Default + PartialOrd>(value: N) -> Result<N> {
    if value < N::default() { value.negated() } else { Ok(value) }
}

/// SGN.
#[inline]
pub fn sgn<N: From<i16> + PartialOrd>(value: N) -> N {
    let zero = N::from(0);
    N::from(i16::from(value > zero) - i16::from(value < zero))
}

/// INT of a CURRENCY.
pub fn int(value: Currency) -> Result<Currency> {
    in_range(value.0.checked_sub(value.0.rem_euclid(SCALE))).map(Currency)
}

/// FIX of a CURRENCY.
pub fn fix(value: Currency) -> Currency {
    Currency(value.0 - value.0 % SCALE)
}

/// SQR.
#[inline]
pub fn sqr<F: Float>(value: F) -> Result<F> {
    require(value.into() >= 0.0, ILLEGAL_FUNCTION_CALL)?;
    Ok(F::narrow(value.into().sqrt()))
}

/// LOG.
pub fn log<F: Float>(value: F) -> Result<F> {
    require(value.into() > 0.0, ILLEGAL_FUNCTION_CALL)?;
    Ok(F::narrow(value.into().ln()))
}

/// EXP.
pub fn exp<F: Float>(value: F) -> Result<F> {
    finite(F::narrow(value.into().exp()))
}

/// SIN.
pub fn sin<F: Float>(value: F) -> F {
    F::narrow(value.into().sin())
}

/// COS.
pub fn cos<F: Float>(value: F) -> F {
    F::narrow(value.into().cos())
}

/// TAN.
pub fn tan<F: Float>(value: F) -> F {
    F::narrow(value.into().tan())
}

/// ATN.
pub fn atn<F: Float>(value: F) -> F {
    F::narrow(value.into().atan())
}
