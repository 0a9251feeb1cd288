//! The forms that a value has in a MAP, and so in a file.

/// How bytes stand for a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// Text, a little-endian integer, an IEEE real of 4 or 8 bytes, or a record.
    Plain,
    Single,
    Double,
    GFloat,
    HFloat,
    XFloat,
    /// Packed decimal, with so many digits, of which so many follow the point.
    Decimal(u8, u8),
}
