//! The forms that a value has in a MAP, and so in a file.

use super::number::convert::{Numeric, power_of_two};
use super::number::decimal::Decimal;
use crate::text::edit::overwrite;

/// How bytes stand for a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// Text, a little-endian integer, an IEEE real of 4 or 8 bytes, or a record.
    Plain,
    Single,
    Double,
    GFloat,
    HFloat,
    XFloat,
    /// Packed decimal, with so many digits, of which so many follow the point.
    Decimal(u8, u8),
}

/// A real that is a sign, an exponent and a fraction, and stands for `0.1FRACTION * 2^(exponent - bias)`.
struct Layout {
    bytes: usize,
    exponent_bits: u32,
    bias: i32,
    /// A VAX real is made of little-endian words, the highest first.
    is_vax: bool,
}

impl Layout {
    /// `None` where Rust has the type.
    fn of(format: Format, length: usize) -> Option<Self> {
        let (bytes, exponent_bits, bias, is_vax) = match format {
            Format::Single => (4, 8, 128, true),
            Format::Double => (8, 8, 128, true),
            Format::GFloat => (8, 11, 1024, true),
            Format::HFloat => (16, 15, 16384, true),
            Format::Plain if length < 16 => return None,
            _ => (16, 15, 16382, false),
        };
        Some(Self { bytes, exponent_bits, bias, is_vax })
    }

    /// Where the byte at `index` lies among 128 bits that start with the sign.
    fn shift(&self, index: usize) -> usize {
        8 * if self.is_vax { 15 - (index ^ 1) } else { index }
    }

    /// IEEE keeps the very last for infinities.
    fn top_exponent(&self) -> i32 {
        (1 << self.exponent_bits) - 1 - i32::from(!self.is_vax)
    }

    fn read(&self, bytes: &[u8]) -> f64 {
        let placed = bytes.iter().take(self.bytes).enumerate();
        let bits = placed.fold(0, |bits, (index, &byte)| bits | u128::from(byte) << self.shift(index));
        let exponent = (bits << 1 >> (128 - self.exponent_bits)) as i32;
        if exponent == 0 {
            return 0.0;
        }
        let mut fraction = (bits << self.exponent_bits | 1 << 127) as f64 * power_of_two(-128);
        if exponent >= self.top_exponent() {
            // Rounding must not carry the largest value out of its own range.
            fraction = fraction.min(1_f64.next_down());
        }
        let power = (exponent - self.bias).clamp(-2000, 2000);
        let size = (fraction * power_of_two(power / 2) * power_of_two(power - power / 2)).min(f64::MAX);
        if bits >> 127 == 0 { size } else { -size }
    }

    fn write(&self, value: f64, bytes: &mut [u8]) {
        let bits = self.bits_of_size(value.abs());
        // On a VAX, zero with a sign is no number.
        let bits = bits | u128::from(value < 0.0 && bits != 0) << 127;
        for (index, byte) in bytes.iter_mut().take(self.bytes).enumerate() {
            *byte = (bits >> self.shift(index)) as u8;
        }
    }

    fn bits_of_size(&self, size: f64) -> u128 {
        let lift = if size.is_subnormal() { 64 } else { 0 };
        let ieee = (size * power_of_two(lift)).to_bits();
        let exponent = (ieee >> 52) as i32 - 1022 - lift + self.bias;
        if size == 0.0 || exponent <= 0 {
            return 0;
        }
        let fraction_bits = 127 - self.exponent_bits;
        let largest = ((self.top_exponent() as u128 + 1) << fraction_bits) - 1;
        if exponent > self.top_exponent() {
            return largest;
        }
        let half_of_last_bit = 1 << (128 - 8 * self.bytes) >> 1;
        let bits = (exponent as u128) << fraction_bits | u128::from(ieee << 12) << (fraction_bits - 64);
        (bits + half_of_last_bit).min(largest)
    }
}

/// The start of `bytes`, padded with zeros.
fn padded<const N: usize>(bytes: &[u8]) -> [u8; N] {
    let mut all = [0; N];
    overwrite(&mut all, bytes);
    all
}

/// No number is 0, and an infinity is `limit`.
fn saturated(value: f64, limit: f64) -> f64 {
    if value.is_nan() { 0.0 } else { value.clamp(-limit, limit) }
}

/// Any bytes read as something finite.
pub(crate) fn read_real(bytes: &[u8], format: Format) -> f64 {
    if let Format::Decimal(_, places) = format {
        return read_decimal(bytes, places).to_f64();
    }
    match Layout::of(format, bytes.len()) {
        Some(layout) => layout.read(bytes),
        None if bytes.len() <= 4 => saturated(f32::from_le_bytes(padded(bytes)).into(), f32::MAX.into()),
        None => saturated(f64::from_le_bytes(padded(bytes)), f64::MAX),
    }
}

/// Too large a value is written as the largest that the format has.
pub(crate) fn write_real(value: f64, bytes: &mut [u8], format: Format) {
    let value = saturated(value, f64::MAX);
    if let Format::Decimal(_, places) = format {
        return write_decimal(value.to_exact().unwrap_or(Decimal::new(value as i128, 0)), bytes, places);
    }
    match Layout::of(format, bytes.len()) {
        Some(layout) => layout.write(value, bytes),
        None if bytes.len() <= 4 => overwrite(bytes, &(saturated(value, f32::MAX.into()) as f32).to_le_bytes()),
        None => overwrite(bytes, &value.to_le_bytes()),
    }
}

const PLUS: u8 = 0xC;
const MINUS: u8 = 0xD;
const OTHER_MINUS: u8 = 0xB;

/// Two digits a byte, the highest first, and then the sign. A half-byte that is no digit reads as 0.
pub(crate) fn read_decimal(bytes: &[u8], places: u8) -> Decimal {
    let mut halves = bytes[bytes.len().saturating_sub(16)..].iter().flat_map(|byte| [byte >> 4, byte & 0xF]);
    let is_negative = matches!(halves.next_back(), Some(MINUS | OTHER_MINUS));
    let digits = halves.map(|half| if half < 10 { half } else { 0 });
    let units = if bytes.len() <= 9 {
        digits.fold(0, |units, digit| units * 10 + i64::from(digit)).into()
    } else {
        digits.fold(0, |units, digit| units * 10 + i128::from(digit))
    };
    Decimal::new(if is_negative { -units } else { units }, places)
}

/// Places that are over are cut, and too large a value is written as nines.
pub(crate) fn write_decimal(value: Decimal, bytes: &mut [u8], places: u8) {
    let largest = 10_u128.pow((2 * bytes.len()).clamp(1, 32) as u32 - 1) - 1;
    let mut rest = value.units_at(places).map_or(largest, i128::unsigned_abs).min(largest);
    let mut sign = Some(if value.units() < 0 && rest > 0 { MINUS } else { PLUS });
    let mut next_half = || {
        sign.take().unwrap_or_else(|| {
            let tens = if let Ok(narrow) = u64::try_from(rest) { (narrow / 10).into() } else { rest / 10 };
            (std::mem::replace(&mut rest, tens) - 10 * tens) as u8
        })
    };
    for byte in bytes.iter_mut().rev() {
        *byte = next_half() | next_half() << 4;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::vax::testing::Seeded;
    use crate::vax::{double, gfloat, single};

    const REALS: [(Format, usize); 7] = [
        (Format::Single, 4),
        (Format::Double, 8),
        (Format::GFloat, 8),
        (Format::HFloat, 16),
        (Format::XFloat, 16),
        (Format::Plain, 4),
        (Format::Plain, 8),
    ];

    fn written(value: f64, format: Format, length: usize) -> Vec<u8> {
        let mut bytes = vec![0xAA; length];
        write_real(value, &mut bytes, format);
        bytes
    }

    #[test]
    fn reals_have_the_vax_word_order() {
        assert_eq!(written(1.0, Format::Single, 4), [0x80, 0x40, 0, 0]);
        assert_eq!(written(0.1, Format::Single, 4), [0xCC, 0x3E, 0xCD, 0xCC]);
        assert_eq!(written(-1.5, Format::Double, 8), [0xC0, 0xC0, 0, 0, 0, 0, 0, 0]);
        assert_eq!(written(1.0, Format::GFloat, 8), [0x10, 0x40, 0, 0, 0, 0, 0, 0]);
        assert_eq!(written(1.5, Format::HFloat, 16)[..4], [0x01, 0x40, 0, 0x80]);
        assert_eq!(written(-1.5, Format::XFloat, 16)[13..], [0x80, 0xFF, 0xBF]);
        assert_eq!(written(-0.0, Format::Single, 4), [0; 4]);
    }

    #[test]
    fn any_bytes_read_as_a_value_that_survives_writing() {
        let mut random = Seeded(1);
        for (format, length) in REALS.into_iter().cycle().take(20_000) {
            let bytes: Vec<u8> = (0..length).map(|_| [0, 0xFF, random.next() as u8][random.below(3)]).collect();
            let value = read_real(&bytes, format);
            assert!(value.is_finite());
            assert_eq!(read_real(&written(value, format, length), format), value, "{format:?} {bytes:x?}");
        }
    }

    #[test]
    fn writing_saturates_within_the_range() {
        let stored = |value, format, length| read_real(&written(value, format, length), format);
        assert!(single(stored(1e300, Format::Single, 4)).unwrap() > 1.7e38);
        assert!(double(stored(-1e300, Format::Double, 8)).unwrap() < -1.7e38);
        assert!(gfloat(stored(f64::INFINITY, Format::GFloat, 8)).unwrap() > 8.9e307);
        assert_eq!(stored(-1e-40, Format::Single, 4), 0.0);
        assert_eq!(stored(1e9, Format::Decimal(3, 1), 2), 99.9);
    }

    #[test]
    fn decimals_are_packed() {
        let mut bytes = [0; 3];
        write_decimal(Decimal::new(-12_345, 3), &mut bytes, 2);
        assert_eq!(bytes, [0x01, 0x23, 0x4D]);
        assert_eq!(read_decimal(&bytes, 2), Decimal::new(-1234, 2));
        write_decimal(Decimal::new(-1, 3), &mut bytes, 2);
        assert_eq!(bytes, [0, 0, 0x0C]);
        assert_eq!(read_decimal(&[0xFF; 40], 2), Decimal::default());
    }
}
