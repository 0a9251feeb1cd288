//! PIC.

use crate::br::number::scaled_digits;
use crate::br::val;

fn is_digit(symbol: &u8) -> bool {
    b"Z#*$+-".contains(symbol)
}

fn inserted(symbol: u8) -> u8 {
    match symbol {
        b'B' => b' ',
        b'D' => b'-',
        other => other,
    }
}

/// `None` if the number does not fit, or is negative and the picture has no sign.
pub fn edit(picture: &[u8], number: f64) -> Option<Vec<u8>> {
    let picture = picture.to_ascii_uppercase();
    let carets = picture.iter().rev().take_while(|&&symbol| symbol == b'^').count();
    if carets >= 3 {
        return with_exponent(&picture[..picture.len() - carets], carets, number);
    }
    let sign_length = match &picture[..] {
        [.., b'C' | b'D', b'R'] | [.., b'D', b'B'] => 2,
        [.., before, last @ (b'-' | b'+')] if before != last && picture[0] != *last => 1,
        _ => 0,
    };
    let (body, trailing) = picture.split_at(picture.len() - sign_length);
    let (whole, fraction) = body.split_at(body.iter().position(|&symbol| symbol == b'.').unwrap_or(body.len()));
    let mut digits = scaled_digits(number, fraction.iter().filter(|symbol| is_digit(symbol)).count() as i32);
    let is_negative = number < 0.0 && !digits.is_empty();
    if digits.is_empty() && body.iter().filter(|symbol| is_digit(symbol)).all(|symbol| b"Z-".contains(symbol)) {
        return Some(vec![b' '; picture.len()]);
    }

    // The field is built from its right end.
    let sign = |symbol: u8| match symbol {
        b'+' if is_negative => b'-',
        b'+' | b'$' => symbol,
        _ if is_negative => symbol,
        _ => b' ',
    };
    let mut out: Vec<u8> = trailing.iter().rev().map(|&symbol| sign(symbol)).collect();
    out.extend(
        fraction
            .iter()
            .rev()
            .map(|symbol| if is_digit(symbol) { digits.pop().unwrap_or(b'0') } else { inserted(*symbol) }),
    );
    let mut floating: Vec<u8> = b"$+-".iter().copied().filter(|symbol| whole.contains(symbol)).collect();
    let has_sign = sign_length > 0 || floating.iter().any(|&symbol| symbol != b'$');
    for (at, &symbol) in whole.iter().enumerate().rev() {
        // A comma among suppressed digits behaves as the digit to its left does.
        let governing = whole[..=at].iter().rev().copied().find(is_digit);
        let is_suffix = !is_digit(&symbol) && fraction.is_empty() && !whole[at..].iter().any(is_digit);
        out.push(match governing {
            None => inserted(symbol),
            _ if is_digit(&symbol) && !digits.is_empty() => digits.pop()?,
            _ if !digits.is_empty() || is_suffix => inserted(symbol),
            Some(b'#') if symbol == b'#' => b'0',
            Some(b'#') => inserted(symbol),
            Some(b'*') => b'*',
            Some(floater) => floating.extract_if(.., |due| *due == floater).next().map_or(b' ', sign),
        });
    }
    out.reverse();
    let lacks_room = !digits.is_empty() || floating.iter().any(|&due| due != b'-' || is_negative);
    (!lacks_room && (has_sign || !is_negative)).then_some(out)
}

fn with_exponent(mantissa: &[u8], carets: usize, number: f64) -> Option<Vec<u8>> {
    let whole =
        mantissa.iter().take_while(|&&symbol| symbol != b'.').filter(|symbol| b"Z#*".contains(symbol)).count() as i32;
    let exponent = if number == 0.0 { 0 } else { number.abs().log10().floor() as i32 + 1 - whole };
    // Rounding may carry into a further digit.
    let (mut text, exponent) = [exponent, exponent + 1]
        .into_iter()
        .find_map(|exponent| Some((edit(mantissa, number / 10_f64.powi(exponent))?, exponent)))?;
    text.extend(format!("E{exponent:+0width$}", width = carets - 1).bytes());
    (text.len() == mantissa.len() + carets).then_some(text)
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
