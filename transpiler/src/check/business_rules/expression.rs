//! Expressions, and their two types.

use basic_rt::CodePage;

use super::{Checked, Checker};
use crate::ast::business_rules::{self as ast, ExprKind, Name, Operator};
use crate::diagnostic::Problem;
use crate::ir::{Expr, Type, function};
use crate::lower::business_rules::{as_condition, as_value, binary, negate, number};
use crate::lower::not;
use crate::source::Span;

fn is(expr: &ast::Expr, operator: Operator) -> bool {
    matches!(expr.kind, ExprKind::Binary(own, _) if own == operator)
}

impl Checker<'_> {
    pub(super) fn encoded(&mut self, text: &str, span: Span) -> Vec<u8> {
        let lacking =
            || Problem::warning(span, "code page 437 lacks a character of this string").label("it becomes `?`");
        self.problems.extend(CodePage::Cp437.encode_exactly(text).is_none().then(lacking));
        CodePage::Cp437.encode(text)
    }

    pub(super) fn require(&mut self, wanted: Type, found: Type, span: Span) -> Checked {
        let label = if wanted == Type::Str { "expected a string" } else { "expected a number" };
        if wanted == found { Ok(()) } else { self.fail(Problem::error(span, "Type mismatch").label(label)) }
    }

    pub(super) fn value(&mut self, expr: &ast::Expr) -> Checked<Expr> {
        self.expr(expr).map(as_value)
    }

    pub(super) fn typed(&mut self, expr: &ast::Expr, ty: Type) -> Checked<Expr> {
        let value = self.value(expr)?;
        self.require(ty, value.ty, expr.span).map(|()| value)
    }

    pub(super) fn number(&mut self, expr: &ast::Expr) -> Checked<Expr> {
        self.typed(expr, Type::F64)
    }

    pub(super) fn text(&mut self, expr: &ast::Expr) -> Checked<Expr> {
        self.typed(expr, Type::Str)
    }

    pub(super) fn condition(&mut self, expr: &ast::Expr) -> Checked<Expr> {
        let value = self.expr(expr)?;
        self.require(Type::F64, if value.ty == Type::Bool { Type::F64 } else { value.ty }, expr.span)?;
        Ok(as_condition(value))
    }

    /// No source that we could read settles these.
    fn doubt_precedence(&mut self, span: Span, taken: &str) {
        self.problems.push(
            Problem::warning(span, "the order of these operators is inferred").label(taken).hint("add parentheses"),
        );
    }

    fn expr(&mut self, expr: &ast::Expr) -> Checked<Expr> {
        Ok(match &expr.kind {
            ExprKind::Number(value) => number(*value),
            ExprKind::Text(text) => Expr::text(self.encoded(text, expr.span)),
            ExprKind::Named(name, arguments) => self.named(expr, name, arguments)?,
            ExprKind::Part(whole, range) => {
                let operands = [self.text(whole)?, self.number(&range[0])?, self.number(&range[1])?];
                Expr::intrinsic(Type::Str, function("substring"), operands)
            }
            ExprKind::Parentheses(inner) if inner.len() == 1 => self.expr(&inner[0])?,
            ExprKind::Mat(_) | ExprKind::Parentheses(_) => return self.expected(expr.span, "a single value"),
            ExprKind::Negate(operand) => {
                if is(operand, Operator::Power) {
                    self.doubt_precedence(expr.span, "the power is taken before the sign");
                }
                negate(self.number(operand)?)
            }
            ExprKind::Not(operand) => not(self.condition(operand)?),
            ExprKind::Binary(operator, sides) => self.binary(*operator, sides, expr.span)?,
            ExprKind::Assign(update, sides) => self.assignment_value(*update, sides)?,
        })
    }

    fn binary(&mut self, operator: Operator, [left, right]: &[ast::Expr; 2], span: Span) -> Checked<Expr> {
        if operator == Operator::Or && (is(left, Operator::And) || is(right, Operator::And)) {
            self.doubt_precedence(span, "AND is taken before OR");
        } else if operator == Operator::Power && is(left, Operator::Power) {
            self.doubt_precedence(span, "powers are taken from the left");
        }
        if matches!(operator, Operator::And | Operator::Or) {
            return Ok(binary(operator, self.condition(left)?, self.condition(right)?));
        }
        let first = self.value(left)?;
        self.operate(operator, first, left.span, right)
    }

    pub(super) fn operate(&mut self, operator: Operator, left: Expr, span: Span, right: &ast::Expr) -> Checked<Expr> {
        let ty = match operator {
            Operator::Join => Type::Str,
            Operator::Compare(_) => left.ty,
            _ => Type::F64,
        };
        self.require(ty, left.ty, span)?;
        Ok(binary(operator, left, self.typed(right, ty)?))
    }

    fn named(&mut self, expr: &ast::Expr, name: &Name, arguments: &[ast::Expr]) -> Checked<Expr> {
        if name.is_function() {
            return self.call(name, arguments);
        }
        if self.known_variable(name, !arguments.is_empty()).is_none() && self.is_builtin(name, arguments.len()) {
            return self.builtin(name, arguments);
        }
        Ok(self.place(expr)?.load())
    }
}
