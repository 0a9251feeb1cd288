//! Values as the bytes of a MAP, a RECORD or a file: no padding, and arrays row by row.

use super::format::{Format, read_decimal, read_real, write_decimal, write_real};
use super::{Decimal, Rfa};
use crate::stop::Result;
use crate::storage::array::Array;
use crate::storage::shape::{Dimension, column_major};
use crate::storage::table::Table;
use crate::text::edit::overwrite;
use crate::text::string::{Fixed, Str};

/// A value that has a form in bytes. `load` and `store` are given exactly its bytes.
pub trait Mapped {
    fn size(&self, format: Format) -> usize;

    fn load(&mut self, bytes: &[u8], format: Format);

    /// Bytes that stand for this value already are left as they are, since they may mean more to another MAP.
    fn store(&self, bytes: &mut [u8], format: Format);
}

macro_rules! mapped_integers {
    ($($integer:ty),*) => {$(
        impl Mapped for $integer {
            #[inline]
            fn size(&self, _: Format) -> usize {
                size_of::<Self>()
            }

            #[inline]
            fn load(&mut self, bytes: &[u8], _: Format) {
                *self = Self::from_le_bytes(bytes.try_into().unwrap_or_default());
            }

            #[inline]
            fn store(&self, bytes: &mut [u8], _: Format) {
                overwrite(bytes, &self.to_le_bytes());
            }
        }
    )*};
}

macro_rules! mapped_reals {
    ($($real:ty),*) => {$(
        impl Mapped for $real {
            #[inline]
            fn size(&self, format: Format) -> usize {
                if matches!(format, Format::HFloat | Format::XFloat) { 16 } else { size_of::<Self>() }
            }

            #[inline]
            fn load(&mut self, bytes: &[u8], format: Format) {
                *self = read_real(bytes, format) as Self;
            }

            #[inline]
            fn store(&self, bytes: &mut [u8], format: Format) {
                if read_real(bytes, format) as Self != *self {
                    write_real((*self).into(), bytes, format);
                }
            }
        }
    )*};
}

mapped_integers!(i8, i16, i32, i64);
mapped_reals!(f32, f64);

fn precision(format: Format) -> (u8, u8) {
    if let Format::Decimal(digits, places) = format { (digits, places) } else { (31, 0) }
}

impl Mapped for Decimal {
    fn size(&self, format: Format) -> usize {
        usize::from(precision(format).0) / 2 + 1
    }

    fn load(&mut self, bytes: &[u8], format: Format) {
        *self = read_decimal(bytes, precision(format).1);
    }

    fn store(&self, bytes: &mut [u8], format: Format) {
        if read_decimal(bytes, precision(format).1) != *self {
            write_decimal(*self, bytes, precision(format).1);
        }
    }
}

impl Mapped for Rfa {
    fn size(&self, _: Format) -> usize {
        self.0.len()
    }

    fn load(&mut self, bytes: &[u8], _: Format) {
        overwrite(&mut self.0, bytes);
    }

    fn store(&self, bytes: &mut [u8], _: Format) {
        overwrite(bytes, &self.0);
    }
}

impl<const N: usize> Mapped for Fixed<N> {
    #[inline]
    fn size(&self, _: Format) -> usize {
        N
    }

    #[inline]
    fn load(&mut self, bytes: &[u8], _: Format) {
        overwrite(&mut self.0, bytes);
    }

    #[inline]
    fn store(&self, bytes: &mut [u8], _: Format) {
        overwrite(bytes, self);
    }
}

/// A string whose length is known only at run time takes whatever room it is given.
impl Mapped for Str {
    fn size(&self, _: Format) -> usize {
        self.len()
    }

    fn load(&mut self, bytes: &[u8], _: Format) {
        *self = Self::new(bytes);
    }

    fn store(&self, bytes: &mut [u8], _: Format) {
        bytes.fill(b' ');
        overwrite(bytes, self);
    }
}

/// How many bytes each of `count` elements has. Never 0, so that it can size chunks.
fn share(bytes: &[u8], count: usize) -> usize {
    bytes.len().checked_div(count).unwrap_or(0).max(1)
}

impl<T: Mapped, const N: usize> Mapped for Table<T, N> {
    #[inline]
    fn size(&self, format: Format) -> usize {
        self.0.first().map_or(0, |element| element.size(format) * N)
    }

    fn load(&mut self, bytes: &[u8], format: Format) {
        self.0.iter_mut().zip(bytes.chunks(share(bytes, N))).for_each(|(element, bytes)| element.load(bytes, format));
    }

    fn store(&self, bytes: &mut [u8], format: Format) {
        let chunks = bytes.chunks_mut(share(bytes, N));
        self.0.iter().zip(chunks).for_each(|(element, bytes)| element.store(bytes, format));
    }
}

impl<T: Mapped> Mapped for Array<T> {
    fn size(&self, format: Format) -> usize {
        self.elements().first().map_or(0, |element| element.size(format) * self.elements().len())
    }

    fn load(&mut self, bytes: &[u8], format: Format) {
        for (index, bytes) in self.by_rows().zip(bytes.chunks(share(bytes, self.elements().len()))) {
            self.cells_mut()[index].load(bytes, format);
        }
    }

    fn store(&self, bytes: &mut [u8], format: Format) {
        for (index, bytes) in self.by_rows().zip(bytes.chunks_mut(share(bytes, self.elements().len()))) {
            self.elements()[index].store(bytes, format);
        }
    }
}

/// Checks `subscripts` against `bounds`, and gives their index in a [`Table`], where the last one runs fastest.
#[inline]
pub fn offset(subscripts: &[i32], bounds: &[(i32, i32)]) -> Result<usize> {
    column_major(bounds.iter().copied().map(Dimension::new).zip(subscripts.iter().copied()).rev())
}

/// Lays a struct out as BASIC does a RECORD: these fields in this order, each plain or in the [`Format`] named.
#[doc(hidden)]
#[macro_export]
macro_rules! mapped {
    (@format) => { $crate::vax::Format::Plain };
    (@format $format:expr) => { $format };
    ($record:ident, $($field:ident $(= $format:expr)?),+ $(,)?) => {
        $crate::traded_as_is!(::core::result::Result::Ok, $record);

        impl $crate::vax::Mapped for $record {
            #[inline]
            fn size(&self, _: $crate::vax::Format) -> usize {
                0 $(+ $crate::vax::Mapped::size(&self.$field, $crate::mapped!(@format $($format)?)))+
            }

            fn load(&mut self, mut bytes: &[u8], _: $crate::vax::Format) {
                $($crate::vax::load_next(&mut self.$field, &mut bytes, $crate::mapped!(@format $($format)?));)+
            }

            fn store(&self, mut bytes: &mut [u8], _: $crate::vax::Format) {
                $($crate::vax::store_next(&self.$field, &mut bytes, $crate::mapped!(@format $($format)?));)+
            }
        }
    };
}

#[doc(hidden)]
#[inline]
pub fn load_next(value: &mut impl Mapped, bytes: &mut &[u8], format: Format) {
    if let Some(own) = bytes.split_off(..value.size(format)) {
        value.load(own, format);
    }
}

#[doc(hidden)]
#[inline]
pub fn store_next(value: &impl Mapped, bytes: &mut &mut [u8], format: Format) {
    if let Some(own) = bytes.split_off_mut(..value.size(format)) {
        value.store(own, format);
    }
}

/// Loads as much of `value` as there are bytes for, and leaves the rest of it.
pub(super) fn load_partly(value: &mut impl Mapped, bytes: &[u8], format: Format) {
    if let Some(own) = bytes.get(..value.size(format)) {
        return value.load(own, format);
    }
    let mut whole = bytes_of(value, format);
    overwrite(&mut whole, bytes);
    value.load(&whole, format);
}

/// Stores as much of `value` as there is room for.
pub(super) fn store_partly(value: &impl Mapped, bytes: &mut [u8], format: Format) {
    match bytes.get_mut(..value.size(format)) {
        Some(own) => value.store(own, format),
        None => overwrite(bytes, &bytes_of(value, format)),
    }
}

pub(super) fn bytes_of(value: &impl Mapped, format: Format) -> Vec<u8> {
    let mut bytes = vec![0; value.size(format)];
    value.store(&mut bytes, format);
    bytes
}
