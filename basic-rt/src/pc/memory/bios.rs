//! The BIOS: its data, and the services that programs most often ask it for. All other machine code is a foreign call.

use super::{Variables, word};
use crate::pc::video::Video;
use crate::runtime::Runtime;
use crate::stop::Result;
use crate::storage::packed::{Packed, to_bytes};

const EQUIPMENT: usize = 0x410;
const KEY_FLAGS: usize = 0x417;
const KEYS_HEAD: usize = 0x41A;
const KEYS_TAIL: usize = 0x41C;
const KEYS_START: u8 = 0x1E;
const TICKS: core::ops::Range<usize> = 0x46C..0x470;
const TICKS_IN_A_SECOND: f64 = 18.206_5;
/// The 8 by 8 shapes of the first 128 characters.
#[cfg(feature = "graphics")]
const FONT: core::ops::Range<usize> = 0xF_FA6E..0xF_FE6E;
const ZERO_FLAG: u16 = 0x40;
const MAX_STUB_BYTES: usize = 64;

/// AX, BX, CX, DX, BP, SI, DI and the flags, as in a RegType.
type Registers = [u16; 8];

impl Video {
    fn bios_mode(&self) -> u8 {
        match self.mode.number {
            0 if self.columns == 40 => 1,
            number => [3, 4, 6, 0, 0, 0, 0, 13, 14, 16, 15, 17, 18, 19][number as usize],
        }
    }

    /// Interrupt 10h. Tells whether it is a service that is known here.
    fn serve(&mut self, registers: &mut Registers) -> bool {
        let [[al, ah], [bl, bh], [cl, ch], [dl, dh], ..] = registers.map(u16::to_le_bytes);
        let (bottom, right) = (usize::from(dh).min(self.rows - 1), usize::from(dl).min(self.columns - 1));
        self.changes += 1;
        match (ah, al) {
            (1, _) => self.shows_cursor = ch & 0x20 == 0,
            (2, _) => (self.row, self.column) = (bottom, right),
            (3, _) => (registers[2], registers[3]) = (0x0607, (self.row << 8 | (self.column % self.columns)) as u16),
            (6 | 7, _) if usize::from(ch) > bottom || usize::from(cl) > right => {}
            (6 | 7, _) => {
                let lines = if al == 0 { self.rows as isize } else { al.into() };
                self.scroll(ch.into()..bottom + 1, cl.into()..right + 1, if ah == 6 { lines } else { -lines }, bh);
            }
            (0x0F, _) => {
                registers[0] = u16::from_le_bytes([self.bios_mode(), self.columns as u8]);
                registers[1] = u16::from_le_bytes([bl, self.visible_page as u8]);
            }
            (0x10, 3) => self.blinks = bl != 0,
            _ => return false,
        }
        true
    }
}

impl Runtime {
    pub(super) fn bios_byte(&mut self, address: usize) -> Result<Option<u8>> {
        if TICKS.contains(&address) {
            if address == TICKS.start {
                self.glanced();
            }
            let ticks = self.seconds_today().as_secs_f64() * TICKS_IN_A_SECOND;
            return Ok(Some((ticks as u32).to_le_bytes()[address - TICKS.start]));
        }
        #[cfg(feature = "graphics")]
        if FONT.contains(&address) {
            let offset = address - FONT.start;
            return Ok(crate::pc::graphics::rows_of((offset / 8) as u8, 8).nth(offset % 8));
        }
        if matches!(address, KEY_FLAGS | KEYS_TAIL) {
            self.glanced();
        }
        let machine = self.machine()?;
        let video = &machine.video;
        Ok(Some(match address {
            EQUIPMENT => 0x23,
            KEY_FLAGS => machine.keys.flags,
            KEYS_HEAD => KEYS_START,
            KEYS_TAIL => KEYS_START + 2 * machine.keys.waiting.len().min(15) as u8,
            0x449 => video.bios_mode(),
            0x44A => video.columns as u8,
            0x44C | 0x44D => (2 * video.page(1).start).to_le_bytes()[address - 0x44C],
            0x450 => (video.column % video.columns) as u8,
            0x451 => video.row as u8,
            0x462 => video.visible_page as u8,
            0x463 => 0xD4,
            0x464 => 3,
            0x484 => video.rows as u8 - 1,
            _ => return Ok(None),
        }))
    }

    pub(super) fn set_bios_byte(&mut self, address: usize, byte: u8) -> Result {
        let keys = &mut self.machine()?.keys;
        match address {
            KEY_FLAGS => keys.flags = byte & 0xF0 | keys.flags & 15,
            KEYS_HEAD => {
                drop(keys.waiting.drain(..usize::from(byte.saturating_sub(KEYS_START) / 2).min(keys.waiting.len())))
            }
            KEYS_TAIL => keys.waiting.truncate((byte.saturating_sub(KEYS_START) / 2).into()),
            _ => {}
        }
        Ok(())
    }

    fn interrupt(&mut self, number: u8, registers: &mut Registers) -> Result<bool> {
        let as_word = |(character, scan)| u16::from_le_bytes([character, scan]);
        match (number, registers[0] >> 8) {
            (0x10, _) => return self.change_screen(|video| Ok(video.serve(registers))),
            (0x16, 0 | 0x10) => registers[0] = as_word(self.wait_for_key()?.codes()),
            (0x16, 1 | 0x11) => {
                let key = self.poll_key(std::time::Duration::from_micros(500))?;
                registers[7] = if key.is_some() { registers[7] & !ZERO_FLAG } else { registers[7] | ZERO_FLAG };
                if let Some(key) = key {
                    registers[0] = as_word(key.codes());
                    self.machine()?.keys.waiting.push_front(key);
                }
            }
            (0x16, 2 | 0x12) => registers[0] = self.bios_byte(KEY_FLAGS)?.unwrap_or(0).into(),
            // As with no mouse driver: a reset answers 0, and nothing else does anything.
            (0x33, _) => {}
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// CALL INTERRUPT, if it asks for a service that is known here. [`Self::registers`] then has the answer.
    pub fn call_bios(&mut self, number: i16, given: impl Packed) -> Result<bool> {
        let mut bytes = to_bytes(given).0;
        let mut rest = &bytes[..];
        let mut registers = core::array::from_fn(|_| u16::unpack(&mut rest));
        let is_served = u8::try_from(number).map_or(Ok(false), |number| self.interrupt(number, &mut registers))?;
        bytes.iter_mut().zip(registers.map(u16::to_le_bytes).as_flattened()).for_each(|(old, new)| *old = *new);
        self.pc().memory.answer = bytes;
        Ok(is_served)
    }

    /// The registers after [`Self::call_bios`].
    pub fn registers<R: Packed>(&mut self) -> R {
        R::unpack(&mut &self.pc().memory.answer[..])
    }

    /// CALL ABSOLUTE, if the code only loads registers, asks for one known service, and returns.
    pub fn call_stub(&mut self, variables: Variables, offset: i32) -> Result<bool> {
        let start = i32::from(word(offset)?);
        let code = (start..0x1_0000).take(MAX_STUB_BYTES).map(|at| self.peek(variables, at).map(|byte| byte as u8));
        let (code, mut registers) = (code.collect::<Result<Vec<u8>>>()?, Registers::default());
        // The processor numbers them AX, CX, DX, BX.
        let slot = |opcode: u8| [0, 2, 3, 1][usize::from(opcode & 3)];
        let mut rest = &code[..];
        loop {
            rest = match *rest {
                [opcode @ 0xB8..=0xBB, low, high, ref after @ ..] => {
                    registers[slot(opcode)] = u16::from_le_bytes([low, high]);
                    after
                }
                [opcode @ 0xB0..=0xB7, byte, ref after @ ..] => {
                    let mut halves = registers[slot(opcode)].to_le_bytes();
                    halves[usize::from(opcode >> 2 & 1)] = byte;
                    registers[slot(opcode)] = u16::from_le_bytes(halves);
                    after
                }
                // PUSH BP.
                [0x55, ref after @ ..] => after,
                [0xCD, number, 0xCB, ..] | [0xCD, number, 0x5D, 0xCB, ..] => {
                    return self.interrupt(number, &mut registers);
                }
                _ => return Ok(false),
            };
        }
    }
}
