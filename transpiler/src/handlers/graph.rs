//! Every routine's control flow, as nodes that each do one thing.

use std::collections::HashMap;

use crate::ir::{
    self, Action, Expr, ExprKind, Intrinsic, Jump, LabelId, ModuleId, Program, RoutineId, RoutineKind, Site, Stmt,
    StmtKind,
};
use crate::source::Line;

pub type NodeId = usize;

pub enum Kind<'p> {
    /// A label, or the end of a routine.
    Mark,
    /// The call of a procedure, ahead of the rest of its statement.
    Call(RoutineId),
    Do(&'p [Action]),
    /// Where it goes if the condition holds.
    Test(&'p Expr, NodeId),
    Jump(&'p Jump),
}

impl<'p> Kind<'p> {
    pub fn exprs(&self) -> Vec<&'p Expr> {
        match *self {
            Self::Do(actions) => actions.iter().flat_map(Action::exprs).collect(),
            Self::Test(value, _) => vec![value],
            Self::Jump(Jump::Choose { choice, .. }) => vec![choice],
            _ => Vec::new(),
        }
    }

    /// Where a test goes if it holds.
    pub fn branch(&self) -> Option<NodeId> {
        if let Self::Test(_, body) = *self { Some(body) } else { None }
    }
}

pub struct Node<'p> {
    pub kind: Kind<'p>,
    pub routine: RoutineId,
    pub line: Line,
    /// Whether it can fail, apart from the procedures that it calls.
    pub can_fail: bool,
    /// Whether it reads ERR or ERL.
    pub asks_what_failed: bool,
    /// What follows it in the text. Only the end of a routine has nothing.
    pub next: Option<NodeId>,
}

pub struct Graph<'p> {
    pub nodes: Vec<Node<'p>>,
    /// By routine.
    pub entries: Vec<NodeId>,
    labels: HashMap<LabelId, NodeId>,
    event_routines: Vec<(ModuleId, LabelId)>,
}

pub fn asks_what_failed(expr: &Expr) -> bool {
    expr.contains(|kind| {
        matches!(kind, ExprKind::Intrinsic(Intrinsic { name: "err" | "erl" | "error_number" | "error_line", .. }, _))
    })
}

/// The ERROR statement, which never completes.
pub fn always_fails(actions: &[Action]) -> bool {
    matches!(
        actions,
        [Action::Evaluate(Expr { kind: ExprKind::Intrinsic(Intrinsic { name: "raise" | "cause_error", .. }, _), .. })]
    )
}

fn can_fail(program: &Program, expr: &Expr) -> bool {
    expr.raises_where(|callee| match program[callee].kind {
        RoutineKind::Formula => ir::walk(&program[callee].body).any(Stmt::raises),
        kind => kind == RoutineKind::Foreign,
    })
}

struct Builder<'a, 'p> {
    program: &'p Program,
    graph: &'a mut Graph<'p>,
    routine: RoutineId,
}

impl<'p> Builder<'_, 'p> {
    fn add(&mut self, kind: Kind<'p>, line: Line, next: Option<NodeId>) -> NodeId {
        self.graph.nodes.push(Node {
            kind,
            routine: self.routine,
            line,
            can_fail: false,
            asks_what_failed: false,
            next,
        });
        self.graph.nodes.len() - 1
    }

    fn mark(&mut self, label: LabelId, site: Site, next: NodeId) -> NodeId {
        let node = self.add(Kind::Mark, site.line, Some(next));
        self.graph.labels.insert(label, node);
        node
    }

    /// Adds a node that evaluates `exprs`, behind one for each procedure that they call. Gives the first.
    fn evaluate(&mut self, kind: Kind<'p>, site: Site, exprs: &[&'p Expr], next: NodeId) -> NodeId {
        let chooses = matches!(kind, Kind::Jump(Jump::Choose { .. }));
        let node = self.add(kind, site.line, Some(next));
        self.graph.nodes[node].can_fail = chooses || exprs.iter().any(|expr| can_fail(self.program, expr));
        self.graph.nodes[node].asks_what_failed = exprs.iter().copied().any(asks_what_failed);
        let mut callees = Vec::new();
        for expr in exprs {
            expr.walk(&mut |expr| match expr.kind {
                ExprKind::Call(callee, _) if self.program[callee].kind == RoutineKind::Procedure => {
                    callees.push(callee)
                }
                _ => {}
            });
        }
        callees.into_iter().rev().fold(node, |next, callee| self.add(Kind::Call(callee), site.line, Some(next)))
    }

    /// Builds from the end, so that each node knows its successor. Gives the first.
    fn block(&mut self, block: &'p [Stmt], after: NodeId) -> NodeId {
        block.iter().rev().fold(after, |next, stmt| match &stmt.kind {
            StmtKind::Comment(_) | StmtKind::BlankLine => next,
            StmtKind::Label(label) => self.mark(*label, stmt.site, next),
            StmtKind::Do(actions, _) => self.evaluate(Kind::Do(actions), stmt.site, &stmt.exprs(), next),
            StmtKind::Jump(jump) => self.evaluate(Kind::Jump(jump), stmt.site, &stmt.exprs(), next),
            StmtKind::If { arms, otherwise } => {
                let otherwise = self.block(otherwise, next);
                arms.iter().rev().fold(otherwise, |otherwise, arm| {
                    let body = self.block(&arm.body, next);
                    self.evaluate(Kind::Test(&arm.condition, body), arm.site, &[&arm.condition], otherwise)
                })
            }
            StmtKind::Block { .. } => unreachable!("only `flow` makes one"),
            StmtKind::Loop { start, end, body } => {
                self.mark(*end, stmt.site, next);
                let top = self.mark(*start, stmt.site, next);
                self.graph.nodes[top].next = Some(self.block(body, top));
                top
            }
        })
    }
}

impl<'p> Graph<'p> {
    pub fn new(program: &'p Program) -> Self {
        let actions = program.routines.iter().flat_map(|routine| ir::walk(&routine.body)).flat_map(Stmt::actions);
        let event_routine = |action: &Action| match *action {
            Action::SetEventRoutine { module, routine, .. } => Some((module, routine)),
            _ => None,
        };
        let event_routines = actions.filter_map(event_routine).collect();
        let mut graph = Self { nodes: Vec::new(), entries: Vec::new(), labels: HashMap::new(), event_routines };
        for routine in program.routine_ids() {
            let mut builder = Builder { program, graph: &mut graph, routine };
            let end = builder.add(Kind::Mark, program[routine].line, None);
            let entry = builder.block(&program[routine].body, end);
            graph.entries.push(entry);
        }
        graph
    }

    pub fn event_routines(&self) -> impl Iterator<Item = (ModuleId, NodeId)> {
        self.event_routines.iter().filter_map(|&(module, label)| Some((module, self.label(label)?)))
    }

    /// Where the GOSUBs of a routine come back to.
    pub fn gosub_returns(&self, routine: RoutineId) -> impl Iterator<Item = NodeId> {
        self.nodes.iter().filter(move |node| node.routine == routine).filter_map(|node| match node.kind {
            Kind::Jump(&(Jump::Gosub { back, .. } | Jump::Choose { back: Some(back), .. })) => self.label(back),
            _ => None,
        })
    }

    pub fn label(&self, label: LabelId) -> Option<NodeId> {
        self.labels.get(&label).copied()
    }
}
