//! Parses the statements of one line, and words their syntax errors.

use super::context::{self, Piece};
use super::grammar::StatementParser;
use super::token::{Spanned, Token};
use crate::ast::business_rules::{Expr, ExprKind, Item, Kind, Statement};
use crate::diagnostic::Problem;
use crate::dialect::syntax::{describe, require_simple};
use crate::source::Span;

const CONDITIONS: [&str; 16] = [
    "ATTN",
    "CONV",
    "DUPREC",
    "EOF",
    "ERROR",
    "FKEY",
    "FNKEY",
    "HELP",
    "IOERR",
    "LOCKED",
    "NOKEY",
    "NOREC",
    "OFLOW",
    "PAGEOFLOW",
    "SOFLOW",
    "ZDIV",
];

/// Gives whether the line ends in THEN or ELSE.
pub fn parse_line(tokens: &[Spanned], statements: &mut Vec<Statement>, problems: &mut Vec<Problem>) -> bool {
    let mut opens_block = false;
    for Piece { keyword, mut tokens, has_then } in context::statements(tokens) {
        let span = tokens[0].span.to(tokens[tokens.len() - 1].span);
        let clauses = context::take_clauses(&mut tokens);
        let parsed = match &tokens[..] {
            _ if keyword == Some("IF") && !has_then => Err(Problem::syntax(span, "expected THEN")),
            [Spanned { token: Token::Number(line), .. }] if opens_block => {
                Ok(Kind::Command("GOTO", vec![Item::Value(Expr { kind: ExprKind::Number(*line), span })]))
            }
            _ => {
                outside_the_grammar(keyword, &tokens).unwrap_or_else(|| parse(context::resolve(keyword, tokens), span))
            }
        };
        let kind = parsed.unwrap_or_else(|problem| {
            problems.push(problem);
            stand_in(keyword, span)
        });
        opens_block = matches!(keyword, Some("IF" | "ELSE"));
        statements.push(Statement { kind, clauses, span });
    }
    opens_block
}

/// Opens or closes the same block as the statement that did not parse, so that its partner is not reported too.
fn stand_in(keyword: Option<&str>, span: Span) -> Kind {
    match keyword {
        Some("IF") => Kind::If(Expr { kind: ExprKind::Number(0.0), span }),
        Some("DO") => Kind::Do(None),
        Some("LOOP") => Kind::Loop(None),
        _ => Kind::Invalid,
    }
}

fn outside_the_grammar(keyword: Option<&str>, tokens: &[Spanned]) -> Option<Result<Kind, Problem>> {
    let bare = |word| Kind::Command(word, Vec::new());
    Some(Ok(match (keyword.unwrap_or_default(), tokens) {
        (_, [Spanned { token: Token::Data(text), .. }]) => Kind::Data(text.clone()),
        (_, [Spanned { token: Token::Form(text), .. }]) => Kind::Form(text.clone()),
        ("END", [_, word]) if word.is("IF") => bare("END IF"),
        ("END", [_, word]) if word.is("DEF") => bare("FNEND"),
        ("EXIT", [_, word]) if word.is("DO") => bare("EXIT DO"),
        ("USE", _) => bare("USE"),
        ("OPTION", [_, rest @ ..]) => {
            let word = |token: &Spanned| {
                token.label().map(|name| Item::Value(Expr { span: name.span, kind: ExprKind::Named(name, Vec::new()) }))
            };
            Kind::Command("OPTION", rest.iter().filter_map(word).collect())
        }
        ("ON", [_, condition, rest @ ..]) if CONDITIONS.iter().any(|word| condition.is(word)) => {
            return on_condition(condition, rest);
        }
        _ => return None,
    }))
}

/// `None` where the word starts the selector of a computed ON, as in `ON FKEY+1 GOTO`.
fn on_condition(condition: &Spanned, rest: &[Spanned]) -> Option<Result<Kind, Problem>> {
    let (key, rest) = match rest {
        [Spanned { token: Token::Number(key), .. }, rest @ ..] => (Some(*key), rest),
        [next, ..] if next.is_symbol(',') => {
            return Some(Err(Problem::syntax(next.span, "an ON statement names one condition")
                .hint("write an ON for each, with `:` between them")));
        }
        _ if condition.is("FKEY") => return None,
        _ => (None, rest),
    };
    let (way, target) = match rest {
        [word] if word.abbreviates("IGNORE", 3) => ("IGNORE", None),
        [word] if word.abbreviates("SYSTEM", 3) => ("SYSTEM", None),
        [word, target] if word.abbreviates("GOTO", 3) => ("GOTO", Some(target.label()?)),
        [word, target] if word.abbreviates("GOSUB", 3) => ("GOSUB", Some(target.label()?)),
        _ => return Some(Err(Problem::syntax(condition.span, "expected GOTO, GOSUB, IGNORE or SYSTEM after this"))),
    };
    Some(Ok(Kind::On(condition.name()?.clone(), key, way, target)))
}

fn parse(tokens: Vec<Spanned>, span: Span) -> Result<Kind, Problem> {
    require_simple(tokens.iter().map(|spanned| (spanned.token.weight(), spanned.span)))?;
    let tokens = tokens.into_iter().map(|Spanned { token, span }| Ok((span.start, token, span.end)));
    StatementParser::new().parse(span.file, tokens).map_err(|error| describe(error, span, Token::stray, expectation))
}

fn expectation(terminals: &[String]) -> String {
    let expects = |terminal: &str| terminals.iter().any(|known| known.trim_matches('"') == terminal);
    let wanted = [
        ("NOT", "an expression"),
        (")", "`)`"),
        ("TO", "TO"),
        ("GOTO", "GOTO or GOSUB"),
        ("colon", "`:`"),
        ("name", "a name"),
        ("number", "a number"),
    ];
    format!(
        "expected {}",
        wanted.iter().find(|(terminal, _)| expects(terminal)).map_or("the end of the statement", |pair| pair.1)
    )
}
