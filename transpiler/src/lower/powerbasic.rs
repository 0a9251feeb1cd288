//! PowerBASIC's arithmetic, which never raises an error: integers wrap, and reals become infinite.

use basic_rt::pb as rt;

use super::fold::{self, with_value};
use super::operators::native;
use crate::ast::BinaryOp as Operator;
use crate::ir::{BinaryOp, Comparison, Expr, ExprKind, Group, Intrinsic, Type, UnaryOp, Value, Wide, function, method};

pub const EXT: Type = Type::Own(&"Ext", None);
pub const CUX: Type = Type::Own(&"Cux", None);
pub const BUILD: Intrinsic = function("build");
pub const FLOOR: Intrinsic = function("f64::floor");
pub const TRUNCATE: Intrinsic = function("f64::trunc");
const EXACT_LIMIT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;
const POWER: Intrinsic = function("f64::powf");
const NARROW_LATE: Intrinsic = function("csng");
const WRAPPING: [Intrinsic; 3] = [method("wrapping_add"), method("wrapping_sub"), method("wrapping_mul")];

pub fn known_whole(expr: &Expr) -> Option<i64> {
    match expr.known {
        Some(Value::Int(value)) => Some(value.into()),
        Some(Value::Wide(Wide(value))) => value.try_into().ok(),
        Some(Value::Bool(truth)) => Some(-i64::from(truth)),
        _ => None,
    }
}

fn known_real(expr: &Expr) -> Option<f64> {
    if let Some(Value::Float(value)) = expr.known { Some(value) } else { known_whole(expr).map(|value| value as f64) }
}

/// The low bits of `value`, as the integer type `ty` has them.
fn wrapped(value: i64, ty: Type) -> Value {
    match ty {
        Type::U8 => Value::Int((value as u8).into()),
        Type::U16 => Value::Int((value as u16).into()),
        Type::I16 => Value::Int((value as i16).into()),
        Type::I32 => Value::Int(value as i32),
        Type::U32 => Value::wide(value as u32),
        _ => Value::wide(value),
    }
}

/// A LONG if it fits one, and else a QUAD.
pub fn whole(value: i64) -> Expr {
    i32::try_from(value).map_or(Expr::literal(Type::I64, Value::wide(value)), Expr::long)
}

fn finite(value: f64) -> Option<Value> {
    value.is_finite().then_some(Value::Float(value))
}

pub fn bits(ty: Type) -> u32 {
    match ty {
        Type::U8 => 8,
        Type::I16 | Type::U16 => 16,
        Type::I32 | Type::U32 | Type::Bool => 32,
        _ => 64,
    }
}

fn is_whole(ty: Type) -> bool {
    ty.is_integer() || ty == Type::Bool
}

/// Whether real arithmetic may have more digits before the point than an `f64` holds.
fn outgrows_a_double(expr: &Expr) -> bool {
    let is_small = known_real(expr).is_some_and(|value| value.abs() < f64::from(u32::MAX));
    !is_small
        && expr.contains(|kind| match kind {
            ExprKind::Unary(UnaryOp::Cast, inner) => inner.ty == Type::I64,
            kind => matches!(kind, ExprKind::Intrinsic(POWER, _)),
        })
}

/// The same arithmetic in the run-time's `Precise`, and its value if that is known.
fn precisely(expr: Expr) -> (Expr, Option<rt::Precise>) {
    type Compute = fn(rt::Precise, rt::Precise) -> rt::Precise;
    let (name, compute, operands): (_, Compute, _) = match expr.kind {
        ExprKind::Binary(BinaryOp::Add, left, right) => ("plus", rt::Precise::plus, vec![*left, *right]),
        ExprKind::Binary(BinaryOp::Subtract, left, right) => ("minus", rt::Precise::minus, vec![*left, *right]),
        ExprKind::Binary(BinaryOp::Multiply, left, right) => ("times", rt::Precise::times, vec![*left, *right]),
        ExprKind::Binary(BinaryOp::Divide, left, right) => ("over", rt::Precise::over, vec![*left, *right]),
        ExprKind::Intrinsic(POWER, operands) => ("power", rt::Precise::power, operands),
        ExprKind::Intrinsic(FLOOR, operands) => ("floor", |only, _| only.floor(), operands),
        ExprKind::Intrinsic(TRUNCATE, operands) => ("trunc", |only, _| only.trunc(), operands),
        ExprKind::Unary(UnaryOp::Negate, operand) => ("negated", |only, _| only.negated(), vec![*operand]),
        ExprKind::Unary(UnaryOp::Cast, inner) if inner.ty.is_integer() => return precisely_as_it_is(*inner),
        _ => return precisely_as_it_is(expr),
    };
    let (operands, known): (Vec<_>, Vec<_>) = operands.into_iter().map(precisely).unzip();
    let known = known[0].zip(known[known.len() - 1]).map(|(left, right)| compute(left, right));
    (Expr::intrinsic(Type::Other, method(name), operands), known)
}

fn precisely_as_it_is(value: Expr) -> (Expr, Option<rt::Precise>) {
    let known = known_whole(&value).map(rt::Precise::of).or(known_real(&value).map(rt::Precise::of));
    (Expr::intrinsic(Type::Other, function("Precise::of").generic(), [value]), known)
}

/// Converts a number of any type to the numeric type `ty`.
pub fn convert(expr: Expr, ty: Type) -> Expr {
    if expr.ty == ty {
        return expr;
    }
    match &expr.kind {
        ExprKind::Intrinsic(NARROW_LATE, operands) => return convert(operands[0].clone(), ty),
        // An `f64` has too few digits for a QUAD.
        ExprKind::Intrinsic(used, operands) if *used == function("val") && ty == Type::I64 => {
            return Expr::intrinsic(ty, function("val_whole"), operands.clone());
        }
        _ => {}
    }
    if ty == Type::I64 && expr.ty == Type::F64 && outgrows_a_double(&expr) {
        let (precise, known) = precisely(expr);
        return known
            .map_or(Expr::intrinsic(ty, method("rounded"), [precise]), |known| convert(whole(known.rounded()), ty));
    }
    if ty == Type::Bool {
        return compare(Comparison::NotEqual, expr, Expr::long(0));
    }
    let known = match ty {
        Type::F32 => known_real(&expr).and_then(|value| finite((value as f32).into())),
        Type::F64 => known_real(&expr).and_then(finite),
        _ if ty.is_integer() => known_whole(&expr).or(known_real(&expr).map(rt::cqud)).map(|value| wrapped(value, ty)),
        _ => None,
    };
    if expr.ty == Type::Bool {
        let number = known_whole(&expr).map(|value| wrapped(value, Type::I32));
        return convert(with_value(Expr::intrinsic(Type::I32, function("truth"), [expr]), number), ty);
    }
    // Low bits do not depend on high ones, so what is cut short anyway need not be widened first.
    if known.is_none() && ty.is_integer() && expr.ty.is_integer() && bits(ty) < bits(expr.ty) {
        match expr.kind {
            ExprKind::Unary(UnaryOp::Cast, inner) if inner.ty.is_integer() => return convert(*inner, ty),
            ExprKind::Intrinsic(operation, operands) if WRAPPING.contains(&operation) => {
                let operands: Vec<_> = operands.into_iter().map(|operand| convert(operand, ty)).collect();
                return Expr::intrinsic(ty, operation, operands);
            }
            _ => {}
        }
    }
    // Rust would take a literal that is too large for an `f32` to be one, and refuse it.
    let is_cast = expr.ty.is_float() && ty.is_float() && (known.is_some() || expr.known.is_none());
    if (expr.ty.is_integer() && ty.is_number() && ty != Type::Currency) || is_cast {
        return with_value(Expr::new(ty, ExprKind::Unary(UnaryOp::Cast, Box::new(expr))), known);
    }
    let name = match ty {
        Type::U8 => "cbyt",
        Type::U16 => "cwrd",
        Type::U32 => "cdwd",
        Type::I16 => "cint",
        Type::I32 => "clng",
        Type::I64 => "cqud",
        Type::F32 => "csng",
        Type::F64 => "cdbl",
        Type::Currency => "ccur",
        CUX => "ccux",
        _ => "cext",
    };
    with_value(Expr::intrinsic(ty, function(name).generic(), [expr]), known)
}

/// The type that a value of type `ty` is computed in.
pub fn promoted(ty: Type) -> Type {
    match ty {
        Type::U32 | Type::I64 => Type::I64,
        _ if is_whole(ty) => Type::I32,
        _ => Type::F64,
    }
}

pub fn common(left: Type, right: Type) -> Type {
    let types = [promoted(left), promoted(right)];
    [Type::F64, Type::I64].into_iter().find(|ty| types.contains(ty)).unwrap_or(Type::I32)
}

/// [`common`], for an operator that rounds its operands.
fn common_whole(left: Type, right: Type) -> Type {
    if common(left, right) == Type::I32 { Type::I32 } else { Type::I64 }
}

pub fn compare(comparison: Comparison, left: Expr, right: Expr) -> Expr {
    let (left, right) = if left.ty.is_string() {
        (left, right)
    } else {
        let ty = common(left.ty, right.ty);
        (convert(left, ty), convert(right, ty))
    };
    let known = fold::compare(comparison, &left, &right);
    with_value(native(Type::Bool, BinaryOp::Compare(comparison), left, right), known)
}

/// Both operands are numbers.
pub fn binary(operator: Operator, left: Expr, right: Expr) -> Expr {
    let (ty, is_money) = (common(left.ty, right.ty), left.ty == right.ty && matches!(left.ty, Type::Currency | CUX));
    match operator {
        Operator::Compare(comparison) => compare(comparison, left, right),
        Operator::Identical => compare(Comparison::Equal, left, right),
        Operator::And | Operator::Or | Operator::Xor => bitwise(operator, left, right),
        Operator::Eqv => not(bitwise(Operator::Xor, left, right)),
        Operator::Imp => bitwise(Operator::Or, not(left), right),
        Operator::Add if is_money => Expr::intrinsic(left.ty, method("added"), [left, right]),
        Operator::Subtract if is_money => Expr::intrinsic(left.ty, method("subtracted"), [left, right]),
        Operator::Quotient => integral(operator, common_whole(left.ty, right.ty), left, right),
        Operator::Divide | Operator::Power => real(operator, left, right),
        _ if ty == Type::F64 => real(operator, left, right),
        Operator::Multiply => integral(operator, Type::I64, left, right),
        _ => integral(operator, ty, left, right),
    }
}

fn integral(operator: Operator, ty: Type, left: Expr, right: Expr) -> Expr {
    let (left, right) = (convert(left, ty), convert(right, ty));
    let known = known_whole(&left).zip(known_whole(&right)).and_then(|(left, right)| match operator {
        Operator::Add => Some(left.wrapping_add(right)),
        Operator::Subtract => Some(left.wrapping_sub(right)),
        Operator::Multiply => Some(left.wrapping_mul(right)),
        Operator::Quotient => left.checked_div(right),
        _ => left.checked_rem(right),
    });
    let is_safe = known_whole(&right).is_some_and(|divisor| !matches!(divisor, 0 | -1));
    let expr = match operator {
        // The compiler works constants out in 64 bits.
        _ if known.is_some_and(|value| whole(value).ty != ty) => return whole(known.unwrap_or_default()),
        Operator::Add => Expr::intrinsic(ty, WRAPPING[0], [left, right]),
        Operator::Subtract => Expr::intrinsic(ty, WRAPPING[1], [left, right]),
        Operator::Multiply => Expr::intrinsic(ty, WRAPPING[2], [left, right]),
        Operator::Quotient if is_safe => native(ty, BinaryOp::Divide, left, right),
        _ if is_safe => native(ty, BinaryOp::Remainder, left, right),
        Operator::Quotient => Expr::intrinsic(ty, function("quotient").generic().raising(), [left, right]),
        _ => Expr::intrinsic(ty, function("remainder").generic().raising(), [left, right]),
    };
    with_value(expr, known.map(|value| wrapped(value, ty)))
}

fn real(operator: Operator, left: Expr, right: Expr) -> Expr {
    let is_short = |expr: &Expr| expr.ty == Type::F32 || bits(expr.ty) <= 16 || known_whole(expr).is_some();
    let is_single = is_short(&left) && is_short(&right) && (left.ty == Type::F32 || right.ty == Type::F32);
    let (left, right) = (convert(left, Type::F64), convert(right, Type::F64));
    let (own, compute): (_, fn(f64, f64) -> f64) = match operator {
        Operator::Add => (Some(BinaryOp::Add), |left, right| left + right),
        Operator::Subtract => (Some(BinaryOp::Subtract), |left, right| left - right),
        Operator::Multiply => (Some(BinaryOp::Multiply), |left, right| left * right),
        Operator::Divide => (Some(BinaryOp::Divide), |left, right| left / right),
        Operator::Modulo => (Some(BinaryOp::Remainder), |left, right| left % right),
        _ => (None, f64::powf),
    };
    let known = known_real(&left).zip(known_real(&right)).and_then(|(left, right)| finite(compute(left, right)));
    let expr = match own {
        Some(own) => native(Type::F64, own, left, right),
        None => Expr::intrinsic(Type::F64, POWER, [left, right]),
    };
    // A constant that is too large to be exact keeps its arithmetic, in case it goes into a QUAD.
    let is_large =
        matches!(known, Some(Value::Float(value)) if (EXACT_LIMIT..=-2.0 * i64::MIN as f64).contains(&value.abs()));
    late(is_single && own.is_some(), if is_large { Expr { known, ..expr } } else { with_value(expr, known) })
}

fn bitwise(operator: Operator, left: Expr, right: Expr) -> Expr {
    if (left.ty, right.ty) == (Type::Bool, Type::Bool) {
        return super::operators::logical(operator, left, right);
    }
    let ty = if left.ty == right.ty && left.ty.is_integer() { left.ty } else { common_whole(left.ty, right.ty) };
    let (left, right) = (convert(left, ty), convert(right, ty));
    let (own, compute): (_, fn(i64, i64) -> i64) = match operator {
        Operator::And => (BinaryOp::BitAnd, |left, right| left & right),
        Operator::Or => (BinaryOp::BitOr, |left, right| left | right),
        _ => (BinaryOp::BitXor, |left, right| left ^ right),
    };
    let known = known_whole(&left).zip(known_whole(&right)).map(|(left, right)| wrapped(compute(left, right), ty));
    with_value(native(ty, own, left, right), known)
}

/// AND or OR at the top of a condition, which skips its right side when the left decides.
pub fn short_circuit(is_and: bool, left: Expr, right: Expr) -> Expr {
    native(Type::Bool, if is_and { BinaryOp::And } else { BinaryOp::Or }, left, right)
}

pub fn not(operand: Expr) -> Expr {
    if operand.ty == Type::Bool {
        return super::not(operand);
    }
    let ty = if operand.ty == Type::U32 { Type::U32 } else { common_whole(operand.ty, Type::I32) };
    let operand = convert(operand, ty);
    let known = known_whole(&operand).map(|value| wrapped(!value, ty));
    with_value(Expr::new(ty, ExprKind::Unary(UnaryOp::Not, Box::new(operand))), known)
}

pub fn negate(operand: Expr) -> Expr {
    let (ty, is_single) = (promoted(operand.ty), operand.ty == Type::F32);
    let operand = convert(operand, ty);
    match known_whole(&operand) {
        Some(value) => whole(value.wrapping_neg()),
        None if ty == Type::F64 => late(is_single, super::negate(operand)),
        None => Expr::intrinsic(ty, method("wrapping_neg"), [operand]),
    }
}

/// Joins two strings of the same width.
pub fn concat(left: Expr, right: Expr) -> Expr {
    if let (Some(Value::Bytes(first)), Some(Value::Bytes(second))) = (&left.known, &right.known) {
        return Expr::text([&first[..], second].concat());
    }
    Expr::intrinsic(left.ty, BUILD, [Expr::group(Group::Slice, [parts(left), parts(right)].concat())])
}

/// The strings that `text` joins, or else itself.
pub fn parts(text: Expr) -> Vec<Expr> {
    match text.kind {
        ExprKind::Intrinsic(BUILD, mut operands) => match operands.remove(0).kind {
            ExprKind::Group(_, parts) => parts,
            _ => Vec::new(),
        },
        _ => vec![lent(text)],
    }
}

/// ABS.
pub fn absolute(value: Expr) -> Expr {
    let (ty, is_single) = (promoted(value.ty), value.ty == Type::F32);
    let absolute = if ty == Type::F64 { function("f64::abs") } else { method("wrapping_abs") };
    late(is_single, Expr::intrinsic(ty, absolute, [convert(value, ty)]))
}

/// A result that shows as a SINGLE, if `is_single`, but keeps its digits for further arithmetic.
fn late(is_single: bool, wide: Expr) -> Expr {
    if is_single && wide.ty == Type::F64 { Expr::intrinsic(Type::F32, NARROW_LATE, [wide]) } else { wide }
}

/// The result of CSNG, which is rounded for good.
pub fn settled(expr: Expr) -> Expr {
    match expr.kind {
        ExprKind::Intrinsic(NARROW_LATE, mut operands) => convert(operands.remove(0), Type::F32),
        _ => expr,
    }
}

/// A value as the run-time takes it: a wide string goes by reference, as any other string does.
pub fn lent(value: Expr) -> Expr {
    if value.ty == Type::WideStr { Expr::reference(value) } else { value }
}
