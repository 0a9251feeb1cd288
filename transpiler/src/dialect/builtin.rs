//! The shape of a row in a dialect's table of built-in functions and statements.

use super::Rules;
use crate::ast::{Name, Scalar, in_capitals};
use crate::hashed::HashMap;
use crate::ir::{Intrinsic, Type};

#[derive(Clone, Copy, Debug)]
pub enum Parameter {
    /// Converted to this type.
    To(Type),
    /// Converted to this type, or left out.
    Maybe(Type),
    /// A file number, with or without `#`.
    Channel,
    /// One of these types, as it is. Another type tries the name's next row.
    OneOf(&'static [Type]),
    /// DOUBLE for a DOUBLE or CURRENCY, else SINGLE.
    Float,
    /// INTEGER for an INTEGER, else LONG.
    Whole,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gives {
    /// It is a statement.
    Nothing,
    A(Type),
    /// The type of its first argument, once converted.
    Same,
}

/// A built-in whose arguments are not just values, so that `check` has code for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Special {
    Len,
    Lbound,
    Ubound,
    Chr,
    Tab,
    Spc,
    Swap,
    Erase,
    Clear,
    Close,
    Get,
    Put,
    Width,
    MidAssign,
}

#[derive(Clone, Copy, Debug)]
pub enum Does {
    Call(Intrinsic),
    /// Converting the argument is all there is to it.
    Convert,
    Special(Special),
    /// `check` knows it by its name. These words describe its arguments.
    Checked(&'static str),
    Unsupported,
}

#[derive(Clone, Copy, Debug)]
pub struct Builtin {
    /// In capitals, with its `$`. A final `=` marks the form that is assigned to.
    pub name: &'static str,
    pub parameters: &'static [Parameter],
    pub gives: Gives,
    pub does: Does,
}

pub const fn row(name: &'static str, parameters: &'static [Parameter], gives: Gives, calls: Intrinsic) -> Builtin {
    Builtin { name, parameters, gives, does: Does::Call(calls) }
}

pub const fn conversion(name: &'static str, parameters: &'static [Parameter]) -> Builtin {
    Builtin { name, parameters, gives: Gives::Same, does: Does::Convert }
}

pub const fn unsupported(name: &'static str, gives: Gives) -> Builtin {
    Builtin { name, parameters: &[], gives, does: Does::Unsupported }
}

/// A dialect's built-ins by name. A name's rows are its overloads, in order.
pub struct Builtins(HashMap<&'static str, Vec<&'static Builtin>>);

impl Builtins {
    pub fn of(rules: &Rules) -> Self {
        let mut rows: HashMap<_, Vec<_>> = HashMap::default();
        for row in rules.builtins() {
            rows.entry(row.name).or_default().push(row);
        }
        Self(rows)
    }

    pub fn rows(&self, name: &str) -> &[&'static Builtin] {
        self.0.get(name).map_or(&[], Vec::as_slice)
    }

    /// The rows that `name` collides with: `abs%` does with ABS, but `abs$` does not.
    pub fn reserving(&self, name: &Name) -> &[&'static Builtin] {
        in_capitals(&[&name.text, if name.suffix == Some(Scalar::String) { "$" } else { "" }], |key| self.rows(key))
    }

    /// Whether no variable may have this name. QBasic lacks some of the statements
    /// that we do, so its programs are free to use their names.
    pub fn is_reserved(&self, name: &Name) -> bool {
        self.reserving(name).iter().any(|row| row.gives != Gives::Nothing || !matches!(row.does, Does::Unsupported))
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(|name| &**name)
    }
}
