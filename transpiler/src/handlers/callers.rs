//! The error map where each routine asks its own regions and its own trap. A call counts as one statement that can fail.

use std::collections::{BTreeSet, HashSet};

use super::graph::{Graph, Kind, NodeId, always_fails};
use super::{ErrorMap, Exit, Handler, Key, Warning};
use crate::ir::{self, Action, Jump, LabelId, Program, Region, Resume, RoutineId, Stmt, Trap, TrapScope, Value};
use crate::source::Line;

/// Who takes an error: a region, by its index, or else the trap.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Taker {
    handler: LabelId,
    region: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Visit {
    node: NodeId,
    trap: Option<LabelId>,
    /// What that was at the last GOSUB. Only a routine that changes it has news for its callers.
    trap_at_gosub: Option<LabelId>,
    active: Option<Taker>,
}

struct Walk<'a> {
    program: &'a Program,
    graph: &'a Graph<'a>,
    /// Each comes before those around it.
    regions: Vec<Region>,
    handlers: Vec<Handler>,
    /// The lines whose errors each region takes.
    failures: Vec<BTreeSet<Line>>,
    /// Each region that passes errors on, and to whom.
    passed_on: Vec<(usize, Taker)>,
    seen: HashSet<Visit>,
    pending: Vec<Visit>,
}

fn declared_handlers(program: &Program, graph: &Graph, routine: RoutineId) -> Vec<Handler> {
    let mut handlers: Vec<Handler> = Vec::new();
    for stmt in ir::walk(&program[routine].body) {
        let ([Action::Protect(Region { handler: label, .. })] | [Action::SetTrap(_, Trap::Goto(label))]) =
            stmt.actions()
        else {
            continue;
        };
        let key = Key { scope: TrapScope::Activation, routine, label: Some(*label) };
        let index = handlers.iter().position(|known| known.key == key).unwrap_or_else(|| {
            let name = if program[*label].is_written { &program[*label].name } else { "WHEN ERROR IN" };
            let line = graph.label(*label).map_or(stmt.site.line, |entry| graph.nodes[entry].line);
            handlers.push(Handler::new(key, Some(name.into()), Some(program[routine].name.clone()), line));
            handlers.len() - 1
        });
        handlers[index].enabled_at.insert(stmt.site.line);
    }
    handlers
}

pub fn run(program: &Program, graph: &Graph) -> ErrorMap {
    ErrorMap {
        handlers: program.routine_ids().flat_map(|routine| of_routine(program, graph, routine)).collect(),
        is_partial: false,
    }
}

fn of_routine(program: &Program, graph: &Graph, routine: RoutineId) -> Vec<Handler> {
    let handlers = declared_handlers(program, graph, routine);
    let mut regions: Vec<Region> = ir::walk(&program[routine].body).filter_map(Stmt::region).collect();
    regions.reverse();
    let failures = vec![BTreeSet::new(); regions.len()];
    let start = Visit { node: graph.entries[routine.0], trap: None, trap_at_gosub: None, active: None };
    let pending = Vec::from_iter((!handlers.is_empty()).then_some(start));
    let mut walk =
        Walk { program, graph, regions, handlers, failures, passed_on: Vec::new(), seen: HashSet::new(), pending };
    while let Some(visit) = walk.pending.pop() {
        walk.step(visit);
    }
    walk.passed_on.sort_by_key(|&(region, _)| region);
    for (region, taker) in std::mem::take(&mut walk.passed_on) {
        walk.failures[region].clone().into_iter().for_each(|line| walk.note_failure(taker, line));
    }
    walk.handlers
}

impl Walk<'_> {
    fn go(&mut self, node: Option<NodeId>, visit: Visit) {
        let next = node.map(|node| Visit { node, ..visit });
        self.pending.extend(next.filter(|&next| self.seen.insert(next)));
    }

    fn go_to(&mut self, label: LabelId, visit: Visit) {
        self.go(self.graph.label(label), visit);
    }

    fn handler(&mut self, label: LabelId) -> Option<&mut Handler> {
        self.handlers.iter_mut().find(|handler| handler.key.label == Some(label))
    }

    /// Who is asked about an error at `node`, from the region at index `first` on. Nodes are numbered from the end.
    fn taker(&self, node: NodeId, first: usize, trap: Option<LabelId>) -> Option<Taker> {
        let holds =
            |region: &Region| (self.graph.label(region.end)..self.graph.label(region.start)).contains(&Some(node));
        let region = (first..self.regions.len()).find(|&index| holds(&self.regions[index]));
        region.map(|index| self.regions[index].handler).or(trap).map(|handler| Taker { handler, region })
    }

    fn note_failure(&mut self, taker: Taker, line: Line) {
        taker.region.iter().for_each(|&region| self.failures[region].extend([line]));
        self.handler(taker.handler).iter_mut().for_each(|handler| handler.reached_from.extend([line]));
    }

    fn note_exit(&mut self, visit: Visit, exit: Exit) {
        let line = self.graph.nodes[visit.node].line;
        visit
            .active
            .and_then(|active| self.handler(active.handler))
            .into_iter()
            .zip([exit])
            .for_each(|(handler, exit)| handler.exits.extend([(line, exit)]));
    }

    fn warn(&mut self, label: LabelId, visit: Visit, warning: Warning) {
        let line = self.graph.nodes[visit.node].line;
        self.handler(label).iter_mut().for_each(|handler| handler.warnings.extend([(line, warning)]));
    }

    fn step(&mut self, visit: Visit) {
        let node = &self.graph.nodes[visit.node];
        let can_fail = node.can_fail
            || matches!(node.kind, Kind::Call(callee) if ir::walk(&self.program[callee].body).any(Stmt::raises));
        let taker = (can_fail && visit.active.is_none()).then(|| self.taker(visit.node, 0, visit.trap)).flatten();
        if let Some(taker) = taker {
            self.note_failure(taker, node.line);
            self.go_to(taker.handler, Visit { active: Some(taker), ..visit });
        }
        match node.kind {
            Kind::Mark | Kind::Call(_) => {
                let starts_here =
                    |label: &LabelId| visit.active.is_none() && self.graph.label(*label) == Some(visit.node);
                let entered = self.handlers.iter().filter_map(|handler| handler.key.label).find(starts_here);
                entered.into_iter().for_each(|label| self.warn(label, visit, Warning::EnteredWithoutError));
                self.go(node.next, visit);
            }
            Kind::Do([Action::RequireResumed]) if let Some(Taker { handler, region: None }) = visit.active => {
                self.warn(handler, visit, Warning::FallsOffItsEnd);
            }
            Kind::Do([Action::SetTrap(_, Trap::Goto(label))]) => {
                self.go(node.next, Visit { trap: Some(*label), ..visit })
            }
            Kind::Do(actions)
                if visit.active.is_some() && (always_fails(actions) || matches!(actions, [Action::SetTrap(..)])) =>
            {
                self.note_exit(visit, Exit::GivesUp);
            }
            Kind::Do([Action::SetTrap(..)]) => self.go(node.next, Visit { trap: None, ..visit }),
            Kind::Do(_) => self.go(node.next, visit),
            Kind::Test(condition, body) => {
                let known = condition.known.as_ref().map(|value| *value == Value::Bool(true));
                self.go(Some(body).filter(|_| known != Some(false)), visit);
                self.go(node.next.filter(|_| known != Some(true)), visit);
            }
            Kind::Jump(jump) => self.jump(visit, jump),
        }
    }

    fn jump(&mut self, visit: Visit, jump: &Jump) {
        let (next, called) = (self.graph.nodes[visit.node].next, Visit { trap_at_gosub: visit.trap, ..visit });
        match jump {
            Jump::Goto(label) => self.go_to(*label, visit),
            Jump::Gosub { target, .. } => {
                self.go_to(*target, called);
                self.go(next, visit);
            }
            Jump::Choose { targets, .. } => {
                targets.iter().for_each(|&target| self.go_to(target, called));
                self.go(next, visit);
            }
            Jump::Return(_) if visit.trap != visit.trap_at_gosub => self
                .graph
                .gosub_returns(self.graph.nodes[visit.node].routine)
                .for_each(|back| self.go(Some(back), visit)),
            Jump::Return(_) => {}
            Jump::Leave => self.note_exit(visit, Exit::LeavesProcedure),
            Jump::End(_) => self.note_exit(visit, Exit::Ends),
            Jump::Restart(_) => self.note_exit(visit, Exit::Restarts),
            Jump::Resume(resume) => self.resume(visit, *resume),
        }
    }

    fn resume(&mut self, visit: Visit, resume: Resume) {
        let (region, cleared) = (visit.active.and_then(|active| active.region), Visit { active: None, ..visit });
        let exit = match (resume, region) {
            (Resume::At(label), _) => {
                self.go_to(label, cleared);
                Exit::At(
                    self.program[label].name.clone(),
                    self.graph.nodes[self.graph.label(label).unwrap_or(visit.node)].line,
                )
            }
            (Resume::Onward, Some(region)) => {
                self.go_to(self.regions[region].after, cleared);
                Exit::Onward
            }
            (Resume::Decline, Some(region)) => {
                // The statement that marks the region stands for any in it.
                let inside =
                    self.graph.label(self.regions[region].start).and_then(|start| self.graph.nodes[start].next);
                if let Some(taker) = inside.and_then(|inside| self.taker(inside, region + 1, visit.trap)) {
                    self.passed_on.push((region, taker));
                    self.go_to(taker.handler, Visit { active: Some(taker), ..visit });
                }
                Exit::GivesUp
            }
            (Resume::Retry, _) => Exit::Retry,
            _ => Exit::Next,
        };
        self.note_exit(visit, exit);
    }
}
