//! How each local is declared, so that the Rust has no needless `mut` or initial
//! value: liveness analysis, as rustc will see the function.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::storage::{Storage, writes};
use super::{Framing, Machine};
use crate::ir::{Access, Action, Expr, ExprKind, Jump, LabelId, Owner, Program, RoutineId, Stmt, StmtKind, VariableId};

#[derive(Clone, Copy, Debug, Default)]
pub struct Binding {
    pub is_read: bool,
    pub is_mutable: bool,
    /// It can be read before it is assigned.
    pub needs_zero: bool,
    /// An [`Action::Let`] declares it, not the top of the function.
    pub is_declared_in_place: bool,
}

#[derive(Default)]
pub struct Bindings {
    /// Locals and parameters.
    pub of: BTreeMap<VariableId, Binding>,
    /// The BASIC assigns a value that nothing reads.
    pub has_dead_store: bool,
}

pub fn bind(program: &Program, routine: RoutineId, machine: &mut Machine, storage: &[Storage]) -> Bindings {
    let result = program[routine].result;
    let mut of: BTreeMap<_, Binding> =
        program[routine].parameters.iter().map(|&parameter| (parameter, Binding::default())).collect();
    let borrows_all = machine.trapping.has_frame() && machine.framing == Framing::Loop;
    let returns = borrows_all || machine.statements().any(|stmt| matches!(stmt.kind, StmtKind::Jump(Jump::Leave)));
    of.extend(result.filter(|_| returns).map(|result| (result, Binding { is_read: true, ..Binding::default() })));
    // The others are reached through a reference, so that even assigning reads them.
    let is_direct = |variable: VariableId| storage[variable.0].is_plain_local();
    for stmt in machine.statements() {
        let own_target = if let [Action::Assign(Expr { kind: ExprKind::Place(target, _), .. }, _)] = stmt.actions() {
            Some(target)
        } else {
            None
        };
        for (place, access) in stmt.accesses().into_iter().filter(|(place, _)| !storage[place.variable.0].is_field) {
            let binding = of.entry(place.variable).or_default();
            let is_plain_store = access == Access::Store && !place.has_subscripts();
            let only_feeds_itself = access == Access::Load && own_target == Some(place) && !place.has_subscripts();
            binding.is_read |= !is_direct(place.variable) || !(is_plain_store || only_feeds_itself);
            binding.is_mutable |=
                is_direct(place.variable) && writes(storage, access) && !(is_plain_store && place.path.is_empty());
        }
    }
    for variable in of.keys().copied().collect::<Vec<_>>() {
        if let Owner::Instance { object, .. } = program[variable].owner {
            of.entry(object).or_default().is_read = true;
        }
    }
    if !machine.trapping.has_frame() {
        let may_move = |variable: VariableId| is_direct(variable) && storage[variable.0].passing.is_none();
        declare_in_place(machine, result, may_move);
    }
    for action in machine.statements().flat_map(Stmt::actions) {
        if let Action::Let(variable, _) | Action::Count { counter: variable, .. } = action {
            of.entry(*variable).or_default().is_declared_in_place = true;
        }
    }

    let mut tracked: BTreeSet<_> = of.keys().copied().filter(|&variable| is_direct(variable)).collect();
    if borrows_all && machine.parts.is_empty() {
        // Inside a closure, rustc also follows what is captured by reference.
        let mentioned = machine.statements().flat_map(Stmt::accesses).map(|(place, _)| place.variable);
        tracked.extend(mentioned.filter(|variable| !storage[variable.0].is_shared));
    }
    let mut liveness = Liveness { tracked, result, has_frame: machine.trapping.has_frame(), ..Liveness::default() };
    let at_entry = liveness.solve(machine);
    let mut has_dead_store =
        liveness.dead_stores.iter().any(|variable| of.get(variable).is_none_or(|binding| binding.is_read));
    for (variable, binding) in &mut of {
        let is_parameter = matches!(program[*variable].owner, Owner::Parameter { .. });
        let is_live = !liveness.tracked.contains(variable) || liveness.has_frame || at_entry.live.contains(variable);
        binding.needs_zero = is_live && !is_parameter && !binding.is_declared_in_place;
        let has_value = is_live || is_parameter;
        let is_reassigned =
            liveness.reassigned.contains(variable) || (has_value && at_entry.assigned.contains(variable));
        binding.is_mutable |= is_reassigned && is_direct(*variable);
        has_dead_store |= is_parameter && !is_live && binding.is_read;
    }
    if machine.framing != Framing::Loop {
        // rustc also warns of a value that is moved into a closure, and there assigned before it is read.
        let is_moved = |(variable, binding): &(&VariableId, &Binding)| {
            is_direct(**variable) && binding.is_read && !binding.is_declared_in_place
        };
        let tracked = of.iter().filter(is_moved).map(|(&variable, _)| variable).collect();
        let mut liveness = Liveness { tracked, result, sees_guards: true, ..Liveness::default() };
        has_dead_store |= liveness.solve(machine).live != liveness.tracked;
    }
    Bindings { of, has_dead_store }
}

/// Those of `variables` whose value from before the call is never read.
pub fn assigned_first(machine: &Machine, variables: BTreeSet<VariableId>) -> Vec<VariableId> {
    let mut liveness = Liveness { tracked: variables, ..Liveness::default() };
    let at_entry = liveness.solve(machine);
    liveness.tracked.difference(&at_entry.live).copied().collect()
}

/// Turns a variable's first assignment into its declaration, where the rest of that block holds every other use.
fn declare_in_place(machine: &mut Machine, result: Option<VariableId>, may_move: impl Fn(VariableId) -> bool) {
    fn count(block: &[Stmt], result: Option<VariableId>) -> HashMap<VariableId, usize> {
        let mut counts = HashMap::new();
        for stmt in crate::ir::walk(block) {
            let returned = result.filter(|_| matches!(stmt.kind, StmtKind::Jump(Jump::Leave)));
            stmt.accesses()
                .iter()
                .map(|(place, _)| place.variable)
                .chain(returned)
                .for_each(|used| *counts.entry(used).or_default() += 1);
        }
        counts
    }
    fn sink(block: &mut [Stmt], result: Option<VariableId>, totals: &HashMap<VariableId, usize>) {
        let mut unseen: HashSet<_> = count(block, result)
            .into_iter()
            .filter(|(used, uses)| totals.get(used) == Some(uses))
            .map(|(used, _)| used)
            .collect();
        for stmt in block {
            if let StmtKind::Do(actions, _) = &mut stmt.kind {
                actions.iter_mut().for_each(|action| declare(action, &mut unseen));
            } else {
                for used in count(std::slice::from_ref(stmt), result).keys() {
                    unseen.remove(used);
                }
                stmt.blocks_mut().into_iter().for_each(|inner| sink(inner, result, totals));
            }
        }
    }
    fn declare(action: &mut Action, unseen: &mut HashSet<VariableId>) {
        let mut first_assigned = None;
        for expr in action.exprs() {
            expr.walk(&mut |expr| match &expr.kind {
                ExprKind::Place(place, access)
                    if unseen.remove(&place.variable) && *access == Access::Store && place.path.is_empty() =>
                {
                    first_assigned = Some(place.variable);
                }
                _ => {}
            });
        }
        if let (Some(variable), Action::Assign(_, value)) = (first_assigned, &*action) {
            *action = Action::Let(variable, value.clone());
        }
    }
    let mut totals = HashMap::new();
    for (variable, uses) in
        machine.states.iter().flat_map(|state| count(&state.body, result)).filter(|&(variable, _)| may_move(variable))
    {
        *totals.entry(variable).or_default() += uses;
    }
    machine.states.iter_mut().for_each(|state| sink(&mut state.body, result, &totals));
}

/// What can happen to variables from some point on.
#[derive(Clone, Default, PartialEq)]
struct Future {
    /// Read before they are assigned.
    live: BTreeSet<VariableId>,
    /// Likewise, not counting reads that only feed an assignment to themselves.
    useful: BTreeSet<VariableId>,
    assigned: BTreeSet<VariableId>,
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
struct Liveness {
    tracked: BTreeSet<VariableId>,
    result: Option<VariableId>,
    /// The machine runs in a closure, which keeps every variable alive past its exits.
    has_frame: bool,
    /// A statement that the cursor can pass over may assign nothing.
    sees_guards: bool,
    /// At the starts and ends of loops.
    at_label: HashMap<LabelId, Future>,
    /// rustc cannot tell which state comes next, so this is the join of them all.
    at_dispatch: Future,
    has_changed: bool,
    dead_stores: HashSet<VariableId>,
    reassigned: HashSet<VariableId>,
}

impl Liveness {
    fn solve(&mut self, machine: &Machine) -> Future {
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
        let last_step = block.iter().rposition(|stmt| self.sees_guards && stmt.steps().is_some());
        block.iter().enumerate().rev().fold(after, |after, (index, stmt)| {
            let is_guarded = last_step >= Some(index) && matches!(stmt.kind, StmtKind::Do(..));
            let passed_over = is_guarded.then(|| after.clone());
            let mut before = self.stmt(stmt, after);
            passed_over.into_iter().for_each(|future| before.join(future));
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
