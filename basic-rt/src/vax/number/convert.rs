//! What the numeric types have in common, and the conversions between them.

use super::decimal::Decimal;
use super::numeral::Numeral;
use super::{DECIMAL_ERROR, DIVISION_BY_0, FLOATING_POINT_ERROR, INTEGER_ERROR};
use crate::number::arithmetic::Arithmetic;
use crate::number::decimal::Decimal as Digits;
use crate::stop::{Result, fail, require};

/// The exponent must lie in -1022..=1023.
pub(crate) const fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}

/// The sizes that the F and D formats hold.
const NARROW_RANGE: core::ops::Range<f64> = power_of_two(-128)..power_of_two(127);
const G_RANGE: core::ops::Range<f64> = f64::MIN_POSITIVE / 4.0..power_of_two(1023);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Integer,
    /// With so many significant digits.
    Real(i32),
    Decimal,
}

/// Any of VAX BASIC's numeric types.
pub trait Numeric: Copy + Default + PartialOrd {
    const KIND: Kind;

    fn to_real(self) -> f64;
    /// Cut toward zero.
    fn to_integer(self) -> Result<i64>;
    /// A real goes by its shortest digits, with the places that there is room for.
    fn to_exact(self) -> Result<Decimal>;
    /// The digits of the value as stored.
    fn to_digits(self) -> Digits;
    /// Converts as an assignment does.
    fn convert(value: impl Numeric) -> Result<Self>;

    fn added(self, other: Self) -> Result<Self>;
    fn subtracted(self, other: Self) -> Result<Self>;
    fn multiplied(self, other: Self) -> Result<Self>;
    /// It has the sign of `self`.
    fn left_over(self, divisor: Self) -> Result<Self>;
}

#[inline]
fn integer<T>(value: Option<T>) -> Result<T> {
    value.map_or_else(|| fail(INTEGER_ERROR), Ok)
}

macro_rules! integers {
    ($($name:ident $basic:literal: $integer:ty),*) => {$(
        #[doc = concat!("To ", $basic, ", cut toward zero.")]
        #[inline]
        pub fn $name(value: impl Numeric) -> Result<$integer> {
            integer(value.to_integer()?.try_into().ok())
        }

        impl Numeric for $integer {
            const KIND: Kind = Kind::Integer;

            #[inline]
            fn to_real(self) -> f64 {
                self as f64
            }

            #[inline]
            fn to_integer(self) -> Result<i64> {
                Ok(self.into())
            }

            #[inline]
            fn to_exact(self) -> Result<Decimal> {
                Ok(Decimal::new(self.into(), 0))
            }

            fn to_digits(self) -> Digits {
                Digits::scaled(self.into(), 0)
            }

            #[inline]
            fn convert(value: impl Numeric) -> Result<Self> {
                $name(value)
            }

            #[inline]
            fn added(self, other: Self) -> Result<Self> {
                integer(self.checked_add(other))
            }

            #[inline]
            fn subtracted(self, other: Self) -> Result<Self> {
                integer(self.checked_sub(other))
            }

            #[inline]
            fn multiplied(self, other: Self) -> Result<Self> {
                integer(self.checked_mul(other))
            }

            #[inline]
            fn left_over(self, divisor: Self) -> Result<Self> {
                require(divisor != 0, DIVISION_BY_0)?;
                Ok(self.wrapping_rem(divisor))
            }
        }
    )*};
}

integers!(byte "BYTE": i8, word "WORD": i16, long "LONG": i32, quad "QUAD": i64);

macro_rules! reals {
    ($($name:ident $basic:literal: $real:ty, $digits:literal);*) => {$(
        #[doc = concat!("To ", $basic, ".")]
        #[inline]
        pub fn $name(value: impl Numeric) -> Result<$real> {
            let value = value.to_real() as $real;
            require(value.is_finite(), FLOATING_POINT_ERROR)?;
            Ok(value)
        }

        impl Numeric for $real {
            const KIND: Kind = Kind::Real($digits);

            #[inline]
            fn to_real(self) -> f64 {
                self.into()
            }

            #[inline]
            fn to_integer(self) -> Result<i64> {
                require((-power_of_two(63)..power_of_two(63)).contains(&self.to_real()), INTEGER_ERROR)?;
                Ok(self as i64)
            }

            fn to_exact(self) -> Result<Decimal> {
                let (value, places) = Numeral::parse(format!("{self:e}").as_bytes()).ok_or(DECIMAL_ERROR)?;
                Decimal::fitted(&value, places)
            }

            fn to_digits(self) -> Digits {
                Digits::of_float(self.into())
            }

            #[inline]
            fn convert(value: impl Numeric) -> Result<Self> {
                $name(value)
            }

            #[inline]
            fn added(self, other: Self) -> Result<Self> {
                $name(self + other)
            }

            #[inline]
            fn subtracted(self, other: Self) -> Result<Self> {
                $name(self - other)
            }

            #[inline]
            fn multiplied(self, other: Self) -> Result<Self> {
                $name(self * other)
            }

            #[inline]
            fn left_over(self, divisor: Self) -> Result<Self> {
                require(divisor != 0.0, DIVISION_BY_0)?;
                $name(self % divisor)
            }
        }
    )*};
}

reals!(sfloat "SFLOAT": f32, 6; tfloat "TFLOAT": f64, 15);

impl Numeric for Decimal {
    const KIND: Kind = Kind::Decimal;

    fn to_real(self) -> f64 {
        self.to_f64()
    }

    fn to_integer(self) -> Result<i64> {
        integer(self.trunc().units().try_into().ok())
    }

    #[inline]
    fn to_exact(self) -> Result<Decimal> {
        Ok(self)
    }

    fn to_digits(self) -> Digits {
        match self.units().try_into() {
            Ok(units) => Digits::scaled(units, self.places().into()),
            Err(_) => self.numeral().to_digits(),
        }
    }

    fn convert(value: impl Numeric) -> Result<Self> {
        value.to_exact()
    }

    #[inline]
    fn added(self, other: Self) -> Result<Self> {
        self.plus(other)
    }

    fn subtracted(self, other: Self) -> Result<Self> {
        self.minus(other)
    }

    fn multiplied(self, other: Self) -> Result<Self> {
        self.times(other)
    }

    fn left_over(self, divisor: Self) -> Result<Self> {
        self.remainder(divisor)
    }
}

/// A size below the range is 0. The usual value passes through branches alone, so nothing waits on the test.
#[inline]
fn in_format<F: Default + PartialOrd>(value: F, size: F, range: core::ops::Range<F>) -> Result<F> {
    if range.contains(&size) {
        return Ok(value);
    }
    core::hint::cold_path();
    if size < range.start { Ok(F::default()) } else { Err(FLOATING_POINT_ERROR) }
}

/// To SINGLE.
#[inline]
pub fn single(value: impl Numeric) -> Result<f32> {
    let value = value.to_real() as f32;
    in_format(value, value.abs(), NARROW_RANGE.start as f32..NARROW_RANGE.end as f32)
}

/// To DOUBLE, which has the range of a SINGLE.
#[inline]
pub fn double(value: impl Numeric) -> Result<f64> {
    let value = value.to_real();
    in_format(value, value.abs(), NARROW_RANGE)
}

/// To GFLOAT.
#[inline]
pub fn gfloat(value: impl Numeric) -> Result<f64> {
    let value = value.to_real();
    in_format(value, value.abs(), G_RANGE)
}

/// To DECIMAL(digits, places), cutting the places that are over.
#[inline]
pub fn decimal(value: impl Numeric, digits: u8, places: u8) -> Result<Decimal> {
    let value = value.to_exact()?.units_at(places).map(|units| Decimal::new(units, places));
    value.filter(|value| value.fits(digits)).ok_or(DECIMAL_ERROR)
}

/// To DECIMAL(digits, places) under DECIMAL ROUNDING. A tie goes away from zero.
pub fn decimal_rounded(value: impl Numeric, digits: u8, places: u8) -> Result<Decimal> {
    let value = value.to_exact()?;
    if value.places() <= places {
        return decimal(value, digits, places);
    }
    let tenths = value.units_at(places + 1).ok_or(DECIMAL_ERROR)?;
    decimal(Decimal::new(tenths / 10 + tenths % 10 / 5, places), digits, places)
}
