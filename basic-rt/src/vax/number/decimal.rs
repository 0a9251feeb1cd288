//! DECIMAL: up to 31 digits, exactly.

use core::cmp::Ordering;
use core::fmt;
use core::str::FromStr;

use super::numeral::Numeral;
use super::{DECIMAL_ERROR, DIVISION_BY_0};
use crate::number::arithmetic::Arithmetic;
use crate::stop::{Result, require};

pub(crate) const MAX_DIGITS: u8 = 31;

const POWERS_OF_TEN: [i128; 39] = {
    let mut powers = [1; 39];
    let mut index = 1;
    while index < powers.len() {
        powers[index] = powers[index - 1] * 10;
        index += 1;
    }
    powers
};

#[inline]
fn power_of_ten(exponent: u8) -> Option<i128> {
    POWERS_OF_TEN.get(usize::from(exponent)).copied()
}

/// Most factors are small enough that nothing can overflow.
#[inline]
fn product(left: i128, right: i128) -> Option<i128> {
    match (i64::try_from(left), i64::try_from(right)) {
        (Ok(left), Ok(right)) => Some(i128::from(left) * i128::from(right)),
        _ => left.checked_mul(right),
    }
}

/// A DECIMAL value, which knows how many places it has. Values that differ only in those are equal.
///
/// ```
/// use basic_rt::vax::Decimal;
///
/// let price: Decimal = "19.90".parse().unwrap();
/// assert_eq!((price.units(), price.places()), (1990, 2));
/// assert_eq!(price, Decimal::new(199, 1));
/// assert_eq!(price.to_string(), "19.90");
/// ```
#[derive(Clone, Copy, Default)]
pub struct Decimal {
    units: i128,
    places: u8,
}

impl Decimal {
    /// The value `units / 10^places`.
    pub const fn new(units: i128, places: u8) -> Self {
        Self { units, places }
    }

    /// The digits, as if there were no point.
    pub const fn units(self) -> i128 {
        self.units
    }

    /// How many of the digits follow the point.
    pub const fn places(self) -> u8 {
        self.places
    }

    pub(crate) fn numeral(self) -> Numeral {
        Numeral::scaled(self.units, self.places.into())
    }

    /// With as many of `places` as there is room for.
    pub(crate) fn fitted(value: &Numeral, places: i32) -> Result<Self> {
        let room = i32::from(MAX_DIGITS) - value.point().max(0);
        let places = u8::try_from(places.min(room)).map_err(|_| DECIMAL_ERROR)?;
        Ok(Self::new(value.units(places.into()).ok_or(DECIMAL_ERROR)?, places))
    }

    #[inline]
    pub(crate) fn fits(self, digits: u8) -> bool {
        power_of_ten(digits.min(MAX_DIGITS)).is_some_and(|limit| self.units.unsigned_abs() < limit.unsigned_abs())
    }

    /// The value in units of `10^-places`, cut toward zero.
    #[inline]
    pub(crate) fn units_at(self, places: u8) -> Option<i128> {
        match places.cmp(&self.places) {
            Ordering::Equal => Some(self.units),
            Ordering::Less if let (Ok(units), 1..=18) = (i64::try_from(self.units), self.places - places) => {
                Some((units / power_of_ten(self.places - places)? as i64).into())
            }
            Ordering::Less => Some(power_of_ten(self.places - places).map_or(0, |scale| self.units / scale)),
            Ordering::Greater if self.units == 0 => Some(0),
            Ordering::Greater => product(self.units, power_of_ten(places - self.places)?),
        }
    }

    /// A result worked out in an `i128`, unless it has too many digits.
    #[inline]
    fn exact(units: Option<i128>, places: u8) -> Option<Self> {
        Some(Self::new(units?, places)).filter(|value| places <= MAX_DIGITS && value.fits(MAX_DIGITS))
    }

    /// `/`: as many places as the quotient needs and there is room for, cut toward zero.
    pub fn quotient(self, divisor: Self) -> Result<Self> {
        require(divisor.units != 0, DIVISION_BY_0)?;
        self.short_quotient(divisor).map_or_else(|| self.long_quotient(divisor), Ok)
    }

    pub(super) fn long_quotient(self, divisor: Self) -> Result<Self> {
        let (quotient, _) = self.numeral().divided(&divisor.numeral(), MAX_DIGITS.into()).ok_or(DIVISION_BY_0)?;
        Self::fitted(&quotient, quotient.places())
    }

    /// Takes as many digits at each step as an `i128` has room for. `None` if the quotient is too large.
    fn short_quotient(self, divisor: Self) -> Option<Self> {
        let digits = |size: u128| u64::try_from(size).map_or_else(|_| size.checked_ilog10(), u64::checked_ilog10);
        let digits = |size: u128| digits(size).map_or(0, |log| log as i32 + 1);
        let (size, by, most) = (self.units.unsigned_abs(), divisor.units.unsigned_abs(), i32::from(MAX_DIGITS));
        let (mut units, mut places) = (size / by, i32::from(self.places) - i32::from(divisor.places));
        let mut rest = size - units * by;
        (self.fits(MAX_DIGITS) && divisor.fits(MAX_DIGITS) && places <= most).then_some(())?;
        while rest != 0 || places < 0 {
            let step @ 1.. = (most - places.max(digits(units))).min(38 - digits(by)) else { break };
            let scale = power_of_ten(step as u8)?.unsigned_abs();
            let more = rest * scale / by;
            (units, rest, places) = (units * scale + more, rest * scale - more * by, places + step);
        }
        for zeros in [16, 8, 4, 2, 1].into_iter().take_while(|_| rest == 0) {
            let scale = power_of_ten(zeros)?.unsigned_abs();
            if places >= zeros.into() && units.trailing_zeros() >= zeros.into() && units.is_multiple_of(scale) {
                (units, places) = (units / scale, places - i32::from(zeros));
            }
        }
        let sign = self.units.signum() * divisor.units.signum();
        Some(Self::new(sign * units as i128, places.try_into().ok()?))
    }

    pub(crate) fn remainder(self, divisor: Self) -> Result<Self> {
        let (_, rest) = self.numeral().divided(&divisor.numeral(), 0).ok_or(DIVISION_BY_0)?;
        Self::fitted(&rest, self.places.max(divisor.places).into())
    }

    /// FIX.
    pub fn trunc(self) -> Self {
        Self::new(self.units_at(0).unwrap_or(0), 0)
    }

    /// INT.
    pub fn floor(self) -> Self {
        let tiny = -i128::from(self.units < 0);
        Self::new(power_of_ten(self.places).map_or(tiny, |scale| self.units.div_euclid(scale)), 0)
    }

    pub(crate) fn to_f64(self) -> f64 {
        // Where both are exact in an `f64`, so is the rounding of their quotient.
        match power_of_ten(self.places) {
            Some(scale) if self.fits(15) && self.places <= 18 => self.units as i64 as f64 / scale as i64 as f64,
            _ => self.to_string().parse().unwrap_or(0.0),
        }
    }
}

impl Arithmetic for Decimal {
    #[inline]
    fn plus(self, other: Self) -> Result<Self> {
        let places = self.places.max(other.places);
        let sum = self.units_at(places).zip(other.units_at(places)).and_then(|(left, right)| left.checked_add(right));
        Self::exact(sum, places).map_or_else(|| Self::fitted(&self.numeral().plus(&other.numeral()), places.into()), Ok)
    }

    #[inline]
    fn minus(self, other: Self) -> Result<Self> {
        self.plus(other.negated()?)
    }

    #[inline]
    fn times(self, other: Self) -> Result<Self> {
        let places = self.places.saturating_add(other.places);
        Self::exact(product(self.units, other.units), places)
            .map_or_else(|| Self::fitted(&self.numeral().times(&other.numeral()), places.into()), Ok)
    }

    #[inline]
    fn negated(self) -> Result<Self> {
        require(self.units != i128::MIN, DECIMAL_ERROR)?;
        Ok(Self::new(-self.units, self.places))
    }
}

impl Ord for Decimal {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let places = self.places.max(other.places);
        match self.units_at(places).zip(other.units_at(places)) {
            Some((left, right)) => left.cmp(&right),
            None => self.numeral().compare(&other.numeral()),
        }
    }
}

impl PartialOrd for Decimal {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Decimal {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Decimal {}

/// Shows every place: `-0.50`.
impl fmt::Display for Decimal {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let places = usize::from(self.places);
        let mut text = format!("{:01$}", self.units.unsigned_abs(), places + 1);
        if places > 0 {
            text.insert(text.len() - places, '.');
        }
        out.pad_integral(self.units >= 0, "", &text)
    }
}

impl fmt::Debug for Decimal {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

/// The text is no number, or one of more than 31 digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ParseDecimalError;

impl fmt::Display for ParseDecimalError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "not a decimal number of at most {MAX_DIGITS} digits")
    }
}

impl std::error::Error for ParseDecimalError {}

/// Keeps the places that are written, and never drops a digit that counts.
impl FromStr for Decimal {
    type Err = ParseDecimalError;

    fn from_str(text: &str) -> core::result::Result<Self, Self::Err> {
        let (value, places) = Numeral::parse(text.as_bytes()).ok_or(ParseDecimalError)?;
        let is_whole_value = |fitted: &Self| i32::from(fitted.places) >= value.places();
        Self::fitted(&value, places).ok().filter(is_whole_value).ok_or(ParseDecimalError)
    }
}
