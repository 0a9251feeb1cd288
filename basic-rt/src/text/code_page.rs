//! Code page 437, for the console, file names and the environment.
//!
//! The table is here, not in a crate, so that a program with no optional
//! features builds with `rustc` alone and needs no registry.

const UPPER_HALF: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{a0}";

/// What the screen shows for the control codes that it does not act on.
const CONTROL_GLYPHS: &str = " ☺☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼";

fn nth(table: &str, index: u8) -> char {
    table.chars().nth(index.into()).unwrap_or('?')
}

fn decode_byte(byte: u8) -> char {
    if byte.is_ascii() { byte.into() } else { nth(UPPER_HALF, byte - 0x80) }
}

/// The character that the screen shows for `byte`.
pub(crate) fn glyph(byte: u8) -> char {
    match byte {
        0..0x20 => nth(CONTROL_GLYPHS, byte),
        0x7F => '⌂',
        _ => decode_byte(byte),
    }
}

pub(crate) fn decode(bytes: &[u8]) -> String {
    bytes.iter().copied().map(decode_byte).collect()
}

fn code_of(character: char) -> Option<u8> {
    if character.is_ascii() {
        return Some(character as u8);
    }
    UPPER_HALF.chars().position(|known| known == character).map(|index| 0x80 + index as u8)
}

/// A character that the code page lacks becomes `?`.
pub(crate) fn encode_char(character: char) -> u8 {
    code_of(character).unwrap_or(b'?')
}

/// `None` if the code page lacks a character.
pub(crate) fn encode_exactly(text: &str) -> Option<Vec<u8>> {
    text.chars().map(code_of).collect()
}

pub(crate) fn encode(text: &str) -> Vec<u8> {
    text.chars().map(encode_char).collect()
}
