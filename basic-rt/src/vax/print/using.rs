//! PRINT USING and FORMAT$: the string fields, and filling a format.

use super::Printer;
use super::number_field::NumberField;
use crate::print::using::Using;
use crate::stop::{Result, Stop, require};
use crate::text::string::Str;
use crate::vax::number::convert::Numeric;
use crate::vax::text::{MAX_LENGTH, STRING_TOO_LONG};

pub(super) const FORMAT_ERROR: Stop = Stop::error(116);
const USUAL_ITEM: usize = 64;

#[derive(Clone, Copy)]
enum Alignment {
    Left,
    Right,
    Centre,
    /// Left, and as wide as the text needs.
    Extended,
}

enum Field {
    Text(Alignment, usize),
    Number(NumberField),
}

impl Field {
    /// The field at the start of `format`, and its length.
    #[inline]
    fn parse(format: &[u8]) -> Option<(Self, usize)> {
        let (first @ (b'\'' | b'!' | b'\\'), rest) = format.split_first()? else {
            return NumberField::parse(format).map(|(field, length)| (Self::Number(field), length));
        };
        let run_of = |letter: u8| {
            rest.iter().take_while(|byte| **byte == letter || **byte == letter.to_ascii_lowercase()).count()
        };
        let (alignment, width) = match (first, rest.first().map(u8::to_ascii_uppercase)) {
            (b'\'', Some(b'L')) => (Alignment::Left, 1 + run_of(b'L')),
            (b'\'', Some(b'R')) => (Alignment::Right, 1 + run_of(b'R')),
            (b'\'', Some(b'C')) => (Alignment::Centre, 1 + run_of(b'C')),
            (b'\'', Some(b'E')) => (Alignment::Extended, 1 + run_of(b'E')),
            (b'\'' | b'!', _) => (Alignment::Left, 1),
            (b'\\', _) if rest.get(run_of(b' ')) == Some(&b'\\') => (Alignment::Left, 2 + run_of(b' ')),
            _ => return None,
        };
        Some((Self::Text(alignment, width), width))
    }

    fn write_text(self, out: &mut Vec<u8>, text: &[u8]) -> Result {
        let Self::Text(alignment, width) = self else { return Err(FORMAT_ERROR) };
        let spare = width.saturating_sub(text.len());
        let (before, width) = match alignment {
            Alignment::Left => (0, width),
            Alignment::Right => (spare, width),
            Alignment::Centre => (spare / 2, width),
            Alignment::Extended => (0, width.max(text.len())),
        };
        let end = out.len() + width;
        out.resize(out.len() + before, b' ');
        out.extend_from_slice(text);
        out.resize(end, b' ');
        Ok(())
    }

    fn write_number<N: Numeric>(self, out: &mut Vec<u8>, value: N) -> Result {
        let Self::Number(field) = self else { return Err(FORMAT_ERROR) };
        field.write(out, value.to_digits(), N::KIND)
    }
}

impl Printer<'_> {
    /// Prints the literal text before the next field, and the field. A format that has run out starts a new line.
    fn fill_field(&mut self, using: &mut Using, fill: impl FnOnce(Field, &mut Vec<u8>) -> Result) -> Result<&mut Self> {
        let mut item = std::mem::take(&mut using.item);
        item.clear();
        item.reserve(USUAL_ITEM);
        let restart = |rest: &mut Vec<u8>| {
            self.page().put(&std::mem::take(rest));
            self.end_line();
        };
        fill(using.next_field(&mut item, Field::parse, restart).ok_or(FORMAT_ERROR)?, &mut item)?;
        self.page().put(&item);
        using.item = item;
        Ok(self)
    }

    pub fn using_text(&mut self, using: &mut Using, text: &[u8]) -> Result<&mut Self> {
        self.fill_field(using, |field, out| field.write_text(out, text))
    }

    pub fn using_number<N: Numeric>(&mut self, using: &mut Using, value: N) -> Result<&mut Self> {
        self.fill_field(using, |field, out| field.write_number(out, value))
    }

    /// Prints the literal text after the last item, up to the first field that is left without one.
    pub fn end_using(&mut self, using: &mut Using) -> Result<&mut Self> {
        let mut rest = Vec::new();
        using.literal_text(&mut rest, Field::parse);
        if !rest.is_empty() {
            self.page().put(&rest);
        }
        Ok(self)
    }
}

fn formatted(mask: &[u8], fill: impl FnOnce(Field, &mut Vec<u8>) -> Result) -> Result<Str> {
    let mut using = Using::new(mask);
    let mut text = Vec::with_capacity(mask.len());
    fill(using.next_field(&mut text, Field::parse, |_| {}).ok_or(FORMAT_ERROR)?, &mut text)?;
    using.literal_text(&mut text, Field::parse);
    require(text.len() <= MAX_LENGTH, STRING_TOO_LONG)?;
    Ok(text.into())
}

/// FORMAT$ of a number.
pub fn format<N: Numeric>(value: N, mask: &[u8]) -> Result<Str> {
    formatted(mask, |field, out| field.write_number(out, value))
}

/// FORMAT$ of a string.
pub fn format_text(text: &[u8], mask: &[u8]) -> Result<Str> {
    formatted(mask, |field, out| field.write_text(out, text))
}
