//! FORMAT$ and USING$.

use super::format::{infinite, plain, str_of};
use super::number::Number;
use super::objects::Variant;
use crate::number::decimal::Decimal;
use crate::print::fields::{Shown, float};
use crate::text::code_page::CodePage;
use crate::text::string::Str;

const MAX_USING_BYTES: usize = 1024;

#[derive(Clone, Copy, PartialEq)]
enum Piece {
    /// A place for a digit, and what shows there if the number has none.
    Digit(Option<u8>),
    Point,
    /// Whether a plus shows.
    Exponent(u8, bool),
    Literal(u8),
}

#[derive(Default)]
struct Mask {
    pieces: Vec<Piece>,
    has_commas: bool,
    /// Two for each percent sign.
    scale: i32,
}

/// The masks for a positive number, a negative one and zero.
fn sections(text: &[u8]) -> Vec<Mask> {
    let (mut masks, mut mask, mut bytes) = (Vec::new(), Mask::default(), text.iter().copied().peekable());
    mask.pieces.reserve(text.len());
    while let Some(byte) = bytes.next() {
        let has_digit = mask.pieces.iter().any(|piece| matches!(piece, Piece::Digit(_)));
        match byte {
            b';' => masks.push(std::mem::take(&mut mask)),
            b'0' => mask.pieces.push(Piece::Digit(Some(b'0'))),
            b'#' => mask.pieces.push(Piece::Digit(mask.pieces.iter().find_map(fill).filter(|&fill| fill != b'0'))),
            b'*' => mask.pieces.extend([Piece::Digit(bytes.next()); 2]),
            b'.' if !mask.pieces.contains(&Piece::Point) => mask.pieces.push(Piece::Point),
            b',' if has_digit => mask.has_commas = true,
            b'\\' => mask.pieces.extend(bytes.next().map(Piece::Literal)),
            b'"' => mask.pieces.extend(bytes.by_ref().take_while(|&byte| byte != b'"').map(Piece::Literal)),
            b'E' | b'e' if has_digit && matches!(bytes.peek(), Some(b'+' | b'-' | b'#' | b'0')) => {
                let sign = bytes.next_if(|sign| matches!(sign, b'+' | b'-'));
                mask.pieces.push(Piece::Exponent(byte, sign == Some(b'+')));
            }
            _ => {
                mask.scale += if byte == b'%' { 2 } else { 0 };
                mask.pieces.push(Piece::Literal(byte));
            }
        }
    }
    masks.push(mask);
    masks
}

fn fill(piece: &Piece) -> Option<u8> {
    if let Piece::Digit(fill) = piece { *fill } else { None }
}

fn places(pieces: &[Piece]) -> i32 {
    pieces.iter().filter(|piece| matches!(piece, Piece::Digit(_))).count() as i32
}

/// Fills `pieces` from the right. Digits that have no place go before the first.
fn whole_part(pieces: &[Piece], mut digits: Vec<u8>, has_commas: bool) -> Vec<u8> {
    let first = pieces.iter().position(|piece| matches!(piece, Piece::Digit(_)));
    let first_zero = pieces.iter().position(|&piece| piece == Piece::Digit(Some(b'0')));
    let (mut out, mut shown) = (Vec::with_capacity(pieces.len() + digits.len()), 0);
    let mut show = |out: &mut Vec<u8>, digit: u8| {
        out.extend((has_commas && shown > 0 && shown % 3 == 0).then_some(b','));
        out.push(digit);
        shown += 1;
    };
    if first.is_none() {
        digits.drain(..).rev().for_each(|digit| show(&mut out, digit));
    }
    for (index, &piece) in pieces.iter().enumerate().rev() {
        match piece {
            Piece::Digit(fill) => match digits.pop().or(first_zero.filter(|&zero| zero <= index).map(|_| b'0')) {
                Some(digit) => show(&mut out, digit),
                None => out.extend(fill),
            },
            Piece::Literal(byte) => out.push(byte),
            Piece::Point | Piece::Exponent(..) => {}
        }
        if first == Some(index) {
            digits.drain(..).rev().for_each(|digit| show(&mut out, digit));
        }
    }
    out.reverse();
    out
}

impl Mask {
    /// The text of the magnitude, and whether that rounds to zero.
    fn apply(&self, mut value: Decimal) -> (Vec<u8>, bool) {
        let find = |wanted: fn(&Piece) -> bool| self.pieces.iter().position(wanted).unwrap_or(self.pieces.len());
        let (mantissa, exponent) = self.pieces.split_at(find(|piece| matches!(piece, Piece::Exponent(..))));
        let (whole, fraction) = mantissa.split_at(find(|piece| *piece == Piece::Point).min(mantissa.len()));
        if places(mantissa) == 0 && fraction.is_empty() {
            return (whole_part(whole, Vec::new(), false), false);
        }
        let (is_zero, mut power) = (value.digits().is_empty(), 0);
        value.point += if is_zero { 0 } else { self.scale };
        if !exponent.is_empty() && !is_zero {
            value = value.rounded(places(mantissa));
            power = std::mem::replace(&mut value.point, places(whole)) - places(whole);
        }
        let value = value.rounded(value.point + places(fraction));
        let mut digits: Vec<u8> = value.span(0..value.point).collect();
        digits.extend((digits.is_empty() && fraction.is_empty()).then_some(b'0'));
        let mut out = whole_part(whole, digits, self.has_commas);
        let mut decimals = value.span(value.point..value.point + places(fraction));
        out.extend(fraction.iter().filter_map(|&piece| match piece {
            Piece::Digit(_) => decimals.next(),
            Piece::Literal(byte) => Some(byte),
            _ => Some(b'.'),
        }));
        if let [Piece::Exponent(letter, shows_plus), rest @ ..] = exponent {
            out.push(*letter);
            out.extend(if power < 0 { Some(b'-') } else { shows_plus.then_some(b'+') });
            out.extend(whole_part(rest, power.unsigned_abs().to_string().into_bytes(), false));
        }
        (out, value.digits().is_empty())
    }
}

/// The digits that a mask may show: those of a real beyond the 16th are noise.
fn significant<N: Number>(value: N) -> Decimal {
    if N::PLACES.is_some() || value.real().fract() == 0.0 { value.digits() } else { value.digits().rounded(16) }
}

/// FORMAT$.
pub fn format<N: Number>(value: N, mask: Option<&[u8]>) -> Str {
    let Some(mask) = mask.filter(|mask| !mask.is_empty() && value.real().is_finite()) else {
        let mut text = str_of(value, None);
        text.0.retain(|&byte| byte != b' ');
        return text;
    };
    let (masks, value) = (sections(mask), significant(value));
    let wanted = if value.digits().is_empty() { 2 } else { usize::from(value.negative) };
    let own = masks.get(wanted).filter(|own| !own.pieces.is_empty());
    let (mut text, is_zero) = own.unwrap_or(&masks[0]).apply(value);
    if value.negative && own.is_none() && !is_zero {
        match text.iter().take_while(|&&byte| byte == b' ').count() {
            _ if text.starts_with(b"+") => text[0] = b'-',
            0 => text.insert(0, b'-'),
            spaces => text[spaces - 1] = b'-',
        }
    }
    text.into()
}

/// A numeric field of USING$.
#[derive(Default)]
struct Field {
    /// The columns before the point.
    width: usize,
    fill: Option<u8>,
    has_plus: bool,
    has_dollar: bool,
    has_commas: bool,
    decimals: Option<i32>,
    carets: usize,
    trailing_sign: Option<u8>,
}

impl Field {
    /// Takes the field at the start of `mask`, if there is one.
    fn take(mask: &mut &[u8]) -> Option<Self> {
        matches!(mask.first()?, b'+' | b'*' | b'$' | b'#' | b'.').then_some(())?;
        let (mut rest, mut field) = (*mask, Self::default());
        let eat = |rest: &mut &[u8], start: &[u8]| rest.strip_prefix(start).map(|after| *rest = after).is_some();
        field.has_plus = eat(&mut rest, b"+");
        if let [b'*', fill, after @ ..] = rest {
            (field.fill, rest) = (Some(*fill), after);
        }
        field.has_dollar = eat(&mut rest, b"$$") || (matches!(rest, [b'$', b'#', ..]) && eat(&mut rest, b"$"));
        if field.fill.is_none() && !field.has_dollar && !matches!(rest, [b'#', ..] | [b'.', b'#', ..]) {
            return None;
        }
        while let [byte @ b'#', after @ ..] | [byte @ b',', after @ ..] = rest
            && (*byte == b'#' || matches!(after, [b'#' | b'.', ..]))
        {
            (field.has_commas, rest) = (field.has_commas || *byte == b',', after);
        }
        field.width = mask.len() - rest.len();
        if rest.starts_with(b".#") && eat(&mut rest, b".") {
            field.decimals = Some(std::iter::from_fn(|| eat(&mut rest, b"#").then_some(())).count() as i32);
        }
        if rest.starts_with(b"^^^") {
            field.carets = std::iter::from_fn(|| eat(&mut rest, b"^").then_some(())).count();
        }
        field.trailing_sign = [b'+', b'-'].into_iter().find(|&sign| !field.has_plus && eat(&mut rest, &[sign]));
        *mask = rest;
        Some(field)
    }

    fn write(&self, mut value: Decimal, out: &mut Vec<u8>) {
        let (decimals, mut power) = (self.decimals.unwrap_or(0), 0);
        if self.carets > 0 && !value.digits().is_empty() {
            let whole = (self.width as i32 - 1).max((decimals == 0).into());
            value = value.rounded(whole + decimals);
            power = std::mem::replace(&mut value.point, whole) - whole;
        }
        let value = value.rounded(value.point + decimals);
        let is_negative = value.negative && !value.digits().is_empty();
        let sign = if is_negative && self.trailing_sign.is_none() { Some(b'-') } else { self.has_plus.then_some(b'+') };
        let shown = Shown { value: &value, has_commas: self.has_commas };
        let needed = usize::from(sign.is_some()) + usize::from(self.has_dollar) + shown.whole_width();
        let has_zero = value.point <= 0 && (needed < self.width || decimals == 0);
        let spare = shown.write_whole(self.width.max(needed + usize::from(has_zero)), self.fill.unwrap_or(b' '), out);
        float(spare, [sign, self.has_dollar.then_some(b'$'), has_zero.then_some(b'0')]);
        if self.decimals.is_some() {
            shown.write_fraction(decimals as usize, out);
        }
        if self.carets > 0 {
            out.extend(format!("E{power:+0width$}", width = self.carets.min(8) - 1).bytes());
        }
        out.extend(self.trailing_sign.map(|sign| match sign {
            _ if is_negative => b'-',
            b'+' => b'+',
            _ => b' ',
        }));
    }
}

/// Takes the string field at the start of `mask`, if there is one, and gives its width if it has one.
fn take_text_field(mask: &mut &[u8]) -> Option<Option<usize>> {
    let width = match mask {
        [b'&', ..] => None,
        [b'!', ..] => Some(1),
        [b'\\', rest @ ..] => Some(rest.iter().position(|&byte| byte != b' ').filter(|&end| rest[end] == b'\\')? + 2),
        _ => return None,
    };
    *mask = &mask[width.unwrap_or(1)..];
    Some(width)
}

/// USING$.
pub fn using(page: CodePage, mask: &[u8], values: &[Variant]) -> Str {
    let (mut out, mut rest, mut waiting) = (Vec::with_capacity(2 * mask.len()), mask, values.iter());
    loop {
        if let Some(field) = Field::take(&mut rest) {
            let Some(value) = waiting.next() else { break };
            match value {
                Variant::Whole(value) => field.write(value.digits(), &mut out),
                _ if value.number().is_finite() => field.write(significant(value.number()), &mut out),
                _ => out.extend(infinite(value.number()).unwrap_or_default()),
            }
        } else if let Some(width) = take_text_field(&mut rest) {
            let Some(value) = waiting.next() else { break };
            let mut text = match value {
                Variant::Text(text) => page.narrow(text).0,
                _ => plain(value.number().digits(), 15),
            };
            text.resize(width.unwrap_or(text.len()), b' ');
            out.extend_from_slice(&text);
        } else if let [b'_', byte, after @ ..] | [byte, after @ ..] = rest {
            out.push(*byte);
            rest = after;
        } else if (1..values.len()).contains(&waiting.len()) {
            rest = mask;
        } else {
            break;
        }
    }
    out.truncate(MAX_USING_BYTES);
    out.into()
}
