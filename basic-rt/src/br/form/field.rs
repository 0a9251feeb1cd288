//! One value as the bytes of one field, and back.

use super::Scanner;
use super::picture::{self, Picture};
use crate::br::digits::{Digits, power_of_ten};
use crate::br::errors::{BAD_FORM, FIELD_CONVERSION, FIELD_OVERFLOW};
use crate::br::{Item, Result, Str, dates, rtrm, val};
use crate::stop::require;

#[derive(Clone, Copy, PartialEq)]
enum Align {
    Left,
    Centre,
    Right,
}

#[derive(Clone)]
enum Kind {
    Text {
        align: Align,
        trims: bool,
    },
    /// G takes a string too.
    Digits {
        hides_zero: bool,
        is_general: bool,
    },
    Packed,
    Zoned,
    Binary {
        is_high_first: bool,
    },
    Single,
    Double,
    Picture(Picture),
    Date(Vec<u8>),
}

#[derive(Clone)]
pub struct Field {
    kind: Kind,
    pub width: Option<usize>,
    places: usize,
    /// `U` or `L`, for what is typed into it.
    pub letter_case: Option<char>,
}

fn place(text: &[u8], align: Align, out: &mut [u8]) -> Option<()> {
    let spare = out.len().checked_sub(text.len())?;
    out.fill(b' ');
    out[[0, spare / 2, spare][align as usize]..][..text.len()].copy_from_slice(text);
    Some(())
}

impl Field {
    /// The specification that starts with `word`.
    pub fn parse(word: &str, scanner: &mut Scanner) -> Result<Self> {
        let kind = match word {
            "C" | "CU" | "CL" => Kind::Text { align: Align::Left, trims: false },
            "V" | "VU" | "VL" => Kind::Text { align: Align::Left, trims: true },
            "CC" => Kind::Text { align: Align::Centre, trims: false },
            "CR" => Kind::Text { align: Align::Right, trims: false },
            "N" | "NZ" | "G" | "GZ" | "GU" | "GL" => {
                Kind::Digits { hides_zero: word.ends_with('Z'), is_general: word.starts_with('G') }
            }
            "PD" => Kind::Packed,
            "ZD" => Kind::Zoned,
            "B" | "BL" | "BH" => Kind::Binary { is_high_first: word == "BH" },
            "S" => Kind::Single,
            "D" => Kind::Double,
            "PIC" if scanner.eat(b'(') => Kind::Picture(Picture::new(&scanner.until(b')')?)),
            "DATE" if scanner.eat(b'(') => Kind::Date(scanner.until(b')')?),
            _ => return Err(BAD_FORM),
        };
        let given = scanner.number();
        let places = if scanner.eat(b'.') { scanner.number().unwrap_or(0) } else { 0 };
        let width = match &kind {
            Kind::Picture(picture) => Some(picture.width()),
            Kind::Single => Some(4),
            Kind::Double => Some(8),
            Kind::Packed | Kind::Zoned => Some(given.filter(|&width| width > 0).ok_or(BAD_FORM)?),
            Kind::Binary { .. } => Some(given.filter(|width| (1..=4).contains(width)).ok_or(BAD_FORM)?),
            _ => given,
        };
        let letter_case = word.chars().nth(1).filter(|case| "UL".contains(*case) && word != "BL");
        Ok(Self { kind, width, places, letter_case })
    }

    /// How many bytes `value` takes. A field with no width of its own is as wide as its value.
    #[inline]
    pub fn width_for(&self, value: &Item) -> usize {
        self.width.unwrap_or_else(|| match (value, &self.kind) {
            (Item::Text(text), _) => text.len(),
            (&Item::Number(number), Kind::Date(mask)) => dates::formatted(number, mask).len(),
            (&Item::Number(number), Kind::Digits { hides_zero, .. }) => match Digits::of(number, self.places as i32) {
                digits if digits.is_zero() && *hides_zero => 0,
                digits => digits.fixed_width(self.places) + usize::from(number < 0.0 && !digits.is_zero()),
            },
            _ => 0,
        })
    }

    pub fn written(&self, value: &Item) -> Result<Vec<u8>> {
        let mut bytes = vec![b' '; self.width_for(value)];
        self.write(value, false, &mut bytes).map(|()| bytes)
    }

    /// Fills all of `out`. A string that is too long is an error, unless the statement `cuts` it.
    pub fn write(&self, value: &Item, cuts: bool, out: &mut [u8]) -> Result {
        let (text, align) = match (value, &self.kind) {
            (Item::Text(text), Kind::Text { align, .. }) => (text, *align),
            (Item::Text(text), Kind::Digits { is_general: true, .. }) => (text, Align::Left),
            (Item::Number(number), _) => return self.write_number(*number, out).ok_or(FIELD_CONVERSION),
            _ => return Err(FIELD_CONVERSION),
        };
        require(cuts || text.len() <= out.len(), FIELD_OVERFLOW)?;
        place(&text[..text.len().min(out.len())], align, out).ok_or(FIELD_OVERFLOW)
    }

    fn write_number(&self, number: f64, out: &mut [u8]) -> Option<()> {
        let mut digits = Digits::of(number, self.places as i32);
        let is_negative = number < 0.0 && !digits.is_zero();
        match &self.kind {
            Kind::Text { .. } => return None,
            Kind::Digits { hides_zero: true, .. } if digits.is_zero() => out.fill(b' '),
            Kind::Digits { .. } => return digits.write_fixed(is_negative, self.places, out),
            Kind::Packed => {
                let mut sign = Some(if is_negative { 0xD } else { 0xF });
                let mut nibble = || sign.take().or_else(|| digits.next()).unwrap_or(0) & 0xF;
                out.iter_mut().rev().for_each(|byte| *byte = nibble() | nibble() << 4);
                return digits.is_zero().then_some(());
            }
            Kind::Zoned => {
                out.iter_mut().rev().for_each(|byte| *byte = digits.next().unwrap_or(b'0'));
                *out.last_mut()? |= if is_negative { 0x40 } else { 0 };
                return digits.is_zero().then_some(());
            }
            Kind::Binary { is_high_first } => {
                let size = digits.value(0) as i64;
                let (value, half) = (if is_negative { -size } else { size }, 1 << (8 * out.len() - 1));
                out.copy_from_slice(&(-half..half).contains(&value).then_some(value)?.to_le_bytes()[..out.len()]);
                if *is_high_first {
                    out.reverse();
                }
            }
            Kind::Single => out.copy_from_slice(&(number as f32).to_le_bytes()),
            Kind::Double => out.copy_from_slice(&number.to_le_bytes()),
            Kind::Picture(picture) => return picture.edit(number, out),
            Kind::Date(mask) => return place(&dates::formatted(number, mask), Align::Left, out),
        }
        Some(())
    }

    pub fn is_text(&self) -> bool {
        matches!(self.kind, Kind::Text { .. })
    }

    pub fn read_text(&self, bytes: &[u8]) -> Result<Str> {
        match self.kind {
            Kind::Text { trims: false, .. } => Ok(Str::new(bytes)),
            Kind::Text { .. } | Kind::Digits { is_general: true, .. } => Ok(rtrm(bytes, None)),
            _ => Err(FIELD_CONVERSION),
        }
    }

    pub fn read_number(&self, bytes: &[u8]) -> Result<f64> {
        let decimal = |sum: f64, digit: u8| sum * 10.0 + f64::from(digit);
        let signed = |size: f64, is_negative: bool| if is_negative { 0.0 - size } else { size };
        let last = bytes.last().copied().unwrap_or(0);
        let units = match &self.kind {
            Kind::Text { .. } | Kind::Date(_) => return Err(FIELD_CONVERSION),
            Kind::Digits { .. } => return val(bytes).map_err(|_| FIELD_CONVERSION),
            Kind::Picture(_) => return picture::read(bytes).ok_or(FIELD_CONVERSION),
            Kind::Single => {
                return bytes.try_into().map(|bytes| f32::from_le_bytes(bytes).into()).map_err(|_| FIELD_CONVERSION);
            }
            Kind::Double => return bytes.try_into().map(f64::from_le_bytes).map_err(|_| FIELD_CONVERSION),
            Kind::Packed => {
                let (mut size, pairs) = (0.0, &bytes[..bytes.len().saturating_sub(1)]);
                for pair in pairs {
                    require(pair >> 4 <= 9 && pair & 0xF <= 9, FIELD_CONVERSION)?;
                    size = size * 100.0 + f64::from((pair >> 4) * 10 + (pair & 0xF));
                }
                require(last >> 4 <= 9, FIELD_CONVERSION)?;
                signed(decimal(size, last >> 4), !matches!(last & 0xF, 0xF | 0xC))
            }
            Kind::Zoned => signed(bytes.iter().map(|byte| byte & 0xF).fold(0.0, decimal), last & 0x40 != 0),
            Kind::Binary { is_high_first } => {
                let high = if *is_high_first { bytes.first().copied().unwrap_or(0) } else { last };
                let (start, shift_in) = (-i64::from(high >= 0x80), |value, byte: &u8| value << 8 | i64::from(*byte));
                (if *is_high_first { bytes.iter().fold(start, shift_in) } else { bytes.iter().rfold(start, shift_in) })
                    as f64
            }
        };
        Ok(units / power_of_ten(self.places))
    }
}
