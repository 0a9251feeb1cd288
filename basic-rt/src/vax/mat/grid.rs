//! The part of an array that MAT works on, and changing its shape.

use super::DIMENSION_ERROR;
use crate::stop::{Result, Stop, require};
use crate::storage::array::Array;

const REDIMENSIONED: Stop = Stop::error(105);
const TOO_BIG: Stop = Stop::error(44);

/// Keeps the product of a long column and a long row from exhausting the machine.
const MAX_CELLS: usize = 1 << 25;

/// One dimension. Its count starts after subscript 0 if that is the lowest, and otherwise at the lowest.
#[derive(Clone, Copy)]
pub(super) struct Axis {
    lower: i32,
    pub count: usize,
}

impl Axis {
    /// The second dimension of an array that has only one.
    const ABSENT: Self = Self { lower: 1, count: 1 };

    fn of((lower, extent): (i32, usize)) -> Self {
        Self { lower, count: extent.saturating_sub((lower == 0).into()) }
    }

    fn skipped(self) -> usize {
        (self.lower == 0).into()
    }

    fn extent(self) -> usize {
        self.skipped() + self.count
    }

    /// The count that this axis would have with another upper bound.
    pub fn count_to(self, upper: i32) -> Option<usize> {
        let beyond_lower = usize::try_from(i64::from(upper) - i64::from(self.lower)).ok()?;
        Some(beyond_lower + 1 - self.skipped())
    }
}

/// An array's rows and columns. One of one dimension is a column.
#[derive(Clone, Copy)]
pub(super) struct Grid {
    pub rank: usize,
    pub rows: Axis,
    pub columns: Axis,
}

impl Grid {
    pub fn of<T>(array: &Array<T>) -> Result<Self> {
        match array.spans()[..] {
            [rows] => Ok(Self { rank: 1, rows: Axis::of(rows), columns: Axis::ABSENT }),
            [rows, columns] => Ok(Self { rank: 2, rows: Axis::of(rows), columns: Axis::of(columns) }),
            _ => Err(DIMENSION_ERROR),
        }
    }

    pub fn counts(self) -> (usize, usize) {
        (self.rows.count, self.columns.count)
    }

    /// Where a cell is among the array's elements. Both count from 0.
    pub fn offset(self, row: usize, column: usize) -> usize {
        self.rows.skipped() + row + self.rows.extent() * (self.columns.skipped() + column)
    }

    /// Each row and column, row by row.
    pub fn places(self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.rows.count).flat_map(move |row| (0..self.columns.count).map(move |column| (row, column)))
    }

    fn size(self) -> usize {
        self.rows.extent().saturating_mul(self.columns.extent())
    }

    fn lay_out<T: Clone + Default>(self, array: &mut Array<T>) {
        array.respan(&[self.rows, self.columns].map(|axis| (axis.lower, axis.extent()))[..self.rank]);
    }
}

/// Sets each cell, row by row.
pub(super) fn fill<T>(array: &mut Array<T>, mut cell: impl FnMut(usize, usize) -> Result<T>) -> Result {
    let grid = Grid::of(array)?;
    for (row, column) in grid.places() {
        array.cells_mut()[grid.offset(row, column)] = cell(row, column)?;
    }
    Ok(())
}

/// A new array, whose subscripts start at 1.
pub(super) fn built<T: Clone + Default>(
    rank: usize,
    (rows, columns): (usize, usize),
    cell: impl FnMut(usize, usize) -> Result<T>,
) -> Result<Array<T>> {
    let grid = Grid { rank, rows: Axis { lower: 1, count: rows }, columns: Axis { lower: 1, count: columns } };
    require(grid.size() <= MAX_CELLS, TOO_BIG)?;
    let mut array = Array::default();
    grid.lay_out(&mut array);
    fill(&mut array, cell)?;
    Ok(array)
}

/// An element whose subscripts are still in range keeps its value.
pub(super) fn reshape<T: Clone + Default>(array: &mut Array<T>, (rows, columns): (usize, usize)) -> Result {
    let old = Grid::of(array)?;
    if old.counts() == (rows, columns) {
        return Ok(());
    }
    let new = Grid { rows: Axis { count: rows, ..old.rows }, columns: Axis { count: columns, ..old.columns }, ..old };
    require(new.size() <= array.room(), REDIMENSIONED)?;
    let mut kept: Vec<T> = array.cells_mut().iter_mut().map(std::mem::take).collect();
    new.lay_out(array);
    let old_columns = kept.chunks_mut(old.rows.extent().max(1));
    for (target, source) in array.cells_mut().chunks_mut(new.rows.extent().max(1)).zip(old_columns) {
        target.iter_mut().zip(source).for_each(|(target, source)| std::mem::swap(target, source));
    }
    Ok(())
}
