//! The two kinds of string variable.

use core::cmp::Ordering;
use core::fmt;
use core::ops::Deref;

use super::code_page::{CodePage, decode, encode};
use crate::stop::{OUT_OF_STRING_SPACE, Result, require};

pub(crate) const MAX_LENGTH: usize = i16::MAX as usize;
/// What an allocator gives for any smaller request.
const SMALLEST_ALLOCATION: usize = 24;

/// A variable-length string of up to 32,767 bytes, or 65,535 in VAX BASIC.
#[derive(Clone, Debug, Default)]
pub struct Str(pub(crate) Vec<u8>);

impl Str {
    #[inline]
    pub fn new(bytes: &[u8]) -> Self {
        Self(bytes.to_vec())
    }

    /// An assignment that keeps the allocation.
    #[inline]
    pub fn set(&mut self, bytes: &[u8]) {
        self.0.clear();
        self.0.extend_from_slice(bytes);
    }

    /// `a$ = a$ + tail`, in place.
    #[inline]
    pub fn append(&mut self, tail: &[&[u8]]) -> Result {
        self.append_within(tail, MAX_LENGTH)
    }

    #[inline]
    pub(crate) fn append_within(&mut self, tail: &[&[u8]], limit: usize) -> Result {
        let added: usize = tail.iter().map(|part| part.len()).sum();
        require(self.0.len() + added <= limit, OUT_OF_STRING_SPACE)?;
        // Growing a short string step by step would cost an allocation each time.
        self.0.reserve(if self.0.capacity() == 0 && added > 0 { added.max(SMALLEST_ALLOCATION) } else { added });
        for part in tail {
            match part {
                [only] => self.0.push(*only),
                _ => self.0.extend_from_slice(part),
            }
        }
        Ok(())
    }
}

impl From<Vec<u8>> for Str {
    #[inline]
    fn from(bytes: Vec<u8>) -> Self {
        Self(bytes)
    }
}

/// `STRING * N`: `N` bytes of code page 437, which start as NULs.
///
/// ```
/// let name = basic_rt::Fixed::<6>::from("Café");
/// assert_eq!(name.to_string(), "Café  ");
/// assert_eq!(name.trimmed(), "Café");
/// ```
#[derive(Clone, Copy)]
pub struct Fixed<const N: usize>(pub(crate) [u8; N]);

impl<const N: usize> Fixed<N> {
    /// Pads `bytes` with spaces, or cuts them short.
    #[inline]
    pub fn new(bytes: &[u8]) -> Self {
        let mut fixed = Self([b' '; N]);
        let kept = bytes.len().min(N);
        fixed.0[..kept].copy_from_slice(&bytes[..kept]);
        fixed
    }

    /// The text, for a dialect whose `page` is another than 437.
    pub fn decoded(&self, page: CodePage) -> String {
        page.decode(self)
    }

    /// Pads or cuts `text`, for such a dialect.
    pub fn encoded(text: &str, page: CodePage) -> Self {
        Self::new(&page.encode(text))
    }

    /// The text, less the spaces and NULs at its end.
    pub fn trimmed(&self) -> String {
        self.to_string().trim_end_matches([' ', '\0']).to_owned()
    }
}

/// Pads or cuts the text as BASIC's assignment does. A character that the code page lacks becomes `?`.
impl<const N: usize> From<&str> for Fixed<N> {
    fn from(text: &str) -> Self {
        Self::new(&encode(text))
    }
}

impl<const N: usize> fmt::Display for Fixed<N> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.pad(&decode(self))
    }
}

impl<const N: usize> fmt::Debug for Fixed<N> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{:?}", decode(self))
    }
}

impl<const N: usize> Default for Fixed<N> {
    fn default() -> Self {
        Self([0; N])
    }
}

/// Both kinds read as bytes, and compare with anything that does.
macro_rules! bytes_like {
    ($string:ty $(, const $length:ident)?) => {
        impl<$(const $length: usize)?> Deref for $string {
            type Target = [u8];

            #[inline]
            fn deref(&self) -> &[u8] {
                &self.0
            }
        }

        impl<$(const $length: usize)?> AsRef<[u8]> for $string {
            #[inline]
            fn as_ref(&self) -> &[u8] {
                &self.0
            }
        }

        impl<T: AsRef<[u8]> $(, const $length: usize)?> PartialEq<T> for $string {
            #[inline]
            fn eq(&self, other: &T) -> bool {
                self.0[..] == *other.as_ref()
            }
        }

        impl<T: AsRef<[u8]> $(, const $length: usize)?> PartialOrd<T> for $string {
            #[inline]
            fn partial_cmp(&self, other: &T) -> Option<Ordering> {
                Some(self.0[..].cmp(other.as_ref()))
            }
        }
    };
}

bytes_like!(Str);
bytes_like!(Fixed<N>, const N);
