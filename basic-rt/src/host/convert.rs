//! Between the values that BASIC keeps and those that its host uses.

use crate::number::arithmetic::finite;
use crate::number::currency::Currency;
use crate::stop::{ILLEGAL_FUNCTION_CALL, OUT_OF_STRING_SPACE, Result, require};
use crate::text::code_page::CodePage;
use crate::text::field::FieldStr;
use crate::text::string::{Fixed, MAX_LENGTH, Str};

/// A BASIC value that the host can give and take.
pub trait Traded: Sized {
    /// As the host gives it, by reference.
    type Given: ?Sized;
    /// As the host takes it.
    type Taken: core::borrow::Borrow<Self::Given>;

    /// Fails, with BASIC's error, for a value that BASIC cannot hold. Text is kept in `page`.
    fn from_host(given: &Self::Given, page: CodePage) -> Result<Self>;

    fn to_host(&self, page: CodePage) -> Self::Taken;
}

/// Makes each type one that the host uses as it is, once `$check` has passed it.
#[doc(hidden)]
#[macro_export]
macro_rules! traded_as_is {
    ($check:expr, $($own:ty),+) => {$(
        impl $crate::prelude::Traded for $own {
            type Given = Self;
            type Taken = Self;

            fn from_host(given: &Self, _: $crate::CodePage) -> $crate::prelude::Result<Self> {
                $check(*given)
            }

            fn to_host(&self, _: $crate::CodePage) -> Self {
                *self
            }
        }
    )+};
}

traded_as_is!(Ok, u8, u16, u32, i8, i16, i32, i64, Currency);
traded_as_is!(finite, f32, f64);

/// Makes a kind of string one that the host sees as `str`.
macro_rules! traded_as_text {
    ($string:ty, $bytes:expr $(, const $length:ident)?) => {
        impl<$(const $length: usize)?> Traded for $string {
            type Given = str;
            type Taken = String;

            fn from_host(given: &str, page: CodePage) -> Result<Self> {
                let bytes = page.encode_exactly(given).ok_or(ILLEGAL_FUNCTION_CALL)?;
                require(bytes.len() <= MAX_LENGTH, OUT_OF_STRING_SPACE)?;
                Ok(Self::new(&bytes))
            }

            fn to_host(&self, page: CodePage) -> String {
                page.decode(&$bytes(self))
            }
        }
    };
}

traded_as_text!(Str, AsRef::<[u8]>::as_ref);
traded_as_text!(Fixed<N>, AsRef::<[u8]>::as_ref, const N);
traded_as_text!(FieldStr, FieldStr::text);
