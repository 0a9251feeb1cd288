//! Everything that code translated from VAX BASIC names. It stands in place of the [prelude](crate::prelude).

mod errors;
mod format;
mod traps;

pub use self::errors::{Level, VAX, error_named};
pub use self::format::Format;

/// What a VAX program keeps in its `Runtime`.
#[derive(Default)]
pub(crate) struct State {}
