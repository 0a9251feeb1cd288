//! Values as files hold them: packed and little-endian.

use super::table::Table;
use crate::number::currency::Currency;
use crate::stop::{ILLEGAL_FUNCTION_CALL, Result};
use crate::text::edit::overwrite;
use crate::text::string::{Fixed, Str};

/// A value of fixed size.
pub trait Packed: Default {
    const SIZE: usize;

    fn pack(&self, out: &mut Vec<u8>);

    /// Takes `SIZE` bytes from the front of `bytes`, which must have that many.
    fn unpack(bytes: &mut &[u8]) -> Self;
}

fn take<const N: usize>(bytes: &mut &[u8]) -> [u8; N] {
    let (taken, rest) = bytes.split_first_chunk().unwrap_or((&[0; N], &[]));
    *bytes = rest;
    *taken
}

macro_rules! packed_numbers {
    ($($number:ty),*) => {$(
        impl Packed for $number {
            const SIZE: usize = size_of::<Self>();

            #[inline]
            fn pack(&self, out: &mut Vec<u8>) {
                out.extend_from_slice(&self.to_le_bytes());
            }

            #[inline]
            fn unpack(bytes: &mut &[u8]) -> Self {
                Self::from_le_bytes(take(bytes))
            }
        }
    )*};
}

packed_numbers!(u8, u16, u32, i16, i32, i64, f32, f64);

impl Packed for Currency {
    const SIZE: usize = i64::SIZE;

    fn pack(&self, out: &mut Vec<u8>) {
        self.0.pack(out);
    }

    fn unpack(bytes: &mut &[u8]) -> Self {
        Self(i64::unpack(bytes))
    }
}

impl<const N: usize> Packed for Fixed<N> {
    const SIZE: usize = N;

    fn pack(&self, out: &mut Vec<u8>) {
        out.extend_from_slice(self);
    }

    fn unpack(bytes: &mut &[u8]) -> Self {
        Self(take(bytes))
    }
}

impl<T: Packed + Copy, const N: usize> Packed for Table<T, N> {
    const SIZE: usize = T::SIZE * N;

    fn pack(&self, out: &mut Vec<u8>) {
        self.0.iter().for_each(|element| element.pack(out));
    }

    fn unpack(bytes: &mut &[u8]) -> Self {
        Self(core::array::from_fn(|_| T::unpack(bytes)))
    }
}

/// Lays a struct out in files as BASIC does a TYPE: these fields in this order, with no padding.
#[doc(hidden)]
#[macro_export]
macro_rules! packed {
    ($record:ident, $($field:ident),+ $(,)?) => {
        $crate::traded_as_is!(::core::result::Result::Ok, $record);

        impl $crate::prelude::Packed for $record {
            const SIZE: usize = {
                const fn size<R, P: $crate::prelude::Packed>(_field: fn(R) -> P) -> usize {
                    P::SIZE
                }
                0 $(+ size(|record: $record| record.$field))+
            };

            fn pack(&self, out: &mut ::std::vec::Vec<u8>) {
                $($crate::prelude::Packed::pack(&self.$field, out);)+
            }

            fn unpack(bytes: &mut &[u8]) -> Self {
                Self { $($field: $crate::prelude::Packed::unpack(bytes)),+ }
            }
        }
    };
}

/// MKI$, MKL$, MKS$, MKD$ and MKC$.
pub fn to_bytes<P: Packed>(value: P) -> Str {
    let mut bytes = Vec::with_capacity(P::SIZE);
    value.pack(&mut bytes);
    bytes.into()
}

/// CVI, CVL, CVS, CVD and CVC.
pub fn from_bytes<P: Packed>(bytes: &[u8]) -> Result<P> {
    Ok(P::unpack(&mut bytes.get(..P::SIZE).ok_or(ILLEGAL_FUNCTION_CALL)?))
}

/// LSET between records of any types: copies as many bytes as both have.
pub fn lset_record<T: Packed + Copy>(target: &mut T, source: impl Packed) {
    let mut bytes = to_bytes(*target).0;
    overwrite(&mut bytes, &to_bytes(source));
    *target = T::unpack(&mut &bytes[..]);
}
