//! Makes a function of each well-behaved GOSUB routine in module-level code.
//!
//! The code is cut into *runs*, at labels and after jumps. A routine is the runs that its label leads to. It is
//! well-behaved if the main program cannot reach them, and it does not call itself or a routine that is not.
//! A run that two routines share becomes a function too, which each calls last.
//!
//! RESUME with a label leaves a GOSUB pending, but ends a call. So where there is a handler, no RETURN may be left over.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use petgraph::algo::tarjan_scc;
use petgraph::graphmap::DiGraphMap;

use super::parts::MAX_UNDIVIDED;
use crate::hashed::{HashMap, HashSet};
use crate::ir::{
    self, Action, Arm, Expr, ExprKind, Group, Jump, LabelId, Owner, Program, Routine, RoutineId, RoutineKind, Site,
    Skip, Stmt, StmtKind, Type, function, method,
};

/// The owner of the runs that stay in the main program.
const MAIN: usize = usize::MAX;

#[derive(Default)]
struct Run {
    statements: Range<usize>,
    /// The label at its start.
    label: Option<LabelId>,
    /// Where control goes from it, and whether a call could take it there instead.
    leads_to: Vec<(usize, bool)>,
    /// The runs that each GOSUB or ON GOSUB may call, and whether it goes to their start.
    calls: Vec<Vec<(usize, bool)>>,
    falls_through: bool,
    must_stay: bool,
    returns: bool,
    size: usize,
}

fn cut(body: &[Stmt]) -> Vec<Run> {
    let (mut runs, mut start, mut code_end) = (Vec::new(), 0, 0);
    for (index, stmt) in body.iter().enumerate().filter(|(_, stmt)| !stmt.is_layout()) {
        let follows_jump = code_end > start && ends_run(&body[code_end - 1]);
        if code_end > start && (stmt.label().is_some() || follows_jump) {
            runs.push(Run { statements: start..code_end, falls_through: !follows_jump, ..Run::default() });
            start = code_end;
        }
        if stmt.label().is_none() {
            code_end = index + 1;
        }
    }
    runs.push(Run { statements: start..body.len(), ..Run::default() });
    runs
}

fn ends_run(stmt: &Stmt) -> bool {
    matches!(&stmt.kind, StmtKind::Jump(jump) if !matches!(jump, Jump::Choose { .. }))
}

/// Whether it would mean the same in a function of its own.
fn may_move(program: &Program, stmt: &Stmt) -> bool {
    let outlives_calls = |variable: ir::VariableId| {
        matches!(program[variable].owner, Owner::Module(_) | Owner::Static(_) | Owner::Scratch)
    };
    !matches!(stmt.kind, StmtKind::Jump(Jump::Return(Some(_)) | Jump::Leave))
        && !stmt.uses_frame()
        && !stmt.actions().iter().any(|action| matches!(action, Action::ResetVariables))
        && stmt.accesses().iter().all(|(place, _)| outlives_calls(place.variable))
}

/// Gives the runs, and the one that each label is in, with whether it is at the start.
fn survey(program: &Program, body: &[Stmt]) -> (Vec<Run>, HashMap<LabelId, (usize, bool)>) {
    let (mut runs, mut run_of) = (cut(body), HashMap::default());
    for (index, run) in runs.iter_mut().enumerate() {
        let own = &body[run.statements.clone()];
        run_of.extend(ir::walk(own).filter_map(Stmt::label).map(|label| (label, (index, false))));
        run_of.extend(own.iter().filter_map(Stmt::label).map(|label| (label, (index, true))));
        run.label = own.iter().filter_map(Stmt::label).min_by_key(|&label| !program[label].is_written);
        run.size = ir::size(own);
    }
    for (index, run) in runs.iter_mut().enumerate() {
        let find = |labels: &[LabelId]| Vec::from_iter(labels.iter().filter_map(|label| run_of.get(label)).copied());
        for stmt in ir::walk(&body[run.statements.clone()]) {
            run.returns |= matches!(stmt.kind, StmtKind::Jump(Jump::Return(_)));
            run.must_stay |= !may_move(program, stmt);
            match &stmt.kind {
                StmtKind::Jump(Jump::Gosub { target, back }) => {
                    run.calls.push(find(&[*target]));
                    run.leads_to.extend(find(&[*back]));
                }
                StmtKind::Jump(Jump::Choose { targets, back: Some(back), .. }) => {
                    run.calls.push(find(targets));
                    run.leads_to.extend(find(&[*back]));
                }
                StmtKind::Jump(Jump::Goto(label)) => run.leads_to.extend(find(&[*label])),
                _ => run.leads_to.extend(find(&stmt.targets()).into_iter().map(|(run, _)| (run, false))),
            }
        }
        run.leads_to.extend(run.falls_through.then_some((index + 1, true)));
    }
    (runs, run_of)
}

/// One try at sharing out the runs.
struct Claims<'a> {
    runs: &'a [Run],
    /// The runs that begin a function.
    entries: &'a BTreeSet<usize>,
    owners: BTreeMap<usize, usize>,
    calls: DiGraphMap<usize, ()>,
    refused: BTreeSet<usize>,
    shared: BTreeSet<usize>,
}

impl Claims<'_> {
    /// Takes the runs that `first` leads to, and gives the functions that they call.
    fn claim(&mut self, owner: usize, first: &[usize]) -> Vec<usize> {
        let (mut pending, mut callees, mut size) =
            (Vec::from_iter(first.iter().map(|&run| (run, true))), Vec::new(), 0);
        while let Some((index, may_call)) = pending.pop() {
            if index != owner && self.entries.contains(&index) {
                if owner == MAIN || !may_call {
                    self.refused.extend([index])
                } else {
                    callees.push(index)
                }
                if owner != MAIN {
                    continue;
                }
            }
            match self.owners.get(&index) {
                Some(&other) if other == owner => continue,
                Some(&MAIN) => self.refused.extend([owner]),
                Some(_) if may_call => self.shared.extend([index]),
                Some(_) => self.refused.extend([owner]),
                None => {
                    self.owners.insert(index, owner);
                    let run = &self.runs[index];
                    size += run.size;
                    self.refused.extend((run.must_stay || size > MAX_UNDIVIDED).then_some(owner));
                    pending.extend(&run.leads_to);
                    for targets in &run.calls {
                        if targets.iter().all(|(target, is_start)| *is_start && self.entries.contains(target)) {
                            callees.extend(targets.iter().map(|&(target, _)| target));
                        } else if owner == MAIN {
                            pending.extend(targets);
                        } else {
                            self.refused.insert(owner);
                        }
                    }
                }
            }
        }
        callees
    }

    fn claim_all(&mut self, roots: &[usize]) {
        let (mut pending, mut seen) = (self.claim(MAIN, roots), BTreeSet::new());
        while let Some(entry) = pending.pop() {
            if seen.insert(entry) {
                let callees = self.claim(entry, &[entry]);
                self.calls.extend(callees.iter().map(|&callee| (entry, callee)));
                pending.extend(callees);
            }
        }
        let is_cycle = |group: &Vec<usize>| group.len() > 1 || self.calls.contains_edge(group[0], group[0]);
        let cycles: Vec<_> = tarjan_scc(&self.calls).into_iter().filter(is_cycle).flatten().collect();
        self.refused.extend(cycles);
        self.refused.remove(&MAIN);
    }
}

/// For each run that `roots` lead to, `MAIN` or the first run of the function that it goes to.
fn share_out(runs: &[Run], roots: &[usize]) -> BTreeMap<usize, usize> {
    let mut entries: BTreeSet<usize> = runs.iter().flat_map(|run| &run.calls).flatten().map(|&(run, _)| run).collect();
    let mut barred = BTreeSet::new();
    while !entries.is_empty() {
        let (owners, calls, refused, shared) = Default::default();
        let mut claims = Claims { runs, entries: &entries, owners, calls, refused, shared };
        claims.claim_all(roots);
        let Claims { owners, refused, shared, .. } = claims;
        if !refused.is_empty() {
            entries.retain(|entry| !refused.contains(entry));
            barred.extend(refused);
        } else if shared.is_empty() {
            return owners;
        } else {
            let (cannot, can): (Vec<usize>, Vec<usize>) = shared.iter().partition(|run| barred.contains(*run));
            for run in cannot {
                entries.remove(&owners[&run]);
                barred.insert(owners[&run]);
            }
            entries.extend(can);
        }
    }
    BTreeMap::new()
}

struct Rewriter<'a> {
    program: &'a mut Program,
    /// The function that each label begins.
    functions: HashMap<LabelId, RoutineId>,
}

fn call(site: Site, routine: RoutineId) -> Stmt {
    let call = Expr::new(Type::Other, ExprKind::Call(routine, Vec::new()));
    site.with(StmtKind::Do(vec![Action::Evaluate(call)], Skip::Onward))
}

fn last_call(site: Site, routine: RoutineId) -> [Stmt; 2] {
    [call(site, routine), site.implicit().jump(Jump::Leave)]
}

impl Rewriter<'_> {
    fn block(&mut self, block: &mut Vec<Stmt>, within: RoutineId) {
        let is_function = self.program[within].kind == RoutineKind::Procedure;
        for mut stmt in std::mem::take(block) {
            stmt.blocks_mut().into_iter().for_each(|inner| self.block(inner, within));
            let (site, function) = (stmt.site, |label: &LabelId| self.functions.get(label).copied());
            match &stmt.kind {
                StmtKind::Jump(Jump::Return(None)) if is_function => block.push(site.jump(Jump::Leave)),
                StmtKind::Jump(Jump::Goto(label)) => block.extend(self.go(site, *label, within)),
                StmtKind::Jump(Jump::Gosub { target, back }) if let Some(callee) = function(target) => {
                    block.extend(self.call_and_go(site, callee, *back, within));
                }
                StmtKind::Jump(Jump::Choose { choice, targets, back: Some(back) })
                    if let Some(callees) = targets.iter().map(function).collect() =>
                {
                    block.extend(self.choose(site, choice, callees, *back, within));
                }
                _ => block.push(stmt),
            }
        }
    }

    fn go(&self, site: Site, label: LabelId, within: RoutineId) -> Vec<Stmt> {
        match self.functions.get(&label) {
            Some(&other) if other != within => last_call(site, other).into(),
            _ => vec![site.jump(Jump::Goto(label))],
        }
    }

    fn call_and_go(&self, site: Site, callee: RoutineId, back: LabelId, within: RoutineId) -> Vec<Stmt> {
        [vec![call(site, callee)], self.go(site.implicit(), back, within)].concat()
    }

    /// ON GOSUB, as a SELECT of calls.
    fn choose(
        &mut self,
        site: Site,
        choice: &Expr,
        callees: Vec<RoutineId>,
        back: LabelId,
        within: RoutineId,
    ) -> [Stmt; 2] {
        let numbers = Expr::group(Group::Slice, (1..).take(callees.len()).map(Expr::long).collect());
        let found = Expr::intrinsic(Type::Other, function("choose").raising(), [choice.clone(), numbers]);
        let number = Expr::intrinsic(Type::I32, method("unwrap_or"), [found, Expr::long(0)]);
        let kept = self.program.new_scalar("chosen", Type::I32, Owner::Local(within));
        let arm = |(number, callee)| Arm {
            site,
            condition: Expr::new(Type::Bool, ExprKind::Matches(Box::new(kept.clone().load()), vec![number..=number])),
            enters_on_skip: false,
            body: self.call_and_go(site, callee, back, within),
        };
        let select = StmtKind::If { arms: (1..).zip(callees).map(arm).collect(), otherwise: Vec::new() };
        [site.with(StmtKind::Do(vec![Action::assign(kept, number)], Skip::Onward)), site.with(select)]
    }
}

fn declare(program: &mut Program, main: RoutineId, label: LabelId, site: Site) -> RoutineId {
    let name = &program[label].name;
    let name = if name.starts_with(char::is_alphabetic) { name.clone() } else { format!("gosub {name}") };
    let routine = Routine::new(&name, RoutineKind::Procedure, program[main].module, site.line);
    program.add(Routine { is_internal: true, title: program[main].title.clone(), ..routine })
}

/// The comments that open a routine are about all of it.
fn lift_heading(routine: &mut Routine) {
    let code = routine.body.iter().position(|stmt| !stmt.is_layout() && stmt.label().is_none()).unwrap_or(0);
    for stmt in routine.body.extract_if(..code, |stmt| stmt.is_layout()) {
        if let StmtKind::Comment(text) = stmt.kind {
            routine.comments.push(text);
        }
    }
    routine.line = routine.body.iter().find(|stmt| stmt.label().is_none()).map_or(routine.line, |stmt| stmt.site.line);
}

/// Adds the functions to `program`. If the code has a frame, it may be entered at any of `handlers`.
pub fn outline(program: &mut Program, main: RoutineId, handlers: Option<&HashSet<LabelId>>) {
    if !ir::walk(&program[main].body).any(|stmt| matches!(stmt.kind, StmtKind::Jump(Jump::Return(_)))) {
        return;
    }
    let (runs, run_of) = survey(program, &program[main].body);
    let entered = handlers.into_iter().flatten().filter_map(|label| Some(run_of.get(label)?.0));
    let mut owners = share_out(&runs, &Vec::from_iter(entered.chain([0]).collect::<BTreeSet<_>>()));
    let leaves_a_return = owners.iter().any(|(&run, &owner)| owner == MAIN && runs[run].returns);
    owners.retain(|_, owner| *owner != MAIN);
    if owners.is_empty() || (handlers.is_some() && leaves_a_return) {
        return;
    }
    let body = std::mem::take(&mut program[main].body);
    let mut routines = BTreeMap::new();
    for (&entry, _) in owners.iter().filter(|(run, owner)| run == owner) {
        let site = body[runs[entry].statements.start].site;
        routines.extend(runs[entry].label.map(|label| (entry, declare(program, main, label, site))));
    }
    let mut statements = body.into_iter();
    for (index, run) in runs.iter().enumerate() {
        let owner = owners.get(&index);
        let body = &mut program[owner.map_or(main, |owner| routines[owner])].body;
        let mut own = statements.by_ref().take(run.statements.len()).peekable();
        if let Some((&entry, first)) = owner.zip(own.peek()).filter(|(entry, _)| body.is_empty() && **entry != index) {
            body.extend(runs[entry].label.map(|label| first.site.implicit().jump(Jump::Goto(label))));
        }
        body.extend(own);
        let next = routines.get(&(index + 1)).filter(|_| run.falls_through && owner.is_some());
        if let Some((&next, last)) = next.zip(body.last()) {
            body.extend(if owner == Some(&(index + 1)) {
                Vec::new()
            } else {
                last_call(last.site.implicit(), next).into()
            });
        }
    }
    let starts = run_of.iter().filter(|(_, (_, is_start))| *is_start);
    let functions = starts.filter_map(|(&label, (run, _))| Some((label, *routines.get(run)?))).collect();
    let mut rewriter = Rewriter { program, functions };
    for routine in routines.values().copied().chain([main]) {
        let mut body = std::mem::take(&mut rewriter.program[routine].body);
        rewriter.block(&mut body, routine);
        rewriter.program[routine].body = body;
    }
    routines.values().for_each(|&routine| lift_heading(&mut program[routine]));
}
