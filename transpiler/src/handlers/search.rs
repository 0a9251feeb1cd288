//! Follows every path through the program with the state of its traps.
//!
//! A *run* is one entry to a procedure, GOSUB routine or handler, with one such
//! state. Each run is followed once, and its ways out are handed to all its callers.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::rc::Rc;

use super::graph::{Graph, Kind, NodeId, always_fails};
use super::{ErrorMap, Exit, Handler, Key, Warning};
use crate::ir::{Action, Jump, LabelId, ModuleId, Program, Resume, RoutineId, RoutineKind, Trap, TrapScope, Value};

/// Bounds the time and memory that one program can take.
const MAX_VISITS: usize = 2_000_000;

type HandlerId = usize;
type RunId = usize;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Asked {
    Local(HandlerId),
    Module(ModuleId),
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Traps {
    /// What each module has enabled.
    modules: Vec<Option<HandlerId>>,
    local: Option<HandlerId>,
    /// The handler whose code this is.
    active: Option<HandlerId>,
    /// Who is asked after `local`, in order.
    outer: Vec<Asked>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Visit {
    run: RunId,
    node: NodeId,
    traps: Rc<Traps>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum WayOut {
    Leave,
    Return(Option<LabelId>),
}

#[derive(Default)]
struct Run {
    callers: Vec<Visit>,
    ways_out: Vec<(WayOut, Rc<Traps>)>,
}

/// How a handler gets back: whether to the next statement, and what its module has enabled by then.
type Resumption = (bool, Option<HandlerId>);

#[derive(Default)]
struct Traffic {
    failures: Vec<Visit>,
    resumptions: Vec<Resumption>,
    is_asked_about: bool,
}

struct Search<'a> {
    program: &'a Program,
    graph: &'a Graph<'a>,
    /// Whether an error inside a handler can reach another.
    handlers: Vec<Handler>,
    traffic: Vec<Traffic>,
    runs: Vec<Run>,
    run_ids: HashMap<(NodeId, Rc<Traps>), RunId>,
    seen: HashSet<Visit>,
    pending: Vec<Visit>,
}

fn key(program: &Program, routine: RoutineId, scope: TrapScope, trap: Trap) -> Option<Key> {
    let routine = if let TrapScope::Module(module) = scope { program[module].code } else { routine };
    match trap {
        Trap::Off | Trap::Back => None,
        Trap::Inline => Some(Key { scope, routine, label: None }),
        Trap::Goto(label) => Some(Key { scope, routine, label: Some(label) }),
    }
}

fn declared_handlers(program: &Program, graph: &Graph) -> Vec<Handler> {
    let mut handlers: Vec<Handler> = Vec::new();
    for node in graph.nodes.iter().rev() {
        let Kind::Do(&[Action::SetTrap(scope, trap)]) = node.kind else { continue };
        let Some(key) = key(program, node.routine, scope, trap) else { continue };
        if let Some(known) = handlers.iter_mut().find(|known| known.key == key) {
            known.enabled_at.insert(node.line);
            continue;
        }
        let label = key.label.map(|label| program[label].name.clone());
        let procedure = (scope == TrapScope::Activation).then(|| program[node.routine].name.clone());
        let line = key.label.and_then(|label| graph.label(label)).map_or(node.line, |entry| graph.nodes[entry].line);
        handlers.push(Handler { enabled_at: BTreeSet::from([node.line]), ..Handler::new(key, label, procedure, line) });
    }
    handlers
}

pub fn run(program: &Program, graph: &Graph) -> ErrorMap {
    let handlers = declared_handlers(program, graph);
    if handlers.is_empty() {
        return ErrorMap::default();
    }
    let traffic = handlers.iter().map(|_| Traffic::default()).collect();
    let (runs, run_ids, seen, pending) = Default::default();
    let mut search = Search { program, graph, handlers, traffic, runs, run_ids, seen, pending };
    search.follow(program[ModuleId(0)].code);
    // A host may call the procedures that the program does not.
    let called: HashSet<RoutineId> = search.seen.iter().map(|visit| graph.nodes[visit.node].routine).collect();
    let is_left = |routine: &RoutineId| program[*routine].kind == RoutineKind::Procedure && !called.contains(routine);
    program.routine_ids().filter(is_left).for_each(|routine| search.follow(routine));

    for (handler, traffic) in search.handlers.iter_mut().zip(&search.traffic) {
        if handler.label.is_none() && !handler.reached_from.is_empty() && !traffic.is_asked_about {
            handler.warnings.insert((handler.line, Warning::SwallowsErrors));
        }
    }
    ErrorMap { is_partial: !search.pending.is_empty(), handlers: search.handlers }
}

impl Search<'_> {
    fn follow(&mut self, routine: RoutineId) {
        let (modules, outer) =
            (vec![None; self.program.modules.len()], vec![Asked::Module(self.program[routine].module)]);
        self.start(self.graph.entries[routine.0], Traps { modules, local: None, active: None, outer });
        while self.seen.len() < MAX_VISITS
            && let Some(visit) = self.pending.pop()
        {
            self.step(&visit);
        }
    }

    fn go(&mut self, run: RunId, node: Option<NodeId>, traps: &Rc<Traps>) {
        let Some(visit) = node.map(|node| Visit { run, node, traps: traps.clone() }) else { return };
        if self.seen.insert(visit.clone()) {
            self.pending.push(visit);
        }
    }

    fn start(&mut self, node: NodeId, traps: Traps) -> RunId {
        let traps = Rc::new(traps);
        let run = *self.run_ids.entry((node, traps.clone())).or_insert_with(|| {
            self.runs.push(Run::default());
            self.runs.len() - 1
        });
        self.go(run, Some(node), &traps);
        run
    }

    fn call(&mut self, caller: &Visit, node: Option<NodeId>, traps: Traps) {
        let Some(run) = node.map(|node| self.start(node, traps)) else { return };
        self.runs[run].callers.push(caller.clone());
        for (way, traps) in self.runs[run].ways_out.clone() {
            self.come_back(caller, way, &traps);
        }
    }

    fn leave(&mut self, run: RunId, way: WayOut, traps: &Rc<Traps>) {
        if !self.runs[run].ways_out.contains(&(way, traps.clone())) {
            self.runs[run].ways_out.push((way, traps.clone()));
            self.runs[run].callers.clone().iter().for_each(|caller| self.come_back(caller, way, traps));
        }
    }

    fn come_back(&mut self, caller: &Visit, way: WayOut, traps: &Rc<Traps>) {
        let node = &self.graph.nodes[caller.node];
        match (&node.kind, way) {
            (Kind::Call(_), WayOut::Leave) => {
                let traps = Traps { modules: traps.modules.clone(), ..(*caller.traps).clone() };
                self.go(caller.run, node.next, &Rc::new(traps));
            }
            (Kind::Call(_), WayOut::Return(_)) => {}
            (_, WayOut::Leave) => self.leave(caller.run, way, traps),
            (_, WayOut::Return(label)) => {
                self.go(caller.run, label.map_or(node.next, |label| self.graph.label(label)), traps)
            }
        }
    }

    /// Who would be asked to take an error, in order. Nobody comes after a local handler.
    fn asked(&self, traps: &Traps) -> Vec<Asked> {
        let busy = traps.active.map(|active| self.handlers[active].key.scope);
        if busy.is_some() && !self.program.conventions.handlers_nest {
            return Vec::new();
        }
        let local = traps.local.filter(|_| busy != Some(TrapScope::Activation)).map(Asked::Local);
        let is_free =
            |asked: &Asked| !matches!(*asked, Asked::Module(module) if busy == Some(TrapScope::Module(module)));
        local.map_or_else(|| traps.outer.iter().copied().filter(is_free).collect(), |local| vec![local])
    }

    fn taker(&self, traps: &Traps) -> Option<HandlerId> {
        self.asked(traps).into_iter().find_map(|asked| match asked {
            Asked::Local(handler) => Some(handler),
            Asked::Module(module) => traps.modules[module.0],
        })
    }

    fn fail(&mut self, visit: &Visit) {
        let (node, Some(taker)) = (&self.graph.nodes[visit.node], self.taker(&visit.traps)) else { return };
        self.handlers[taker].reached_from.insert(node.line);
        let Key { scope, routine, label } = self.handlers[taker].key;
        let Some(entry) = label.and_then(|label| self.graph.label(label)) else {
            return self.go(visit.run, node.next, &visit.traps);
        };
        let traps = Traps { active: Some(taker), ..(*visit.traps).clone() };
        if routine == node.routine {
            self.go(visit.run, Some(entry), &Rc::new(traps));
        } else {
            let local = (scope == TrapScope::Activation).then_some(taker);
            self.start(entry, Traps { local, outer: vec![Asked::Module(self.program[routine].module)], ..traps });
        }
        self.traffic[taker].failures.push(visit.clone());
        self.traffic[taker]
            .resumptions
            .clone()
            .into_iter()
            .for_each(|resumption| self.resume(taker, visit, resumption));
    }

    fn module_of(&self, handler: HandlerId) -> ModuleId {
        self.program[self.handlers[handler].key.routine].module
    }

    fn resume(&mut self, handler: HandlerId, failure: &Visit, (goes_on, enabled): Resumption) {
        let mut traps = (*failure.traps).clone();
        traps.modules[self.module_of(handler).0] = enabled;
        let node = if goes_on { self.graph.nodes[failure.node].next } else { Some(failure.node) };
        self.go(failure.run, node, &Rc::new(traps));
    }

    fn note_exit(&mut self, visit: &Visit, exit: Exit) {
        if let Some(active) = visit.traps.active {
            self.handlers[active].exits.insert((self.graph.nodes[visit.node].line, exit));
        }
    }

    fn step(&mut self, visit: &Visit) {
        let (node, traps) = (&self.graph.nodes[visit.node], &visit.traps);
        if let Some(taker) = node.asks_what_failed.then(|| self.taker(traps)).flatten() {
            self.traffic[taker].is_asked_about = true;
        }
        if node.can_fail {
            self.fail(visit);
        }
        match node.kind {
            Kind::Mark => {
                let starts_here = |handler: &&mut Handler| {
                    handler.key.label.and_then(|label| self.graph.label(label)) == Some(visit.node)
                };
                for handler in self.handlers.iter_mut().filter(|_| traps.active.is_none()).filter(starts_here) {
                    handler.warnings.insert((node.line, Warning::EnteredWithoutError));
                }
                self.go(visit.run, node.next, traps);
            }
            Kind::Call(callee) => {
                let (module, mut outer) = (self.program[callee].module, self.asked(traps));
                if module != self.program[node.routine].module
                    && (self.program.conventions.handlers_nest || traps.active.is_none())
                {
                    outer.retain(|&asked| asked != Asked::Module(module));
                    outer.insert(0, Asked::Module(module));
                }
                let entry = Some(self.graph.entries[callee.0]);
                self.call(visit, entry, Traps { modules: traps.modules.clone(), local: None, active: None, outer });
            }
            Kind::Do(actions) => self.act(visit, actions),
            Kind::Test(condition, body) => {
                let known = condition.known.as_ref().map(|value| *value == Value::Bool(true));
                self.go(visit.run, Some(body).filter(|_| known != Some(false)), traps);
                self.go(visit.run, node.next.filter(|_| known != Some(true)), traps);
            }
            Kind::Jump(jump) => self.jump(visit, jump),
        }
    }

    fn act(&mut self, visit: &Visit, actions: &[Action]) {
        let node = &self.graph.nodes[visit.node];
        let mut traps = visit.traps.clone();
        for action in actions {
            match *action {
                Action::SetTrap(scope, trap) => {
                    let key = key(self.program, node.routine, scope, trap);
                    let handler = self.handlers.iter().position(|known| Some(known.key) == key);
                    match scope {
                        TrapScope::Activation => Rc::make_mut(&mut traps).local = handler,
                        TrapScope::Module(module) => Rc::make_mut(&mut traps).modules[module.0] = handler,
                    }
                    if trap == Trap::Off && traps.active.is_some_and(|active| self.handlers[active].key.scope == scope)
                    {
                        self.note_exit(visit, Exit::GivesUp);
                        return self.fail(visit);
                    }
                }
                Action::RequireResumed => {
                    if let Some(active) = traps.active {
                        self.handlers[active].warnings.insert((node.line, Warning::FallsOffItsEnd));
                        return;
                    }
                }
                Action::ResetVariables => Rc::make_mut(&mut traps).modules.fill(None),
                Action::PollEvents if traps.active.is_none() => {
                    for (module, entry) in self.graph.event_routines() {
                        let interrupted = Traps { local: None, outer: vec![Asked::Module(module)], ..(*traps).clone() };
                        self.start(entry, interrupted);
                    }
                }
                _ => {}
            }
        }
        if always_fails(actions) { self.note_exit(visit, Exit::GivesUp) } else { self.go(visit.run, node.next, &traps) }
    }

    fn jump(&mut self, visit: &Visit, jump: &Jump) {
        let (graph, run, traps) = (self.graph, visit.run, &visit.traps);
        match *jump {
            Jump::Goto(label) => self.go(run, graph.label(label), traps),
            Jump::Gosub { target, .. } => self.call(visit, graph.label(target), (**traps).clone()),
            Jump::Choose { ref targets, back, .. } => {
                for target in targets.iter().map(|&target| graph.label(target)) {
                    if back.is_some() {
                        self.call(visit, target, (**traps).clone())
                    } else {
                        self.go(run, target, traps)
                    }
                }
                self.go(run, graph.nodes[visit.node].next, traps);
            }
            Jump::Return(label) => self.leave(run, WayOut::Return(label), traps),
            Jump::Leave => {
                self.note_exit(visit, Exit::LeavesProcedure);
                self.leave(run, WayOut::Leave, traps);
            }
            Jump::Restart(_) => self.note_exit(visit, Exit::Restarts),
            Jump::End(_) => self.note_exit(visit, Exit::Ends),
            Jump::Resume(resume) => match (traps.active, resume) {
                (None, _) => self.fail(visit),
                (Some(_), Resume::At(label)) => {
                    let Some(target) = graph.label(label) else { return };
                    self.note_exit(visit, Exit::At(self.program[label].name.clone(), graph.nodes[target].line));
                    self.go(run, Some(target), &Rc::new(Traps { active: None, ..(**traps).clone() }));
                }
                (Some(active), _) => {
                    self.note_exit(visit, if resume == Resume::Next { Exit::Next } else { Exit::Retry });
                    let resumption = (resume == Resume::Next, traps.modules[self.module_of(active).0]);
                    if !self.traffic[active].resumptions.contains(&resumption) {
                        self.traffic[active].resumptions.push(resumption);
                        self.traffic[active]
                            .failures
                            .clone()
                            .iter()
                            .for_each(|failure| self.resume(active, failure, resumption));
                    }
                }
            },
        }
    }
}
