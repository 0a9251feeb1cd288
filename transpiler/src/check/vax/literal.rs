//! The types and values of literals, and the constants that need no declaration.

use basic_rt::vax::{CodePage, error_named};

use super::options::Family;
use super::scope::{Symbol, spelling};
use super::{Checked, Checker};
use crate::ast::Name;
use crate::diagnostic::Problem;
use crate::dialect::vax::system;
use crate::ir::{ConstantId, Expr, ExprKind, Real, Type, Value};
use crate::lower::vax::{Numbers, decimal_literal};
use crate::source::Span;

const SINGLE_DIGITS: usize = 6;
const CHARACTERS: [(&str, u8); 12] = [
    ("BEL", 7),
    ("BS", 8),
    ("HT", 9),
    ("LF", 10),
    ("VT", 11),
    ("FF", 12),
    ("CR", 13),
    ("SO", 14),
    ("SI", 15),
    ("ESC", 27),
    ("SP", 32),
    ("DEL", 127),
];

fn integer(value: i128, ty: Type) -> Option<Expr> {
    let wide = Expr::literal(Type::I64, Value::wide(i64::try_from(value).ok()?));
    Some(Numbers::default().convert(wide, ty)).filter(|narrow| narrow.known.is_some())
}

fn real(text: &str, ty: Type) -> Option<Expr> {
    let wide = Expr::literal(Type::F64, Value::Float(text.parse().ok().filter(|value: &f64| value.is_finite())?));
    let narrow = Numbers::default().convert(wide, ty);
    narrow.known.is_some().then_some(narrow)
}

impl Checker<'_> {
    pub(super) fn number_literal(&mut self, text: &str, span: Span) -> Checked<Expr> {
        let number = match text.split_once('"').and_then(|(radix, rest)| Some((radix, rest.rsplit_once('"')?))) {
            Some((radix, (digits, letter))) => self.explicit_literal(radix, digits, letter),
            None => self.plain_literal(text),
        };
        number.ok_or_else(|| self.report(Problem::error(span, "Illegal number").label("its type cannot hold this")))
    }

    /// One that its default type cannot hold gets a wider one.
    fn plain_literal(&self, text: &str) -> Option<Expr> {
        let options = &self.unit.options;
        let whole = |digits: &str| {
            [options.integer, Type::I32, Type::I64].into_iter().find_map(|ty| integer(digits.parse().ok()?, ty))
        };
        if let Some(digits) = text.strip_suffix('%') {
            return whole(digits);
        }
        let chosen = match options.constants {
            Family::Integer => whole(text),
            Family::Decimal => decimal_literal(text),
            Family::Real => None,
        };
        let digits = text.split('E').next()?.replace('.', "");
        let fits = !options.real.is_single() || digits.trim_matches('0').len() <= SINGLE_DIGITS;
        let types =
            fits.then_some(options.real).into_iter().chain([Type::Real(Real::Double), Type::Real(Real::GFloat)]);
        chosen.or_else(|| { types }.find_map(|ty| real(text, ty)))
    }

    /// `X"FF"L` and its kin.
    fn explicit_literal(&self, radix: &str, digits: &str, letter: &str) -> Option<Expr> {
        let word = ["BYTE", "WORD", "LONG", "QUAD", "DOUBLE", "GFLOAT", "HFLOAT", "SFLOAT", "TFLOAT", "XFLOAT"]
            .into_iter()
            .find(|word| word.starts_with(letter));
        let ty = match letter {
            "%" => self.unit.options.integer,
            "F" => Type::Real(Real::Single),
            "P" => return decimal_literal(digits.trim()).filter(|_| radix == "D"),
            "C" => Type::Str,
            _ => self.unit.options.built_in_type(word?)?,
        };
        let value = match radix {
            "D" if ty.is_float() => return real(digits.trim(), ty),
            "A" => {
                i128::from(*CodePage::Multinational.encode_exactly(digits).filter(|bytes| bytes.len() == 1)?.first()?)
            }
            _ => i128::from_str_radix(
                digits.trim(),
                [("B", 2), ("O", 8), ("X", 16)]
                    .into_iter()
                    .find(|(known, _)| *known == radix)
                    .map_or(10, |found| found.1),
            )
            .ok()?,
        };
        if ty == Type::Str {
            return Some(Expr::text([u8::try_from(value).ok()?]));
        }
        // In another radix the digits are a pattern of bits, the sign's among them.
        let patterns = 1_i128 << (8 * self.program.size_of(ty).min(8));
        let is_negative = radix != "D" && (patterns / 2..patterns).contains(&value);
        integer(if is_negative { value - patterns } else { value }, ty).filter(|_| ty.is_integer())
    }

    /// Source text as the bytes that a VMS program would hold.
    pub(super) fn bytes(&mut self, text: &str, span: Span) -> Vec<u8> {
        CodePage::Multinational.encode_exactly(text).unwrap_or_else(|| {
            let problem =
                Problem::warning(span, "the DEC Multinational set lacks a character here").label("it becomes `?`");
            self.report(problem.hint("if the file is in another encoding, name it with `--encoding`"));
            CodePage::Multinational.encode(text)
        })
    }

    pub(super) fn constant_value(&self, constant: ConstantId) -> Expr {
        let definition = &self.program[constant];
        Expr { ty: definition.ty, kind: ExprKind::Constant(constant), known: Some(definition.value.clone()) }
    }

    /// The value of an EXTERNAL constant, or of one from the system's definitions, if it is known.
    fn system_value(&self, name: &Name) -> Option<i32> {
        let word = spelling(name);
        match self.symbol(name, false) {
            Some(Symbol::Linked(_)) => {
                word.strip_prefix("BAS$K_").and_then(error_named).map(i32::from).or_else(|| system::constant(&word))
            }
            None if system::defines(&self.unit.libraries, &word) => system::constant(&word),
            _ => None,
        }
    }

    pub(super) fn system_constant(&mut self, name: &Name) -> Option<Expr> {
        let value = self.system_value(name)?;
        let constant = self.add_constant(&spelling(name), Type::I32, Value::Int(value), Vec::new());
        Some(self.constant_value(constant))
    }

    pub(super) fn predefined_constant(&self, name: &Name) -> Option<Expr> {
        match CHARACTERS.iter().find(|(word, _)| name.is(word)) {
            Some(&(_, code)) => Some(Expr::text([code])),
            None if name.is("PI") => real(&std::f64::consts::PI.to_string(), self.unit.options.real),
            None => None,
        }
    }

    pub(super) fn names_a_constant(&self, name: &Name) -> bool {
        match self.symbol(name, false) {
            Some(Symbol::Constant(_) | Symbol::Faulty) => true,
            symbol => {
                self.system_value(name).is_some() || (symbol.is_none() && self.predefined_constant(name).is_some())
            }
        }
    }
}
