//! BASIC's operators: the type that each works in, and the checks that it needs.

use super::convert::{NARROW_LATE, as_number, as_whole, convert};
use super::fold::{self, with_value};
use crate::ast::BinaryOp as Operator;
use crate::ir::{BinaryOp, Comparison, Expr, ExprKind, Group, Intrinsic, Real, Type, UnaryOp, Value, function, method};

const CONCAT: Intrinsic = function("concat").raising();
/// Adding less than this to the largest SINGLE changes nothing, so it cannot overflow.
const NEGLIGIBLE_AT_THE_LIMIT: f64 = 1e30;

pub(super) fn native(ty: Type, operator: BinaryOp, left: Expr, right: Expr) -> Expr {
    Expr::new(ty, ExprKind::Binary(operator, Box::new(left), Box::new(right)))
}

/// What raises an error for a result that is too large for the real type `ty`.
pub(super) fn range_check(ty: Type) -> Intrinsic {
    let name = match ty {
        Type::Real(Real::Single) => "single",
        Type::Real(Real::Double) => "double",
        Type::Real(Real::GFloat) => "gfloat",
        _ => "finite",
    };
    function(name).raising()
}

fn is_pair(left: Type, right: Type, pair: (Type, Type)) -> bool {
    (left, right) == pair || (right, left) == pair
}

fn wider(left: Type, right: Type) -> Type {
    let rank =
        |ty: &Type| [Type::I16, Type::I32, Type::F32, Type::Currency, Type::F64].iter().position(|known| known == ty);
    std::cmp::max_by_key(left, right, rank)
}

/// Whether SINGLE would lose digits of a LONG that the other operand, a SINGLE, meets.
fn outgrows_single(left: &Expr, right: &Expr) -> bool {
    let fits =
        |expr: &Expr| expr.known_integer().is_some_and(|value| value.unsigned_abs() <= 1 << f32::MANTISSA_DIGITS);
    is_pair(left.ty, right.ty, (Type::I32, Type::F32)) && !fits(left) && !fits(right)
}

/// Both operands are numbers, or, for `+` and the comparisons, both strings.
pub fn binary(operator: Operator, left: Expr, right: Expr) -> Expr {
    match operator {
        Operator::Compare(comparison) => compare(comparison, left, right),
        Operator::Identical => compare(Comparison::Equal, left, right),
        Operator::Add if left.ty == Type::Str => concat(CONCAT, left, right),
        Operator::And | Operator::Or | Operator::Xor => logical(operator, left, right),
        Operator::Eqv => not(logical(Operator::Xor, left, right)),
        Operator::Imp => logical(Operator::Or, not(left), right),
        Operator::Quotient | Operator::Modulo => {
            let (left, right) = (as_whole(left), as_whole(right));
            arithmetic(operator, wider(left.ty, right.ty), left, right)
        }
        _ => {
            let (left, right) = (as_number(left), as_number(right));
            let is_short = |expr: &Expr| matches!(expr.ty, Type::I16 | Type::F32);
            match operator {
                Operator::Divide | Operator::Power if is_short(&left) && is_short(&right) => {
                    arithmetic(operator, Type::F32, left, right)
                }
                Operator::Divide | Operator::Power => arithmetic(operator, Type::F64, left, right),
                // A factor would lose its small places as a CURRENCY.
                Operator::Multiply if is_pair(left.ty, right.ty, (Type::Currency, Type::F32)) => {
                    arithmetic(operator, Type::F64, left, right)
                }
                _ if outgrows_single(&left, &right) => match arithmetic(operator, Type::F64, left, right) {
                    constant @ Expr { known: Some(_), .. } => convert(constant, Type::F32),
                    wide => Expr::intrinsic(Type::F32, NARROW_LATE, [wide]),
                },
                _ => arithmetic(operator, wider(left.ty, right.ty), left, right),
            }
        }
    }
}

pub(super) fn arithmetic(operator: Operator, ty: Type, left: Expr, right: Expr) -> Expr {
    let (left, right) = (convert(left, ty), convert(right, ty));
    let known = fold::arithmetic(operator, &left, &right, ty);
    let (own, checked) = match operator {
        Operator::Add => (Some(BinaryOp::Add), method("plus")),
        Operator::Subtract => (Some(BinaryOp::Subtract), method("minus")),
        Operator::Multiply => (Some(BinaryOp::Multiply), method("times")),
        Operator::Quotient => (Some(BinaryOp::Divide), method("quotient")),
        Operator::Modulo => (Some(BinaryOp::Remainder), method("modulo")),
        Operator::Divide => (Some(BinaryOp::Divide), function("divide").generic()),
        _ => (None, function("power").generic()),
    };
    let divides = matches!(own, Some(BinaryOp::Divide | BinaryOp::Remainder));
    let expr = match own {
        Some(own) if ty.is_float() && (!divides || magnitude(&right).is_some_and(|divisor| divisor > 0.0)) => {
            floating(own, left, right, known.is_some())
        }
        Some(own) if ty.is_integer() && (divides || known.is_some()) && is_safe_operand(divides, &right) => {
            native(ty, own, left, right)
        }
        _ => Expr::intrinsic(ty, checked.raising(), [left, right]),
    };
    with_value(expr, known)
}

/// Rust's own division panics on these two divisors.
fn is_safe_operand(divides: bool, right: &Expr) -> bool {
    !divides || right.known_integer().is_some_and(|divisor| !matches!(divisor, 0 | -1))
}

fn magnitude(expr: &Expr) -> Option<f64> {
    match expr.known {
        Some(Value::Float(value)) => Some(value.abs()),
        _ => None,
    }
}

/// The expression without its overflow check, and whether it had one.
fn unchecked(expr: Expr) -> (Expr, bool) {
    match expr.kind {
        ExprKind::Intrinsic(check, mut operands) if check == range_check(expr.ty) => (operands.remove(0), true),
        _ => (expr, false),
    }
}

/// An infinity survives these operators, so one check moves out to cover the whole formula.
fn floating(operator: BinaryOp, left: Expr, right: Expr, is_known: bool) -> Expr {
    let constant = magnitude(&right).or(magnitude(&left));
    let cannot_overflow = constant.is_some_and(|constant| match operator {
        BinaryOp::Multiply => constant <= 1.0,
        BinaryOp::Divide => constant >= 1.0,
        _ => constant < NEGLIGIBLE_AT_THE_LIMIT,
    });
    let ((left, left_was_checked), (right, right_was_checked)) = (unchecked(left), unchecked(right));
    let ty = left.ty;
    let both_literal = left.known.is_some() && right.known.is_some();
    let result = native(ty, operator, left, right);
    if is_known || (cannot_overflow && !left_was_checked && !right_was_checked) {
        return result;
    }
    match result.kind {
        // Rust would take two bare literals for DOUBLEs, and so miss the overflow.
        ExprKind::Binary(_, left, right) if both_literal => {
            let typed = Expr::intrinsic(ty, range_check(ty).generic(), [*left]);
            Expr::intrinsic(ty, range_check(ty), [native(ty, operator, typed, *right)])
        }
        _ => Expr::intrinsic(ty, range_check(ty), [result]),
    }
}

pub(super) fn concat(joiner: Intrinsic, left: Expr, right: Expr) -> Expr {
    if let (Some(Value::Bytes(first)), Some(Value::Bytes(second))) = (&left.known, &right.known)
        && let Ok(joined) = basic_rt::prelude::concat(&[first, second])
    {
        return Expr::text(&*joined);
    }
    let parts = |expr: Expr| match expr.kind {
        ExprKind::Intrinsic(used, mut operands) if used == joiner => match operands.remove(0).kind {
            ExprKind::Group(_, parts) => parts,
            _ => Vec::new(),
        },
        _ => vec![expr],
    };
    Expr::intrinsic(Type::Str, joiner, [Expr::group(Group::Slice, [parts(left), parts(right)].concat())])
}

pub fn compare(comparison: Comparison, left: Expr, right: Expr) -> Expr {
    let (left, right) = (as_number(left), as_number(right));
    let ty = if outgrows_single(&left, &right) { Type::F64 } else { wider(left.ty, right.ty) };
    let (left, right) = (convert(left, ty), convert(right, ty));
    let known = fold::compare(comparison, &left, &right);
    with_value(native(Type::Bool, BinaryOp::Compare(comparison), left, right), known)
}

/// BASIC evaluates both sides. Rust's `&&` and `||` serve where nobody could tell.
pub(super) fn logical(operator: Operator, left: Expr, right: Expr) -> Expr {
    let (left, right) = if (left.ty, right.ty) == (Type::Bool, Type::Bool) {
        (left, right)
    } else {
        let (left, right) = (as_whole(left), as_whole(right));
        let ty = wider(left.ty, right.ty);
        (convert(left, ty), convert(right, ty))
    };
    let may_skip = left.ty == Type::Bool && !right.raises() && !right.has_effects();
    let own = match operator {
        Operator::And if may_skip => BinaryOp::And,
        Operator::Or if may_skip => BinaryOp::Or,
        Operator::And => BinaryOp::BitAnd,
        Operator::Or => BinaryOp::BitOr,
        _ => BinaryOp::BitXor,
    };
    let known = fold::arithmetic(operator, &left, &right, left.ty);
    with_value(native(left.ty, own, left, right), known)
}

/// Tests `right` only if `left` is false.
pub fn or_else(left: Expr, right: Expr) -> Expr {
    native(Type::Bool, BinaryOp::Or, left, right)
}

/// Tests `right` only if `left` is true.
pub fn and_then(left: Expr, right: Expr) -> Expr {
    native(Type::Bool, BinaryOp::And, left, right)
}

pub fn negate(operand: Expr) -> Expr {
    let operand = as_number(operand);
    let ty = operand.ty;
    let known = operand.known.as_ref().and_then(|value| fold::negate(value, ty));
    let expr = if ty.is_float() || (ty.is_integer() && known.is_some()) {
        Expr::new(ty, ExprKind::Unary(UnaryOp::Negate, Box::new(operand)))
    } else {
        Expr::intrinsic(ty, method("negated").raising(), [operand])
    };
    with_value(expr, known)
}

pub fn not(operand: Expr) -> Expr {
    let operand = if operand.ty == Type::Bool { operand } else { as_whole(operand) };
    let ty = operand.ty;
    let known = match operand.known {
        Some(Value::Bool(truth)) => Some(Value::Bool(!truth)),
        Some(Value::Int(bits)) => Some(Value::Int(!bits)),
        _ => None,
    };
    let expr = match operand.kind {
        ExprKind::Unary(UnaryOp::Not, inner) => *inner,
        ExprKind::Binary(BinaryOp::Compare(comparison), left, right) => {
            native(ty, BinaryOp::Compare(opposite(comparison)), *left, *right)
        }
        ExprKind::Binary(both @ (BinaryOp::And | BinaryOp::Or), left, right) => {
            native(ty, if both == BinaryOp::And { BinaryOp::Or } else { BinaryOp::And }, not(*left), not(*right))
        }
        _ => Expr::new(ty, ExprKind::Unary(UnaryOp::Not, Box::new(operand))),
    };
    with_value(expr, known)
}

fn opposite(comparison: Comparison) -> Comparison {
    match comparison {
        Comparison::Equal => Comparison::NotEqual,
        Comparison::NotEqual => Comparison::Equal,
        Comparison::Less => Comparison::GreaterOrEqual,
        Comparison::LessOrEqual => Comparison::Greater,
        Comparison::Greater => Comparison::LessOrEqual,
        Comparison::GreaterOrEqual => Comparison::Less,
    }
}
