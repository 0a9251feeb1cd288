//! One value as the bytes of one field, and back.

use super::{Scanner, picture};
use crate::br::errors::{BAD_FORM, FIELD_CONVERSION, FIELD_OVERFLOW};
use crate::br::number::{fixed, scaled_digits};
use crate::br::{Item, Result, Str, dates, rtrm, val};
use crate::stop::require;

#[derive(Clone, Copy, PartialEq)]
enum Align {
    Left,
    Centre,
    Right,
}

#[derive(Clone, PartialEq)]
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
    Picture(Vec<u8>),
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
            "PIC" if scanner.eat(b'(') => Kind::Picture(scanner.until(b')')?),
            "DATE" if scanner.eat(b'(') => Kind::Date(scanner.until(b')')?),
            _ => return Err(BAD_FORM),
        };
        let given = scanner.number();
        let places = if scanner.eat(b'.') { scanner.number().unwrap_or(0) } else { 0 };
        let width = match &kind {
            Kind::Picture(picture) => Some(picture.len()),
            Kind::Single => Some(4),
            Kind::Double => Some(8),
            Kind::Packed | Kind::Zoned => Some(given.filter(|&width| width > 0).ok_or(BAD_FORM)?),
            Kind::Binary { .. } => Some(given.filter(|width| (1..=4).contains(width)).ok_or(BAD_FORM)?),
            _ => given,
        };
        let letter_case = word.chars().nth(1).filter(|case| "UL".contains(*case) && word != "BL");
        Ok(Self { kind, width, places, letter_case })
    }

    fn aligned(&self, text: &[u8], align: Align) -> Option<Vec<u8>> {
        let spare = self.width.unwrap_or(text.len()).checked_sub(text.len())?;
        let before = [0, spare / 2, spare][align as usize];
        Some([&vec![b' '; before], text, &vec![b' '; spare - before]].concat())
    }

    pub fn write(&self, value: &Item) -> Result<Vec<u8>> {
        match (value, &self.kind) {
            (Item::Text(text), Kind::Text { align, .. }) => self.aligned(text, *align).ok_or(FIELD_OVERFLOW),
            (Item::Text(text), Kind::Digits { is_general: true, .. }) => {
                self.aligned(text, Align::Left).ok_or(FIELD_OVERFLOW)
            }
            (Item::Number(number), _) => self.write_number(*number).ok_or(FIELD_CONVERSION),
            _ => Err(FIELD_CONVERSION),
        }
    }

    fn write_number(&self, number: f64) -> Option<Vec<u8>> {
        let (digits, width) = (scaled_digits(number, self.places as i32), self.width.unwrap_or(0));
        let is_negative = number < 0.0 && !digits.is_empty();
        let zero_filled = |count: usize| Some([vec![b'0'; count.checked_sub(digits.len())?], digits.clone()].concat());
        match &self.kind {
            Kind::Text { .. } => None,
            Kind::Digits { hides_zero: true, .. } if digits.is_empty() => self.aligned(b"", Align::Right),
            Kind::Digits { .. } => self.aligned(&fixed(number, self.places), Align::Right),
            Kind::Packed => {
                let mut nibbles = zero_filled(2 * width - 1)?;
                nibbles.push(if is_negative { 0xD } else { 0xF });
                Some(nibbles.chunks(2).map(|pair| pair[0] << 4 | pair[1] & 0xF).collect())
            }
            Kind::Zoned => {
                let mut bytes = zero_filled(width)?;
                bytes[width - 1] |= if is_negative { 0x40 } else { 0 };
                Some(bytes)
            }
            Kind::Binary { is_high_first } => {
                let size = val(&digits).ok()? as i64;
                let (value, half) = (if is_negative { -size } else { size }, 1 << (8 * width - 1));
                let mut bytes = (-half..half).contains(&value).then(|| value.to_le_bytes()[..width].to_vec())?;
                if *is_high_first {
                    bytes.reverse();
                }
                Some(bytes)
            }
            Kind::Single => Some((number as f32).to_le_bytes().to_vec()),
            Kind::Double => Some(number.to_le_bytes().to_vec()),
            Kind::Picture(picture) => picture::edit(picture, number),
            Kind::Date(mask) => Some(dates::formatted(number, mask)),
        }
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
                let nibbles =
                    || bytes.iter().flat_map(|byte| [byte >> 4, byte & 0xF]).take((2 * bytes.len()).saturating_sub(1));
                require(nibbles().all(|nibble| nibble <= 9), FIELD_CONVERSION)?;
                signed(nibbles().fold(0.0, decimal), !matches!(last & 0xF, 0xF | 0xC))
            }
            Kind::Zoned => signed(bytes.iter().map(|byte| byte & 0xF).fold(0.0, decimal), last & 0x40 != 0),
            Kind::Binary { is_high_first } => {
                let mut bytes = bytes.to_vec();
                if !is_high_first {
                    bytes.reverse();
                }
                let start = -i64::from(bytes.first().is_some_and(|high| *high >= 0x80));
                bytes.iter().fold(start, |value, &byte| value << 8 | i64::from(byte)) as f64
            }
        };
        Ok(units / 10_f64.powi(self.places as i32))
    }
}
