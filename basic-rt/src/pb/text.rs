//! The kinds of string that other dialects lack, and the conversions between wide and narrow.

use core::ops::Deref;

use crate::host::convert::Traded;
use crate::stop::Result;
use crate::storage::packed::Packed;
use crate::text::code_page::CodePage;
use crate::text::string::{Fixed, Str};

/// What a string is made of: bytes, or UTF-16 units.
pub trait Unit: Copy + Ord + From<u8> + Into<u32> + 'static {
    type Text: From<Vec<Self>> + Deref<Target = [Self]> + Default;

    /// The same letter in the other case, if `upper` says that it is not in that one yet.
    fn cased(self, upper: bool) -> Self;
}

fn recased(letter: char, upper: bool) -> Option<char> {
    let all: Vec<char> = if upper { letter.to_uppercase().collect() } else { letter.to_lowercase().collect() };
    if let [only] = all[..] { Some(only) } else { None }
}

impl Unit for u8 {
    type Text = Str;

    fn cased(self, upper: bool) -> Self {
        if upper { self.to_ascii_uppercase() } else { self.to_ascii_lowercase() }
    }
}

impl Unit for u16 {
    type Text = WStr;

    fn cased(self, upper: bool) -> Self {
        let other = char::from_u32(self.into()).and_then(|letter| recased(letter, upper));
        other.and_then(|other| u32::from(other).try_into().ok()).unwrap_or(self)
    }
}

/// WSTRING.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct WStr(pub(super) Vec<u16>);

impl WStr {
    pub fn new(units: &[u16]) -> Self {
        Self(units.to_vec())
    }

    pub fn of(text: &str) -> Self {
        Self(text.encode_utf16().collect())
    }
}

impl From<Vec<u16>> for WStr {
    fn from(units: Vec<u16>) -> Self {
        Self(units)
    }
}

impl Deref for WStr {
    type Target = [u16];

    fn deref(&self) -> &[u16] {
        &self.0
    }
}

impl Traded for WStr {
    type Given = str;
    type Taken = String;

    fn from_host(given: &str, _: CodePage) -> Result<Self> {
        Ok(Self::of(given))
    }

    fn to_host(&self, _: CodePage) -> String {
        String::from_utf16_lossy(self)
    }
}

/// `STRINGZ * N`: up to `N - 1` bytes, and a NUL.
#[derive(Clone, Copy, Debug, Default)]
pub struct Asciiz<const N: usize>(Fixed<N>);

/// `WSTRINGZ * N`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WAsciiz<const N: usize>([u16; N]);

/// `WSTRING * N`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WFixed<const N: usize>([u16; N]);

/// Up to `room` units of `text`, and then `padding`.
fn padded<U: Unit, const N: usize>(text: &[U], room: usize, padding: u8) -> [U; N] {
    core::array::from_fn(|index| text.get(index).copied().filter(|_| index < room).unwrap_or(padding.into()))
}

fn before_nul<U: Unit>(text: &[U]) -> &[U] {
    text.split(|&unit| unit == U::from(0)).next().unwrap_or_default()
}

impl<const N: usize> Asciiz<N> {
    pub fn new(text: &[u8]) -> Self {
        Self(Fixed(padded(text, N.saturating_sub(1), 0)))
    }
}

impl<const N: usize> Deref for Asciiz<N> {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        before_nul(&self.0)
    }
}

impl<const N: usize> AsRef<[u8]> for Asciiz<N> {
    fn as_ref(&self) -> &[u8] {
        self
    }
}

impl<T: AsRef<[u8]>, const N: usize> PartialEq<T> for Asciiz<N> {
    fn eq(&self, other: &T) -> bool {
        **self == *other.as_ref()
    }
}

impl<T: AsRef<[u8]>, const N: usize> PartialOrd<T> for Asciiz<N> {
    fn partial_cmp(&self, other: &T) -> Option<core::cmp::Ordering> {
        Some((**self).cmp(other.as_ref()))
    }
}

impl<const N: usize> Packed for Asciiz<N> {
    const SIZE: usize = N;

    fn pack(&self, out: &mut Vec<u8>) {
        self.0.pack(out);
    }

    fn unpack(bytes: &mut &[u8]) -> Self {
        Self(Fixed::unpack(bytes))
    }
}

impl<const N: usize> Traded for Asciiz<N> {
    type Given = str;
    type Taken = String;

    fn from_host(given: &str, page: CodePage) -> Result<Self> {
        Str::from_host(given, page).map(|text| Self::new(&text))
    }

    fn to_host(&self, page: CodePage) -> String {
        page.decode(self)
    }
}

macro_rules! wide_of_fixed_length {
    ($($type:ident: $reserved:literal, $padding:literal, $shown:expr;)*) => {$(
        impl<const N: usize> $type<N> {
            pub fn new(text: &[u16]) -> Self {
                Self(padded(text, N.saturating_sub($reserved), $padding))
            }

            pub fn text(&self) -> WStr {
                WStr::new($shown(&self.0[..]))
            }
        }

        impl<const N: usize> Default for $type<N> {
            fn default() -> Self {
                Self([0; N])
            }
        }

        impl<const N: usize> Packed for $type<N> {
            const SIZE: usize = 2 * N;

            fn pack(&self, out: &mut Vec<u8>) {
                self.0.iter().for_each(|unit| unit.pack(out));
            }

            fn unpack(bytes: &mut &[u8]) -> Self {
                Self(core::array::from_fn(|_| u16::unpack(bytes)))
            }
        }
    )*};
}

wide_of_fixed_length! {
    WAsciiz: 1, 0, before_nul;
    WFixed: 0, b' ', core::convert::identity;
}

#[doc(hidden)]
impl CodePage {
    pub fn widen(self, text: &[u8]) -> WStr {
        if text.is_ascii() {
            WStr(text.iter().map(|&byte| byte.into()).collect())
        } else {
            WStr::of(&self.decode(text))
        }
    }

    /// A character that the code page lacks becomes `?`.
    pub fn narrow(self, text: &[u16]) -> Str {
        if text.iter().all(|&unit| unit < 0x80) {
            return text.iter().map(|&unit| unit as u8).collect::<Vec<_>>().into();
        }
        self.encode(&String::from_utf16_lossy(text)).into()
    }
}

/// CHR$$ of one code.
pub fn wide_chr(code: i32) -> WStr {
    WStr(Vec::from_iter((code != -1).then_some(code as u16)))
}

/// UCODE$: the bytes of a wide string.
pub fn to_ucode(text: &[u16]) -> Str {
    text.iter().flat_map(|unit| unit.to_le_bytes()).collect::<Vec<_>>().into()
}

/// The reverse of [`to_ucode`].
pub fn from_ucode(bytes: &[u8]) -> WStr {
    WStr(bytes.as_chunks().0.iter().copied().map(u16::from_le_bytes).collect())
}

/// CHRTOUTF8$.
pub fn to_utf8(text: &[u16]) -> Str {
    String::from_utf16_lossy(text).into_bytes().into()
}

/// UTF8TOCHR$.
pub fn from_utf8(bytes: &[u8]) -> WStr {
    WStr::of(&String::from_utf8_lossy(bytes))
}

/// An assignment as an expression, for where its subscripts may fail without stopping the program.
#[inline]
pub fn assign<T>(target: &mut T, value: T) {
    *target = value;
}
