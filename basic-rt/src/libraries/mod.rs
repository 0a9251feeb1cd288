//! The add-on libraries of PDS.

pub mod dates;
pub mod finance;
pub mod format;
