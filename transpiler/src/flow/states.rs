//! Cuts a routine into states, and drops what control cannot reach.

use super::flatten::Flattener;
use super::jumps::Jumps;
use super::parts;
use super::{Machine, State, States, Trapping};
use crate::hashed::{HashMap, HashSet};
use crate::ir::{
    self, Action, Few, Jump, LabelId, Program, RoutineId, RoutineKind, Search, Skip, Stmt, StmtKind, Type,
};

/// The labels that control can go to from `stmt`, by a jump or by a handler's "next".
pub fn references(stmt: &Stmt, trapping: Trapping) -> Few<LabelId> {
    let mut labels = stmt.targets();
    match stmt.kind {
        StmtKind::Do(_, Skip::To(label)) if trapping.resumes() && stmt.raises() => labels.push(label),
        StmtKind::Do(_, Skip::IntoLoop(label)) if trapping == Trapping::ByState && stmt.raises() => labels.push(label),
        _ => {}
    }
    labels.extend(stmt.site.successor);
    labels
}

/// `entries` are the handlers and event routines of the whole program.
pub fn build(
    program: &mut Program,
    routine: RoutineId,
    shape: States,
    trapping: Trapping,
    entries: &HashSet<LabelId>,
    state_of: &mut HashMap<LabelId, LabelId>,
) -> Machine {
    let is_code = matches!(program[routine].kind, RoutineKind::Module | RoutineKind::Procedure);
    let splits_all = is_code && shape == States::Every;
    let mut body = std::mem::take(&mut program[routine].body);
    drop_self_assignments(&mut body);
    drop_unused_labels(&mut body, trapping, entries);
    let max_size = parts::max_size(&program[routine], &body);
    let jumps = Jumps::new(&body, trapping, entries);
    body = Flattener { program, shape, jumps, max_size }.block(body);
    drop_unused_labels(&mut body, trapping, entries);

    let mut states = split(program, body, if splits_all { Some(0) } else { max_size }, trapping, state_of);
    if trapping == Trapping::ByStep && program.conventions.search == Search::Callers {
        resume_only_in_regions(&mut states, state_of);
    }
    for state in &mut states {
        if trapping == Trapping::ByState {
            name_successor(state);
        }
        if !prune(&mut state.body, state.trapping) {
            state.next = None;
        }
    }
    // Any routine can enable a module's handler, but only a procedure itself a local one.
    let entered = entries.iter().copied().filter(|_| program[routine].kind == RoutineKind::Module);
    let states = keep_reachable(states, trapping, entered, state_of);
    let mut machine = Machine { trapping, states, ..Machine::default() };
    let names_a_state = |stmt: &Stmt| {
        matches!(stmt.kind, StmtKind::Jump(Jump::Return(_)))
            || stmt.targets().iter().any(|label| state_of.contains_key(label))
    };
    machine.dispatches =
        splits_all || trapping.has_frame() || machine.states.len() > 1 || machine.statements().any(names_a_state);
    machine.parts = max_size.map(|most| parts::divide(&machine.states, most)).unwrap_or_default();
    machine.changes_state = changes_state(&machine, state_of);
    machine
}

/// Whether the code itself ever chooses a state, and not only its frame.
fn changes_state(machine: &Machine, state_of: &HashMap<LabelId, LabelId>) -> bool {
    let chooses = |stmt: &Stmt| {
        matches!(stmt.kind, StmtKind::Jump(Jump::Return(_) | Jump::Resume(_) | Jump::Restart(_)))
            || references(stmt, machine.trapping).iter().any(|label| state_of.contains_key(label))
    };
    machine.states.iter().any(|state| state.next.is_some()) || machine.statements().any(chooses)
}

/// `FOR I = I TO N` is fair BASIC, but rustc warns of `i = i`.
fn drop_self_assignments(block: &mut [Stmt]) {
    let is_idle = |action: &Action| match action {
        Action::Assign(target, value) => value
            .loaded()
            .is_some_and(|source| target.place() == Some(source) && !source.has_subscripts() && source.ty != Type::Str),
        _ => false,
    };
    for stmt in block {
        if let StmtKind::Do(actions, _) = &mut stmt.kind {
            actions.retain(|action| !is_idle(action));
        }
        stmt.blocks_mut().into_iter().for_each(|inner| drop_self_assignments(inner));
    }
}

fn drop_unused_labels(body: &mut Vec<Stmt>, trapping: Trapping, entries: &HashSet<LabelId>) {
    fn retain(block: &mut Vec<Stmt>, is_used: &impl Fn(&LabelId) -> bool) {
        block.retain(|stmt| !matches!(&stmt.kind, StmtKind::Label(label) if !is_used(label)));
        block.iter_mut().flat_map(Stmt::blocks_mut).for_each(|inner| retain(inner, is_used));
    }
    let used: HashSet<LabelId> = ir::walk(body).flat_map(|stmt| references(stmt, trapping)).collect();
    retain(body, &|label| used.contains(label) || entries.contains(label));
}

fn split(
    program: &mut Program,
    body: Vec<Stmt>,
    max_size: Option<usize>,
    trapping: Trapping,
    state_of: &mut HashMap<LabelId, LabelId>,
) -> Vec<State> {
    let mut groups = vec![(vec![program.new_label("start")], Vec::<Stmt>::new())];
    let mut size = 0;
    for stmt in body {
        let (label, own_size) = (stmt.label(), max_size.map_or(0, |_| ir::size(std::slice::from_ref(&stmt))));
        size += own_size;
        if let Some((_, current)) = groups.last_mut()
            && (label.is_some() || (own_size > 0 && max_size.is_some_and(|most| size > most)))
            && let Some(last) = current.iter().rposition(|stmt| !stmt.is_layout())
        {
            size = own_size;
            // Comments above a label are about what follows it.
            let comments = current.split_off(last + 1);
            groups.push((
                vec![label.unwrap_or_else(|| program.new_label(format!("at {}", stmt.site.line.number)))],
                comments,
            ));
        }
        if let Some((labels, current)) = groups.last_mut() {
            match label {
                Some(label) => labels.push(label),
                None => current.push(stmt),
            }
        }
    }
    let mut states: Vec<State> = Vec::new();
    for (labels, body) in groups {
        let label = *labels.iter().find(|&&label| program[label].is_written).unwrap_or(&labels[0]);
        state_of.extend(labels.iter().map(|&alias| (alias, label)));
        states.last_mut().into_iter().for_each(|previous| previous.next = Some(label));
        states.push(State { label, trapping, body, next: None });
    }
    states
}

/// Spares the guards in every state that no such region covers.
fn resume_only_in_regions(states: &mut [State], state_of: &HashMap<LabelId, LabelId>) {
    let mut open_until: Vec<LabelId> = Vec::new();
    for state in states {
        let regions = state.body.iter().filter_map(Stmt::region).filter(|region| region.comes_back);
        open_until.extend(regions.filter_map(|region| state_of.get(&region.end)));
        open_until.retain(|&end| end != state.label);
        if open_until.is_empty() {
            state.trapping = Trapping::Traced;
        }
    }
}

/// Notes where RESUME NEXT goes from a state that is one statement.
fn name_successor(state: &mut State) {
    for stmt in state.body.iter_mut().filter(|stmt| stmt.raises()) {
        stmt.site.successor = match &stmt.kind {
            StmtKind::Do(_, Skip::To(label) | Skip::IntoLoop(label)) => Some(*label),
            StmtKind::If { arms, .. } if arms[0].enters_on_skip => arms[0].body[0].targets().pop(),
            _ => state.next,
        };
    }
}

/// Drops what follows a jump, and says whether control can run off the end of `block`.
fn prune(block: &mut Vec<Stmt>, trapping: Trapping) -> bool {
    let Some(last) = block.iter_mut().position(|stmt| !falls_through(stmt, trapping)) else { return true };
    let dead = block.split_off(last + 1);
    block.extend(remains(&dead));
    false
}

fn falls_through(stmt: &mut Stmt, trapping: Trapping) -> bool {
    let inner: Vec<bool> = stmt.blocks_mut().into_iter().map(|inner| prune(inner, trapping)).collect();
    match &stmt.kind {
        StmtKind::If { .. } => inner.contains(&true),
        StmtKind::Loop { end, body, .. } => ir::walk(body).any(|stmt| references(stmt, trapping).contains(end)),
        StmtKind::Block { end, body } => {
            inner[0] || ir::walk(body).any(|stmt| references(stmt, trapping).contains(end))
        }
        StmtKind::Jump(Jump::Choose { .. }) => true,
        StmtKind::Jump(_) => trapping == Trapping::ByStep && stmt.raises(),
        _ => true,
    }
}

/// What is left of unreachable code: its comments, and a note of where it was.
pub fn remains(dead: &[Stmt]) -> Vec<Stmt> {
    let mut remains: Vec<Stmt> =
        ir::walk(dead).filter(|stmt| matches!(stmt.kind, StmtKind::Comment(_))).cloned().collect();
    let mut written = ir::walk(dead).filter(|stmt| !stmt.is_layout() && !stmt.site.is_implicit).map(|stmt| stmt.site);
    if let Some(first) = written.next() {
        let (from, to) = (first.line.number, written.last().unwrap_or(first).line.number);
        let lines = if from == to { format!("line {from}") } else { format!("lines {from} to {to}") };
        remains.push(first.with(StmtKind::Comment(format!("Left out: code that is never reached, at {lines}."))));
    }
    remains
}

/// The indices of the states that control can get to from those of `roots`.
pub fn reachable(
    states: &[State],
    roots: Vec<LabelId>,
    state_of: &HashMap<LabelId, LabelId>,
    onward: impl Fn(&Stmt) -> Few<LabelId>,
) -> HashSet<usize> {
    let index_of: HashMap<LabelId, usize> =
        states.iter().enumerate().map(|(index, state)| (state.label, index)).collect();
    let (mut reached, mut pending) = (HashSet::default(), roots);
    while let Some(label) = pending.pop() {
        if let Some(&index) = state_of.get(&label).and_then(|state| index_of.get(state))
            && reached.insert(index)
        {
            pending.extend(ir::walk(&states[index].body).flat_map(&onward).chain(states[index].next));
        }
    }
    reached
}

fn keep_reachable(
    states: Vec<State>,
    trapping: Trapping,
    entries: impl Iterator<Item = LabelId>,
    state_of: &HashMap<LabelId, LabelId>,
) -> Vec<State> {
    let roots = entries.chain([states[0].label]).collect();
    let onward = |stmt: &Stmt| references(stmt, trapping).into_iter().chain(stmt.trap_targets()).collect();
    let reached = reachable(&states, roots, state_of, onward);
    let (mut kept, mut dead) = (Vec::<State>::new(), Vec::new());
    for (index, mut state) in states.into_iter().enumerate() {
        if reached.contains(&index) {
            state.body.splice(0..0, remains(&std::mem::take(&mut dead)));
            kept.push(state);
        } else {
            dead.extend(state.body);
        }
    }
    kept.last_mut().into_iter().for_each(|last| last.body.extend(remains(&dead)));
    kept
}
