//! Sums, products, the transpose and the inverse.

use super::assign::mat_map;
use super::grid::{Grid, built};
use super::{DIMENSION_ERROR, NOT_SAME_DIMENSIONS, NOT_SQUARE};
use crate::runtime::Runtime;
use crate::stop::{Result, Stop, require};
use crate::storage::array::Array;
use crate::vax::number::convert::{Numeric, tfloat};

const SINGULAR: Stop = Stop::error(56);

/// An array's grid, and its cells by row and column.
fn view<T: Clone>(array: &Array<T>) -> Result<(Grid, impl Fn(usize, usize) -> T)> {
    let grid = Grid::of(array)?;
    Ok((grid, move |row, column| array.elements()[grid.offset(row, column)].clone()))
}

fn cell_by_cell<N: Numeric>(first: &Array<N>, second: &Array<N>, combine: fn(N, N) -> Result<N>) -> Result<Array<N>> {
    let ((grid, first), (other, second)) = (view(first)?, view(second)?);
    require((grid.rank, grid.counts()) == (other.rank, other.counts()), NOT_SAME_DIMENSIONS)?;
    built(grid.rank, grid.counts(), |row, column| combine(first(row, column), second(row, column)))
}

/// `A + B`.
pub fn mat_sum<N: Numeric>(first: &Array<N>, second: &Array<N>) -> Result<Array<N>> {
    cell_by_cell(first, second, N::added)
}

/// `A - B`.
pub fn mat_difference<N: Numeric>(first: &Array<N>, second: &Array<N>) -> Result<Array<N>> {
    cell_by_cell(first, second, N::subtracted)
}

/// `A * B`. An array of one dimension is a row on the left and a column on the right, and so is the product.
pub fn mat_product<N: Numeric>(first: &Array<N>, second: &Array<N>) -> Result<Array<N>> {
    let ((left, first), (right, second)) = (view(first)?, view(second)?);
    let terms = right.rows.count;
    let sum = |term: &dyn Fn(usize) -> Result<N>| (0..terms).try_fold(N::default(), |sum, at| sum.added(term(at)?));
    if left.rank == 1 {
        require(left.rows.count == terms, DIMENSION_ERROR)?;
        return built(1, (right.columns.count, 1), |column, _| sum(&|at| first(at, 0).multiplied(second(at, column))));
    }
    require(left.columns.count == terms, DIMENSION_ERROR)?;
    built(right.rank, (left.rows.count, right.columns.count), |row, column| {
        sum(&|at| first(row, at).multiplied(second(at, column)))
    })
}

/// `(k) * A`.
pub fn mat_scaled<N: Numeric>(factor: N, array: &Array<N>) -> Result<Array<N>> {
    mat_map(array, |value| factor.multiplied(value))
}

/// TRN.
pub fn mat_trn<T: Clone + Default>(array: &Array<T>) -> Result<Array<T>> {
    let (grid, cell) = view(array)?;
    require(grid.rank == 2, DIMENSION_ERROR)?;
    built(2, (grid.columns.count, grid.rows.count), |row, column| Ok(cell(column, row)))
}

/// Gauss-Jordan elimination on the rows of a matrix with the identity beside it. Gives the determinant.
fn eliminate(rows: &mut [Vec<f64>]) -> Result<f64> {
    let size = rows.len();
    let mut determinant = 1.0;
    for step in 0..size {
        let best = (step..size).max_by(|&a, &b| rows[a][step].abs().total_cmp(&rows[b][step].abs())).unwrap_or(step);
        rows.swap(step, best);
        let pivot = rows[step][step];
        require(pivot != 0.0, SINGULAR)?;
        determinant *= if best == step { pivot } else { -pivot };
        let unit: Vec<f64> = rows[step].iter().map(|value| value / pivot).collect();
        for row in rows.iter_mut() {
            let factor = row[step];
            for (value, unit) in row.iter_mut().zip(&unit) {
                // All that is left where two values cancel is rounding, which must not pass for a pivot.
                let noise = value.abs() * f64::EPSILON * 4.0 * size as f64;
                *value = Some(*value - factor * unit).filter(|rest| rest.abs() > noise).unwrap_or(0.0);
            }
        }
        rows[step] = unit;
    }
    Ok(determinant)
}

impl Runtime {
    /// INV, which also sets DET.
    pub fn mat_inv<N: Numeric>(&mut self, array: &Array<N>) -> Result<Array<f64>> {
        let (grid, cell) = view(array)?;
        let size = grid.rows.count;
        require(grid.rank == 2 && grid.columns.count == size, NOT_SQUARE)?;
        let widened = |row| {
            let identity = (0..size).map(|column| f64::from(row == column));
            (0..size).map(|column| cell(row, column).to_real()).chain(identity).collect()
        };
        let mut rows: Vec<Vec<f64>> = (0..size).map(widened).collect();
        self.vax.mat.determinant = 0.0;
        self.vax.mat.determinant = eliminate(&mut rows)?.clamp(f64::MIN, f64::MAX);
        built(2, (size, size), |row, column| tfloat(rows[row][size + column]))
    }

    /// DET: the determinant of the matrix last inverted.
    pub fn det(&self) -> f64 {
        self.vax.mat.determinant
    }
}
