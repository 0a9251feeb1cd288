//! Recovers IFs, loops and labelled blocks from the GOTOs of one block.
//!
//! It works like a shift-reduce parser, so the source's order mostly stays. Statements go onto a stack. A label reduces
//! the statements above the previous one, as far back as the first that jumps to it. The last jump back to a label
//! reduces them to a loop. A label that nothing names any more is dropped, which lets the next reduction reach further.
//! Those that are left become states.

use std::collections::VecDeque;

use super::jumps::Jumps;
use crate::ir::{self, LabelId, Program, Stmt, StmtKind};
use crate::lower;

/// A jump over more statements than this is easier to follow as a change of state.
const MAX_SPAN: usize = 150;
const MAX_NESTED_BLOCKS: usize = 3;
/// So many statements may be written twice, to give a loop one entry.
const MAX_COPIED: usize = 3;
/// So many may move up, into the IF that jumps to them.
const MAX_MOVED: usize = 40;

struct Entry {
    stmt: Stmt,
    jumps_to: Vec<LabelId>,
    size: usize,
}

/// What marks out a region must stay at the top level, like a label.
fn is_barrier(stmt: &Stmt) -> bool {
    stmt.label().is_some() || stmt.region().is_some()
}

/// Whether `stmt` jumps to `label` from outside any loop.
fn branches_to(stmt: &Stmt, label: LabelId) -> bool {
    let is_loop = matches!(stmt.kind, StmtKind::Loop { .. });
    stmt.goto() == Some(label)
        || (!is_loop && stmt.blocks().into_iter().flatten().any(|inner| branches_to(inner, label)))
}

struct Reducer<'a> {
    program: &'a mut Program,
    jumps: &'a mut Jumps,
    stack: Vec<Entry>,
    rest: VecDeque<Stmt>,
}

/// Every label of `block` is at its top level, and stays there unless it goes.
pub fn recover(program: &mut Program, jumps: &mut Jumps, block: Vec<Stmt>) -> Vec<Stmt> {
    if block.iter().all(|stmt| stmt.label().is_none()) {
        return block;
    }
    let mut reducer = Reducer { program, jumps, stack: Vec::new(), rest: block.into() };
    while let Some(stmt) = reducer.rest.pop_front() {
        if stmt.label().is_some() {
            reducer.arrive(stmt);
        } else {
            reducer.push([stmt]);
            reducer.close_loops();
        }
    }
    reducer.finish()
}

fn nested_blocks(block: &[Stmt]) -> usize {
    let depth = |stmt: &Stmt| {
        let inner = stmt.blocks().into_iter().map(nested_blocks).max().unwrap_or(0);
        inner + usize::from(matches!(stmt.kind, StmtKind::Block { .. }))
    };
    block.iter().map(depth).max().unwrap_or(0)
}

/// Where a pass ends in an IF of which one branch only leaves the loop, that comes first and the other needs no nesting.
fn leave_early(body: &mut Vec<Stmt>, end: LabelId) {
    let Some(Stmt { kind: StmtKind::If { arms, otherwise }, .. }) = body.last_mut() else { return };
    let leaves = |branch: &[Stmt]| matches!(branch, [only] if only.goto() == Some(end));
    let [arm] = &mut arms[..] else { return };
    if leaves(otherwise) {
        (arm.condition, arm.enters_on_skip) = (lower::not(arm.condition.clone()), !arm.enters_on_skip);
        std::mem::swap(&mut arm.body, otherwise);
    }
    if leaves(&arm.body) {
        let rest = std::mem::take(otherwise);
        body.extend(rest);
    }
}

fn replace_gotos(block: &mut Vec<Stmt>, label: LabelId, replacement: &mut impl FnMut(&Stmt) -> Vec<Stmt>) {
    for mut stmt in std::mem::take(block) {
        stmt.blocks_mut().into_iter().for_each(|inner| replace_gotos(inner, label, replacement));
        if stmt.goto() == Some(label) { block.extend(replacement(&stmt)) } else { block.push(stmt) }
    }
}

impl Reducer<'_> {
    fn push(&mut self, statements: impl IntoIterator<Item = Stmt>) {
        for stmt in statements {
            let (jumps_to, size) = (self.jumps.plain_targets(&stmt), ir::size(std::slice::from_ref(&stmt)));
            self.stack.push(Entry { stmt, jumps_to, size });
        }
    }

    fn pop_from(&mut self, index: usize) -> Vec<Stmt> {
        self.stack.drain(index..).map(|entry| entry.stmt).collect()
    }

    /// Where the statements begin that a reduction ending at `end` may take.
    fn reach(&self, end: usize) -> usize {
        let mut size = 0;
        let is_out = |entry: &Entry| {
            size += entry.size;
            is_barrier(&entry.stmt) || size > MAX_SPAN
        };
        self.stack[..end].iter().rposition(is_out).map_or(0, |index| index + 1)
    }

    fn jumps_from(&self, index: usize, label: LabelId) -> usize {
        self.stack[index..].iter().flat_map(|entry| &entry.jumps_to).filter(|&&target| target == label).count()
    }

    /// Takes a label, and those side by side with it.
    fn arrive(&mut self, first: Stmt) {
        // Comments above a label are about what follows it.
        let code = self.stack.iter().rposition(|entry| !entry.stmt.is_layout()).map_or(0, |last| last + 1);
        let mut run = self.pop_from(code);
        run.push(first);
        while let Some(next) = self.rest.pop_front_if(|next| next.is_layout() || next.label().is_some()) {
            run.push(next);
        }
        let labels: Vec<LabelId> = run.iter().filter_map(Stmt::label).collect();
        let main = labels.iter().copied().find(|&label| self.program[label].is_written).unwrap_or(labels[0]);
        for &alias in labels.iter().filter(|&&alias| alias != main) {
            let reach = self.reach(self.stack.len());
            let mut statements = self.pop_from(reach);
            self.jumps.retarget(&mut statements, alias, main);
            self.push(statements);
        }
        self.absorb(main);
        if labels.iter().map(|&label| self.jumps.uses(label)).sum::<usize>() == 1 && self.move_up(main, &mut run) {
            return self.close_loops();
        }
        self.wrap(main);
        if self.jumps.uses(main) > 0 && self.rotate(main) {
            self.absorb(main);
            self.wrap(main);
        }
        run.retain(|stmt| stmt.label().is_none_or(|label| self.jumps.uses(label) > 0));
        self.push(run);
        self.close_loops();
    }

    /// The first statement within reach that jumps to `label`.
    fn first_jump(&self, label: LabelId) -> Option<usize> {
        (self.reach(self.stack.len())..self.stack.len()).find(|&index| self.stack[index].jumps_to.contains(&label))
    }

    /// Turns what jumps it can into IFs.
    fn absorb(&mut self, label: LabelId) {
        let Some(first) = self.first_jump(label) else { return };
        let mut body = self.pop_from(first);
        self.jumps.absorb(&mut body, label);
        self.push(body);
    }

    /// Puts the code at `label`, after the comments in `run`, in the place of the IF's jump that is the only way to it.
    fn move_up(&mut self, label: LabelId, run: &mut Vec<Stmt>) -> bool {
        let is_cut_off = self.stack.last().is_some_and(|last| self.jumps.diverges(std::slice::from_ref(&last.stmt)));
        let Some(jump) =
            self.first_jump(label).filter(|&jump| is_cut_off && branches_to(&self.stack[jump].stmt, label))
        else {
            return false;
        };
        let ends = |stmt: &Stmt| is_barrier(stmt) || self.jumps.diverges(std::slice::from_ref(stmt));
        let Some(end) = self.rest.iter().take(self.near(MAX_MOVED) + 1).position(ends) else { return false };
        if self.rest[end].region().is_some() {
            return false;
        }
        run.retain(Stmt::is_layout);
        match self.rest[end].label() {
            Some(next) => {
                let code = self.rest.range(..end).rposition(|stmt| !stmt.is_layout()).map_or(0, |last| last + 1);
                let onward = self.jumps.goto(self.rest[end].site, next);
                run.extend(self.rest.drain(..code).chain([onward]));
            }
            None => run.extend(self.rest.drain(..=end)),
        }
        let mut statements = self.pop_from(jump);
        replace_gotos(&mut statements, label, &mut |goto| {
            self.jumps.forget(std::slice::from_ref(goto));
            std::mem::take(run)
        });
        self.push(statements);
        true
    }

    /// Puts the jumps to `label` in a labelled block, if that lets the label go.
    fn wrap(&mut self, label: LabelId) {
        let Some(first) = self.first_jump(label) else { return };
        let is_deep = |entry: &Entry| nested_blocks(std::slice::from_ref(&entry.stmt)) >= MAX_NESTED_BLOCKS;
        if self.stack[first..].iter().any(is_deep)
            || self.jumps_from(first, label) + self.jumps_ahead(label) < self.jumps.uses(label)
        {
            return;
        }
        let (mut body, name) = (self.pop_from(first), format!("to {}", self.program[label].name));
        let (site, end) = (body[0].site.implicit(), self.program.new_label(name));
        self.jumps.retarget(&mut body, label, end);
        self.push([site.with(StmtKind::Block { end, body })]);
    }

    /// How many of the statements that are still to come fit in `max_size`.
    fn near(&self, max_size: usize) -> usize {
        let mut size = 0;
        let is_near = |stmt: &&Stmt| {
            size += ir::size(std::slice::from_ref(stmt));
            size <= max_size
        };
        self.rest.iter().take_while(is_near).count()
    }

    fn jumps_ahead(&self, label: LabelId) -> usize {
        let near = self.rest.iter().take(self.near(MAX_SPAN)).flat_map(|stmt| ir::walk(std::slice::from_ref(stmt)));
        near.filter(|stmt| stmt.goto() == Some(label)).count()
    }

    /// Where `label` is a second way into a loop that began just above, has each pass end with a copy of what lies between.
    fn rotate(&mut self, label: LabelId) -> bool {
        let reach = self.reach(self.stack.len());
        let Some(top) = reach.checked_sub(1) else { return false };
        let Some(header) = self.stack[top].stmt.label() else { return false };
        let between = &self.stack[reach..];
        let is_plain = |stmt: &Stmt| !matches!(stmt.kind, StmtKind::Loop { .. } | StmtKind::Block { .. });
        let is_simple =
            |entry: &Entry| entry.jumps_to.is_empty() && ir::walk(std::slice::from_ref(&entry.stmt)).all(is_plain);
        if between.iter().map(|entry| entry.size).sum::<usize>() > MAX_COPIED
            || !between.iter().all(is_simple)
            || self.jumps_from(self.reach(top), label) == 0
            || self.jumps.uses(header) != 1
            || self.jumps_ahead(header) != 1
        {
            return false;
        }
        let copy: Vec<Stmt> = between.iter().map(|entry| entry.stmt.clone()).filter(|stmt| !stmt.is_layout()).collect();
        let mut near: Vec<Stmt> = self.rest.drain(..self.near(MAX_SPAN)).collect();
        replace_gotos(&mut near, header, &mut |goto| {
            self.jumps.forget(std::slice::from_ref(goto));
            self.jumps.remember(&copy);
            copy.iter().cloned().chain([self.jumps.goto(goto.site, label)]).collect()
        });
        near.into_iter().rev().for_each(|stmt| self.rest.push_front(stmt));
        self.stack.remove(top);
        true
    }

    /// Makes loops of the latest labels, for as long as nothing else names them.
    fn close_loops(&mut self) {
        while let Some(top) = self.reach(self.stack.len()).checked_sub(1)
            && let Some(label) = self.stack[top].stmt.label()
            && self.jumps_from(top, label) == self.jumps.uses(label)
        {
            self.repeat(top + 1, label);
            self.stack.remove(top);
        }
    }

    /// Makes a loop of the statements from `first` to the last that jumps to `label`.
    fn repeat(&mut self, first: usize, label: LabelId) {
        let Some(last) = self.stack[first..].iter().rposition(|entry| entry.jumps_to.contains(&label)) else { return };
        let after = self.stack.split_off(first + last + 1);
        let (mut body, name) = (self.pop_from(first), self.program[label].name.clone());
        let (first_site, last_site) = (body[0].site, body[last].site);
        let [start, end] = [name.clone(), format!("after {name}")].map(|name| self.program.new_label(name));
        self.jumps.retarget(&mut body, label, start);
        if !self.jumps.diverges(&body) {
            body.push(self.jumps.goto(last_site, end));
        }
        self.jumps.absorb(&mut body, start);
        leave_early(&mut body, end);
        self.push([first_site.implicit().with(StmtKind::Loop { start, end, body })]);
        self.stack.extend(after);
    }

    /// A label that stays may still begin a loop, for the jumps back to it that cross no other.
    fn finish(mut self) -> Vec<Stmt> {
        let mut entries = std::mem::take(&mut self.stack).into_iter().peekable();
        while let Some(entry) = entries.next() {
            let label = entry.stmt.label();
            self.stack.push(entry);
            let Some(label) = label else { continue };
            let (first, mut size) = (self.stack.len(), 0);
            while let Some(next) = entries.next_if(|next| !is_barrier(&next.stmt) && size + next.size <= MAX_SPAN) {
                size += next.size;
                self.stack.push(next);
            }
            self.repeat(first, label);
        }
        self.pop_from(0)
    }
}
