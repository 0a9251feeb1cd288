//! Arrays, records and variables that go by more than one name.

pub mod array;
pub mod packed;
pub mod shape;
pub mod shared;
pub mod table;
