//! Checks a call of a built-in against its rows in the dialect's table.

use super::devices::lightest;
use super::expression::converts;
use super::{Checked, Checker};
use crate::ast::{Argument, Marker, Name};
use crate::diagnostic::Problem;
use crate::dialect::builtin::{Builtin, Does, Gives, Parameter};
use crate::ir::{Action, Expr, Type};
use crate::lower;

impl Parameter {
    /// A type of the kind that it takes.
    fn sample(self) -> Type {
        match self {
            Self::To(ty) | Self::Maybe(ty) => ty,
            _ => Type::F64,
        }
    }

    fn accepts(self, value: Option<&Expr>) -> bool {
        match (self, value) {
            (_, None) => matches!(self, Self::Maybe(_)),
            (Self::OneOf(types), Some(value)) => types.contains(&value.ty),
            (_, Some(value)) => converts(value.ty, self.sample()),
        }
    }

    fn convert(self, value: Option<Expr>) -> Expr {
        let Some(value) = value else { return Expr::optional(None) };
        match self {
            Self::To(ty) => lower::convert(value, ty),
            Self::Maybe(ty) => Expr::optional(Some(lower::convert(value, ty))),
            Self::Channel => lower::convert(value, Type::I16),
            Self::OneOf(_) => value,
            Self::Float if matches!(value.ty, Type::F64 | Type::Currency) => lower::convert(value, Type::F64),
            Self::Float => lower::convert(value, Type::F32),
            Self::Whole => lower::as_whole(value),
        }
    }
}

impl Checker<'_> {
    fn rows(&self, name: &Name, as_statement: bool) -> Vec<&'static Builtin> {
        let rows = self.builtins.reserving(name).iter().copied();
        let has_numeric_suffix = name.suffix.is_some_and(|suffix| Type::from(suffix) != Type::Str);
        rows.filter(|row| (row.gives == Gives::Nothing) == as_statement && !has_numeric_suffix).collect()
    }

    pub(super) fn builtin_function(&mut self, name: &Name, arguments: &[Argument]) -> Checked<Expr> {
        let rows = self.rows(name, false);
        match rows.first() {
            None => self.duplicate(name, "is a reserved word"),
            Some(Builtin { does: Does::Special(special), .. }) => self.special_function(*special, name, arguments),
            Some(Builtin { does: Does::Unsupported, gives: Gives::A(ty), name: word, .. }) => {
                Ok(self.unsupported(name.span, word, *ty))
            }
            Some(Builtin { does: Does::Checked(_), gives: Gives::A(ty), name: word, .. }) => {
                self.address(word, *ty, name, arguments)
            }
            Some(_) => self.apply_rows(&rows, name, arguments),
        }
    }

    pub(super) fn builtin_statement(&mut self, name: &Name, arguments: &[Argument]) -> Checked<Vec<Action>> {
        let rows = self.rows(name, true);
        match rows.first() {
            None => {
                self.fail(Problem::syntax(name.span, format!("expected a statement, but {} is a function", name.key())))
            }
            Some(Builtin { does: Does::Special(special), .. }) => self.special_statement(*special, name, arguments),
            Some(Builtin { does: Does::Unsupported, name: word, .. }) => {
                Ok(vec![Action::Evaluate(self.unsupported(name.span, word, Type::Other))])
            }
            Some(Builtin { does: Does::Checked(_), name: word, .. }) => {
                Ok(vec![self.checked_statement(word, name, arguments)?])
            }
            Some(_) => Ok(vec![Action::Evaluate(self.apply_rows(&rows, name, arguments)?)]),
        }
    }

    pub(super) fn wrong_count<T>(&mut self, name: &Name) -> Checked<T> {
        let label =
            format!("{} does not take these arguments", name.to_string().to_ascii_uppercase().replace(" ()", ""));
        self.fail(Problem::error(name.span, "Argument-count mismatch").label(label))
    }

    /// Calls the first of `rows` that takes these arguments.
    pub(super) fn apply_rows(
        &mut self,
        rows: &[&'static Builtin],
        name: &Name,
        arguments: &[Argument],
    ) -> Checked<Expr> {
        let values: Vec<_> = arguments
            .iter()
            .map(|argument| argument.value.as_ref().map(|value| self.operand(value)).transpose())
            .collect();
        let mut values = values.into_iter().collect::<Checked<Vec<_>>>()?;
        let value = |index: usize| values.get(index).and_then(Option::as_ref);
        let has_room = |row: &&&Builtin| {
            let is_given = |(index, parameter): (usize, &Parameter)| value(index).is_some() || parameter.accepts(None);
            row.parameters.len() >= arguments.len() && row.parameters.iter().enumerate().all(is_given)
        };
        let refused = |row: &Builtin| {
            row.parameters.iter().enumerate().position(|(index, parameter)| !parameter.accepts(value(index)))
        };
        let Some(row) = rows.iter().filter(has_room).find(|row| refused(row).is_none()).or(rows.iter().rfind(has_room))
        else {
            return self.wrong_count(name);
        };
        if let Some((index, found)) = refused(row).and_then(|index| Some((index, value(index)?.ty))) {
            self.require_like(row.parameters[index].sample(), found, arguments[index].span)?;
        }
        for (argument, parameter) in arguments.iter().zip(row.parameters) {
            if argument
                .marker
                .is_some_and(|marker| marker != Marker::Channel || !matches!(parameter, Parameter::Channel))
            {
                self.plain_argument(argument)?;
            }
        }
        values.resize(row.parameters.len(), None);
        let mut operands: Vec<Expr> =
            row.parameters.iter().zip(values).map(|(parameter, value)| parameter.convert(value)).collect();
        let ty = match row.gives {
            Gives::Nothing => Type::Other,
            Gives::A(ty) => ty,
            Gives::Same => operands[0].ty,
        };
        Ok(match row.does {
            Does::Call(intrinsic) => Expr::intrinsic(ty, lightest(intrinsic, &operands), operands),
            _ => lower::settled(operands.remove(0)),
        })
    }
}
