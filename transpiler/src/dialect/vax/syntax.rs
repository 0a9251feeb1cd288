//! The grammar's longer actions.

use lalrpop_util::ParseError;

use super::token::Token;
use crate::ast::vax::{Formal, Item, Kind, TypeName};
use crate::ast::{Argument, BinaryOp, Comparison, Expr, ExprKind, Marker, Name, PrintItem};
use crate::diagnostic::Problem;
pub use crate::dialect::syntax::{line_number, named, trimmed};
use crate::source::Span;

type Parsed<T> = Result<T, ParseError<usize, Token, Problem>>;

pub fn precedence(operator: BinaryOp) -> u8 {
    match operator {
        BinaryOp::Power => 13,
        BinaryOp::Multiply | BinaryOp::Divide | BinaryOp::Quotient | BinaryOp::Modulo => 11,
        BinaryOp::Add | BinaryOp::Subtract => 8,
        BinaryOp::Compare(_) | BinaryOp::Identical => 7,
        BinaryOp::And => 5,
        BinaryOp::Or | BinaryOp::Xor => 4,
        BinaryOp::Imp => 2,
        BinaryOp::Eqv => 1,
    }
}

/// Gives the first item the type that stands before CONSTANT.
pub fn typed(ty: TypeName, mut items: Vec<Item>) -> Vec<Item> {
    items[0].ty.get_or_insert(ty);
    items
}

pub fn passing(word: &Name) -> Parsed<Marker> {
    let ways = [("VALUE", Marker::ByValue), ("REF", Marker::ByReference), ("DESC", Marker::ByDescriptor)];
    let way = ways.into_iter().find(|(known, _)| word.is(known)).map(|(_, marker)| marker);
    way.ok_or_else(|| Problem::syntax(word.span, "expected VALUE, REF or DESC").into())
}

/// `()` parses as one parameter that says nothing.
pub fn formals(list: Vec<Formal>) -> Vec<Formal> {
    let is_empty = matches!(list[..], [Formal { is_optional: false, ty: None, is_array: false, passing: None }]);
    if is_empty { Vec::new() } else { list }
}

/// The comma after a channel does not move to a zone.
pub fn after_channel(mut items: Vec<PrintItem>) -> Vec<PrintItem> {
    if matches!(items.first(), Some(PrintItem::Comma | PrintItem::Semicolon)) {
        items.remove(0);
    }
    items
}

pub fn without_channel(word: &Name) -> Parsed<Kind> {
    if word.is("RESTORE") || word.is("RESET") {
        return Ok(Kind::RestoreData);
    }
    Err(Problem::syntax(word.span, "expected a channel").into())
}

/// The condition of UNLESS. NOT would work on its bits.
pub fn is_zero(value: Expr) -> Expr {
    let span = value.span;
    let zero = Expr { kind: ExprKind::Number("0%".into()), span };
    Expr { kind: ExprKind::Binary(BinaryOp::Compare(Comparison::Equal), Box::new(value), Box::new(zero)), span }
}

fn number(value: i32, span: Span) -> Argument {
    Argument { value: Some(Expr { kind: ExprKind::Number(format!("{value}%")), span }), marker: None, span }
}

pub fn set_prompt(span: Span, is_on: bool) -> Kind {
    Kind::Command(named("SET PROMPT", span), vec![number(is_on.into(), span)])
}

/// MARGIN and NOMARGIN may leave out the terminal's channel.
pub fn command(name: Name, mut arguments: Vec<Argument>) -> Kind {
    if (name.is("MARGIN") && arguments.len() == 1) || (name.is("NOMARGIN") && arguments.is_empty()) {
        arguments.insert(0, number(0, name.span));
    }
    Kind::Command(name, arguments)
}
