//! Which routines need a frame, and whether a handler can resume inside them.

use super::{States, Trapping};
use crate::hashed::HashSet;
use crate::ir::{
    self, Action, ExprKind, Jump, ModuleId, Program, Receiver, Resume, Routine, RoutineKind, Search, StmtKind, Trap,
    TrapScope,
};

/// What the program ever does with one module's or one procedure's handler.
#[derive(Clone, Copy, Default)]
struct Slot {
    is_set: bool,
    has_handler: bool,
    skips_inline: bool,
    has_resume: bool,
    resumes_in_place: bool,
    has_event_routine: bool,
}

impl Slot {
    /// Where an operator or a command can resume any statement, whatever handlers the program has.
    const ALWAYS_RESUMED: Self = Self {
        is_set: true,
        has_handler: true,
        skips_inline: true,
        has_resume: true,
        resumes_in_place: true,
        has_event_routine: false,
    };

    fn comes_back(self) -> bool {
        self.skips_inline || (self.has_handler && self.resumes_in_place)
    }
}

/// A slot for each routine. That of module-level code is the module's.
fn survey(program: &Program) -> Vec<Slot> {
    let mut slots = vec![Slot::default(); program.routines.len()];
    for (own, routine) in program.routines.iter().enumerate() {
        for stmt in ir::walk(&routine.body) {
            if let StmtKind::Jump(Jump::Resume(resume)) = stmt.kind {
                slots[own].has_resume = true;
                slots[own].resumes_in_place |= matches!(resume, Resume::Retry | Resume::Next);
            }
            slots[own].has_resume |= matches!(stmt.kind, StmtKind::Jump(Jump::Restart(_)));
            for action in stmt.actions() {
                match *action {
                    Action::SetTrap(scope, trap) => {
                        let slot = &mut slots
                            [if let TrapScope::Module(module) = scope { program[module].code.0 } else { own }];
                        slot.is_set |= scope == TrapScope::Activation && trap != Trap::Back;
                        slot.has_handler |= matches!(trap, Trap::Goto(_));
                        slot.skips_inline |= trap == Trap::Inline;
                    }
                    Action::Protect(_) => slots[own].has_handler = true,
                    Action::SetEventRoutine { module, .. } => slots[program[module].code.0].has_event_routine = true,
                    _ => {}
                }
            }
        }
    }
    slots
}

/// Where local handlers compete with a module's, the search must see each step
/// from one module into another, even into a routine that has no handler at all.
fn module_entrances(program: &Program, slots: &[Slot]) -> HashSet<usize> {
    let mut entrances = HashSet::default();
    let competes = |(routine, slot): (&Routine, &Slot)| {
        let module = slots[program[routine.module].code.0];
        slot.is_set && (module.has_handler || module.skips_inline)
    };
    if program.conventions.search == Search::Modules && program.routines.iter().zip(slots).any(competes) {
        for caller in &program.routines {
            for expr in ir::walk(&caller.body).flat_map(|stmt| stmt.exprs()) {
                expr.walk(&mut |expr| {
                    if let ExprKind::Call(callee, _) = expr.kind
                        && program[callee].module != caller.module
                    {
                        entrances.insert(callee.0);
                    }
                });
            }
        }
    }
    entrances
}

/// Gives each routine's trapping, and the modules that can be entered again.
pub fn decide(program: &mut Program, shape: States) -> (Vec<Trapping>, Vec<ModuleId>) {
    let slots = survey(program);
    let entrances = module_entrances(program, &slots);
    let mut decided = Vec::new();
    let mut reentered = Vec::new();
    for (index, routine) in program.routines.iter_mut().enumerate() {
        let (own, module) = match program.conventions.search {
            Search::Modules => (slots[index], slots[program.modules[routine.module.0].code.0]),
            Search::Conditions => (Slot::ALWAYS_RESUMED, Slot::default()),
            Search::Callers => (slots[index], Slot::default()),
        };
        if !own.has_handler {
            routine.body.retain(|stmt| !matches!(stmt.actions(), [Action::RequireResumed]));
        }
        let can_fail = ir::walk(&routine.body).any(|stmt| stmt.raises());
        let asks_frame =
            |kind: &ExprKind| matches!(kind, ExprKind::Intrinsic(used, _) if used.receiver == Receiver::Frame);
        let has_frame = matches!(routine.kind, RoutineKind::Module | RoutineKind::Procedure)
            && (own.is_set
                || ir::walk(&routine.body).flat_map(|stmt| stmt.exprs()).any(|expr| expr.contains(asks_frame))
                || own.has_handler
                || own.has_resume
                || own.has_event_routine
                || can_fail && (module.has_handler || module.skips_inline || entrances.contains(&index)));
        decided.push(match shape {
            _ if !has_frame => Trapping::None,
            _ if !own.comes_back() && !module.comes_back() => Trapping::Traced,
            States::Needed => Trapping::ByStep,
            States::Every => Trapping::ByState,
        });
        let calls_handler = has_frame && routine.kind == RoutineKind::Procedure && module.has_handler;
        let has_named_labels = program.conventions.search == Search::Conditions;
        if (calls_handler || own.has_event_routine || has_named_labels) && !reentered.contains(&routine.module) {
            reentered.push(routine.module);
        }
    }
    (decided, reentered)
}
