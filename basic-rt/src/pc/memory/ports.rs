//! INP, OUT and WAIT. A port with nothing on it reads 255 and takes anything, as on a PC.

use std::time::Duration;

use super::word;
use crate::pc::video::Video;
use crate::pc::video::registers::START;
use crate::runtime::Runtime;
use crate::stop::{DEVICE_UNAVAILABLE, Result, require};

const TIMER: u16 = 0x40;
const KEYBOARD: u16 = 0x60;
const SPEAKER: u16 = 0x61;
const KEYBOARD_STATUS: u16 = 0x64;
const ATTRIBUTES: u16 = 0x3C0;
const READ_SHADE: u16 = 0x3C7;
const WRITE_SHADE: u16 = 0x3C8;
const SHADE: u16 = 0x3C9;
/// The ports that choose a register of the sequencer, the graphics controller and the CRT. The next has its value.
const CHOOSERS: [u16; 3] = [0x3C4, 0x3CE, 0x3D4];
const STATUS: u16 = 0x3DA;

const IN_RETRACE: u8 = 8;
/// Longer than the real one, so that a loop that is slowed down still sees it.
const RETRACE: Duration = Duration::from_micros(2500);
const TIMER_HERTZ: u128 = 1_193_182;

#[derive(Default)]
pub(super) struct Ports {
    /// Flips at each reading: the beam between two lines, or the half of the timer's count.
    toggle: bool,
    speaker: u8,
}

impl Video {
    fn register(&mut self, port: u16) -> Option<&mut u8> {
        let unit = CHOOSERS.iter().position(|&chooser| chooser + 1 == port)?;
        let all = &mut self.registers;
        [&mut all.sequencer, &mut all.graphics, &mut all.crt].into_iter().nth(unit)?.get_mut(all.chosen[unit])
    }

    fn shade_level(&mut self, is_writing: bool) -> &mut u8 {
        let next = if is_writing { &mut self.registers.writing } else { &mut self.registers.reading };
        let at = std::mem::replace(next, (*next + 1) % (3 * 256));
        &mut self.palette.shades.as_flattened_mut()[at]
    }

    /// Shows the part of the card's memory that the CRT controller asks for.
    fn aim(&mut self) {
        let crt = self.registers.crt;
        let start = usize::from(u16::from_be_bytes(START.map(|index| crt[index])));
        if self.mode.is_text() {
            self.visible_page = (start / self.page(1).start).min(self.mode.pages - 1);
        }
        #[cfg(feature = "graphics")]
        if self.mode.number >= 7 {
            use crate::pc::video::registers::{LAST_LINE, OVERFLOW, ROW_OFFSET, SCAN_LINES};
            let pixels_in_unit = if self.mode.depth == 8 { 4 } else { 8 };
            let lines = usize::from(crt[LAST_LINE]) + usize::from(crt[OVERFLOW] & 2) * 128 + 1;
            self.canvas.shown_from = Some(start * pixels_in_unit);
            self.canvas.stride = usize::from(crt[ROW_OFFSET]) * 2 * pixels_in_unit;
            self.canvas.height = lines.div_ceil(usize::from(crt[SCAN_LINES] & 31) + 1);
        }
    }

    fn write_port(&mut self, port: u16, byte: u8) {
        self.changes += 1;
        match port {
            ATTRIBUTES => match self.registers.attribute.take() {
                None => self.registers.attribute = Some(usize::from(byte & 31)),
                Some(colour @ 0..16) => self.palette.registers[colour] = byte & 63,
                Some(16) => self.blinks = byte & 8 != 0,
                Some(_) => {}
            },
            READ_SHADE => self.registers.reading = 3 * usize::from(byte),
            WRITE_SHADE => self.registers.writing = 3 * usize::from(byte),
            SHADE => *self.shade_level(true) = byte & 63,
            _ => {
                CHOOSERS
                    .iter()
                    .position(|&chooser| chooser == port)
                    .inspect(|&unit| self.registers.chosen[unit] = byte.into());
                self.register(port).into_iter().for_each(|register| *register = byte);
                if port == CHOOSERS[2] + 1 && matches!(self.registers.chosen[2], 7 | 9 | 0x0C | 0x0D | 0x12 | 0x13) {
                    self.aim();
                }
            }
        }
    }
}

impl Runtime {
    /// Whether the beam is on its way back to the top, and when that changes.
    fn retrace(&mut self) -> Result<(bool, Duration)> {
        let frames = if self.machine()?.video.mode.height == 480 { 60 } else { 70 };
        let (now, frame) = (self.clock.elapsed(), Duration::from_secs(1) / frames);
        let within = Duration::from_nanos((now.as_nanos() % frame.as_nanos()) as u64);
        Ok((within < RETRACE, now - within + if within < RETRACE { RETRACE } else { frame }))
    }

    /// INP.
    pub fn inp(&mut self, port: i32) -> Result<i16> {
        let (port, ports) = (word(port)?, &mut self.pc().memory.ports);
        ports.toggle = !ports.toggle;
        let (toggle, speaker) = (ports.toggle, ports.speaker);
        let byte = match port {
            TIMER => {
                (!(self.clock.elapsed().as_nanos() * TIMER_HERTZ / 1_000_000_000)).to_le_bytes()[usize::from(!toggle)]
            }
            KEYBOARD => {
                self.polled();
                self.machine()?.keys.port
            }
            SPEAKER => speaker,
            KEYBOARD_STATUS => 0x14,
            STATUS => {
                self.glanced();
                self.machine()?.video.registers.attribute = None;
                if self.retrace()?.0 { IN_RETRACE | 1 } else { toggle.into() }
            }
            SHADE => *self.machine()?.video.shade_level(false),
            _ => self.machine()?.video.register(port).map_or(u8::MAX, |register| *register),
        };
        Ok(byte.into())
    }

    /// OUT, of the low byte of `value`.
    pub fn out(&mut self, port: i32, value: i16) -> Result {
        match word(port)? {
            SPEAKER => self.pc().memory.ports.speaker = value as u8,
            port => self.machine()?.video.write_port(port, value as u8),
        }
        Ok(())
    }

    /// WAIT. Where nothing could ever end it, the device is unavailable.
    pub fn wait_for_port(&mut self, port: i32, mask: i16, flipped: Option<i16>) -> Result {
        let (number, mask, flipped) = (word(port)?, mask & 0xFF, flipped.unwrap_or(0));
        if number == STATUS && mask & 1 == 1 {
            return self.machine().map(drop);
        }
        while (self.inp(port)? ^ flipped) & mask == 0 {
            if number == STATUS && mask & i16::from(IN_RETRACE) != 0 {
                let (is_back, change) = self.retrace()?;
                // A sleep may miss the retrace, so it is not looked for again.
                return if is_back == (flipped & i16::from(IN_RETRACE) == 0) {
                    Ok(())
                } else {
                    self.wait_until(change)
                };
            }
            require(mask != 0 && (number == TIMER || number == KEYBOARD && self.has_typist()), DEVICE_UNAVAILABLE)?;
            self.clock.sleep(Duration::from_micros(50));
        }
        Ok(())
    }
}
