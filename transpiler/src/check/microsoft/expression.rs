//! The types of expressions.

use super::{Checked, Checker, Reported};
use crate::ast::{self, BinaryOp, ExprKind, UnaryOp};
use crate::diagnostic::Problem;
use crate::dialect::microsoft::forms::{SHAPE, SPOT, VERB};
use crate::ir::{Expr, Type, Value};
use crate::lower;
use crate::source::Span;

impl Checker<'_> {
    pub(super) fn value(&mut self, expr: &ast::Expr) -> Checked<Expr> {
        match &expr.kind {
            ExprKind::Number(text) => self.number_literal(text, expr.span),
            ExprKind::Text(text) => Ok(Expr::text(self.bytes(text, expr.span))),
            ExprKind::Path(path) => Ok(self.path(path)?.into_value()),
            ExprKind::Parenthesised(inner) => self.value(inner),
            ExprKind::Unary(operator, operand) => {
                let operand = self.number(operand)?;
                Ok(match operator {
                    UnaryOp::Plus => operand,
                    UnaryOp::Minus => lower::negate(operand),
                    UnaryOp::Not => lower::not(operand),
                })
            }
            ExprKind::Binary(operator, left, right) => {
                let (left_value, right_value) = (self.value(left), self.value(right));
                let (left_value, right_value) = (left_value?, right_value?);
                let takes_strings = matches!(operator, BinaryOp::Add | BinaryOp::Compare(_));
                let wanted = if takes_strings && left_value.ty == Type::Str { Type::Str } else { Type::F64 };
                self.require_like(wanted, left_value.ty, left.span)?;
                self.require_like(wanted, right_value.ty, right.span)?;
                Ok(lower::binary(*operator, left_value, right_value))
            }
            ExprKind::Invalid => Err(Reported),
        }
    }

    fn kind_of(&self, ty: Type) -> String {
        match ty {
            _ if ty.is_number() => "a number".into(),
            _ if ty.is_text() => "a string".into(),
            SPOT => "a point, as in `(x, y)`".into(),
            SHAPE => "B or BF".into(),
            VERB => "PSET, PRESET, AND, OR or XOR".into(),
            _ => format!("a record of type {}", self.describe(ty)),
        }
    }

    /// Requires a type that converts to `wanted`.
    pub(super) fn require_like(&mut self, wanted: Type, found: Type, span: Span) -> Checked {
        if converts(found, wanted) {
            return Ok(());
        }
        let label = format!("expected {}, found {}", self.kind_of(wanted), self.kind_of(found));
        let problem = Problem::error(span, "Type mismatch").label(label);
        self.fail(match (wanted, found) {
            _ if wanted.is_text() && found.is_number() => problem.hint("STR$ makes a string of a number"),
            _ if wanted.is_number() && found.is_text() => problem.hint("VAL reads a number from a string"),
            _ => problem,
        })
    }

    /// A number of any type.
    pub(super) fn number(&mut self, expr: &ast::Expr) -> Checked<Expr> {
        let value = self.value(expr)?;
        self.require_like(Type::F64, value.ty, expr.span)?;
        Ok(value)
    }

    /// A number or a string.
    pub(super) fn scalar(&mut self, expr: &ast::Expr) -> Checked<Expr> {
        let value = self.value(expr)?;
        if matches!(value.ty, Type::Record(_)) {
            let label = format!("expected a number or a string, found {}", self.kind_of(value.ty));
            return self.fail(Problem::error(expr.span, "Type mismatch").label(label));
        }
        Ok(lower::as_number(value))
    }

    pub(super) fn value_as(&mut self, expr: &ast::Expr, ty: Type) -> Checked<Expr> {
        let value = self.value(expr)?;
        self.require_like(ty, value.ty, expr.span)?;
        Ok(lower::convert(value, ty))
    }

    pub(super) fn optional_as(&mut self, expr: Option<&ast::Expr>, ty: Type) -> Checked<Expr> {
        Ok(Expr::optional(expr.map(|expr| self.value_as(expr, ty)).transpose()?))
    }

    /// A faulty condition still opens its block.
    pub(super) fn condition(&mut self, expr: &ast::Expr) -> Expr {
        self.value_as(expr, Type::Bool).unwrap_or(Expr::literal(Type::Bool, Value::Bool(false)))
    }
}

pub fn converts(from: Type, to: Type) -> bool {
    from.of_value() == to.of_value() || (from.is_number() && to.is_number())
}
