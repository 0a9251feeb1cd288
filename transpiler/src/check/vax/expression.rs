//! The types of expressions.

use super::{Checked, Checker, Reported};
use crate::ast::{self, BinaryOp, Comparison, ExprKind, UnaryOp};
use crate::diagnostic::Problem;
use crate::ir::{Action, Expr, Owner, Type, Value, function};
use crate::lower::vax::Numbers;
use crate::source::Span;

pub fn converts(from: Type, to: Type) -> bool {
    from.of_value() == to.of_value() || (from.is_number() && to.is_number())
}

impl Checker<'_> {
    pub(super) fn numbers(&self) -> Numbers {
        self.unit.options.numbers
    }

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
                    UnaryOp::Minus => self.numbers().negate(operand),
                    UnaryOp::Not => self.numbers().not(operand),
                })
            }
            ExprKind::Binary(operator, left, right) => {
                let (left_value, right_value) = (self.value(left), self.value(right));
                let (left_value, right_value) = (left_value?, right_value?);
                let wanted = match (left_value.ty, operator) {
                    (Type::Str, BinaryOp::Add | BinaryOp::Compare(_) | BinaryOp::Identical) => Type::Str,
                    (
                        own @ (Type::Rfa | Type::Record(_)),
                        BinaryOp::Compare(Comparison::Equal | Comparison::NotEqual),
                    ) => own,
                    _ => Type::F64,
                };
                self.require_like(wanted, left_value.ty, left.span)?;
                self.require_like(wanted, right_value.ty, right.span)?;
                Ok(self.numbers().binary(*operator, left_value, right_value))
            }
            ExprKind::Invalid => Err(Reported),
        }
    }

    pub(super) fn kind_of(&self, ty: Type) -> String {
        match ty {
            Type::Rfa => "an RFA".into(),
            _ if ty.is_number() => "a number".into(),
            _ if ty.is_text() => "a string".into(),
            _ => format!("a record of type {}", self.describe(ty)),
        }
    }

    /// Requires a type that converts to `wanted`.
    pub(super) fn require_like(&mut self, wanted: Type, found: Type, span: Span) -> Checked {
        if converts(found, wanted) {
            return Ok(());
        }
        let label = format!("expected {}, found {}", self.kind_of(wanted), self.kind_of(found));
        let problem = Problem::error(span, "Illegal mode mixing").label(label);
        self.fail(match () {
            () if wanted.is_text() && found.is_number() => problem.hint("NUM1$ makes a string of a number"),
            () if wanted.is_number() && found.is_text() => problem.hint("VAL reads a number from a string"),
            () => problem,
        })
    }

    pub(super) fn number(&mut self, expr: &ast::Expr) -> Checked<Expr> {
        let value = self.value(expr)?;
        self.require_like(Type::F64, value.ty, expr.span)?;
        Ok(value)
    }

    /// A number or a string.
    pub(super) fn scalar(&mut self, expr: &ast::Expr) -> Checked<Expr> {
        let value = self.value(expr)?;
        if !value.ty.is_text() {
            self.require_like(Type::F64, value.ty, expr.span)?;
        }
        Ok(self.numbers().as_number(value))
    }

    pub(super) fn value_as(&mut self, expr: &ast::Expr, ty: Type) -> Checked<Expr> {
        let value = self.value(expr)?;
        self.fit(value, ty, expr.span)
    }

    /// A record fits any other of its size, byte for byte.
    pub(super) fn fit(&mut self, value: Expr, ty: Type, span: Span) -> Checked<Expr> {
        if let (Type::Record(from), Type::Record(to)) = (value.ty, ty)
            && from != to
            && self.program[from].size == self.program[to].size
        {
            return Ok(Expr::intrinsic(ty, function("recast").typed(), [Expr::reference(value)]));
        }
        self.require_like(ty, value.ty, span)?;
        Ok(self.numbers().convert(value, ty))
    }

    /// A faulty condition still opens its block.
    pub(super) fn condition(&mut self, expr: &ast::Expr) -> Expr {
        self.value_as(expr, Type::Bool).unwrap_or(Expr::literal(Type::Bool, Value::Bool(false)))
    }

    /// Evaluates `value` once, for a statement that uses it several times.
    pub(super) fn pin(&mut self, name: &str, value: Expr, actions: &mut Vec<Action>) -> Expr {
        if value.known.is_some() {
            return value;
        }
        let pinned = self.program.new_scalar(name, value.ty, Owner::Scratch);
        actions.push(Action::Let(pinned.variable, value));
        pinned.load()
    }
}
