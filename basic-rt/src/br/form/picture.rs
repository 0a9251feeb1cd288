//! PIC.

use crate::br::digits::Digits;
use crate::br::val;

/// The symbols that float up to the first digit.
const FLOATERS: [u8; 3] = *b"$+-";

fn is_digit(symbol: &u8) -> bool {
    matches!(symbol, b'Z' | b'#' | b'*' | b'$' | b'+' | b'-')
}

/// One position before the point.
#[derive(Clone, Copy)]
struct Position {
    symbol: u8,
    /// The digit symbol that says what it shows when the digits have run out: its own, or the nearest on its left.
    /// `None` for text before or after all the digits, which is always shown.
    governing: Option<u8>,
}

#[derive(Clone)]
pub struct Picture {
    whole: Vec<Position>,
    /// From the point on.
    fraction: Vec<u8>,
    trailing_sign: Vec<u8>,
    carets: usize,
    places: i32,
    /// Which of [`FLOATERS`] it has.
    floats: [bool; 3],
    hides_zero: bool,
}

fn inserted(symbol: u8) -> u8 {
    match symbol {
        b'B' => b' ',
        b'D' => b'-',
        other => other,
    }
}

impl Picture {
    pub fn new(text: &[u8]) -> Self {
        let text = text.to_ascii_uppercase();
        let carets = Some(text.iter().rev().take_while(|&&symbol| symbol == b'^').count()).filter(|&run| run >= 3);
        let text = &text[..text.len() - carets.unwrap_or(0)];
        let sign_length = match text {
            [.., b'C' | b'D', b'R'] | [.., b'D', b'B'] => 2,
            [.., before, last @ (b'-' | b'+')] if before != last && text[0] != *last => 1,
            _ => 0,
        };
        let (body, trailing_sign) = text.split_at(text.len() - sign_length);
        let (whole, fraction) = body.split_at(body.iter().position(|&symbol| symbol == b'.').unwrap_or(body.len()));
        let last_digit = if fraction.is_empty() { whole.iter().rposition(is_digit).unwrap_or(0) } else { whole.len() };
        let positions = whole.iter().enumerate().scan(None, |governing, (at, &symbol)| {
            *governing = Some(symbol).filter(is_digit).or(*governing).filter(|_| at <= last_digit);
            Some(Position { symbol, governing: *governing })
        });
        Self {
            whole: positions.collect(),
            fraction: fraction.to_vec(),
            trailing_sign: trailing_sign.to_vec(),
            carets: carets.unwrap_or(0),
            places: fraction.iter().filter(|symbol| is_digit(symbol)).count() as i32,
            floats: FLOATERS.map(|floater| whole.contains(&floater)),
            hides_zero: body.iter().filter(|symbol| is_digit(symbol)).all(|symbol| b"Z-".contains(symbol)),
        }
    }

    pub fn width(&self) -> usize {
        self.whole.len() + self.fraction.len() + self.trailing_sign.len() + self.carets
    }

    /// `None` if the number does not fit, or is negative and the picture has no sign.
    pub fn edit(&self, number: f64, out: &mut [u8]) -> Option<()> {
        if self.carets == 0 {
            return self.edit_digits(number, out);
        }
        let (mantissa, power) = out.split_at_mut(out.len() - self.carets);
        let whole = self.whole.iter().filter(|position| b"Z#*".contains(&position.symbol)).count() as i32;
        let size = number.abs().min(f64::MAX);
        let exponent = if size == 0.0 { 0 } else { size.log10().floor() as i32 + 1 - whole };
        // Rounding may carry into a further digit.
        let exponent = [exponent, exponent + 1]
            .into_iter()
            .find(|&exponent| self.edit_digits(number / 10_f64.powi(exponent), mantissa).is_some())?;
        let text = format!("E{exponent:+0width$}", width = self.carets - 1);
        (text.len() == power.len()).then(|| power.copy_from_slice(text.as_bytes()))
    }

    /// The field is built from its right end.
    fn edit_digits(&self, number: f64, out: &mut [u8]) -> Option<()> {
        let mut digits = Digits::of(number, self.places);
        if digits.is_zero() && self.hides_zero {
            out.fill(b' ');
            return Some(());
        }
        let is_negative = number < 0.0 && !digits.is_zero();
        let sign = |symbol: u8| match symbol {
            b'+' if is_negative => b'-',
            b'+' | b'$' => symbol,
            _ if is_negative => symbol,
            _ => b' ',
        };
        let (mut cells, mut due) = (out.iter_mut().rev(), self.floats);
        for &symbol in self.trailing_sign.iter().rev() {
            *cells.next()? = sign(symbol);
        }
        for symbol in self.fraction.iter().rev() {
            *cells.next()? = if is_digit(symbol) { digits.next().unwrap_or(b'0') } else { inserted(*symbol) };
        }
        for (&Position { symbol, governing }, cell) in self.whole.iter().rev().zip(cells) {
            *cell = match governing {
                None => inserted(symbol),
                Some(own) if !digits.is_zero() && own == symbol => digits.next()?,
                _ if !digits.is_zero() => inserted(symbol),
                Some(b'Z') => b' ',
                Some(b'#') if symbol == b'#' => b'0',
                Some(b'#') => inserted(symbol),
                Some(b'*') => b'*',
                Some(floater) => {
                    let is_due = std::mem::take(&mut due[FLOATERS.iter().position(|&known| known == floater)?]);
                    if is_due { sign(floater) } else { b' ' }
                }
            };
        }
        let ([_, has_plus, has_minus], [dollar, plus, minus]) = (self.floats, due);
        let has_sign = has_plus || has_minus || !self.trailing_sign.is_empty();
        (digits.is_zero() && !dollar && !plus && (!is_negative || (has_sign && !minus))).then_some(())
    }
}

/// The number in an edited field.
pub fn read(text: &[u8]) -> Option<f64> {
    let text = text.trim_ascii();
    let is_negative = text.starts_with(b"-")
        || text.starts_with(b"$-")
        || [&b"-"[..], b"CR", b"DB", b"DR"].iter().any(|sign| text.ends_with(sign));
    let kept: Vec<u8> = text.iter().copied().filter(|byte| !b" ,$*+-/:CRDB".contains(byte)).collect();
    val(&kept).ok().map(|size| if is_negative { 0.0 - size } else { size })
}
