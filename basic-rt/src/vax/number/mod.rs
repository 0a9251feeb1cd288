//! BYTE is `i8`, WORD `i16`, LONG `i32` and QUAD `i64`. SINGLE and SFLOAT are `f32`, and every other real is `f64`.

pub mod convert;
pub mod decimal;
pub mod math;
pub mod numeral;
mod random;
#[cfg(test)]
mod tests;

use crate::stop::Stop;

pub(crate) const FLOATING_POINT_ERROR: Stop = Stop::error(48);
pub(crate) const INTEGER_ERROR: Stop = Stop::error(51);
pub(crate) const ILLEGAL_NUMBER: Stop = Stop::error(52);
pub(crate) const DIVISION_BY_0: Stop = Stop::error(61);
pub(crate) const DECIMAL_ERROR: Stop = Stop::error(181);
