//! One item of DATA or of an answer to INPUT, and READ.

use crate::stop::{Result, Stop, require};
use crate::text::items::ListItem;
use crate::text::string::Str;
use crate::vax::number::convert::sfloat;
use crate::vax::number::decimal::Decimal;
use crate::vax::text::numbers::{parsed, val, val_decimal};

pub(super) const DATA_FORMAT_ERROR: Stop = Stop::error(50);
const OUT_OF_DATA: Stop = Stop::error(57);

/// A type that READ and INPUT can fill.
pub trait Item: Sized {
    const IS_NUMBER: bool = true;

    fn from_text(text: &[u8]) -> Result<Self>;
}

macro_rules! integer_items {
    ($($integer:ty),*) => {$(
        impl Item for $integer {
            fn from_text(text: &[u8]) -> Result<Self> {
                parsed(text).ok_or(DATA_FORMAT_ERROR)
            }
        }
    )*};
}

integer_items!(i8, i16, i32, i64);

impl Item for f32 {
    fn from_text(text: &[u8]) -> Result<Self> {
        sfloat(val(text)?)
    }
}

impl Item for f64 {
    fn from_text(text: &[u8]) -> Result<Self> {
        val(text)
    }
}

impl Item for Decimal {
    fn from_text(text: &[u8]) -> Result<Self> {
        val_decimal(text)
    }
}

impl Item for Str {
    const IS_NUMBER: bool = false;

    fn from_text(text: &[u8]) -> Result<Self> {
        Ok(Self::new(text))
    }
}

/// The value of the item of `list` that begins at `start`, and where the next begins.
pub(super) fn item_at<T: Item>(list: &[u8], start: usize) -> (Result<T>, Option<usize>) {
    let item = ListItem::with_quotes(list, start, b"\"'");
    let is_sound = !(item.is_malformed || item.is_quoted && T::IS_NUMBER);
    (require(is_sound, DATA_FORMAT_ERROR).and_then(|()| T::from_text(item.text)), item.next)
}

/// READ of one item, which is used up even if it does not convert.
///
/// `data` is a unit's DATA statements joined by LF, and `position` an offset in it.
pub fn read<T: Item>(data: &[u8], position: &mut i32) -> Result<T> {
    let rest = usize::try_from(*position).ok().and_then(|start| data.get(start..)).filter(|_| !data.is_empty());
    let statement = rest.and_then(|rest| rest.split(|&byte| byte == b'\n').next()).ok_or(OUT_OF_DATA)?;
    let (value, next) = item_at(statement, 0);
    *position = position.saturating_add(next.unwrap_or(statement.len() + 1) as i32);
    value
}
