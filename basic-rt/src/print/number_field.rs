//! The numeric fields of PRINT USING.

use std::io::Write;

use crate::number::convert::Style;
use crate::number::decimal::Decimal;
use crate::stop::{ILLEGAL_FUNCTION_CALL, Result, require};

const MAX_DIGITS: usize = 24;
/// Past these, the digits of a float print as zeros.
const FLOAT_DIGITS: i32 = 16;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Sign {
    /// A minus takes a digit's position.
    #[default]
    Implicit,
    Leading,
    Trailing,
    TrailingMinus,
}

#[derive(Default)]
pub(super) struct NumberField {
    sign: Sign,
    has_stars: bool,
    has_dollar: bool,
    has_commas: bool,
    /// Positions before the point, a leading `+` apart.
    whole: usize,
    /// `None` without a point.
    places: Option<usize>,
    exponent_digits: Option<usize>,
}

impl NumberField {
    /// The field at the start of `format`, and its length.
    pub fn parse(format: &[u8]) -> Option<(Self, usize)> {
        let mut rest = format;
        let mut take = |prefix: &[u8]| rest.strip_prefix(prefix).map(|after| rest = after).is_some();
        let mut field = Self::default();
        if take(b"+") {
            field.sign = Sign::Leading;
        }
        if take(b"**") {
            field.has_stars = true;
            field.has_dollar = take(b"$");
            field.whole = 2 + usize::from(field.has_dollar);
        } else if take(b"$$") {
            field.has_dollar = true;
            field.whole = 2;
        }
        loop {
            if field.whole > 0 && take(b",") {
                field.has_commas = true;
            } else if !take(b"#") {
                break;
            }
            field.whole += 1;
        }
        if take(b".") {
            field.places = Some(core::iter::from_fn(|| take(b"#").then_some(())).count());
        }
        if field.whole + field.places.unwrap_or(0) == 0 {
            return None;
        }
        if take(b"^^^^") {
            field.exponent_digits = Some(2 + usize::from(take(b"^")));
        }
        if field.sign == Sign::Implicit {
            if take(b"+") {
                field.sign = Sign::Trailing;
            } else if take(b"-") {
                field.sign = Sign::TrailingMinus;
            }
        }
        Some((field, format.len() - rest.len()))
    }

    pub fn write(&self, out: &mut Vec<u8>, value: Decimal, style: Style) -> Result {
        let places = self.places.unwrap_or(0);
        require(self.whole + places <= MAX_DIGITS, ILLEGAL_FUNCTION_CALL)?;
        let (shown, exponent) = self.scale(value, style);
        let sign = if value.negative { b'-' } else { b'+' };

        let mut whole = Vec::new();
        if self.sign == Sign::Leading || (self.sign == Sign::Implicit && value.negative) {
            whole.push(sign);
        }
        if self.has_dollar {
            whole.push(b'$');
        }
        for (digit, left) in shown.span(0..shown.point).zip((0..shown.point).rev()) {
            whole.push(digit);
            if self.has_commas && exponent.is_none() && left > 0 && left % 3 == 0 {
                whole.push(b',');
            }
        }
        let room = self.whole + usize::from(self.sign == Sign::Leading);
        if shown.point <= 0 && (whole.len() < room || places == 0) {
            whole.push(b'0');
        }
        match room.checked_sub(whole.len()) {
            Some(spare) => out.resize(out.len() + spare, if self.has_stars { b'*' } else { b' ' }),
            None => out.push(b'%'),
        }
        out.extend(whole);
        if self.places.is_some() {
            out.push(b'.');
            out.extend(shown.span(shown.point..shown.point + places as i32));
        }
        if let Some((exponent, digits)) = exponent.zip(self.exponent_digits) {
            out.push(style.exponent_letter());
            let _ = write!(out, "{exponent:+0width$}", width = digits + 1);
        }
        match self.sign {
            Sign::TrailingMinus if !value.negative => out.push(b' '),
            Sign::Trailing | Sign::TrailingMinus => out.push(sign),
            Sign::Implicit | Sign::Leading => {}
        }
        Ok(())
    }

    /// The rounded digits to show, and the exponent if the field has one.
    fn scale(&self, value: Decimal, style: Style) -> (Decimal, Option<i32>) {
        let round = |digits: i32| value.rounded(if style == Style::Exact { digits } else { digits.min(FLOAT_DIGITS) });
        let places = self.places.unwrap_or(0) as i32;
        if self.exponent_digits.is_none() {
            return (round(value.point + places), None);
        }
        let reserved = usize::from(self.sign == Sign::Implicit) + usize::from(self.has_dollar);
        let whole = (self.whole.saturating_sub(reserved) as i32).max((places == 0).into());
        let mut shown = round(whole + places);
        if shown.digits().is_empty() {
            return (shown, Some(0));
        }
        let exponent = shown.point - whole;
        shown.point = whole;
        (shown, Some(exponent))
    }
}
