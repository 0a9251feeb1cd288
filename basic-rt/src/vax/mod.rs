//! Everything that code translated from VAX BASIC names. It stands in place of the [prelude](crate::prelude).

mod errors;
mod format;
#[cfg_attr(not(feature = "keyed"), allow(dead_code, reason = "keys are described, but never used"))]
pub(crate) mod rms;
mod traps;

pub use self::errors::{Level, VAX, error_named};
pub use self::format::Format;
#[doc(hidden)]
pub use self::rms::framing::Framing;
pub use self::rms::request::{Access, Allow, Key, Open};
pub use self::rms::seek::{Relation, Rfa, Seek};

/// What a VAX program keeps in its `Runtime`.
#[derive(Default)]
pub(crate) struct State {
    pub rms: rms::Rms,
}
