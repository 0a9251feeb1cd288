//! PRINT USING: walking the format, and its string fields.

use super::Printer;
use super::number_field::NumberField;
use crate::number::convert::{Number, Style};
use crate::number::decimal::Decimal;
use crate::stop::{ILLEGAL_FUNCTION_CALL, Result, TYPE_MISMATCH};

enum Field {
    /// `None` takes the whole string.
    Text(Option<usize>),
    Number(NumberField),
}

impl Field {
    /// The field at the start of `format`, and its length.
    #[inline]
    fn parse(format: &[u8]) -> Option<(Self, usize)> {
        match format.first()? {
            b'!' => Some((Self::Text(Some(1)), 1)),
            b'&' => Some((Self::Text(None), 1)),
            b'\\' => {
                let width = format[1..].iter().take_while(|&&byte| byte == b' ').count() + 2;
                (format.get(width - 1) == Some(&b'\\')).then_some((Self::Text(Some(width)), width))
            }
            _ => NumberField::parse(format).map(|(field, length)| (Self::Number(field), length)),
        }
    }
}

/// Gives the field at the start of a format, and its length.
pub(crate) trait FieldParser<F>: Fn(&[u8]) -> Option<(F, usize)> + Copy {}

impl<F, P: Fn(&[u8]) -> Option<(F, usize)> + Copy> FieldParser<F> for P {}

/// A format, and how far the items have got through it.
pub struct Using {
    format: Vec<u8>,
    position: usize,
    /// Kept from one item to the next, for its storage.
    #[cfg_attr(not(feature = "vax"), allow(dead_code, reason = "Microsoft's printer has its own"))]
    pub(crate) item: Vec<u8>,
}

impl Using {
    pub fn new(format: &[u8]) -> Self {
        Self { format: format.to_vec(), position: 0, item: Vec::new() }
    }

    /// Copies literal text up to the next field, which stays unread, or to the end.
    pub(crate) fn literal_text<F>(&mut self, out: &mut Vec<u8>, parse: impl FieldParser<F>) -> Option<(F, usize)> {
        loop {
            let rest = &self.format[self.position..];
            if let Some(field) = parse(rest) {
                return Some(field);
            }
            let length = if rest.len() > 1 && rest[0] == b'_' { 2 } else { 1 };
            out.push(*rest.get(length - 1)?);
            self.position += length;
        }
    }

    /// The next field, if the format has any. When it runs out it starts again, after `restart` has had the text.
    pub(crate) fn next_field<F>(
        &mut self,
        out: &mut Vec<u8>,
        parse: impl FieldParser<F>,
        restart: impl FnOnce(&mut Vec<u8>),
    ) -> Option<F> {
        let was_at_start = self.position == 0;
        let mut found = self.literal_text(out, parse);
        if found.is_none() && !was_at_start {
            restart(out);
            self.position = 0;
            found = self.literal_text(out, parse);
        }
        let (field, length) = found?;
        self.position += length;
        Some(field)
    }
}

impl Printer<'_> {
    /// Prints one item with the literal text around it, so that the text after
    /// the last item runs up to the first field that is left without one.
    fn fill_field(&mut self, using: &mut Using, fill: impl FnOnce(Field, &mut Vec<u8>) -> Result) -> Result<&mut Self> {
        let mut item = std::mem::take(self.scratch);
        item.clear();
        let field = using.next_field(&mut item, Field::parse, |_| {}).ok_or(ILLEGAL_FUNCTION_CALL);
        let outcome = field.and_then(|field| fill(field, &mut item));
        if outcome.is_ok() {
            using.literal_text(&mut item, Field::parse);
        }
        self.page().put(&item);
        *self.scratch = item;
        outcome.map(|()| self)
    }

    pub fn using_text(&mut self, using: &mut Using, text: &[u8]) -> Result<&mut Self> {
        self.fill_field(using, |field, out| {
            let Field::Text(width) = field else { return Err(TYPE_MISMATCH) };
            let end = out.len() + width.unwrap_or(text.len());
            out.extend_from_slice(text);
            out.resize(end, b' ');
            Ok(())
        })
    }

    pub fn using_number<N: Number>(&mut self, using: &mut Using, value: N) -> Result<&mut Self> {
        self.using_decimal(using, value.to_decimal(), N::STYLE)
    }

    fn using_decimal(&mut self, using: &mut Using, value: Decimal, style: Style) -> Result<&mut Self> {
        self.fill_field(using, |field, out| match field {
            Field::Number(field) => field.write(out, value, style),
            Field::Text(_) => Err(TYPE_MISMATCH),
        })
    }
}
