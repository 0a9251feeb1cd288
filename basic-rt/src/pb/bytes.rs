//! Variables as the bytes that a pointer sees.

use core::any::Any;

use super::text::{WStr, from_ucode, to_ucode};
use crate::storage::array::Array;
use crate::storage::packed::Packed;
use crate::text::string::Str;

const HANDLE_SIZE: usize = 4;

/// What a segment shows.
pub trait Addressable {
    fn size(&self) -> usize;

    /// Lends `length` bytes at `offset`, if it has them, and keeps what is made of them if `writes`.
    fn lend(&mut self, offset: usize, length: usize, writes: bool, access: &mut dyn FnMut(&mut [u8])) -> Option<()>;

    /// The dynamic string whose handle is at `offset`.
    fn string(&mut self, _offset: usize) -> Option<&mut dyn Any> {
        None
    }
}

/// A value that a pointer can lead to.
pub trait Pointee: Default + Clone + 'static {
    const SIZE: usize;
    const IS_STRING: bool = false;

    fn to_memory(&self, _out: &mut Vec<u8>) {}

    fn from_memory(bytes: &[u8]) -> Self;
}

impl<P: Packed + Clone + 'static> Pointee for P {
    const SIZE: usize = P::SIZE;

    fn to_memory(&self, out: &mut Vec<u8>) {
        self.pack(out);
    }

    fn from_memory(mut bytes: &[u8]) -> Self {
        Self::unpack(&mut bytes)
    }
}

impl Pointee for Str {
    const SIZE: usize = HANDLE_SIZE;
    const IS_STRING: bool = true;

    fn to_memory(&self, out: &mut Vec<u8>) {
        out.extend_from_slice(self);
    }

    fn from_memory(bytes: &[u8]) -> Self {
        Self::new(bytes)
    }
}

impl Pointee for WStr {
    const SIZE: usize = HANDLE_SIZE;
    const IS_STRING: bool = true;

    fn to_memory(&self, out: &mut Vec<u8>) {
        out.extend_from_slice(&to_ucode(self));
    }

    fn from_memory(bytes: &[u8]) -> Self {
        from_ucode(bytes)
    }
}

/// Elements side by side.
struct Run<'a, T>(&'a mut [T]);

impl<T: Pointee> Addressable for Run<'_, T> {
    fn size(&self) -> usize {
        self.0.len() * T::SIZE
    }

    fn lend(&mut self, offset: usize, length: usize, writes: bool, access: &mut dyn FnMut(&mut [u8])) -> Option<()> {
        let touched =
            self.0.get_mut(offset / T::SIZE..(offset + length).div_ceil(T::SIZE)).filter(|_| !T::IS_STRING)?;
        let mut bytes = Vec::with_capacity(touched.len() * T::SIZE);
        touched.iter().for_each(|element| element.to_memory(&mut bytes));
        access(bytes.get_mut(offset % T::SIZE..)?.get_mut(..length)?);
        if writes {
            touched.iter_mut().zip(bytes.chunks(T::SIZE)).for_each(|(element, own)| *element = T::from_memory(own));
        }
        Some(())
    }

    fn string(&mut self, offset: usize) -> Option<&mut dyn Any> {
        Some(self.0.get_mut(offset / T::SIZE).filter(|_| offset.is_multiple_of(T::SIZE))?)
    }
}

/// The characters of a dynamic string, and the NUL that follows them.
pub(super) struct Characters<'a, U>(pub &'a mut Vec<U>);

impl<U: Pointee> Addressable for Characters<'_, U> {
    fn size(&self) -> usize {
        (self.0.len() + 1) * U::SIZE
    }

    fn lend(&mut self, offset: usize, length: usize, writes: bool, access: &mut dyn FnMut(&mut [u8])) -> Option<()> {
        self.0.push(U::default());
        let outcome = Run(self.0).lend(offset, length, writes, access);
        self.0.pop();
        outcome
    }
}

/// A variable whose address can be taken.
pub trait Variable: 'static {
    fn show(&mut self, visit: &mut dyn FnMut(&mut dyn Addressable));
}

impl<T: Pointee> Variable for T {
    fn show(&mut self, visit: &mut dyn FnMut(&mut dyn Addressable)) {
        visit(&mut Run(core::slice::from_mut(self)));
    }
}

impl<T: Pointee> Variable for Array<T> {
    fn show(&mut self, visit: &mut dyn FnMut(&mut dyn Addressable)) {
        visit(&mut Run(self.cells_mut()));
    }
}
