//! LIBRARY and CHAIN, which name other files; and the functions that no file supplies.

use std::collections::BTreeMap;

use super::calls::nothing;
use super::variables::type_of;
use super::{Checked, Checker};
use crate::ast::business_rules::{
    self as ast, ExprKind, Item, Kind, Name, Transfer, named_program, program_name, values,
};
use crate::diagnostic::{Obstacle, Problem};
use crate::hashed::{HashMap, HashSet};
use crate::ir::{
    self, Access, Action, ArrayKind, Expr, Group, Owner, Routine, RoutineId, RoutineKind, Skip, Stmt, StmtKind, Type,
    Value, VariableId, runtime,
};
use crate::source::Span;

/// What the LIBRARY statements of one file say of one function.
#[derive(Clone, Default)]
pub struct Link {
    /// `None` where it is only known at run time.
    program: Option<String>,
    is_released: bool,
}

#[derive(Default)]
pub struct Foreigners {
    /// A name has several if its calls disagree about its parameters.
    routines: HashMap<String, Vec<RoutineId>>,
    /// The parameters that some call gives no variable.
    by_value: HashSet<VariableId>,
}

/// The variables that a CHAIN lists, after its file name and FILES.
fn kept_variables(items: &[Item]) -> impl Iterator<Item = (&Name, bool)> {
    values(items).skip(1).filter_map(|item| match &item.kind {
        ExprKind::Mat(array) => Some((array.name()?, true)),
        _ => item.name().filter(|name| !name.is("FILES")).map(|name| (name, false)),
    })
}

fn kept_as(name: &Name, is_array: bool) -> String {
    format!("{}{}", if is_array { "MAT " } else { "" }, name.key())
}

impl Checker<'_> {
    pub(super) fn declare_library(&mut self, library: &Transfer) {
        let link = Link {
            program: library.option("NAME").and_then(named_program),
            is_released: library.has("RELEASE") || library.has("NOFILES"),
        };
        for item in values(&library.items) {
            match item.name().filter(|name| name.is_function()) {
                Some(name) => drop(self.unit_mut().links.insert(name.key(), link.clone())),
                None => _ = self.expected::<()>(item.span, "a function's name"),
            }
        }
    }

    pub(super) fn call(&mut self, name: &Name, arguments: &[ast::Expr]) -> Checked<Expr> {
        let link = self.unit().links.get(&name.key()).cloned();
        let in_unit = |unit: usize| {
            let is_meant = |def: &ast::Def| def.name.is(&name.text) && (def.is_library || unit == self.current);
            self.units[unit].functions.iter().position(|function| is_meant(function.def)).map(|index| (unit, index))
        };
        let mut all = 0..self.units.len();
        let found = match &link {
            Some(Link { program: Some(program), .. }) => {
                all.filter(|&unit| program_name(&self.units[unit].file.name) == *program).find_map(in_unit)
            }
            None if !self.unit().links_all => in_unit(self.current),
            _ => in_unit(self.current).or_else(|| all.find_map(in_unit)),
        };
        match found {
            Some((unit, _))
                if link.as_ref().is_some_and(|link| link.is_released)
                    && unit != self.current
                    && !self.units[unit].retains =>
            {
                Ok(self.unsupported(name.span, "LIBRARY RELEASE", type_of(name)))
            }
            Some(function) => self.call_function(name, function, arguments),
            None if link.is_some() || self.unit().links_all => self.call_foreign(name, arguments),
            None => Ok(self.mistake(name.span, 302, format!("no DEF or LIBRARY has `{}`", name.text), type_of(name))),
        }
    }

    /// Nothing declares its parameters, so they are what its calls pass.
    fn call_foreign(&mut self, name: &Name, arguments: &[ast::Expr]) -> Checked<Expr> {
        let mut operands = Vec::new();
        for argument in arguments {
            let is_array = matches!(argument.kind, ExprKind::Mat(_));
            operands
                .push((if is_array { self.changed_array(argument)?.load() } else { self.value(argument)? }, is_array));
        }
        let agrees = |routine: &&RoutineId| {
            let mut pairs =
                self.program[**routine].parameters.iter().map(|&parameter| &self.program[parameter]).zip(&operands);
            pairs.all(|(parameter, (operand, is_array))| {
                parameter.ty == operand.ty && parameter.array.is_some() == *is_array
            })
        };
        let known =
            self.foreigners.routines.get(&name.key()).and_then(|routines| routines.iter().find(agrees)).copied();
        let routine = known.unwrap_or_else(|| self.new_foreigner(name));
        let mut passed = Vec::new();
        for (at, (operand, is_array)) in operands.into_iter().enumerate() {
            if at == self.program[routine].parameters.len() {
                let name = operand
                    .loaded()
                    .map_or(format!("argument {}", at + 1), |place| self.program[place.variable].name.clone());
                let (array, owner) =
                    (is_array.then_some(ArrayKind::Dynamic), Owner::Parameter { routine, by_value: false });
                let parameter = self.program.add(ir::Variable { name, ty: operand.ty, array, owner, is_window: false });
                self.program[routine].parameters.push(parameter);
            }
            self.foreigners.by_value.extend(operand.loaded().is_none().then_some(self.program[routine].parameters[at]));
            passed.push(operand);
        }
        Ok(Expr::new(type_of(name), ir::ExprKind::Call(routine, passed)))
    }

    fn new_foreigner(&mut self, name: &Name) -> RoutineId {
        if !self.foreigners.routines.contains_key(&name.key()) {
            let problem = Problem::warning(name.span, format!("no file supplies `{}`", name.text))
                .about(Obstacle::Foreign(name.key()));
            let problem = problem.label(format!("calling it raises error {}", self.rules.target.not_supplied));
            self.problems.push(problem.hint("name its library's source too, or write its body in the Rust"));
        }
        let routine = self.program.add(Routine::new(
            name.text.trim_end_matches('$'),
            RoutineKind::Foreign,
            self.unit().module,
            self.site.line,
        ));
        self.program[routine].result =
            Some(self.program.new_scalar("result", type_of(name), Owner::Local(routine)).variable);
        self.foreigners.routines.entry(name.key()).or_default().push(routine);
        routine
    }

    /// Gives each foreign call all its arguments, by reference where every call passes a variable.
    pub(super) fn settle_foreign_calls(&mut self) {
        let mut signatures = HashMap::default();
        for &routine in self.foreigners.routines.values().flatten() {
            let mut signature = Vec::new();
            for parameter in self.program[routine].parameters.clone() {
                let (by_value, declared) =
                    (self.foreigners.by_value.contains(&parameter), &mut self.program[parameter]);
                declared.owner = Owner::Parameter { routine, by_value };
                signature.push((parameter, by_value, nothing(declared.ty, declared.array.is_some())));
            }
            signatures.insert(routine, signature);
        }
        let mut settle = |expr: &mut Expr| {
            let ir::ExprKind::Call(routine, operands) = &mut expr.kind else { return };
            for (at, (parameter, by_value, omitted)) in signatures.get(routine).into_iter().flatten().enumerate() {
                match operands.get_mut(at).map(|operand| &mut operand.kind) {
                    None => operands.push(omitted.clone()),
                    Some(ir::ExprKind::Place(_, access)) if !by_value => *access = Access::Argument(*parameter),
                    Some(_) => {}
                }
            }
        };
        for routine in &mut self.program.routines {
            ir::walk_mut(&mut routine.body, &mut |stmt| {
                stmt.exprs_mut().into_iter().for_each(|expr| expr.walk_mut(&mut settle))
            });
        }
    }

    pub(super) fn chain(&mut self, items: &[Item], span: Span) -> Checked<Vec<Action>> {
        let Some(file) = values(items).next() else { return self.expected(span, "the name of a program") };
        let programs: Vec<_> = self.units.iter().map(|unit| program_name(&unit.file.name)).collect();
        if named_program(file).is_none_or(|program| !programs.contains(&program)) {
            let problem = Problem::warning(file.span, "CHAIN reaches only the files that are translated together");
            self.problems.push(problem.label("any other raises error 4152").hint("name that program's source too"));
        }
        let (mut actions, programs) =
            (Vec::new(), Expr::group(Group::Slice, programs.into_iter().map(Expr::remark).collect()));
        let target = Expr::intrinsic(Type::Other, runtime("chain_target").raising(), [self.text(file)?, programs]);
        let target = self.pinned("program", target, &mut actions);
        for (name, is_array) in kept_variables(items) {
            let variable = self.variable(name, is_array.into())?.access(Access::Borrow);
            actions.push(Action::intrinsic(runtime("keep"), [Expr::remark(kept_as(name, is_array)), variable]));
        }
        let keeps_files = values(items).any(|item| item.name().is_some_and(|name| name.is("FILES")));
        let chain = Action::intrinsic(
            runtime("chain").raising(),
            [target, Expr::literal(Type::Bool, Value::Bool(keeps_files))],
        );
        actions.extend([Action::ResetVariables, chain]);
        Ok(actions)
    }

    /// What starts a program that a CHAIN may pass variables to.
    pub(super) fn take_kept_variables(&mut self) -> Option<Stmt> {
        let statements = self.units.iter().flat_map(|unit| &unit.file.statements);
        let chains =
            statements.filter_map(
                |statement| if let Kind::Command("CHAIN", items) = &statement.kind { Some(items) } else { None },
            );
        let own = |(name, is_array)| Some((kept_as(name, is_array), self.known_variable(name, is_array)?));
        let kept: BTreeMap<_, _> = chains.flat_map(|items| kept_variables(items)).filter_map(own).collect();
        let take = |(name, variable)| {
            Action::intrinsic(
                runtime("take_kept"),
                [Expr::remark(name), self.program.whole(variable).access(Access::Modify)],
            )
        };
        (!kept.is_empty())
            .then(|| self.site.implicit().with(StmtKind::Do(kept.into_iter().map(take).collect(), Skip::Onward)))
    }
}
