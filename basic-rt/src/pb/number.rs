//! The numeric types, their conversions, and the operations that Rust lacks.

use super::errors::DIVIDE_FAULT;
use crate::number::currency::Currency;
use crate::number::decimal::Decimal;
use crate::stop::Result;
use crate::storage::packed::Packed;

/// EXT. It is computed as an `f64`, and takes the x87's ten bytes in a TYPE or a file.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Ext(pub f64);

/// CUX, in hundredths.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cux(pub i64);

crate::traded_as_is!(Ok, Ext, Cux);

/// Any of PowerBASIC's numbers.
pub trait Number: Copy {
    /// For a type that is exact, how many places follow the point.
    const PLACES: Option<i32>;

    fn real(self) -> f64;

    /// The value in units of its last place, if the type is exact.
    fn units(self) -> i64;

    fn of_real(value: f64) -> Self;

    #[doc(hidden)]
    fn digits(self) -> Decimal {
        Self::PLACES.map_or_else(|| Decimal::of_float(self.real()), |places| Decimal::scaled(self.units(), places))
    }
}

macro_rules! numbers {
    ($($type:ty: $places:expr, $convert:ident, |$this:ident| $real:expr, $units:expr, $from:expr;)*) => {$(
        impl Number for $type {
            const PLACES: Option<i32> = $places;

            #[inline]
            fn real(self) -> f64 {
                let $this = self;
                $real
            }

            #[inline]
            fn units(self) -> i64 {
                let $this = self;
                $units
            }

            #[inline]
            fn of_real(value: f64) -> Self {
                $convert(value)
            }
        }

        /// Rounds halves to even, and keeps the low bits of what does not fit.
        #[inline]
        pub fn $convert($this: impl Number) -> $type {
            $from
        }
    )*};
}

numbers! {
    u8: Some(0), cbyt, |value| value.into(), value.into(), scaled(value, 0) as u8;
    u16: Some(0), cwrd, |value| value.into(), value.into(), scaled(value, 0) as u16;
    u32: Some(0), cdwd, |value| value.into(), value.into(), scaled(value, 0) as u32;
    i16: Some(0), cint, |value| value.into(), value.into(), scaled(value, 0) as i16;
    i32: Some(0), clng, |value| value.into(), value.into(), scaled(value, 0) as i32;
    i64: Some(0), cqud, |value| value as f64, value, scaled(value, 0);
    f32: None, csng, |value| value.into(), value as i64, value.real() as f32;
    f64: None, cdbl, |value| value, value as i64, value.real();
    Ext: None, cext, |value| value.0, value.0 as i64, Ext(value.real());
    Currency: Some(4), ccur, |value| value.0 as f64 / 1e4, value.0, Currency(scaled(value, 4));
    Cux: Some(2), ccux, |value| value.0 as f64 / 1e2, value.0, Cux(scaled(value, 2));
}

/// The value in units of its `places`th place. As on the x87, a real that does not fit gives the lowest.
#[inline]
fn scaled<N: Number>(value: N, places: i32) -> i64 {
    match N::PLACES {
        Some(own) if own <= places => value.units().wrapping_mul(10_i64.pow(own.abs_diff(places))),
        Some(own) => {
            let unit = 10_i64.pow(own.abs_diff(places));
            let (kept, rest) = (value.units().div_euclid(unit), value.units().rem_euclid(unit));
            kept + i64::from(2 * rest + (kept & 1) > unit)
        }
        None => {
            let rounded = (value.real() * 10_f64.powi(places)).round_ties_even();
            if rounded.abs() < i64::MAX as f64 { rounded as i64 } else { i64::MIN }
        }
    }
}

macro_rules! exact_sums {
    ($($type:ty),*) => {$(
        impl $type {
            #[doc(hidden)]
            pub fn added(self, other: Self) -> Self {
                Self(self.0.wrapping_add(other.0))
            }

            #[doc(hidden)]
            pub fn subtracted(self, other: Self) -> Self {
                Self(self.0.wrapping_sub(other.0))
            }
        }
    )*};
}

exact_sums!(Currency, Cux);

impl Packed for Cux {
    const SIZE: usize = i64::SIZE;

    fn pack(&self, out: &mut Vec<u8>) {
        self.0.pack(out);
    }

    fn unpack(bytes: &mut &[u8]) -> Self {
        Self(i64::unpack(bytes))
    }
}

const EXT_BIAS: i32 = 16_383;
const EXT_INFINITE: u16 = 0x7FFF;

impl Packed for Ext {
    const SIZE: usize = 10;

    fn pack(&self, out: &mut Vec<u8>) {
        let (bits, sign) = (self.0.abs().to_bits(), u16::from(self.0.is_sign_negative()) << 15);
        let (mantissa, exponent) = match (bits >> 52) as i32 {
            0 if bits == 0 => (0, 0),
            0 => (bits << bits.leading_zeros(), (EXT_BIAS - 1011 - bits.leading_zeros() as i32) as u16),
            0x7FF => (bits << 11 | 1 << 63, EXT_INFINITE),
            exponent => (bits << 11 | 1 << 63, (exponent - 1023 + EXT_BIAS) as u16),
        };
        mantissa.cast_signed().pack(out);
        (sign | exponent).pack(out);
    }

    fn unpack(bytes: &mut &[u8]) -> Self {
        let (mantissa, top) = (i64::unpack(bytes).cast_unsigned(), u16::unpack(bytes));
        let power = (i32::from(top & EXT_INFINITE) - EXT_BIAS - 63).clamp(-2000, 2000);
        let magnitude = match top & EXT_INFINITE {
            EXT_INFINITE if mantissa << 1 != 0 => f64::NAN,
            _ => mantissa as f64 * 2_f64.powi(power / 2) * 2_f64.powi(power - power / 2),
        };
        Self(if top > EXT_INFINITE { -magnitude } else { magnitude })
    }
}

/// A comparison as a number: -1 or 0.
#[inline]
pub fn truth(condition: bool) -> i32 {
    -i32::from(condition)
}

/// The types that integer arithmetic is done in.
pub trait Dividend: Sized {
    fn divided(self, divisor: Self) -> Option<(Self, Self)>;
}

macro_rules! dividends {
    ($($type:ty),*) => {$(
        impl Dividend for $type {
            #[inline]
            fn divided(self, divisor: Self) -> Option<(Self, Self)> {
                (divisor != 0).then(|| (self.wrapping_div(divisor), self.wrapping_rem(divisor)))
            }
        }
    )*};
}

dividends!(i32, i64);

/// `\`. The processor faults on a zero divisor.
#[inline]
pub fn quotient<N: Dividend>(dividend: N, divisor: N) -> Result<N> {
    dividend.divided(divisor).map(|both| both.0).ok_or(DIVIDE_FAULT)
}

/// MOD of integers.
#[inline]
pub fn remainder<N: Dividend>(dividend: N, divisor: N) -> Result<N> {
    dividend.divided(divisor).map(|both| both.1).ok_or(DIVIDE_FAULT)
}

/// MIN.
pub fn least<T: PartialOrd + Clone + Default>(values: &[T]) -> T {
    values.iter().reduce(|best, next| if next < best { next } else { best }).cloned().unwrap_or_default()
}

/// MAX.
pub fn greatest<T: PartialOrd + Clone + Default>(values: &[T]) -> T {
    values.iter().reduce(|best, next| if next > best { next } else { best }).cloned().unwrap_or_default()
}

/// CHOOSE. The last of `values` is for a number that picks no other.
pub fn nth_of<T: Clone + Default>(number: i32, values: &[T]) -> T {
    values.get((number as usize).wrapping_sub(1)).or(values.last()).cloned().unwrap_or_default()
}

/// SGN.
pub fn sgn(value: f64) -> i32 {
    i32::from(value > 0.0) - i32::from(value < 0.0)
}

/// ROUND.
pub fn round(value: f64, places: i32) -> f64 {
    let unit = 10_f64.powi(places);
    Some((value * unit).round_ties_even() / unit).filter(|rounded| rounded.is_finite()).unwrap_or(value)
}

/// RGB.
pub fn rgb(red: u8, green: u8, blue: u8) -> i32 {
    i32::from_le_bytes([red, green, blue, 0])
}

/// The BIT function.
pub fn bit(value: i64, number: i32) -> i32 {
    (value >> (number & 63) & 1) as i32
}

/// The BIT statements.
pub fn with_bit(value: i64, number: i32, is_set: bool) -> i64 {
    value & !(1 << (number & 63)) | i64::from(is_set) << (number & 63)
}

fn low_bits(value: i64, bits: i32) -> u64 {
    value.cast_unsigned() & u64::MAX >> (64 - bits.clamp(1, 64))
}

/// SHIFT of a value that has so many `bits`: to the left, or by a negative `count` to the right.
#[inline]
pub fn shift(value: i64, bits: i32, count: i32, keeps_sign: bool) -> i64 {
    let (distance, sign) = (count.unsigned_abs(), 1_i64 << (bits.clamp(1, 64) - 1));
    match (count >= 0, keeps_sign) {
        (true, false) => value.unbounded_shl(distance),
        (true, true) => value.unbounded_shl(distance) & !sign | value & sign,
        (false, false) => low_bits(value, bits).unbounded_shr(distance).cast_signed(),
        (false, true) => (low_bits(value, bits).cast_signed() ^ sign).wrapping_sub(sign).unbounded_shr(distance),
    }
}

/// ROTATE, in the terms of [`shift`].
pub fn rotate(value: i64, bits: i32, count: i32) -> i64 {
    let left = count.rem_euclid(bits.max(1));
    shift(value, bits, left, false) | shift(value, bits, left - bits, false)
}

/// BGR.
pub fn bgr(red: u8, green: u8, blue: u8) -> i32 {
    rgb(blue, green, red)
}

/// The number of the lowest bit that is set, counting from 1, or else 0.
pub fn lowest_bit(bits: i32) -> i32 {
    if bits == 0 { 0 } else { bits.trailing_zeros() as i32 + 1 }
}
