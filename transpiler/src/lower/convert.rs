//! Conversions between the numeric types.

use super::operators::native;
use super::{compare, fold};
use crate::ir::{BinaryOp, Comparison, Expr, ExprKind, Intrinsic, Type, UnaryOp, Value, function};

/// Rounds to SINGLE a result that was computed in DOUBLE because one operand was LONG.
/// The x87 kept such a result wide until it was stored, so a further conversion starts from the wide one.
pub(super) const NARROW_LATE: Intrinsic = function("csng").raising();

/// A comparison as the INTEGER that it is in BASIC; anything else as it is.
pub fn as_number(expr: Expr) -> Expr {
    if expr.ty == Type::Bool { convert(expr, Type::I16) } else { expr }
}

/// An integer as it is, and any other number as a LONG.
pub fn as_whole(expr: Expr) -> Expr {
    let ty = match expr.ty {
        Type::Bool => Type::I16,
        own if own.is_integer() => own,
        _ => Type::I32,
    };
    convert(expr, ty)
}

/// The result of CSNG and its kin, which is rounded for good.
pub fn settled(expr: Expr) -> Expr {
    match expr.kind {
        ExprKind::Intrinsic(NARROW_LATE, operands) => Expr::intrinsic(expr.ty, NARROW_LATE.generic(), operands),
        _ => expr,
    }
}

/// Converts a number to the numeric type `ty`. Other values stay as they are.
pub fn convert(expr: Expr, ty: Type) -> Expr {
    if expr.ty == ty || !expr.ty.is_number() {
        return expr;
    }
    if let ExprKind::Intrinsic(NARROW_LATE, operands) = &expr.kind {
        return convert(operands[0].clone(), ty);
    }
    if let Some(test) = is_not_all_ones(&expr, ty) {
        return test;
    }
    let known = expr.known.as_ref().and_then(|value| fold::convert(value, ty));
    let intrinsic = match (expr.ty, ty) {
        (from, Type::Bool) => return compare(Comparison::NotEqual, expr, convert(Expr::integer(0), from)),
        (Type::Bool, Type::I16) => function("truth"),
        (Type::Bool, _) => return convert(convert(expr, Type::I16), ty),
        (Type::I16, Type::I32) => function("i32::from"),
        (Type::I16, Type::F32) => function("f32::from"),
        (Type::I16 | Type::I32 | Type::F32, Type::F64) => function("f64::from"),
        (Type::I16 | Type::I32, Type::Currency) => function("Currency::from"),
        (Type::I32, Type::F32) => {
            return fold::with_value(Expr::new(ty, ExprKind::Unary(UnaryOp::Cast, Box::new(expr))), known);
        }
        (Type::F64, Type::F32) if known.is_some() => {
            return fold::with_value(Expr::new(ty, ExprKind::Unary(UnaryOp::Cast, Box::new(expr))), known);
        }
        (_, Type::I16) => function("cint").raising(),
        (_, Type::I32) => function("clng").raising(),
        (_, Type::F32) => function("csng").raising(),
        (_, Type::F64) => function("cdbl"),
        _ => function("ccur").raising(),
    };
    fold::with_value(Expr::intrinsic(ty, intrinsic.generic(), [expr]), known)
}

/// `NOT x` as a condition, which would otherwise read `!x != 0`.
pub fn is_not_all_ones(expr: &Expr, wanted: Type) -> Option<Expr> {
    let ExprKind::Unary(UnaryOp::Not, bits) = &expr.kind else { return None };
    let is_signed = matches!(expr.ty, Type::I8 | Type::I16 | Type::I32) && bits.ty == expr.ty;
    (wanted == Type::Bool && is_signed && expr.known.is_none()).then(|| {
        let all_ones = Expr::literal(expr.ty, Value::Int(-1));
        native(Type::Bool, BinaryOp::Compare(Comparison::NotEqual), (**bits).clone(), all_ones)
    })
}
