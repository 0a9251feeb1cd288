//! What the numeric fields of every dialect's USING have in common.

use crate::number::decimal::Decimal;

/// What is left of a format.
pub struct Symbols<'f>(pub &'f [u8]);

impl Symbols<'_> {
    #[inline]
    pub fn take<const N: usize>(&mut self, symbols: &[u8; N]) -> bool {
        let found = self.0.split_first_chunk::<N>().filter(|(start, _)| *start == symbols);
        found.map(|(_, rest)| self.0 = rest).is_some()
    }

    /// Gives how many there were.
    #[inline]
    pub fn take_all(&mut self, symbol: u8) -> usize {
        let count = self.0.iter().take_while(|&&next| next == symbol).count();
        self.0 = &self.0[count..];
        count
    }
}

/// A number that has been rounded for its field.
pub struct Shown<'n> {
    pub value: &'n Decimal,
    pub has_commas: bool,
}

impl Shown<'_> {
    /// The columns that the digits before the point take. A value below 1 has none.
    #[inline]
    pub fn whole_width(&self) -> usize {
        let digits = self.value.point.max(0) as usize;
        digits + if self.has_commas { digits.saturating_sub(1) / 3 } else { 0 }
    }

    #[inline]
    fn digit(&self, place: i32) -> u8 {
        self.value.digits().get(place as usize).copied().unwrap_or(b'0')
    }

    /// Appends the digits before the point at the right of `width` columns of `fill`, and gives the columns left over.
    #[inline]
    pub fn write_whole<'o>(&self, width: usize, fill: u8, out: &'o mut Vec<u8>) -> &'o mut [u8] {
        let (start, mut place) = (out.len(), self.value.point);
        // A fixed amount needs no call of `memset`.
        while out.len() < start + width {
            out.extend_from_slice(&[fill; 16]);
        }
        out.truncate(start + width);
        let (spare, cells) = out[start..].split_at_mut(width - self.whole_width());
        for (column, cell) in cells.iter_mut().rev().enumerate() {
            let is_comma = self.has_commas && column % 4 == 3;
            place -= i32::from(!is_comma);
            *cell = if is_comma { b',' } else { self.digit(place) };
        }
        spare
    }

    /// The point, and what follows it.
    #[inline]
    pub fn write_fraction(&self, places: usize, out: &mut Vec<u8>) {
        out.push(b'.');
        out.extend((0..places as i32).map(|place| self.digit(self.value.point + place)));
    }
}

/// Puts those of `symbols` that are due at the right of `spare`.
#[inline]
pub fn float<const N: usize>(spare: &mut [u8], symbols: [Option<u8>; N]) {
    spare.iter_mut().rev().zip(symbols.into_iter().rev().flatten()).for_each(|(cell, symbol)| *cell = symbol);
}
