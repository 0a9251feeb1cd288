//! The numeric fields of PRINT USING.

use std::io::Write;

use super::fields::{Shown, Symbols, float};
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
    #[inline]
    pub fn parse(format: &[u8]) -> Option<(Self, usize)> {
        matches!(format.first()?, b'#' | b'+' | b'*' | b'$' | b'.').then_some(())?;
        let (mut rest, mut field) = (Symbols(format), Self::default());
        if rest.take(b"+") {
            field.sign = Sign::Leading;
        }
        if rest.take(b"**") {
            field.has_stars = true;
            field.has_dollar = rest.take(b"$");
            field.whole = 2 + usize::from(field.has_dollar);
        } else if rest.take(b"$$") {
            field.has_dollar = true;
            field.whole = 2;
        }
        field.whole += rest.take_all(b'#');
        while field.whole > 0 && rest.take(b",") {
            field.has_commas = true;
            field.whole += 1 + rest.take_all(b'#');
        }
        field.places = rest.take(b".").then(|| rest.take_all(b'#'));
        if field.whole + field.places.unwrap_or(0) == 0 {
            return None;
        }
        field.exponent_digits = rest.take(b"^^^^").then(|| 2 + usize::from(rest.take(b"^")));
        if field.sign == Sign::Implicit {
            if rest.take(b"+") {
                field.sign = Sign::Trailing;
            } else if rest.take(b"-") {
                field.sign = Sign::TrailingMinus;
            }
        }
        Some((field, format.len() - rest.0.len()))
    }

    pub fn write(&self, out: &mut Vec<u8>, value: Decimal, style: Style) -> Result {
        let places = self.places.unwrap_or(0);
        require(self.whole + places <= MAX_DIGITS, ILLEGAL_FUNCTION_CALL)?;
        let (shown, exponent) = self.scale(value, style);
        let sign = if value.negative { b'-' } else { b'+' };

        let shown = Shown { value: &shown, has_commas: self.has_commas && exponent.is_none() };
        let has_sign = self.sign == Sign::Leading || (self.sign == Sign::Implicit && value.negative);
        let needed = usize::from(has_sign) + usize::from(self.has_dollar) + shown.whole_width();
        let room = self.whole + usize::from(self.sign == Sign::Leading);
        let has_zero = shown.value.point <= 0 && (needed < room || places == 0);
        let (needed, fill) = (needed + usize::from(has_zero), if self.has_stars { b'*' } else { b' ' });
        if needed > room {
            out.push(b'%');
        }
        let symbols = [has_sign.then_some(sign), self.has_dollar.then_some(b'$'), has_zero.then_some(b'0')];
        float(shown.write_whole(room.max(needed), fill, out), symbols);
        if self.places.is_some() {
            shown.write_fraction(places, out);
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
