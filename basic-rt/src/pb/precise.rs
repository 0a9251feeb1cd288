//! Real arithmetic whose result goes into a QUAD. The x87 holds all 64 bits of one, and an `f64` does not.

use super::number::{Number, cqud};

/// Beyond this an `f64` has overflowed anyway, unless the base is near 1.
const MAX_EXACT_POWER: f64 = 1024.0;

/// The sum of two `f64`s, of which the second is too small to change the first: about 106 bits.
#[derive(Clone, Copy, Debug)]
pub struct Precise(f64, f64);

impl Precise {
    pub fn of<N: Number>(value: N) -> Self {
        let high = value.real();
        Self(high, if N::PLACES == Some(0) { (i128::from(value.units()) - high as i128) as f64 } else { 0.0 })
    }

    fn sum(left: f64, right: f64) -> Self {
        let high = left + right;
        let part = high - left;
        Self(high, if high.is_finite() { (left - (high - part)) + (right - part) } else { 0.0 })
    }

    fn corrected(self, by: f64) -> Self {
        if by.is_finite() { Self::sum(self.0, self.1 + by) } else { self }
    }

    pub fn negated(self) -> Self {
        Self(-self.0, -self.1)
    }

    pub fn plus(self, other: Self) -> Self {
        Self::sum(self.0, other.0).corrected(self.1 + other.1)
    }

    pub fn minus(self, other: Self) -> Self {
        self.plus(other.negated())
    }

    pub fn times(self, other: Self) -> Self {
        let high = self.0 * other.0;
        Self(high, 0.0).corrected(self.0.mul_add(other.0, -high) + self.0 * other.1 + self.1 * other.0)
    }

    pub fn over(self, other: Self) -> Self {
        let guess = Self(self.0 / other.0, 0.0);
        guess.corrected(self.minus(guess.times(other)).0 / other.0)
    }

    pub fn power(self, exponent: Self) -> Self {
        if exponent.0.fract() != 0.0 || !(0.0..=MAX_EXACT_POWER).contains(&exponent.0) {
            return Self(self.0.powf(exponent.0), 0.0);
        }
        (0..exponent.0 as u32).fold(Self(1.0, 0.0), |product, _| product.times(self))
    }

    /// INT.
    pub fn floor(self) -> Self {
        if self.0.fract() == 0.0 { Self::sum(self.0, self.1.floor()) } else { Self(self.0.floor(), 0.0) }
    }

    /// FIX.
    pub fn trunc(self) -> Self {
        if self.0 < 0.0 { self.negated().floor().negated() } else { self.floor() }
    }

    /// As [`cqud`]: halves go to even, and what does not fit gives the lowest.
    pub fn rounded(self) -> i64 {
        // Where an `f64` has room for the fraction, a result that is meant to be a half has been rounded to one.
        if self.0.abs() < f64::from(u32::MAX) || !self.0.is_finite() {
            return cqud(self.0);
        }
        let floor = self.floor();
        let (whole, rest) = ((floor.0 as i128).saturating_add(floor.1 as i128), self.minus(floor).0);
        let rounds_up = rest > 0.5 || (rest == 0.5 && whole & 1 == 1);
        whole.saturating_add(rounds_up.into()).try_into().unwrap_or(i64::MIN)
    }
}
