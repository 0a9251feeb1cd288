//! Counts the references to each label, and rewrites the jumps that structure makes needless.

use super::Trapping;
use super::states::{references, remains};
use crate::hashed::{HashMap, HashSet};
use crate::ir::{self, Arm, Jump, LabelId, Site, Skip, Stmt, StmtKind};
use crate::lower;

/// A run of more tests than this that all jump to one place reads better flat than nested.
const MAX_NESTED_TESTS: usize = 2;

pub struct Jumps {
    uses: HashMap<LabelId, usize>,
    trapping: Trapping,
}

impl Jumps {
    /// `entries` are reached from outside the routine.
    pub fn new(body: &[Stmt], trapping: Trapping, entries: &HashSet<LabelId>) -> Self {
        let mut this = Self { uses: HashMap::default(), trapping };
        this.remember(body);
        let entered = ir::walk(body).filter_map(Stmt::label).filter(|label| entries.contains(label));
        entered.for_each(|label| *this.uses.entry(label).or_default() += 1);
        this
    }

    pub fn uses(&self, label: LabelId) -> usize {
        self.uses.get(&label).copied().unwrap_or(0)
    }

    pub fn remember(&mut self, block: &[Stmt]) {
        for label in ir::walk(block).flat_map(|stmt| references(stmt, self.trapping)) {
            *self.uses.entry(label).or_default() += 1;
        }
    }

    pub fn forget(&mut self, block: &[Stmt]) {
        for label in ir::walk(block).flat_map(|stmt| references(stmt, self.trapping)) {
            self.uses.entry(label).and_modify(|uses| *uses -= 1);
        }
    }

    /// A new jump of our own.
    pub fn goto(&mut self, site: Site, target: LabelId) -> Stmt {
        *self.uses.entry(target).or_default() += 1;
        site.implicit().jump(Jump::Goto(target))
    }

    /// The target of `stmt` itself, if Rust's `break` or `continue` could take it there.
    fn plain_target(&self, stmt: &Stmt) -> Option<LabelId> {
        match stmt.kind {
            StmtKind::Do(_, Skip::To(label)) if self.trapping.resumes() && stmt.raises() => Some(label),
            _ => stmt.goto(),
        }
    }

    /// One for each such jump in `stmt`.
    pub fn plain_targets(&self, stmt: &Stmt) -> Vec<LabelId> {
        ir::walk(std::slice::from_ref(stmt)).filter_map(|stmt| self.plain_target(stmt)).collect()
    }

    pub fn retarget(&mut self, block: &mut [Stmt], from: LabelId, to: LabelId) {
        ir::walk_mut(block, &mut |stmt| {
            if self.plain_target(stmt) == Some(from)
                && let StmtKind::Do(_, Skip::To(label)) | StmtKind::Jump(Jump::Goto(label)) = &mut stmt.kind
            {
                *label = to;
                self.uses.entry(from).and_modify(|uses| *uses -= 1);
                *self.uses.entry(to).or_default() += 1;
            }
        });
    }

    /// Whether control is sure not to run off the end of `block`.
    pub fn diverges(&self, block: &[Stmt]) -> bool {
        last(block).is_some_and(|stmt| match &stmt.kind {
            StmtKind::Jump(Jump::Choose { .. }) => false,
            StmtKind::Jump(_) => !(self.trapping.resumes() && stmt.raises()),
            StmtKind::If { .. } => stmt.blocks().into_iter().all(|inner| self.diverges(inner)),
            StmtKind::Loop { end, .. } => self.uses(*end) == 0,
            _ => false,
        })
    }

    /// Does without what jumps to `label` it can, given that `label` comes right after `block`, which has no labels.
    pub fn absorb(&mut self, block: &mut Vec<Stmt>, label: LabelId) {
        if let Some(jump) = block.iter().position(|stmt| stmt.goto() == Some(label)) {
            let dead = block.split_off(jump);
            self.forget(&dead);
            block.extend(remains(&dead[1..]));
        }
        let Some(last) = block.iter().rposition(|stmt| !stmt.is_layout()) else { return };
        self.absorb_in(&mut block[last], label);
        let mut tests: Vec<usize> =
            (0..last).filter(|&index| self.only_way_on(&block[index], label).is_some()).collect();
        if tests.len() > MAX_NESTED_TESTS {
            tests.retain(|&index| index + 1 == last && block[last].goto().is_some());
        }
        for index in tests.into_iter().rev() {
            let Some(branch) = self.only_way_on(&block[index], label) else { continue };
            let rest = block.split_off(index + 1);
            block[index].blocks_mut()[branch].extend(rest);
            self.absorb_in(&mut block[index], label);
        }
    }

    /// [`Self::absorb`] for the statement that `label` follows.
    fn absorb_in(&mut self, stmt: &mut Stmt, label: LabelId) {
        let jumps = self.plain_targets(stmt).contains(&label);
        match &mut stmt.kind {
            StmtKind::Loop { end, body, .. } | StmtKind::Block { end, body } => self.retarget(body, label, *end),
            StmtKind::If { .. } if jumps => {
                stmt.blocks_mut().into_iter().for_each(|inner| self.absorb(inner, label));
                tidy(stmt);
            }
            _ => {}
        }
    }

    /// If `stmt` is an IF with a branch that ends by jumping to `label`: the one branch that goes on instead.
    fn only_way_on(&self, stmt: &Stmt, label: LabelId) -> Option<usize> {
        let StmtKind::If { .. } = stmt.kind else { return None };
        let branches = stmt.blocks();
        let mut open = (0..branches.len()).filter(|&index| !self.diverges(branches[index]));
        let jumps = branches.iter().any(|branch| last(branch).and_then(Stmt::goto) == Some(label));
        open.next().filter(|_| jumps && open.next().is_none())
    }
}

fn last(block: &[Stmt]) -> Option<&Stmt> {
    block.iter().rfind(|stmt| !stmt.is_layout())
}

/// Turns about an IF whose only arm is empty. An IF that is all of an arm becomes AND, and all of an ELSE, ELSEIF.
fn tidy(stmt: &mut Stmt) {
    let StmtKind::If { arms, otherwise } = &mut stmt.kind else { return };
    if let [Arm { condition, enters_on_skip, body, .. }] = &mut arms[..]
        && last(body).is_none()
        && last(otherwise).is_some()
    {
        (*condition, *enters_on_skip) = (lower::not(condition.clone()), !*enters_on_skip);
        body.append(otherwise);
    }
    if let ([outer], []) = (&mut arms[..], &otherwise[..])
        && let [Stmt { kind: StmtKind::If { arms: inner, otherwise }, .. }] = &mut outer.body[..]
        && let ([inner], []) = (&mut inner[..], &otherwise[..])
        && !outer.condition.raises()
        && !inner.condition.raises()
    {
        outer.condition = lower::and_then(outer.condition.clone(), inner.condition.clone());
        outer.body = std::mem::take(&mut inner.body);
    }
    if let [Stmt { kind: StmtKind::If { arms: more, otherwise: rest }, .. }] = &mut otherwise[..] {
        arms.append(more);
        *otherwise = std::mem::take(rest);
    }
}

/// False if rustc might find the end of `block` unreachable.
pub fn reaches_its_end(block: &[Stmt]) -> bool {
    block.iter().rfind(|stmt| !stmt.is_layout()).is_none_or(|last| match &last.kind {
        StmtKind::Jump(_) => false,
        StmtKind::If { .. } => last.blocks().into_iter().any(reaches_its_end),
        StmtKind::Loop { end, body, .. } | StmtKind::Block { end, body } => {
            ir::walk(body).any(|stmt| stmt.goto() == Some(*end))
        }
        _ => true,
    })
}
