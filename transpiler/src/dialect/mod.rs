//! What differs between the BASICs: how each is parsed, its built-ins, and its rules.

pub(crate) mod builtin;
pub(crate) mod business_rules;
pub(crate) mod including;
pub(crate) mod microsoft;
pub(crate) mod powerbasic;
mod precedence;
#[cfg(test)]
mod reference;
mod syntax;
pub(crate) mod vax;

use std::fmt;

use self::builtin::Builtin;
use crate::emit::Target;
use crate::named::Named;

/// A BASIC that can be translated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// Microsoft QuickBASIC 4.5, and QBasic
    Qb45,
    /// Microsoft BASIC PDS 7.1 (QBX)
    Pds,
    /// VAX, DEC and VSI BASIC for OpenVMS
    Vax,
    /// PowerBASIC for Windows 9 and 10, and the Console Compiler 5 and 6
    Pb,
    /// Business Rules! 4.3
    Br,
}

impl Named for Dialect {
    const NAMES: &[(&str, Self, &str)] = &[
        ("qb45", Self::Qb45, "Microsoft QuickBASIC 4.5, and QBasic"),
        ("pds", Self::Pds, "Microsoft BASIC PDS 7.1 (QBX)"),
        ("vax", Self::Vax, "VAX, DEC and VSI BASIC for OpenVMS"),
        ("pb", Self::Pb, "PowerBASIC for Windows 9 and 10, and the Console Compiler 5 and 6"),
        ("br", Self::Br, "Business Rules! 4.3"),
    ];
}

impl fmt::Display for Dialect {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(Self::NAMES[*self as usize].0)
    }
}

/// A dialect's compile-time rules.
pub(crate) struct Rules {
    pub target: Target,
    /// Local handlers, CURRENCY, REDIM PRESERVE and the rest that PDS added to the language.
    pub has_pds_extensions: bool,
    /// Groups of tables, of which the earlier win.
    builtins: &'static [&'static [&'static [Builtin]]],
}

impl Rules {
    pub fn builtins(&self) -> impl Iterator<Item = &'static Builtin> + use<> {
        self.builtins.iter().copied().flatten().copied().flatten()
    }
}

impl Dialect {
    pub(crate) fn rules(self) -> &'static Rules {
        match self {
            Self::Qb45 => &microsoft::QB45,
            Self::Pds => &microsoft::PDS,
            Self::Vax => &vax::VAX,
            Self::Pb => &powerbasic::PB,
            Self::Br => &business_rules::BR,
        }
    }
}
