//! The statements inside statements.

use std::ops::RangeInclusive;

use smallvec::{SmallVec, smallvec};

use super::{Few, Stmt, StmtKind};

impl Stmt {
    pub fn blocks(&self) -> Few<&[Self]> {
        match &self.kind {
            StmtKind::If { arms, otherwise } => arms.iter().map(|arm| &arm.body[..]).chain([&otherwise[..]]).collect(),
            StmtKind::Loop { body, .. } | StmtKind::Block { body, .. } => smallvec![&body[..]],
            _ => SmallVec::new(),
        }
    }

    pub fn blocks_mut(&mut self) -> Few<&mut Vec<Self>> {
        match &mut self.kind {
            StmtKind::If { arms, otherwise } => arms.iter_mut().map(|arm| &mut arm.body).chain([otherwise]).collect(),
            StmtKind::Loop { body, .. } | StmtKind::Block { body, .. } => smallvec![body],
            _ => SmallVec::new(),
        }
    }

    /// The first and the last step in it, at any depth.
    pub fn steps(&self) -> Option<RangeInclusive<u32>> {
        match &self.kind {
            StmtKind::If { arms, otherwise } => {
                let of_arms = arms.iter().flat_map(|arm| [arm.site.step.map(|step| step..=step), steps(&arm.body)]);
                span(of_arms.chain([steps(otherwise)]).flatten())
            }
            StmtKind::Loop { body, .. } | StmtKind::Block { body, .. } => steps(body),
            _ => self.site.step.map(|step| step..=step),
        }
    }
}

/// Every statement of `block`, each before those inside it.
pub fn walk(block: &[Stmt]) -> impl Iterator<Item = &Stmt> {
    let (mut current, mut pending) = (block.iter(), SmallVec::<[_; 8]>::new());
    std::iter::from_fn(move || {
        loop {
            let Some(stmt) = current.next() else {
                current = pending.pop()?;
                continue;
            };
            match &stmt.kind {
                StmtKind::If { arms, otherwise } => {
                    pending.push(std::mem::take(&mut current));
                    pending.push(otherwise.iter());
                    pending.extend(arms.iter().rev().map(|arm| arm.body.iter()));
                }
                StmtKind::Loop { body, .. } | StmtKind::Block { body, .. } => {
                    pending.push(std::mem::replace(&mut current, body.iter()));
                }
                _ => {}
            }
            return Some(stmt);
        }
    })
}

fn span(ascending: impl Iterator<Item = RangeInclusive<u32>>) -> Option<RangeInclusive<u32>> {
    ascending.reduce(|first, last| *first.start()..=*last.end())
}

/// The first and the last step in `block`.
pub fn steps(block: &[Stmt]) -> Option<RangeInclusive<u32>> {
    span(block.iter().filter_map(Stmt::steps))
}

/// How many statements `block` has, at any depth, that do something.
pub fn size(block: &[Stmt]) -> usize {
    walk(block).filter(|stmt| !stmt.is_layout() && stmt.label().is_none()).count()
}

/// [`walk`], to change them.
pub fn walk_mut(block: &mut [Stmt], visit: &mut impl FnMut(&mut Stmt)) {
    for stmt in block {
        visit(stmt);
        stmt.blocks_mut().into_iter().for_each(|inner| walk_mut(inner, visit));
    }
}
