//! The error map where a test follows each statement that can fail, and an ordinary jump leads to the handler.

use std::collections::HashSet;

use super::graph::{Graph, Kind, NodeId};
use super::{Exit, Handler, Key, Warning};
use crate::ir::{Expr, ExprKind, Jump, LabelId, PlainHandler, Program, RoutineId, TrapScope};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Visit {
    node: NodeId,
    /// These two are indices of handlers.
    trap: Option<usize>,
    active: Option<usize>,
    /// The trap at the last GOSUB. Only a routine that changes it has news for its callers.
    trap_at_gosub: Option<usize>,
}

struct Walk<'a> {
    program: &'a Program,
    graph: &'a Graph<'a>,
    routine: RoutineId,
    handlers: Vec<Handler>,
    /// The nodes that follow the tests, where RESUME NEXT leads.
    after_tests: HashSet<NodeId>,
    seen: HashSet<Visit>,
    pending: Vec<Visit>,
}

/// The operands of the run-time's `name`, if the node calls that.
fn operands<'p>(kind: &Kind<'p>, name: &str) -> Option<&'p [Expr]> {
    let mut found = None;
    for expr in kind.exprs() {
        expr.walk(&mut |expr| match &expr.kind {
            ExprKind::Intrinsic(used, operands) if used.name == name => found = Some(&operands[..]),
            _ => {}
        });
    }
    found
}

pub fn handlers(program: &Program, graph: &Graph, routine: RoutineId) -> Vec<Handler> {
    let declared = |&PlainHandler { label, region }: &PlainHandler| {
        let key = Key { scope: TrapScope::Activation, routine, label: Some(label) };
        let name = if region.is_some() { "CATCH" } else { &program[label].name };
        let line = graph.label(label).map_or(program[routine].line, |entry| graph.nodes[entry].line);
        let mut handler = Handler::new(key, Some(name.into()), Some(program[routine].name.clone()), line);
        handler.enabled_at.extend(region.map(|(line, _)| line));
        handler
    };
    let handlers: Vec<_> = program[routine].plain_handlers.iter().map(declared).collect();
    let start = Visit { node: graph.entries[routine.0], trap: None, active: None, trap_at_gosub: None };
    let (pending, (after_tests, seen)) = (Vec::from_iter((!handlers.is_empty()).then_some(start)), Default::default());
    let mut walk = Walk { program, graph, routine, handlers, after_tests, seen, pending };
    while let Some(visit) = walk.pending.pop() {
        walk.step(visit);
    }
    for (handler, declared) in walk.handlers.iter_mut().zip(&program[routine].plain_handlers) {
        if let Some((_, end)) = declared.region.filter(|_| !handler.reached_from.is_empty()) {
            note_ways_out_of_catch(program, graph, handler, [declared.label, end]);
        }
    }
    walk.handlers
}

fn note_ways_out_of_catch(program: &Program, graph: &Graph, handler: &mut Handler, labels: [LabelId; 2]) {
    let [Some(start), Some(end)] = labels.map(|label| graph.label(label)) else { return };
    // Nodes are numbered from the end.
    let (inside, mut seen, mut pending) = (end..=start, HashSet::new(), vec![start]);
    if graph.nodes[inside.clone()].iter().all(|node| matches!(node.kind, Kind::Mark)) {
        handler.warnings.insert((handler.line, Warning::SwallowsErrors));
    }
    while let Some(at) = pending.pop() {
        let node = &graph.nodes[at];
        let exit = match node.kind {
            _ if !seen.insert(at) => continue,
            _ if at == end => Exit::Onward,
            Kind::Jump(Jump::Leave) => Exit::LeavesProcedure,
            Kind::Jump(Jump::End(_)) => Exit::Ends,
            Kind::Jump(Jump::Return(None)) => Exit::Returns,
            Kind::Jump(&Jump::Goto(label)) => match graph.label(label) {
                Some(target) if !inside.contains(&target) => {
                    Exit::At(program[label].name.clone(), graph.nodes[target].line)
                }
                target => {
                    pending.extend(target);
                    continue;
                }
            },
            _ => {
                pending.extend(node.next.into_iter().chain(node.kind.branch()));
                continue;
            }
        };
        handler.exits.insert((node.line, exit));
    }
}

impl Walk<'_> {
    fn go(&mut self, node: Option<NodeId>, visit: Visit) {
        let next = node.map(|node| Visit { node, ..visit });
        self.pending.extend(next.filter(|&next| self.seen.insert(next)));
    }

    fn note_exit(&mut self, visit: Visit, exit: Exit) {
        if let Some(active) = visit.active {
            self.handlers[active].exits.insert((self.graph.nodes[visit.node].line, exit));
        }
    }

    fn entry(&self, handler: usize) -> Option<NodeId> {
        self.graph.label(self.handlers[handler].key.label?)
    }

    fn step(&mut self, mut visit: Visit) {
        let node = &self.graph.nodes[visit.node];
        let calls = |name| operands(&node.kind, name).is_some();
        if let Some([_, number]) = operands(&node.kind, "on_error") {
            visit.trap = number.known_integer().and_then(|number| usize::try_from(number - 1).ok());
            visit.trap.iter().for_each(|&trap| self.handlers[trap].enabled_at.extend([node.line]));
        }
        if calls("clear") || (calls("resume") && matches!(node.kind, Kind::Do(_))) {
            let next = node.next.map(|next| &self.graph.nodes[next]).filter(|next| next.line == node.line);
            let exit = match next.map(|next| &next.kind) {
                Some(&Kind::Jump(&Jump::Goto(label))) => {
                    let target = self.graph.label(label).map_or(node.line, |target| self.graph.nodes[target].line);
                    Exit::At(self.program[label].name.clone(), target)
                }
                _ => Exit::Flushes,
            };
            self.note_exit(visit, exit);
            visit.active = None;
        }
        match node.kind {
            Kind::Test(..) if calls("traps") => {
                self.after_tests.extend(node.next);
                if let (Some(trap), None) = (visit.trap, visit.active) {
                    self.handlers[trap].reached_from.insert(node.line);
                    self.go(self.entry(trap), Visit { active: Some(trap), ..visit });
                }
                self.go(node.next, visit);
            }
            Kind::Test(_, body) => {
                if let (true, &Kind::Jump(&Jump::Goto(catch))) = (calls("catches"), &self.graph.nodes[body].kind) {
                    let handler = self.handlers.iter_mut().find(|handler| handler.key.label == Some(catch));
                    handler.into_iter().for_each(|handler| handler.reached_from.extend([node.line]));
                }
                [Some(body), node.next].into_iter().for_each(|next| self.go(next, visit));
            }
            Kind::Jump(Jump::Choose { targets, .. }) if calls("resume") => self.resume(visit, targets),
            Kind::Jump(jump) => self.jump(visit, jump),
            _ => {
                let declared = &self.program[self.routine].plain_handlers;
                let starts_here = |&own: &usize| declared[own].region.is_none() && self.entry(own) == Some(visit.node);
                if let Some(entered) = (0..declared.len()).find(starts_here).filter(|_| visit.active.is_none()) {
                    self.handlers[entered].warnings.insert((node.line, Warning::EnteredWithoutError));
                }
                self.go(node.next, visit);
            }
        }
    }

    /// RESUME and RESUME NEXT, which do nothing outside a handler.
    fn resume(&mut self, visit: Visit, targets: &[LabelId]) {
        if visit.active.is_none() {
            return self.go(self.graph.nodes[visit.node].next, visit);
        }
        let targets = targets.iter().filter_map(|&target| self.graph.label(target));
        let goes_on = targets.clone().any(|target| self.after_tests.contains(&target));
        self.note_exit(visit, if goes_on { Exit::Next } else { Exit::Retry });
        // With the trap as it was, those statements have been followed already.
        if visit.trap != visit.active {
            let reached = &self.handlers[visit.active.unwrap_or_default()].reached_from;
            let failed: Vec<_> = targets.filter(|&target| reached.contains(&self.graph.nodes[target].line)).collect();
            failed.into_iter().for_each(|target| self.go(Some(target), Visit { active: None, ..visit }));
        }
    }

    fn jump(&mut self, visit: Visit, jump: &Jump) {
        let (graph, called) = (self.graph, Visit { trap_at_gosub: visit.trap, ..visit });
        match *jump {
            Jump::Goto(label) | Jump::Return(Some(label)) => self.go(graph.label(label), visit),
            Jump::Gosub { target, back } => {
                self.go(graph.label(target), called);
                self.go(graph.label(back), visit);
            }
            Jump::Choose { ref targets, .. } => {
                targets.iter().for_each(|&target| self.go(graph.label(target), called));
                self.go(graph.nodes[visit.node].next, visit);
            }
            Jump::Return(None) if visit.trap != visit.trap_at_gosub => {
                graph.gosub_returns(self.routine).for_each(|back| self.go(Some(back), visit));
            }
            Jump::Leave => self.note_exit(visit, Exit::LeavesProcedure),
            Jump::End(_) => self.note_exit(visit, Exit::Ends),
            _ => {}
        }
    }
}
