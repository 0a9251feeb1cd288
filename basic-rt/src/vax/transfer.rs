//! Between variables and a channel: a MAP's copy of the record buffer, MOVE, and virtual arrays.

use super::format::Format;
use super::mapped::{Mapped, load_partly, store_partly};
use super::overlay::Member;
use crate::runtime::Runtime;
use crate::stop::{Result, Stop};
use crate::text::edit::overwrite;
use crate::text::string::Str;

const MOVE_OVERFLOWS_BUFFER: Stop = Stop::error(161);
const NEGATIVE_LENGTH: Stop = Stop::error(166);

/// How far the running MOVE has got.
#[derive(Default)]
pub(crate) struct Move {
    channel: i32,
    position: usize,
}

impl Runtime {
    /// After a GET: gives `member` of the channel's MAP its part of the record.
    #[inline]
    pub fn fill_member(&mut self, channel: i32, offset: usize, member: &mut impl Mapped, format: Format) -> Result {
        self.with_record_buffer(channel, |bytes| load_partly(member, bytes.get(offset..).unwrap_or_default(), format))
    }

    /// Before a PUT or UPDATE: puts `member` into the record.
    #[inline]
    pub fn pack_member(&mut self, channel: i32, offset: usize, member: &impl Mapped, format: Format) -> Result {
        self.with_record_buffer(channel, |bytes| {
            store_partly(member, bytes.get_mut(offset..).unwrap_or_default(), format);
        })
    }

    /// Starts a MOVE FROM or MOVE TO.
    pub fn start_move(&mut self, channel: i32) -> Result {
        self.vax.moving = Move { channel, position: 0 };
        self.with_record_buffer(channel, |_| ())
    }

    fn move_bytes<R>(&mut self, length: usize, access: impl FnOnce(&mut [u8]) -> R) -> Result<R> {
        let Move { channel, position } = self.vax.moving;
        self.vax.moving.position += length;
        let moved = self.with_record_buffer(channel, |bytes| bytes.get_mut(position..position + length).map(access));
        moved?.ok_or(MOVE_OVERFLOWS_BUFFER)
    }

    pub fn move_from(&mut self, item: &mut impl Mapped, format: Format) -> Result {
        self.move_bytes(item.size(format), |bytes| item.load(bytes, format))
    }

    pub fn move_to(&mut self, item: &impl Mapped, format: Format) -> Result {
        self.move_bytes(item.size(format), |bytes| item.store(bytes, format))
    }

    pub fn move_text_from(&mut self, length: i32) -> Result<Str> {
        self.move_bytes(length.try_into().map_err(|_| NEGATIVE_LENGTH)?, |bytes| Str::new(bytes))
    }

    pub fn move_text_to(&mut self, text: &[u8], length: i32) -> Result {
        self.move_bytes(length.try_into().map_err(|_| NEGATIVE_LENGTH)?, |bytes| {
            bytes.fill(b' ');
            overwrite(bytes, text);
        })
    }

    /// A FILL item.
    pub fn move_past(&mut self, length: i32) -> Result {
        self.move_bytes(length.try_into().map_err(|_| NEGATIVE_LENGTH)?, |_| ())
    }

    /// An element of a virtual array of numbers.
    pub fn read_virtual<T: Mapped + Default>(&mut self, channel: i32, element: Member<T>) -> Result<T> {
        let mut value = T::default();
        let load = |bytes: &mut [u8]| value.load(bytes, element.format);
        self.with_virtual_bytes(channel, element.offset as u64, element.size, false, load)?;
        Ok(value)
    }

    pub fn write_virtual<T: Mapped>(&mut self, channel: i32, element: Member<T>, value: T) -> Result {
        let store = |bytes: &mut [u8]| value.store(bytes, element.format);
        self.with_virtual_bytes(channel, element.offset as u64, element.size, true, store)
    }

    /// A string of a virtual array ends where the NULs that pad it begin.
    pub fn read_virtual_text(&mut self, channel: i32, element: Member<Str>) -> Result<Str> {
        let text = self.read_virtual(channel, element)?;
        Ok(Str::new(&text[..text.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1)]))
    }

    pub fn write_virtual_text(&mut self, channel: i32, element: Member<Str>, text: &[u8]) -> Result {
        let mut padded = text.to_vec();
        padded.resize(element.size, 0);
        self.write_virtual(channel, element, padded.into())
    }
}
