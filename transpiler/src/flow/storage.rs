//! Where each variable lives, and how each parameter is passed.

use std::collections::{BTreeMap, BTreeSet};

use super::effects::CallGraph;
use super::{Plan, aliases, bindings};
use crate::hashed::HashSet;
use crate::ir::{
    self, Access, Action, LabelId, ModuleId, Owner, Place, Program, RoutineId, RoutineKind, Stmt, Type, VariableId,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Passing {
    Value,
    Borrowed,
    Mutable,
    Shared,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Storage {
    pub is_written: bool,
    /// It is a field of the program, not a local of one function.
    pub is_field: bool,
    /// It can go by two names at once, so it is a `Shared`.
    pub is_shared: bool,
    /// A pointer or an object can reach it, from code that does not name it.
    pub is_reachable: bool,
    /// It can be a FIELD window, so it is a `FieldStr`.
    pub is_window: bool,
    /// It is a string that is only read, and that borrows its text as a `&[u8]`.
    pub is_slice: bool,
    /// It is a local that its routine's closure reaches through a reference.
    pub is_lent: bool,
    /// Set for a parameter.
    pub passing: Option<Passing>,
}

impl Storage {
    /// Whether the function holds the value itself, and not a way to reach it.
    pub fn is_plain_local(&self) -> bool {
        !self.is_field
            && !self.is_shared
            && !self.is_lent
            && self.passing.is_none_or(|passing| passing == Passing::Value)
    }
}

pub fn writes(storage: &[Storage], access: Access) -> bool {
    match access {
        Access::Load | Access::Borrow => false,
        Access::Modify | Access::Store | Access::Handle => true,
        Access::Argument(parameter) => storage[parameter.0].is_written,
    }
}

/// Repeats `pass` until it changes nothing.
pub fn settle(mut pass: impl FnMut() -> bool) {
    while pass() {}
}

/// Sets `flag`, and says whether that changed it.
pub fn raise(flag: &mut bool) -> bool {
    !std::mem::replace(flag, true)
}

pub fn place(program: &Program, plan: &Plan, calls: &CallGraph) -> Vec<Storage> {
    let mut storage: Vec<_> = program
        .variables
        .iter()
        .map(|variable| Storage { is_window: variable.is_window, ..Storage::default() })
        .collect();
    choose_fields(program, plan, calls, &mut storage);
    plan.exposed.iter().flatten().for_each(|variable| storage[variable.0].is_field = true);
    for routine in program.routines.iter().filter(|routine| routine.kind == RoutineKind::Foreign) {
        let by_reference =
            |parameter: &&VariableId| matches!(program[**parameter].owner, Owner::Parameter { by_value: false, .. });
        routine.parameters.iter().filter(by_reference).for_each(|parameter| storage[parameter.0].is_written = true);
    }
    let accesses: Vec<_> = plan.statements().flat_map(|stmt| stmt.accesses()).collect();
    settle(|| {
        accesses.iter().fold(false, |changed, &(place, access)| {
            (writes(&storage, access) && raise(&mut storage[place.variable.0].is_written)) | changed
        })
    });
    find_reachable(program, &accesses, &mut storage);
    aliases::find(program, plan, calls, &mut storage);
    settle(|| {
        accesses
            .iter()
            .fold(false, |changed, &(place, access)| spread_windows(program, &mut storage, place, access) | changed)
    });
    for (variable, storage) in program.variables.iter().zip(&mut storage) {
        let Owner::Parameter { by_value, .. } = variable.owner else { continue };
        let is_number = variable.ty.is_number() && variable.array.is_none();
        storage.passing = Some(match () {
            () if by_value && (storage.is_written || storage.is_shared || storage.is_window) => Passing::Value,
            () if storage.is_shared => Passing::Shared,
            () if storage.is_written => Passing::Mutable,
            () if is_number => Passing::Value,
            () => Passing::Borrowed,
        });
        let is_string = variable.ty == Type::Str && variable.array.is_none() && !storage.is_window;
        storage.is_slice = is_string && storage.passing == Some(Passing::Borrowed);
    }
    storage
}

/// For each variable in use, the routine that names it, unless several do.
fn sole_users<'p, S: Iterator<Item = &'p Stmt>>(
    program: &Program,
    code: impl Fn(RoutineId) -> S,
) -> BTreeMap<VariableId, Option<RoutineId>> {
    let mut users = BTreeMap::new();
    for routine in program.routine_ids() {
        for (place, _) in code(routine).flat_map(Stmt::accesses) {
            let user = users.entry(place.variable).or_insert(Some(routine));
            *user = user.filter(|&user| user == routine);
        }
    }
    users
}

/// Those that only the main module's own code names.
pub fn private_variables(program: &Program) -> Vec<VariableId> {
    let (main, users) = (program[ModuleId(0)].code, sole_users(program, |routine| ir::walk(&program[routine].body)));
    users.into_iter().filter(|&(_, user)| user == Some(main)).map(|(variable, _)| variable).collect()
}

/// The routines whose variables need not outlive a call if they are always set first: no handler can skip that, and no
/// other call of the routine is open meanwhile. Those from index `first` on were GOSUB routines.
pub fn forgetful_routines(
    program: &Program,
    plan: &Plan,
    entries: &HashSet<LabelId>,
    first: usize,
) -> HashSet<RoutineId> {
    let has_statics = program.variables.iter().any(|variable| matches!(variable.owner, Owner::Static(_)));
    let takes_addresses = || plan.statements().flat_map(Stmt::accesses).any(|(_, access)| access == Access::Handle);
    if (first == program.routines.len() && !has_statics) || !plan.reentered.is_empty() || takes_addresses() {
        return HashSet::default();
    }
    let recursive = CallGraph::new(program, plan, entries).cycles();
    program
        .routine_ids()
        .filter(|routine| !plan.machine(*routine).trapping.has_frame() && !recursive.contains_key(routine))
        .collect()
}

/// Makes locals of the STATIC variables of such a routine, and of those that only one GOSUB routine uses.
pub fn localise(program: &mut Program, plan: &Plan, forgetful: &HashSet<RoutineId>, first: usize) {
    if forgetful.is_empty() {
        return;
    }
    let mut candidates: BTreeMap<RoutineId, BTreeSet<VariableId>> = BTreeMap::new();
    for (variable, user) in sole_users(program, |routine| plan.machine(routine).statements()) {
        let (declared, Some(user)) = (&program[variable], user.filter(|user| forgetful.contains(user))) else {
            continue;
        };
        let is_own =
            declared.owner == Owner::Static(user) || (matches!(declared.owner, Owner::Module(_)) && user.0 >= first);
        let is_exposed = plan.exposed.iter().flatten().any(|&exposed| exposed == variable);
        if is_own
            && declared.array.is_none()
            && !declared.is_window
            && !is_exposed
            && program[user].result != Some(variable)
        {
            candidates.entry(user).or_default().insert(variable);
        }
    }
    for (routine, variables) in candidates {
        for variable in bindings::assigned_first(plan.machine(routine), variables) {
            program[variable].owner = Owner::Local(routine);
        }
    }
}

/// The address of a parameter is that of its argument.
fn find_reachable(program: &Program, accesses: &[(&Place, Access)], storage: &mut [Storage]) {
    settle(|| {
        accesses.iter().fold(false, |changed, &(place, access)| {
            let is_reachable = matches!(program[place.variable].owner, Owner::Instance { .. })
                || access == Access::Handle
                || matches!(access, Access::Argument(parameter) if storage[parameter.0].is_reachable);
            let own = &mut storage[place.variable.0];
            own.is_shared |= is_reachable;
            (is_reachable && raise(&mut own.is_reachable)) | changed
        })
    });
}

/// A module's variable stays local to its code unless other code, or another activation, can use it.
fn choose_fields(program: &Program, plan: &Plan, calls: &CallGraph, storage: &mut [Storage]) {
    let resets =
        plan.statements().flat_map(|stmt| stmt.actions()).any(|action| matches!(action, Action::ResetVariables));
    for routine in program.routine_ids() {
        for (place, _) in plan.machine(routine).statements().flat_map(|stmt| stmt.accesses()) {
            let variable = &program[place.variable];
            storage[place.variable.0].is_field |= match variable.owner {
                Owner::Scratch => false,
                Owner::Static(_) => true,
                _ if !plan.machine(routine).parts.is_empty() => true,
                // As a local, an array would be allocated again for each error.
                Owner::Module(module) => {
                    resets
                        || program[module].code != routine
                        || (variable.array.is_some() && plan.reentered.contains(&module))
                }
                _ => false,
            };
        }
    }
    for stmt in program.module_ids().flat_map(|module| calls.reentered_code(module)) {
        for (place, _) in stmt.accesses() {
            storage[place.variable.0].is_field |= program[place.variable].owner != Owner::Scratch;
        }
    }
}

/// A window stays one when it is passed by reference, and a parameter can make one of its argument.
fn spread_windows(program: &Program, storage: &mut [Storage], argument: &Place, access: Access) -> bool {
    let (Access::Argument(parameter), Type::Str) = (access, argument.ty) else { return false };
    let (outer, inner) = (storage[argument.variable.0], storage[parameter.0]);
    let is_same_storage = inner.is_written || inner.is_shared || program.is_whole_array(argument);
    (outer.is_window && raise(&mut storage[parameter.0].is_window))
        || (inner.is_window && is_same_storage && raise(&mut storage[argument.variable.0].is_window))
}
