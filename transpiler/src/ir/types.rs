//! The types of values, and the bounds of arrays.

use super::RecordId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// The result of a comparison, until it is used as a number.
    Bool,
    I8,
    I16,
    I32,
    I64,
    U8,
    U16,
    U32,
    F32,
    F64,
    Real(Real),
    Currency,
    /// So many digits, of which so many follow the point.
    Decimal(u8, u8),
    Str,
    /// Only a place has this type; its value is a `Str`.
    Fixed(usize),
    /// The same, but a NUL ends its text.
    Terminated(usize),
    /// A string of UTF-16 units.
    WideStr,
    /// A type of the dialect's prelude, by its name and its length if it takes one. It is `Copy`.
    /// The second reference halves the size of a type, of which every expression has one or two.
    Own(&'static &'static str, Option<u32>),
    /// One that is only `Clone`, and that no host sees.
    Held(&'static &'static str),
    Record(RecordId),
    /// The address of a record in a file.
    Rfa,
    /// No value, or one that only the run-time looks into.
    Other,
}

/// A real that is computed as an `f32` or `f64`, but has a range or a form in files of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Real {
    Single,
    Double,
    GFloat,
    HFloat,
    XFloat,
}

impl Type {
    /// The result of decimal arithmetic, whose precision only the run-time knows.
    pub const ANY_DECIMAL: Self = Self::Decimal(0, 0);

    pub fn is_integer(self) -> bool {
        matches!(self, Self::I8 | Self::I16 | Self::I32 | Self::I64 | Self::U8 | Self::U16 | Self::U32)
    }

    pub fn is_float(self) -> bool {
        matches!(self, Self::F32 | Self::F64 | Self::Real(_))
    }

    /// Whether Rust has it as an `f32`.
    pub fn is_single(self) -> bool {
        matches!(self, Self::F32 | Self::Real(Real::Single))
    }

    pub fn is_decimal(self) -> bool {
        matches!(self, Self::Decimal(..))
    }

    pub fn is_number(self) -> bool {
        self.is_integer() || self.is_float() || matches!(self, Self::Bool | Self::Currency | Self::Decimal(..))
    }

    pub fn is_text(self) -> bool {
        matches!(self, Self::Str | Self::Fixed(_) | Self::Terminated(_))
    }

    /// Whether a host knows it as a `String`.
    pub fn is_string(self) -> bool {
        self.is_text() || self == Self::WideStr
    }

    /// The type of the value that a place of this type holds.
    pub fn of_value(self) -> Self {
        if self.is_text() { Self::Str } else { self }
    }

    /// The run-time's name for the form of its bytes, unless that is the plain one.
    pub fn special_format(self) -> Option<String> {
        match self {
            Self::Real(real) => Some(format!("Format::{real:?}")),
            Self::Decimal(digits, places) => Some(format!("Format::Decimal({digits}, {places})")),
            _ => None,
        }
    }

    pub fn format(self) -> String {
        self.special_format().unwrap_or("Format::Plain".into())
    }
}

/// The lowest and highest subscript of each dimension.
pub type Bounds = Vec<(i32, i32)>;

/// Saturates rather than overflow.
pub fn element_count(bounds: &[(i32, i32)]) -> usize {
    bounds.iter().fold(1, |count, (lower, upper)| count.saturating_mul(upper.abs_diff(*lower) as usize + 1))
}
