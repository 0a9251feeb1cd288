//! The shapes of the characters of code page 437.

use ibm437::{CHARS_PER_ROW, IBM437_8X8_REGULAR_DATA, IBM437_9X14_REGULAR_DATA, char_offset_impl};

use crate::text::code_page::glyph;

/// The shaded blocks, whose pattern goes on, and the pieces of boxes, which must meet.
const SHADES: core::ops::Range<u8> = 176..179;
const BOXES: core::ops::Range<u8> = 179..224;

/// The rows of a character that is 8, 14 or 16 high, the leftmost pixel in the highest bit.
pub(in crate::pc) fn rows_of(byte: u8, height: usize) -> impl Iterator<Item = u8> {
    let (sheet, width, drawn) =
        if height == 8 { (IBM437_8X8_REGULAR_DATA, 8, 8) } else { (IBM437_9X14_REGULAR_DATA, 9, 14) };
    let place = char_offset_impl(if byte == u8::MAX { ' ' } else { glyph(byte) });
    let row = move |line: usize| {
        let start = ((place / CHARS_PER_ROW * drawn + line) * CHARS_PER_ROW + place % CHARS_PER_ROW) * width;
        (start..start + 8).fold(0, |bits, bit| bits << 1 | sheet[bit / 8] >> (7 - bit % 8) & 1)
    };
    let margin = (height - drawn) / 2;
    (0..height).map(move |line| match line.checked_sub(margin).filter(|&line| line < drawn) {
        _ if SHADES.contains(&byte) => row(line % 4),
        Some(line) => row(line),
        None if BOXES.contains(&byte) => row(line.min(drawn - 1)),
        None => 0,
    })
}
