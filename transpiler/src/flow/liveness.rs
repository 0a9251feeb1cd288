//! Which variables are read before they are next assigned, as rustc will see the function.

use std::collections::BTreeSet;

use super::Machine;
use crate::hashed::{HashMap, HashSet};
use crate::ir::{Action, Expr, ExprKind, Jump, LabelId, Stmt, StmtKind, VariableId};

/// What can happen to variables from some point on.
#[derive(Clone, Default, PartialEq)]
pub struct Future {
    /// Read before they are assigned.
    pub live: BTreeSet<VariableId>,
    /// Likewise, not counting reads that only feed an assignment to themselves.
    pub useful: BTreeSet<VariableId>,
    pub assigned: BTreeSet<VariableId>,
}

impl Future {
    fn reading(live: BTreeSet<VariableId>) -> Self {
        Self { useful: live.clone(), live, assigned: BTreeSet::new() }
    }

    fn join(&mut self, other: Self) {
        self.live.extend(other.live);
        self.useful.extend(other.useful);
        self.assigned.extend(other.assigned);
    }
}

#[derive(Default)]
pub struct Liveness {
    pub tracked: BTreeSet<VariableId>,
    pub result: Option<VariableId>,
    /// The machine runs in a closure, which keeps every variable alive past its exits.
    pub has_frame: bool,
    /// A statement that the cursor can pass over may assign nothing.
    pub sees_guards: bool,
    /// At the starts and ends of loops.
    pub at_label: HashMap<LabelId, Future>,
    /// rustc cannot tell which state comes next, so this is the join of them all.
    pub at_dispatch: Future,
    pub has_changed: bool,
    pub dead_stores: HashSet<VariableId>,
    pub reassigned: HashSet<VariableId>,
}

impl Liveness {
    pub fn solve(&mut self, machine: &Machine) -> Future {
        if self.has_frame {
            self.at_dispatch = Future::reading(self.tracked.clone());
        }
        loop {
            self.dead_stores.clear();
            let mut entry = self.at_dispatch.clone();
            for state in &machine.states {
                entry.join(self.block(&state.body, self.at_dispatch.clone()));
            }
            self.has_changed |= entry != self.at_dispatch;
            self.at_dispatch = entry;
            if !std::mem::take(&mut self.has_changed) {
                return self.at_dispatch.clone();
            }
        }
    }

    fn block(&mut self, block: &[Stmt], after: Future) -> Future {
        let guarded =
            block.iter().rposition(|stmt| self.sees_guards && stmt.steps().is_some()).map_or(0, |last| last + 1);
        let after = block[guarded..].iter().rev().fold(after, |after, stmt| self.stmt(stmt, after));
        // The statements between two steps share a guard.
        let runs = block[..guarded].chunk_by(|first, next| first.steps().is_none() && next.steps().is_none());
        runs.rev().fold(after, |after, run| {
            let mut before = run.iter().rev().fold(after.clone(), |after, stmt| self.stmt(stmt, after));
            if run[0].steps().is_none() || run[0].site.step.is_some() {
                before.join(after);
            }
            before
        })
    }

    fn read(&self, expr: &Expr, future: &mut Future) {
        expr.walk(&mut |expr| {
            let read = expr.place().and_then(|place| self.tracked.get(&place.variable));
            future.live.extend(read);
            future.useful.extend(read);
        });
    }

    fn stmt(&mut self, stmt: &Stmt, after: Future) -> Future {
        let mut before = match &stmt.kind {
            StmtKind::Do(actions, _) => {
                return actions.iter().rev().fold(after, |after, action| self.action(action, after));
            }
            StmtKind::If { .. } => stmt.blocks().into_iter().fold(Future::default(), |mut before, inner| {
                before.join(self.block(inner, after.clone()));
                before
            }),
            StmtKind::Loop { start, end, body } => {
                self.at_label.insert(*end, after.clone());
                let assumed = self.at_label.entry(*start).or_default().clone();
                let count = body.first().and_then(Stmt::count);
                let mut before = self.block(&body[count.iter().len()..], assumed.clone());
                if let Some((counter, ..)) = count {
                    before.join(after);
                    before.live.remove(&counter);
                    before.useful.remove(&counter);
                }
                self.has_changed |= before != assumed;
                self.at_label.insert(*start, before.clone());
                count.iter().flat_map(|(_, bounds, _)| bounds).for_each(|bound| self.read(bound, &mut before));
                before
            }
            StmtKind::Block { end, body } => {
                self.at_label.insert(*end, after.clone());
                self.block(body, after)
            }
            StmtKind::Jump(Jump::Leave) if !self.has_frame => Future::reading(self.result.into_iter().collect()),
            StmtKind::Jump(Jump::End(_)) if !self.has_frame => Future::default(),
            StmtKind::Jump(Jump::Goto(label)) => self.at_label.get(label).unwrap_or(&self.at_dispatch).clone(),
            StmtKind::Jump(jump) => {
                let mut before = self.at_dispatch.clone();
                if self.has_frame || matches!(jump, Jump::Choose { .. }) {
                    before.join(after);
                }
                before
            }
            StmtKind::Comment(_) | StmtKind::BlankLine | StmtKind::Label(_) => after,
        };
        stmt.exprs().into_iter().for_each(|expr| self.read(expr, &mut before));
        before
    }

    fn action(&mut self, action: &Action, mut future: Future) -> Future {
        let (variable, value) = match action {
            Action::Let(variable, value) => (*variable, value),
            Action::Assign(Expr { kind: ExprKind::Place(place, _), .. }, value) if place.path.is_empty() => {
                (place.variable, value)
            }
            _ => {
                // rustc follows each field apart, which is not worth matching.
                if let Action::Assign(Expr { kind: ExprKind::Place(place, _), .. }, _) = action {
                    self.dead_stores.extend(self.tracked.get(&place.variable).filter(|_| !place.has_subscripts()));
                }
                action.exprs().into_iter().for_each(|expr| self.read(expr, &mut future));
                return future;
            }
        };
        let is_useful = future.useful.remove(&variable);
        future.live.remove(&variable);
        if self.tracked.contains(&variable) {
            if !is_useful {
                self.dead_stores.insert(variable);
            }
            if !future.assigned.insert(variable) {
                self.reassigned.insert(variable);
            }
            if matches!(action, Action::Let(..)) {
                future.assigned.remove(&variable);
            }
        }
        self.read(value, &mut future);
        if !is_useful {
            future.useful.remove(&variable);
        }
        future
    }
}
