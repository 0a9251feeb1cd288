//! Lets a FUNCTION return its values directly, where it assigns its name only just before it leaves.

use super::Machine;
use crate::ir::{self, Action, Expr, Jump, Stmt, StmtKind, VariableId};

fn is_leave(stmt: &Stmt) -> bool {
    matches!(stmt.kind, StmtKind::Jump(Jump::Leave))
}

/// The value that `stmt` gives to all of `result`.
fn assigned(stmt: &Stmt, result: VariableId) -> Option<&Expr> {
    let [Action::Assign(target, value)] = stmt.actions() else { return None };
    let is_result = target.place().is_some_and(|place| place.variable == result && place.path.is_empty());
    (is_result && target.place()?.ty == value.ty).then_some(value)
}

/// Whether every way out of `block` is right after an assignment. It adds those to `count`.
fn assigns_at_exits(block: &[Stmt], result: VariableId, mut leaves_next: bool, count: &mut usize) -> bool {
    for stmt in block.iter().rev().filter(|stmt| !stmt.is_layout()) {
        let is_sound = match stmt.kind {
            StmtKind::If { .. } => {
                stmt.blocks().iter().all(|inner| assigns_at_exits(inner, result, leaves_next, count))
            }
            StmtKind::Jump(Jump::Leave | Jump::Goto(_) | Jump::End(_)) => true,
            _ if leaves_next => assigned(stmt, result).inspect(|_| *count += 1).is_some(),
            _ => stmt.blocks().iter().all(|inner| assigns_at_exits(inner, result, false, count)),
        };
        if !is_sound {
            return false;
        }
        leaves_next = is_leave(stmt);
    }
    !leaves_next
}

/// Makes each assignment a declaration, with the exit straight after it.
fn return_at_once(block: &mut Vec<Stmt>, result: VariableId) {
    for mut stmt in std::mem::take(block).into_iter().filter(|stmt| !is_leave(stmt)) {
        stmt.blocks_mut().into_iter().for_each(|inner| return_at_once(inner, result));
        match assigned(&stmt, result).cloned() {
            Some(value) => {
                let declaration = StmtKind::Do(vec![Action::Let(result, value)], ir::Skip::Onward);
                block.extend([stmt.site.with(declaration), stmt.site.implicit().jump(Jump::Leave)]);
            }
            None => block.push(stmt),
        }
    }
}

/// `result` is a plain local.
pub fn return_directly(machine: &mut Machine, result: VariableId) {
    let mentions = machine.statements().flat_map(Stmt::accesses).filter(|(place, _)| place.variable == result).count();
    let ([state], false) = (&mut machine.states[..], machine.dispatches || machine.restores_line) else { return };
    let mut assignments = 0;
    if mentions > 1 && assigns_at_exits(&state.body, result, false, &mut assignments) && assignments == mentions {
        return_at_once(&mut state.body, result);
    }
}
