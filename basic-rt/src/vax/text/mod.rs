//! Strings of up to 65,535 bytes.

pub mod arithmetic;
pub mod codes;
pub mod edit;
pub mod functions;
pub mod numbers;
#[cfg(test)]
mod tests;

use crate::stop::Stop;

pub(crate) const MAX_LENGTH: usize = u16::MAX as usize;
pub(crate) const STRING_TOO_LONG: Stop = Stop::error(227);

pub(crate) fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t')
}

/// A negative count is 0.
#[inline]
pub(crate) fn count(value: i32) -> usize {
    usize::try_from(value).unwrap_or(0)
}
