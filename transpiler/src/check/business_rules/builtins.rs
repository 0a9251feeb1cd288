//! Calls of the built-in functions.

use super::variables::type_of;
use super::{Checked, Checker};
use crate::ast::business_rules::{self as ast, ExprKind, Name};
use crate::diagnostic::Problem;
use crate::dialect::builtin::{Builtin, Does, Gives, Parameter};
use crate::ir::{Access, Expr, Group, Type, function, runtime};

fn result_of(row: &Builtin) -> Type {
    if let Gives::A(ty) = row.gives { ty } else { Type::Other }
}

/// The operands, if `values` suit the row.
fn operands(row: &Builtin, values: &[Expr]) -> Option<Vec<Expr>> {
    let operand = |(at, parameter): (usize, &Parameter)| match (parameter, values.get(at)) {
        (Parameter::To(ty), Some(value)) if *ty == value.ty => Some(value.clone()),
        (Parameter::Maybe(ty), value) if value.is_none_or(|value| value.ty == *ty) => {
            Some(Expr::optional(value.cloned()))
        }
        _ => None,
    };
    row.parameters
        .iter()
        .enumerate()
        .map(operand)
        .collect::<Option<_>>()
        .filter(|_| values.len() <= row.parameters.len())
}

/// A value in the type that an array keeps it in.
pub fn as_element(value: Expr) -> Expr {
    if value.ty == Type::Str { Expr::intrinsic(Type::Other, function("Str::new"), [value]) } else { value }
}

impl Checker<'_> {
    /// A function that needs arguments leaves its bare name free for a variable.
    pub(super) fn is_builtin(&self, name: &Name, arguments: usize) -> bool {
        let takes_none =
            |row: &Builtin| row.parameters.iter().all(|parameter| matches!(parameter, Parameter::Maybe(_)));
        let takes_some = |row: &Builtin| !row.parameters.is_empty() || matches!(row.does, Does::Unsupported);
        self.builtins.rows(&name.key()).iter().any(|row| if arguments == 0 { takes_none(row) } else { takes_some(row) })
    }

    pub(super) fn builtin(&mut self, name: &Name, arguments: &[ast::Expr]) -> Checked<Expr> {
        let rows = self.builtins.rows(&name.key()).to_vec();
        match rows[0].does {
            Does::Unsupported => return Ok(self.unsupported(name.span, rows[0].name, result_of(rows[0]))),
            Does::Checked(wanted) => return self.special(name, arguments, wanted),
            _ => {}
        }
        let (arrays, scalars): (Vec<_>, Vec<_>) =
            arguments.iter().partition(|argument| matches!(argument.kind, ExprKind::Mat(_)));
        let values = scalars.into_iter().map(|argument| self.value(argument)).collect::<Checked<Vec<_>>>()?;
        for row in rows.into_iter().filter(|_| arrays.is_empty()) {
            if let (Does::Call(intrinsic), Some(operands)) = (row.does, operands(row, &values)) {
                return Ok(Expr::intrinsic(result_of(row), intrinsic, operands));
            }
        }
        Ok(self.unsupported(name.span, &format!("{} with these arguments", name.key()), type_of(name)))
    }

    fn optional(&mut self, argument: Option<&ast::Expr>, ty: Type) -> Checked<Expr> {
        argument.map(|argument| self.typed(argument, ty)).transpose().map(Expr::optional)
    }

    fn special(&mut self, name: &Name, arguments: &[ast::Expr], wanted: &str) -> Checked<Expr> {
        let ty = type_of(name);
        let (intrinsic, operands) = match (&*name.key(), arguments) {
            ("PROGRAM$", []) => {
                let file = self.sources.file(self.units[0].file.start.file).file_name();
                return Ok(Expr::text(
                    self.encoded(&format!("{}.br", file.split('.').next().unwrap_or_default()), name.span),
                ));
            }
            (word @ ("MAX" | "MIN" | "MAX$" | "MIN$"), _) => {
                let values = arguments.iter().map(|argument| self.typed(argument, ty)).collect::<Checked<_>>()?;
                let names = if word.starts_with("MAX") { ["max", "max_text"] } else { ["min", "min_text"] };
                (function(names[usize::from(name.is_text())]), vec![Expr::group(Group::Slice, values)])
            }
            ("SUM", [array]) => {
                let part = self.array(array)?;
                self.require(Type::F64, part.array.ty, array.span)?;
                (function("sum"), vec![part.lent()])
            }
            ("UDIM", [array, rest @ ..]) if rest.len() <= 1 => {
                (function("udim").raising(), vec![self.array(array)?.lent(), self.optional(rest.first(), Type::F64)?])
            }
            ("SRCH", [array, sought, rest @ ..]) if rest.len() <= 1 => {
                let part = self.array(array)?;
                let sought = as_element(self.typed(sought, part.array.ty)?);
                (function("srch"), vec![part.lent(), sought, self.optional(rest.first(), Type::F64)?])
            }
            (_, [_, _, separator, ..]) if matches!(separator.kind, ExprKind::Mat(_)) => {
                return Ok(self.unsupported(separator.span, "an array of separators", ty));
            }
            ("STR2MAT", [text, array, rest @ ..]) if rest.len() <= 2 => {
                let (text, target) = (self.text(text)?, self.changed_array(array)?);
                self.require(Type::Str, target.ty, array.span)?;
                let (limit, separator, flags) = (
                    self.limit_of(target.variable),
                    self.optional(rest.first(), Type::Str)?,
                    self.optional(rest.get(1), Type::Str)?,
                );
                (runtime("str2mat").raising(), vec![target.access(Access::Modify), limit, text, separator, flags])
            }
            ("MAT2STR", [array, target, rest @ ..]) if rest.len() <= 2 => {
                let mut operands = vec![self.array(array)?.lent(), self.optional(rest.first(), Type::Str)?];
                operands.extend(rest.get(1).map(|flags| self.text(flags)).transpose()?);
                let joined = Expr::intrinsic(
                    Type::Str,
                    function(if rest.len() == 2 { "mat2str_as" } else { "mat2str" }),
                    operands,
                );
                let place = self.place(target)?;
                (function("len"), vec![self.stored(place, joined, target.span)?])
            }
            (word, _) => {
                return self.fail(
                    Problem::error(name.span, "Wrong number of arguments").label(format!("{word} takes: {wanted}")),
                );
            }
        };
        Ok(Expr::intrinsic(ty, intrinsic, operands))
    }
}
