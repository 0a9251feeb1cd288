//! A number as decimal digits, which every way of printing starts from.

use std::io::Write;

/// Enough beyond DOUBLE's 17 that rounding these digits rounds the stored value.
const CAPACITY: usize = 32;

/// The value `0.DIGITS * 10^point`. Zero has no digits, and the last digit is never 0.
#[derive(Clone, Copy, Debug)]
pub struct Decimal {
    pub(crate) negative: bool,
    digits: [u8; CAPACITY],
    count: usize,
    pub(crate) point: i32,
}

/// A digit in each byte, the first in the lowest. Each step halves every part at once, dividing by multiplying.
#[inline]
fn eight_digits(value: u64) -> u64 {
    let fours = (value / 10_000) | (value % 10_000) << 32;
    let hundreds = ((fours * 10_486) >> 20) & 0x7F_0000_007F;
    let pairs = hundreds | (fours - 100 * hundreds) << 16;
    let tens = ((pairs * 103) >> 10) & 0x000F_000F_000F_000F;
    tens | (pairs - 10 * tens) << 8
}

impl Decimal {
    /// The value `units / 10^places`.
    #[inline]
    pub(crate) fn scaled(units: i64, places: i32) -> Self {
        let size @ 1..10_000_000_000_000_000 = units.unsigned_abs() else { return Self::scaled_slowly(units, places) };
        let high = if size < 100_000_000 { 0 } else { eight_digits(size / 100_000_000) };
        let all = u128::from(high) | u128::from(eight_digits(size % 100_000_000)) << 64;
        let leading_zeros = all.trailing_zeros() / 8;
        let (own, mut digits) = (all >> (8 * leading_zeros), [b'0'; CAPACITY]);
        digits[..16].copy_from_slice(&(own | u128::from_le_bytes([b'0'; 16])).to_le_bytes());
        let count = 16 - own.leading_zeros() as usize / 8;
        Self { negative: units < 0, digits, count, point: 16 - leading_zeros as i32 - places }
    }

    fn scaled_slowly(units: i64, places: i32) -> Self {
        let mut rest = units.unsigned_abs();
        let count = rest.checked_ilog10().map_or(0, |log| log as usize + 1);
        let mut digits = [b'0'; CAPACITY];
        for digit in digits[..count].iter_mut().rev() {
            *digit += (rest % 10) as u8;
            rest /= 10;
        }
        Self { negative: units < 0, digits, count, point: count as i32 - places }.trimmed()
    }

    /// The value `0.ALL * 10^point`, cut to the digits that there is room for. The first is not 0.
    #[cfg(feature = "vax")]
    pub(crate) fn of_digits(negative: bool, all: &[u8], point: i32) -> Self {
        let count = all.len().min(CAPACITY);
        let mut digits = [b'0'; CAPACITY];
        digits[..count].copy_from_slice(&all[..count]);
        Self { negative, digits, count, point }.trimmed()
    }

    pub(crate) fn of_float(value: f64) -> Self {
        // Only bytes read from a file can be infinite or no number; show the largest value.
        let value = if value.is_finite() { value } else { f64::MAX.copysign(value) };
        if value.abs() < 1e18 && value == value as i64 as f64 {
            return Self::scaled(value as i64, 0);
        }
        if (1.0 / 2048.0..1e18).contains(&value.abs()) {
            return Self::of_fixed_point(value);
        }
        let mut text = Vec::with_capacity(CAPACITY + 8);
        let _ = write!(text, "{:.*e}", CAPACITY - 1, value.abs());
        let mut digits = [text[0]; CAPACITY];
        digits[1..].copy_from_slice(&text[2..=CAPACITY]);
        let exponent: i32 = String::from_utf8_lossy(&text[CAPACITY + 2..]).parse().unwrap_or(0);
        Self { negative: value < 0.0, digits, count: CAPACITY, point: exponent + 1 }.trimmed()
    }

    /// For a value whose whole part and fraction each fit in 64 bits, so that its digits come out exactly.
    fn of_fixed_point(value: f64) -> Self {
        const BLOCK: usize = 8;
        let whole = value.abs() as i64;
        let mut fraction = ((value.abs() - whole as f64) * 2_f64.powi(63)) as i64 as u64 * 2;
        let Self { digits: first, mut point, .. } = Self::scaled(whole, 0);
        let (mut digits, mut count) = ([b'0'; CAPACITY + BLOCK], point as usize);
        digits[..CAPACITY].copy_from_slice(&first);
        while whole == 0 && u128::from(fraction) * 10 < 1 << 64 {
            (fraction, point) = (fraction * 10, point - 1);
        }
        while fraction != 0 && count < CAPACITY {
            for digit in &mut digits[count..count + BLOCK] {
                let tenfold = u128::from(fraction) * 10;
                (*digit, fraction) = (b'0' + (tenfold >> 64) as u8, tenfold as u64);
            }
            count += BLOCK;
        }
        let digits = core::array::from_fn(|at| digits[at]);
        Self { negative: value < 0.0, digits, count: count.min(CAPACITY), point }.trimmed()
    }

    fn trimmed(mut self) -> Self {
        self.count = self.digits().iter().rposition(|&digit| digit != b'0').map_or(0, |last| last + 1);
        if self.count == 0 {
            self.point = 0;
        }
        self
    }

    #[inline]
    pub(crate) fn digits(&self) -> &[u8] {
        &self.digits[..self.count]
    }

    /// The digits at `places`, where 0 is the first significant one, padded with zeros.
    pub(crate) fn span(&self, places: core::ops::Range<i32>) -> impl Iterator<Item = u8> {
        places.map(|place| *usize::try_from(place).ok().and_then(|place| self.digits().get(place)).unwrap_or(&b'0'))
    }

    /// Keeps `significant` digits; a tie goes away from zero.
    #[inline]
    pub(crate) fn rounded(self, significant: i32) -> Self {
        if significant >= self.count as i32 { self } else { self.shortened(significant) }
    }

    fn shortened(mut self, significant: i32) -> Self {
        let Ok(kept) = usize::try_from(significant) else {
            return Self { count: 0, ..self }.trimmed();
        };
        let Some(&first_dropped) = self.digits().get(kept) else { return self };
        self.count = kept;
        if first_dropped >= b'5' {
            match self.digits().iter().rposition(|&digit| digit != b'9') {
                Some(last) => {
                    self.digits[last] += 1;
                    self.count = last + 1;
                }
                None => {
                    self.digits[0] = b'1';
                    self.count = 1;
                    self.point += 1;
                }
            }
        }
        self.trimmed()
    }
}
