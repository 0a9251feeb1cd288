//! FormatD$ and its kin.

use super::dates::moment;
use crate::number::convert::Number;
use crate::number::decimal::Decimal;
use crate::number::format::write_number;
use crate::runtime::Runtime;
use crate::stop::Result;
use crate::system::calendar::MONTHS;
use crate::text::string::Str;

const DAYS: [&str; 7] = ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];
/// The dialling codes of the countries that write 1.000,00. French Canada is 2.
const COMMA_COUNTRIES: [i16; 13] = [2, 31, 32, 33, 34, 39, 41, 43, 45, 46, 47, 49, 55];
const DOUBLE_DIGITS: usize = 15;

/// A character of a format, and whether it stands for itself.
type Symbol = (u8, bool);

fn symbols(format: &[u8]) -> Vec<Symbol> {
    let (mut symbols, mut bytes, mut is_quoted) = (Vec::new(), format.iter().copied(), false);
    while let Some(byte) = bytes.next() {
        match byte {
            b'"' => is_quoted = !is_quoted,
            b'\\' if !is_quoted => symbols.extend(bytes.next().map(|byte| (byte, true))),
            _ => symbols.push((byte, is_quoted)),
        }
    }
    symbols
}

fn is_among(symbol: &Symbol, bytes: &[u8]) -> bool {
    !symbol.1 && bytes.contains(&symbol.0.to_ascii_lowercase())
}

fn count(format: &[Symbol], bytes: &[u8]) -> usize {
    format.iter().filter(|symbol| is_among(symbol, bytes)).count()
}

/// How many places a format has from its first `0` on.
fn forced<'f>(format: impl Iterator<Item = &'f Symbol>) -> usize {
    format.skip_while(|symbol| !is_among(symbol, b"0")).filter(|symbol| is_among(symbol, b"0#")).count()
}

/// The digits before the point. The first place takes all that the others have no room for.
fn whole_part(format: &[Symbol], digits: &[u8], thousands: Option<u8>, out: &mut Vec<u8>) {
    let padding = std::iter::repeat_n(b'0', forced(format.iter()).saturating_sub(digits.len()));
    let (mut digits, mut places) = (padding.chain(digits.iter().copied()).collect::<Vec<_>>(), count(format, b"0#"));
    digits.reverse();
    let mut write_down_to = |left: usize, out: &mut Vec<u8>| {
        while digits.len() > left {
            out.extend(digits.pop());
            out.extend(thousands.filter(|_| !digits.is_empty() && digits.len().is_multiple_of(3)));
        }
    };
    for symbol in format {
        if is_among(symbol, b"0#") {
            places -= 1;
            write_down_to(places, out);
        } else if !is_among(symbol, b",") {
            out.push(symbol.0);
        }
    }
    write_down_to(0, out);
}

/// Gives the text, and whether any of its digits is not 0. `marks` are the point and the thousands' separator.
fn number(format: &[Symbol], mut value: Decimal, marks: [u8; 2]) -> (Vec<u8>, bool) {
    if count(format, b"0#") == 0 {
        return (format.iter().map(|symbol| symbol.0).collect(), true);
    }
    let is_exponent = |pair: &[Symbol]| is_among(&pair[0], b"e") && is_among(&pair[1], b"+-");
    let (mantissa, exponent) = format.split_at(format.windows(2).position(is_exponent).unwrap_or(format.len()));
    let (whole, fraction) =
        mantissa.split_at(mantissa.iter().position(|mark| is_among(mark, b".")).unwrap_or(mantissa.len()));
    let places = count(fraction, b"0#") as i32;
    let (grouped, after) =
        whole.split_at(whole.iter().rposition(|place| is_among(place, b"0#")).map_or(0, |last| last + 1));
    let scalings = after.iter().take_while(|mark| is_among(mark, b",")).count()
        + grouped.windows(2).filter(|pair| count(pair, b",") == 2).count();
    value.point += 2 * count(format, b"%") as i32 - 3 * scalings as i32;
    let mut power = 0;
    if exponent.is_empty() {
        value = value.rounded(value.point + places);
    } else if !value.digits().is_empty() {
        let before = count(whole, b"0#") as i32;
        value = value.rounded(before + places);
        power = value.point - before;
        value.point = before;
    }
    let is_zero = value.digits().is_empty();
    let digits: Vec<u8> = value.span(0..if is_zero { 0 } else { value.point.max(0) }).collect();
    let mut out = Vec::new();
    whole_part(whole, &digits, (count(grouped, b",") > 0).then_some(marks[1]), &mut out);
    let needed = if is_zero { 0 } else { value.digits().len() as i32 - value.point };
    let mut decimals = value.span(value.point..value.point + needed.max(forced(fraction.iter().rev()) as i32));
    for (at, symbol) in fraction.iter().enumerate() {
        out.extend(match symbol {
            _ if at == 0 => Some(marks[0]),
            _ if is_among(symbol, b"0#") => decimals.next(),
            _ => Some(symbol.0),
        });
    }
    if let [(letter, _), (sign, _), places @ ..] = exponent {
        out.push(*letter);
        out.extend(if power < 0 { Some(b'-') } else { Some(*sign).filter(|&sign| sign == b'+') });
        whole_part(places, power.abs().to_string().as_bytes(), None, &mut out);
    }
    (out, !is_zero)
}

fn date(mut format: &[Symbol], serial: f64) -> Result<Vec<u8>> {
    let half_at = |rest: &[Symbol]| {
        let starts = |mark: &&[u8]| rest.len() >= mark.len() && mark.iter().zip(rest).all(|(&a, b)| is_among(b, &[a]));
        [&b"am/pm"[..], b"a/p"].into_iter().find(starts).map(<[u8]>::len)
    };
    let (moment, mut out, mut follows_hour) = (moment(serial)?, Vec::new(), false);
    let has_halves = (0..format.len()).any(|at| half_at(&format[at..]).is_some());
    while let Some(first) = format.first() {
        if let Some(length) = half_at(format) {
            let start = if moment.hour() < 12 { 0 } else { length / 2 + 1 };
            out.extend(format[start..start + length / 2].iter().map(|symbol| symbol.0));
            format = &format[length..];
            continue;
        }
        let letter = first.0.to_ascii_lowercase();
        let run = if is_among(first, b"dmyhs") {
            format.iter().take_while(|next| is_among(next, &[letter])).count()
        } else {
            0
        };
        format = &format[run.max(1)..];
        let figure = |value: i8| format!("{value:0width$}", width = run.min(2));
        let name = |name: &str| name[..if run == 3 { 3 } else { name.len() }].to_owned();
        let precedes_seconds =
            format.iter().find(|next| is_among(next, b"dmyhs")).is_some_and(|next| is_among(next, b"s"));
        let text = match (letter, run) {
            (_, 0) => {
                out.push(first.0);
                continue;
            }
            (b'd', ..=2) => figure(moment.day()),
            (b'd', _) => name(DAYS[moment.weekday().to_sunday_zero_offset() as usize]),
            (b'm', ..=2) => figure(if follows_hour || precedes_seconds { moment.minute() } else { moment.month() }),
            (b'm', _) => name(MONTHS[moment.month() as usize - 1]),
            (b'y', ..=2) => format!("{:02}", moment.year() % 100),
            (b'y', _) => moment.year().to_string(),
            (b'h', _) => figure(if has_halves { (moment.hour() + 11) % 12 + 1 } else { moment.hour() }),
            _ => figure(moment.second()),
        };
        out.extend(text.bytes());
        follows_hour = letter == b'h';
    }
    Ok(out)
}

impl Runtime {
    /// SetFormatCC.
    pub fn set_format_country(&mut self, code: i16) {
        self.environment.has_decimal_comma = COMMA_COUNTRIES.contains(&code);
    }

    /// FormatI$, FormatL$, FormatS$, FormatD$ and FormatC$.
    pub fn format_value<N: Number>(&self, value: N, format: &[u8]) -> Result<Str> {
        let marks = if self.environment.has_decimal_comma { *b",." } else { *b".," };
        // Its digits are those that PRINT shows, so that 2.675 rounds up.
        let mut general = Vec::new();
        write_number(&mut general, value.to_decimal(), N::STYLE, DOUBLE_DIGITS);
        let shown = general
            .iter()
            .take_while(|byte| !byte.is_ascii_alphabetic())
            .skip_while(|byte| !matches!(byte, b'1'..=b'9'));
        let decimal = value.to_decimal().rounded(shown.filter(|byte| byte.is_ascii_digit()).count() as i32);
        if format.is_empty() {
            general.splice(1..1, (general.get(1) == Some(&b'.')).then_some(b'0'));
            let local = |&byte: &u8| {
                if byte == b'.' {
                    marks[0]
                } else if byte == b'D' {
                    b'E'
                } else {
                    byte
                }
            };
            return Ok(general.trim_ascii().iter().map(local).collect::<Vec<_>>().into());
        }
        let mut symbols = symbols(format);
        let is_date = count(&symbols, b"dmyhs") > 0 && count(&symbols, b"0#") == 0;
        for (byte, _) in symbols.iter_mut().filter(|symbol| !is_date && is_among(symbol, &marks)) {
            *byte = if *byte == marks[0] { b'.' } else { b',' };
        }
        let sections: Vec<_> = symbols.split(|symbol| is_among(symbol, b";")).collect();
        let wanted = if decimal.digits().is_empty() { 2 } else { decimal.negative.into() };
        let section = sections.get(wanted).unwrap_or(&sections[0]);
        if is_date {
            return date(section, value.to_f64()).map(Str::from);
        }
        let (mut text, has_digits) = number(section, decimal, marks);
        text.splice(0..0, (wanted == 1 && sections.len() == 1 && has_digits).then_some(b'-'));
        Ok(text.into())
    }
}
