//! A DEF uses the variables of its unit. Those of a SUB or FUNCTION last for one call, so it gets them as arguments.

use std::collections::{BTreeMap, BTreeSet};

use crate::hashed::HashMap;
use crate::ir::{self, Access, ExprKind, Owner, Program, RoutineId, Variable, VariableId};

/// For each DEF, the unit's variables that it or the DEFs that it calls can reach.
fn captured(program: &Program, unit: RoutineId, defs: &[RoutineId]) -> BTreeMap<RoutineId, BTreeSet<VariableId>> {
    let is_the_units = |variable: VariableId| matches!(program[variable].owner, Owner::Local(routine) | Owner::Parameter { routine, .. } if routine == unit);
    let mut captured: BTreeMap<_, BTreeSet<_>> = defs.iter().map(|&def| (def, BTreeSet::new())).collect();
    loop {
        let before = captured.clone();
        for (&def, reached) in &mut captured {
            for expr in ir::walk(&program[def].body).flat_map(|stmt| stmt.exprs()) {
                expr.walk(&mut |expr| match &expr.kind {
                    ExprKind::Place(place, _) if is_the_units(place.variable) => reached.extend([place.variable]),
                    ExprKind::Call(callee, _) => reached.extend(before.get(callee).into_iter().flatten()),
                    _ => {}
                });
            }
        }
        if captured == before {
            return captured;
        }
    }
}

pub fn pass_to_defs(program: &mut Program, unit: RoutineId, defs: &[RoutineId]) {
    let mut parameters: HashMap<RoutineId, BTreeMap<VariableId, VariableId>> = HashMap::default();
    for (routine, variables) in captured(program, unit, defs) {
        for variable in variables {
            let array = program[variable].array.clone();
            let (name, owner) = (program[variable].name.clone(), Owner::Parameter { routine, by_value: false });
            let parameter = program.add(Variable { name, array, owner, ..program[variable] });
            program[routine].parameters.push(parameter);
            parameters.entry(routine).or_default().insert(variable, parameter);
        }
    }
    for routine in defs.iter().copied().chain([unit]).filter(|_| !parameters.is_empty()) {
        let own = |variable| parameters.get(&routine).and_then(|own| own.get(&variable)).copied().unwrap_or(variable);
        let mut body = std::mem::take(&mut program[routine].body);
        let mut rewrite =
            |expr: &mut ir::Expr| match &mut expr.kind {
                ExprKind::Place(place, _) => place.variable = own(place.variable),
                ExprKind::Call(callee, arguments) => {
                    let extra = parameters.get(callee).into_iter().flatten();
                    arguments.extend(extra.map(|(&variable, &parameter)| {
                        program.whole(own(variable)).access(Access::Argument(parameter))
                    }));
                }
                _ => {}
            };
        ir::walk_mut(&mut body, &mut |stmt| stmt.exprs_mut().into_iter().for_each(|expr| expr.walk_mut(&mut rewrite)));
        program[routine].body = body;
    }
}
