//! Parses the statements of one line, and words their syntax errors.

use super::context::{self, GRAPHICS};
use super::grammar::StatementParser;
use super::syntax::named;
use super::token::{Spanned, Token};
use crate::ast::vax::{Closer, Header, Kind, RoutineKind, Statement};
use crate::ast::{CaseTest, Comparison, Expr, ExprKind, LoopTest};
use crate::diagnostic::Problem;
use crate::dialect::syntax::{describe, expectation, require_simple};
use crate::source::Span;

pub fn parse_line(tokens: Vec<Spanned>, statements: &mut Vec<Statement>, problems: &mut Vec<Problem>) {
    let first = statements.len();
    let pieces = context::statements(tokens);
    // An IF ends with its line if a statement follows its THEN there.
    let is_one_line: Vec<bool> =
        (0..pieces.len()).map(|index| pieces.len() > index + 2 && pieces[index + 1][0].is("THEN")).collect();
    for (piece, is_one_line) in pieces.into_iter().zip(is_one_line) {
        let tokens = context::resolve(piece);
        let span = tokens[0].span.to(tokens[tokens.len() - 1].span);
        let stand_in = stand_in(&tokens, span);
        let (mut kind, modifiers) = parse(tokens, span).unwrap_or_else(|problem| {
            problems.push(problem);
            (stand_in, Vec::new())
        });
        if let Kind::If { is_one_line: flag, .. } = &mut kind {
            *flag = is_one_line;
        }
        modify(Statement { kind, span }, modifiers, statements);
    }
    let mut added = statements[first..].iter();
    if let Some(&Statement { span, .. }) =
        added.find(|statement| matches!(statement.kind, Kind::If { is_one_line: true, .. }))
    {
        statements.push(Statement { kind: Kind::EndOfLine, span });
    }
}

/// Adds `inner` inside the blocks that its modifiers stand for, the last one outermost.
fn modify(inner: Statement, modifiers: Vec<Kind>, statements: &mut Vec<Statement>) {
    let (span, mut closers) = (inner.span, Vec::new());
    for kind in modifiers.into_iter().rev() {
        let is_if = matches!(kind, Kind::If { .. });
        closers.push(if is_if { Kind::End(Closer::If, None) } else { Kind::Next(Vec::new()) });
        statements.extend([kind].into_iter().chain(is_if.then_some(Kind::Then)).map(|kind| Statement { kind, span }));
    }
    statements.push(inner);
    statements.extend(closers.into_iter().rev().map(|kind| Statement { kind, span }));
}

/// The expression of a directive.
pub fn parse_expression(mut tokens: Vec<Spanned>, directive: Span) -> Result<Expr, Problem> {
    tokens.insert(0, Spanned { token: Token::Word("SELECT"), span: directive });
    match parse(context::statements(tokens).concat(), directive)?.0 {
        Kind::Select(value) => Ok(value),
        _ => Err(Problem::syntax(directive, "expected an expression")),
    }
}

fn parse(tokens: Vec<Spanned>, span: Span) -> Result<(Kind, Vec<Kind>), Problem> {
    if let Some(kind) = outside_the_grammar(&tokens) {
        return Ok((kind, Vec::new()));
    }
    require_simple(tokens.iter().map(|spanned| (spanned.token.weight(), spanned.span)))?;
    let tokens = tokens.into_iter().map(|Spanned { token, span }| Ok((span.start, token, span.end)));
    StatementParser::new()
        .parse(span.file, tokens)
        .map_err(|error| describe(error, span, Token::stray, |terminals| expectation(terminals, "UNLESS")))
}

fn outside_the_grammar(tokens: &[Spanned]) -> Option<Kind> {
    if matches!(tokens[0].token, Token::Word("OPTION")) {
        let word = |token: &Spanned| match &token.token {
            Token::Symbol('(' | ')' | ',' | '=') => None,
            Token::Name(name) => Some(name.clone()),
            Token::Number(digits) => Some(named(digits.trim_end_matches('%'), token.span)),
            _ => Some(named("?", token.span)),
        };
        return Some(Kind::Options(tokens[1..].iter().filter_map(word).collect()));
    }
    let is_graphics = match tokens {
        [first, second, ..] if first.is("SET") => !second.is("NO") && !second.is("PROMPT"),
        [first, second, ..] if first.is("component") || first.is("END") => GRAPHICS.iter().any(|word| second.is(word)),
        [only] => GRAPHICS.iter().any(|word| only.is(word)),
        _ => false,
    };
    is_graphics.then(|| Kind::Unsupported("graphics".into()))
}

/// A statement that opens or closes the same block as the one that did not parse, so that its partner is not reported too.
fn stand_in(tokens: &[Spanned], span: Span) -> Kind {
    let invalid = Expr { kind: ExprKind::Invalid, span };
    let header = |kind| {
        Kind::Header(Header { kind, result: None, name: named("?", span), passing: None, parameters: Vec::new() })
    };
    match tokens[0].token {
        Token::Word("IF") => Kind::If { condition: invalid, is_one_line: false },
        Token::Word("SELECT") => Kind::Select(invalid),
        Token::Word("CASE") => Kind::Case(vec![CaseTest::Is(Comparison::Equal, invalid)]),
        Token::Word("FOR" | "WHILE" | "UNTIL") => Kind::While(LoopTest { condition: invalid, is_until: false }),
        Token::Word("NEXT") => Kind::Next(Vec::new()),
        Token::Word("WHEN") => Kind::When(None),
        Token::Word("SUB") => header(RoutineKind::Sub),
        Token::Word("FUNCTION") => header(RoutineKind::Function),
        _ => Kind::Nothing,
    }
}
