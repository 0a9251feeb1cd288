//! Makes Rust's `for` of a FOR loop whose counter is the loop's alone, and cannot overflow. One that a handler can
//! resume in stays as it is, but loses the checks that its bounds make needless.

use super::counted::{Counted, loop_of_mut, operation, recognise, whole_variable};
use super::ranges::{self, Facts, Range};
use super::storage::{Storage, writes};
use super::{Machine, Plan, Trapping, states};
use crate::hashed::{HashMap, HashSet};
use crate::ir::{
    self, Action, BinaryOp, Expr, ExprKind, Jump, LabelId, Owner, Program, Resume, Skip, Stmt, StmtKind, VariableId,
};

struct Rewriter<'a> {
    program: &'a mut Program,
    storage: &'a mut Vec<Storage>,
    /// How often each variable is named outside the loops that it counts.
    other_uses: HashMap<VariableId, usize>,
    facts: &'a mut Facts,
    /// How many loops around have added theirs.
    depth: usize,
    /// What a handler can change before it comes back.
    volatile: HashSet<VariableId>,
    /// Whether a handler can come back into the state at hand.
    is_resumed: bool,
}

fn mentions(block: &[Stmt]) -> impl Iterator<Item = VariableId> {
    ir::walk(block).flat_map(Stmt::accesses).map(|(place, _)| place.variable)
}

fn rename(block: &mut [Stmt], from: VariableId, to: VariableId) {
    let mut in_place = |expr: &mut Expr| match &mut expr.kind {
        ExprKind::Place(place, _) if place.variable == from => place.variable = to,
        _ => {}
    };
    ir::walk_mut(block, &mut |stmt| stmt.exprs_mut().into_iter().for_each(|expr| expr.walk_mut(&mut in_place)));
}

impl Rewriter<'_> {
    /// Whether nothing in `block`, and nothing that it calls, can change `variable`.
    fn is_steady(&self, variable: VariableId, block: &[Stmt]) -> bool {
        let mut accesses = ir::walk(block).flat_map(Stmt::accesses);
        self.storage[variable.0].is_plain_local()
            && !self.volatile.contains(&variable)
            && !accesses.any(|(place, access)| place.variable == variable && writes(self.storage, access))
    }

    /// A handler that skips a failed FOR enters its body with whatever the counter held.
    fn sets_counter(&self, header: &Stmt) -> bool {
        !(self.is_resumed && header.raises())
    }

    fn discount_loops(&mut self, block: &[Stmt]) {
        for pair in block.windows(2) {
            if let Some(Counted { counter, body, .. }) = recognise(&pair[0], &pair[1])
                && self.is_steady(counter, body)
                && self.sets_counter(&pair[0])
            {
                let own = mentions(pair).filter(|&used| used == counter).count();
                self.other_uses.entry(counter).and_modify(|uses| *uses -= own);
            }
        }
        block.iter().flat_map(Stmt::blocks).for_each(|inner| self.discount_loops(inner));
    }

    /// The values that the counter takes, if NEXT cannot overflow.
    fn span(&self, counted: &Counted) -> Option<Range> {
        let (start, limit) = (ranges::of(counted.start, self.facts)?, ranges::of(counted.limit, self.facts)?);
        let step = i64::from(counted.step?);
        let (low, high) = if step > 0 { (start.0, limit.1) } else { (limit.0, start.1) };
        let last = if step > 0 { high } else { low } + step;
        let is_bounded = low <= high && ranges::fits((last, last), counted.start.ty);
        (is_bounded && self.is_steady(counted.counter, counted.body)).then_some((low, high))
    }

    fn may_be_for(&self, counted: &Counted) -> bool {
        // Rust evaluates the lower bound first.
        let bounds = [counted.start, counted.limit];
        let is_orderless = bounds.iter().any(|bound| bound.known.is_some())
            || !bounds.iter().any(|bound| bound.has_effects() || bound.modifies(|_| true));
        self.other_uses.get(&counted.counter) == Some(&0)
            && is_orderless
            && !bounds.iter().all(|bound| bound.raises())
            && !(self.is_resumed && ir::walk(counted.body).any(Stmt::raises))
    }

    /// Rewrites the inside of the loop `next`, knowing the span of its counter. `None` if that is not known.
    fn narrow_inside(&mut self, header: &Stmt, next: &mut Stmt) -> Option<()> {
        let counted = recognise(header, next).filter(|_| self.sets_counter(header))?;
        let (counter, length, span) = (counted.counter, counted.body.len(), self.span(&counted)?);
        let StmtKind::Loop { body, .. } = &mut loop_of_mut(next).kind else { return None };
        // A test at the top also sees the value that ends the loop.
        let mut inside = body.split_off(body.len() - 1 - length);
        self.knowing(counter, span, |this| this.block(&mut inside));
        body.append(&mut inside);
        Some(())
    }

    fn knowing(&mut self, variable: VariableId, range: Range, rewrite: impl FnOnce(&mut Self)) {
        let outside = self.facts.insert(variable, range);
        self.depth += 1;
        rewrite(self);
        self.depth -= 1;
        self.facts.remove(&variable);
        self.facts.extend(outside.map(|range| (variable, range)));
    }

    fn narrow(&self, stmt: &mut Stmt) {
        // Some states are reached only by skipping a statement that fails.
        if stmt.site.is_implicit || !matches!(stmt.kind, StmtKind::Do(_, Skip::To(_))) {
            ranges::narrow(stmt, self.facts);
        }
    }

    /// The test at the top of a loop bounds its variable, up to and in the statement that first assigns it.
    fn narrow_under_test(&mut self, stmt: &mut Stmt) -> Option<()> {
        let StmtKind::Loop { end, body, .. } = &mut stmt.kind else { return None };
        let (test, rest) = body.split_first_mut()?;
        let leaves =
            test.leaving_test(*end).map(|arm| &arm.condition).filter(|_| !(self.is_resumed && test.raises()))?;
        let (BinaryOp::Compare(comparison), tested, bound) = operation(leaves)? else { return None };
        let variable =
            whole_variable(tested).filter(|&variable| self.is_steady(variable, std::slice::from_ref(test)))?;
        let range = ranges::failing(comparison, ranges::of(tested, self.facts)?, ranges::of(bound, self.facts)?)?;
        let steady = rest.iter().take_while(|stmt| self.is_steady(variable, std::slice::from_ref(stmt))).count();
        let assigns = |stmt: &Stmt| matches!(stmt.actions(), [Action::Assign(_, value)] if !value.calls() && !value.modifies(|_| true));
        // One that is never assigned may be a constant to rustc, which refuses an overflow even where it is not reached.
        let covered = steady + usize::from(assigns(rest.get(steady)?));
        self.knowing(variable, range, |this| ir::walk_mut(&mut rest[..covered], &mut |stmt| this.narrow(stmt)));
        Some(())
    }

    fn counting(&mut self, header: &Stmt, next: &mut Stmt) -> Option<Stmt> {
        let counted = recognise(header, next).filter(|counted| self.may_be_for(counted))?;
        let (old, ty, length) = (counted.counter, counted.start.ty, counted.body.len());
        let (from, to, step) = (counted.start.clone(), counted.limit.clone(), counted.step?);
        let StmtKind::Loop { start, end, body } = &mut loop_of_mut(next).kind else { return None };
        let counter = self.program.new_scalar(self.program[old].name.clone(), ty, Owner::Scratch).variable;
        self.storage.resize(self.program.variables.len(), Storage::default());
        let count = header.site.with(StmtKind::Do(vec![Action::Count { counter, from, to, step }], Skip::Onward));
        let last = body.len() - 1;
        let mut body: Vec<Stmt> = [count].into_iter().chain(body.drain(last - length..last)).collect();
        rename(&mut body[1..], old, counter);
        Some(header.site.with(StmtKind::Loop { start: *start, end: *end, body }))
    }

    /// A limit that is a variable which the loop leaves alone needs no copy.
    fn use_limit_itself(&self, header: &mut Stmt, next: &mut Stmt) -> Option<()> {
        let Counted { kept, limit, start, .. } = recognise(header, next)?;
        let (kept, limit) = (kept?, whole_variable(limit).filter(|_| limit.loaded().is_some() && !start.calls())?);
        let StmtKind::Do(actions, _) = &mut header.kind else { return None };
        let is_own = self.program[kept].ty == self.program[limit].ty && self.program[kept].name.contains(' ');
        (is_own && self.is_steady(limit, std::slice::from_ref(next))).then(|| {
            actions.remove(0);
            rename(std::slice::from_mut(next), kept, limit);
        })
    }

    fn block(&mut self, block: &mut Vec<Stmt>) {
        if self.depth > 0 {
            block.iter_mut().for_each(|stmt| self.narrow(stmt));
        }
        let mut rest = std::mem::take(block).into_iter().peekable();
        while let Some(mut stmt) = rest.next() {
            self.narrow_under_test(&mut stmt);
            stmt.blocks_mut().into_iter().for_each(|inner| self.block(inner));
            let is_narrowed = rest.peek_mut().and_then(|next| self.narrow_inside(&stmt, next)).is_some();
            if let Some(counting) = rest.peek_mut().filter(|_| is_narrowed).and_then(|next| self.counting(&stmt, next))
            {
                rest.next();
                block.push(counting);
                continue;
            }
            rest.peek_mut().and_then(|next| self.use_limit_itself(&mut stmt, next));
            block.push(stmt);
            block.extend(rest.next_if(|_| is_narrowed));
        }
    }
}

/// The variables that are written between a trap and the RESUME that comes back from it.
fn written_by_handlers(
    machine: &Machine,
    plan: &Plan,
    handlers: &[LabelId],
    storage: &[Storage],
) -> HashSet<VariableId> {
    if machine.trapping != Trapping::ByStep {
        return HashSet::default();
    }
    let onward = |stmt: &Stmt| match stmt.kind {
        StmtKind::Jump(Jump::Resume(Resume::At(_)) | Jump::Restart(_)) => ir::Few::new(),
        _ => states::references(stmt, machine.trapping),
    };
    let reached = states::reachable(&machine.states, handlers.to_vec(), &plan.state_of, onward);
    let accesses = reached.into_iter().flat_map(|index| ir::walk(&machine.states[index].body)).flat_map(Stmt::accesses);
    accesses.filter(|&(_, access)| writes(storage, access)).map(|(place, _)| place.variable).collect()
}

pub fn count(
    program: &mut Program,
    plan: &mut Plan,
    handlers: &[LabelId],
    storage: &mut Vec<Storage>,
    facts: &mut Facts,
) {
    for routine in program.routine_ids() {
        let machine = plan.machine(routine);
        // Where handlers go by name, any RESUME may still come back.
        let is_unbounded = machine.trapping.has_frame() && program.conventions.search == ir::Search::Conditions;
        if is_unbounded || !machine.statements().any(|stmt| matches!(stmt.kind, StmtKind::Loop { .. })) {
            continue;
        }
        let mut other_uses = HashMap::default();
        for variable in machine.states.iter().flat_map(|state| mentions(&state.body)).chain(program[routine].result) {
            *other_uses.entry(variable).or_default() += 1;
        }
        let volatile = written_by_handlers(machine, plan, handlers, storage);
        let mut rewriter = Rewriter { program, storage, other_uses, facts, depth: 0, volatile, is_resumed: false };
        for state in &machine.states {
            rewriter.is_resumed = state.trapping.resumes();
            rewriter.discount_loops(&state.body);
        }
        for state in &mut plan.machines[routine.0].states {
            rewriter.is_resumed = state.trapping.resumes();
            rewriter.block(&mut state.body);
        }
    }
}
