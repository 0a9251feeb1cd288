//! The code pages of the console, file names and the environment. The free functions are for 437.
//!
//! The tables are here, not in a crate, so that a program with no optional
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

fn code_of(character: char) -> Option<u8> {
    if character.is_ascii() {
        return Some(character as u8);
    }
    UPPER_HALF.chars().position(|known| known == character).map(|index| 0x80 + index as u8)
}

/// Where DEC Multinational is not Latin-1. It leaves 0xA4 and 0xFF unassigned; they take
/// characters that the others displace, so that every byte has one of its own.
const NOT_LATIN_1: [(u8, char); 7] =
    [(0xA4, '¨'), (0xA8, '¤'), (0xD7, 'Œ'), (0xDD, 'Ÿ'), (0xF7, 'œ'), (0xFD, 'ÿ'), (0xFF, 'ý')];

/// Where Windows-1252 is not Latin-1, from 0x80 on. The five bytes that it leaves unassigned keep their codes.
const WINDOWS_EXTRAS: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// What the bytes of a BASIC string stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CodePage {
    /// The IBM PC's.
    Cp437,
    /// The DEC Multinational Character Set.
    Multinational,
    /// That of Windows, in western Europe and the Americas.
    Windows1252,
}

impl CodePage {
    pub(crate) fn character(self, byte: u8) -> char {
        match self {
            Self::Cp437 => decode_byte(byte),
            Self::Windows1252 if (0x80..0xA0).contains(&byte) => nth(WINDOWS_EXTRAS, byte - 0x80),
            Self::Windows1252 => byte.into(),
            Self::Multinational => NOT_LATIN_1.iter().find(|pair| pair.0 == byte).map_or(byte.into(), |pair| pair.1),
        }
    }

    /// The character that the screen shows for `byte`.
    pub(crate) fn glyph(self, byte: u8) -> char {
        if self == Self::Windows1252 && byte >= 0x80 { self.character(byte) } else { glyph(byte) }
    }

    fn code(self, character: char) -> Option<u8> {
        match self {
            Self::Cp437 => code_of(character),
            Self::Windows1252 if character.is_ascii() => Some(character as u8),
            Self::Windows1252 => (0x80..=0xFF).find(|&byte| self.character(byte) == character),
            Self::Multinational => match NOT_LATIN_1.iter().find(|pair| pair.1 == character) {
                Some(&(byte, _)) => Some(byte),
                None => u8::try_from(character).ok().filter(|&byte| self.character(byte) == character),
            },
        }
    }

    pub(crate) fn encode_char(self, character: char) -> u8 {
        self.code(character).unwrap_or(b'?')
    }

    /// Each of the 256 bytes has a character of its own.
    pub fn decode(self, bytes: &[u8]) -> String {
        bytes.iter().map(|&byte| self.character(byte)).collect()
    }

    /// `None` if the code page lacks a character.
    pub fn encode_exactly(self, text: &str) -> Option<Vec<u8>> {
        text.chars().map(|character| self.code(character)).collect()
    }

    /// A character that the code page lacks becomes `?`.
    pub fn encode(self, text: &str) -> Vec<u8> {
        text.chars().map(|character| self.encode_char(character)).collect()
    }
}

pub(crate) fn decode(bytes: &[u8]) -> String {
    CodePage::Cp437.decode(bytes)
}

pub(crate) fn encode(text: &str) -> Vec<u8> {
    CodePage::Cp437.encode(text)
}

#[cfg(test)]
mod tests {
    use super::CodePage::{Cp437, Multinational};

    #[test]
    fn every_byte_survives_a_round_trip() {
        let all: Vec<u8> = (0..=255).collect();
        for page in [Cp437, Multinational, super::CodePage::Windows1252] {
            assert_eq!(page.encode_exactly(&page.decode(&all)).as_ref(), Some(&all));
        }
    }

    #[test]
    fn multinational_is_not_quite_latin_1() {
        assert_eq!(Multinational.encode("éŒ×€"), b"\xE9\xD7??");
        assert_eq!(Multinational.encode_exactly("÷"), None);
    }
}
