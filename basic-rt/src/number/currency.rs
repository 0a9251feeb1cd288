//! The CURRENCY type.

use core::fmt;

use super::arithmetic::{Arithmetic, in_range};
use super::convert::{Number, Style};
use super::decimal::Decimal;
use crate::stop::{OVERFLOW, Result, require};

pub(crate) const SCALE: i64 = 10_000;
const PLACES: i32 = 4;

/// CURRENCY: an exact amount, counted in ten-thousandths.
///
/// ```
/// let price = basic_rt::Currency(19_9900);
/// assert_eq!(price.to_string(), "19.9900");
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Currency(pub i64);

impl Currency {
    /// Reads a number such as `-12.5` or `1e3` without passing through binary floating point.
    #[doc(hidden)]
    pub fn parse(text: &str) -> Result<Self> {
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits: Vec<u8> = whole.bytes().chain(fraction.bytes()).filter(u8::is_ascii_digit).collect();
        let exponent = i64::from(in_range(exponent.parse::<i16>().ok())?);
        let kept = digits.len() as i64 - fraction.len() as i64 + exponent + i64::from(PLACES);
        let Ok(kept) = usize::try_from(kept) else { return Ok(Self(0)) };
        let mut units = 0_i128;
        for place in 0..kept {
            units = units * 10 + digits.get(place).map_or(0, |digit| i128::from(digit - b'0'));
            require(units <= i128::from(u64::MAX), OVERFLOW)?;
        }
        if let Some((&first, rest)) = digits.get(kept..).and_then(<[u8]>::split_first) {
            let is_tie = first == b'5' && rest.iter().all(|&digit| digit == b'0');
            units += i128::from(if is_tie { units % 2 == 1 } else { first >= b'5' });
        }
        Self::of_units(if text.starts_with('-') { -units } else { units })
    }

    pub(crate) fn from_f64(value: f64) -> Result<Self> {
        require(value.is_finite(), OVERFLOW)?;
        // Scaling the fraction alone keeps the last places of a large amount.
        let fraction = (value.fract() * SCALE as f64).round_ties_even() as i128;
        Self::of_units((value.trunc() as i128).saturating_mul(SCALE.into()).saturating_add(fraction))
    }

    fn of_units(units: i128) -> Result<Self> {
        in_range(units.try_into().ok()).map(Self)
    }
}

/// Divides by the scale, rounding halves to even.
fn descale(units: i128) -> i128 {
    let scale = i128::from(SCALE);
    let (floor, rest) = (units.div_euclid(scale), units.rem_euclid(scale));
    floor + i128::from(2 * rest > scale || (2 * rest == scale && floor % 2 != 0))
}

impl fmt::Display for Currency {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let (units, scale) = (self.0.unsigned_abs(), SCALE.unsigned_abs());
        out.pad_integral(self.0 >= 0, "", &format!("{}.{:04}", units / scale, units % scale))
    }
}

impl From<i16> for Currency {
    fn from(value: i16) -> Self {
        Self(i64::from(value) * SCALE)
    }
}

impl From<i32> for Currency {
    fn from(value: i32) -> Self {
        Self(i64::from(value) * SCALE)
    }
}

impl Arithmetic for Currency {
    #[inline]
    fn plus(self, other: Self) -> Result<Self> {
        in_range(self.0.checked_add(other.0)).map(Self)
    }

    #[inline]
    fn minus(self, other: Self) -> Result<Self> {
        in_range(self.0.checked_sub(other.0)).map(Self)
    }

    fn times(self, other: Self) -> Result<Self> {
        Self::of_units(descale(i128::from(self.0) * i128::from(other.0)))
    }

    #[inline]
    fn negated(self) -> Result<Self> {
        in_range(self.0.checked_neg()).map(Self)
    }
}

impl Number for Currency {
    const STYLE: Style = Style::Exact;

    fn to_f64(self) -> f64 {
        self.0 as f64 / SCALE as f64
    }

    fn to_decimal(self) -> Decimal {
        Decimal::scaled(self.0, PLACES)
    }

    fn to_i32(self) -> Result<i32> {
        in_range(descale(self.0.into()).try_into().ok())
    }

    fn to_currency(self) -> Result<Currency> {
        Ok(self)
    }
}
