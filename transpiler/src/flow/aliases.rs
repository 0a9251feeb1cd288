//! Finds the by-reference arguments that a callee can also reach under another name.
//!
//! Those, and the parameters that they are passed as, become shared cells. Any
//! other argument can be lent as `&mut`, or copied in and out, and nobody can tell.

use super::Plan;
use super::effects::{CallGraph, Effects};
use super::storage::{Storage, raise, settle, writes};
use crate::ir::{Access, ExprKind, Owner, Place, Program, RoutineId, VariableId};

type Reference<'p> = (&'p Place, VariableId);

fn is_copied(program: &Program, place: &Place, parameter: VariableId) -> bool {
    program.is_recast(place, parameter)
        || (place.ty != program[parameter].ty && !program.conventions.lends_fixed_strings)
}

fn call_sites<'p>(program: &Program, plan: &'p Plan) -> Vec<(RoutineId, Vec<Reference<'p>>)> {
    let mut sites = Vec::new();
    for expr in plan.statements().flat_map(|stmt| stmt.exprs()) {
        expr.walk(&mut |expr| {
            let ExprKind::Call(callee, arguments) = &expr.kind else { return };
            let references = arguments.iter().filter_map(|argument| match &argument.kind {
                ExprKind::Place(place, Access::Argument(parameter)) if !is_copied(program, place, *parameter) => {
                    Some((place, *parameter))
                }
                _ => None,
            });
            sites.push((*callee, references.collect()));
        });
    }
    sites
}

struct Judge<'a> {
    program: &'a Program,
    storage: &'a [Storage],
}

impl Judge<'_> {
    fn is_shared(&self, variable: VariableId) -> bool {
        self.storage[variable.0].is_shared
    }

    /// A shared parameter could be any shared variable at all.
    fn is_wildcard(&self, variable: VariableId) -> bool {
        self.is_shared(variable) && matches!(self.program[variable].owner, Owner::Parameter { .. })
    }

    fn is_written(&self, (_, parameter): Reference) -> bool {
        self.storage[parameter.0].is_written
    }

    fn is_seen_by(&self, reference: Reference, callee: &Effects) -> bool {
        let root = reference.0.variable;
        // An array is moved out while it is lent, so even reading it would go wrong.
        let minds_reads = self.is_written(reference) || self.program.is_whole_array(reference.0);
        let reached = if minds_reads { &callee.touched } else { &callee.written };
        let has_other_names = self.is_wildcard(root) || self.storage[root.0].is_reachable;
        reached.contains(&root) || (has_other_names && reached.iter().any(|&other| self.is_shared(other)))
    }

    fn collide(&self, first: Reference, second: Reference) -> bool {
        let (a, b) = (first.0.variable, second.0.variable);
        let may_be_one = first.0.may_overlap(second.0)
            || a != b && self.is_shared(a) && self.is_shared(b) && (self.is_wildcard(a) || self.is_wildcard(b));
        let is_array = |reference: Reference| self.program.is_whole_array(reference.0);
        may_be_one && (self.is_written(first) || self.is_written(second) || (is_array(first) && is_array(second)))
    }

    fn is_aliased(&self, index: usize, references: &[Reference], callee: &Effects) -> bool {
        let reference = references[index];
        self.is_seen_by(reference, callee)
            || (self.is_shared(reference.1) && self.program.is_whole_array(reference.0))
            || references.iter().enumerate().any(|(other, &second)| other != index && self.collide(reference, second))
    }
}

pub fn find(program: &Program, plan: &Plan, calls: &CallGraph, storage: &mut [Storage]) {
    let effects = calls.effects(
        |variable| storage[variable.0].is_field || storage[variable.0].is_reachable,
        |access| writes(storage, access),
    );
    let sites = call_sites(program, plan);
    settle(|| {
        let mut changed = false;
        for (callee, references) in &sites {
            for (index, &(place, parameter)) in references.iter().enumerate() {
                if (Judge { program, storage }).is_aliased(index, references, &effects[callee.0]) {
                    changed |=
                        raise(&mut storage[place.variable.0].is_shared) | raise(&mut storage[parameter.0].is_shared);
                }
            }
        }
        changed
    });
}
