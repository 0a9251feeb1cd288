//! Drops the overflow checks that the ranges of the operands make needless.

use crate::hashed::HashMap;
use crate::ir::{
    self, Access, Action, BinaryOp, Comparison, Expr, ExprKind, Intrinsic, Owner, Program, Stmt, Type, UnaryOp,
    VariableId,
};

/// The least and the greatest value.
pub type Range = (i64, i64);

/// What is known of some integer variables.
pub type Facts = HashMap<VariableId, Range>;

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
pub fn of(expr: &Expr, facts: &Facts) -> Option<Range> {
    let (least, greatest) = of_type(expr.ty)?;
    let result = |operator, left, right| of_result(operator, of(left, facts)?, of(right, facts)?);
    let fitting = |range: &Range| fits(*range, expr.ty);
    let found = match &expr.kind {
        _ if let Some(value) = expr.known_integer() => Some((value.into(), value.into())),
        ExprKind::Place(place, _) => facts.get(&place.variable).copied(),
        ExprKind::Binary(operator, left, right) => result(*operator, left, right).filter(fitting),
        ExprKind::Unary(UnaryOp::Cast, operand) => of(operand, facts).filter(fitting),
        ExprKind::Intrinsic(intrinsic, operands) => match (intrinsic.name, &operands[..]) {
            ("plus" | "minus" | "times", [left, right]) => operator(intrinsic).and_then(|own| result(own, left, right)),
            ("i32::from" | "cint", [operand]) => of(operand, facts),
            ("len", _) => Some((0, greatest)),
            ("truth", _) => Some((-1, 0)),
            _ => None,
        },
        _ => None,
    };
    Some(found.map_or((least, greatest), |(low, high)| (low.clamp(least, greatest), high.clamp(least, greatest))))
}

/// What is left of `(low, high)` where comparing it with a value in `bound` has come out false.
pub fn failing(comparison: Comparison, (low, high): Range, bound: Range) -> Option<Range> {
    let (low, high) = match comparison {
        Comparison::Greater => (low, high.min(bound.1)),
        Comparison::GreaterOrEqual => (low, high.min(bound.1 - 1)),
        Comparison::Less => (low.max(bound.0), high),
        Comparison::LessOrEqual => (low.max(bound.0 + 1), high),
        Comparison::Equal | Comparison::NotEqual => return None,
    };
    (low <= high).then_some((low, high))
}

fn narrow_one(expr: &mut Expr, facts: &Facts) -> Option<()> {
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
pub fn narrow(stmt: &mut Stmt, facts: &Facts) {
    // What is attempted must stay something that can fail.
    let is_attempt = |kind: &ExprKind| matches!(kind, ExprKind::Unary(UnaryOp::Attempt, _));
    for expr in stmt.exprs_mut().into_iter().filter(|expr| !expr.contains(is_attempt)) {
        expr.walk_mut(&mut |expr| _ = narrow_one(expr, facts));
    }
}

/// Bounds each variable that nothing but plain assignments can change by all that is ever assigned to it. That holds
/// wherever control goes, into a handler too. A host can set those that are `exposed`.
pub fn of_variables(program: &Program, exposed: &[VariableId]) -> Facts {
    let bounded = |id: VariableId| {
        let variable = &program[id];
        let starts_at_zero = matches!(variable.owner, Owner::Module(_) | Owner::Static(_) | Owner::Local(_));
        (starts_at_zero && variable.array.is_none() && of_type(variable.ty).is_some()).then_some((id, (0, 0)))
    };
    let (mut facts, nothing): (Facts, _) = (program.variable_ids().filter_map(bounded).collect(), Facts::default());
    exposed.iter().for_each(|variable| _ = facts.remove(variable));
    for stmt in program.routines.iter().flat_map(|routine| ir::walk(&routine.body)) {
        if facts.is_empty() {
            break;
        }
        for (place, access) in stmt.accesses() {
            if !place.path.is_empty() || !matches!(access, Access::Load | Access::Store) {
                facts.remove(&place.variable);
            }
        }
        for action in stmt.actions() {
            let (variable, value) = match action {
                Action::Assign(Expr { kind: ExprKind::Place(target, _), .. }, value) => (target.variable, value),
                Action::Let(variable, value) => (*variable, value),
                _ => continue,
            };
            let Some((low, high)) = facts.remove(&variable) else { continue };
            let assigned = of(value, &nothing).filter(|_| value.ty == program[variable].ty);
            facts.extend(assigned.map(|(least, greatest)| (variable, (low.min(least), high.max(greatest)))));
        }
    }
    facts
}

pub fn narrow_all(block: &mut [Stmt], facts: &Facts) {
    ir::walk_mut(block, &mut |stmt| narrow(stmt, facts));
}
