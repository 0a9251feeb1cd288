//! EDIT$.

use super::functions::trm;
use super::is_blank;
use crate::text::string::Str;

const CLEAR_PARITY: i32 = 1;
const DROP_BLANKS: i32 = 2;
const DROP_CONTROLS: i32 = 4;
const TRIM_LEFT: i32 = 8;
const SQUEEZE: i32 = 16;
const CAPITALS: i32 = 32;
const ROUND_BRACKETS: i32 = 64;
const TRIM_RIGHT: i32 = 128;
const SPARE_QUOTED: i32 = 256;

/// EDIT$ and CVT$$.
pub fn edit(text: &[u8], bits: i32) -> Str {
    let wants = |bit: i32| bits & bit != 0;
    let mut edited = Vec::with_capacity(text.len());
    let mut open_quote = None;
    for &byte in text {
        if let Some(quote) = open_quote {
            edited.push(byte);
            open_quote = (byte != quote).then_some(quote);
            continue;
        }
        let byte = if wants(CLEAR_PARITY) { byte & 0x7F } else { byte };
        edited.push(match byte {
            b' ' | b'\t' if wants(DROP_BLANKS) || wants(TRIM_LEFT) && edited.is_empty() => continue,
            b' ' | b'\t' if wants(SQUEEZE) && edited.last().copied().is_some_and(is_blank) => continue,
            b'\t' if wants(SQUEEZE) => b' ',
            0 | b'\n' | 12 | b'\r' | 27 | 127 if wants(DROP_CONTROLS) => continue,
            b'a'..=b'z' if wants(CAPITALS) => byte.to_ascii_uppercase(),
            b'[' if wants(ROUND_BRACKETS) => b'(',
            b']' if wants(ROUND_BRACKETS) => b')',
            b'"' | b'\'' if wants(SPARE_QUOTED) => *open_quote.insert(byte),
            _ => byte,
        });
    }
    if wants(TRIM_RIGHT) && open_quote.is_none() {
        edited.truncate(trm(&edited).len());
    }
    edited.into()
}
