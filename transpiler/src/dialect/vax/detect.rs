//! Tells VAX BASIC from Microsoft's by what only it can hold.

use super::lexer;
use super::token::{Spanned, Token};
use crate::source::FileId;

const TYPES: [&str; 9] = ["BYTE", "WORD", "LONG", "INTEGER", "REAL", "DOUBLE", "GFLOAT", "DECIMAL", "STRING"];

fn is_telling(tokens: &[Spanned]) -> bool {
    let is_type = |token: &Spanned| TYPES.iter().any(|word| token.is(word));
    match tokens {
        [Spanned { token: Token::Directive(_), .. }, second, ..] => {
            matches!(second.token, Token::Text(_) | Token::Directive(_))
        }
        [first, second, rest @ ..] => {
            (first.is("WHEN") && second.is("ERROR"))
                || (first.is("CAUSE") && second.is("ERROR"))
                || (first.is("EXTERNAL") && !rest.is_empty() && second.name().is_some())
                || ((first.is("DECLARE") || first.is("FUNCTION")) && is_type(second))
                || (first.is("OPTION") && rest.first().is_some_and(|third| third.is_symbol('=')))
                || (first.is("MAP")
                    && second.is_symbol('(')
                    && matches!(rest, [_, close, next, ..] if close.is_symbol(')') && next.name().is_some()))
                || (first.is("END") && second.is("PROGRAM"))
                || (first.is("OPEN") && rest.windows(2).any(|pair| pair[0].is("AS") && pair[1].is("FILE")))
        }
        _ => false,
    }
}

/// Whether a line of `text` is a comment or a statement that Microsoft's BASICs lack.
pub fn is_likely(text: &str) -> bool {
    let starts_with_comment =
        |line: &lexer::Line| line.tokens.is_empty() && !line.has_remark && !line.comments.is_empty();
    lexer::lines(FileId(0), text).iter().any(|line| starts_with_comment(line) || is_telling(&line.tokens))
}
