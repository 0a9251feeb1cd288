//! Runs the grammar on one statement, and holds its longer actions.

use std::iter::Peekable;

use lalrpop_util::ParseError;

use super::context::{Reading, mark_operators};
use super::grammar::StatementParser;
use super::token::{Spanned, Token, depths};
use crate::ast::BinaryOp;
use crate::ast::powerbasic::{Argument, Expr, ExprKind, Item, Kind, Name, TypeName, UnaryOp};
use crate::diagnostic::Problem;
use crate::dialect::syntax::{MAX_NESTING, MAX_OPERATORS, expectation, too_complex};
use crate::source::Span;

pub struct Operand {
    pub prefixes: Vec<(UnaryOp, Span)>,
    pub atom: Expr,
}

fn precedence(operator: BinaryOp) -> u8 {
    match operator {
        BinaryOp::Power => 13,
        BinaryOp::Multiply | BinaryOp::Divide => 11,
        BinaryOp::Quotient => 10,
        BinaryOp::Modulo => 9,
        BinaryOp::Add | BinaryOp::Subtract => 8,
        BinaryOp::Compare(_) | BinaryOp::Identical => 7,
        BinaryOp::And => 5,
        BinaryOp::Or | BinaryOp::Xor => 4,
        BinaryOp::Eqv => 2,
        BinaryOp::Imp => 1,
    }
}

pub fn climb(first: Operand, rest: Vec<(BinaryOp, Operand)>) -> Expr {
    tighter_than(0, first, &mut rest.into_iter().peekable())
}

fn tighter_than(floor: u8, mut first: Operand, rest: &mut Peekable<std::vec::IntoIter<(BinaryOp, Operand)>>) -> Expr {
    let mut left = first.atom;
    if !first.prefixes.is_empty() {
        let (operator, span) = first.prefixes.remove(0);
        let own = if matches!(operator, UnaryOp::Plus | UnaryOp::Minus) { 12 } else { 6 };
        let operand = tighter_than(own, Operand { atom: left, ..first }, rest);
        left = Expr { span: span.to(operand.span), kind: ExprKind::Unary(operator, Box::new(operand)) };
    }
    while let Some((operator, next)) = rest.next_if(|(operator, _)| precedence(*operator) > floor) {
        let right = Box::new(tighter_than(precedence(operator), next, rest));
        left = Expr { span: left.span.to(right.span), kind: ExprKind::Binary(operator, Box::new(left), right) };
    }
    left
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

fn check_size(tokens: &[Spanned]) -> Result<(), Problem> {
    let mut operators = 0;
    for (token, depth) in tokens.iter().zip(depths(tokens)) {
        match token.token {
            Token::Symbol(',') | Token::Clause(_) if depth == 0 => operators = 0,
            Token::Symbol('+' | '-' | '*' | '=' | '@' | '.')
            | Token::Relation(_)
            | Token::Infix(_)
            | Token::Prefix(_) => operators += 1,
            _ => {}
        }
        if depth > MAX_NESTING || operators > MAX_OPERATORS {
            return Err(too_complex(token.span));
        }
    }
    Ok(())
}

pub fn parse(reading: Reading, span: Span) -> Result<Kind, Problem> {
    let tokens = match reading {
        Reading::Done(kind) => return Ok(kind),
        Reading::Tokens(tokens) => mark_operators(tokens),
    };
    check_size(&tokens)?;
    let tokens = tokens.into_iter().map(|Spanned { token, span }| Ok((span.start, token, span.end)));
    let at = |start, end| Span { start, end, ..span };
    StatementParser::new().parse(span.file, tokens).map_err(|error| match error {
        ParseError::UnrecognizedToken { token: (start, Token::Stray(stray), end), .. } => {
            Problem::syntax(at(start, end), format!("{stray:?} cannot stand outside a string or a comment"))
        }
        ParseError::UnrecognizedToken { token: (start, _, end), expected } => {
            Problem::syntax(at(start, end), wanted(expected))
        }
        ParseError::UnrecognizedEof { location, expected } => Problem::syntax(at(location, location), wanted(expected)),
        _ => Problem::syntax(span, "expected the end of the statement"),
    })
}

fn wanted(mut terminals: Vec<String>) -> String {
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
