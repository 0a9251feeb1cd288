//! The registers of a VGA that programs reach through ports.

use super::modes::Mode;

/// Those of the CRT controller.
pub(crate) const OVERFLOW: usize = 7;
pub(crate) const SCAN_LINES: usize = 9;
pub(crate) const START: [usize; 2] = [0x0C, 0x0D];
pub(crate) const LAST_LINE: usize = 0x12;
pub(crate) const ROW_OFFSET: usize = 0x13;

#[derive(Default)]
pub(crate) struct Registers {
    pub sequencer: [u8; 32],
    pub graphics: [u8; 32],
    pub crt: [u8; 32],
    /// Which of each is chosen.
    pub chosen: [usize; 3],
    /// The palette register that the next byte goes to, if that is no index.
    pub attribute: Option<usize>,
    /// Three times the shade, plus its red, green or blue.
    pub reading: usize,
    pub writing: usize,
    #[cfg(feature = "graphics")]
    pub latches: [u8; 4],
}

impl Registers {
    pub fn of(mode: &Mode) -> Self {
        let mut registers = Self::default();
        (registers.sequencer[2], registers.sequencer[4], registers.graphics[8]) = (15, 14, u8::MAX);
        let lines = if mode.height <= 200 { 400 } else { mode.height };
        let crt = &mut registers.crt;
        (crt[LAST_LINE], crt[OVERFLOW], crt[SCAN_LINES]) = ((lines - 1) as u8, 0x1F, 0x40 | u8::from(lines == 400));
        crt[ROW_OFFSET] = if mode.width == 320 && mode.depth == 1 { 20 } else { 40 };
        registers
    }
}
