//! An array as the run of bytes that DOS had for it.

use crate::stop::{Result, SUBSCRIPT_OUT_OF_RANGE, require};
use crate::storage::array::Array;
#[cfg(any(feature = "graphics", feature = "memory"))]
use crate::storage::packed::Packed;

/// How many elements come before the one at `subscripts`. With no subscripts, none do.
pub(super) fn position<T>(array: &Array<T>, subscripts: &[i16]) -> Result<usize> {
    let rank = array.bounds().count();
    require(rank > 0 && (subscripts.is_empty() || subscripts.len() == rank), SUBSCRIPT_OUT_OF_RANGE)?;
    let (mut position, mut stride) = (0, 1);
    for (bounds, subscript) in array.bounds().zip(subscripts) {
        require(bounds.contains(subscript), SUBSCRIPT_OUT_OF_RANGE)?;
        position += stride * usize::from(subscript.abs_diff(*bounds.start()));
        stride *= bounds.len();
    }
    Ok(position)
}

/// As many of the `length` bytes from `offset` on as there are.
#[cfg(any(feature = "graphics", feature = "memory"))]
pub(super) fn read<T: Packed>(elements: &[T], offset: usize, length: usize) -> Vec<u8> {
    let (skipped, mut bytes) = (offset % T::SIZE, Vec::new());
    let touched = elements.iter().skip(offset / T::SIZE).take((skipped + length).div_ceil(T::SIZE));
    touched.for_each(|element| element.pack(&mut bytes));
    bytes.truncate(skipped + length);
    bytes.drain(..skipped.min(bytes.len()));
    bytes
}

/// Overwrites the bytes from `offset` on, as far as the elements reach.
#[cfg(any(feature = "graphics", feature = "memory"))]
pub(super) fn write<T: Packed>(elements: &mut [T], offset: usize, new: &[u8]) {
    let (first, skipped) = (offset / T::SIZE, offset % T::SIZE);
    let mut bytes = read(elements, first * T::SIZE, (skipped + new.len()).next_multiple_of(T::SIZE));
    bytes.iter_mut().skip(skipped).zip(new).for_each(|(old, new)| *old = *new);
    for (element, mut bytes) in elements.iter_mut().skip(first).zip(bytes.chunks(T::SIZE)) {
        *element = T::unpack(&mut bytes);
    }
}
