//! The built-in functions that choose among values, and those on the parts of integers.

use super::assignment::shifted;
use super::expression::{choice, compared, zero};
use super::functions::type_argument;
use super::{Checked, Checker, types};
use crate::ast::BinaryOp;
use crate::ast::powerbasic::{self as ast, Argument, Name};
use crate::ir::{Comparison, Expr, ExprKind, Group, Type, function};
use crate::lower::powerbasic::{self as lower, bits, common, convert};

impl Checker<'_> {
    /// The values in one type, which the suffix of `name` says.
    fn alternatives(&mut self, name: &Name, written: &[&ast::Expr]) -> Checked<Vec<Expr>> {
        let check = |value: &&ast::Expr| if name.suffix() == "$" { self.text(value) } else { self.number(value) };
        let values = written.iter().map(check).collect::<Checked<Vec<_>>>()?;
        let ty = match name.suffix() {
            "$" => values.iter().map(|value| value.ty).find(|&ty| ty == Type::WideStr).unwrap_or(Type::Str),
            "&" | "%" => Type::I32,
            _ => values.iter().map(|value| value.ty).fold(Type::I32, common),
        };
        values.into_iter().map(|value| self.fitted(value, ty, name.span)).collect()
    }

    /// IIF, CHOOSE, SWITCH, MIN and MAX. The first three evaluate only the value that they give.
    pub(super) fn selection(&mut self, name: &Name, arguments: &[Argument]) -> Checked<Option<Expr>> {
        let mut written: Vec<&ast::Expr> = arguments.iter().filter_map(|argument| argument.value.as_ref()).collect();
        let (count, otherwise) = (written.len(), arguments.last().and_then(|last| last.limit.as_ref()));
        written.extend(otherwise.filter(|_| name.key() == "CHOOSE"));
        let (conditions, values): (Vec<Expr>, _) = match (&*name.key(), &written[..]) {
            ("IIF", [condition, _, _]) => (vec![self.logical(condition)?], self.alternatives(name, &written[1..])?),
            ("CHOOSE", [index, _, ..]) => {
                let index = self.number_as(index, Type::I32)?;
                if arguments[0].is_marked("BIT") {
                    return self.choose_by_bits(name, index, &written[1..], otherwise.is_some()).map(Some);
                }
                // Each test has a copy of the index.
                if index.has_effects() || index.contains(|kind| matches!(kind, ExprKind::Choice(_))) {
                    let mut values = self.alternatives(name, &written[1..])?;
                    values.extend(otherwise.is_none().then(|| zero(values[0].ty)));
                    return Ok(Some(pick("nth_of", Some(index), values)));
                }
                let is_chosen = |number| compared(Comparison::Equal, index.clone(), Expr::long(number as i32));
                ((1..count).map(is_chosen).collect(), self.alternatives(name, &written[1..])?)
            }
            ("SWITCH", [_, _, ..]) if written.len().is_multiple_of(2) => {
                let conditions =
                    written.iter().step_by(2).map(|condition| self.logical(condition)).collect::<Checked<_>>()?;
                (conditions, self.alternatives(name, &Vec::from_iter(written.iter().copied().skip(1).step_by(2)))?)
            }
            ("MIN", [_, ..]) => return Ok(Some(pick("least", None, self.alternatives(name, &written)?))),
            ("MAX", [_, ..]) => return Ok(Some(pick("greatest", None, self.alternatives(name, &written)?))),
            _ => return Ok(None),
        };
        let otherwise = values.get(conditions.len()).cloned().unwrap_or(zero(values[0].ty));
        Ok(Some(
            conditions
                .into_iter()
                .zip(values)
                .rev()
                .fold(otherwise, |rest, (condition, value)| choice(condition, value, rest)),
        ))
    }

    /// CHOOSE with BIT: the value of the lowest bit that is set.
    fn choose_by_bits(&mut self, name: &Name, bits: Expr, written: &[&ast::Expr], has_else: bool) -> Checked<Expr> {
        let mut values = self.alternatives(name, written)?;
        values.extend((!has_else).then(|| zero(values[0].ty)));
        Ok(pick("nth_of", Some(Expr::intrinsic(Type::I32, function("lowest_bit"), [bits])), values))
    }

    /// ABS, and the functions that take an integer apart or put one together.
    pub(super) fn integer_function(&mut self, name: &Name, values: &[&ast::Expr]) -> Checked<Option<Expr>> {
        let word = name.word();
        let abbreviated = |start| word.strip_prefix(start).and_then(types::of_abbreviation);
        let (ty, values) = match ["LO", "HI", "MAK"].into_iter().find_map(abbreviated) {
            None if name.is_among("LO HI MAK BITS") => {
                (values.first().and_then(|ty| type_argument(ty)), values.get(1..).unwrap_or_default())
            }
            ty => (ty, values),
        };
        let values = values.iter().map(|value| self.number(value)).collect::<Checked<Vec<_>>>()?;
        Ok(Some(match (word.get(..2).unwrap_or_default(), ty.filter(|ty| ty.is_integer()), &values[..]) {
            ("AB", _, [value]) => lower::absolute(value.clone()),
            ("EX", _, [power]) => lower::binary(BinaryOp::Power, Expr::long(10), power.clone()),
            ("LO" | "BI", Some(ty), [value]) => convert(value.clone(), ty),
            ("HI", Some(ty), [value]) => convert(shifted(value.clone(), 64, Expr::long(-(bits(ty) as i32)), true), ty),
            ("MA", Some(ty), [low, high]) => {
                let half = 1_i64 << (bits(ty) / 2);
                let low = lower::binary(BinaryOp::And, low.clone(), lower::whole(half - 1));
                let high = lower::binary(BinaryOp::Multiply, convert(high.clone(), Type::I64), lower::whole(half));
                convert(lower::binary(BinaryOp::Or, low, high), ty)
            }
            _ => return Ok(None),
        }))
    }
}

/// Calls a function of the run-time that gives one of `values`, all of which are evaluated.
fn pick(name: &'static str, index: Option<Expr>, values: Vec<Expr>) -> Expr {
    let ty = values[0].ty;
    let owned =
        |value: Expr| if ty == Type::Str { Expr::intrinsic(Type::Other, function("Str::new"), [value]) } else { value };
    let values = Expr::group(Group::Slice, values.into_iter().map(owned).collect());
    Expr::intrinsic(ty, function(name).typed(), Vec::from_iter(index.into_iter().chain([values])))
}
