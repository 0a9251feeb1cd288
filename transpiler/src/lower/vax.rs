//! VAX BASIC's conversions and operators: integers stay integers, and a real that becomes one is cut.

use basic_rt::vax::{self as rt, Decimal};

use super::fold::with_value;
use super::operators::{self, arithmetic, concat, logical, native, range_check};
use crate::ast::BinaryOp as Operator;
use crate::ir::{BinaryOp, Comparison, Expr, ExprKind, Real, Type, UnaryOp, Value, Wide, function, method};

/// Narrowest first.
const RANKS: [Type; 11] = [
    Type::I8,
    Type::I16,
    Type::I32,
    Type::I64,
    Type::Real(Real::Single),
    Type::F32,
    Type::Real(Real::Double),
    Type::Real(Real::GFloat),
    Type::F64,
    Type::Real(Real::HFloat),
    Type::Real(Real::XFloat),
];
const SINGLE_DIGITS: u8 = 6;

/// The checks that a unit's OPTION has chosen.
#[derive(Clone, Copy, Default)]
pub struct Numbers {
    pub rounds_decimals: bool,
    pub wraps_integers: bool,
}

fn rank(ty: Type) -> Option<usize> {
    RANKS.iter().position(|&known| known == ty)
}

/// The type that arithmetic on these two works in.
pub fn wider(left: Type, right: Type) -> Type {
    if (left.is_decimal() || right.is_decimal()) && !left.is_float() && !right.is_float() {
        return Type::ANY_DECIMAL;
    }
    let needs = |ty| match ty {
        Type::Decimal(1..=SINGLE_DIGITS, _) => Type::Real(Real::Single),
        Type::Decimal(..) => Type::Real(Real::Double),
        _ => ty,
    };
    std::cmp::max_by_key(needs(left), needs(right), |&ty| rank(ty))
}

/// The constant `value`, of type `from`, in the type `ty`.
pub(super) fn converted(value: &Value, from: Type, ty: Type, rounds: bool) -> Option<Value> {
    macro_rules! convert {
        ($number:expr) => {
            match ty {
                Type::I8 => rt::byte($number).ok().map(|value| Value::Int(value.into())),
                Type::I16 => rt::word($number).ok().map(|value| Value::Int(value.into())),
                Type::I32 => rt::long($number).ok().map(Value::Int),
                Type::I64 => rt::quad($number).ok().map(|value| Value::wide(value)),
                Type::Real(Real::Single) => rt::single($number).ok().map(|value| Value::Float(value.into())),
                Type::F32 => rt::sfloat($number).ok().map(|value| Value::Float(value.into())),
                Type::Real(Real::Double) => rt::double($number).ok().map(Value::Float),
                Type::Real(Real::GFloat) => rt::gfloat($number).ok().map(Value::Float),
                Type::F64 | Type::Real(_) => rt::tfloat($number).ok().map(Value::Float),
                Type::Decimal(digits, places) => {
                    let fitted = if rounds {
                        rt::decimal_rounded($number, digits, places)
                    } else {
                        rt::decimal($number, digits, places)
                    };
                    fitted.ok().map(|value| Value::wide(value.units()))
                }
                _ => None,
            }
        };
    }
    match (value, from) {
        (&Value::Bool(truth), _) => convert!(-i32::from(truth)),
        (&Value::Int(number), _) => convert!(number),
        (&Value::Float(number), _) if from.is_single() => convert!(number as f32),
        (&Value::Float(number), _) => convert!(number),
        (&Value::Wide(Wide(units)), Type::Decimal(_, places)) => convert!(Decimal::new(units, places)),
        (&Value::Wide(Wide(number)), _) => convert!(i64::try_from(number).ok()?),
        (Value::Currency(_) | Value::Bytes(_), _) => None,
    }
}

/// A real literal as the decimal that was written, and not as the nearest SINGLE.
fn as_written(expr: &Expr) -> Option<String> {
    match expr.kind {
        ExprKind::Literal(Value::Float(value)) if expr.ty.is_single() => Some((value as f32).to_string()),
        ExprKind::Literal(Value::Float(value)) => Some(value.to_string()),
        _ => None,
    }
}

pub fn decimal_literal(text: &str) -> Option<Expr> {
    let value: Decimal = text.parse().ok()?;
    let digits = value.units().unsigned_abs().checked_ilog10().map_or(1, |log| log as u8 + 1).max(value.places());
    Some(Expr::literal(Type::Decimal(digits, value.places()), Value::wide(value.units())))
}

fn rust_name(ty: Type) -> &'static str {
    match ty {
        Type::I16 => "i16::from",
        Type::I32 => "i32::from",
        Type::I64 => "i64::from",
        _ if ty.is_single() => "f32::from",
        _ => "f64::from",
    }
}

fn checked_name(ty: Type) -> &'static str {
    match ty {
        Type::I8 => "byte",
        Type::I16 => "word",
        Type::I32 => "long",
        Type::I64 => "quad",
        Type::F32 => "sfloat",
        Type::Real(Real::Single | Real::Double | Real::GFloat) => range_check(ty).name,
        _ => "tfloat",
    }
}

/// Decimal arithmetic takes each operand with the places that it has.
fn as_decimal(expr: Expr) -> Expr {
    let expr = match expr.ty {
        Type::Decimal(..) => expr,
        Type::I64 => Numbers::default().convert(expr, Type::Decimal(19, 0)),
        _ => Numbers::default().convert(expr, Type::Decimal(10, 0)),
    };
    Expr { known: None, ..expr }
}

impl Numbers {
    /// A comparison as the LONG that it is in BASIC; anything else as it is.
    pub fn as_number(self, expr: Expr) -> Expr {
        if expr.ty == Type::Bool { self.convert(expr, Type::I32) } else { expr }
    }

    /// An integer as it is, and any other number as a LONG.
    pub fn as_whole(self, expr: Expr) -> Expr {
        if expr.ty.is_integer() { expr } else { self.convert(expr, Type::I32) }
    }

    /// Converts a number to the numeric type `ty`. Other values stay as they are.
    pub fn convert(self, expr: Expr, ty: Type) -> Expr {
        let from = expr.ty;
        if from == ty || !from.is_number() {
            return expr;
        }
        if from.is_single()
            && ty.is_float()
            && !ty.is_single()
            && let Some(Ok(wide)) = as_written(&expr).map(|text| text.parse())
        {
            return Expr::literal(ty, Value::Float(wide));
        }
        let known = expr.known.as_ref().and_then(|value| converted(value, from, ty, self.rounds_decimals));
        let widens = rank(from).zip(rank(ty)).is_some_and(|(from, to)| from < to);
        let cast = |expr: Expr| Expr::new(ty, ExprKind::Unary(UnaryOp::Cast, Box::new(expr)));
        let call = |intrinsic: crate::ir::Intrinsic, expr| Expr::intrinsic(ty, intrinsic.generic(), [expr]);
        let conversion = match (from, ty) {
            (_, Type::Bool) if let Some(test) = super::convert::is_not_all_ones(&expr, ty) => return test,
            (_, Type::Bool) => return self.compare(Comparison::NotEqual, expr, self.convert(Expr::long(0), from)),
            (Type::Bool, Type::I32) => call(function("truth"), expr),
            (Type::Bool, _) => return self.convert(self.as_number(expr), ty),
            (_, Type::Decimal(digits, places)) => {
                let fit = function(if self.rounds_decimals { "decimal_rounded" } else { "decimal" });
                Expr::intrinsic(ty, fit.raising().generic(), [expr, Expr::symbol(digits), Expr::symbol(places)])
            }
            _ if widens && from.is_float() && from.is_single() == ty.is_single() => return Expr { ty, ..expr },
            (Type::I64, _) if widens => cast(expr),
            (Type::I32, _) if ty.is_single() => cast(expr),
            _ if widens => call(function(rust_name(ty)), expr),
            _ if self.wraps_integers && from.is_integer() && ty.is_integer() && expr.known.is_none() => cast(expr),
            _ => call(function(checked_name(ty)).raising(), expr),
        };
        with_value(conversion, known)
    }

    /// Both numbers in the type that an operator works in, and that type.
    pub fn unify(self, left: Expr, right: Expr) -> (Type, Expr, Expr) {
        let (mut left, mut right) = (self.as_number(left), self.as_number(right));
        if left.ty.is_decimal() || right.ty.is_decimal() {
            let exact = |expr: Expr| as_written(&expr).and_then(|text| decimal_literal(&text)).unwrap_or(expr);
            (left, right) = (exact(left), exact(right));
            if !left.ty.is_float() && !right.ty.is_float() {
                return (Type::ANY_DECIMAL, as_decimal(left), as_decimal(right));
            }
        }
        let ty = wider(left.ty, right.ty);
        (ty, self.convert(left, ty), self.convert(right, ty))
    }

    /// Both operands are numbers, or, for `+` and the comparisons, both of one other type.
    pub fn binary(self, operator: Operator, left: Expr, right: Expr) -> Expr {
        match operator {
            Operator::Compare(comparison) => self.compare(comparison, left, right),
            Operator::Identical => self.identical(left, right),
            Operator::Add if left.ty == Type::Str => concat(function("join").raising(), left, right),
            Operator::And | Operator::Or | Operator::Xor if (left.ty, right.ty) == (Type::Bool, Type::Bool) => {
                logical(operator, left, right)
            }
            Operator::And | Operator::Or | Operator::Xor => {
                let (_, left, right) = self.unify(self.as_whole(left), self.as_whole(right));
                logical(operator, left, right)
            }
            Operator::Eqv => self.not(self.binary(Operator::Xor, left, right)),
            Operator::Imp => self.binary(Operator::Or, self.not(left), right),
            Operator::Power => self.power(left, right),
            _ => self.arithmetic(operator, left, right),
        }
    }

    fn arithmetic(self, operator: Operator, left: Expr, right: Expr) -> Expr {
        let (ty, left, right) = self.unify(left, right);
        let [checked, wrapping] = match operator {
            Operator::Add => ["plus", "wrapping_add"],
            Operator::Subtract => ["minus", "wrapping_sub"],
            Operator::Multiply => ["times", "wrapping_mul"],
            _ => ["quotient", ""],
        };
        let is_constant = left.known.is_some() && right.known.is_some();
        match operator {
            _ if ty.is_decimal() => Expr::intrinsic(ty, method(checked).raising(), [left, right]),
            Operator::Divide if ty.is_integer() => arithmetic(Operator::Quotient, ty, left, right),
            _ if ty.is_integer() && self.wraps_integers && !is_constant => {
                Expr::intrinsic(ty, method(wrapping), [left, right])
            }
            _ => in_own_range(arithmetic(operator, ty, left, right)),
        }
    }

    fn power(self, base: Expr, exponent: Expr) -> Expr {
        let real = |expr: Expr| if expr.ty.is_decimal() { self.convert(expr, Type::Real(Real::Double)) } else { expr };
        let (ty, base, exponent) = self.unify(real(base), real(exponent));
        let known = match (&base.known, &exponent.known) {
            (&Some(Value::Int(base)), &Some(Value::Int(exponent))) => {
                rt::whole_power(base, exponent).ok().map(Value::Int)
            }
            (&Some(Value::Float(base)), &Some(Value::Float(exponent))) => {
                rt::real_power(base, exponent).ok().map(Value::Float)
            }
            _ => None,
        };
        let name = if ty.is_integer() { "whole_power" } else { "real_power" };
        let power = in_own_range(Expr::intrinsic(ty, function(name).raising().generic(), [base, exponent]));
        with_value(power, known.and_then(|value| converted(&value, Type::Other, ty, false)))
    }

    pub fn compare(self, comparison: Comparison, left: Expr, right: Expr) -> Expr {
        let test = |left, right| native(Type::Bool, BinaryOp::Compare(comparison), left, right);
        match (left.ty, comparison) {
            (Type::Str, Comparison::Equal) => Expr::intrinsic(Type::Bool, function("same"), [left, right]),
            (Type::Str, Comparison::NotEqual) => operators::not(self.compare(Comparison::Equal, left, right)),
            (Type::Str, _) => test(Expr::intrinsic(Type::I32, function("compare"), [left, right]), Expr::long(0)),
            (Type::Rfa | Type::Record(_), _) => test(left, right),
            _ => match self.unify(left, right) {
                (Type::Decimal(..), left, right) => test(left, right),
                (_, left, right) => operators::compare(comparison, left, right),
            },
        }
    }

    /// `==`: strings of one length too, or reals that print alike.
    fn identical(self, left: Expr, right: Expr) -> Expr {
        if left.ty == Type::Str {
            return operators::compare(Comparison::Equal, left, right);
        }
        if !left.ty.is_float() && !right.ty.is_float() {
            return self.compare(Comparison::Equal, left, right);
        }
        let (_, left, right) = self.unify(left, right);
        Expr::intrinsic(Type::Bool, function("nearly_equal").generic(), [left, right])
    }

    pub fn negate(self, operand: Expr) -> Expr {
        match self.as_number(operand) {
            whole if self.wraps_integers && whole.ty.is_integer() && whole.known.is_none() => {
                Expr::intrinsic(whole.ty, method("wrapping_neg"), [whole])
            }
            number => operators::negate(number),
        }
    }

    pub fn not(self, operand: Expr) -> Expr {
        operators::not(if operand.ty == Type::Bool { operand } else { self.as_whole(operand) })
    }
}

/// The run-time's functions know only IEEE's range, and SINGLE and DOUBLE have less.
pub fn in_own_range(result: Expr) -> Expr {
    let is_short = matches!(result.ty, Type::Real(Real::Single | Real::Double));
    match &result.kind {
        ExprKind::Intrinsic(used, _) if is_short && *used != range_check(result.ty) => {
            Expr::intrinsic(result.ty, range_check(result.ty), [result])
        }
        _ => result,
    }
}
