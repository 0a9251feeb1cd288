//! Calls of SUBs and FUNCTIONs.
//!
//! Units are compiled apart. So a call that goes against its own EXTERNAL is refused, but one that only goes against
//! the routine itself is a warning, and raises the error that VMS would.

use super::expression::converts;
use super::paths::{Resolved, Target, names_whole_array};
use super::scope::{External, Formal, Symbol, spelling};
use super::{Checked, Checker};
use crate::ast::{self, Argument, Marker, Name};
use crate::diagnostic::{Problem, count};
use crate::dialect::vax::system;
use crate::ir::{Access, Expr, ExprKind, Owner, Place, RoutineId, Type, VariableId, function};

const ARGUMENTS_DO_NOT_MATCH: u16 = 88;
const TOO_MANY_ARGUMENTS: u16 = 89;
const TOO_FEW_ARGUMENTS: u16 = 97;

#[derive(Clone)]
pub enum Actual {
    Omitted,
    Array(Place),
    Variable(Place),
    /// A copy that the routine may change, to no effect.
    Copy(Expr),
    /// BY VALUE.
    Value(Expr),
}

impl Actual {
    pub fn ty(&self) -> Option<Type> {
        match self {
            Self::Omitted => None,
            Self::Array(place) | Self::Variable(place) => Some(place.ty.of_value()),
            Self::Copy(value) | Self::Value(value) => Some(value.ty),
        }
    }

    pub fn into_value(self) -> Option<Expr> {
        match self {
            Self::Variable(place) => Some(place.load()),
            Self::Copy(value) | Self::Value(value) => Some(value),
            Self::Omitted | Self::Array(_) => None,
        }
    }
}

impl Checker<'_> {
    pub(super) fn result_type(&self, routine: RoutineId) -> Option<Type> {
        self.program[routine].result.map(|result| self.program[result].ty)
    }

    pub(super) fn actual(&mut self, expr: &ast::Expr) -> Checked<Actual> {
        let ast::ExprKind::Path(path) = &expr.kind else {
            return self.value(expr).map(|value| Actual::Copy(self.numbers().as_number(value)));
        };
        let is_call = path.tail.is_empty()
            && matches!(self.symbol(&path.head.name, false), Some(Symbol::External(_) | Symbol::Def(_)));
        if names_whole_array(path) && !is_call {
            return self.whole_array(expr).map(Actual::Array);
        }
        Ok(match self.path(path)? {
            Resolved::Target(Target::Place(place)) => Actual::Variable(place),
            other => Actual::Copy(self.numbers().as_number(other.into_value())),
        })
    }

    /// An argument as the caller's EXTERNAL wants it.
    fn declared_actual(&mut self, argument: &Argument, formal: Formal, is_foreign: bool) -> Checked<Actual> {
        let Some(expr) = &argument.value else { return Ok(Actual::Omitted) };
        if argument.marker == Some(Marker::Channel) {
            self.plain_argument(argument)?;
        }
        if is_foreign && let Some(addressed) = self.address(expr)? {
            return Ok(addressed);
        }
        let (actual, by_value) = (self.actual(expr)?, argument.marker.or(formal.passing) == Some(Marker::ByValue));
        let (found, wanted) = (actual.ty().unwrap_or(Type::Other), formal.ty.or(actual.ty()).unwrap_or(Type::Other));
        if formal.ty.is_some() && formal.is_array != matches!(actual, Actual::Array(_)) {
            let label = if formal.is_array { "expected a whole array, as `name()`" } else { "expected no array" };
            return self.fail(Problem::error(argument.span, "Arguments don't match").label(label));
        }
        Ok(match actual {
            Actual::Array(_) => self.require_like(wanted, found, argument.span).and(Ok(actual))?,
            Actual::Variable(_)
                if !by_value && (found == wanted || matches!((found, wanted), (Type::Record(_), Type::Record(_)))) =>
            {
                actual
            }
            _ => {
                let value = self.fit(actual.into_value().ok_or(super::Reported)?, wanted, argument.span)?;
                if by_value && wanted.is_number() { Actual::Value(value) } else { Actual::Copy(value) }
            }
        })
    }

    pub(super) fn wrong_count<T>(&mut self, name: &Name, wanted: usize, given: usize) -> Checked<T> {
        let message = if given > wanted { "Too many arguments" } else { "Too few arguments" };
        self.fail(
            Problem::error(name.span, message)
                .label(format!("`{name}` takes {}, not {given}", count(wanted, "argument"))),
        )
    }

    pub(super) fn function_call(&mut self, name: &Name, arguments: &[Argument], external: &External) -> Checked<Expr> {
        let Some(result) = external.result else { return self.misused(name, "is a SUB, which has no value") };
        self.call(name, arguments, external, Some(result))
    }

    /// The CALL statement.
    pub(super) fn sub_call(&mut self, name: &Name, passing: Option<Marker>, arguments: &[Argument]) -> Checked<Expr> {
        let (result, formals, declared) = match self.symbol(name, false) {
            Some(Symbol::External(external)) => (external.result, external.formals.clone(), external.passing),
            Some(Symbol::Def(_)) => return self.misused(name, "is a DEF, which only an expression can call"),
            _ => Default::default(),
        };
        self.call(name, arguments, &External { result, formals, passing: passing.or(declared) }, None)
    }

    /// A FUNCTION calling itself, or a name from the system's definitions. `None` for anything else.
    pub(super) fn undeclared_function(&mut self, name: &Name, arguments: Option<&[Argument]>) -> Checked<Option<Expr>> {
        let (word, list) = (spelling(name), arguments.unwrap_or_default());
        let result = match self.procedures.get(&word) {
            _ if system::defines(&self.unit.libraries, &word) && !system::is_routine(&word) && arguments.is_none() => {
                return self.linked_constant(name, Type::I32).map(Some);
            }
            _ if system::defines(&self.unit.libraries, &word) => Some(Type::I32),
            Some(&own) if own == self.unit.routine && arguments.is_some() => self.result_type(own),
            _ => None,
        };
        result.map(|result| self.call(name, list, &External::default(), Some(result))).transpose()
    }

    /// `wanted` is the type of the result, if that is used.
    fn call(
        &mut self,
        name: &Name,
        arguments: &[Argument],
        external: &External,
        wanted: Option<Type>,
    ) -> Checked<Expr> {
        if let Some(formals) = &external.formals {
            let required = formals.iter().filter(|formal| !formal.is_optional).count();
            if !(required..=formals.len()).contains(&arguments.len()) {
                return self.wrong_count(name, arguments.len().clamp(required, formals.len()), arguments.len());
            }
        }
        let defined = self.procedures.get(&spelling(name)).copied();
        let mut actuals = Vec::new();
        for (index, argument) in arguments.iter().enumerate() {
            let formal = external.formals.as_ref().map_or(Formal::default(), |formals| formals[index]);
            actuals.push(self.declared_actual(
                argument,
                Formal { passing: formal.passing.or(external.passing), ..formal },
                defined.is_none(),
            ));
        }
        let actuals = actuals.into_iter().collect::<Checked<Vec<_>>>()?;
        let call = match defined {
            Some(routine) => {
                let actuals = self.without_dummies(routine, actuals, arguments);
                self.bind(routine, actuals, wanted)
            }
            None => Ok(self.outside_call(name, actuals, wanted.or(external.result))),
        };
        Ok(call.unwrap_or_else(|(code, why)| {
            let warning = Problem::warning(name.span, format!("this call does not fit `{name}`")).label(why.clone());
            self.report(warning.hint(format!("it raises error {code} if it is reached")));
            Expr::intrinsic(
                wanted.unwrap_or(Type::Other),
                function("mismatched_call").raising().typed(),
                [Expr::symbol(code), Expr::remark(why)],
            )
        }))
    }

    /// VMS cannot check what is passed by reference, and programs pass anything for what a routine will not use.
    fn without_dummies(&mut self, routine: RoutineId, mut actuals: Vec<Actual>, written: &[Argument]) -> Vec<Actual> {
        for ((actual, argument), &parameter) in actuals.iter_mut().zip(written).zip(&self.program[routine].parameters) {
            let formal = &self.program[parameter];
            let is_alike =
                |ty: Type| converts(ty, formal.ty) || matches!((ty, formal.ty), (Type::Record(_), Type::Record(_)));
            if formal.array.is_none() && !formal.ty.is_text() && !actual.ty().is_none_or(is_alike) {
                let label = format!("`{}` is {}, so it gets zeros", formal.name, self.describe(formal.ty));
                self.problems.push(Problem::warning(argument.span, "this argument does not fit").label(label));
                *actual = Actual::Omitted;
            }
        }
        actuals
    }

    /// The call, or else the error that it raises and why.
    pub(super) fn bind(
        &mut self,
        routine: RoutineId,
        actuals: Vec<Actual>,
        wanted: Option<Type>,
    ) -> Result<Expr, (u16, String)> {
        let (parameters, result) =
            (self.program[routine].parameters.clone(), self.result_type(routine).unwrap_or(Type::Other));
        if parameters.len() != actuals.len() {
            let code = if actuals.len() > parameters.len() { TOO_MANY_ARGUMENTS } else { TOO_FEW_ARGUMENTS };
            return Err((code, format!("it takes {}, not {}", count(parameters.len(), "argument"), actuals.len())));
        }
        if wanted.is_some_and(|wanted| !converts(result, wanted)) {
            return Err((ARGUMENTS_DO_NOT_MATCH, "it does not give a result of that type".into()));
        }
        let bound = actuals.into_iter().zip(parameters).map(|(actual, parameter)| {
            self.pass(actual, parameter).ok_or_else(|| {
                let formal = &self.program[parameter];
                let array = if formal.array.is_some() { "an array of " } else { "" };
                (ARGUMENTS_DO_NOT_MATCH, format!("its `{}` is {array}{}", formal.name, self.describe(formal.ty)))
            })
        });
        let call = Expr::new(result, ExprKind::Call(routine, bound.collect::<Result<_, _>>()?));
        Ok(self.numbers().convert(call, wanted.unwrap_or(result)))
    }

    fn pass(&self, actual: Actual, parameter: VariableId) -> Option<Expr> {
        let formal = &self.program[parameter];
        let (ty, by_value) = (formal.ty, matches!(formal.owner, Owner::Parameter { by_value: true, .. }));
        let is_same = actual.ty() == Some(ty);
        match (actual, ty) {
            (Actual::Array(place), _) => {
                (formal.array.is_some() && is_same).then(|| place.access(Access::Argument(parameter)))
            }
            _ if formal.array.is_some() => None,
            (Actual::Variable(place), _) if is_same && !by_value => Some(place.access(Access::Argument(parameter))),
            (Actual::Variable(place @ Place { ty: Type::Record(_), .. }), Type::Record(_)) if !by_value => {
                Some(place.access(Access::Argument(parameter)))
            }
            (Actual::Omitted, _) => Some(self.zero(ty)),
            (actual, _) => actual
                .into_value()
                .filter(|value| converts(value.ty, ty))
                .map(|value| self.numbers().convert(value, ty)),
        }
    }

    pub(super) fn zero(&self, ty: Type) -> Expr {
        match ty {
            Type::Str => Expr::text(""),
            _ if ty.is_number() => self.numbers().convert(Expr::long(0), ty),
            _ => Expr::intrinsic(ty, function("Default::default"), []),
        }
    }
}
