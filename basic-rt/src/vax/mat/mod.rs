//! The MAT statements, on arrays of one or two dimensions. Row and column 0 take no part.

pub mod algebra;
pub mod assign;
mod grid;
#[cfg(test)]
mod tests;
pub mod transfer;

use crate::stop::Stop;

const DIMENSION_ERROR: Stop = Stop::error(124);
const NOT_SAME_DIMENSIONS: Stop = Stop::error(238);
const NOT_SQUARE: Stop = Stop::error(239);

/// What DET, NUM and NUM2 report.
#[derive(Default)]
pub(super) struct Outcomes {
    determinant: f64,
    rows_read: i32,
    columns_read: i32,
}
