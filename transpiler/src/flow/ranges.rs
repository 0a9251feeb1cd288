//! Drops the overflow checks that the ranges of the operands make needless.

use crate::ir::{self, BinaryOp, Expr, ExprKind, Intrinsic, Stmt, Type, UnaryOp, VariableId};

/// The least and the greatest value.
pub type Range = (i64, i64);

/// What is known of the counters of the loops around.
pub type Facts<'a> = &'a [(VariableId, Range)];

fn of_type(ty: Type) -> Option<Range> {
    match ty {
        Type::I16 => Some((i16::MIN.into(), i16::MAX.into())),
        Type::I32 => Some((i32::MIN.into(), i32::MAX.into())),
        _ => None,
    }
}

pub fn fits((low, high): Range, ty: Type) -> bool {
    of_type(ty).is_some_and(|(least, greatest)| least <= low && high <= greatest)
}

/// The operator that a call checks, or wraps.
pub fn operator(intrinsic: &Intrinsic) -> Option<BinaryOp> {
    match intrinsic.name {
        "plus" | "wrapping_add" => Some(BinaryOp::Add),
        "minus" | "wrapping_sub" => Some(BinaryOp::Subtract),
        "times" | "wrapping_mul" => Some(BinaryOp::Multiply),
        _ => None,
    }
}

/// That of the exact result, which may not fit the type.
fn of_result(operator: BinaryOp, (a, b): Range, (c, d): Range) -> Option<Range> {
    let products = [a * c, a * d, b * c, b * d];
    match operator {
        BinaryOp::Add => Some((a + c, b + d)),
        BinaryOp::Subtract => Some((a - d, b - c)),
        BinaryOp::Multiply => products.into_iter().min().zip(products.into_iter().max()),
        BinaryOp::Divide if c == d && c > 0 => Some((a / c, b / c)),
        BinaryOp::Remainder if c > 0 => Some((if a < 0 { 1 - d } else { 0 }, d - 1)),
        BinaryOp::BitAnd if c >= 0 => Some((0, d)),
        _ => None,
    }
}

/// `None` unless it is an INTEGER or a LONG.
pub fn of(expr: &Expr, facts: Facts) -> Option<Range> {
    let (least, greatest) = of_type(expr.ty)?;
    let result = |operator, left, right| of_result(operator, of(left, facts)?, of(right, facts)?);
    let fitting = |range: &Range| fits(*range, expr.ty);
    let found = match &expr.kind {
        _ if let Some(value) = expr.known_integer() => Some((value.into(), value.into())),
        ExprKind::Place(place, _) => facts.iter().find(|(counter, _)| *counter == place.variable).map(|fact| fact.1),
        ExprKind::Binary(operator, left, right) => result(*operator, left, right).filter(fitting),
        ExprKind::Unary(UnaryOp::Cast, operand) => of(operand, facts).filter(fitting),
        ExprKind::Intrinsic(intrinsic, operands) => match (intrinsic.name, &operands[..]) {
            ("plus" | "minus" | "times", [left, right]) => operator(intrinsic).and_then(|own| result(own, left, right)),
            ("i32::from", [operand]) => of(operand, facts),
            ("len", _) => Some((0, greatest)),
            ("truth", _) => Some((-1, 0)),
            _ => None,
        },
        _ => None,
    };
    Some(found.map_or((least, greatest), |(low, high)| (low.clamp(least, greatest), high.clamp(least, greatest))))
}

fn narrow_one(expr: &mut Expr, facts: Facts) -> Option<()> {
    let (ty, ExprKind::Intrinsic(intrinsic, operands)) = (expr.ty, &mut expr.kind) else { return None };
    if operands.iter().all(|operand| operand.known.is_some()) {
        return None;
    }
    match (operator(intrinsic), &operands[..]) {
        (Some(own), [left, right]) if fits(of_result(own, of(left, facts)?, of(right, facts)?)?, ty) => {
            let (right, left) = (operands.pop()?, operands.pop()?);
            expr.kind = ExprKind::Binary(own, Box::new(left), Box::new(right));
        }
        (None, [wide]) if intrinsic.name == "cint" && wide.ty == Type::I32 && fits(of(wide, facts)?, ty) => {
            expr.kind = ExprKind::Unary(UnaryOp::Cast, Box::new(operands.pop()?));
        }
        _ => {}
    }
    Some(())
}

/// Its own expressions, not those of the statements inside it.
pub fn narrow(stmt: &mut Stmt, facts: Facts) {
    // What is attempted must stay something that can fail.
    let is_attempt = |kind: &ExprKind| matches!(kind, ExprKind::Unary(UnaryOp::Attempt, _));
    for expr in stmt.exprs_mut().into_iter().filter(|expr| !expr.contains(is_attempt)) {
        expr.walk_mut(&mut |expr| _ = narrow_one(expr, facts));
    }
}

pub fn narrow_all(block: &mut [Stmt]) {
    ir::walk_mut(block, &mut |stmt| narrow(stmt, &[]));
}
