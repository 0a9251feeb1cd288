//! `#IF` and its kin, and the values of equates as far as they need them.

use super::equates;
use crate::ast::BinaryOp;
use crate::ast::powerbasic::{Expr, ExprKind, UnaryOp};
use crate::diagnostic::Problem;
use crate::hashed::HashMap;
use crate::source::Span;

struct Open {
    span: Span,
    is_active: bool,
    /// No later branch may be.
    is_decided: bool,
}

#[derive(Default)]
pub struct Conditions {
    open: Vec<Open>,
    /// Each equate so far, with its value if that is a whole number.
    pub equates: HashMap<String, Option<i64>>,
}

impl Conditions {
    pub fn is_active(&self) -> bool {
        self.open.last().is_none_or(|open| open.is_active)
    }

    /// `#IF`. Its condition is that of its first branch.
    pub fn begin(&mut self, span: Span) {
        self.open.push(Open { span, is_active: false, is_decided: !self.is_active() });
    }

    /// Starts a branch, whose condition is asked for only if it matters.
    pub fn branch(&mut self, span: Span, holds: impl FnOnce(&Self) -> Result<bool, Problem>) -> Result<(), Problem> {
        let mut open = self.open.pop().ok_or_else(|| Problem::error(span, "#IF expected"))?;
        let outcome = if open.is_decided { Ok(false) } else { holds(self) };
        open.is_active = *outcome.as_ref().unwrap_or(&false);
        open.is_decided |= open.is_active;
        self.open.push(open);
        outcome.map(drop)
    }

    pub fn end(&mut self, span: Span) -> Result<(), Problem> {
        self.open.pop().map(drop).ok_or_else(|| Problem::error(span, "#IF expected"))
    }

    pub fn unclosed(&mut self) -> impl Iterator<Item = Problem> {
        self.open.drain(..).map(|open| Problem::error(open.span, "#ENDIF expected").label("this is never closed"))
    }

    /// An equate that is not defined counts as 0.
    pub fn value(&self, expr: &Expr) -> Option<i64> {
        Some(match &expr.kind {
            ExprKind::Number(text) => equates::whole_literal(text)?,
            ExprKind::Equate(name) => {
                self.equates.get(&name.word()).copied().unwrap_or(equates::number(&name.word()).or(Some(0)))?
            }
            ExprKind::Parenthesised(inner) => self.value(inner)?,
            ExprKind::Unary(operator, operand) => match (operator, self.value(operand)?) {
                (UnaryOp::Minus, value) => value.wrapping_neg(),
                (UnaryOp::Not, value) => !value,
                (UnaryOp::IsTrue, value) => -i64::from(value != 0),
                (UnaryOp::IsFalse, value) => -i64::from(value == 0),
                (_, value) => value,
            },
            ExprKind::Binary(operator, left, right) => {
                let [left, right] = [self.value(left)?, self.value(right)?].map(crate::lower::powerbasic::whole);
                let result = crate::lower::powerbasic::binary(*operator, left, right);
                let is_real = matches!(operator, BinaryOp::Divide | BinaryOp::Power);
                let result =
                    if is_real { crate::lower::powerbasic::convert(result, crate::ir::Type::I64) } else { result };
                crate::lower::powerbasic::known_whole(&result)?
            }
            _ => return None,
        })
    }
}
