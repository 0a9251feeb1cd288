//! MAT.

use super::number::Number;
use crate::stop::{ILLEGAL_FUNCTION_CALL, Result, require};
use crate::storage::array::Array;

/// The values of an array, column by column.
#[derive(Clone, Debug, Default)]
pub struct Matrix {
    rows: usize,
    columns: usize,
    cells: Vec<f64>,
}

impl Matrix {
    fn new(rows: usize, columns: usize, cell: impl Fn(usize, usize) -> f64) -> Self {
        Self { rows, columns, cells: (0..rows * columns).map(|at| cell(at % rows, at / rows)).collect() }
    }

    fn at(&self, row: usize, column: usize) -> f64 {
        self.cells[row + column * self.rows]
    }

    /// CON and ZER.
    pub fn filled(self, value: f64) -> Self {
        Self::new(self.rows, self.columns, |_, _| value)
    }

    /// IDN.
    pub fn identity(self) -> Self {
        Self::new(self.rows, self.columns, |row, column| f64::from(row == column))
    }

    /// TRN.
    pub fn transposed(self) -> Self {
        Self::new(self.columns, self.rows, |row, column| self.at(column, row))
    }

    pub fn scaled(self, factor: f64) -> Self {
        Self::new(self.rows, self.columns, |row, column| factor * self.at(row, column))
    }

    pub fn sum(self, other: Self) -> Result<Self> {
        require((self.rows, self.columns) == (other.rows, other.columns), ILLEGAL_FUNCTION_CALL)?;
        Ok(Self::new(self.rows, self.columns, |row, column| self.at(row, column) + other.at(row, column)))
    }

    pub fn difference(self, other: Self) -> Result<Self> {
        self.sum(other.scaled(-1.0))
    }

    pub fn product(self, other: Self) -> Result<Self> {
        require(self.columns == other.rows, ILLEGAL_FUNCTION_CALL)?;
        let cell = |row, column| (0..self.columns).map(|inner| self.at(row, inner) * other.at(inner, column)).sum();
        Ok(Self::new(self.rows, other.columns, cell))
    }

    /// INV, by Gauss-Jordan elimination.
    pub fn inverse(self) -> Result<Self> {
        let size = self.rows;
        require(size == self.columns, ILLEGAL_FUNCTION_CALL)?;
        let widened = |row| {
            (0..size)
                .map(|column| self.at(row, column))
                .chain((0..size).map(move |unit| f64::from(unit == row)))
                .collect()
        };
        let mut rows: Vec<Vec<f64>> = (0..size).map(widened).collect();
        for column in 0..size {
            let largest = (column..size).max_by(|&a, &b| rows[a][column].abs().total_cmp(&rows[b][column].abs()));
            rows.swap(column, largest.unwrap_or(column));
            require(rows[column][column] != 0.0, ILLEGAL_FUNCTION_CALL)?;
            let pivot: Vec<f64> = rows[column].iter().map(|cell| cell / rows[column][column]).collect();
            for row in &mut rows {
                let factor = row[column];
                row.iter_mut().zip(&pivot).for_each(|(cell, own)| *cell -= factor * own);
            }
            rows[column] = pivot;
        }
        Ok(Self::new(size, size, |row, column| rows[row][size + column]))
    }
}

#[doc(hidden)]
impl<T: Number> Array<T> {
    pub fn matrix(&self) -> Matrix {
        let (rows, cells) = (self.spans().first().map_or(0, |span| span.1), self.elements());
        Matrix { rows, columns: cells.len() / rows.max(1), cells: cells.iter().map(|cell| cell.real()).collect() }
    }

    pub fn assign_matrix(&mut self, matrix: Matrix) -> Result {
        require(matrix.cells.len() == self.elements().len(), ILLEGAL_FUNCTION_CALL)?;
        self.cells_mut().iter_mut().zip(matrix.cells).for_each(|(cell, value)| *cell = T::of_real(value));
        Ok(())
    }
}
