//! The list of an output statement, which is evaluated whole before anything is written.

use super::mat::{Element, in_order};
use super::{Array, Str, str_of};

#[derive(Clone, Debug)]
pub enum Item {
    Number(f64),
    Text(Str),
    Many(Vec<Self>),
    Tab(f64),
    Comma,
    Semicolon,
}

impl Item {
    #[inline]
    pub fn text(text: &[u8]) -> Self {
        Self::Text(Str::new(text))
    }

    /// `MAT A`.
    pub fn all<T: Element>(array: &Array<T>) -> Self {
        Self::Many(in_order(array).iter().map(T::item).collect())
    }

    /// `(MAT A, MAT B)`, which takes one element of each in turn.
    pub fn group(arrays: &[Self]) -> Self {
        let arrays: Vec<_> = arrays.iter().map(|array| values(std::slice::from_ref(array))).collect();
        let rows = arrays.iter().map(Vec::len).max().unwrap_or(0);
        Self::Many(
            (0..rows).flat_map(|row| arrays.iter().filter_map(move |array| array.get(row).copied().cloned())).collect(),
        )
    }

    /// A string as it is, and a number as STR$ has it.
    pub(super) fn plain(&self) -> Str {
        match self {
            Self::Number(number) => str_of(*number),
            Self::Text(text) => text.clone(),
            _ => Str::default(),
        }
    }
}

/// The numbers and strings alone.
#[inline]
pub(super) fn each_value(items: &[Item]) -> impl Iterator<Item = &Item> {
    items.iter().flat_map(|item| match item {
        Item::Number(_) | Item::Text(_) => std::slice::from_ref(item),
        Item::Many(many) => many,
        _ => &[],
    })
}

pub(super) fn values(items: &[Item]) -> Vec<&Item> {
    each_value(items).collect()
}
