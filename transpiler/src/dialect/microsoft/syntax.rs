//! The grammar's longer actions.

use lalrpop_util::ParseError;

use super::token::Token;
use crate::ast::{BinaryOp, Name, Statement};
use crate::diagnostic::Problem;
pub use crate::dialect::syntax::{line_number, named, trimmed};

pub fn joined(mut statements: Vec<Statement>, more: Option<Vec<Statement>>) -> Vec<Statement> {
    statements.extend(more.into_iter().flatten());
    statements
}

pub fn expect_word(found: &Name, word: &str) -> Result<(), ParseError<usize, Token, Problem>> {
    if found.is(word) { Ok(()) } else { Err(Problem::syntax(found.span, format!("expected {word}")).into()) }
}

pub fn precedence(operator: BinaryOp) -> u8 {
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
