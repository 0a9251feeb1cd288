//! Numbers the statements and tests that can fail, in source order, for the resume cursor.

use super::{Machine, Trapping};
use crate::ir::{Skip, Stmt, StmtKind};

#[derive(Default)]
struct Counter {
    last: u32,
    /// A FOR's bounds have just taken a number, which the loop's test shares.
    is_shared: bool,
}

pub fn number(machine: &mut Machine) {
    let mut counter = Counter::default();
    let seeking = machine.states.iter_mut().filter(|state| state.trapping == Trapping::ByStep);
    seeking.for_each(|state| counter.block(&mut state.body));
}

impl Counter {
    fn next(&mut self) -> u32 {
        self.last += u32::from(!std::mem::take(&mut self.is_shared));
        self.last
    }

    fn block(&mut self, block: &mut [Stmt]) {
        for stmt in block {
            let raises = stmt.raises();
            match &mut stmt.kind {
                StmtKind::If { arms, otherwise } => {
                    for arm in arms {
                        arm.site.step = (self.is_shared || arm.condition.raises()).then(|| self.next());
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
