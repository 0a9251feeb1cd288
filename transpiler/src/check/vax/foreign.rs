//! Routines that no unit supplies: the system's own that are built in, and foreign calls.

use super::calls::Actual;
use super::scope::{External, Symbol, spelling};
use super::{Checked, Checker};
use crate::ast::{self, Argument, Name};
use crate::diagnostic::{Obstacle, Problem};
use crate::dialect::vax::system::{self, SystemRoutine};
use crate::hashed::{HashMap, HashSet};
use crate::ir::{
    Access, Action, ArrayKind, Expr, Jump, ModuleId, Owner, Routine, RoutineId, RoutineKind, Skip, StmtKind, Type,
    Variable,
};
use crate::source::FileId;

/// One argument that is given.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Slot {
    position: usize,
    ty: Type,
    is_array: bool,
    by_value: bool,
}

/// Each way of calling gets a routine of its own.
#[derive(Default)]
pub struct Foreigners {
    routines: HashMap<(String, Option<Type>, Vec<Slot>), RoutineId>,
    /// Each name, with each file that has been warned of it.
    warned: HashSet<(String, FileId)>,
}

fn slots(actuals: &[Actual]) -> Vec<Slot> {
    let slot = |(position, actual): (usize, &Actual)| {
        Some(Slot {
            position,
            ty: actual.ty()?,
            is_array: matches!(actual, Actual::Array(_)),
            by_value: matches!(actual, Actual::Value(_)),
        })
    };
    actuals.iter().enumerate().filter_map(slot).collect()
}

/// The slots that a built-in routine wants, if these arguments suit it.
fn built_in_slots(routine: &SystemRoutine, actuals: &[Actual]) -> Option<Vec<Slot>> {
    let given = slots(actuals);
    let is_given = |position| given.iter().any(|slot| slot.position == position);
    let is_complete =
        routine.parameters.iter().enumerate().all(|(position, parameter)| parameter.is_optional || is_given(position));
    let suit = |slot: &Slot| {
        let parameter = routine
            .parameters
            .get(slot.position)
            .filter(|parameter| !slot.is_array && super::expression::converts(slot.ty, parameter.ty))?;
        Some(Slot {
            ty: if parameter.is_output { slot.ty } else { parameter.ty },
            by_value: !parameter.is_output,
            ..*slot
        })
    };
    given.iter().map(suit).collect::<Option<_>>().filter(|_| is_complete)
}

impl Checker<'_> {
    /// An address means nothing here, so a foreign routine gets the variable itself, or the name of a routine.
    pub(super) fn address(&mut self, expr: &ast::Expr) -> Checked<Option<Actual>> {
        let ast::ExprKind::Path(path) = &expr.kind else { return Ok(None) };
        let (name, inner) = match path.head.arguments.as_deref() {
            Some([Argument { value: Some(inner @ ast::Expr { kind: ast::ExprKind::Path(located), .. }), .. }])
                if path.head.name.is("LOC") =>
            {
                (&located.head.name, Some(inner))
            }
            _ => (&path.head.name, None),
        };
        let needs_arguments = |external: &External| external.formals.iter().flatten().any(|formal| !formal.is_optional);
        match (self.symbol(name, false), inner) {
            (Some(Symbol::External(external)), None) if path.head.arguments.is_none() && needs_arguments(&external) => {
                Ok(Some(Actual::Value(Expr::text(spelling(name)))))
            }
            (Some(Symbol::Global(_)), _) | (Some(Symbol::External(_)), Some(_)) => {
                Ok(Some(Actual::Value(Expr::text(spelling(name)))))
            }
            _ => inner.map(|inner| self.actual(inner)).transpose(),
        }
    }

    /// A constant whose value only the linker knows is a foreign function.
    pub(super) fn linked_constant(&mut self, name: &Name, ty: Type) -> Checked<Expr> {
        Ok(self.outside_call(name, Vec::new(), Some(ty)))
    }

    pub(super) fn outside_call(&mut self, name: &Name, mut actuals: Vec<Actual>, result: Option<Type>) -> Expr {
        let word = spelling(name);
        let built_in = system::routine(&word).filter(|_| result.is_none_or(|ty| ty.is_number()));
        let built_in = built_in.and_then(|routine| Some((routine, built_in_slots(routine, &actuals)?)));
        let key = match &built_in {
            Some((_, slots)) => (word.clone(), Some(Type::I32), slots.clone()),
            None => (word.clone(), result, slots(&actuals)),
        };
        let routine = self.foreigners.routines.get(&key).copied().unwrap_or_else(|| {
            let routine = self.outside_routine(name, key.1, &key.2);
            built_in.iter().for_each(|(built_in, slots)| self.wrap(routine, built_in, slots));
            routine
        });
        self.foreigners.routines.insert(key, routine);
        if built_in.is_none() && self.foreigners.warned.insert((word.clone(), name.span.file)) {
            let warning = Problem::warning(name.span, format!("`{name}` is not supplied"))
                .label("reaching it raises error 250, Not implemented")
                .hint("name its file on the command line, or fill in its function in the emitted Rust");
            self.report(warning.about(Obstacle::Foreign(word)));
        }
        actuals.retain(|actual| !matches!(actual, Actual::Omitted));
        self.bind(routine, actuals, result)
            .unwrap_or_else(|_| self.unsupported(name.span, "this call", result.unwrap_or(Type::Other)))
    }

    fn outside_routine(&mut self, name: &Name, result: Option<Type>, slots: &[Slot]) -> RoutineId {
        let routine = self.program.add(Routine::new(
            &name.text,
            RoutineKind::Foreign,
            ModuleId(0),
            self.program.routines[0].line,
        ));
        for &Slot { position, ty, is_array, by_value } in slots {
            let (array, owner) = (is_array.then_some(ArrayKind::Dynamic), Owner::Parameter { routine, by_value });
            let parameter = self.program.add(Variable {
                name: format!("argument {}", position + 1),
                ty,
                array,
                owner,
                is_window: false,
            });
            self.program[routine].parameters.push(parameter);
        }
        self.program[routine].result =
            result.map(|ty| self.program.new_scalar("result", ty, Owner::Local(routine)).variable);
        routine
    }

    /// Gives `routine` a body that calls the run-time. Each output goes through a local, which nothing else can reach.
    fn wrap(&mut self, routine: RoutineId, built_in: &SystemRoutine, slots: &[Slot]) {
        let (mut before, mut operands, mut after) = (Vec::new(), Vec::new(), Vec::new());
        for (position, wanted) in built_in.parameters.iter().enumerate() {
            let index = slots.iter().position(|slot| slot.position == position);
            let operand =
                index.map(|index| self.program.whole(self.program[routine].parameters[index])).map(|parameter| {
                    if !wanted.is_output {
                        return parameter.load();
                    }
                    let local = self.program.new_scalar("output", wanted.ty, Owner::Local(routine));
                    before.push(Action::assign(
                        local.clone(),
                        self.numbers().convert(parameter.clone().load(), wanted.ty),
                    ));
                    after.push(Action::assign(
                        parameter.clone(),
                        self.numbers().convert(local.clone().load(), parameter.ty),
                    ));
                    local.access(Access::Modify)
                });
            operands.extend(if wanted.is_optional { Some(Expr::optional(operand)) } else { operand });
        }
        let call = Expr::intrinsic(Type::I32, built_in.intrinsic, operands);
        before.extend(self.program[routine].result.map(|result| Action::assign(self.program.whole(result), call)));
        let site = self.site.implicit();
        let body = before.into_iter().chain(after).map(|action| site.with(StmtKind::Do(vec![action], Skip::Onward)));
        let wrapper = &mut self.program[routine];
        (wrapper.kind, wrapper.is_internal, wrapper.body) =
            (RoutineKind::Formula, true, body.chain([site.jump(Jump::Leave)]).collect());
    }
}
