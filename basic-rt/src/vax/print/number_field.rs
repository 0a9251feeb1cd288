//! The numeric fields of PRINT USING.

use std::io::Write;

use super::using::FORMAT_ERROR;
use crate::number::decimal::Decimal as Digits;
use crate::print::fields::{Shown, Symbols, float};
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
    #[inline]
    pub fn parse(format: &[u8]) -> Option<(Self, usize)> {
        matches!(format.first()?, b'#' | b'*' | b'$' | b'.' | b'<').then_some(())?;
        let (mut rest, mut field) = (Symbols(format), Self::default());
        field.has_stars = rest.take(b"**");
        field.has_dollar = !field.has_stars && rest.take(b"$$");
        field.whole = 2 * usize::from(field.has_stars || field.has_dollar);
        loop {
            field.whole += rest.take_all(b'#');
            if field.whole > 0 && rest.take(b",") {
                field.has_commas = true;
            } else if rest.take(b"<0>") {
                field.has_zeros = true;
            } else if rest.take(b"<%>") {
                field.hides_zero = true;
            } else {
                break;
            }
            field.whole += 1;
        }
        field.places = rest.take(b".").then(|| rest.take_all(b'#'));
        if field.whole + field.places.unwrap_or(0) == 0 {
            return None;
        }
        field.has_exponent = rest.take(b"^^^^");
        if rest.take(b"-") {
            field.sign = Sign::Trailing;
        } else if [b"<CD>", b"<cd>", b"<Cd>", b"<cD>"].iter().any(|symbols| rest.take(symbols)) {
            field.sign = Sign::CreditOrDebit;
        }
        Some((field, format.len() - rest.0.len()))
    }

    pub fn write(&self, out: &mut Vec<u8>, value: Digits, kind: Kind) -> Result {
        let (shown, exponent) = self.scale(value, kind);
        let is_zero = shown.digits().is_empty();
        let is_negative = value.negative && !is_zero;
        let has_minus = is_negative && self.sign == Sign::Leading;
        require(!(has_minus && (self.has_stars || self.has_dollar)), FORMAT_ERROR)?;

        let start = out.len();
        let shown = Shown { value: &shown, has_commas: self.has_commas && !self.has_exponent };
        let fits = self.write_whole(out, &shown, has_minus);
        if !fits || is_zero && !value.digits().is_empty() && self.has_exponent {
            out.truncate(start);
            out.push(b'%');
            write_number(out, value, kind);
            return Ok(());
        }
        if let Some(places) = self.places {
            shown.write_fraction(places, out);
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
    fn write_whole(&self, out: &mut Vec<u8>, shown: &Shown, has_minus: bool) -> bool {
        let needed = usize::from(has_minus) + usize::from(self.has_dollar) + shown.whole_width();
        let Some(spare) = self.whole.checked_sub(needed) else { return false };
        let zeros = if self.has_zeros && !self.has_stars { spare } else { spare.min((shown.value.point <= 0).into()) };
        let spare = shown.write_whole(self.whole, if self.has_stars { b'*' } else { b' ' }, out);
        let (spare, padded) = spare.split_at_mut(spare.len() - zeros);
        if zeros > 0 {
            padded.fill(b'0');
        }
        float(spare, [has_minus.then_some(b'-'), self.has_dollar.then_some(b'$')]);
        true
    }

    /// The rounded digits to show, and the exponent that goes with them.
    #[inline]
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
