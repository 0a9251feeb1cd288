//! The numeric fields of PRINT USING.

use std::io::Write;

use super::using::FORMAT_ERROR;
use crate::number::decimal::Decimal as Digits;
use crate::stop::{Result, require};
use crate::vax::number::convert::Kind;
use crate::vax::text::numbers::write_number;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Sign {
    /// A minus takes a digit's place.
    #[default]
    Leading,
    Trailing,
    CreditOrDebit,
}

#[derive(Default)]
pub(super) struct NumberField {
    sign: Sign,
    has_stars: bool,
    has_dollar: bool,
    has_zeros: bool,
    has_commas: bool,
    has_exponent: bool,
    hides_zero: bool,
    /// Places before the point.
    whole: usize,
    /// `None` without a point.
    places: Option<usize>,
}

impl NumberField {
    /// The field at the start of `format`, and its length.
    pub fn parse(format: &[u8]) -> Option<(Self, usize)> {
        let mut rest = format;
        let mut take = |prefix: &[u8]| {
            let found = rest.split_at_checked(prefix.len()).filter(|(start, _)| start.eq_ignore_ascii_case(prefix));
            found.map(|(_, after)| rest = after).is_some()
        };
        let mut field = Self::default();
        field.has_stars = take(b"**");
        field.has_dollar = !field.has_stars && take(b"$$");
        field.whole = 2 * usize::from(field.has_stars || field.has_dollar);
        loop {
            if take(b"#") {
            } else if field.whole > 0 && take(b",") {
                field.has_commas = true;
            } else if take(b"<0>") {
                field.has_zeros = true;
            } else if take(b"<%>") {
                field.hides_zero = true;
            } else {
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
        field.has_exponent = take(b"^^^^");
        if take(b"-") {
            field.sign = Sign::Trailing;
        } else if take(b"<CD>") {
            field.sign = Sign::CreditOrDebit;
        }
        Some((field, format.len() - rest.len()))
    }

    pub fn write(&self, out: &mut Vec<u8>, value: Digits, kind: Kind) -> Result {
        let (shown, exponent) = self.scale(value, kind);
        let is_zero = shown.digits().is_empty();
        let is_negative = value.negative && !is_zero;
        let has_minus = is_negative && self.sign == Sign::Leading;
        require(!(has_minus && (self.has_stars || self.has_dollar)), FORMAT_ERROR)?;

        let start = out.len();
        let fits = self.write_whole(out, shown, has_minus);
        if !fits || is_zero && !value.digits().is_empty() && self.has_exponent {
            out.truncate(start);
            out.push(b'%');
            write_number(out, value, kind);
            return Ok(());
        }
        if let Some(places) = self.places {
            out.push(b'.');
            out.extend(shown.span(shown.point..shown.point + places as i32));
        }
        if self.has_exponent {
            let _ = write!(out, "E{exponent:+03}");
        }
        match self.sign {
            Sign::Leading => {}
            Sign::Trailing => out.push(if is_negative { b'-' } else { b' ' }),
            Sign::CreditOrDebit => out.extend(if is_negative || is_zero { b"CR" } else { b"DR" }),
        }
        if is_zero && self.hides_zero {
            out[start..].fill(b' ');
        }
        Ok(())
    }

    /// Writes what precedes the point, and tells whether it fits.
    fn write_whole(&self, out: &mut Vec<u8>, shown: Digits, has_minus: bool) -> bool {
        let start = out.len();
        out.extend(has_minus.then_some(b'-'));
        out.extend(self.has_dollar.then_some(b'$'));
        let first_digit = out.len();
        for (digit, left) in shown.span(0..shown.point).zip((0..shown.point).rev()) {
            out.push(digit);
            if self.has_commas && !self.has_exponent && left > 0 && left % 3 == 0 {
                out.push(b',');
            }
        }
        if shown.point <= 0 && out.len() - start < self.whole {
            out.push(b'0');
        }
        let Some(spare) = self.whole.checked_sub(out.len() - start) else { return false };
        let (at, fill) = match (self.has_stars, self.has_zeros) {
            (true, _) => (start, b'*'),
            (_, true) => (first_digit, b'0'),
            _ => (start, b' '),
        };
        out.splice(at..at, core::iter::repeat_n(fill, spare));
        true
    }

    /// The rounded digits to show, and the exponent that goes with them.
    fn scale(&self, value: Digits, kind: Kind) -> (Digits, i32) {
        let precision = if let Kind::Real(digits) = kind { digits } else { i32::MAX };
        let places = self.places.unwrap_or(0) as i32;
        if !self.has_exponent {
            return (value.rounded(precision.min(value.point + places)), 0);
        }
        let reserved = usize::from(value.negative && self.sign == Sign::Leading) + usize::from(self.has_dollar);
        let whole = self.whole.saturating_sub(reserved) as i32;
        let mut shown = value.rounded(precision.min(whole + places));
        if shown.digits().is_empty() {
            return (shown, 0);
        }
        let exponent = shown.point - whole;
        shown.point = whole;
        (shown, exponent)
    }
}
