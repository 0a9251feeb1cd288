//! Everything that code translated from VAX BASIC names. It stands in place of the [prelude](crate::prelude).

mod errors;
mod format;
mod number;
#[cfg(test)]
mod testing;
mod traps;

pub use self::errors::{Level, VAX, error_named};
pub use self::format::Format;
pub use self::number::convert::{
    Numeric, byte, decimal, decimal_rounded, double, gfloat, long, quad, sfloat, single, tfloat, word,
};
pub use self::number::decimal::{Decimal, ParseDecimalError};
pub use self::number::math::{
    abs, advance, exp, log, log10, max, min, modulo, nearly_equal, real_power, sgn, sqr, swap_bytes, tan, whole_power,
};
pub use crate::number::math::{atn, cos, sin};

/// What a VAX program keeps in its `Runtime`.
#[derive(Default)]
pub(crate) struct State {}
