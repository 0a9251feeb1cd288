//! The video card's memory in the graphics modes, through its planes, masks and latches.

use crate::pc::video::Video;

const WINDOW: core::ops::Range<usize> = 0xA_0000..0xB_0000;
const CGA_WINDOW: core::ops::Range<usize> = 0xB_8000..0xB_C000;
const CGA_ROW_BYTES: usize = 80;

// The sequencer's registers.
const PLANE_MASK: usize = 2;
const MEMORY_MODE: usize = 4;
// The graphics controller's.
const SET_RESET: usize = 0;
const ENABLE_SET_RESET: usize = 1;
const ROTATE: usize = 3;
const READ_PLANE: usize = 4;
const MODE: usize = 5;
const BIT_MASK: usize = 8;

impl Video {
    /// The first pixel of a byte in modes 1 and 2, which keep their odd rows apart.
    fn cga_pixel(&self, address: usize) -> Option<usize> {
        let offset =
            Some(address).filter(|at| matches!(self.mode.number, 1 | 2) && CGA_WINDOW.contains(at))? - CGA_WINDOW.start;
        let (is_odd, within) = (offset / 0x2000, offset % 0x2000);
        Some((within / CGA_ROW_BYTES * 2 + is_odd) * self.mode.width + within % CGA_ROW_BYTES * 8 / self.mode.depth)
    }

    fn offset_in_card(&self, address: usize) -> Option<usize> {
        (self.mode.number >= 7 && WINDOW.contains(&address)).then(|| address - WINDOW.start)
    }

    /// Whether mode 13 is one plain run of bytes, as it is unless a program makes "mode X" of it.
    pub(super) fn is_chained(&self) -> bool {
        self.mode.depth == 8 && self.registers.sequencer[MEMORY_MODE] & 8 != 0
    }

    fn plane_byte(&self, offset: usize, plane: usize) -> u8 {
        match self.mode.depth {
            8 => self.canvas.pixels[offset * 4 + plane],
            _ => self.canvas.pixels[offset * 8..][..8].iter().fold(0, |bits, colour| bits << 1 | colour >> plane & 1),
        }
    }

    pub(super) fn read_card(&mut self, address: usize) -> Option<u8> {
        if let Some(first) = self.cga_pixel(address) {
            let depth = self.mode.depth;
            return Some(
                self.canvas.pixels[first..][..8 / depth].iter().fold(0, |bits, colour| bits << depth | colour),
            );
        }
        let offset = self.offset_in_card(address)?;
        if self.is_chained() {
            return Some(self.canvas.pixels[offset]);
        }
        self.registers.latches = core::array::from_fn(|plane| self.plane_byte(offset, plane));
        Some(self.registers.latches[usize::from(self.registers.graphics[READ_PLANE] & 3)])
    }

    /// What writing `byte` puts in a plane.
    fn combined(&self, byte: u8, plane: usize) -> u8 {
        let (controller, latch) = (&self.registers.graphics, self.registers.latches[plane]);
        let spread = |bits: u8| (bits >> plane & 1) * u8::MAX;
        let turned = byte.rotate_right((controller[ROTATE] & 7).into());
        let (new, mask) = match controller[MODE] & 3 {
            0 if spread(controller[ENABLE_SET_RESET]) == 0 => (turned, controller[BIT_MASK]),
            0 => (spread(controller[SET_RESET]), controller[BIT_MASK]),
            1 => return latch,
            2 => (spread(byte), controller[BIT_MASK]),
            _ => (spread(controller[SET_RESET]), controller[BIT_MASK] & turned),
        };
        [new, new & latch, new | latch, new ^ latch][usize::from(controller[ROTATE] >> 3 & 3)] & mask | latch & !mask
    }

    pub(super) fn write_card(&mut self, address: usize, byte: u8) {
        if let Some(first) = self.cga_pixel(address) {
            let depth = self.mode.depth;
            (0..8 / depth).for_each(|x| self.canvas.pixels[first + x] = byte << (x * depth) >> (8 - depth));
        }
        let Some(offset) = self.offset_in_card(address) else { return };
        if self.is_chained() {
            self.canvas.pixels[offset] = byte;
            return;
        }
        let planes = self.registers.sequencer[PLANE_MASK] & self.mode.highest_colour();
        for plane in (0..4).filter(|plane| planes >> plane & 1 == 1) {
            let bits = self.combined(byte, plane);
            if self.mode.depth == 8 {
                self.canvas.pixels[offset * 4 + plane] = bits;
                continue;
            }
            for (x, colour) in self.canvas.pixels[offset * 8..][..8].iter_mut().enumerate() {
                *colour = *colour & !(1 << plane) | (bits >> (7 - x) & 1) << plane;
            }
        }
    }
}
