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

    #[inline]
    pub fn write_whole(&self, out: &mut Vec<u8>) {
        let (start, mut place) = (out.len(), self.value.point);
        out.resize(start + self.whole_width(), b',');
        for (column, cell) in out[start..].iter_mut().rev().enumerate() {
            if !self.has_commas || column % 4 != 3 {
                place -= 1;
                *cell = self.digit(place);
            }
        }
    }

    /// The point, and what follows it.
    #[inline]
    pub fn write_fraction(&self, places: usize, out: &mut Vec<u8>) {
        out.push(b'.');
        out.extend((0..places as i32).map(|place| self.digit(self.value.point + place)));
    }
}
