//! Makes Rust's `for` of a FOR loop whose counter is the loop's alone, and cannot overflow. One that a handler can
//! resume in stays as it is, but loses the checks that its bounds make needless.

use super::ranges::{self, Range};
use super::storage::{Storage, writes};
use super::{Machine, Plan, Trapping, states};
use crate::hashed::{HashMap, HashSet};
use crate::ir::{
    self, Action, BinaryOp, Comparison, Expr, ExprKind, Jump, LabelId, Owner, Program, Resume, Skip, Stmt, StmtKind,
    UnaryOp, VariableId,
};

/// A FOR loop with a constant step, as its header and its loop show it.
struct Counted<'s> {
    counter: VariableId,
    start: &'s Expr,
    limit: &'s Expr,
    /// The variable that the header keeps the limit in.
    kept: Option<VariableId>,
    /// `None` unless it is an integer.
    step: Option<i32>,
    /// Without its test and its increment.
    body: &'s [Stmt],
}

fn whole_variable(expr: &Expr) -> Option<VariableId> {
    expr.place().filter(|place| place.path.is_empty()).map(|place| place.variable)
}

fn assignment(action: &Action) -> Option<(VariableId, &Expr)> {
    if let Action::Assign(target, value) = action { Some((whole_variable(target)?, value)) } else { None }
}

fn operation(expr: &Expr) -> Option<(BinaryOp, &Expr, &Expr)> {
    match &expr.kind {
        ExprKind::Binary(operator, left, right) => Some((*operator, left, right)),
        ExprKind::Intrinsic(intrinsic, operands) => {
            Some((ranges::operator(intrinsic)?, operands.first()?, operands.get(1)?))
        }
        _ => None,
    }
}

/// The step and the limit of a loop that tests before each pass, and its body.
fn tested_first(counter: VariableId, end: LabelId, body: &[Stmt]) -> Option<(Option<i32>, &Expr, &[Stmt])> {
    let [test, inner @ .., increment] = body else { return None };
    let (BinaryOp::Compare(comparison), tested, limit) = operation(&test.leaving_test(end)?.condition)? else {
        return None;
    };
    let [action] = increment.actions() else { return None };
    let (stepped, sum) = assignment(action)?;
    let step = operation(sum)
        .filter(|&(operator, left, _)| operator == BinaryOp::Add && whole_variable(left) == Some(counter));
    let step = step.and_then(|(.., step)| step.known_integer());
    let agrees = |step: &i32| comparison == if *step > 0 { Comparison::Greater } else { Comparison::Less };
    let is_own = increment.site.is_implicit && stepped == counter && whole_variable(tested) == Some(counter);
    is_own.then_some((step.filter(agrees), limit, inner))
}

/// The same of one that advances after each pass.
fn tested_last(counter: VariableId, end: LabelId, body: &[Stmt]) -> Option<(Option<i32>, &Expr, &[Stmt])> {
    let (test, inner) = body.split_last()?;
    let ExprKind::Unary(UnaryOp::Not, advances) = &test.leaving_test(end)?.condition.kind else { return None };
    let ExprKind::Intrinsic(intrinsic, operands) = &advances.kind else { return None };
    let ("advance", [advanced, step, limit]) = (intrinsic.name, &operands[..]) else { return None };
    (whole_variable(advanced) == Some(counter)).then_some((step.known_integer(), limit, inner))
}

/// The loop that `stmt` is, or that it only guards against making no pass.
fn loop_of(stmt: &Stmt) -> &Stmt {
    match &stmt.kind {
        StmtKind::If { arms, otherwise } if otherwise.is_empty() && arms.len() == 1 && arms[0].body.len() == 1 => {
            Some(&arms[0].body[0]).filter(|inner| inner.site.line == stmt.site.line).unwrap_or(stmt)
        }
        _ => stmt,
    }
}

fn loop_of_mut(stmt: &mut Stmt) -> &mut Stmt {
    if std::ptr::eq(loop_of(stmt), stmt) { stmt } else { &mut stmt.blocks_mut().swap_remove(0)[0] }
}

fn recognise<'s>(header: &'s Stmt, next: &'s Stmt) -> Option<Counted<'s>> {
    let StmtKind::Loop { start: top, end, body } = &loop_of(next).kind else { return None };
    let (last, earlier) = header.actions().split_last()?;
    let (counter, start) = assignment(last)?;
    let is_guarded = !std::ptr::eq(next, loop_of(next));
    let first = tested_first(counter, *end, body).filter(|_| !is_guarded);
    let (step, bound, body) = first.or_else(|| tested_last(counter, *end, body))?;
    let (kept, limit) = match earlier {
        [] if bound.known.is_some() => (None, bound),
        [keeps] => assignment(keeps)
            .filter(|(kept, _)| whole_variable(bound) == Some(*kept))
            .map(|(kept, limit)| (Some(kept), limit))?,
        _ => return None,
    };
    let is_apart = ![start, limit].iter().any(|bound| bound.mentions(|used| used == counter));
    let is_whole = header.site.line == next.site.line && !ir::walk(body).any(|stmt| stmt.goto() == Some(*top));
    (is_apart && is_whole).then_some(Counted {
        counter,
        start,
        limit,
        kept,
        step: step.filter(|&step| step != 0),
        body,
    })
}

struct Rewriter<'a> {
    program: &'a mut Program,
    storage: &'a mut Vec<Storage>,
    /// How often each variable is named outside the loops that it counts.
    other_uses: HashMap<VariableId, usize>,
    facts: Vec<(VariableId, Range)>,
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
        let (start, limit) = (ranges::of(counted.start, &self.facts)?, ranges::of(counted.limit, &self.facts)?);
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
        let length = counted.body.len();
        self.facts.push((counted.counter, self.span(&counted)?));
        let StmtKind::Loop { body, .. } = &mut loop_of_mut(next).kind else { return None };
        // A test at the top also sees the value that ends the loop.
        let mut inside = body.split_off(body.len() - 1 - length);
        self.block(&mut inside);
        body.append(&mut inside);
        self.facts.pop().map(drop)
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
        if !self.facts.is_empty() {
            // Some states are reached only by skipping a statement that fails.
            let leads_away = |stmt: &Stmt| matches!(stmt.kind, StmtKind::Do(_, Skip::To(_))) && !stmt.site.is_implicit;
            block.iter_mut().filter(|stmt| !leads_away(stmt)).for_each(|stmt| ranges::narrow(stmt, &self.facts));
        }
        let mut rest = std::mem::take(block).into_iter().peekable();
        while let Some(mut stmt) = rest.next() {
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

pub fn count(program: &mut Program, plan: &mut Plan, handlers: &[LabelId], storage: &mut Vec<Storage>) {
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
        let mut rewriter = Rewriter { program, storage, other_uses, facts: Vec::new(), volatile, is_resumed: false };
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
