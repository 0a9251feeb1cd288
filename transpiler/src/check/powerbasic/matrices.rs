//! MAT.

use super::types::is_numeric;
use super::{Checked, Checker};
use crate::ast::BinaryOp;
use crate::ast::powerbasic::{self as ast, ExprKind as Written};
use crate::ir::{Access, Expr, Place, Type, method};
use crate::lower::powerbasic::convert;

impl Checker<'_> {
    fn numeric_array(&mut self, expr: &ast::Expr) -> Checked<Place> {
        match self.array(expr)? {
            (array, ty, []) if is_numeric(ty.storage()) => Ok(self.program.whole(array)),
            _ => self.expected(expr.span, "a whole array of numbers"),
        }
    }

    fn matrix(&mut self, expr: &ast::Expr, target: &ast::Expr) -> Checked<Expr> {
        let apply = |name, operands: Vec<Expr>| Expr::intrinsic(Type::Other, method(name), operands);
        let fallible = |name, operands: Vec<Expr>| Expr::intrinsic(Type::Other, method(name).raising(), operands);
        let call = expr
            .path()
            .map(|path| (path[0].name.word(), path[0].arguments().first().and_then(|first| first.value.as_ref())));
        Ok(match (&expr.kind, call.as_ref().map(|(word, argument)| (&**word, *argument))) {
            (_, Some((word @ ("ZER" | "CON"), value))) => {
                let value = value.map_or(Ok(Expr::long((word == "CON").into())), |value| self.number(value))?;
                apply("filled", vec![self.matrix(target, target)?, convert(value, Type::F64)])
            }
            (_, Some(("IDN", None))) => apply("identity", vec![self.matrix(target, target)?]),
            (_, Some(("TRN", Some(inner)))) => apply("transposed", vec![self.matrix(inner, target)?]),
            (_, Some(("INV", Some(inner)))) => fallible("inverse", vec![self.matrix(inner, target)?]),
            (Written::Binary(BinaryOp::Multiply, factor, inner), _)
                if matches!(factor.kind, Written::Parenthesised(_)) =>
            {
                apply("scaled", vec![self.matrix(inner, target)?, self.number_as(factor, Type::F64)?])
            }
            (Written::Binary(operator @ (BinaryOp::Add | BinaryOp::Subtract | BinaryOp::Multiply), left, right), _) => {
                let name = [(BinaryOp::Add, "sum"), (BinaryOp::Subtract, "difference")]
                    .into_iter()
                    .find(|row| row.0 == *operator);
                fallible(
                    name.map_or("product", |row| row.1),
                    vec![self.matrix(left, target)?, self.matrix(right, target)?],
                )
            }
            _ => apply("matrix", vec![self.numeric_array(expr)?.access(Access::Borrow)]),
        })
    }

    pub(super) fn matrix_assignment(&mut self, target: &ast::Expr, value: &ast::Expr) -> Checked {
        let array = self.numeric_array(target)?;
        if target.path().is_some_and(|path| path[0].name.is_among("ZER CON IDN")) {
            return self.expected(target.span, "an array whose name is no keyword of MAT");
        }
        let operands = [array.access(Access::Modify), self.matrix(value, target)?];
        self.run(method("assign_matrix").raising(), operands);
        Ok(())
    }
}
