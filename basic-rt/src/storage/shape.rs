//! The dimensions of an array, and where subscripts lead in it.

use core::ops::Range;

use crate::stop::{Result, SUBSCRIPT_OUT_OF_RANGE, Stop, WIDE_SUBSCRIPT, fail, require};

/// The lowest and highest subscript of each dimension.
pub(crate) type Bounds<'a> = &'a [(i32, i32)];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Dimension {
    pub(super) lower: i32,
    pub(super) extent: usize,
}

impl Dimension {
    #[inline]
    pub(crate) fn new((lower, upper): (i32, i32)) -> Self {
        Self { lower, extent: upper.abs_diff(lower) as usize + 1 }
    }

    pub(super) fn upper(self) -> i32 {
        self.lower.wrapping_add(self.extent as i32 - 1)
    }

    /// Huge for a subscript that is too low.
    #[inline]
    fn distance(self, subscript: i32) -> usize {
        usize::try_from((i64::from(subscript) - i64::from(self.lower)).cast_unsigned()).unwrap_or(usize::MAX)
    }

    #[inline]
    pub(crate) fn index(self, subscript: i32) -> Result<usize> {
        let index = self.distance(subscript);
        if index < self.extent { Ok(index) } else { fail(out_of_range(subscript)) }
    }
}

/// A subscript is an INTEGER, so one that is too large for that overflows first.
#[inline]
fn out_of_range(subscript: i32) -> Stop {
    if i16::try_from(subscript).is_ok() { SUBSCRIPT_OUT_OF_RANGE } else { WIDE_SUBSCRIPT }
}

/// The dimensions of an array; none while it is not allocated.
#[derive(Clone, Debug, Default)]
pub struct Shape {
    pub(super) all: Vec<Dimension>,
    // Copies for the common ranks, which lead to no element for any other. They save a
    // pointer and a test of the rank on each access.
    pub(super) line_start: i64,
    pub(super) grid: [Dimension; 2],
}

impl Shape {
    pub(super) const NO_LINE: i64 = 1 << 40;

    pub(super) fn new(bounds: Bounds) -> Self {
        Self::of(bounds.iter().copied().map(Dimension::new).collect())
    }

    pub(super) fn of(all: Vec<Dimension>) -> Self {
        let line_start = if let [line] = all[..] { line.lower.into() } else { Self::NO_LINE };
        Self { line_start, grid: all[..].try_into().unwrap_or_default(), all }
    }

    pub(super) fn elements(&self) -> usize {
        self.all.iter().fold(1, |count, dimension| count.saturating_mul(dimension.extent))
    }
}

/// Subscripts of which only the element that they lead to is checked, as in a compiler that checks none.
#[cfg(feature = "pb")]
#[derive(Clone, Copy, Debug)]
pub struct Flat<const RANK: usize>([i32; RANK]);

#[cfg(feature = "pb")]
impl<const RANK: usize> Flat<RANK> {
    #[inline]
    pub fn of(subscripts: &[i32; RANK]) -> Self {
        Self(*subscripts)
    }
}

#[cfg(feature = "pb")]
impl<const RANK: usize> Subscripts for Flat<RANK> {
    #[inline]
    fn offset(self, shape: &Shape) -> Result<usize> {
        let step = |offset: usize, (own, subscript): (&Dimension, i32)| {
            offset.wrapping_mul(own.extent).wrapping_add((i64::from(subscript) - i64::from(own.lower)) as usize)
        };
        Ok(shape.all.iter().zip(self.0).rev().fold(0, step))
    }
}

/// One subscript, a pair, or an array of more.
pub trait Subscripts: Copy {
    /// Where the element would be. The array checks that it has so many, which is all the check that one subscript needs.
    fn offset(self, shape: &Shape) -> Result<usize>;

    /// The same as a run of the `count` elements, and an offset in that. Each is checked by itself, so that a loop
    /// which changes one subscript can check the other only once.
    #[inline]
    fn place(self, shape: &Shape, count: usize) -> Result<(Range<usize>, usize)> {
        Ok((0..count, self.offset(shape)?))
    }

    /// The error for an offset past the last element.
    #[inline]
    fn fault(self) -> Stop {
        SUBSCRIPT_OUT_OF_RANGE
    }
}

impl Subscripts for i32 {
    #[inline]
    fn offset(self, shape: &Shape) -> Result<usize> {
        Ok(usize::try_from((i64::from(self) - shape.line_start).cast_unsigned()).unwrap_or(usize::MAX))
    }

    #[inline]
    fn fault(self) -> Stop {
        out_of_range(self)
    }
}

impl Subscripts for i16 {
    #[inline]
    fn offset(self, shape: &Shape) -> Result<usize> {
        i32::from(self).offset(shape)
    }
}

impl<R: Copy + Into<i32>, C: Copy + Into<i32>> Subscripts for (R, C) {
    #[inline]
    fn offset(self, shape: &Shape) -> Result<usize> {
        let [rows, columns] = shape.grid;
        Ok(rows.index(self.0.into())? + rows.extent * columns.index(self.1.into())?)
    }

    #[inline]
    fn place(self, shape: &Shape, _: usize) -> Result<(Range<usize>, usize)> {
        let [rows, columns] = shape.grid;
        let (row, start) = (rows.index(self.0.into())?, rows.extent * columns.index(self.1.into())?);
        Ok((start..start + rows.extent, row))
    }
}

impl<const RANK: usize> Subscripts for [i32; RANK] {
    fn offset(self, shape: &Shape) -> Result<usize> {
        require(shape.all.len() == RANK, SUBSCRIPT_OUT_OF_RANGE)?;
        column_major(shape.all.iter().copied().zip(self))
    }
}

#[inline]
pub(crate) fn column_major(subscripts: impl DoubleEndedIterator<Item = (Dimension, i32)>) -> Result<usize> {
    subscripts
        .rev()
        .try_fold(0, |offset, (dimension, subscript)| Ok(offset * dimension.extent + dimension.index(subscript)?))
}
