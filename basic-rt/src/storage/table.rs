//! Arrays inside a TYPE, which are stored in the record itself.

use core::ops::{Index, IndexMut};

use super::shape::{Bounds, Dimension, column_major};
use crate::stop::Result;

/// The `N` elements of an array inside a TYPE. They are indexed from 0, in column-major order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Table<T, const N: usize>(pub [T; N]);

impl<T: Copy + Default, const N: usize> Default for Table<T, N> {
    fn default() -> Self {
        Self([T::default(); N])
    }
}

impl<T, const N: usize> Index<usize> for Table<T, N> {
    type Output = T;

    #[inline]
    fn index(&self, offset: usize) -> &T {
        &self.0[offset]
    }
}

impl<T, const N: usize> IndexMut<usize> for Table<T, N> {
    #[inline]
    fn index_mut(&mut self, offset: usize) -> &mut T {
        &mut self.0[offset]
    }
}

/// Checks `subscripts` against `bounds`, and gives their index in a [`Table`].
#[inline]
pub fn offset(subscripts: &[i32], bounds: Bounds) -> Result<usize> {
    column_major(bounds.iter().copied().map(Dimension::new).zip(subscripts.iter().copied()))
}
