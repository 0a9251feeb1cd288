//! The types and values of literals.

use basic_rt::prelude::Currency;
use yore::code_pages::CP437;

use super::{Checked, Checker};
use crate::ast::Scalar;
use crate::diagnostic::Problem;
use crate::ir::{Expr, Type, Value};
use crate::source::Span;

const SINGLE_DIGITS: usize = 7;
pub const MAX_STRING_BYTES: usize = i16::MAX as usize;

/// `&HFFFF` is an INTEGER, and so -1; `&HFFFF&` is a LONG.
fn radix_number(digits: &str, ty: Option<Type>) -> Result<Expr, &'static str> {
    let (digits, radix) = digits.strip_prefix('H').map_or((digits.trim_start_matches('O'), 8), |digits| (digits, 16));
    let bits = u32::from_str_radix(digits, radix).map_err(|error| match error.kind() {
        std::num::IntErrorKind::PosOverflow => "Overflow",
        _ => "Illegal number",
    })?;
    match (u16::try_from(bits), ty) {
        (Ok(bits), None | Some(Type::I16)) => Ok(Expr::integer(bits.cast_signed())),
        (Err(_), Some(Type::I16)) => Err("Overflow"),
        _ => Ok(Expr::literal(Type::I32, Value::Int(bits.cast_signed()))),
    }
}

fn natural_type(digits: &str) -> Type {
    let mantissa = digits.split(['E', 'D']).next().unwrap_or_default();
    let significant = mantissa.trim_start_matches(['0', '.']).replace('.', "").len();
    match digits.parse::<i32>() {
        Ok(0..=0x7FFF) => Type::I16,
        Ok(_) => Type::I32,
        Err(_) if digits.contains('D') || significant > SINGLE_DIGITS => Type::F64,
        Err(_) => Type::F32,
    }
}

fn decimal_number(digits: &str, ty: Option<Type>) -> Result<Expr, &'static str> {
    let ty = ty.unwrap_or_else(|| natural_type(digits));
    if ty.is_integer() && !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err("Illegal number");
    }
    let digits = format!("0{}", digits.replace('D', "E"));
    let finite = |value: f64| value.is_finite().then_some(Value::Float(value));
    let value = match ty {
        Type::I16 => digits.parse::<i16>().ok().map(|value| Value::Int(value.into())),
        Type::I32 => digits.parse().ok().map(Value::Int),
        Type::F32 => digits.parse::<f32>().ok().and_then(|value| finite(value.into())),
        Type::F64 => digits.parse().ok().and_then(finite),
        _ => Currency::parse(&digits).ok().map(|value| Value::Currency(value.0)),
    };
    value.map(|value| Expr::literal(ty, value)).ok_or("Overflow")
}

impl Checker<'_> {
    pub(super) fn number_literal(&mut self, text: &str, span: Span) -> Checked<Expr> {
        let suffix = text.chars().next_back().and_then(Scalar::of_suffix);
        if suffix == Some(Scalar::Currency) {
            self.require_pds(span, "CURRENCY type");
        }
        let (digits, ty) = (&text[..text.len() - suffix.iter().len()], suffix.map(Type::from));
        let number =
            digits.strip_prefix('&').map_or_else(|| decimal_number(digits, ty), |digits| radix_number(digits, ty));
        number.or_else(|message| self.fail(Problem::error(span, message).label("its type cannot hold this number")))
    }

    /// Source text as the bytes that a DOS program would hold.
    pub(super) fn bytes(&mut self, text: &str, span: Span) -> Vec<u8> {
        if let Some(stranger) = text.chars().find(|&c| !c.is_ascii() && CP437.encode_char(c).is_none()) {
            let problem = Problem::warning(span, format!("code page 437 has no {stranger:?}")).label("it becomes `?`");
            self.report(problem.hint("if the file is in another encoding, name it with `--encoding`"));
        }
        let bytes = CP437.encode_lossy(text, b'?').into_owned();
        if bytes.len() > MAX_STRING_BYTES {
            self.report(Problem::error(span, "Out of string space").label("a string may hold 32,767 bytes"));
        }
        bytes
    }
}
