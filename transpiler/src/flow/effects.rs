//! Who calls whom, and which variables each call can read and write.

use std::rc::Rc;

use petgraph::algo::tarjan_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::{Plan, Storage, states};
use crate::hashed::{HashMap, HashSet};
use crate::ir::{
    self, Action, ExprKind, Failure, Jump, LabelId, ModuleId, Program, Resume, RoutineId, RoutineKind, Stmt, StmtKind,
    UnaryOp, VariableId,
};

/// A node for each routine, then one for each module: the part of its code
/// that runs when it is entered again as a handler or an event routine.
pub struct CallGraph<'p> {
    graph: DiGraph<Vec<&'p Stmt>, ()>,
    routines: usize,
}

#[derive(Default)]
pub struct Effects {
    pub touched: HashSet<VariableId>,
    pub written: HashSet<VariableId>,
}

fn add_callees(expr: &ir::Expr, callees: &mut impl Extend<usize>) {
    expr.walk(&mut |expr| {
        if let ExprKind::Call(callee, _) = expr.kind {
            callees.extend([callee.0]);
        }
    });
}

/// Adds the callees of `stmt`, but for one whose result goes straight into a variable or a test.
fn add_calls_before_the_end(stmt: &Stmt, goes_on: bool, callees: &mut HashSet<usize>) {
    fn last_call(expr: &ir::Expr) -> Option<&[ir::Expr]> {
        let is_plain = |argument: &ir::Expr| argument.place().is_none_or(|place| !place.has_subscripts());
        match &expr.kind {
            ExprKind::Call(_, arguments) if arguments.iter().all(is_plain) => Some(arguments),
            ExprKind::Binary(_, call, other) if other.known.is_some() => last_call(call),
            ExprKind::Unary(UnaryOp::Not | UnaryOp::Cast, call) => last_call(call),
            _ => None,
        }
    }
    let ends_with_value = match stmt.actions() {
        [Action::Assign(target, _)] => !target.raises(),
        [Action::Let(..) | Action::Evaluate(_)] => true,
        _ => matches!(stmt.kind, StmtKind::If { .. }),
    };
    for expr in stmt.exprs() {
        let earlier = last_call(expr).filter(|_| ends_with_value && !goes_on).unwrap_or(std::slice::from_ref(expr));
        earlier.iter().for_each(|expr| add_callees(expr, callees));
    }
}

fn reentered_code<'p>(
    program: &Program,
    plan: &'p Plan,
    module: ModuleId,
    entries: &HashSet<LabelId>,
) -> Vec<&'p Stmt> {
    if !plan.reentered.contains(&module) {
        return Vec::new();
    }
    let machine = plan.machine(program[module].code);
    let onward = |stmt: &Stmt| match stmt.kind {
        // In the main module this unwinds, and goes on in the first activation. Under a host there may be none.
        StmtKind::Jump(Jump::Resume(Resume::At(_))) if module == ModuleId(0) && plan.exposed.is_none() => {
            stmt.site.successor.into_iter().collect()
        }
        _ => states::references(stmt, machine.trapping),
    };
    let reached = states::reachable(&machine.states, entries.iter().copied().collect(), &plan.state_of, onward);
    reached.into_iter().flat_map(|index| ir::walk(&machine.states[index].body)).collect()
}

impl<'p> CallGraph<'p> {
    pub fn new(program: &Program, plan: &'p Plan, entries: &HashSet<LabelId>) -> Self {
        let routines = program.routines.len();
        let mut graph = DiGraph::new();
        for routine in program.routine_ids() {
            graph.add_node(plan.machine(routine).statements().collect::<Vec<_>>());
        }
        for module in program.module_ids() {
            graph.add_node(reentered_code(program, plan, module, entries));
        }
        for caller in graph.node_indices() {
            let mut called = Vec::new();
            // A program of one routine has nothing to call.
            let exprs = graph[caller].iter().take_while(|_| routines > 1).flat_map(|stmt| stmt.exprs());
            exprs.for_each(|expr| add_callees(expr, &mut called));
            if graph[caller].iter().any(|stmt| matches!(stmt.actions(), [Action::PollEvents])) {
                called.extend(plan.reentered.iter().map(|module| routines + module.0));
            }
            if caller.index() < routines && plan.machine(RoutineId(caller.index())).trapping.has_frame() {
                called.push(routines + program.routines[caller.index()].module.0);
            }
            called.sort_unstable();
            called.dedup();
            graph.extend_with_edges(called.into_iter().map(|callee| (caller, NodeIndex::new(callee))));
        }
        Self { graph, routines }
    }

    /// The statements of `module` that can run on top of other code.
    pub fn reentered_code(&self, module: ModuleId) -> &[&'p Stmt] {
        &self.graph[NodeIndex::new(self.routines + module.0)]
    }

    /// The recursive routines, each with the size of its cycle. Handlers and event routines do not interrupt
    /// themselves, so only calls count.
    pub fn cycles(&self) -> HashMap<RoutineId, usize> {
        let calls = self.graph.filter_map(|node, _| (node.index() < self.routines).then_some(()), |_, ()| Some(()));
        let cycles =
            tarjan_scc(&calls).into_iter().filter(|group| group.len() > 1 || calls.contains_edge(group[0], group[0]));
        let members = |group: Vec<NodeIndex>| {
            let size = group.len();
            group.into_iter().map(move |node| (RoutineId(node.index()), size))
        };
        cycles.flat_map(members).collect()
    }

    /// Both ends of each call from one module into another. A formula may stand between them.
    pub fn routines_at_borders(&self, program: &Program) -> HashSet<RoutineId> {
        let calls = self.graph.raw_edges().iter().map(|edge| [edge.source(), edge.target()].map(NodeIndex::index));
        let crosses = |[caller, callee]: &[RoutineId; 2]| {
            program[*caller].module != program[*callee].module
                || (program.modules.len() > 1 && program[*callee].kind == RoutineKind::Formula)
        };
        let calls = calls.filter(|ends| ends.iter().all(|&end| end < self.routines)).map(|ends| ends.map(RoutineId));
        calls.filter(crosses).flatten().collect()
    }

    /// Those that can neither fail nor end the program.
    pub fn routines_that_cannot_fail(&self, program: &Program, plan: &Plan, storage: &[Storage]) -> HashSet<RoutineId> {
        let mut attempted = HashSet::default();
        for expr in plan.statements().flat_map(Stmt::exprs) {
            expr.walk(&mut |expr| {
                if let ExprKind::Unary(UnaryOp::Attempt, operand) = &expr.kind {
                    add_callees(operand, &mut attempted);
                }
            });
        }
        let mut sure = HashSet::default();
        // Callees come first in this order, and a routine that calls itself finds that it is not yet sure.
        for node in tarjan_scc(&self.graph).into_iter().flatten().filter(|node| node.index() < self.routines) {
            let routine = RoutineId(node.index());
            let stops = |kind: &ExprKind| match kind {
                ExprKind::Place(place, _) => place.has_subscripts() || storage[place.variable.0].is_shared,
                ExprKind::Intrinsic(intrinsic, _) => intrinsic.failure != Failure::Never,
                kind => matches!(kind, ExprKind::Call(callee, _) if !sure.contains(callee)),
            };
            let is_sure = |stmt: &&Stmt| {
                !matches!(&stmt.kind, StmtKind::Jump(jump) if !matches!(jump, Jump::Goto(_) | Jump::Leave))
                    && stmt.actions().iter().all(|action| !action.exprs().is_empty())
                    && !stmt.exprs().into_iter().any(|expr| expr.contains(stops))
            };
            if matches!(program[routine].kind, RoutineKind::Procedure | RoutineKind::Formula)
                && !plan.machine(routine).trapping.has_frame()
                && !attempted.contains(&routine.0)
                && self.graph[node].iter().all(is_sure)
            {
                sure.insert(routine);
            }
        }
        sure
    }

    /// The FUNCTIONs that return into a statement which may still fail.
    fn called_midway(&self, program: &Program) -> HashSet<usize> {
        let mut called = HashSet::default();
        for node in self.graph.node_indices().filter(|node| node.index() < self.routines) {
            let is_formula = program.routines[node.index()].kind == RoutineKind::Formula;
            if self.graph.neighbors(node).next().is_some() {
                self.graph[node].iter().for_each(|stmt| add_calls_before_the_end(stmt, is_formula, &mut called));
            }
        }
        called
    }

    /// Those, and the callees of a frame, which takes any marked line for a failed callee's.
    pub fn routines_that_restore_the_line(&self, program: &Program, plan: &Plan) -> HashSet<RoutineId> {
        let midway = self.called_midway(program);
        let has_frame = |node: NodeIndex| {
            node.index() >= self.routines || plan.machine(RoutineId(node.index())).trapping.has_frame()
        };
        let restores = |&routine: &RoutineId| {
            let node = NodeIndex::new(routine.0);
            program[routine].kind == RoutineKind::Procedure
                && !has_frame(node)
                && self.graph[node].iter().any(|stmt| stmt.raises())
                && ((program[routine].result.is_some() && midway.contains(&routine.0))
                    || self.graph.neighbors_directed(node, petgraph::Incoming).any(has_frame))
        };
        program.routine_ids().filter(restores).collect()
    }

    /// For each routine, what it and all that it can lead to do to the variables that are `visible`.
    pub fn effects(
        &self,
        visible: impl Fn(VariableId) -> bool,
        writes: impl Fn(ir::Access) -> bool,
    ) -> Vec<Rc<Effects>> {
        let mut effects = vec![Rc::<Effects>::default(); self.graph.node_count()];
        // Callees come first in this order.
        for group in tarjan_scc(&self.graph) {
            let mut joint = Effects::default();
            for &node in &group {
                for (place, access) in self.graph[node]
                    .iter()
                    .flat_map(|stmt| stmt.accesses())
                    .filter(|(place, _)| visible(place.variable))
                {
                    joint.touched.insert(place.variable);
                    joint.written.extend(writes(access).then_some(place.variable));
                }
                for callee in self.graph.neighbors(node) {
                    joint.touched.extend(&effects[callee.index()].touched);
                    joint.written.extend(&effects[callee.index()].written);
                }
            }
            let joint = Rc::new(joint);
            group.iter().for_each(|node| effects[node.index()] = joint.clone());
        }
        effects
    }
}
