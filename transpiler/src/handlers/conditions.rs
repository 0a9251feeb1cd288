//! The error map where a statement's clauses, and then its module's table of conditions, name their handlers.
//!
//! Such a handler is a place to go to, and has no end of its own. It is followed until it resumes, leaves, or jumps back.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::graph::{Graph, Kind, Node, NodeId};
use super::{Exit, Handler, Key};
use crate::ir::{Action, Expr, ExprKind, Jump, LabelId, ModuleId, Program, Resume, TrapScope};
use crate::source::Line;

const ANY_ERROR: &str = "Condition::Error";

/// A condition, and the name of the label that takes it, if one does.
type Trap<'p> = (&'p str, Option<&'p str>);

struct Survey<'a> {
    program: &'a Program,
    graph: &'a Graph<'a>,
    labels: HashMap<(ModuleId, &'a str), LabelId>,
    handlers: BTreeMap<LabelId, Handler>,
}

fn first_remark(expr: &Expr) -> Option<&str> {
    match &expr.kind {
        ExprKind::Remark(name) => Some(name),
        ExprKind::Intrinsic(_, operands) => operands.first().and_then(first_remark),
        _ => None,
    }
}

/// The operands of the run-time's `name`, if that is among the node's actions.
fn operands<'p>(node: &Node<'p>, name: &str) -> Option<&'p [Expr]> {
    node.kind.exprs().into_iter().find_map(|expr| match &expr.kind {
        ExprKind::Intrinsic(used, operands) if used.name == name => Some(&operands[..]),
        _ => None,
    })
}

fn trap(pair: &[Expr]) -> Option<Trap<'_>> {
    let [Expr { kind: ExprKind::Symbol(condition), .. }, response] = pair else { return None };
    Some((condition, first_remark(response)))
}

fn members(group: &Expr) -> &[Expr] {
    if let ExprKind::Group(_, members) = &group.kind { members } else { &[] }
}

fn clauses<'p>(node: &Node<'p>) -> impl Iterator<Item = Trap<'p>> + use<'p> {
    operands(node, "clauses").into_iter().flatten().flat_map(members).map(members).filter_map(trap)
}

pub fn handlers(program: &Program, graph: &Graph) -> Vec<Handler> {
    let mut survey = Survey { program, graph, labels: HashMap::new(), handlers: BTreeMap::new() };
    for node in &graph.nodes {
        if let Kind::Do([Action::Publish(labels)]) = node.kind {
            survey.labels.extend(labels.iter().map(|(name, label)| ((program[node.routine].module, &**name), *label)));
        }
    }
    for (at, node) in graph.nodes.iter().enumerate() {
        for name in clauses(node).filter_map(|(_, name)| name) {
            survey.enable(node, name).into_iter().for_each(|handler| handler.reached_from.extend([node.line]));
        }
        if let Some((condition, Some(name))) = operands(node, "on").and_then(trap) {
            let is_failure = !condition.starts_with("Condition::Fkey");
            let reached = if is_failure { survey.under_trap(at, condition) } else { Vec::new() };
            let lines = reached.into_iter().map(|node| graph.nodes[node].line);
            survey
                .enable(node, name)
                .zip(Some(lines))
                .into_iter()
                .for_each(|(own, lines)| own.reached_from.extend(lines));
        }
    }
    let handlers = std::mem::take(&mut survey.handlers).into_iter();
    handlers.map(|(label, handler)| Handler { exits: survey.ways_out(label), ..handler }).collect()
}

impl Survey<'_> {
    fn label(&self, from: &Node, name: &str) -> Option<LabelId> {
        self.labels.get(&(self.program[from.routine].module, name)).copied()
    }

    fn enable(&mut self, node: &Node, name: &str) -> Option<&mut Handler> {
        let label = self.label(node, name)?;
        let entry = &self.graph.nodes[self.graph.label(label)?];
        let key = Key {
            scope: TrapScope::Module(self.program[entry.routine].module),
            routine: entry.routine,
            label: Some(label),
        };
        let new = || Handler::new(key, Some(self.program[label].name.clone()), None, entry.line);
        let handler = self.handlers.entry(label).or_insert_with(new);
        handler.enabled_at.insert(node.line);
        Some(handler)
    }

    /// The nodes that can fail between the ON at `start` and the next one for `condition`, less those with a clause for it.
    fn under_trap(&self, start: NodeId, condition: &str) -> Vec<NodeId> {
        let (graph, mut seen, mut failures) = (self.graph, HashSet::new(), Vec::new());
        let module = self.program[graph.nodes[start].routine].module;
        // The flag says that the walk itself made the call, and so goes on after it anyway.
        let mut pending = Vec::from_iter(graph.nodes[start].next.map(|next| (next, false)));
        while let Some((at, is_called)) = pending.pop() {
            let node = &graph.nodes[at];
            if !seen.insert((at, is_called))
                || operands(node, "on").and_then(trap).is_some_and(|(own, _)| own == condition)
            {
                continue;
            }
            if node.can_fail && !clauses(node).any(|(own, _)| own == condition || own == ANY_ERROR) {
                failures.push(at);
            }
            let far = operands(node, "go").and_then(|target| first_remark(target.first()?));
            let named = clauses(node).filter_map(|(_, name)| name).chain(far);
            let mut onward: Vec<_> = named.filter_map(|name| graph.label(self.label(node, name)?)).collect();
            match node.kind {
                Kind::Call(callee) if self.program[callee].module == module => {
                    pending.push((graph.entries[callee.0], true));
                    onward.extend(node.next);
                }
                Kind::Jump(&(Jump::Goto(label) | Jump::Return(Some(label)))) => onward.extend(graph.label(label)),
                Kind::Jump(&Jump::Gosub { target, .. }) => {
                    pending.extend(graph.label(target).map(|target| (target, true)));
                    onward.extend(node.next);
                }
                Kind::Jump(Jump::Choose { targets, back, .. }) => {
                    let targets = targets.iter().filter_map(|&target| graph.label(target));
                    pending.extend(targets.map(|target| (target, is_called || back.is_some())));
                    onward.extend(node.next);
                }
                Kind::Jump(Jump::Return(None)) if !is_called => onward.extend(graph.gosub_returns(node.routine)),
                Kind::Jump(Jump::Leave) if !is_called => {
                    let is_caller = |other: &&Node| {
                        matches!(other.kind, Kind::Call(callee) if callee == node.routine)
                            && self.program[other.routine].module == module
                    };
                    onward.extend(graph.nodes.iter().filter(is_caller).filter_map(|caller| caller.next));
                }
                Kind::Jump(_) => {}
                _ => onward.extend(node.next.into_iter().filter(|_| far.is_none()).chain(node.kind.branch())),
            }
            pending.extend(onward.into_iter().map(|next| (next, is_called)));
        }
        failures
    }

    fn ways_out(&self, label: LabelId) -> BTreeSet<(Line, Exit)> {
        let (graph, start) = (self.graph, self.graph.label(label));
        let (mut exits, mut seen, mut pending) = (Vec::new(), HashSet::new(), Vec::from_iter(start));
        let resumed_at =
            |label: LabelId| Some(Exit::At(self.program[label].name.clone(), graph.nodes[graph.label(label)?].line));
        while let Some(at) = pending.pop() {
            let node = &graph.nodes[at];
            let far = operands(node, "go").and_then(|target| self.label(node, first_remark(target.first()?)?));
            let exit = match node.kind {
                _ if !seen.insert(at) => None,
                _ if far.is_some() => far.and_then(resumed_at),
                Kind::Jump(Jump::Resume(Resume::Retry)) => Some(Exit::Retry),
                Kind::Jump(Jump::Resume(_)) => Some(Exit::Next),
                Kind::Jump(Jump::Return(_)) => Some(Exit::Returns),
                Kind::Jump(Jump::Leave) => Some(Exit::LeavesProcedure),
                Kind::Jump(Jump::End(_)) => Some(Exit::Ends),
                // Nodes are numbered from the end.
                Kind::Jump(&Jump::Goto(label)) if self.program[label].is_written && graph.label(label) > start => {
                    resumed_at(label)
                }
                Kind::Jump(&Jump::Goto(label)) => {
                    pending.extend(graph.label(label));
                    None
                }
                _ => {
                    pending.extend(node.next.into_iter().chain(node.kind.branch()));
                    None
                }
            };
            exits.extend(exit.map(|exit| (node.line, exit)));
        }
        exits.into_iter().collect()
    }
}
