//! The operators of Business Rules!, which has one numeric type and compares it with a tolerance.

use super::operators::{concat, native, not};
use crate::ast::business_rules::Operator;
use crate::ir::{BinaryOp, Comparison, Expr, ExprKind, Type, UnaryOp, Value, function};

pub fn number(value: f64) -> Expr {
    Expr::literal(Type::F64, Value::Float(value))
}

pub fn known_number(expr: &Expr) -> Option<f64> {
    if let Some(Value::Float(value)) = expr.known { Some(value) } else { None }
}

/// A comparison as 1 or 0; anything else as it is.
pub fn as_value(expr: Expr) -> Expr {
    if expr.ty == Type::Bool { Expr::intrinsic(Type::F64, function("truth"), [expr]) } else { expr }
}

pub fn as_condition(expr: Expr) -> Expr {
    if expr.ty == Type::Bool {
        expr
    } else {
        native(Type::Bool, BinaryOp::Compare(Comparison::NotEqual), expr, number(0.0))
    }
}

pub fn subscript(expr: Expr) -> Expr {
    known_number(&expr).map_or_else(
        || Expr::intrinsic(Type::I32, function("whole"), [expr.clone()]),
        |known| Expr::long(known.round() as i32),
    )
}

/// A string's greatest length, as the run-time takes it.
pub fn as_limit(length: Expr) -> Expr {
    match known_number(&length) {
        Some(f64::MAX) => Expr::symbol("ANY_LENGTH"),
        Some(known) => Expr::symbol(known as usize),
        None => Expr::intrinsic(Type::Other, function("limit"), [length]),
    }
}

pub fn negate(operand: Expr) -> Expr {
    known_number(&operand).map_or_else(
        || Expr::new(Type::F64, ExprKind::Unary(UnaryOp::Negate, Box::new(operand.clone()))),
        |known| number(0.0 - known),
    )
}

/// The operands have the types that the operator takes.
pub fn binary(operator: Operator, left: Expr, right: Expr) -> Expr {
    let checked = |name, left, right| Expr::intrinsic(Type::F64, function(name).raising(), [left, right]);
    match operator {
        Operator::Add => native(Type::F64, BinaryOp::Add, left, right),
        Operator::Subtract => native(Type::F64, BinaryOp::Subtract, left, right),
        Operator::Multiply => native(Type::F64, BinaryOp::Multiply, left, right),
        Operator::Divide if known_number(&right).is_some_and(|divisor| divisor != 0.0) => {
            native(Type::F64, BinaryOp::Divide, left, right)
        }
        Operator::Divide => checked("divide", left, right),
        Operator::Power => checked("power", left, right),
        Operator::Join => concat(function("joined"), left, right),
        Operator::And => native(Type::Bool, BinaryOp::And, left, right),
        Operator::Or => native(Type::Bool, BinaryOp::Or, left, right),
        Operator::Compare(comparison) if left.ty == Type::Str => {
            native(Type::Bool, BinaryOp::Compare(comparison), left, right)
        }
        Operator::Compare(comparison) => {
            let (name, holds) = match comparison {
                Comparison::Equal => ("equal", true),
                Comparison::NotEqual => ("equal", false),
                Comparison::Less => ("less", true),
                Comparison::GreaterOrEqual => ("less", false),
                Comparison::Greater => ("greater", true),
                Comparison::LessOrEqual => ("greater", false),
            };
            let test = Expr::intrinsic(Type::Bool, function(name), [left, right]);
            if holds { test } else { not(test) }
        }
    }
}
