//! Opens up blocks into tests and jumps, until every label is at the top level.

use super::jumps::Jumps;
use super::{States, structure};
use crate::ir::{self, Arm, ExprKind, Jump, LabelId, Program, Site, Stmt, StmtKind};
use crate::lower;

pub struct Flattener<'a> {
    pub program: &'a mut Program,
    pub shape: States,
    pub jumps: Jumps,
    /// A block with more statements than this is opened too.
    pub max_size: Option<usize>,
}

fn holds_label(stmt: &Stmt) -> bool {
    stmt.blocks().into_iter().flatten().any(|inner| inner.label().is_some())
}

fn label(site: Site, label: LabelId) -> Stmt {
    site.with(StmtKind::Label(label))
}

impl Flattener<'_> {
    pub fn block(&mut self, block: Vec<Stmt>) -> Vec<Stmt> {
        let mut flat = Vec::with_capacity(block.len());
        for mut stmt in block {
            let is_branch = matches!(stmt.kind, StmtKind::If { .. });
            let mut after = Vec::new();
            for inner in stmt.blocks_mut() {
                *inner = self.block(std::mem::take(inner));
                // A label that ends a branch may as well follow the IF, which can then stay whole.
                while let Some(last) = inner.pop_if(|last| is_branch && matches!(last.kind, StmtKind::Label(_))) {
                    after.push(last);
                }
            }
            let is_large = self.max_size.is_some_and(|most| ir::size(std::slice::from_ref(&stmt)) > most);
            let must_open = self.shape == States::Every || is_large || holds_label(&stmt);
            if !must_open {
                join_else_if(&mut stmt);
            }
            match stmt.kind {
                StmtKind::If { arms, otherwise } if must_open && !is_conditional_jump(&arms, &otherwise) => {
                    self.open_if(stmt.site, arms, otherwise, &mut flat);
                }
                StmtKind::Loop { start, end, body } if must_open => {
                    flat.push(label(stmt.site, start));
                    flat.extend(body);
                    flat.extend([self.jumps.goto(stmt.site, start), label(stmt.site, end)]);
                }
                _ => flat.push(stmt),
            }
            flat.extend(after);
        }
        if self.shape == States::Every { flat } else { structure::recover(self.program, &mut self.jumps, flat) }
    }

    fn open_if(&mut self, site: Site, arms: Vec<Arm>, otherwise: Vec<Stmt>, flat: &mut Vec<Stmt>) {
        let end = self.program.new_label(format!("after if at {}", site.line.number));
        let last = arms.len() - 1;
        for (index, Arm { site, condition, enters_on_skip, body }) in arms.into_iter().enumerate() {
            let ends_the_if = index == last && otherwise.is_empty();
            let next = if ends_the_if { end } else { self.program.new_label(format!("else of {}", site.line.number)) };
            flat.push(site.goto_if(lower::not(condition), next, !enters_on_skip));
            self.jumps.remember(&flat[flat.len() - 1..]);
            flat.extend(body);
            if !ends_the_if {
                flat.extend([self.jumps.goto(site, end), label(site, next)]);
            }
        }
        flat.extend(otherwise);
        flat.push(label(site, end));
    }
}

/// One of the lowering's own tests, which is as flat as an IF can be.
fn is_conditional_jump(arms: &[Arm], otherwise: &[Stmt]) -> bool {
    let is_own_jump = |stmt: &Stmt| stmt.site.is_implicit && matches!(stmt.kind, StmtKind::Jump(Jump::Goto(_)));
    otherwise.is_empty() && matches!(arms, [Arm { body, .. }] if matches!(&body[..], [only] if is_own_jump(only)))
}

/// An IF that is all of an ELSE becomes ELSEIF, unless its test needs a statement before it.
fn join_else_if(stmt: &mut Stmt) {
    if let StmtKind::If { arms, otherwise } = &mut stmt.kind
        && let [Stmt { kind: StmtKind::If { arms: more, otherwise: rest }, .. }] = &mut otherwise[..]
        && !more[0].condition.raises()
        && !matches!(more[0].condition.kind, ExprKind::Matches(..))
    {
        arms.append(more);
        *otherwise = std::mem::take(rest);
    }
}
