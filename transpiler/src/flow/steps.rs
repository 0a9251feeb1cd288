//! Numbers the statements and tests that can fail, in source order, for the resume cursor.

use super::{Machine, Trapping};
use crate::ir::{RoutineId, Skip, Stmt, StmtKind};

struct Counter<F> {
    last: u32,
    /// A FOR's bounds have just taken a number, which the loop's test shares.
    is_shared: bool,
    can_fail: F,
}

pub fn number(machine: &mut Machine, can_fail: impl Fn(RoutineId) -> bool) {
    let mut counter = Counter { last: 0, is_shared: false, can_fail };
    let seeking = machine.states.iter_mut().filter(|state| state.trapping == Trapping::ByStep);
    seeking.for_each(|state| counter.block(&mut state.body));
}

impl<F: Fn(RoutineId) -> bool> Counter<F> {
    fn next(&mut self) -> u32 {
        self.last += u32::from(!std::mem::take(&mut self.is_shared));
        self.last
    }

    fn block(&mut self, block: &mut [Stmt]) {
        for stmt in block {
            let raises = match stmt.kind {
                StmtKind::Do(_, Skip::Onward) => stmt.raises_where(&self.can_fail),
                // The states were cut as if any call could fail, so that some are reached only by a skip.
                _ => stmt.raises(),
            };
            match &mut stmt.kind {
                StmtKind::If { arms, otherwise } => {
                    for arm in arms {
                        let raises = self.is_shared || arm.condition.raises_where(&self.can_fail);
                        arm.site.step = raises.then(|| self.next());
                        self.block(&mut arm.body);
                    }
                    self.block(otherwise);
                }
                StmtKind::Loop { body, .. } | StmtKind::Block { body, .. } => self.block(body),
                kind if raises => {
                    stmt.site.step = Some(self.next());
                    self.is_shared = matches!(kind, StmtKind::Do(_, Skip::IntoLoop(_)));
                }
                _ => {}
            }
        }
    }
}
