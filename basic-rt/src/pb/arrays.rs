//! DIM, REDIM and the ARRAY statements that move elements.

use core::ops::Range;

use super::strings::count;
use crate::stop::{Result, SUBSCRIPT_OUT_OF_RANGE, require};
use crate::storage::array::Array;
use crate::storage::packed::Packed;
use crate::storage::shape::{Shape, Subscripts};
use crate::text::string::Str;

/// An element by how many come before it.
#[derive(Clone, Copy, Debug)]
pub struct Offset(pub i32);

impl Subscripts for Offset {
    fn offset(self, _: &Shape) -> Result<usize> {
        usize::try_from(self.0).map_err(|_| SUBSCRIPT_OUT_OF_RANGE)
    }
}

#[doc(hidden)]
impl<T: Clone + Default> Array<T> {
    /// DIM, which leaves an array that has its size already.
    pub fn dim_once(&mut self, bounds: &[(i32, i32)]) -> Result {
        if self.elements().is_empty() { self.dim_anew(bounds) } else { Ok(()) }
    }

    /// REDIM. Bounds that hold nothing leave it without elements.
    pub fn dim_anew(&mut self, bounds: &[(i32, i32)]) -> Result {
        *self = Self::default();
        if bounds.iter().all(|(lower, upper)| lower <= upper) {
            self.redim(bounds)?;
            self.allow_one_subscript();
        }
        Ok(())
    }

    /// REDIM PRESERVE, which keeps the elements in the order that they have in memory.
    pub fn dim_keeping(&mut self, bounds: &[(i32, i32)]) -> Result {
        if self.redim_preserve(bounds).is_err() {
            let mut new = Self::default();
            new.dim_anew(bounds)?;
            new.cells_mut().iter_mut().zip(self.cells_mut()).for_each(|(new, old)| std::mem::swap(new, old));
            *self = new;
        }
        self.allow_one_subscript();
        Ok(())
    }

    /// RESET.
    pub fn reset(&mut self) {
        self.cells_mut().fill(T::default());
    }

    /// ARRAY INSERT, but for storing the new element. The last one in the run is lost.
    pub fn open_gap(&mut self, start: i32, length: Option<i32>) -> Result {
        let run = self.run(start, length)?;
        if let Some(last) = self.cells_mut()[run.clone()].last_mut() {
            *last = T::default();
            self.cells_mut()[run].rotate_right(1);
        }
        Ok(())
    }

    /// ARRAY DELETE. Gives the offset of the element that it has emptied.
    pub fn close_gap(&mut self, start: i32, length: Option<i32>) -> Result<i32> {
        let run = self.run(start, length)?;
        if let Some(first) = self.cells_mut()[run.clone()].first_mut() {
            *first = T::default();
            self.cells_mut()[run.clone()].rotate_left(1);
        }
        Ok(run.end as i32 - 1)
    }
}

#[doc(hidden)]
impl<T> Array<T> {
    /// The elements from the offset `start` on: so many, or all.
    pub(super) fn run(&self, start: i32, length: Option<i32>) -> Result<Range<usize>> {
        let all = self.elements().len();
        require(usize::try_from(start).is_ok_and(|start| start <= all), SUBSCRIPT_OUT_OF_RANGE)?;
        Ok(count(start)..length.map_or(all, |length| all.min(count(start) + count(length))))
    }

    fn span(&self, dimension: i32) -> (i32, usize) {
        self.spans().get(count(dimension).max(1) - 1).copied().unwrap_or_default()
    }

    /// [`Self::position`], for an element that the array must have.
    pub fn position_within(&self, subscripts: impl Subscripts) -> Result<i32> {
        self.at(subscripts).and(self.position(subscripts))
    }

    /// LBOUND.
    pub fn lowest(&self, dimension: i32) -> i32 {
        self.span(dimension).0
    }

    /// UBOUND. It is -1 for an array that has no size yet.
    pub fn highest(&self, dimension: i32) -> i32 {
        let (lower, extent) = self.span(dimension);
        lower.wrapping_add(extent as i32).wrapping_sub(1)
    }

    /// ARRAYATTR, for what only the running program knows.
    pub fn attribute(&self, which: i32) -> i32 {
        match which {
            0 => super::truth(!self.elements().is_empty()),
            3 => self.spans().len() as i32,
            _ => self.elements().len() as i32,
        }
    }
}

#[doc(hidden)]
impl<T: Packed> Array<T> {
    /// The bytes of all the elements, for PUT.
    pub fn packed(&self) -> Str {
        let mut bytes = Vec::new();
        self.elements().iter().for_each(|element| element.pack(&mut bytes));
        bytes.into()
    }

    /// The reverse, for GET.
    pub fn fill_from(&mut self, bytes: &[u8]) {
        let parts = bytes.chunks_exact(T::SIZE.max(1));
        self.cells_mut().iter_mut().zip(parts).for_each(|(element, mut own)| *element = T::unpack(&mut own));
    }
}
