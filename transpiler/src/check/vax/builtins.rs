//! Checks a call of a built-in against its rows in the dialect's table.

use super::expression::converts;
use super::options::decimal_type;
use super::scope::spelling;
use super::{Checked, Checker};
use crate::ast::{self, Argument, Marker, Name};
use crate::diagnostic::Problem;
use crate::dialect::builtin::{Builtin, Does, Gives, Parameter};
use crate::ir::{Access, Action, Expr, ExprKind, Real, Type, Value, function, method, runtime};
use crate::lower::vax::in_own_range;

/// Errors that are only shown, unless a handler is waiting.
const WARNINGS: [i32; 5] = [50, 123, 176, 177, 189];

fn sample(parameter: Parameter) -> Type {
    if let Parameter::To(ty) | Parameter::Maybe(ty) = parameter { ty } else { Type::F64 }
}

fn accepts(parameter: Parameter, value: &Expr) -> bool {
    match parameter {
        Parameter::OneOf(types) => types.contains(&if value.ty.is_decimal() { Type::ANY_DECIMAL } else { value.ty }),
        _ => converts(value.ty, sample(parameter)),
    }
}

impl Checker<'_> {
    fn rows(&self, name: &Name, as_statement: bool) -> Vec<&'static Builtin> {
        self.builtins
            .rows(&spelling(name))
            .iter()
            .copied()
            .filter(|row| (row.gives == Gives::Nothing) == as_statement)
            .collect()
    }

    /// A function that needs arguments leaves its bare name free.
    pub(super) fn is_builtin_function(&self, name: &Name, has_arguments: bool) -> bool {
        let needs_none =
            |row: &&Builtin| row.parameters.is_empty() && matches!(row.does, Does::Call(_) | Does::Unsupported);
        self.rows(name, false).iter().any(|row| has_arguments || needs_none(row))
    }

    pub(super) fn builtin_function(&mut self, name: &Name, arguments: &[Argument]) -> Checked<Expr> {
        let rows = self.rows(name, false);
        match (rows[0].does, rows[0].gives) {
            (Does::Unsupported, Gives::A(ty)) => Ok(self.unsupported(name.span, rows[0].name, ty)),
            (Does::Checked(_), _) => self.checked_function(rows[0].name, name, arguments),
            _ => self.apply_rows(&rows, name, arguments),
        }
    }

    pub(super) fn command(&mut self, name: &Name, arguments: &[Argument]) -> Checked<Vec<Action>> {
        let rows = self.rows(name, true);
        if matches!(rows[0].does, Does::Unsupported) {
            return Ok(vec![Action::Evaluate(self.unsupported(name.span, rows[0].name, Type::Other))]);
        }
        let lists =
            if name.is("CLOSE") && !arguments.is_empty() { arguments.chunks(1).collect() } else { vec![arguments] };
        let calls = lists.into_iter().map(|list| self.apply_rows(&rows, name, list)).collect::<Checked<Vec<_>>>()?;
        if let ExprKind::Intrinsic(used, operands) = &calls[0].kind
            && used.name == "cause_error"
        {
            self.has_warnings |= operands[0].known_integer().is_none_or(|code| WARNINGS.contains(&code));
        }
        Ok(calls.into_iter().map(Action::Evaluate).collect())
    }

    fn mismatched<T>(&mut self, name: &Name) -> Checked<T> {
        self.fail(
            Problem::error(name.span, "Arguments don't match")
                .label(format!("{} does not take these arguments", spelling(name))),
        )
    }

    fn as_real(&self, value: Expr) -> Expr {
        match value.ty {
            own if own.is_float() => value,
            Type::Decimal(..) if self.unit.options.real.is_single() => {
                self.numbers().convert(value, Type::Real(Real::Double))
            }
            _ => self.numbers().convert(value, self.unit.options.real),
        }
    }

    /// Calls the first of `rows` that takes these arguments.
    fn apply_rows(&mut self, rows: &[&'static Builtin], name: &Name, arguments: &[Argument]) -> Checked<Expr> {
        let value = |argument: &Argument| {
            let unmarked =
                Argument { marker: argument.marker.filter(|&marker| marker != Marker::Channel), ..argument.clone() };
            self.plain_argument(&unmarked).and_then(|expr| self.scalar(expr))
        };
        let values = arguments.iter().map(value).collect::<Vec<_>>().into_iter().collect::<Checked<Vec<_>>>()?;
        let mut candidates = rows.iter().filter(|row| row.parameters.len() == values.len());
        let suits =
            |row: &&&Builtin| row.parameters.iter().zip(&values).all(|(&parameter, value)| accepts(parameter, value));
        let Some(row) = candidates.clone().find(suits).or(candidates.next_back()) else { return self.mismatched(name) };
        let mut operands = Vec::new();
        for ((&parameter, value), argument) in row.parameters.iter().zip(values).zip(arguments) {
            self.require_like(sample(parameter), value.ty, argument.span)?;
            operands.push(match parameter {
                Parameter::To(ty) | Parameter::Maybe(ty) => self.numbers().convert(value, ty),
                Parameter::Channel | Parameter::Whole => self.numbers().convert(value, Type::I32),
                Parameter::Float => self.as_real(value),
                Parameter::OneOf(_) => value,
            });
        }
        let Does::Call(intrinsic) = row.does else { return Ok(operands.remove(0)) };
        Ok(match row.gives {
            Gives::Nothing => Expr::intrinsic(Type::Other, intrinsic, operands),
            Gives::Same if operands[0].ty.is_decimal() => Expr::intrinsic(Type::ANY_DECIMAL, intrinsic, operands),
            Gives::Same => Expr::intrinsic(operands[0].ty, intrinsic, operands),
            Gives::A(ty) if ty.is_float() => {
                self.numbers().convert(Expr::intrinsic(ty, intrinsic, operands), self.unit.options.real)
            }
            Gives::A(ty) => Expr::intrinsic(ty, intrinsic, operands),
        })
    }

    fn checked_function(&mut self, word: &'static str, name: &Name, arguments: &[Argument]) -> Checked<Expr> {
        let arguments = arguments.iter().map(|argument| self.plain_argument(argument)).collect::<Checked<Vec<_>>>()?;
        let (options, numbers) = (&self.unit.options, self.numbers());
        let (integer, real) = (options.integer, options.real);
        match (word, &arguments[..]) {
            ("LBOUND" | "UBOUND", [array, dimension @ ..]) if dimension.len() <= 1 => {
                self.bound(word == "LBOUND", array, dimension.first().copied())
            }
            ("MAX" | "MIN", [first, rest @ ..]) | ("MOD", [first, rest @ ..])
                if !rest.is_empty() && (word != "MOD" || rest.len() == 1) =>
            {
                let call =
                    [("MAX", function("max")), ("MIN", function("min"))].into_iter().find(|(known, _)| *known == word);
                let call = call.map_or(function("modulo").raising(), |(_, call)| call).generic();
                rest.iter().try_fold(self.number(first)?, |left, right| {
                    let (ty, left, right) = numbers.unify(left, self.number(right)?);
                    Ok(Expr::intrinsic(ty, call, [left, right]))
                })
            }
            ("SIN" | "COS" | "TAN" | "ATN" | "EXP", [argument]) => self.transcendental(word, argument),
            ("CHR$", [code]) => {
                let code = self.value_as(code, Type::I32)?;
                Ok(code.known_integer().map_or_else(
                    || Expr::intrinsic(Type::Str, function("chr"), [code]),
                    |code| Expr::text([code as u8]),
                ))
            }
            ("INTEGER" | "REAL", [value, size @ ..]) if size.len() <= 1 => {
                let default = if word == "REAL" { real } else { integer };
                let named = |size: &&ast::Expr| {
                    if let ast::ExprKind::Path(path) = &size.kind {
                        options.built_in_type(&spelling(&path.head.name))
                    } else {
                        None
                    }
                };
                match size
                    .first()
                    .map_or(Some(default), named)
                    .filter(|ty| (ty.is_float(), ty.is_integer()) == (default.is_float(), default.is_integer()))
                {
                    Some(ty) => self.conversion(value, ty),
                    None => self.mismatched(name),
                }
            }
            ("DECIMAL", [value]) => self.conversion(value, options.decimal),
            ("DECIMAL", [value, digits, places]) => {
                match decimal_type(self.known_integer(digits)?, self.known_integer(places)?) {
                    Some(ty) => self.conversion(value, ty),
                    None => self.mismatched(name),
                }
            }
            ("CVTF$", [value]) => {
                let operands = [self.value_as(value, real)?, Expr::symbol(real.format())];
                Ok(Expr::intrinsic(Type::Str, function("cvt_real_to_text").generic(), operands))
            }
            ("CVT$F", [text]) => {
                let operands = [self.value_as(text, Type::Str)?, Expr::symbol(real.format())];
                Ok(numbers.convert(Expr::intrinsic(Type::F64, function("cvt_text_to_real"), operands), real))
            }
            ("INKEY$", [channel, wait @ ..])
                if wait.len() <= 2
                    && wait.first().is_none_or(
                        |word| matches!(&word.kind, ast::ExprKind::Path(path) if path.head.name.is("WAIT")),
                    ) =>
            {
                let seconds = wait.get(1).map_or(Ok(Expr::long(0)), |seconds| self.value_as(seconds, Type::I32))?;
                let operands = [self.value_as(channel, Type::I32)?, Expr::optional(wait.first().and(Some(seconds)))];
                Ok(Expr::intrinsic(
                    Type::Str,
                    runtime("inkey_text").raising().needing(crate::ir::Feature::Terminal),
                    operands,
                ))
            }
            _ => self.mismatched(name),
        }
    }

    /// INTEGER, REAL and DECIMAL, which read a string too.
    fn conversion(&mut self, expr: &ast::Expr, ty: Type) -> Checked<Expr> {
        let value = match self.scalar(expr)? {
            text if text.ty == Type::Str && ty.is_float() => {
                Expr::intrinsic(Type::F64, function("val").raising(), [text])
            }
            text if text.ty == Type::Str => {
                Expr::intrinsic(Type::ANY_DECIMAL, function("val_decimal").raising(), [text])
            }
            number => number,
        };
        Ok(self.numbers().convert(value, ty))
    }

    fn transcendental(&mut self, word: &str, argument: &ast::Expr) -> Checked<Expr> {
        let value = self.number(argument).map(|value| self.as_real(value))?;
        let (ty, uses_degrees) = (value.ty, self.unit.options.uses_degrees);
        let turned = |name, value| if uses_degrees { Expr::intrinsic(ty, method(name), [value]) } else { value };
        let call = |intrinsic: crate::ir::Intrinsic, value| Expr::intrinsic(ty, intrinsic.generic(), [value]);
        Ok(match word {
            "EXP" => in_own_range(call(function("exp").raising(), value)),
            "ATN" => turned("to_degrees", call(function("atn"), value)),
            "TAN" => call(function("tan").raising(), turned("to_radians", value)),
            _ => call(function(if word == "SIN" { "sin" } else { "cos" }), turned("to_radians", value)),
        })
    }

    fn bound(&mut self, is_lower: bool, array: &ast::Expr, dimension: Option<&ast::Expr>) -> Checked<Expr> {
        let (place, dimension) = (
            self.whole_array(array)?,
            dimension.map_or(Ok(Expr::long(1)), |dimension| self.value_as(dimension, Type::I32))?,
        );
        let Some(bounds) = place.whole_table() else {
            let call = method(if is_lower { "lower_bound" } else { "upper_bound" }).raising();
            return Ok(Expr::intrinsic(Type::I32, call, [place.access(Access::Borrow), dimension]));
        };
        Ok(
            match dimension.known_integer().and_then(|number| bounds.get(usize::try_from(number).ok()?.checked_sub(1)?))
            {
                Some(&(lower, upper)) => Expr::literal(Type::I32, Value::Int(if is_lower { lower } else { upper })),
                None => self.unsupported(array.span, "a computed dimension of an array inside a record", Type::I32),
            },
        )
    }
}
