//! The ways into a channel's bytes: its record buffer, FIELD, and virtual arrays.

use super::channel::Body;
use super::codes::{
    CHANNEL_NOT_OPEN, FIELD_OVERFLOWS, NEGATIVE_LENGTH, VIRTUAL_ARRAY_NOT_ON_DISK, VIRTUAL_ARRAY_NOT_OPEN,
};
use super::framing::Framing;
use crate::runtime::Runtime;
use crate::stop::{Result, require};
use crate::text::field::FieldStr;

impl Runtime {
    /// The id of the channel's MAP, or 0 if it has none or is closed.
    pub fn map_of(&self, channel: i32) -> i32 {
        self.vax.rms.opened(channel).map_or(0, |channel| channel.map_id)
    }

    /// Lends the record buffer to `access`, which must not use a FIELD variable.
    pub fn with_record_buffer<R>(&mut self, channel: i32, access: impl FnOnce(&mut [u8]) -> R) -> Result<R> {
        Ok(access(&mut self.vax.rms.channel(channel)?.buffer.bytes()))
    }

    /// Starts a FIELD statement, whose variables [`Self::channel_field`] then gives.
    pub fn start_channel_fields(&mut self, channel: i32) -> Result {
        self.vax.rms.channel(channel).map(|channel| channel.next_field = 0)
    }

    /// A window on the next `width` bytes of the record buffer.
    pub fn channel_field(&mut self, channel: i32, width: i32) -> Result<FieldStr> {
        let channel = self.vax.rms.channel(channel)?;
        let range = channel.next_field..channel.next_field + usize::try_from(width).map_err(|_| NEGATIVE_LENGTH)?;
        require(range.end <= channel.buffer.bytes().len(), FIELD_OVERFLOWS)?;
        channel.next_field = range.end;
        Ok(FieldStr::window(&channel.buffer, range))
    }

    /// Lends an element of a virtual array to `access`, and then stores it if `writes`.
    pub(crate) fn with_virtual_bytes<R>(
        &mut self,
        channel: i32,
        offset: u64,
        length: usize,
        writes: bool,
        access: impl FnOnce(&mut [u8]) -> R,
    ) -> Result<R> {
        let outcome = self.vax.rms.on(channel, |channel| {
            let permitted = if writes { channel.require_writing() } else { channel.require_reading() };
            match &mut channel.body {
                Body::Sequential(file) if file.stream.is_on_disk && matches!(file.framing, Framing::Blocks(_)) => {
                    permitted.and_then(|()| file.with_bytes(offset, length, writes, access))
                }
                _ => Err(VIRTUAL_ARRAY_NOT_ON_DISK),
            }
        });
        outcome.map_err(|stop| if stop == CHANNEL_NOT_OPEN { VIRTUAL_ARRAY_NOT_OPEN } else { stop })
    }
}
