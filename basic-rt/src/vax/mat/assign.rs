//! The MAT statements that give an array its shape and values.

use super::grid::{Grid, built, fill, reshape};
use super::{DIMENSION_ERROR, NOT_SAME_DIMENSIONS, NOT_SQUARE};
use crate::stop::{Result, SUBSCRIPT_OUT_OF_RANGE, require};
use crate::storage::array::Array;
use crate::text::string::Str;
use crate::vax::number::convert::Numeric;

/// An element that can be given a `Source`.
pub trait Takes<Source>: Clone + Default {
    fn taken(source: &Source) -> Result<Self>;
}

impl<N: Numeric, M: Numeric> Takes<M> for N {
    fn taken(source: &M) -> Result<Self> {
        N::convert(*source)
    }
}

impl Takes<Self> for Str {
    fn taken(source: &Self) -> Result<Self> {
        Ok(source.clone())
    }
}

/// The bounds in a MAT statement. The array may not grow past the size that its DIM gave it.
pub fn mat_shape<T: Clone + Default>(array: &mut Array<T>, upper_bounds: &[i32]) -> Result {
    reshape(array, counts_to(Grid::of(array)?, upper_bounds)?)
}

fn counts_to(grid: Grid, upper_bounds: &[i32]) -> Result<(usize, usize)> {
    let counts = match (grid.rank, upper_bounds) {
        (1, &[rows]) => grid.rows.count_to(rows).zip(Some(1)),
        (2, &[rows, columns]) => grid.rows.count_to(rows).zip(grid.columns.count_to(columns)),
        _ => return Err(DIMENSION_ERROR),
    };
    counts.ok_or(SUBSCRIPT_OUT_OF_RANGE)
}

/// `MAT A = ZER`.
pub fn mat_zer<N: Numeric>(array: &mut Array<N>) -> Result {
    fill(array, |_, _| Ok(N::default()))
}

/// `MAT A = CON`.
pub fn mat_con<N: Numeric>(array: &mut Array<N>) -> Result {
    fill(array, |_, _| N::convert(1))
}

/// `MAT A = IDN`.
pub fn mat_idn<N: Numeric>(array: &mut Array<N>) -> Result {
    let grid = Grid::of(array)?;
    require(grid.rank == 2 && grid.rows.count == grid.columns.count, NOT_SQUARE)?;
    fill(array, |row, column| N::convert(i32::from(row == column)))
}

/// `MAT A$ = NUL$`.
pub fn mat_nul(array: &mut Array<Str>) -> Result {
    fill(array, |_, _| Ok(Str::default()))
}

/// What `change` makes of each cell. It serves for the checks that Rust's type does not imply, such as a DECIMAL's digits.
pub fn mat_map<S: Clone, T: Clone + Default>(array: &Array<S>, change: impl Fn(S) -> Result<T>) -> Result<Array<T>> {
    let grid = Grid::of(array)?;
    built(grid.rank, grid.counts(), |row, column| change(array.elements()[grid.offset(row, column)].clone()))
}

/// A copy of the cells up to these bounds, for MAT PRINT.
pub fn mat_corner<T: Clone + Default>(array: &Array<T>, upper_bounds: &[i32]) -> Result<Array<T>> {
    let grid = Grid::of(array)?;
    let (rows, columns) = counts_to(grid, upper_bounds)?;
    require(rows <= grid.rows.count && columns <= grid.columns.count, SUBSCRIPT_OUT_OF_RANGE)?;
    built(grid.rank, (rows, columns), |row, column| Ok(array.elements()[grid.offset(row, column)].clone()))
}

/// The array in another numeric type.
pub fn mat_as<N: Numeric>(array: &Array<impl Numeric>) -> Result<Array<N>> {
    mat_map(array, N::convert)
}

/// `MAT A = B`: the target takes the source's shape. If it fails, the target is as it was.
pub fn mat_assign<T: Takes<S>, S: Clone>(target: &mut Array<T>, source: Array<S>) -> Result {
    let mut values = mat_map(&source, |value| T::taken(&value))?;
    let grid = Grid::of(&values)?;
    require(Grid::of(target)?.rank == grid.rank, NOT_SAME_DIMENSIONS)?;
    reshape(target, grid.counts())?;
    fill(target, |row, column| Ok(std::mem::take(&mut values.cells_mut()[grid.offset(row, column)])))
}
