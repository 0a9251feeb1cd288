//! Runs the grammar on one statement, and holds its longer actions.

use super::context::{Reading, mark_operators};
use super::grammar::StatementParser;
use super::token::{Spanned, Token};
use crate::ast::BinaryOp;
use crate::ast::powerbasic::{Argument, Expr, ExprKind, Item, Kind, Name, TypeName, UnaryOp};
use crate::diagnostic::Problem;
use crate::dialect::precedence::{self, Tree};
use crate::dialect::syntax::{describe, expectation, require_simple};
use crate::source::Span;

pub type Operand = precedence::Operand<Expr>;

impl Tree for Expr {
    type Prefix = UnaryOp;

    fn is_sign(prefix: &UnaryOp) -> bool {
        matches!(prefix, UnaryOp::Plus | UnaryOp::Minus)
    }

    fn prefixed(self, prefix: UnaryOp, span: Span) -> Self {
        Self { span: span.to(self.span), kind: ExprKind::Unary(prefix, Box::new(self)) }
    }

    fn joined(self, operator: BinaryOp, right: Self) -> Self {
        Self { span: self.span.to(right.span), kind: ExprKind::Binary(operator, Box::new(self), Box::new(right)) }
    }
}

pub fn climb(first: Operand, rest: Vec<(BinaryOp, Operand)>) -> Expr {
    precedence::climb(first, rest, precedence::with_xor_as_or)
}

/// `()` parses as one omitted argument.
pub fn trimmed(arguments: Vec<Argument>) -> Vec<Argument> {
    if matches!(arguments[..], [Argument { value: None, .. }]) { Vec::new() } else { arguments }
}

pub fn nameless(markers: Vec<Name>, ty: Name, length: Option<Expr>, indirections: usize) -> Item {
    let (name, ty) = (Name::new("argument", ty.span), TypeName { name: ty, length, indirections, container: None });
    Item { markers, name, bounds: None, ty: Some(ty), address: None }
}

pub fn data_items(text: &str) -> Vec<String> {
    let mut is_quoted = false;
    let items = text.split(|c| {
        is_quoted ^= c == '"';
        c == ',' && !is_quoted
    });
    let unquoted = |item: &str| match item.strip_prefix('"') {
        Some(inner) => inner.strip_suffix('"').unwrap_or(inner).replace("\"\"", "\""),
        None => item.to_owned(),
    };
    items.map(str::trim).map(unquoted).collect()
}

pub fn parse(reading: Reading, span: Span) -> Result<Kind, Problem> {
    let tokens = match reading {
        Reading::Done(kind) => return Ok(kind),
        Reading::Tokens(tokens) => mark_operators(tokens),
    };
    require_simple(tokens.iter().map(|spanned| (spanned.token.weight(), spanned.span)))?;
    let tokens = tokens.into_iter().map(|Spanned { token, span }| Ok((span.start, token, span.end)));
    StatementParser::new().parse(span.file, tokens).map_err(|error| describe(error, span, Token::stray, wanted))
}

fn wanted(terminals: &[String]) -> String {
    let mut terminals = terminals.to_vec();
    if terminals.iter().any(|terminal| terminal == "\"AND\"") {
        terminals.retain(|terminal| {
            !["AND", "+", "-", "*", "relation", "(", "[", ".", "clause"].contains(&terminal.trim_matches('"'))
        });
    }
    if terminals.is_empty() { "expected the end of the statement".into() } else { expectation(&terminals, "") }
}

/// An expression by itself, as a metastatement or an ENUM has one.
pub fn expression(tokens: &[Spanned], span: Span) -> Result<Expr, Problem> {
    let tokens = [Spanned { token: Token::Word("WHILE"), span }].into_iter().chain(tokens.iter().cloned());
    match parse(Reading::Tokens(tokens.collect()), span)? {
        Kind::While(value) => Ok(value),
        _ => Err(Problem::syntax(span, "expected an expression")),
    }
}
