//! INTEGER is `i16`, LONG `i32`, SINGLE `f32` and DOUBLE `f64`.

pub mod arithmetic;
pub mod convert;
pub mod currency;
pub mod decimal;
pub mod format;
pub mod math;
pub mod mbf;
pub mod parse;
pub mod random;
