//! Finds the paths on which a handler carries on from any error at all, and leaves no trace of it.

use std::collections::HashSet;

use super::graph::{Graph, Kind, NodeId, asks_what_failed};
use crate::ir::{Action, BinaryOp, Comparison, Expr, ExprKind, Jump, Program, Resume, Trap, UnaryOp};
use crate::lower::control::SELECTOR;
use crate::source::Line;

/// How a test of ERR or ERL comes out for an error that it does not name, if that can be told.
fn for_other_errors(condition: &Expr) -> Option<bool> {
    match &condition.kind {
        _ if !asks_what_failed(condition) => None,
        ExprKind::Binary(BinaryOp::Compare(Comparison::NotEqual), ..) => Some(true),
        ExprKind::Unary(UnaryOp::Not, inner) => for_other_errors(inner).map(|holds| !holds),
        ExprKind::Binary(BinaryOp::And, left, right) => {
            Some(![left, right].iter().any(|side| for_other_errors(side) == Some(false)))
        }
        ExprKind::Binary(BinaryOp::Or, left, right) => {
            Some([left, right].iter().any(|side| for_other_errors(side) == Some(true)))
        }
        _ => Some(false),
    }
}

fn is_selector(program: &Program, target: &Expr) -> bool {
    target.place().is_some_and(|place| program[place.variable].name == SELECTOR)
}

/// The lines where such a path from `entry` ends.
pub fn silent_exits(program: &Program, graph: &Graph, entry: NodeId) -> Vec<Line> {
    let (mut exits, mut seen, mut pending) = (Vec::new(), HashSet::new(), vec![entry]);
    // SELECT CASE ERR keeps ERR in a variable, which its tests then read.
    let mut copies_of_err = Vec::new();
    while let Some(node) = pending.pop() {
        if !seen.insert(node) {
            continue;
        }
        let node = &graph.nodes[node];
        match node.kind {
            Kind::Mark | Kind::Do([] | [Action::SetTrap(_, Trap::Goto(_) | Trap::Inline) | Action::PollEvents]) => {
                pending.extend(node.next)
            }
            Kind::Do([Action::Assign(target, _)]) if node.asks_what_failed && is_selector(program, target) => {
                copies_of_err.extend(target.place().map(|place| place.variable));
                pending.extend(node.next);
            }
            Kind::Test(condition, _) if condition.mentions(|used| copies_of_err.contains(&used)) => {
                pending.extend(node.next)
            }
            Kind::Test(condition, body) => {
                let holds = for_other_errors(condition);
                pending.extend((holds != Some(false)).then_some(body));
                pending.extend(node.next.filter(|_| holds != Some(true)));
            }
            Kind::Jump(Jump::Goto(label)) => pending.extend(graph.label(*label)),
            Kind::Jump(Jump::Resume(Resume::Next | Resume::At(_) | Resume::Onward) | Jump::Leave) => {
                exits.push(node.line)
            }
            _ => {}
        }
    }
    exits
}
