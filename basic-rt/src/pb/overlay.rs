//! A typed value among bytes: those of the memory, or of a UNION.

use core::marker::PhantomData;
use core::ops::{Deref, DerefMut};

use super::bytes::Pointee;
use crate::stop::Result;
use crate::storage::table::{Table, offset};

/// An address that has been checked, or an offset in a UNION.
pub struct Pointer<T> {
    pub(super) address: u32,
    /// For text that a NUL ends, the size of that NUL.
    pub(super) unit: usize,
    pub(super) kind: PhantomData<T>,
}

impl<T> Clone for Pointer<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Pointer<T> {}

/// A copy of a value, which goes back where it came from at the end of the statement.
pub struct Edit<T, S: FnMut(&T)> {
    pub(super) value: T,
    pub(super) store: S,
}

impl<T, S: FnMut(&T)> Deref for Edit<T, S> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T, S: FnMut(&T)> DerefMut for Edit<T, S> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.value
    }
}

impl<T, S: FnMut(&T)> Drop for Edit<T, S> {
    fn drop(&mut self) {
        (self.store)(&self.value);
    }
}

/// How many elements of an array inside a TYPE come before the one at `subscripts`.
pub fn table_offset(subscripts: &[i32], bounds: &[(i32, i32)]) -> Result<i32> {
    offset(subscripts, bounds).map(|offset| offset as i32)
}

/// The part of a UNION that starts `offset` bytes in. `_name` tells the reader which.
pub fn member<T>(_name: &str, offset: i32) -> Pointer<T> {
    Pointer { address: offset.cast_unsigned(), unit: 0, kind: PhantomData }
}

/// The bytes of a UNION.
#[doc(hidden)]
impl<const N: usize> Table<u8, N> {
    pub fn read<T: Pointee>(&self, member: Pointer<T>) -> T {
        self.0.get(member.address as usize..).map(T::from_memory).unwrap_or_default()
    }

    pub fn edit<T: Pointee>(&mut self, member: Pointer<T>) -> Edit<T, impl FnMut(&T)> {
        let value = self.read(member);
        let store = move |value: &T| {
            let mut bytes = Vec::new();
            value.to_memory(&mut bytes);
            self.0.iter_mut().skip(member.address as usize).zip(bytes).for_each(|(old, new)| *old = new);
        };
        Edit { value, store }
    }
}
