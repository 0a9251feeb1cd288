//! The grammar's longer actions.

use lalrpop_util::ParseError;

use super::token::Token;
use crate::ast::{Name, Statement};
use crate::diagnostic::Problem;
pub use crate::dialect::syntax::{line_number, named, trimmed};

pub fn joined(mut statements: Vec<Statement>, more: Option<Vec<Statement>>) -> Vec<Statement> {
    match more {
        Some(more) if statements.is_empty() => return more,
        more => statements.extend(more.into_iter().flatten()),
    }
    statements
}

pub fn expect_word(found: &Name, word: &str) -> Result<(), ParseError<usize, Token, Problem>> {
    if found.is(word) { Ok(()) } else { Err(Problem::syntax(found.span, format!("expected {word}")).into()) }
}
