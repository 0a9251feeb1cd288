//! PowerBASIC's types, which say more than the IR's: what a pointer leads to, and which interface an object has.

use std::rc::Rc;

use super::{Checked, Checker};
use crate::ast::powerbasic::{Name, TypeName};
use crate::diagnostic::Problem;
use crate::ir::Type;
use crate::lower::powerbasic::{CUX, EXT};

pub const OBJECT: Type = Type::Held(&"Object");
pub const VARIANT: Type = Type::Held(&"Variant");
/// The longest string of fixed length, and the largest TYPE.
pub const MAX_SIZE: usize = 16 << 20;

/// Each scalar: its names, its suffix, and its word after DEF, CV and MK.
const SCALARS: [(&str, &str, &str, Type); 13] = [
    ("BYTE", "?", "BYT", Type::U8),
    ("WORD", "??", "WRD", Type::U16),
    ("DWORD", "???", "DWD", Type::U32),
    ("INTEGER", "%", "INT I", Type::I16),
    ("LONG", "&", "LNG L", Type::I32),
    ("QUAD", "&&", "QUD Q", Type::I64),
    ("SINGLE", "!", "SNG S", Type::F32),
    ("DOUBLE", "#", "DBL D", Type::F64),
    ("EXT EXTENDED", "##", "EXT E", EXT),
    ("CUR CURRENCY", "@", "CUR", Type::Currency),
    ("CUX CURRENCYX", "@@", "CUX", CUX),
    ("STRING", "$", "STR", Type::Str),
    ("WSTRING", "$$", "", Type::WideStr),
];

/// The compiler's own types that stand for parts of Windows or of COM.
const BUILT_IN: &str = "ANY FIELD DISPATCH DIRDATA POINT POINTAPI RECT NMHDR NMCHAR NMKEY NMMOUSE NMTOOLBAR \
    NMLISTVIEW NMLVKEYDOWN NMLVCUSTOMDRAW NMCUSTOMDRAW DISPPARAMS IPOWERCOLLECTION ILINKLISTCOLLECTION \
    IQUEUECOLLECTION IPOWERTIME ISTACKCOLLECTION IPOWERARRAY IPOWERTHREAD ISTRINGBUILDERA ISTRINGBUILDERW";

#[derive(Clone, Debug, PartialEq)]
pub enum Ty {
    /// A STRINGZ or WSTRINGZ of length 0 is one whose length is not known.
    Plain(Type),
    Pointer(Rc<Self>),
    /// By the name of its interface, in capitals.
    Object(String),
    /// It can be declared, but not used. The words are for the diagnostic.
    Opaque(String),
}

pub fn of_suffix(suffix: &str) -> Option<Type> {
    SCALARS.iter().find(|row| row.1 == suffix).map(|row| row.3)
}

pub fn of_name(name: &Name) -> Option<Type> {
    SCALARS.iter().find(|row| name.is_among(row.0)).map(|row| row.3)
}

pub fn of_abbreviation(word: &str) -> Option<Type> {
    SCALARS.iter().find(|row| row.2.split_whitespace().any(|known| known == word)).map(|row| row.3)
}

pub fn is_numeric(ty: Type) -> bool {
    ty.is_number() || ty == EXT || ty == CUX
}

pub fn is_wide(ty: Type) -> bool {
    matches!(ty, Type::WideStr | Type::Own(_, Some(_)))
}

/// Whether Rust code can be given a value of this type.
pub fn is_traded(ty: Type) -> bool {
    !matches!(ty, Type::Own(_, Some(_)) | Type::Held(_))
}

impl Ty {
    /// The type that a variable keeps it in.
    pub fn storage(&self) -> Type {
        match self {
            Self::Plain(Type::Terminated(0)) => Type::Str,
            Self::Plain(Type::Own(_, Some(0))) => Type::WideStr,
            Self::Plain(ty) => *ty,
            Self::Pointer(_) | Self::Opaque(_) => Type::U32,
            Self::Object(_) => OBJECT,
        }
    }

    /// For a string that a NUL ends and whose length is not known, the size of a character.
    pub fn open_ended(&self) -> Option<i32> {
        match self {
            Self::Plain(Type::Terminated(0)) => Some(1),
            Self::Plain(Type::Own(_, Some(0))) => Some(2),
            _ => None,
        }
    }
}

impl Checker<'_> {
    pub(super) fn size_of(&self, ty: &Ty) -> usize {
        match ty.storage() {
            EXT => 10,
            CUX => 8,
            VARIANT => 16,
            OBJECT => 4,
            Type::Own(_, Some(length)) => 2 * length as usize,
            other => self.program.size_of(other),
        }
    }

    pub(super) fn type_named(&mut self, written: &TypeName) -> Checked<Ty> {
        let (name, word) = (&written.name, written.name.word());
        let length = match &written.length {
            Some(length) => match self.constant_whole(length) {
                Err(super::Failed::Unsupported(what)) => return Ok(Ty::Opaque(what)),
                outcome => match usize::try_from(outcome?).ok().filter(|length| (1..=MAX_SIZE).contains(length)) {
                    None => return self.error(length.span, "Invalid string length", "it must be from 1 to 16,777,216"),
                    length => length,
                },
            },
            None => None,
        };
        let base = match (&*word, length) {
            ("STRING", Some(length)) => Ty::Plain(Type::Fixed(length)),
            ("WSTRING", Some(_)) => Ty::Plain(Type::Own(&"WFixed", length.map(|length| length as u32))),
            ("STRINGZ" | "ASCIIZ" | "ASCIZ", _) => Ty::Plain(Type::Terminated(length.unwrap_or(0))),
            ("WSTRINGZ", _) => Ty::Plain(Type::Own(&"WAsciiz", Some(length.unwrap_or(0) as u32))),
            (_, Some(_)) => return self.error(name.span, "Syntax error", "only a string has a length"),
            ("GUID", _) => Ty::Plain(Type::Fixed(16)),
            ("VARIANT", _) => Ty::Plain(VARIANT),
            ("IUNKNOWN" | "IDISPATCH" | "IAUTOMATION", _) => Ty::Object("IUNKNOWN".into()),
            _ => match of_name(name).map(Ty::Plain).or(self.known.types.get(&word).cloned()) {
                Some(ty) => ty,
                None if self.settings.lacks_header || name.is_among(BUILT_IN) => Ty::Opaque(format!("the type {word}")),
                None => {
                    let problem =
                        Problem::error(name.span, "Undefined TYPE").label(format!("there is no type `{name}`"));
                    let problem = problem.suggest(&word, self.known.types.keys().map(String::as_str));
                    return self.fail(problem);
                }
            },
        };
        Ok((0..written.indirections).fold(base, |ty, _| Ty::Pointer(Rc::new(ty))))
    }

    /// The type that a name has by its suffix or by DEFtype.
    pub(super) fn implied_type(&self, name: &Name) -> Option<Ty> {
        let by_letter = || self.known.letters.get(&name.key().chars().next()?).copied();
        of_suffix(name.suffix()).or_else(by_letter).map(Ty::Plain)
    }

    pub(super) fn declared_type(&mut self, name: &Name, written: Option<&TypeName>) -> Checked<Ty> {
        match (written, self.implied_type(name)) {
            (Some(written), _) => self.type_named(written),
            (None, Some(ty)) => Ok(ty),
            (None, None) => {
                self.error(name.span, "Type id (?%&!#$) required", format!("`{name}` needs AS, or a suffix"))
            }
        }
    }

    /// DEFINT and its kin, whose `words` are letters and hyphens.
    pub(super) fn define_letters(&mut self, ty: Type, words: &[Name]) -> Checked {
        let mut rest = words;
        while let [first, _, last, after @ ..] | [first @ last, after @ ..] = rest {
            let is_range = rest.get(1).is_some_and(|sign| sign.is("-"));
            let (last, after) = if is_range { (last, after) } else { (first, &rest[1..]) };
            match (first.word().as_bytes(), last.word().as_bytes()) {
                (&[from @ b'A'..=b'Z'], &[to @ b'A'..=b'Z']) => {
                    self.known.letters.extend((from..=to).map(|letter| (letter.into(), ty)))
                }
                _ => return self.expected(first.span, "a letter, or a range of letters"),
            }
            rest = after;
        }
        Ok(())
    }
}
