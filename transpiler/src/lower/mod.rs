//! Builds IR from parts that `check` has found valid: conversions, operators and control flow.
//! Nothing here reports an error. What would fail at run time is left to fail there.

pub mod business_rules;
pub mod control;
mod convert;
mod fold;
mod operators;
pub mod powerbasic;
pub mod vax;

pub use self::convert::{as_number, as_whole, convert, settled};
pub use self::operators::{and_then, binary, compare, negate, not, or_else};
