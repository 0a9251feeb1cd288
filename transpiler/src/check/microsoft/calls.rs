//! Calls of SUB, FUNCTION and DEF FN, and of routines that the program only declares.

use super::expression::converts;
use super::libraries::supplied;
use super::paths::{Resolved, WholeArray};
use super::procedures::{Declared, Formal};
use super::{Checked, Checker};
use crate::ast::{self, Argument, Marker, Name};
use crate::diagnostic::{Obstacle, Problem, count};
use crate::ir::{Access, Expr, ExprKind, Owner, Place, RoutineId, RoutineKind, Type, VariableId};
use crate::lower;
use crate::source::Span;

/// QuickBASIC's own library, which programs call with no DECLARE.
const LIBRARY_ROUTINES: [&str; 5] = ["ABSOLUTE", "INTERRUPT", "INTERRUPTX", "INT86OLD", "INT86XOLD"];

enum Actual {
    Array(Place),
    Variable(Place),
    Value(Expr),
}

impl Actual {
    fn ty(&self) -> Type {
        match self {
            Self::Array(place) => place.ty,
            Self::Variable(place) => place.ty.of_value(),
            Self::Value(value) => value.ty,
        }
    }
}

impl Checker<'_> {
    /// The expression of an argument that may have no `#`, BYVAL or SEG, and may not be left out.
    pub(super) fn plain_argument<'e>(&mut self, argument: &'e Argument) -> Checked<&'e ast::Expr> {
        match argument {
            Argument { value: Some(value), marker: None, .. } => Ok(value),
            _ => self.fail(Problem::syntax(argument.span, "expected an expression")),
        }
    }

    fn actual(&mut self, argument: &Argument) -> Checked<Actual> {
        let unmarked =
            Argument { marker: argument.marker.filter(|&marker| marker == Marker::Channel), ..argument.clone() };
        let expr = self.plain_argument(&unmarked)?;
        if let ast::ExprKind::Path(path) = &expr.kind
            && path.tail.last().unwrap_or(&path.head).arguments.as_ref().is_some_and(Vec::is_empty)
            && self.visible_procedure(&path.head.name).is_none()
        {
            return match self.whole_array(&unmarked)? {
                WholeArray::Variable(array) => Ok(Actual::Array(self.program.whole(array))),
                WholeArray::Field(_) => self.fail(
                    Problem::error(expr.span, "passing an array that is inside a record is not supported")
                        .hint("pass the record")
                        .about(Obstacle::Unsupported("passing an array that is inside a record".into())),
                ),
            };
        }
        Ok(match self.place_or_value(expr)? {
            Resolved::Place(place) if argument.marker != Some(Marker::ByValue) => Actual::Variable(place),
            resolved => Actual::Value(lower::as_number(resolved.into_value())),
        })
    }

    fn actuals(&mut self, arguments: &[Argument]) -> Checked<Vec<(Actual, Span)>> {
        let actuals: Vec<_> = arguments.iter().map(|argument| Ok((self.actual(argument)?, argument.span))).collect();
        actuals.into_iter().collect()
    }

    /// A variable must have the parameter's very type; any other value is converted.
    fn bind(&mut self, actual: Actual, span: Span, parameter: VariableId) -> Checked<Expr> {
        let formal = &self.program[parameter];
        let (ty, is_array, found) = (formal.ty, formal.array.is_some(), actual.ty());
        let by_value = matches!(formal.owner, Owner::Parameter { by_value: true, .. });
        let is_variable = matches!(actual, Actual::Variable(_));
        match actual {
            Actual::Array(place) if is_array && found == ty => return Ok(place.access(Access::Argument(parameter))),
            _ if is_array => {}
            Actual::Variable(place) if by_value && converts(found, ty) => return Ok(lower::convert(place.load(), ty)),
            Actual::Variable(place) if found == ty => return Ok(place.access(Access::Argument(parameter))),
            Actual::Value(value) if converts(found, ty) && !matches!(ty, Type::Record(_)) => {
                return Ok(lower::convert(value, ty));
            }
            _ => {}
        }
        let wanted = if is_array { "an array of " } else { "" };
        let problem = Problem::error(span, "Parameter type mismatch").label(format!(
            "`{}` is {wanted}{}",
            formal.name,
            self.describe(ty)
        ));
        self.fail(match () {
            () if is_array => problem.hint("pass a whole array as `name()`"),
            () if is_variable && converts(found, ty) => {
                problem.hint("put the variable in parentheses to pass a converted copy")
            }
            () => problem,
        })
    }

    fn require_count(&mut self, name: &Name, wanted: usize, given: usize) -> Checked {
        if wanted == given {
            return Ok(());
        }
        let label = format!("`{name}` takes {}, not {given}", count(wanted, "argument"));
        self.fail(Problem::error(name.span, "Argument-count mismatch").label(label))
    }

    fn call(&mut self, name: &Name, routine: RoutineId, actuals: Vec<(Actual, Span)>) -> Checked<Expr> {
        let parameters = self.program[routine].parameters.clone();
        self.require_count(name, parameters.len(), actuals.len())?;
        let bound: Vec<_> = actuals
            .into_iter()
            .zip(parameters)
            .map(|((actual, span), parameter)| self.bind(actual, span, parameter))
            .collect();
        let ty = self.result_type(routine).unwrap_or(Type::Other);
        Ok(Expr::new(ty, ExprKind::Call(routine, bound.into_iter().collect::<Checked<_>>()?)))
    }

    pub(super) fn def_function_call(&mut self, name: &Name, arguments: &[Argument]) -> Checked<Expr> {
        let key = (name.key(), self.implied_type(name));
        // Interpreters looked a function up only when it was called, so one formula may name a later one.
        let is_in_formula =
            self.procedure.as_ref().is_some_and(|own| self.program[own.routine].kind == RoutineKind::Formula);
        if is_in_formula && !self.module.def_functions.contains_key(&key) {
            self.check_formula(|later| {
                (later.signature.name.key(), later.settings.scalar(&later.signature.name).into()) == key
            })?;
        }
        let Some(&routine) = self.module.def_functions.get(&key) else {
            return self.fail(
                Problem::error(name.span, "Function not defined").hint("a DEF FN must come before its first use"),
            );
        };
        let actuals = self.actuals(arguments)?;
        self.call(name, routine, actuals)
    }

    pub(super) fn sub_call(&mut self, name: &Name, arguments: &[Argument]) -> Checked<Expr> {
        let call = self.procedure_call(name, arguments)?;
        if call.ty != Type::Other || name.suffix.is_some() {
            return self.duplicate(name, "is not the name of a SUB");
        }
        Ok(call)
    }

    pub(super) fn procedure_call(&mut self, name: &Name, arguments: &[Argument]) -> Checked<Expr> {
        let key = name.key();
        let defined = self.procedures.get(&key).copied();
        let from_library = LIBRARY_ROUTINES.contains(&&*key).then_some(Declared { result: None, formals: None });
        match (defined, self.module.declared.get(&key).cloned().or(from_library)) {
            (Some(routine), _) => {
                let actuals = self.actuals(arguments)?;
                self.call(name, routine, actuals)
            }
            (None, Some(declared)) => {
                if let Some(routine) = supplied(&key, &declared) {
                    self.require_count(name, routine.takes.len(), arguments.len())?;
                    return self.library_call(routine, arguments);
                }
                let actuals = self.actuals(arguments)?;
                let routine = self.foreign_routine(name, declared, &actuals)?;
                self.call(name, routine, actuals)
            }
            (None, None) => {
                let subs = self.program.routines.iter().map(|routine| &*routine.name);
                let known = subs.chain(self.builtins.names()).chain(["PRINT", "INPUT", "GOSUB", "RETURN"]);
                let problem =
                    Problem::error(name.span, "Subprogram not defined").label("no statement or SUB has this name");
                let problem = problem.suggest(&name.text, known);
                self.fail(problem)
            }
        }
    }

    /// Where DECLARE leaves types open, each way of calling gets a routine of its own.
    fn foreign_routine(&mut self, name: &Name, declared: Declared, actuals: &[(Actual, Span)]) -> Checked<RoutineId> {
        let as_passed = |(actual, _): &(Actual, Span)| Formal {
            name: "argument".into(),
            ty: None,
            is_array: matches!(actual, Actual::Array(_)),
            by_value: false,
        };
        let mut formals = declared.formals.unwrap_or_else(|| actuals.iter().map(as_passed).collect());
        self.require_count(name, formals.len(), actuals.len())?;
        for (formal, (actual, _)) in formals.iter_mut().zip(actuals) {
            formal.ty.get_or_insert(actual.ty());
        }
        let program = &self.program;
        let shape = |&parameter: &VariableId| (Some(program[parameter].ty), program[parameter].array.is_some());
        let is_same = |&&known: &&RoutineId| {
            program[known].name.eq_ignore_ascii_case(&name.text)
                && self.result_type(known) == declared.result
                && program[known]
                    .parameters
                    .iter()
                    .map(shape)
                    .eq(formals.iter().map(|formal| (formal.ty, formal.is_array)))
        };
        let known = self.foreign.iter().map(|(routine, _)| routine).find(is_same).copied();
        let routine = known.unwrap_or_else(|| self.add_routine(name, RoutineKind::Foreign, formals, declared.result));
        if self.foreign.insert((routine, name.span.file)) {
            let warning = Problem::warning(name.span, format!("`{}` is declared but not supplied", name.text))
                .label("calling it raises error 35, Subprogram not defined")
                .hint("name its module on the command line, or fill in its function in the emitted Rust");
            self.report(warning.about(Obstacle::Foreign(name.key())));
        }
        Ok(routine)
    }
}
