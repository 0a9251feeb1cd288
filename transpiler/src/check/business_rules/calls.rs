//! DEF, and the calls of its functions.

use std::ops::RangeInclusive;

use super::variables::{DEFAULT_LENGTH, type_of};
use super::{Body, Checked, Checker};
use crate::ast::business_rules::{self as ast, Def, ExprKind, Name, Parameter, Statement};
use crate::diagnostic::{Problem, count};
use crate::hashed::HashMap;
use crate::ir::{
    self, Access, Action, ArrayKind, Expr, Jump, Owner, Routine, RoutineId, RoutineKind, StmtKind, Type, VariableId,
    function,
};
use crate::lower::business_rules::number;

/// By custom, the optional parameters from this one on are only there to be locals.
const START_OF_LOCALS: &str = "___";

#[derive(Clone, Copy)]
pub struct Formal<'a> {
    written: &'a Parameter,
    variable: VariableId,
    /// Whether the length of the caller's string is passed after it.
    takes_limit: bool,
}

pub struct Function<'a> {
    pub def: &'a Def,
    pub routine: RoutineId,
    pub result: VariableId,
    /// The indices of its statements.
    pub extent: RangeInclusive<usize>,
    pub locals: HashMap<(String, bool), VariableId>,
    pub formals: Vec<Formal<'a>>,
}

/// What an argument that is left out stands for.
pub fn nothing(ty: Type, is_array: bool) -> Expr {
    match ty {
        _ if is_array => Expr::intrinsic(Type::Other, function("Array::default"), []),
        Type::Str => Expr::text(""),
        _ => number(0.0),
    }
}

impl<'a> Checker<'a> {
    pub(super) fn declare_function(&mut self, def: &'a Def, extent: RangeInclusive<usize>) {
        if !def.name.is_function() {
            self.problems.push(Problem::syntax(def.name.span, "expected a name that starts with FN"));
        } else if self.unit().functions.iter().any(|other| other.def.name.is(&def.name.text)) {
            self.problems.push(
                Problem::warning(def.name.span, "Duplicate definition")
                    .label("calls go to the earlier DEF of this name"),
            );
        }
        let kind = if def.formula.is_some() && !def.is_library { RoutineKind::Formula } else { RoutineKind::Procedure };
        let routine = self.program.add(Routine::new(
            def.name.text.trim_end_matches('$'),
            kind,
            self.unit().module,
            self.site.line,
        ));
        let result = Name { text: if def.name.is_text() { "result$" } else { "result" }.into(), span: def.name.span };
        let result = self.new_variable(&result, None, Owner::Local(routine), def.length);
        let (mut locals, mut formals, mut parameters) = (HashMap::default(), Vec::new(), Vec::new());
        let passed = def.required.len()
            + def.optional.iter().take_while(|parameter| !parameter.name.is(START_OF_LOCALS)).count();
        for (at, written) in def.required.iter().chain(&def.optional).enumerate() {
            let owner = if at < passed {
                Owner::Parameter { routine, by_value: !written.is_reference }
            } else {
                Owner::Local(routine)
            };
            let variable =
                self.new_variable(&written.name, written.is_array.then_some(ArrayKind::Dynamic), owner, written.length);
            locals.insert((written.name.key(), written.is_array), variable);
            if at >= passed {
                continue;
            }
            // A host may call a library's function, and its strings have no declared length.
            let is_lent_text = written.is_reference && written.name.is_text();
            formals.push(Formal { written, variable, takes_limit: is_lent_text && !def.is_library });
            parameters.push(variable);
            if is_lent_text && def.is_library {
                self.limits.insert(variable, number(f64::MAX));
            } else if is_lent_text {
                let limit = self.program.new_scalar(
                    format!("{} limit", written.name.text),
                    Type::F64,
                    Owner::Parameter { routine, by_value: true },
                );
                parameters.push(limit.variable);
                self.limits.insert(variable, limit.load());
            }
        }
        let declared = &mut self.program[routine];
        (declared.is_internal, declared.result) = (parameters.len() > formals.len(), Some(result));
        declared.parameters = parameters;
        self.unit_mut().functions.push(Function { def, routine, result, extent, locals, formals });
    }

    pub(super) fn check_function(&mut self, index: usize, statements: &'a [Statement]) {
        let Function { def, routine, result, .. } = self.unit().functions[index];
        while let Some(above) = self.body.statements.pop_if(|above| matches!(above.kind, StmtKind::Comment(_))) {
            if let StmtKind::Comment(text) = above.kind {
                self.program[routine].comments.insert(0, text);
            }
        }
        let outer = std::mem::replace(&mut self.body, Body { routine, def: Some(index), ..Body::default() });
        (self.site.line, self.traps_soflow) = (self.sources.line(def.name.span), false);
        if let Some(formula) = &def.formula
            && let Ok(value) = self.value(formula).and_then(|value| self.fitted(value, result, formula.span))
        {
            self.emit(vec![Action::assign(self.program.whole(result), value)]);
        }
        statements.iter().for_each(|statement| self.statement(statement));
        self.finish_body(Jump::Leave);
        self.body = outer;
    }

    /// A call of the function at `index` in `unit`.
    pub(super) fn call_function(
        &mut self,
        name: &Name,
        (unit, index): (usize, usize),
        arguments: &[ast::Expr],
    ) -> Checked<Expr> {
        let function = &self.units[unit].functions[index];
        let (routine, required, formals, ty) =
            (function.routine, function.def.required.len(), function.formals.clone(), type_of(name));
        if !(required..=formals.len()).contains(&arguments.len()) {
            let wanted = if arguments.len() < required {
                format!("at least {}", count(required, "argument"))
            } else {
                format!("at most {}", count(formals.len(), "argument"))
            };
            return Ok(self.mistake(name.span, 301, format!("`{}` takes {wanted}", name.text), ty));
        }
        let mut operands = Vec::new();
        for (at, formal) in formals.iter().enumerate() {
            let Formal { written, variable, takes_limit } = *formal;
            let operand = match arguments.get(at) {
                None => nothing(type_of(&written.name), written.is_array),
                Some(argument) => match self.argument(argument, written, variable)? {
                    Ok(operand) => operand,
                    Err((code, what)) => {
                        return Ok(self.mistake(
                            argument.span,
                            code,
                            format!("`{}` must be given {what}", written.name.text),
                            ty,
                        ));
                    }
                },
            };
            let limit = operand
                .place()
                .map_or(number(written.length.unwrap_or(DEFAULT_LENGTH)), |place| self.limits[&place.variable].clone());
            operands.push(operand);
            operands.extend(takes_limit.then_some(limit));
        }
        Ok(Expr::new(ty, ir::ExprKind::Call(routine, operands)))
    }

    /// The operand, or else BR's error and what was wanted.
    fn argument(
        &mut self,
        argument: &ast::Expr,
        written: &Parameter,
        parameter: VariableId,
    ) -> Checked<Result<Expr, (u16, &'static str)>> {
        let is_array = matches!(argument.kind, ExprKind::Mat(_)) || (written.is_array && argument.name().is_some());
        let operand = if is_array { self.changed_array(argument)?.load() } else { self.value(argument)? };
        Ok(match operand.loaded() {
            _ if is_array != written.is_array => Err((304, if is_array { "a single value" } else { "an array" })),
            _ if operand.ty != type_of(&written.name) => {
                Err((304, if written.name.is_text() { "a string" } else { "a number" }))
            }
            _ if !written.is_reference => Ok(self.fitted(operand, parameter, argument.span)?),
            Some(place) => Ok(place.clone().access(Access::Argument(parameter))),
            None => Err((303, "a variable")),
        })
    }
}
