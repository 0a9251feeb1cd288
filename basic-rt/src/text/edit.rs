//! LSET, RSET and the MID$ statement, which change a string but not its length.

use super::functions::{count, index};
use super::string::{Fixed, Str};
use crate::stop::{ILLEGAL_FUNCTION_CALL, Result, require};

/// A string whose bytes can be changed where they are.
pub trait Editable {
    fn edit<R>(&mut self, change: impl FnOnce(&mut [u8]) -> R) -> R;
}

impl Editable for Str {
    fn edit<R>(&mut self, change: impl FnOnce(&mut [u8]) -> R) -> R {
        change(&mut self.0)
    }
}

impl<const N: usize> Editable for Fixed<N> {
    fn edit<R>(&mut self, change: impl FnOnce(&mut [u8]) -> R) -> R {
        change(&mut self.0)
    }
}

/// Copies as much of `source` as fits to the start of `target`.
pub(crate) fn overwrite(target: &mut [u8], source: &[u8]) {
    let copied = source.len().min(target.len());
    target[..copied].copy_from_slice(&source[..copied]);
}

/// LSET.
pub fn lset(target: &mut impl Editable, text: &[u8]) {
    target.edit(|bytes| {
        bytes.fill(b' ');
        overwrite(bytes, text);
    });
}

/// RSET.
pub fn rset(target: &mut impl Editable, text: &[u8]) {
    target.edit(|bytes| {
        bytes.fill(b' ');
        let start = bytes.len().saturating_sub(text.len());
        overwrite(&mut bytes[start..], text);
    });
}

/// The MID$ statement.
pub fn mid_assign(target: &mut impl Editable, start: i16, length: Option<i16>, text: &[u8]) -> Result {
    let start = index(start)?;
    let length = length.map_or(Ok(text.len()), count)?.min(text.len());
    target.edit(|bytes| {
        require(start < bytes.len(), ILLEGAL_FUNCTION_CALL)?;
        overwrite(&mut bytes[start..], &text[..length]);
        Ok(())
    })
}
