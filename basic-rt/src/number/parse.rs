//! Numbers from text, for VAL, READ and INPUT.

use super::arithmetic::finite;
use super::convert::{cint, clng, csng};
use super::currency::Currency;
use crate::stop::{Result, TYPE_MISMATCH, require};
use crate::text::functions::ltrim;
use crate::text::string::Str;

/// The number at the start of some text.
pub struct Scanned {
    /// In Rust's syntax.
    number: String,
    /// Whether nothing but blanks follows it.
    pub(crate) is_whole_text: bool,
    /// A fraction or an exponent, followed by `%` or `&`.
    has_wrong_suffix: bool,
}

impl Scanned {
    /// Blanks count for nothing, wherever they are. No number reads as 0.
    pub(crate) fn new(text: &[u8]) -> Self {
        let significant = text.iter().filter(|byte| !matches!(byte, b' ' | b'\t' | b'\n'));
        let mut bytes = significant.map(u8::to_ascii_uppercase).peekable();
        let mut number = String::with_capacity(24);
        let mut is_integer = true;
        if bytes.next_if_eq(&b'&').is_some() {
            number = radix_number(&mut bytes).to_string();
        } else {
            signed_digits(&mut bytes, &mut number);
            if bytes.next_if_eq(&b'.').is_some() {
                is_integer = false;
                number.push('.');
                digits(&mut bytes, &mut number);
            }
            if bytes.next_if(|byte| matches!(byte, b'E' | b'D')).is_some() {
                is_integer = false;
                number.push('e');
                signed_digits(&mut bytes, &mut number);
            }
        }
        let suffix = bytes.next_if(|byte| b"%&!#@".contains(byte));
        let has_wrong_suffix = !is_integer && matches!(suffix, Some(b'%' | b'&'));
        Self { number, is_whole_text: bytes.next().is_none(), has_wrong_suffix }
    }

    fn value(&self) -> Result<f64> {
        finite(self.number.parse().unwrap_or(0.0))
    }
}

type Bytes<I> = core::iter::Peekable<I>;

fn digits(bytes: &mut Bytes<impl Iterator<Item = u8>>, number: &mut String) {
    while let Some(digit) = bytes.next_if(u8::is_ascii_digit) {
        number.push(digit.into());
    }
}

fn signed_digits(bytes: &mut Bytes<impl Iterator<Item = u8>>, number: &mut String) {
    number.extend(bytes.next_if(|byte| matches!(byte, b'+' | b'-')).map(char::from));
    number.push('0');
    digits(bytes, number);
}

/// `&H`, `&O` or a bare `&`. Up to 16 bits read as an INTEGER, so `&HFFFF` is -1.
fn radix_number(bytes: &mut Bytes<impl Iterator<Item = u8>>) -> i32 {
    let bits = if bytes.next_if(|byte| matches!(byte, b'H' | b'O')) == Some(b'H') { 4 } else { 3 };
    let mut value = 0_u32;
    while let Some(digit) = bytes.peek().and_then(|&byte| char::from(byte).to_digit(1 << bits)) {
        if value.leading_zeros() < bits {
            // QuickBASIC stops here, having shifted the low word alone.
            return ((value & 0xFFFF_0000) | (value << bits & 0xFFFF)).cast_signed();
        }
        value = value << bits | digit;
        bytes.next();
    }
    match u16::try_from(value) {
        Ok(short) if bytes.peek() != Some(&b'&') => short.cast_signed().into(),
        _ => value.cast_signed(),
    }
}

/// The value of the usual number: a few digits and at most one point. Both sides of the division are exact.
fn plain_value(text: &[u8]) -> Option<f64> {
    const MAX_EXACT_DIGITS: usize = 15;
    let text = ltrim(text);
    let (digits, sign) = text.strip_prefix(b"-").map_or((text, 1.0), |digits| (digits, -1.0));
    let (mut units, mut scale, mut factor) = (0_i64, 1_i64, 1);
    for &byte in (digits.len() <= MAX_EXACT_DIGITS).then_some(digits)? {
        match byte {
            b'0'..=b'9' => (units, scale) = (units * 10 + i64::from(byte - b'0'), scale * factor),
            b'.' if factor == 1 => factor = 10,
            _ => return None,
        }
    }
    Some(sign * units as f64 / scale as f64)
}

/// VAL.
pub fn val(text: &[u8]) -> Result<f64> {
    if let Some(value) = plain_value(text) {
        return Ok(value);
    }
    let scanned = Scanned::new(text);
    require(!scanned.has_wrong_suffix, TYPE_MISMATCH)?;
    scanned.value()
}

/// A type that READ and INPUT can fill.
pub trait Item: Sized {
    const IS_NUMBER: bool = true;

    /// The value of `text`, and whether all of the text was used.
    fn from_text(text: &[u8]) -> Result<(Self, bool)>;
}

macro_rules! numeric_items {
    ($($number:ty: $convert:expr),* $(,)?) => {$(
        impl Item for $number {
            fn from_text(text: &[u8]) -> Result<(Self, bool)> {
                if let Some(value) = plain_value(text) {
                    return Ok(($convert(value)?, true));
                }
                let scanned = Scanned::new(text);
                Ok(($convert(scanned.value()?)?, scanned.is_whole_text))
            }
        }
    )*};
}

numeric_items! { i16: cint, i32: clng, f32: csng, f64: finite }

impl Item for Currency {
    fn from_text(text: &[u8]) -> Result<(Self, bool)> {
        let scanned = Scanned::new(text);
        Ok((Self::parse(&scanned.number)?, scanned.is_whole_text))
    }
}

impl Item for Str {
    const IS_NUMBER: bool = false;

    fn from_text(text: &[u8]) -> Result<(Self, bool)> {
        Ok((Self::new(text), true))
    }
}
