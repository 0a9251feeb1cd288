//! Recognises a FOR loop in the statements that it was lowered to.

use super::ranges;
use crate::ir::{self, Action, BinaryOp, Comparison, Expr, ExprKind, LabelId, Stmt, StmtKind, UnaryOp, VariableId};

/// A FOR loop with a constant step, as its header and its loop show it.
pub struct Counted<'s> {
    pub counter: VariableId,
    pub start: &'s Expr,
    pub limit: &'s Expr,
    /// The variable that the header keeps the limit in.
    pub kept: Option<VariableId>,
    /// `None` unless it is an integer.
    pub step: Option<i32>,
    /// Without its test and its increment.
    pub body: &'s [Stmt],
}

pub fn whole_variable(expr: &Expr) -> Option<VariableId> {
    expr.place().filter(|place| place.path.is_empty()).map(|place| place.variable)
}

fn assignment(action: &Action) -> Option<(VariableId, &Expr)> {
    if let Action::Assign(target, value) = action { Some((whole_variable(target)?, value)) } else { None }
}

pub fn operation(expr: &Expr) -> Option<(BinaryOp, &Expr, &Expr)> {
    match &expr.kind {
        ExprKind::Binary(operator, left, right) => Some((*operator, left, right)),
        ExprKind::Intrinsic(intrinsic, operands) => {
            Some((ranges::operator(intrinsic)?, operands.first()?, operands.get(1)?))
        }
        _ => None,
    }
}

/// The step and the limit of a loop that tests before each pass, and its body.
fn tested_first(counter: VariableId, end: LabelId, body: &[Stmt]) -> Option<(Option<i32>, &Expr, &[Stmt])> {
    let [test, inner @ .., increment] = body else { return None };
    let (BinaryOp::Compare(comparison), tested, limit) = operation(&test.leaving_test(end)?.condition)? else {
        return None;
    };
    let [action] = increment.actions() else { return None };
    let (stepped, sum) = assignment(action)?;
    let step = operation(sum)
        .filter(|&(operator, left, _)| operator == BinaryOp::Add && whole_variable(left) == Some(counter));
    let step = step.and_then(|(.., step)| step.known_integer());
    let agrees = |step: &i32| comparison == if *step > 0 { Comparison::Greater } else { Comparison::Less };
    let is_own = increment.site.is_implicit && stepped == counter && whole_variable(tested) == Some(counter);
    is_own.then_some((step.filter(agrees), limit, inner))
}

/// The same of one that advances after each pass.
fn tested_last(counter: VariableId, end: LabelId, body: &[Stmt]) -> Option<(Option<i32>, &Expr, &[Stmt])> {
    let (test, inner) = body.split_last()?;
    let ExprKind::Unary(UnaryOp::Not, advances) = &test.leaving_test(end)?.condition.kind else { return None };
    let ExprKind::Intrinsic(intrinsic, operands) = &advances.kind else { return None };
    let ("advance", [advanced, step, limit]) = (intrinsic.name, &operands[..]) else { return None };
    (whole_variable(advanced) == Some(counter)).then_some((step.known_integer(), limit, inner))
}

/// The loop that `stmt` is, or that it only guards against making no pass.
fn loop_of(stmt: &Stmt) -> &Stmt {
    match &stmt.kind {
        StmtKind::If { arms, otherwise } if otherwise.is_empty() && arms.len() == 1 && arms[0].body.len() == 1 => {
            Some(&arms[0].body[0]).filter(|inner| inner.site.line == stmt.site.line).unwrap_or(stmt)
        }
        _ => stmt,
    }
}

pub fn loop_of_mut(stmt: &mut Stmt) -> &mut Stmt {
    if std::ptr::eq(loop_of(stmt), stmt) { stmt } else { &mut stmt.blocks_mut().swap_remove(0)[0] }
}

pub fn recognise<'s>(header: &'s Stmt, next: &'s Stmt) -> Option<Counted<'s>> {
    let StmtKind::Loop { start: top, end, body } = &loop_of(next).kind else { return None };
    let (last, earlier) = header.actions().split_last()?;
    let (counter, start) = assignment(last)?;
    let is_guarded = !std::ptr::eq(next, loop_of(next));
    let first = tested_first(counter, *end, body).filter(|_| !is_guarded);
    let (step, bound, body) = first.or_else(|| tested_last(counter, *end, body))?;
    let (kept, limit) = match earlier {
        [] if bound.known.is_some() => (None, bound),
        [keeps] => assignment(keeps)
            .filter(|(kept, _)| whole_variable(bound) == Some(*kept))
            .map(|(kept, limit)| (Some(kept), limit))?,
        _ => return None,
    };
    let is_apart = ![start, limit].iter().any(|bound| bound.mentions(|used| used == counter));
    let is_whole = header.site.line == next.site.line && !ir::walk(body).any(|stmt| stmt.goto() == Some(*top));
    (is_apart && is_whole).then_some(Counted {
        counter,
        start,
        limit,
        kept,
        step: step.filter(|&step| step != 0),
        body,
    })
}
