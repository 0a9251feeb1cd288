//! OPTION, and the names of types.

use basic_rt::vax::Level;

use super::{Checked, Checker};
use crate::ast::Name;
use crate::ast::vax::TypeName;
use crate::diagnostic::Problem;
use crate::ir::{Real, Type};
use crate::lower::vax::Numbers;
use crate::source::Span;

const MAX_DIGITS: u8 = 31;
const SIZED_TYPES: [(&str, Type); 13] = [
    ("BYTE", Type::I8),
    ("WORD", Type::I16),
    ("LONG", Type::I32),
    ("QUAD", Type::I64),
    ("SINGLE", Type::Real(Real::Single)),
    ("DOUBLE", Type::Real(Real::Double)),
    ("GFLOAT", Type::Real(Real::GFloat)),
    ("HFLOAT", Type::Real(Real::HFloat)),
    ("SFLOAT", Type::F32),
    ("TFLOAT", Type::F64),
    ("XFLOAT", Type::Real(Real::XFloat)),
    ("STRING", Type::Str),
    ("RFA", Type::Rfa),
];

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Family {
    Integer,
    #[default]
    Real,
    Decimal,
}

pub struct Options {
    pub integer: Type,
    pub real: Type,
    pub decimal: Type,
    pub variables: Family,
    pub constants: Family,
    pub is_explicit: bool,
    pub uses_degrees: bool,
    pub handles: Option<Level>,
    pub numbers: Numbers,
}

impl Default for Options {
    fn default() -> Self {
        let (variables, constants, is_explicit, uses_degrees, handles, numbers) = Default::default();
        let (integer, real, decimal) = (Type::I32, Type::Real(Real::Single), Type::Decimal(15, 2));
        Self { integer, real, decimal, variables, constants, is_explicit, uses_degrees, handles, numbers }
    }
}

impl Options {
    pub fn default_type(&self) -> Type {
        match self.variables {
            Family::Integer => self.integer,
            Family::Real => self.real,
            Family::Decimal => self.decimal,
        }
    }

    pub fn built_in_type(&self, word: &str) -> Option<Type> {
        let defaults = [("INTEGER", self.integer), ("REAL", self.real), ("DECIMAL", self.decimal)];
        SIZED_TYPES.into_iter().chain(defaults).find(|(known, _)| *known == word).map(|(_, ty)| ty)
    }

    /// Takes one size from the front of `words`.
    fn size<'w>(&mut self, words: &'w [&'w str]) -> Option<&'w [&'w str]> {
        match words {
            ["INTEGER", size, rest @ ..] => {
                self.built_in_type(size).filter(|ty| ty.is_integer()).map(|ty| self.integer = ty).and(Some(rest))
            }
            ["REAL", size, rest @ ..] => {
                self.built_in_type(size).filter(|ty| ty.is_float()).map(|ty| self.real = ty).and(Some(rest))
            }
            ["DECIMAL", digits, places, rest @ ..] => {
                self.decimal = decimal_type(digits.parse().ok()?, places.parse().ok()?)?;
                Some(rest)
            }
            _ => None,
        }
    }
}

pub fn decimal_type(digits: i32, places: i32) -> Option<Type> {
    let (digits, places) = (u8::try_from(digits).ok()?, u8::try_from(places).ok()?);
    ((1..=MAX_DIGITS).contains(&digits) && places <= digits).then_some(Type::Decimal(digits, places))
}

fn family(word: &str) -> Option<Family> {
    [("INTEGER", Family::Integer), ("REAL", Family::Real), ("DECIMAL", Family::Decimal)]
        .into_iter()
        .find(|(known, _)| *known == word)
        .map(|found| found.1)
}

impl Checker<'_> {
    pub(super) fn options(&mut self, span: Span, written: &[Name]) -> Checked {
        let words: Vec<String> = written.iter().map(Name::key).collect();
        let words: Vec<&str> = words.iter().map(String::as_str).collect();
        let mut rest = &words[..];
        loop {
            let at = written.get(words.len() - rest.len()).map_or(span, |word| word.span);
            match self.option(at, rest) {
                Some([]) => return Ok(()),
                Some(after) => rest = after,
                None => {
                    return self.fail(Problem::syntax(
                        at,
                        "expected TYPE, SIZE, CONSTANT TYPE, ANGLE, HANDLE, SCALE, ACTIVE or INACTIVE, and its value",
                    ));
                }
            }
        }
    }

    /// Takes one option from the front of `words`.
    fn option<'w>(&mut self, span: Span, words: &'w [&'w str]) -> Option<&'w [&'w str]> {
        let options = &mut self.unit.options;
        match words {
            ["TYPE", "EXPLICIT", ..] => options.is_explicit = true,
            ["TYPE", word, ..] => options.variables = family(word)?,
            ["CONSTANT", "TYPE", word, rest @ ..] => {
                options.constants = family(word)?;
                return Some(rest);
            }
            ["ANGLE", unit @ ("DEGREES" | "RADIANS"), ..] => options.uses_degrees = *unit == "DEGREES",
            ["HANDLE", "BASIC", ..] => options.handles = None,
            ["HANDLE", word, ..] => {
                let levels = [Level::Informational, Level::Warning, Level::Error, Level::Severe];
                options.handles =
                    Some(levels.into_iter().find(|level| format!("{level:?}").eq_ignore_ascii_case(word))?);
                self.has_warnings = true;
            }
            ["SCALE", "0", ..] => {}
            ["SCALE", _, ..] => drop(self.unsupported(span, "OPTION SCALE", Type::Other)),
            ["OLD", "VERSION", "CDD", rest @ ..] => return Some(rest),
            ["SIZE", sizes @ ..] => {
                return std::iter::successors(options.size(sizes), |rest| options.size(rest)).last();
            }
            [switch @ ("ACTIVE" | "INACTIVE"), checks @ ..] => {
                let is_on = *switch == "ACTIVE";
                return std::iter::successors(self.switch(span, checks, is_on), |rest| self.switch(span, rest, is_on))
                    .last();
            }
            _ => return None,
        }
        Some(&words[2..])
    }

    fn switch<'w>(&mut self, span: Span, words: &'w [&'w str], is_on: bool) -> Option<&'w [&'w str]> {
        match words {
            ["SETUP", rest @ ..] => return Some(rest),
            ["INTEGER", "OVERFLOW", ..] => self.unit.options.numbers.wraps_integers = !is_on,
            ["DECIMAL", "ROUNDING", ..] => self.unit.options.numbers.rounds_decimals = is_on,
            ["DECIMAL", "OVERFLOW", ..] | ["SUBSCRIPT", "CHECKING", ..] => {
                let warning = Problem::warning(span, format!("{} stays active", words[..2].join(" ")));
                self.problems.extend((!is_on).then(|| warning.label("without it the result would be undefined")));
            }
            _ => return None,
        }
        Some(&words[2..])
    }

    pub(super) fn named_type(&mut self, TypeName { name, precision }: &TypeName) -> Checked<Type> {
        if let [digits, places @ ..] = &precision[..] {
            let (digits, places) =
                (self.known_integer(digits)?, places.first().map_or(Ok(0), |places| self.known_integer(places))?);
            let ty = decimal_type(digits, places).filter(|_| precision.len() <= 2);
            return ty.ok_or_else(|| {
                self.report(
                    Problem::error(name.span, "Illegal DECIMAL size")
                        .label("expected 1 to 31 digits, and no more places"),
                )
            });
        }
        let word = super::scope::spelling(name);
        self.unit
            .options
            .built_in_type(&word)
            .or_else(|| self.unit.types.get(&word).copied().map(Type::Record))
            .ok_or_else(|| {
                let known = self.unit.types.keys().map(String::as_str).chain(SIZED_TYPES.map(|(word, _)| word));
                let problem = Problem::error(name.span, "Type not defined").suggest(&name.text, known);
                self.report(problem)
            })
    }

    /// A type in BASIC's words.
    pub(super) fn describe(&self, ty: Type) -> String {
        match ty {
            Type::Record(record) => self.program[record].name.clone(),
            Type::Decimal(..) => "DECIMAL".into(),
            _ => SIZED_TYPES.iter().find(|(_, known)| *known == ty.of_value()).map_or("LONG", |(name, _)| name).into(),
        }
    }
}
