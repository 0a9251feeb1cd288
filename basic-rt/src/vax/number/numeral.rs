//! Decimal numbers of any length: string arithmetic, and whatever DECIMAL cannot do in an `i128`.

use core::cmp::Ordering;

use crate::number::decimal::Decimal as Digits;

/// Far outside every type's range, so a larger exponent need not be told from it.
const EXPONENT_LIMIT: i32 = 99_999;

/// The value `digits * 10^exponent`. The digits run from the lowest, and neither end is 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Numeral {
    negative: bool,
    digits: Vec<u8>,
    exponent: i32,
}

fn split_sign(text: &[u8]) -> (bool, &[u8]) {
    match text {
        [sign @ (b'+' | b'-'), rest @ ..] => (*sign == b'-', rest),
        _ => (false, text),
    }
}

fn parse_exponent(text: &[u8]) -> Option<i32> {
    let (negative, digits) = split_sign(text);
    let add =
        |sum: i32, digit: &u8| digit.is_ascii_digit().then(|| (sum * 10 + i32::from(digit - b'0')).min(EXPONENT_LIMIT));
    let size = digits.iter().try_fold(0, add).filter(|_| !digits.is_empty())?;
    Some(if negative { -size } else { size })
}

impl Numeral {
    fn new(negative: bool, mut digits: Vec<u8>, exponent: i32) -> Self {
        let Some(lowest) = digits.iter().position(|&digit| digit != 0) else { return Self::default() };
        while digits.pop_if(|digit| *digit == 0).is_some() {}
        digits.drain(..lowest);
        Self { negative, digits, exponent: exponent + lowest as i32 }
    }

    /// The value `units / 10^places`.
    pub(crate) fn scaled(units: i128, places: i32) -> Self {
        let digits = units.unsigned_abs().to_string().bytes().rev().map(|digit| digit - b'0').collect();
        Self::new(units < 0, digits, -places)
    }

    /// A sign, digits with a point, and an exponent, with nothing between them.
    /// Also gives the places that were written, which count zeros at the end.
    pub(crate) fn parse(text: &[u8]) -> Option<(Self, i32)> {
        let (negative, text) = split_sign(text);
        let (mantissa, exponent) = match text.iter().position(|byte| matches!(byte, b'E' | b'e')) {
            Some(letter) => (&text[..letter], parse_exponent(&text[letter + 1..])?),
            None => (text, 0),
        };
        let mut parts = mantissa.splitn(2, |&byte| byte == b'.');
        let (whole, fraction) = (parts.next()?, parts.next().unwrap_or_default());
        let values = whole.iter().chain(fraction).rev().map(|digit| digit.is_ascii_digit().then(|| digit - b'0'));
        let digits = values.collect::<Option<Vec<_>>>().filter(|digits| !digits.is_empty())?;
        let places = i32::from(u16::try_from(fraction.len()).ok()?) - exponent;
        Some((Self::new(negative, digits, -places), places.max(0)))
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.digits.is_empty()
    }

    /// How many digits precede the point; below 0.1, minus the zeros that follow it.
    pub(crate) fn point(&self) -> i32 {
        self.digits.len() as i32 + self.exponent
    }

    /// How many digits follow the point.
    pub(crate) fn places(&self) -> i32 {
        (-self.exponent).max(0)
    }

    /// The digit that stands for `10^power`.
    fn digit(&self, power: i32) -> u8 {
        usize::try_from(power - self.exponent).ok().and_then(|index| self.digits.get(index)).copied().unwrap_or(0)
    }

    /// The value in units of `10^-places`, cut toward zero.
    pub(crate) fn units(&self, places: i32) -> Option<i128> {
        let add = |sum: i128, power| sum.checked_mul(10)?.checked_add(self.digit(power).into());
        let size = (-places..self.point()).rev().try_fold(0, add)?;
        Some(if self.negative { -size } else { size })
    }

    pub(crate) fn to_digits(&self) -> Digits {
        let text: Vec<u8> = self.digits.iter().rev().map(|digit| b'0' + digit).collect();
        Digits::of_digits(self.negative, &text, self.point())
    }

    pub(crate) fn negated(mut self) -> Self {
        self.negative = !self.negative && !self.is_zero();
        self
    }

    /// Times `10^power`.
    pub(crate) fn shifted(self, power: i32) -> Self {
        Self::new(self.negative, self.digits, self.exponent + power)
    }

    /// Toward zero.
    pub(crate) fn cut(&self, places: i32) -> Self {
        let dropped = (-places - self.exponent).clamp(0, self.digits.len() as i32);
        Self::new(self.negative, self.digits[dropped as usize..].to_vec(), self.exponent + dropped)
    }

    /// A tie goes away from zero.
    pub(crate) fn rounded(&self, places: i32) -> Self {
        if self.digit(-places - 1) < 5 {
            return self.cut(places);
        }
        self.cut(places).plus(&Self::new(self.negative, vec![1], -places))
    }

    fn compare_size(&self, other: &Self) -> Ordering {
        let rank = |value: &Self| (!value.is_zero(), value.point());
        rank(self).cmp(&rank(other)).then_with(|| self.digits.iter().rev().cmp(other.digits.iter().rev()))
    }

    pub(crate) fn compare(&self, other: &Self) -> Ordering {
        let size = self.compare_size(other);
        other.negative.cmp(&self.negative).then(if self.negative { size.reverse() } else { size })
    }

    pub(crate) fn plus(&self, other: &Self) -> Self {
        let (large, small) = if self.compare_size(other).is_lt() { (other, self) } else { (self, other) };
        let direction = if large.negative == small.negative { 1 } else { -1 };
        let lowest = large.exponent.min(small.exponent);
        let mut carry = 0;
        let column = |power| {
            let sum = large.digit(power).cast_signed() + direction * small.digit(power).cast_signed() + carry;
            carry = sum.div_euclid(10);
            sum.rem_euclid(10).cast_unsigned()
        };
        Self::new(large.negative, (lowest..=large.point()).map(column).collect(), lowest)
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        let mut digits = vec![0; self.digits.len() + other.digits.len()];
        for (offset, factor) in self.digits.iter().enumerate() {
            let mut carry = 0;
            for (total, digit) in digits[offset..].iter_mut().zip(other.digits.iter().chain(&[0])) {
                let sum = *total + factor * digit + carry;
                (carry, *total) = (sum / 10, sum % 10);
            }
        }
        Self::new(self.negative != other.negative, digits, self.exponent + other.exponent)
    }

    /// The quotient, cut to `places`, and what is left over. `None` if the divisor is zero.
    pub(crate) fn divided(&self, divisor: &Self, places: i32) -> Option<(Self, Self)> {
        if divisor.is_zero() {
            return None;
        }
        let mut rest = self.clone();
        let mut digits = Vec::new();
        for power in (-places..=self.point() - divisor.point()).rev() {
            let step = Self::new(!self.negative, divisor.digits.clone(), divisor.exponent + power);
            let mut digit = 0;
            while rest.compare_size(&step).is_ge() {
                rest = rest.plus(&step);
                digit += 1;
            }
            digits.push(digit);
        }
        digits.reverse();
        Some((Self::new(self.negative != divisor.negative, digits, -places), rest))
    }

    /// With no needless zero: `-.5`, `120`, `0`.
    pub(crate) fn to_text(&self) -> String {
        let digits = |powers: core::ops::Range<i32>| powers.rev().map(|power| char::from(b'0' + self.digit(power)));
        let mut text = String::from(if self.negative { "-" } else { "" });
        text.extend(digits(0..self.point().max(self.is_zero().into())));
        text.extend((self.exponent < 0).then_some('.'));
        text.extend(digits(self.exponent..0));
        text
    }
}
