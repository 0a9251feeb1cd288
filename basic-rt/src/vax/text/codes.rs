//! Strings as the codes that they are made of: XLATE$, RAD$, CHANGE and the CVT functions.

use super::functions::len;
use super::{MAX_LENGTH, STRING_TOO_LONG, count};
use crate::stop::{Result, require};
use crate::storage::array::Array;
use crate::text::edit::overwrite;
use crate::text::string::Str;
use crate::vax::format::{Format, read_real, write_real};
use crate::vax::number::convert::{Numeric, long};

const RADIX_50: &[u8; 40] = b" ABCDEFGHIJKLMNOPQRSTUVWXYZ$.?0123456789";

/// XLATE$. A character is dropped if the table has NUL for it, or is too short.
pub fn xlate(text: &[u8], table: &[u8]) -> Str {
    let translated = text.iter().filter_map(|&byte| table.get(usize::from(byte)).copied());
    translated.filter(|&byte| byte != 0).collect::<Vec<_>>().into()
}

/// RAD$: the three characters that the low word holds in Radix-50.
pub fn rad(code: i32) -> Str {
    Str::new(&[1600, 40, 1].map(|weight| RADIX_50[usize::from(code as u16) / weight % 40]))
}

/// CHANGE of a string: element 0 takes its length, and the next ones its codes.
pub fn change_to_codes<N: Numeric>(array: &mut Array<N>, text: &[u8]) -> Result {
    // Find whatever would fail first, so that a failure leaves the array as it was.
    array.at(len(text))?;
    N::convert(i32::from(text.iter().copied().max().unwrap_or(0)))?;
    array.set(0, N::convert(len(text))?)?;
    text.iter().zip(1_i32..).try_for_each(|(&code, subscript)| array.set(subscript, N::convert(i32::from(code))?))
}

/// CHANGE to a string, which takes the low byte of each code.
pub fn change_to_text<N: Numeric>(array: &Array<N>) -> Result<Str> {
    let length = long(array.get(0)?)?;
    require(count(length) <= MAX_LENGTH, STRING_TOO_LONG)?;
    (1..=length).map(|subscript| Ok(long(array.get(subscript)?)? as u8)).collect::<Result<Vec<_>>>().map(Str::from)
}

/// CVT%$: the low word, high byte first.
pub fn cvt_word_to_text(value: i32) -> Str {
    Str::new(&(value as i16).to_be_bytes())
}

/// CVT$%. A short string is padded with NULs.
pub fn cvt_text_to_word(text: &[u8]) -> i32 {
    let mut bytes = [0; 2];
    overwrite(&mut bytes, text);
    i16::from_be_bytes(bytes).into()
}

fn zeroed(format: Format, plain_length: usize) -> Vec<u8> {
    let length = match format {
        Format::Plain if plain_length <= 4 => 4,
        Format::Single => 4,
        Format::Plain | Format::Double | Format::GFloat => 8,
        Format::HFloat | Format::XFloat => 16,
        Format::Decimal(digits, _) => usize::from(digits / 2 + 1),
    };
    vec![0; length]
}

/// CVTF$: the bytes that the value has in memory, the last first.
pub fn cvt_real_to_text<N: Numeric>(value: N, format: Format) -> Str {
    let mut bytes = zeroed(format, size_of::<N>());
    write_real(value.to_real(), &mut bytes, format);
    bytes.reverse();
    bytes.into()
}

/// CVT$F. A short string is padded with NULs.
pub fn cvt_text_to_real(text: &[u8], format: Format) -> f64 {
    let mut bytes = zeroed(format, text.len());
    overwrite(&mut bytes, text);
    bytes.reverse();
    read_real(&bytes, format)
}
