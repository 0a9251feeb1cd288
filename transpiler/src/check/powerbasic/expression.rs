//! Expressions, and the conversions between kinds of value.

use super::code_page::{NARROW, WIDEN};
use super::types::{self, OBJECT, VARIANT, is_numeric};
use super::{Checked, Checker, Failed};
use crate::ast::BinaryOp;
use crate::ast::powerbasic::{self as ast, ExprKind as Written, UnaryOp};
use crate::dialect::powerbasic::equates::whole_literal;
use crate::ir::{Comparison, Expr, ExprKind, Type, Value, function, method};
use crate::lower::powerbasic::{self as lower, convert};
use crate::source::Span;

/// A literal with no more digits than this is a SINGLE.
const SINGLE_DIGITS: usize = 6;

pub fn widened(text: Expr) -> Expr {
    if text.ty == Type::Str { Expr::intrinsic(Type::WideStr, WIDEN, [text]) } else { text }
}

pub fn narrowed(text: Expr) -> Expr {
    match text.kind {
        ExprKind::Intrinsic(used, mut operands) if used == WIDEN => operands.remove(0),
        _ if text.ty == Type::WideStr => Expr::intrinsic(Type::Str, NARROW, [lower::lent(text)]),
        _ => text,
    }
}

/// Two strings in the width of the wider.
pub fn alike(left: Expr, right: Expr) -> (Expr, Expr) {
    if left.ty == right.ty { (left, right) } else { (widened(left), widened(right)) }
}

pub fn joined(left: Expr, right: Expr) -> Expr {
    let (left, right) = alike(left, right);
    lower::concat(left, right)
}

/// Both are numbers, or both strings.
pub fn compared(comparison: Comparison, left: Expr, right: Expr) -> Expr {
    let (left, right) = if left.ty.is_string() { alike(left, right) } else { (left, right) };
    lower::compare(comparison, left, right)
}

pub fn truth_value(value: bool) -> Expr {
    Expr::literal(Type::Bool, Value::Bool(value))
}

pub fn choice(condition: Expr, yes: Expr, no: Expr) -> Expr {
    Expr::new(yes.ty, ExprKind::Choice(vec![condition, yes, no]))
}

pub fn variant(value: Expr) -> Expr {
    let (maker, value) = match value.ty {
        VARIANT => return value,
        OBJECT => (function("Variant::Object"), value),
        Type::Str | Type::WideStr => (function("Variant::Text"), widened(value)),
        Type::Bool => (function("Variant::of"), convert(value, Type::I32)),
        _ => (function("Variant::of").generic(), value),
    };
    Expr::intrinsic(VARIANT, maker, [value])
}

fn number_literal(text: &str) -> Option<Expr> {
    let name = ast::Name::new(text, Span::default());
    let (digits, suffix) = (name.stem(), types::of_suffix(name.suffix()).filter(|ty| is_numeric(*ty)));
    if let Some(value) = whole_literal(text) {
        return Some(lower::whole(value));
    }
    let value: f64 = digits.replace('D', "E").parse().ok().filter(|value: &f64| value.is_finite())?;
    let mantissa = digits.split(['E', 'D']).next()?.trim_start_matches(['0', '.']).replace('.', "");
    let is_single =
        mantissa.len() <= SINGLE_DIGITS && !digits.contains('D') && ((value as f32).is_normal() || value == 0.0);
    let ty = suffix.filter(|&ty| ty != lower::EXT).unwrap_or(if is_single && suffix.is_none() {
        Type::F32
    } else {
        Type::F64
    });
    Some(convert(Expr::literal(Type::F64, Value::Float(value)), ty))
}

impl Checker<'_> {
    pub(super) fn value(&mut self, expr: &ast::Expr) -> Checked<Expr> {
        match &expr.kind {
            Written::Number(text) => number_literal(text)
                .map_or_else(|| self.error(expr.span, "Invalid numeric constant", "no type holds this"), Ok),
            Written::Text(text) => Ok(self.text_literal(text)),
            Written::Equate(name) => self.equate(name),
            Written::Path(path) => self.path_value(path, expr.span).map(|(value, _)| value),
            Written::Parenthesised(inner) => self.value(inner),
            Written::Unary(UnaryOp::Create, name) => self.create(name),
            Written::Unary(operator, operand) => {
                let operand = self.number(operand)?;
                Ok(match operator {
                    UnaryOp::Minus => lower::negate(operand),
                    UnaryOp::Not => lower::not(operand),
                    UnaryOp::IsTrue => convert(operand, Type::Bool),
                    UnaryOp::IsFalse => lower::not(convert(operand, Type::Bool)),
                    UnaryOp::Plus | UnaryOp::Create => operand,
                })
            }
            Written::Binary(operator, left, right) => {
                let (first, second) = (self.value(left)?, self.value(right)?);
                self.binary(*operator, (first, left.span), (second, right.span))
            }
            Written::Unsupported(construct) => self.unsupported(expr.span, construct),
            Written::Invalid => Err(Failed::Reported),
        }
    }

    pub(super) fn binary(&mut self, operator: BinaryOp, left: (Expr, Span), right: (Expr, Span)) -> Checked<Expr> {
        match operator {
            BinaryOp::Add | BinaryOp::Compare(_) if !is_numeric(left.0.ty) => {
                let (left, right) = (self.as_text(left.0, left.1)?, self.as_text(right.0, right.1)?);
                Ok(if let BinaryOp::Compare(comparison) = operator {
                    compared(comparison, left, right)
                } else {
                    joined(left, right)
                })
            }
            _ => Ok(lower::binary(operator, self.as_number(left.0, left.1)?, self.as_number(right.0, right.1)?)),
        }
    }

    pub(super) fn as_number(&mut self, value: Expr, span: Span) -> Checked<Expr> {
        if is_numeric(value.ty) {
            Ok(value)
        } else {
            self.wrong_type(span, "Numeric operand expected", "this is not a number")
        }
    }

    /// A string of either width. A TYPE counts as its bytes.
    pub(super) fn as_text(&mut self, value: Expr, span: Span) -> Checked<Expr> {
        match value.ty {
            Type::Str | Type::WideStr => Ok(value),
            Type::Record(_) => {
                self.known_size(&types::Ty::Plain(value.ty), span)?;
                Ok(Expr::intrinsic(Type::Str, function("to_bytes"), [value]))
            }
            _ => self.wrong_type(span, "String operand expected", "this is not a string"),
        }
    }

    pub(super) fn number(&mut self, expr: &ast::Expr) -> Checked<Expr> {
        let value = self.value(expr)?;
        self.as_number(value, expr.span)
    }

    pub(super) fn number_as(&mut self, expr: &ast::Expr, ty: Type) -> Checked<Expr> {
        Ok(convert(self.number(expr)?, ty))
    }

    pub(super) fn text(&mut self, expr: &ast::Expr) -> Checked<Expr> {
        let value = self.value(expr)?;
        self.as_text(value, expr.span)
    }

    pub(super) fn narrow_text(&mut self, expr: &ast::Expr) -> Checked<Expr> {
        self.text(expr).map(narrowed)
    }

    /// At the top of a condition, AND and OR are logical, and skip their right side when the left decides.
    pub(super) fn logical(&mut self, expr: &ast::Expr) -> Checked<Expr> {
        match &expr.kind {
            Written::Binary(operator @ (BinaryOp::And | BinaryOp::Or), left, right) => {
                Ok(lower::short_circuit(*operator == BinaryOp::And, self.logical(left)?, self.logical(right)?))
            }
            _ => self.number_as(expr, Type::Bool),
        }
    }

    /// The value as a place of the type `ty` takes it.
    pub(super) fn fitted(&mut self, value: Expr, ty: Type, span: Span) -> Checked<Expr> {
        match ty {
            _ if value.ty == ty => Ok(value),
            _ if is_numeric(ty) => Ok(convert(self.as_number(value, span)?, ty)),
            _ if ty.is_text() => self.as_text(value, span).map(narrowed),
            Type::WideStr => self.as_text(value, span).map(widened),
            Type::Own(name, Some(_)) => {
                let maker = function(if *name == "WFixed" { "WFixed::new" } else { "WAsciiz::new" });
                Ok(Expr::intrinsic(ty, maker, [lower::lent(widened(self.as_text(value, span)?))]))
            }
            VARIANT if matches!(value.ty, Type::Record(_)) => self.as_text(value, span).map(variant),
            VARIANT => Ok(variant(value)),
            OBJECT if value.ty == VARIANT => Ok(Expr::intrinsic(OBJECT, method("object"), [value])),
            Type::Record(_) if value.ty == Type::Str => Ok(from_bytes(ty, value, None)),
            _ => self.wrong_type(span, "Data type mismatch", "this is not of the type that is needed here"),
        }
    }
}

pub fn from_bytes(ty: Type, bytes: Expr, position: Option<Expr>) -> Expr {
    Expr::intrinsic(ty, function("from_bytes").typed(), [bytes, Expr::optional(position)])
}

/// What a variable of this type starts as.
pub fn zero(ty: Type) -> Expr {
    let made = |name| Expr::intrinsic(ty, function(name), []);
    match ty {
        _ if is_numeric(ty) => convert(Expr::long(0), ty),
        Type::Fixed(length) => Expr::intrinsic(Type::Str, function("nul").stopping(), [Expr::long(length as i32)]),
        _ if ty.is_text() => Expr::text(""),
        Type::WideStr => made("WStr::default"),
        OBJECT => made("Object::default"),
        VARIANT => made("Variant::default"),
        _ => from_bytes(ty, Expr::text(""), None),
    }
}
