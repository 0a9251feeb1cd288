//! How each local is declared, so that the Rust has no needless `mut` or initial value.

use std::collections::{BTreeMap, BTreeSet};

use super::liveness::Liveness;
use super::storage::{Storage, writes};
use super::{Framing, Machine};
use crate::hashed::{HashMap, HashSet};
use crate::ir::{Access, Action, Expr, ExprKind, Jump, Owner, Program, RoutineId, Stmt, StmtKind, VariableId};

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
        has_dead_store |= liveness.solve(machine).useful != liveness.tracked;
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
        let mut counts = HashMap::default();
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
    let mut totals = HashMap::default();
    for (variable, uses) in
        machine.states.iter().flat_map(|state| count(&state.body, result)).filter(|&(variable, _)| may_move(variable))
    {
        *totals.entry(variable).or_default() += uses;
    }
    machine.states.iter_mut().for_each(|state| sink(&mut state.body, result, &totals));
}
