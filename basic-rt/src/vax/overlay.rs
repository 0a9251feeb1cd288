//! Bytes that go by several names and types: MAPs that overlap, a VARIANT, and REMAP.

use core::marker::PhantomData;
use core::ops::{Deref, DerefMut, Range};

use super::format::Format;
use super::mapped::Mapped;
use crate::stop::{Result, Stop, require};
use crate::storage::table::Table;
use crate::text::string::Fixed;

const NEGATIVE_LENGTH: Stop = Stop::error(166);
const REMAP_OVERFLOWS_BUFFER: Stop = Stop::error(183);

/// Where a `T` lies among such bytes.
#[derive(Debug)]
pub struct Member<T> {
    pub(super) offset: usize,
    pub(super) size: usize,
    pub(super) format: Format,
    kind: PhantomData<T>,
}

impl<T> Clone for Member<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Member<T> {}

impl<T> Member<T> {
    pub const fn new(bytes: Range<usize>, format: Format) -> Self {
        Self { offset: bytes.start, size: bytes.end - bytes.start, format, kind: PhantomData }
    }

    /// The same member, where REMAP has put it.
    #[inline]
    pub fn at(self, offset: i32) -> Self {
        Self { offset: offset.unsigned_abs() as usize, ..self }
    }

    /// The same string, with the length that REMAP has given it.
    #[inline]
    pub fn sized(self, size: i32) -> Self {
        Self { size: size.unsigned_abs() as usize, ..self }
    }

    fn bytes(self) -> Range<usize> {
        self.offset..self.offset + self.size
    }
}

impl<T, const N: usize> Member<Table<T, N>> {
    #[inline]
    pub fn element(self, index: usize) -> Member<T> {
        let (size, format) = (self.size / N, self.format);
        Member { offset: self.offset + index * size, size, format, kind: PhantomData }
    }
}

/// A copy of a member, which goes back into its bytes at the end of the statement.
pub struct Edit<'a, T: Mapped> {
    value: T,
    bytes: &'a mut [u8],
    format: Format,
}

impl<T: Mapped> Deref for Edit<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T: Mapped> DerefMut for Edit<'_, T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.value
    }
}

impl<T: Mapped> Drop for Edit<'_, T> {
    #[inline]
    fn drop(&mut self) {
        self.value.store(self.bytes, self.format);
    }
}

impl<const N: usize> Fixed<N> {
    /// The value that `member` has in these bytes.
    #[doc(hidden)]
    #[inline]
    pub fn read<T: Mapped + Default>(&self, member: Member<T>) -> T {
        let mut value = T::default();
        if let Some(bytes) = self.0.get(member.bytes()) {
            value.load(bytes, member.format);
        }
        value
    }

    /// Lends `member` to be changed.
    #[doc(hidden)]
    #[inline]
    pub fn edit<T: Mapped + Default>(&mut self, member: Member<T>) -> Edit<'_, T> {
        let value = self.read(member);
        Edit { value, bytes: self.0.get_mut(member.bytes()).unwrap_or_default(), format: member.format }
    }
}

/// Gives the next `length` bytes of a REMAP to an item: moves `position` past them, and gives where they start.
pub fn remap(position: &mut i32, length: i32, buffer_size: i32) -> Result<i32> {
    require(length >= 0, NEGATIVE_LENGTH)?;
    require(length <= buffer_size - *position, REMAP_OVERFLOWS_BUFFER)?;
    Ok(std::mem::replace(position, *position + length))
}
