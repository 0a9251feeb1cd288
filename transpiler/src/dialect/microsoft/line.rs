//! Parses one line, and words its syntax errors.

use lalrpop_util::ParseError;

use super::context;
use super::grammar::LineParser;
use super::lexer::LexedLine;
use super::token::{KEYWORDS, Keyword, Spanned, Token};
use super::words::Words;
use crate::ast::{CaseTest, Comparison, Expr, ExprKind, ProcedureKind, Signature, Statement, StatementKind};
use crate::diagnostic::Problem;
use crate::dialect::syntax::{self, expectation};
use crate::source::Span;

pub struct ParsedLine {
    /// Without its tokens, which take more room than all the rest.
    pub lexed: LexedLine,
    pub is_blank: bool,
    pub statements: Vec<Statement>,
    pub problems: Vec<Problem>,
}

pub fn parse(words: &Words, lexed: LexedLine) -> ParsedLine {
    let mut recovered = Vec::new();
    let outcome = context::resolve(words, &lexed.tokens).and_then(|tokens| {
        let tokens = tokens.into_iter().map(|Spanned { token, span }| Ok((span.start, token, span.end)));
        let parsed = LineParser::new().parse(lexed.span.file, &mut recovered, tokens);
        parsed.map_err(|error| describe(error, &lexed, lexed.span))
    });
    let mut problems = Vec::new();
    let mut statements = outcome.unwrap_or_else(|problem| {
        problems.push(problem);
        vec![Statement { kind: stand_in(&lexed.tokens, lexed.span), span: lexed.span }]
    });
    for (recovery, span) in recovered {
        // Recovery may fail again within what it has already given up on.
        let failed =
            statements.iter_mut().find(|found| found.span == span && matches!(found.kind, StatementKind::Nothing));
        if let Some(statement) = failed {
            statement.kind = stand_in(&lexed.tokens, span);
        }
        if problems.last().is_none_or(|last: &Problem| last.span.start < span.start) {
            problems.push(describe(recovery.error, &lexed, span));
        }
    }
    if let Some(Statement { kind: StatementKind::If { is_block, .. }, .. }) = statements.last_mut() {
        *is_block = lexed.tokens.last().is_some_and(|last| last.is(Keyword::Then));
    }
    statements.shrink_to_fit();
    let is_blank = lexed.labels.is_empty() && lexed.tokens.is_empty() && lexed.comment.is_none();
    ParsedLine { lexed: LexedLine { tokens: Vec::new(), ..lexed }, is_blank, statements, problems }
}

fn tokens_within(tokens: &[Spanned], span: Span) -> &[Spanned] {
    let start = tokens.partition_point(|token| token.span.start < span.start);
    &tokens[start..tokens.partition_point(|token| token.span.start < span.end).max(start)]
}

/// A statement that opens or closes the same block as the one that did not
/// parse, so that its partner is not reported too.
fn stand_in(tokens: &[Spanned], span: Span) -> StatementKind {
    let invalid = Expr { kind: ExprKind::Invalid, span };
    let [Spanned { token: Token::Keyword(keyword), .. }, rest @ ..] = tokens_within(tokens, span) else {
        return StatementKind::Nothing;
    };
    let header = |kind| match rest.first().and_then(Spanned::name) {
        Some(name) => {
            StatementKind::Procedure(Signature { kind, name: name.clone(), parameters: None, is_static: false })
        }
        None => StatementKind::Nothing,
    };
    match keyword {
        Keyword::If => StatementKind::If { condition: invalid, is_block: false },
        Keyword::ElseIf => StatementKind::ElseIf(invalid),
        Keyword::Select => StatementKind::Select(invalid),
        Keyword::Case => StatementKind::Case(vec![CaseTest::Is(Comparison::Equal, invalid)]),
        Keyword::For => StatementKind::InvalidFor,
        Keyword::Next => StatementKind::Next(Vec::new()),
        Keyword::While => StatementKind::While(invalid),
        Keyword::Do => StatementKind::Do(None),
        Keyword::Loop => StatementKind::Loop(None),
        Keyword::Sub => header(ProcedureKind::Sub),
        Keyword::Function => header(ProcedureKind::Function),
        _ => StatementKind::Nothing,
    }
}

fn describe(error: ParseError<usize, Token, Problem>, line: &LexedLine, statement: Span) -> Problem {
    if let ParseError::User { error } = error {
        return error;
    }
    let problem = syntax::describe(error, line.span, Token::stray, |terminals| expectation(terminals, ":"));
    match tokens_within(&line.tokens, statement) {
        [Spanned { token: Token::Keyword(_), .. }, next, ..] if next.is_symbol('=') => {
            problem.hint("a keyword cannot be the name of a variable")
        }
        [Spanned { token: Token::Name(name), .. }, ..] => {
            let keywords: Vec<String> = KEYWORDS.iter().map(|(word, _)| word.to_ascii_uppercase()).collect();
            problem.suggest(&name.text, keywords.iter().map(String::as_str))
        }
        _ => problem,
    }
}
