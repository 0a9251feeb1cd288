//! Conversions between the numeric types. Halves round to even.

use super::arithmetic::{finite, in_range};
use super::currency::Currency;
use super::decimal::Decimal;
use crate::stop::{OVERFLOW, Result, require};

/// Any of BASIC's numeric types.
pub trait Number: Copy {
    /// How it is printed.
    const STYLE: Style;

    fn to_f64(self) -> f64;

    /// The digits of the value as stored.
    fn to_decimal(self) -> Decimal;

    /// The value, for a type that has only whole ones.
    #[inline]
    fn to_whole(self) -> Option<i32> {
        None
    }

    #[inline]
    fn to_i32(self) -> Result<i32> {
        let value = self.to_f64();
        require((-2_147_483_648.5..2_147_483_647.5).contains(&value), OVERFLOW)?;
        // Adding 1.5 * 2^52 leaves the value, rounded half to even, in the low bits.
        Ok((value + 6_755_399_441_055_744.0).to_bits() as i32)
    }

    fn to_currency(self) -> Result<Currency> {
        Currency::from_f64(self.to_f64())
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Exact,
    Single,
    Double,
}

macro_rules! integer_numbers {
    ($($integer:ty),*) => {$(
        impl Number for $integer {
            const STYLE: Style = Style::Exact;

            #[inline]
            fn to_f64(self) -> f64 {
                self.into()
            }

            fn to_decimal(self) -> Decimal {
                Decimal::scaled(self.into(), 0)
            }

            #[inline]
            fn to_whole(self) -> Option<i32> {
                Some(self.into())
            }

            #[inline]
            fn to_i32(self) -> Result<i32> {
                Ok(self.into())
            }

            fn to_currency(self) -> Result<Currency> {
                Ok(Currency::from(self))
            }
        }
    )*};
}

macro_rules! float_numbers {
    ($($float:ty: $style:ident),*) => {$(
        impl Number for $float {
            const STYLE: Style = Style::$style;

            #[inline]
            fn to_f64(self) -> f64 {
                self.into()
            }

            fn to_decimal(self) -> Decimal {
                Decimal::of_float(self.into())
            }
        }
    )*};
}

integer_numbers!(i16, i32);
float_numbers!(f32: Single, f64: Double);

/// CINT.
#[inline]
pub fn cint(value: impl Number) -> Result<i16> {
    in_range(value.to_i32()?.try_into().ok())
}

/// CLNG.
#[inline]
pub fn clng(value: impl Number) -> Result<i32> {
    value.to_i32()
}

/// CSNG.
#[inline]
pub fn csng(value: impl Number) -> Result<f32> {
    finite(value.to_f64() as f32)
}

/// CDBL.
#[inline]
pub fn cdbl(value: impl Number) -> f64 {
    value.to_f64()
}

/// CCUR.
pub fn ccur(value: impl Number) -> Result<Currency> {
    value.to_currency()
}
