//! Constant arithmetic, done with the run-time's own functions so that the two cannot differ.

use basic_rt::prelude::{self as rt, Arithmetic, Currency, Whole};

use crate::ast::BinaryOp;
use crate::ir::{Comparison, Expr, ExprKind, Type, Value, Wide};

/// Notes that `expr` has `value`. It becomes a literal unless that would lose a constant's name.
pub fn with_value(expr: Expr, value: Option<Value>) -> Expr {
    let keeps_name = !expr.raises() && expr.contains(|kind| matches!(kind, ExprKind::Constant(_)));
    match value {
        Some(value) if !keeps_name => Expr::literal(expr.ty, value),
        known => Expr { known, ..expr },
    }
}

pub fn convert(value: &Value, ty: Type) -> Option<Value> {
    if matches!(ty, Type::I8 | Type::Real(_)) {
        return super::vax::converted(value, Type::Other, ty, false);
    }
    macro_rules! convert {
        ($number:expr) => {
            match ty {
                Type::Bool => Some(Value::Bool(rt::cdbl($number) != 0.0)),
                Type::I16 => rt::cint($number).ok().map(|value| Value::Int(value.into())),
                Type::I32 => rt::clng($number).ok().map(Value::Int),
                Type::F32 => rt::csng($number).ok().map(|value| Value::Float(value.into())),
                Type::F64 => Some(Value::Float(rt::cdbl($number))),
                Type::Currency => rt::ccur($number).ok().map(|value| Value::Currency(value.0)),
                _ => None,
            }
        };
    }
    match *value {
        Value::Bool(truth) => convert!(rt::truth(truth)),
        Value::Int(number) => convert!(number),
        Value::Float(number) => convert!(number),
        Value::Currency(units) => convert!(Currency(units)),
        Value::Wide(_) | Value::Bytes(_) => None,
    }
}

/// Both operands have the type `ty`.
pub fn arithmetic(operator: BinaryOp, left: &Expr, right: &Expr, ty: Type) -> Option<Value> {
    let wide = match (left.known.as_ref()?, right.known.as_ref()?) {
        (&Value::Int(left), &Value::Int(right)) => Value::Int(match operator {
            BinaryOp::Quotient => left.quotient(right).ok()?,
            BinaryOp::Modulo => left.modulo(right).ok()?,
            BinaryOp::And => left & right,
            BinaryOp::Or => left | right,
            BinaryOp::Xor => left ^ right,
            _ => exact(operator, left, right)?,
        }),
        (&Value::Bool(left), &Value::Bool(right)) => Value::Bool(match operator {
            BinaryOp::And => left & right,
            BinaryOp::Or => left | right,
            _ => left ^ right,
        }),
        (&Value::Float(left), &Value::Float(right)) => Value::Float(match operator {
            BinaryOp::Add => rt::finite(left + right).ok()?,
            BinaryOp::Subtract => rt::finite(left - right).ok()?,
            BinaryOp::Multiply => rt::finite(left * right).ok()?,
            BinaryOp::Divide => rt::divide(left, right).ok()?,
            _ => rt::power(left, right).ok()?,
        }),
        (&Value::Currency(left), &Value::Currency(right)) => {
            Value::Currency(exact(operator, Currency(left), Currency(right))?.0)
        }
        _ => return None,
    };
    convert(&wide, ty)
}

fn exact<N: Arithmetic>(operator: BinaryOp, left: N, right: N) -> Option<N> {
    match operator {
        BinaryOp::Add => left.plus(right).ok(),
        BinaryOp::Subtract => left.minus(right).ok(),
        _ => left.times(right).ok(),
    }
}

pub fn negate(value: &Value, ty: Type) -> Option<Value> {
    match *value {
        Value::Int(number) => convert(&Value::Int(number.checked_neg()?), ty),
        Value::Float(number) => Some(Value::Float(0.0 - number)),
        Value::Currency(units) => units.checked_neg().map(Value::Currency),
        Value::Wide(Wide(units)) => Some(Value::wide(-units)).filter(|_| ty != Type::I64 || units != i64::MIN.into()),
        Value::Bool(_) | Value::Bytes(_) => None,
    }
}

pub fn compare(comparison: Comparison, left: &Expr, right: &Expr) -> Option<Value> {
    let order = left.known.as_ref()?.partial_cmp(right.known.as_ref()?)?;
    Some(Value::Bool(comparison.holds(order)))
}
