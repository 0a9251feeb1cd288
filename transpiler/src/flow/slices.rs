//! Finds the string locals that can borrow their text, and so need no copy of it.

use super::storage::{Storage, writes};
use crate::ir::{self, Access, Action, Expr, ExprKind, Program, Stmt, Type, Value, VariableId};

/// Whether `value` is text that lies in the program, or in a variable that `is_steady`.
fn is_lent(value: &Expr, is_steady: &impl Fn(VariableId) -> bool) -> bool {
    match &value.kind {
        ExprKind::Literal(Value::Bytes(_)) | ExprKind::Constant(_) => true,
        ExprKind::Place(place, Access::Load) => !place.is_overlaid() && is_steady(place.variable),
        ExprKind::Intrinsic(intrinsic, operands) => {
            intrinsic.borrows && operands.first().is_some_and(|text| text.ty == Type::Str && is_lent(text, is_steady))
        }
        _ => false,
    }
}

fn can_borrow(program: &Program, storage: &[Storage], variable: VariableId, value: &Expr, scope: &[Stmt]) -> bool {
    let mut accesses = ir::walk(scope).flat_map(Stmt::accesses);
    let only_reads = |access: Access| match access {
        Access::Argument(parameter) => storage[parameter.0].is_slice,
        _ => access == Access::Load,
    };
    let is_steady = |source: VariableId| {
        let Storage { is_field, is_shared, is_window, .. } = storage[source.0];
        // An array is moved out while it is lent.
        let changes = |access| {
            writes(storage, access) || (matches!(access, Access::Argument(_)) && program[source].array.is_some())
        };
        let is_plain = !(is_field || is_shared || is_window);
        is_plain
            && !ir::walk(scope)
                .flat_map(Stmt::accesses)
                .any(|(place, access)| place.variable == source && changes(access))
    };
    program[variable].ty == Type::Str
        && value.ty == Type::Str
        && !storage[variable.0].is_window
        && !value.has_effects()
        && is_lent(value, &is_steady)
        && accesses.all(|(place, access)| place.variable != variable || only_reads(access))
}

/// A scope longer than this is not searched, which keeps the time linear.
const MAX_SCOPE: usize = 200;

/// The function's `result` outlives all of them.
pub fn find(program: &Program, block: &[Stmt], result: Option<VariableId>, storage: &mut [Storage]) {
    for (index, stmt) in block.iter().enumerate() {
        let scope = &block[index..];
        if let [Action::Let(variable, value)] = stmt.actions()
            && Some(*variable) != result
            && scope.len() <= MAX_SCOPE
        {
            storage[variable.0].is_slice = can_borrow(program, storage, *variable, value, scope);
        }
        stmt.blocks().into_iter().for_each(|inner| find(program, inner, result, storage));
    }
}
