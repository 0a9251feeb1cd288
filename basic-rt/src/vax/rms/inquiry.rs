//! The functions that ask about a channel, or about the last statement on one.

use super::channel::Body;
use super::codes::{NO_CURRENT_RECORD, OrVax, SS_NORMAL};
use super::framing::Framing;
use super::seek::Rfa;
use super::sequential::BLOCK_BYTES;
use crate::runtime::Runtime;
use crate::stop::Result;
use crate::text::string::Str;

// The bits of STATUS.
const RECORD_ORIENTED: i32 = 1;
const CARRIAGE_CONTROL: i32 = 2;
const TERMINAL: i32 = 4;
const HAS_DIRECTORIES: i32 = 8;

// The first byte of FSP$ is an organization plus a record format, and the second has the record attributes.
const RELATIVE: u8 = 0x10;
const INDEXED: u8 = 0x20;
const UNDEFINED: u8 = 0;
const FIXED: u8 = 1;
const VARIABLE: u8 = 2;
const STREAM_LF: u8 = 5;
const CARRIAGE_RETURN: u8 = 2;
const FSP_BYTES: usize = 32;

impl Body {
    pub(super) fn device_bits(&self) -> i32 {
        match self {
            Self::Terminal => RECORD_ORIENTED | CARRIAGE_CONTROL | TERMINAL,
            Self::Null(_) => RECORD_ORIENTED,
            _ => HAS_DIRECTORIES,
        }
    }
}

impl Runtime {
    /// GETRFA.
    pub fn getrfa(&mut self, channel: i32) -> Result<Rfa> {
        self.vax.rms.channel(channel)?.last.map(Rfa::of).ok_or(NO_CURRENT_RECORD)
    }

    /// RECOUNT: how many bytes the last input brought.
    pub fn recount(&self) -> i32 {
        self.vax.rms.recount as i32
    }

    /// BUFSIZ, which is 0 for a closed channel.
    pub fn bufsiz(&mut self, channel: i32) -> Result<i32> {
        let is_closed = channel != 0 && self.vax.rms.slot(channel)?.is_none();
        if is_closed { Ok(0) } else { self.with_record_buffer(channel, |buffer| buffer.len() as i32) }
    }

    /// FSP$: two bytes for the kind of file, then its record size, its blocks, a bucket size and its keys.
    pub fn fsp(&mut self, channel: i32) -> Result<Str> {
        let channel = self.vax.rms.channel(channel)?;
        channel.flush()?;
        let buffer_size = channel.buffer.bytes().len();
        let (kind, record_size, bytes, keys) = match &channel.body {
            Body::Terminal | Body::Null(_) => (VARIABLE, buffer_size, 0, 0),
            Body::Sequential(file) => {
                let format = match file.framing {
                    Framing::Lines => STREAM_LF,
                    Framing::Counted => VARIABLE,
                    Framing::Fixed(_) => FIXED,
                    Framing::Blocks(_) => UNDEFINED,
                };
                (format, buffer_size, file.stream.length().or_vax()?, 0)
            }
            #[cfg(feature = "keyed")]
            Body::Keyed(file) => {
                let (layout, keys) = (&file.layout, file.layout.indexes.len() as u16);
                let kind = if keys == 0 { RELATIVE } else { INDEXED } | if layout.is_fixed { FIXED } else { VARIABLE };
                (kind, layout.record_size, file.size()?, keys)
            }
        };
        let mut text = vec![kind, CARRIAGE_RETURN];
        text.extend((record_size as u16).to_le_bytes());
        text.extend(u32::try_from(bytes.div_ceil(BLOCK_BYTES as u64)).unwrap_or(u32::MAX).to_le_bytes());
        text.extend([0, keys].into_iter().flat_map(u16::to_le_bytes));
        text.resize(FSP_BYTES, 0);
        Ok(text.into())
    }

    /// STATUS: what kind of device the file last opened is on.
    pub fn status(&self) -> i32 {
        self.vax.rms.device_bits
    }

    /// VMSSTATUS: the system's code for the last file statement that failed.
    pub fn vmsstatus(&self) -> i32 {
        self.vax.rms.failure.unwrap_or(SS_NORMAL)
    }

    /// RMSSTATUS: the system's code for the last statement on the channel.
    pub fn rmsstatus(&mut self, channel: i32) -> Result<i32> {
        Ok(self.vax.rms.channel(channel)?.status)
    }
}
