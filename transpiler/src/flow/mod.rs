//! Decides how the IR becomes Rust: which routines catch errors, which states
//! each needs, and where each variable lives and how it is passed.

mod aliases;
mod bindings;
mod counters;
mod effects;
mod flatten;
mod gosubs;
mod jumps;
mod parts;
mod ranges;
mod slices;
mod states;
mod steps;
mod storage;
mod structure;
mod traps;

use std::collections::{HashMap, HashSet};
use std::ops::Range;

pub use self::bindings::{Binding, Bindings};
pub use self::storage::{Passing, Storage};
use crate::ir::{self, LabelId, ModuleId, Program, Region, RoutineId, RoutineKind, Search, Stmt, StmtKind, VariableId};
use crate::named::Named;

/// How many states each procedure's machine has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum States {
    /// One wherever control can arrive from elsewhere
    #[default]
    Needed,
    /// One for each statement
    Every,
}

impl Named for States {
    const NAMES: &[(&str, Self, &str)] = &[
        ("needed", Self::Needed, "One wherever control can arrive from elsewhere"),
        ("every", Self::Every, "One for each statement"),
    ];
}

/// What a routine does about errors.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Trapping {
    /// They leave it by `?`.
    #[default]
    None,
    /// It has a frame, but no handler comes back to the failed statement.
    Traced,
    /// It resumes by seeking a step inside a state.
    ByStep,
    /// It resumes at the state that each statement has.
    ByState,
}

impl Trapping {
    pub fn has_frame(self) -> bool {
        self != Self::None
    }

    fn resumes(self) -> bool {
        matches!(self, Self::ByStep | Self::ByState)
    }
}

pub(crate) struct State {
    pub label: LabelId,
    /// The machine's, unless no handler comes back into this state.
    pub trapping: Trapping,
    pub body: Vec<Stmt>,
    /// Where it goes on to, unless it always jumps.
    pub next: Option<LabelId>,
}

#[derive(Default)]
pub(crate) struct Machine {
    pub trapping: Trapping,
    /// The first is where it starts.
    pub states: Vec<State>,
    /// False where one state suffices and nothing names it, so that it is plain Rust.
    pub dispatches: bool,
    /// False where only its frame ever chooses a state, so that it needs no loop.
    pub changes_state: bool,
    /// The states of each function that it is divided into, if it is.
    pub parts: Vec<Range<usize>>,
    /// Its frame runs it as a closure, of which it makes a copy with no guards.
    pub is_closure: bool,
    /// No search for a handler needs to see its frame before an error gets there.
    pub has_lazy_frame: bool,
    pub is_recursive: bool,
    /// It returns a `Result`.
    pub can_fail: bool,
    /// Its caller may still fail, and be reported, at the line that it had marked.
    pub restores_line: bool,
    /// It keeps its line to itself until it fails.
    pub marks_locally: bool,
    pub bindings: Bindings,
}

impl Machine {
    /// Each comes before those around it.
    pub fn regions(&self, plan: &Plan) -> Vec<Region> {
        let mut regions: Vec<Region> = self.statements().filter_map(Stmt::region).collect();
        regions.reverse();
        regions.sort_by_cached_key(|region| {
            self.states.iter().position(|state| plan.state_of(region.end) == Some(state.label))
        });
        regions
    }

    pub fn statements(&self) -> impl Iterator<Item = &Stmt> {
        self.states.iter().flat_map(|state| ir::walk(&state.body))
    }
}

#[derive(Default)]
pub(crate) struct Plan {
    machines: Vec<Machine>,
    storage: Vec<Storage>,
    /// The state that each label is the start of. Labels side by side share one.
    state_of: HashMap<LabelId, LabelId>,
    /// The modules whose code can run on top of other code.
    pub reentered: Vec<ModuleId>,
    /// `None` unless the program has a host.
    pub exposed: Option<Vec<VariableId>>,
    /// The fields that are the main program's alone, which a host's second run must find at zero.
    pub private_fields: Vec<VariableId>,
}

impl Plan {
    pub fn machine(&self, routine: RoutineId) -> &Machine {
        &self.machines[routine.0]
    }

    pub fn storage(&self, variable: VariableId) -> &Storage {
        &self.storage[variable.0]
    }

    pub fn state_of(&self, label: LabelId) -> Option<LabelId> {
        self.state_of.get(&label).copied()
    }

    pub fn statements(&self) -> impl Iterator<Item = &Stmt> {
        self.machines.iter().flat_map(Machine::statements)
    }
}

/// Moves each routine's body out of `program` and into its machine.
/// If Rust code will call the program, `exposed` lists the variables that it can reach.
pub(crate) fn plan(program: &mut Program, shape: States, exposed: Option<Vec<VariableId>>) -> Plan {
    if shape == States::Needed {
        program.routines.iter_mut().for_each(|routine| ranges::narrow_all(&mut routine.body));
    }
    let (mut trapping, mut reentered) = traps::decide(program, shape);
    let (private, written) = (storage::private_variables(program), program.routines.len());
    let entries: HashSet<LabelId> =
        program.routines.iter().flat_map(|routine| ir::walk(&routine.body)).flat_map(Stmt::trap_targets).collect();
    for code in Vec::from_iter(program.modules.iter().map(|module| module.code)) {
        let has_frame = trapping[code.0].has_frame();
        let may_outline = !has_frame || program.conventions.search == Search::Modules;
        if shape == States::Needed && may_outline && program[code].kind == RoutineKind::Module {
            gosubs::outline(program, code, has_frame.then_some(&entries));
        }
    }
    if program.routines.len() > written {
        (trapping, reentered) = traps::decide(program, shape);
    }
    let mut plan = Plan { reentered, exposed, ..Plan::default() };
    for (routine, trapping) in program.routine_ids().zip(trapping) {
        let mut machine = states::build(program, routine, shape, trapping, &entries, &mut plan.state_of);
        if trapping == Trapping::ByStep {
            steps::number(&mut machine);
        }
        if trapping.has_frame() && program.conventions.search == Search::Modules && shape == States::Needed {
            machine.has_lazy_frame = traps::may_be_lazy(program, routine, &machine);
            let repeats = |stmt: &Stmt| matches!(stmt.kind, StmtKind::Loop { .. }) || stmt.goto().is_some();
            let may_be_hot = machine.has_lazy_frame || machine.statements().any(repeats);
            machine.is_closure = may_be_hot && parts::is_small(&machine.states);
        }
        plan.machines.push(machine);
    }
    if shape == States::Needed {
        let forgetful = storage::forgetful_routines(program, &plan, &entries, written);
        storage::localise(program, &plan, &forgetful, written);
    }
    let mut storage = storage::place(program, &plan, &effects::CallGraph::new(program, &plan, &entries));
    for (routine, machine) in program.routine_ids().zip(&mut plan.machines) {
        if !machine.trapping.has_frame() {
            counters::count(program, machine, program[routine].result, &mut storage);
        }
    }
    let calls = effects::CallGraph::new(program, &plan, &entries);
    let sure = calls.routines_that_cannot_fail(program, &plan, &storage);
    let (recursive, restoring) = (calls.recursive_routines(), calls.routines_that_restore_the_line(program, &plan));
    if let Some(exposed) = &plan.exposed {
        let is_kept = |variable: &VariableId| storage[variable.0].is_field && !exposed.contains(variable);
        plan.private_fields = private.into_iter().filter(is_kept).collect();
    }
    plan.storage = storage;
    for (routine, machine) in program.routine_ids().zip(&mut plan.machines) {
        machine.is_recursive = recursive.contains(&routine);
        machine.can_fail = !sure.contains(&routine);
        machine.marks_locally = machine.is_recursive
            && program[routine].kind == RoutineKind::Procedure
            && effects::only_computes(routine, machine, &sure);
        machine.restores_line = machine.can_fail && !machine.marks_locally && restoring.contains(&routine);
        machine.bindings = bindings::bind(program, routine, machine, &plan.storage);
        for state in &machine.states {
            slices::find(program, &state.body, program[routine].result, &mut plan.storage);
        }
    }
    plan
}
