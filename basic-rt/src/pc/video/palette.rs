//! From the number of a colour to red, green and blue, as a VGA does it.

use super::modes::Mode;
use crate::pc::up_to;
use crate::stop::{ILLEGAL_FUNCTION_CALL, Result, require};

/// Where the sixteen usual colours are among the EGA's 64.
const USUAL: [u8; 16] = [0, 1, 2, 3, 4, 5, 20, 7, 56, 57, 58, 59, 60, 61, 62, 63];
const GREYS: [u8; 16] = [0, 5, 8, 11, 14, 17, 20, 24, 28, 32, 36, 40, 45, 50, 56, 63];
/// The five levels of each ring of 24 hues in mode 13.
const RINGS: [[u8; 5]; 9] = [
    [0, 16, 31, 47, 63],
    [31, 39, 47, 55, 63],
    [45, 49, 54, 58, 63],
    [0, 7, 14, 21, 28],
    [14, 17, 21, 24, 28],
    [20, 22, 24, 26, 28],
    [0, 4, 8, 12, 16],
    [8, 10, 12, 14, 16],
    [11, 12, 13, 15, 16],
];

#[derive(Clone)]
pub(crate) struct Palette {
    /// The shade of each of the first sixteen colours.
    pub registers: [u8; 16],
    /// Red, green and blue, each from 0 to 63.
    pub shades: [[u8; 3]; 256],
}

fn ega(shade: u8) -> [u8; 3] {
    [2, 1, 0].map(|bit| (shade >> bit & 1) * 42 + (shade >> (bit + 3) & 1) * 21)
}

fn vga(shade: usize) -> [u8; 3] {
    let level = |hue: usize| (hue % 24).min(4).min(16_usize.saturating_sub(hue % 24));
    match shade {
        0..16 => ega(USUAL[shade]),
        16..32 => [GREYS[shade - 16]; 3],
        32..248 => [0, 16, 8].map(|turn| RINGS[(shade - 32) / 24][level(shade - 32 + turn)]),
        _ => [0; 3],
    }
}

impl Palette {
    pub fn of(mode: &Mode) -> Self {
        let mut palette =
            Self { registers: core::array::from_fn(|index| index as u8), shades: core::array::from_fn(vga) };
        match mode.number {
            0 | 9 => palette = Self { registers: USUAL, shades: core::array::from_fn(|shade| ega(shade as u8)) },
            1 => palette.registers[1..4].copy_from_slice(&[11, 13, 15]),
            2 => palette.registers[1] = 15,
            10 => {
                // Each shade blinks between two of off, on and bright. Here it is their mean.
                (0..9).for_each(|shade| palette.shades[shade] = [[0, 21, 31][shade / 3] + [0, 21, 32][shade % 3]; 3]);
                palette.registers[1..4].copy_from_slice(&[4, 1, 8]);
            }
            11 => palette.shades[1] = [63; 3],
            _ => {}
        }
        palette
    }

    pub fn rgb(&self, colour: u8) -> [u8; 3] {
        let shade = self.registers.get(usize::from(colour)).copied().unwrap_or(colour);
        self.shades[usize::from(shade)].map(|level| level << 2 | level >> 4)
    }

    /// Whether one of the first sixteen is as every terminal has it.
    pub fn is_usual(&self, colour: u8) -> bool {
        self.shades[usize::from(self.registers[usize::from(colour)])] == vga(colour.into())
    }

    /// PALETTE of one colour. A shade of -1 leaves it as it is.
    pub fn set(&mut self, mode: &Mode, colour: usize, shade: i32) -> Result {
        match (shade, mode.highest_shade) {
            (-1, _) => {}
            (_, Some(highest)) => self.registers[colour] = up_to(shade, highest)? as u8,
            (_, None) => {
                require(shade & !0x3F_3F3F == 0, ILLEGAL_FUNCTION_CALL)?;
                let [red, green, blue, _] = shade.to_le_bytes();
                self.shades[colour] = [red, green, blue];
            }
        }
        Ok(())
    }
}
