//! A number rounded in decimal. Rounding starts from 15 significant digits, so that 1.005 is a tie as it is on paper.

const SIGNIFICANT_DIGITS: i32 = 15;
const POWERS_OF_TEN: [f64; 16] = [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

#[inline]
pub fn power_of_ten(exponent: usize) -> f64 {
    POWERS_OF_TEN.get(exponent).copied().unwrap_or_else(|| 10_f64.powi(exponent as i32))
}

/// Yields its digits from the right, with no sign and no leading zeros.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Digits {
    significant: u64,
    /// How many follow the significant digits.
    zeros: u32,
}

impl Digits {
    /// Of `value` times ten to `places`.
    #[inline]
    pub fn of(value: f64, places: i32) -> Self {
        Self::in_binary(value.abs(), places).unwrap_or_else(|| Self::in_decimal(value.abs(), places))
    }

    /// `None` where the error of binary arithmetic could change the result.
    #[inline]
    fn in_binary(size: f64, places: i32) -> Option<Self> {
        let scaled = size * POWERS_OF_TEN.get(places as usize)?;
        let whole = scaled as i64;
        let past_tie = scaled - whole as f64 - 0.5;
        let is_tie = past_tie.abs() <= scaled * 3e-16;
        let is_certain = scaled < 1e14 && (is_tie || past_tie.abs() > (scaled * 6e-15).min(0.06));
        is_certain.then(|| Self { significant: whole as u64 + u64::from(is_tie || past_tie > 0.0), zeros: 0 })
    }

    #[cold]
    fn in_decimal(size: f64, places: i32) -> Self {
        let scientific = format!("{:.*e}", SIGNIFICANT_DIGITS as usize - 1, size.min(f64::MAX));
        let (mantissa, exponent) = scientific.split_once('e').unwrap_or_default();
        let mantissa: u64 = mantissa.replace('.', "").parse().unwrap_or(0);
        let shift = exponent.parse::<i32>().unwrap_or(0) + places + 1 - SIGNIFICANT_DIGITS;
        let unit = 10_u64.checked_pow((-shift).max(0).unsigned_abs());
        let significant = unit.map_or(0, |unit| (mantissa + unit / 2) / unit);
        Self { significant, zeros: if significant == 0 { 0 } else { shift.max(0).unsigned_abs() } }
    }

    #[inline]
    pub fn is_zero(self) -> bool {
        self.significant == 0
    }

    /// The number that these are the digits of, with `places` decimals.
    #[inline]
    pub fn value(self, places: i32) -> f64 {
        match POWERS_OF_TEN.get(places as usize) {
            Some(unit) if self.zeros == 0 => self.significant as i64 as f64 / unit,
            _ => format!("{}e{}", self.significant, self.zeros as i32 - places).parse().unwrap_or(f64::MAX),
        }
    }

    /// How many bytes [`Self::write_fixed`] needs, the sign apart.
    pub fn fixed_width(self, places: usize) -> usize {
        let count = self.significant.checked_ilog10().map_or(0, |log| log + 1 + self.zeros) as usize;
        count.max(places).max(1) + usize::from(places > 0)
    }

    /// At the right of `field`, with exactly `places` decimals and no zero before the point. `None` if it does not fit.
    pub fn write_fixed(mut self, is_negative: bool, places: usize, field: &mut [u8]) -> Option<()> {
        let mut cells = field.iter_mut().rev();
        for _ in 0..places.max(1) {
            *cells.next()? = self.next().unwrap_or(b'0');
        }
        if places > 0 {
            *cells.next()? = b'.';
        }
        for digit in self {
            *cells.next()? = digit;
        }
        if is_negative {
            *cells.next()? = b'-';
        }
        cells.for_each(|cell| *cell = b' ');
        Some(())
    }
}

impl Iterator for Digits {
    type Item = u8;

    #[inline]
    fn next(&mut self) -> Option<u8> {
        if self.zeros > 0 {
            self.zeros -= 1;
            return Some(b'0');
        }
        let digit = (self.significant > 0).then_some(b'0' + (self.significant % 10) as u8);
        self.significant /= 10;
        digit
    }
}

#[cfg(test)]
mod tests {
    use super::Digits;

    #[test]
    fn the_binary_shortcut_agrees_with_decimal_rounding() {
        let mut seed = 1_u64;
        for round in 0..50_000_u64 {
            seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            let (places, whole) = ((round % 7) as i32, (seed >> 15) >> (round % 47));
            let tie = (whole as f64 + 0.5) / 10_f64.powi(places);
            let size = f64::from_bits(tie.to_bits() - 40 + (seed >> 8) % 80);
            assert_eq!(Digits::of(size, places), Digits::in_decimal(size, places), "{size} to {places}");
        }
    }
}
