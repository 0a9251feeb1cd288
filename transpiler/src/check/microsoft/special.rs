//! The built-ins that take variables or arrays, or that no table row can describe.

use super::paths::{Resolved, WholeArray};
use super::{Checked, Checker};
use crate::ast::{Argument, Marker, Name};
use crate::diagnostic::Problem;
use crate::dialect::builtin::Special;
use crate::dialect::microsoft::devices::screen;
use crate::ir::{Access, Action, Expr, Type, Value, function, method, runtime};

const ILLEGAL_FUNCTION_CALL: i16 = 5;

impl Checker<'_> {
    pub(super) fn argument_as(&mut self, argument: &Argument, ty: Type) -> Checked<Expr> {
        let value = self.plain_argument(argument)?;
        self.value_as(value, ty)
    }

    /// An argument that may be missing from the list, or left empty in it.
    pub(super) fn optional_argument(&mut self, argument: Option<&Argument>, ty: Type) -> Checked<Expr> {
        let given = argument.filter(|argument| argument.value.is_some());
        Ok(Expr::optional(given.map(|argument| self.argument_as(argument, ty)).transpose()?))
    }

    pub(super) fn special_function(&mut self, special: Special, name: &Name, arguments: &[Argument]) -> Checked<Expr> {
        match (special, arguments) {
            (Special::Len, [argument]) => self.length(argument),
            (Special::Lbound | Special::Ubound, [array]) => self.bound(special, array, Expr::integer(1)),
            (Special::Lbound | Special::Ubound, [array, dimension]) => {
                let dimension = self.argument_as(dimension, Type::I16)?;
                self.bound(special, array, dimension)
            }
            (Special::Chr, [code]) => {
                let code = self.argument_as(code, Type::I16)?;
                Ok(match code.known_integer().and_then(|code| u8::try_from(code).ok()) {
                    Some(byte) => Expr::text([byte]),
                    None => Expr::intrinsic(Type::Str, function("chr").raising(), [code]),
                })
            }
            (Special::Tab | Special::Spc, [_]) => {
                self.fail(Problem::syntax(name.span, format!("{} can only be an item of PRINT", name.key())))
            }
            _ => self.wrong_count(name),
        }
    }

    pub(super) fn special_statement(
        &mut self,
        special: Special,
        name: &Name,
        arguments: &[Argument],
    ) -> Checked<Vec<Action>> {
        match (special, arguments) {
            (Special::Swap, [first, second]) => self.swap(first, second),
            (Special::Erase, [_, ..]) => arguments.iter().map(|array| self.erase(array)).collect(),
            (Special::Clear, [] | [_] | [_, _] | [_, _, _]) => self.clear(arguments),
            (Special::Close, _) => self.close(arguments),
            (Special::Get | Special::Put, [channel, rest @ ..]) if rest.len() <= 2 => {
                self.transfer(special == Special::Get, channel, rest.first(), rest.get(1))
            }
            (Special::Width, [first, rest @ ..]) if rest.len() <= 1 => self.width(first, rest.first()),
            (Special::MidAssign, [target, start, length @ .., value]) if length.len() <= 1 => {
                let place = self.target_argument(target)?;
                self.require_like(Type::Str, place.ty, target.span)?;
                let start = self.argument_as(start, Type::I16)?;
                let operands = [
                    place.access(Access::Modify),
                    start,
                    self.optional_argument(length.first(), Type::I16)?,
                    self.argument_as(value, Type::Str)?,
                ];
                Ok(vec![Action::intrinsic(function("mid_assign").raising(), operands)])
            }
            _ => self.wrong_count(name),
        }
    }

    fn length(&mut self, argument: &Argument) -> Checked<Expr> {
        let expr = self.plain_argument(argument)?;
        match self.place_or_value(expr)? {
            Resolved::Place(place) if !place.ty.is_text() => {
                let size = i32::try_from(self.program.size_of(place.ty)).unwrap_or(i32::MAX);
                Ok(i16::try_from(size).map_or(Expr::literal(Type::I32, Value::Int(size)), Expr::integer))
            }
            Resolved::Value(value) if value.ty != Type::Str => {
                self.fail(Problem::error(expr.span, "Variable required").label("LEN takes a string or a variable"))
            }
            text => Ok(Expr::intrinsic(Type::I16, function("len"), [text.into_value()])),
        }
    }

    fn bound(&mut self, which: Special, array: &Argument, dimension: Expr) -> Checked<Expr> {
        let is_lower = which == Special::Lbound;
        match self.whole_array(array)? {
            WholeArray::Variable(array) => {
                let operands = [self.program.whole(array).access(Access::Borrow), dimension];
                Ok(Expr::intrinsic(Type::I16, method(if is_lower { "lbound" } else { "ubound" }).raising(), operands))
            }
            WholeArray::Field(bounds) => {
                let index = dimension.known_integer().and_then(|number| usize::try_from(number - 1).ok());
                Ok(match index.and_then(|index| bounds.get(index)) {
                    Some(&(lower, upper)) => Expr::literal(Type::I16, Value::Int(if is_lower { lower } else { upper })),
                    None => self.unsupported(array.span, "a computed dimension of an array inside a record", Type::I16),
                })
            }
        }
    }

    fn swap(&mut self, first: &Argument, second: &Argument) -> Checked<Vec<Action>> {
        let (left, right) = (self.target_argument(first), self.target_argument(second));
        let (left, right) = (left?, right?);
        if left.ty.of_value() != right.ty.of_value() {
            let label = format!(
                "SWAP needs one type, but these are {} and {}",
                self.describe(left.ty),
                self.describe(right.ty)
            );
            return self.fail(Problem::error(first.span.to(second.span), "Type mismatch").label(label));
        }
        Ok(vec![Action::Swap(left.access(Access::Modify), right.access(Access::Modify))])
    }

    fn erase(&mut self, array: &Argument) -> Checked<Action> {
        Ok(match self.whole_array(array)? {
            WholeArray::Variable(array) => {
                Action::intrinsic(method("erase"), [self.program.whole(array).access(Access::Modify)])
            }
            WholeArray::Field(_) => {
                Action::Evaluate(self.unsupported(array.span, "ERASE of an array inside a record", Type::Other))
            }
        })
    }

    fn clear(&mut self, sizes: &[Argument]) -> Checked<Vec<Action>> {
        let mut actions = Vec::new();
        for size in sizes.iter().filter(|size| size.value.is_some()) {
            actions.push(Action::intrinsic(
                runtime("reserve_memory").raising(),
                [self.optional_argument(Some(size), Type::I32)?],
            ));
        }
        if self.procedure.is_some() {
            return Ok(vec![Action::intrinsic(function("raise").raising(), [Expr::integer(ILLEGAL_FUNCTION_CALL)])]);
        }
        actions.extend([Action::intrinsic(runtime("clear").raising(), []), Action::ResetVariables]);
        Ok(actions)
    }

    fn width(&mut self, first: &Argument, second: Option<&Argument>) -> Checked<Vec<Action>> {
        let subject = first.value.as_ref().map(|value| self.scalar(value)).transpose()?;
        let action = match (subject, second) {
            (_, Some(width)) if first.marker == Some(Marker::Channel) => Action::intrinsic(
                runtime("set_file_width").raising(),
                [self.channel_argument(first)?, self.argument_as(width, Type::I16)?],
            ),
            (Some(Expr { ty: Type::Str, known, .. }), Some(width)) => match known {
                Some(Value::Bytes(device)) if device.eq_ignore_ascii_case(b"LPT1:") => {
                    Action::intrinsic(runtime("set_printer_width").raising(), [self.argument_as(width, Type::I16)?])
                }
                _ => Action::Evaluate(self.unsupported(first.span, "WIDTH for a device other than LPT1:", Type::Other)),
            },
            _ => {
                let operands =
                    [self.optional_argument(Some(first), Type::I16)?, self.optional_argument(second, Type::I16)?];
                Action::intrinsic(screen("width"), operands)
            }
        };
        Ok(vec![action])
    }
}
