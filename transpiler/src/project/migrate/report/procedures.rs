//! What stands in the way of each procedure, so that a reader can see which can be lifted out as they are.

use std::collections::{BTreeSet, HashMap};

use crate::ir::{self, ExprKind, Program, RoutineId, RoutineKind};
use crate::source::Line;

pub struct Procedure {
    pub name: String,
    pub line: Line,
    /// The unsupported constructs and foreign routines in its own text.
    pub obstacles: BTreeSet<String>,
    /// A procedure that it calls and that is not free.
    pub blocked_by: Option<String>,
}

impl Procedure {
    /// Whether it runs whole, with all that it calls.
    pub fn is_free(&self) -> bool {
        self.obstacles.is_empty() && self.blocked_by.is_none()
    }
}

/// The procedures that the source has. The routines must still have their bodies.
pub fn survey(program: &Program) -> Vec<Procedure> {
    let mut callers: HashMap<RoutineId, Vec<RoutineId>> = HashMap::new();
    let mut all = Vec::new();
    for id in program.routine_ids() {
        let (routine, mut obstacles) = (&program[id], BTreeSet::new());
        for expr in ir::walk(&routine.body).flat_map(|stmt| stmt.exprs()) {
            expr.walk(&mut |expr| match &expr.kind {
                &ExprKind::Call(callee, _) if program[callee].kind == RoutineKind::Foreign => {
                    obstacles.insert(program[callee].name.clone());
                }
                &ExprKind::Call(callee, _) => callers.entry(callee).or_default().push(id),
                ExprKind::Intrinsic(used, operands) if used.name == "unsupported" => {
                    if let [ir::Expr { kind: ExprKind::Remark(construct), .. }] = &operands[..] {
                        obstacles.insert(construct.clone());
                    }
                }
                _ => {}
            });
        }
        all.push(Procedure { name: routine.name.clone(), line: routine.line, obstacles, blocked_by: None });
    }
    let mut blocked: Vec<_> = program.routine_ids().filter(|id| !all[id.0].is_free()).collect();
    while let Some(callee) = blocked.pop() {
        for &caller in callers.get(&callee).into_iter().flatten() {
            if all[caller.0].is_free() {
                all[caller.0].blocked_by = Some(all[callee.0].name.clone());
                blocked.push(caller);
            }
        }
    }
    let is_written = |routine: &ir::Routine| routine.kind == RoutineKind::Procedure && !routine.is_implicit;
    all.into_iter().zip(&program.routines).filter(|(_, routine)| is_written(routine)).map(|(own, _)| own).collect()
}
