//! PEEK, POKE, BLOAD and BSAVE, on the first megabyte of a PC.
//!
//! The video card, the BIOS's data and the variables whose addresses were taken answer for their parts. All the rest is
//! memory that starts at zero and keeps what is put there.

mod bios;
#[cfg(feature = "graphics")]
mod card;
mod ports;
mod toolbox;
pub mod variables;

use self::ports::Ports;
use self::variables::Addresses;
use super::video::Video;
use crate::files::io_error;
use crate::runtime::Runtime;
use crate::stop::{BAD_FILE_MODE, OVERFLOW, Result};
use crate::storage::shared::Shared;

const MEGABYTE: usize = 1 << 20;
/// Where BASIC has its own data.
const DATA_SEGMENT: u16 = 0x1000;
const VIDEO_MEMORY: core::ops::Range<usize> = 0xA_0000..0xC_0000;
const TEXT_MEMORY: usize = 0xB_8000;
const BSAVE_MARK: u8 = 0xFD;

pub(super) struct Memory {
    segment: u16,
    /// Empty until it is written.
    bytes: Vec<u8>,
    ports: Ports,
    /// The registers after the last interrupt.
    answer: Vec<u8>,
}

impl Default for Memory {
    fn default() -> Self {
        Self { segment: DATA_SEGMENT, bytes: Vec::new(), ports: Ports::default(), answer: Vec::new() }
    }
}

/// Sixteen bits, which a program may give with a sign or without.
fn word(value: i32) -> Result<u16> {
    if (-0x8000..=0xFFFF).contains(&value) { Ok(value as u16) } else { Err(OVERFLOW) }
}

fn linear(segment: u16, offset: u16) -> usize {
    (usize::from(segment) * 16 + usize::from(offset)) % MEGABYTE
}

fn text_byte(video: &mut Video, address: usize) -> Option<&mut u8> {
    let offset = address.checked_sub(TEXT_MEMORY).filter(|_| video.mode.is_text())?;
    video.cells.as_flattened_mut().get_mut(offset)
}

/// The variables that have addresses, in a program that takes any.
type Variables<'a> = Option<&'a Shared<Addresses>>;

impl Runtime {
    /// DEF SEG.
    pub fn def_seg(&mut self, segment: Option<i32>) -> Result {
        self.pc().memory.segment = segment.map_or(Ok(DATA_SEGMENT), word)?;
        Ok(())
    }

    fn address(&mut self, offset: i32) -> Result<usize> {
        Ok(linear(self.pc().memory.segment, word(offset)?))
    }

    fn load(&mut self, variables: Variables, address: usize) -> Result<u8> {
        if VIDEO_MEMORY.contains(&address) {
            let video = &mut self.machine()?.video;
            #[cfg(feature = "graphics")]
            if let Some(byte) = video.read_card(address) {
                return Ok(byte);
            }
            return Ok(text_byte(video, address).map_or(u8::MAX, |byte| *byte));
        }
        let known = variables.and_then(|all| all.with(|all| all.read(address)));
        let known = if known.is_some() { known } else { self.bios_byte(address)? };
        Ok(known.or(self.pc().memory.bytes.get(address).copied()).unwrap_or(0))
    }

    fn store(&mut self, variables: Variables, address: usize, byte: u8) -> Result {
        if VIDEO_MEMORY.contains(&address) {
            let video = &mut self.machine()?.video;
            video.changes += 1;
            #[cfg(feature = "graphics")]
            video.write_card(address, byte);
            text_byte(video, address).into_iter().for_each(|old| *old = byte);
        } else if !variables.is_some_and(|all| all.with(|all| all.write(address, byte))) {
            self.set_bios_byte(address, byte)?;
            let bytes = &mut self.pc().memory.bytes;
            bytes.resize(MEGABYTE, 0);
            bytes[address] = byte;
        }
        Ok(())
    }

    /// PEEK.
    pub fn peek(&mut self, variables: Variables, offset: i32) -> Result<i16> {
        let address = self.address(offset)?;
        self.load(variables, address).map(i16::from)
    }

    /// POKE, of the low byte of `value`.
    pub fn poke(&mut self, variables: Variables, offset: i32, value: i16) -> Result {
        let address = self.address(offset)?;
        self.store(variables, address, value as u8)
    }

    /// BSAVE.
    pub fn bsave(&mut self, variables: Variables, name: &[u8], offset: i32, length: i32) -> Result {
        let (start, header) = (self.address(offset)?, [self.pc().memory.segment, word(offset)?, word(length)?]);
        let mut bytes = vec![BSAVE_MARK];
        bytes.extend(header.map(u16::to_le_bytes).as_flattened());
        for address in start..start + usize::from(header[2]) {
            bytes.push(self.load(variables, address % MEGABYTE)?);
        }
        let path = self.files.paths.resolve(name)?;
        self.require_writable(&path)?;
        std::fs::write(path, bytes).map_err(|error| io_error(&error))
    }

    /// BLOAD. With no offset, the bytes go back to where they were saved from.
    pub fn bload(&mut self, variables: Variables, name: &[u8], offset: Option<i32>) -> Result {
        use std::io::Read;
        let (path, mut bytes) = (self.files.paths.resolve(name)?, Vec::new());
        let read = std::fs::File::open(path).and_then(|file| file.take(MEGABYTE as u64).read_to_end(&mut bytes));
        read.map_err(|error| io_error(&error))?;
        let Some((&[BSAVE_MARK, a, b, c, d, e, f], body)) = bytes.split_first_chunk() else {
            return Err(BAD_FILE_MODE);
        };
        let [segment, saved_offset, length] = [[a, b], [c, d], [e, f]].map(u16::from_le_bytes);
        let start = offset.map_or(Ok(linear(segment, saved_offset)), |offset| self.address(offset))?;
        (start..).zip(body).take(length.into()).try_for_each(|(at, &byte)| self.store(variables, at % MEGABYTE, byte))
    }
}
