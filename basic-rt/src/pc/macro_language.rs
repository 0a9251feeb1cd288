//! Reads the commands of DRAW and PLAY.

use crate::stop::{ILLEGAL_FUNCTION_CALL, Result, require};

pub(super) struct Commands<'a>(pub &'a [u8]);

impl Commands<'_> {
    fn peek(&mut self) -> Option<u8> {
        self.0 = self.0.trim_ascii_start();
        self.0.first().map(u8::to_ascii_uppercase)
    }

    /// Takes the next character if it is among `wanted`.
    pub fn take(&mut self, wanted: &[u8]) -> Option<u8> {
        let next = self.peek().filter(|next| wanted.contains(next))?;
        self.0 = &self.0[1..];
        Some(next)
    }

    /// The letter of the next command, in capitals.
    pub fn letter(&mut self) -> Option<u8> {
        while self.take(b";").is_some() {}
        let next = self.peek()?;
        self.take(&[next])
    }

    pub fn number(&mut self) -> Result<Option<i32>> {
        let mut number = None;
        while let Some(digit) = self.take(b"0123456789") {
            let longer = number.unwrap_or(0) * 10 + i32::from(digit - b'0');
            require(longer <= i16::MAX.into(), ILLEGAL_FUNCTION_CALL)?;
            number = Some(longer);
        }
        Ok(number)
    }

    pub fn number_in(&mut self, range: core::ops::RangeInclusive<i32>) -> Result<i32> {
        self.number()?.filter(|number| range.contains(number)).ok_or(ILLEGAL_FUNCTION_CALL)
    }

    /// A number, and whether it had a sign. STR$ may put a second sign after the first.
    #[cfg(feature = "graphics")]
    pub fn signed(&mut self) -> Result<Option<(i32, bool)>> {
        let signs: Vec<u8> = std::iter::from_fn(|| self.take(b"+-")).collect();
        let sign: i32 = signs.iter().map(|&sign| if sign == b'-' { -1 } else { 1 }).product();
        let number = self.number()?;
        require(number.is_some() || signs.is_empty(), ILLEGAL_FUNCTION_CALL)?;
        Ok(number.map(|number| (sign * number, !signs.is_empty())))
    }
}
