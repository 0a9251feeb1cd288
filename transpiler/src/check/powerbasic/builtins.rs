//! Calls the built-ins that are rows of a table.

use super::expression::{narrowed, widened};
use super::types::is_numeric;
use super::{Checked, Checker};
use crate::ast::powerbasic::{self as ast, Argument};
use crate::dialect::builtin::{Builtin, Does, Gives, Parameter};
use crate::dialect::powerbasic::builtins::WIDE_TOO;
use crate::ir::{Expr, Intrinsic, Type, function};
use crate::lower::powerbasic::{convert, lent, settled};
use crate::source::Span;

/// One argument, which may be left out.
#[derive(Clone, Default)]
pub struct Given {
    pub value: Option<Expr>,
    /// The run-time's `Match`, unless that is `Whole`.
    pub how: Option<&'static str>,
}

impl Given {
    pub fn of(value: Expr) -> Self {
        Self { value: Some(value), how: None }
    }

    /// The delimiter of PARSE and its kin when none is given.
    pub fn fields() -> Self {
        Self { value: Some(Expr::text(",")), how: Some("Match::Fields") }
    }

    /// BINARY in place of a delimiter.
    pub fn packed() -> Self {
        Self { value: Some(Expr::text("")), how: Some("Match::Packed") }
    }
}

fn accepts(parameter: &Parameter, given: Option<&Given>) -> bool {
    let (wants_text, value) = match (parameter, given.and_then(|given| given.value.as_ref())) {
        (Parameter::Maybe(_), None) => return true,
        (_, None) => return false,
        (Parameter::OneOf(_), Some(value)) => return !is_numeric(value.ty),
        (Parameter::To(ty) | Parameter::Maybe(ty), Some(value)) => (ty.is_string(), value),
        (_, Some(value)) => (false, value),
    };
    wants_text != is_numeric(value.ty) && given.is_none_or(|given| given.how.is_none())
}

fn usage(row: &Builtin) -> String {
    let word = |parameter: &Parameter| match parameter {
        Parameter::To(ty) if ty.is_string() => "string",
        Parameter::Maybe(ty) if ty.is_string() => "[string]",
        Parameter::Maybe(_) => "[number]",
        Parameter::OneOf(_) => "[ANY] string",
        _ => "number",
    };
    format!("({})", row.parameters.iter().map(word).collect::<Vec<_>>().join(", "))
}

impl Checker<'_> {
    pub(super) fn given(&mut self, word: &str, arguments: &[Argument]) -> Checked<Vec<Given>> {
        let mut all = Vec::new();
        for argument in arguments {
            if word.starts_with("PARSE")
                && argument.value.as_ref().and_then(ast::Expr::name).is_some_and(|name| name.is("BINARY"))
            {
                all.push(Given::packed());
                continue;
            }
            let value = argument.value.as_ref().map(|value| self.value(value)).transpose()?;
            all.push(Given { value, how: argument.is_marked("ANY").then_some("Match::Any") });
            match &argument.limit {
                Some(last) if word == "MID$" => all.push(Given::of(self.number_as(last, Type::I32)?)),
                Some(last) => return self.expected(last.span, "`,` or `)`"),
                None => {}
            }
        }
        Ok(all)
    }

    /// The call of the first row of `word` that takes these arguments.
    pub(super) fn row(&mut self, word: &str, given: Vec<Given>, span: Span) -> Checked<Expr> {
        let suits = |row: &&&Builtin| {
            given.len() <= row.parameters.len()
                && row.parameters.iter().enumerate().all(|(at, own)| accepts(own, given.get(at)))
        };
        let Some(&row) = self.builtins.rows(word).iter().find(suits) else {
            let forms = self.builtins.rows(word).iter().map(|row| usage(row)).collect::<Vec<_>>().join(" or ");
            return self.wrong_type(
                span,
                "Parameter mismatches definition",
                &format!("{} takes {forms}", word.trim_end_matches('=')),
            );
        };
        let has_wide = given.iter().flat_map(|given| &given.value).any(|value| value.ty == Type::WideStr);
        let is_wide = has_wide && WIDE_TOO.iter().any(|own| own.name == word);
        let (mut operands, mut given) = (Vec::new(), given.into_iter());
        for parameter in row.parameters {
            let Given { value, how } = given.next().unwrap_or_default();
            let fit = |value: Expr| match *parameter {
                Parameter::To(ty) | Parameter::Maybe(ty) if ty != Type::Str => self.fitted(value, ty, span).map(lent),
                Parameter::Float => Ok(if value.ty == Type::Bool { convert(value, Type::I32) } else { value }),
                _ => self.as_text(value, span).map(if is_wide { widened } else { narrowed }).map(lent),
            };
            let value = value.map(fit).transpose()?;
            match parameter {
                Parameter::Maybe(_) => operands.push(Expr::optional(value)),
                Parameter::OneOf(_) => {
                    operands.extend([Expr::symbol(how.unwrap_or("Match::Whole"))].into_iter().chain(value))
                }
                _ => operands.extend(value),
            }
        }
        Ok(match (row.does, row.gives) {
            (Does::Call(call), Gives::A(Type::Str)) if is_wide && call.borrows => {
                let part = Expr::intrinsic(Type::Other, Intrinsic { borrows: false, ..call }, operands);
                Expr::intrinsic(Type::WideStr, function("WStr::new"), [part])
            }
            (Does::Call(call), Gives::A(Type::Str)) if is_wide => self.attempt(Type::WideStr, call, operands),
            (Does::Call(call), Gives::A(ty)) => self.attempt(ty, call, operands),
            (Does::Call(call), _) => self.attempt(Type::Other, call, operands),
            _ => settled(operands.remove(0)),
        })
    }
}
