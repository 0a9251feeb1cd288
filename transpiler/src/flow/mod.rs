//! Decides how the IR becomes Rust: which routines catch errors, which states
//! each needs, and where each variable lives and how it is passed.

mod aliases;
mod bindings;
mod effects;
mod flatten;
mod states;
mod steps;
mod storage;
mod traps;

use std::collections::HashMap;

pub use self::bindings::{Binding, Bindings};
pub use self::storage::{Passing, Storage};
use crate::ir::{self, LabelId, ModuleId, Program, Region, RoutineId, Stmt, VariableId};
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
    pub is_recursive: bool,
    /// Its caller may still fail, and be reported, at the line that it had marked.
    pub restores_line: bool,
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

pub(crate) struct Plan {
    machines: Vec<Machine>,
    storage: Vec<Storage>,
    /// The state that each label is the start of. Labels side by side share one.
    state_of: HashMap<LabelId, LabelId>,
    /// The modules whose code can run on top of other code.
    pub reentered: Vec<ModuleId>,
    /// `None` unless the program has a host.
    pub exposed: Option<Vec<VariableId>>,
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
    let (trapping, reentered) = traps::decide(program, shape);
    let entries =
        program.routines.iter().flat_map(|routine| ir::walk(&routine.body)).flat_map(Stmt::trap_targets).collect();
    let mut plan = Plan { machines: Vec::new(), storage: Vec::new(), state_of: HashMap::new(), reentered, exposed };
    for (routine, trapping) in program.routine_ids().zip(trapping) {
        let mut machine = states::build(program, routine, shape, trapping, &entries, &mut plan.state_of);
        if trapping == Trapping::ByStep {
            steps::number(&mut machine);
        }
        plan.machines.push(machine);
    }
    let calls = effects::CallGraph::new(program, &plan, &entries);
    let storage = storage::place(program, &plan, &calls);
    let (recursive, restoring) = (calls.recursive_routines(), calls.routines_that_restore_the_line(program, &plan));
    plan.storage = storage;
    for (routine, machine) in program.routine_ids().zip(&mut plan.machines) {
        machine.is_recursive = recursive.contains(&routine);
        machine.restores_line = restoring.contains(&routine);
        machine.bindings = bindings::bind(program, routine, machine, &plan.storage);
    }
    plan
}
