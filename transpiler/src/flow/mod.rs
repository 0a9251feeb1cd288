//! Decides how the IR becomes Rust: which routines catch errors, which states
//! each needs, and where each variable lives and how it is passed.

mod aliases;
mod bindings;
mod closures;
mod counted;
mod counters;
mod effects;
mod flatten;
mod gosubs;
mod jumps;
mod liveness;
mod parts;
mod ranges;
mod recursion;
mod results;
mod slices;
mod states;
mod steps;
mod storage;
mod structure;
mod traps;

use std::ops::Range;

pub use self::bindings::{Binding, Bindings};
pub use self::closures::Framing;
pub use self::jumps::reaches_its_end;
pub use self::recursion::Recursion;
pub use self::storage::{Passing, Storage};
use crate::hashed::{HashMap, HashSet};
use crate::ir::{self, LabelId, ModuleId, Program, Region, RoutineId, RoutineKind, Search, Stmt, VariableId};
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
    pub framing: Framing,
    pub recursion: Recursion,
    /// It returns a `Result`.
    pub can_fail: bool,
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
    let private = exposed.as_ref().map(|_| storage::private_variables(program));
    let (written, entries) = (program.routines.len(), Entries::of(program));
    let mut facts = ranges::Facts::default();
    if shape == States::Needed {
        facts = ranges::of_variables(program, exposed.as_deref().unwrap_or_default());
        program.routines.iter_mut().for_each(|routine| ranges::narrow_all(&mut routine.body, &facts));
    }
    let mut plan = Plan { exposed, ..build_machines(program, shape, &entries.all) };
    if shape == States::Needed {
        let forgetful = storage::forgetful_routines(program, &plan, &entries.all, written);
        storage::localise(program, &plan, &forgetful, written);
    }
    let mut storage = storage::place(program, &plan, &effects::CallGraph::new(program, &plan, &entries.all));
    if shape == States::Needed {
        counters::count(program, &mut plan, &entries.handlers, &mut storage, &mut facts);
    }
    if let Some((private, exposed)) = private.zip(plan.exposed.as_ref()) {
        let is_kept = |variable: &VariableId| storage[variable.0].is_field && !exposed.contains(variable);
        plan.private_fields = private.into_iter().filter(is_kept).collect();
    }
    plan.storage = storage;
    plan_calls(program, &mut plan, shape, &entries.all);
    for (routine, machine) in program.routine_ids().zip(&mut plan.machines) {
        closures::lend(program, routine, machine, &mut plan.storage);
        let is_plain =
            |result: &VariableId| plan.storage[result.0].is_plain_local() && !plan.storage[result.0].is_window;
        program[routine].result.filter(is_plain).inspect(|&result| results::return_directly(machine, result));
        machine.bindings = bindings::bind(program, routine, machine, &plan.storage);
        for state in &machine.states {
            slices::find(program, &state.body, program[routine].result, &mut plan.storage);
        }
    }
    plan
}

/// The labels of the whole program that the run-time can send control to.
struct Entries {
    all: HashSet<LabelId>,
    /// Without those that only mark out a region.
    handlers: Vec<LabelId>,
}

impl Entries {
    fn of(program: &Program) -> Self {
        let (mut all, mut handlers) = (HashSet::default(), Vec::new());
        for stmt in program.routines.iter().flat_map(|routine| ir::walk(&routine.body)) {
            all.extend(stmt.trap_targets());
            match stmt.region() {
                Some(region) => handlers.push(region.handler),
                None => handlers.extend(stmt.trap_targets()),
            }
        }
        Self { all, handlers }
    }
}

/// Gives each routine its states, once the GOSUB routines that can be are routines too.
fn build_machines(program: &mut Program, shape: States, entries: &HashSet<LabelId>) -> Plan {
    let (mut trapping, mut reentered) = traps::decide(program, shape);
    for code in Vec::from_iter(program.modules.iter().map(|module| module.code)) {
        let has_frame = trapping[code.0].has_frame();
        let may_outline = !has_frame || program.conventions.search == Search::Modules;
        if shape == States::Needed && may_outline && program[code].kind == RoutineKind::Module {
            gosubs::outline(program, code, has_frame.then_some(entries));
        }
    }
    if program.routines.len() > trapping.len() {
        (trapping, reentered) = traps::decide(program, shape);
    }
    let mut plan = Plan { reentered, ..Plan::default() };
    for (routine, trapping) in program.routine_ids().zip(trapping) {
        plan.machines.push(states::build(program, routine, shape, trapping, entries, &mut plan.state_of));
    }
    plan
}

/// Decides what depends on who calls whom: results, steps, the kind of each frame, and checks of the stack.
fn plan_calls(program: &Program, plan: &mut Plan, shape: States, entries: &HashSet<LabelId>) {
    let calls = effects::CallGraph::new(program, plan, entries);
    let sure = calls.routines_that_cannot_fail(program, plan, &plan.storage);
    let (cycles, restoring) = (calls.cycles(), calls.routines_that_restore_the_line(program, plan));
    let at_borders = calls.routines_at_borders(program);
    for (routine, machine) in program.routine_ids().zip(&mut plan.machines) {
        machine.can_fail = !sure.contains(&routine);
        machine.restores_line = machine.can_fail && restoring.contains(&routine);
        if shape == States::Needed {
            machine.framing =
                closures::framing(program, routine, machine, at_borders.contains(&routine), plan.exposed.is_some());
        }
        if let Some(&members) = cycles.get(&routine) {
            machine.recursion = recursion::plan(routine, machine, members == 1 && shape == States::Needed);
        }
        steps::number(machine, |callee| !sure.contains(&callee));
    }
}
