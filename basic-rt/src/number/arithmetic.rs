//! Operators that can raise Overflow or Division by zero.

use core::ops::Div;

use crate::stop::{DIVISION_BY_ZERO, ILLEGAL_FUNCTION_CALL, OVERFLOW, REAL_OVERFLOW, Result, fail, require};

/// `+`, `-` and `*` on the exact types.
pub trait Arithmetic: Sized {
    fn plus(self, other: Self) -> Result<Self>;
    fn minus(self, other: Self) -> Result<Self>;
    fn times(self, other: Self) -> Result<Self>;
    fn negated(self) -> Result<Self>;
}

/// `\` and MOD.
pub trait Whole: Sized {
    fn quotient(self, divisor: Self) -> Result<Self>;
    fn modulo(self, divisor: Self) -> Result<Self>;
}

#[inline]
pub(crate) fn in_range<T>(value: Option<T>) -> Result<T> {
    match value {
        Some(value) => Ok(value),
        None => fail(OVERFLOW),
    }
}

macro_rules! integer_operators {
    ($($integer:ty),*) => {$(
        impl Arithmetic for $integer {
            #[inline]
            fn plus(self, other: Self) -> Result<Self> {
                in_range(self.checked_add(other))
            }

            #[inline]
            fn minus(self, other: Self) -> Result<Self> {
                in_range(self.checked_sub(other))
            }

            #[inline]
            fn times(self, other: Self) -> Result<Self> {
                in_range(self.checked_mul(other))
            }

            #[inline]
            fn negated(self) -> Result<Self> {
                in_range(self.checked_neg())
            }
        }

        impl Whole for $integer {
            #[inline]
            fn quotient(self, divisor: Self) -> Result<Self> {
                require(divisor != 0, DIVISION_BY_ZERO)?;
                in_range(self.checked_div(divisor))
            }

            #[inline]
            fn modulo(self, divisor: Self) -> Result<Self> {
                require(divisor != 0, DIVISION_BY_ZERO)?;
                Ok(self.wrapping_rem(divisor))
            }
        }
    )*};
}

integer_operators!(i8, i16, i32, i64);

/// SINGLE or DOUBLE.
pub trait Float: Copy + Div<Output = Self> + Into<f64> {
    /// Rounds to this precision; too large a value becomes infinite.
    fn narrow(value: f64) -> Self;
    fn is_finite(self) -> bool;
}

impl Float for f32 {
    #[inline]
    fn narrow(value: f64) -> Self {
        value as f32
    }

    #[inline]
    fn is_finite(self) -> bool {
        self.is_finite()
    }
}

impl Float for f64 {
    #[inline]
    fn narrow(value: f64) -> Self {
        value
    }

    #[inline]
    fn is_finite(self) -> bool {
        self.is_finite()
    }
}

/// Raises Overflow for an infinity. One check serves a whole formula, since
/// `+`, `-` and `*` never make an infinity finite again.
#[inline]
pub fn finite<F: Float>(value: F) -> Result<F> {
    require(value.is_finite(), REAL_OVERFLOW)?;
    Ok(value)
}

/// `/`.
#[inline]
pub fn divide<F: Float>(dividend: F, divisor: F) -> Result<F> {
    require(divisor.into() != 0.0, DIVISION_BY_ZERO)?;
    finite(dividend / divisor)
}

/// `^`.
pub fn power<F: Float>(base: F, exponent: F) -> Result<F> {
    let (base, exponent): (f64, f64) = (base.into(), exponent.into());
    require(base != 0.0 || exponent >= 0.0, DIVISION_BY_ZERO)?;
    require(base >= 0.0 || exponent.fract() == 0.0, ILLEGAL_FUNCTION_CALL)?;
    finite(F::narrow(base.powf(exponent)))
}

/// A comparison as a number: -1 or 0.
#[inline]
pub fn truth(condition: bool) -> i16 {
    -i16::from(condition)
}

/// The test of a FOR loop whose step may have either sign.
#[inline]
pub fn within<N: Default + PartialOrd>(counter: N, limit: N, step: N) -> bool {
    if step < N::default() { counter >= limit } else { counter <= limit }
}
