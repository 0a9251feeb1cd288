//! Applies the precedence of operators, which a grammar cannot where a prefix may follow a tighter operator.

use std::iter::Peekable;

use crate::ast::{BinaryOp, Expr, ExprKind, UnaryOp};
use crate::source::Span;

/// A dialect's expression.
pub trait Tree: Sized {
    type Prefix;

    /// A sign binds tightly, and any other prefix as loosely as NOT.
    fn is_sign(prefix: &Self::Prefix) -> bool;
    fn prefixed(self, prefix: Self::Prefix, span: Span) -> Self;
    fn joined(self, operator: BinaryOp, right: Self) -> Self;
}

impl Tree for Expr {
    type Prefix = UnaryOp;

    fn is_sign(prefix: &UnaryOp) -> bool {
        *prefix != UnaryOp::Not
    }

    fn prefixed(self, prefix: UnaryOp, span: Span) -> Self {
        Self { span: span.to(self.span), kind: ExprKind::Unary(prefix, Box::new(self)) }
    }

    fn joined(self, operator: BinaryOp, right: Self) -> Self {
        Self { span: self.span.to(right.span), kind: ExprKind::Binary(operator, Box::new(self), Box::new(right)) }
    }
}

pub struct Operand<T: Tree = Expr> {
    pub prefixes: Vec<(T::Prefix, Span)>,
    pub atom: T,
}

/// Where the prefix operators stand on a dialect's scale.
const SIGN: u8 = 12;
const NOT: u8 = 6;

/// Microsoft's scale.
pub fn usual(operator: BinaryOp) -> u8 {
    match operator {
        BinaryOp::Power => 13,
        BinaryOp::Multiply | BinaryOp::Divide => 11,
        BinaryOp::Quotient => 10,
        BinaryOp::Modulo => 9,
        BinaryOp::Add | BinaryOp::Subtract => 8,
        BinaryOp::Compare(_) | BinaryOp::Identical => 7,
        BinaryOp::And => 5,
        BinaryOp::Or => 4,
        BinaryOp::Xor => 3,
        BinaryOp::Eqv => 2,
        BinaryOp::Imp => 1,
    }
}

/// PowerBASIC's.
pub fn with_xor_as_or(operator: BinaryOp) -> u8 {
    usual(if operator == BinaryOp::Xor { BinaryOp::Or } else { operator })
}

/// Builds the tree of a run of operands and operators. Every operator is left-associative.
pub fn climb<T: Tree>(first: Operand<T>, rest: Vec<(BinaryOp, Operand<T>)>, precedence: fn(BinaryOp) -> u8) -> T {
    tighter_than(0, first, &mut rest.into_iter().peekable(), precedence)
}

fn tighter_than<T: Tree>(
    floor: u8,
    mut first: Operand<T>,
    rest: &mut Peekable<impl Iterator<Item = (BinaryOp, Operand<T>)>>,
    precedence: fn(BinaryOp) -> u8,
) -> T {
    let mut left = if first.prefixes.is_empty() {
        first.atom
    } else {
        let (prefix, span) = first.prefixes.remove(0);
        tighter_than(if T::is_sign(&prefix) { SIGN } else { NOT }, first, rest, precedence).prefixed(prefix, span)
    };
    while let Some((operator, next)) = rest.next_if(|(operator, _)| precedence(*operator) > floor) {
        left = left.joined(operator, tighter_than(precedence(operator), next, rest, precedence));
    }
    left
}
