//! Where a recursive routine checks the stack.

use super::Machine;
use crate::ir::{self, Action, Expr, ExprKind, RoutineId, Stmt, StmtKind, UnaryOp};

/// A function with more statements than this is not worth inlining.
const MAX_INLINED: usize = 12;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Recursion {
    #[default]
    None,
    /// It checks on entry.
    Plain,
    /// It calls itself only several times at once, in a [`UnaryOp::Descend`]. So most calls end the recursion, and with
    /// the function inlined those are no calls at all.
    Branching,
}

fn calls_of(routine: RoutineId, expr: &Expr) -> usize {
    let mut calls = 0;
    expr.walk(&mut |expr| calls += usize::from(matches!(expr.kind, ExprKind::Call(callee, _) if callee == routine)));
    calls
}

/// `may_branch` says that no other routine is part of the recursion.
pub fn plan(routine: RoutineId, machine: &mut Machine, may_branch: bool) -> Recursion {
    let branches = |stmt: &Stmt| match stmt.actions() {
        [Action::Assign(target, value)] if calls_of(routine, value) > 1 => {
            calls_of(routine, target) == 0 && value.ty.is_number()
        }
        _ => stmt.exprs().into_iter().all(|expr| calls_of(routine, expr) == 0),
    };
    let size: usize = machine.states.iter().map(|state| ir::size(&state.body)).sum();
    if !may_branch || size > MAX_INLINED || !machine.statements().all(branches) {
        return Recursion::Plain;
    }
    for state in &mut machine.states {
        ir::walk_mut(&mut state.body, &mut |stmt| {
            if let StmtKind::Do(actions, _) = &mut stmt.kind
                && let [Action::Assign(_, value)] = &mut actions[..]
                && calls_of(routine, value) > 0
            {
                *value = Expr::new(value.ty, ExprKind::Unary(UnaryOp::Descend, Box::new(value.clone())));
            }
        });
    }
    Recursion::Branching
}
