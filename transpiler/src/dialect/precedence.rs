//! Applies the precedence of operators, which a grammar cannot where a prefix may follow a tighter operator.

use std::iter::Peekable;

use crate::ast::{BinaryOp, Expr, ExprKind, UnaryOp};
use crate::source::Span;

pub struct Operand {
    pub prefixes: Vec<(UnaryOp, Span)>,
    pub atom: Expr,
}

/// Where the prefix operators stand on a dialect's scale.
const NEGATION: u8 = 12;
const NOT: u8 = 6;

/// Builds the tree of a run of operands and operators. Every operator is left-associative.
pub fn climb(first: Operand, rest: Vec<(BinaryOp, Operand)>, precedence: fn(BinaryOp) -> u8) -> Expr {
    tighter_than(0, first, &mut rest.into_iter().peekable(), precedence)
}

fn tighter_than(
    floor: u8,
    mut first: Operand,
    rest: &mut Peekable<impl Iterator<Item = (BinaryOp, Operand)>>,
    precedence: fn(BinaryOp) -> u8,
) -> Expr {
    let mut left = if first.prefixes.is_empty() {
        first.atom
    } else {
        let (operator, span) = first.prefixes.remove(0);
        let operand = tighter_than(if operator == UnaryOp::Not { NOT } else { NEGATION }, first, rest, precedence);
        Expr { span: span.to(operand.span), kind: ExprKind::Unary(operator, Box::new(operand)) }
    };
    while let Some((operator, next)) = rest.next_if(|(operator, _)| precedence(*operator) > floor) {
        let right = tighter_than(precedence(operator), next, rest, precedence);
        left =
            Expr { span: left.span.to(right.span), kind: ExprKind::Binary(operator, Box::new(left), Box::new(right)) };
    }
    left
}
