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

impl Decimal {
    /// The value `units / 10^places`.
    pub(crate) fn scaled(units: i64, places: i32) -> Self {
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
        let mut text = Vec::with_capacity(CAPACITY + 8);
        let _ = write!(text, "{:.*e}", CAPACITY - 1, value.abs());
        let mut digits = [text[0]; CAPACITY];
        digits[1..].copy_from_slice(&text[2..=CAPACITY]);
        let exponent: i32 = String::from_utf8_lossy(&text[CAPACITY + 2..]).parse().unwrap_or(0);
        Self { negative: value < 0.0, digits, count: CAPACITY, point: exponent + 1 }.trimmed()
    }

    fn trimmed(mut self) -> Self {
        self.count = self.digits().iter().rposition(|&digit| digit != b'0').map_or(0, |last| last + 1);
        if self.count == 0 {
            self.point = 0;
        }
        self
    }

    pub(crate) fn digits(&self) -> &[u8] {
        &self.digits[..self.count]
    }

    /// The digits at `places`, where 0 is the first significant one, padded with zeros.
    pub(crate) fn span(&self, places: core::ops::Range<i32>) -> impl Iterator<Item = u8> {
        places.map(|place| *usize::try_from(place).ok().and_then(|place| self.digits().get(place)).unwrap_or(&b'0'))
    }

    /// Keeps `significant` digits; a tie goes away from zero.
    pub(crate) fn rounded(mut self, significant: i32) -> Self {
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
