//! The grammar's longer actions.

use std::iter::Peekable;

use lalrpop_util::ParseError;

use super::token::Token;
use crate::ast::{Argument, BinaryOp, Expr, ExprKind, Label, Name, Statement, UnaryOp};
use crate::diagnostic::Problem;
use crate::source::Span;

pub fn joined(mut statements: Vec<Statement>, more: Option<Vec<Statement>>) -> Vec<Statement> {
    statements.extend(more.into_iter().flatten());
    statements
}

/// A call with nothing after its name parses as having one omitted argument.
pub fn trimmed(arguments: Vec<Argument>) -> Vec<Argument> {
    if matches!(arguments[..], [Argument { value: None, .. }]) { Vec::new() } else { arguments }
}

pub fn named(word: &str, span: Span) -> Name {
    Name { text: word.to_owned(), suffix: None, span }
}

pub fn expect_word(found: &Name, word: &str) -> Result<(), ParseError<usize, Token, Problem>> {
    if found.is(word) { Ok(()) } else { Err(Problem::syntax(found.span, format!("expected {word}")).into()) }
}

pub fn line_number(digits: &str, span: Span) -> Label {
    let significant = digits.trim_start_matches('0');
    let text = if significant.starts_with(|c: char| c.is_ascii_digit()) {
        significant.into()
    } else {
        format!("0{significant}")
    };
    Label { text, span }
}

pub struct Operand {
    pub prefixes: Vec<(UnaryOp, Span)>,
    pub atom: Expr,
}

const NEGATION: u8 = 12;
const NOT: u8 = 6;

fn precedence(operator: BinaryOp) -> u8 {
    match operator {
        BinaryOp::Power => 13,
        BinaryOp::Multiply | BinaryOp::Divide => 11,
        BinaryOp::Quotient => 10,
        BinaryOp::Modulo => 9,
        BinaryOp::Add | BinaryOp::Subtract => 8,
        BinaryOp::Compare(_) => 7,
        BinaryOp::And => 5,
        BinaryOp::Or => 4,
        BinaryOp::Xor => 3,
        BinaryOp::Eqv => 2,
        BinaryOp::Imp => 1,
    }
}

/// Builds the tree of a run of operands and operators. Every operator is left-associative.
pub fn climb(first: Operand, rest: Vec<(BinaryOp, Operand)>) -> Expr {
    tighter_than(0, first, &mut rest.into_iter().peekable())
}

fn tighter_than(floor: u8, mut first: Operand, rest: &mut Peekable<impl Iterator<Item = (BinaryOp, Operand)>>) -> Expr {
    let mut left = if first.prefixes.is_empty() {
        first.atom
    } else {
        let (operator, span) = first.prefixes.remove(0);
        let operand = tighter_than(if operator == UnaryOp::Not { NOT } else { NEGATION }, first, rest);
        Expr { span: span.to(operand.span), kind: ExprKind::Unary(operator, Box::new(operand)) }
    };
    while let Some((operator, next)) = rest.next_if(|(operator, _)| precedence(*operator) > floor) {
        let right = tighter_than(precedence(operator), next, rest);
        left =
            Expr { span: left.span.to(right.span), kind: ExprKind::Binary(operator, Box::new(left), Box::new(right)) };
    }
    left
}
