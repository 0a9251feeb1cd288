//! Tells Business Rules! from the other dialects by its file names, and by what only it can hold.

use super::token::{Spanned, Token};
use super::{context, lexer};
use crate::ast::business_rules::Name;
use crate::source::{FileId, SourceFile};

const OWN_CONDITIONS: [&str; 8] = ["CONV", "DUPREC", "IOERR", "NOKEY", "NOREC", "PAGEOFLOW", "SOFLOW", "ZDIV"];

fn has_extension(source: &SourceFile, extensions: [&str; 2]) -> bool {
    source.path.extension().is_some_and(|own| extensions.iter().any(|known| own.eq_ignore_ascii_case(known)))
}

/// A compiled program starts with NULs, which no source does.
pub fn is_compiled(source: &SourceFile) -> bool {
    source.bytes.starts_with(&[0, 0]) || (has_extension(source, ["br", "wb"]) && source.bytes.contains(&0))
}

fn is_telling(piece: &mut context::Piece) -> bool {
    let is_any = |token: &Spanned, words: &[&str]| words.iter().any(|word| token.is(word));
    let is_own = |(word, target): &(Name, Name)| OWN_CONDITIONS.iter().any(|own| word.is(own)) && !target.is("STATIC");
    let has_clause = context::take_clauses(&mut piece.tokens).iter().any(is_own);
    has_clause
        || match (piece.keyword.unwrap_or_default(), &piece.tokens[..]) {
            ("ON", [_, condition, way, ..]) => {
                is_any(condition, &OWN_CONDITIONS) || (condition.is("ERROR") && is_any(way, &["IGNORE", "SYSTEM"]))
            }
            ("OPEN", [_, hash, _, colon, ..]) => hash.is_symbol('#') && colon.is_symbol(':'),
            ("DEF", [_, word, name, ..]) => word.is("LIBRARY") && name.name().is_some(),
            ("DIM", [_, name, star, ..]) => name.name().is_some_and(|name| name.is_text()) && star.is_symbol('*'),
            ("PRINT" | "INPUT" | "RINPUT", [_, word, Spanned { token: Token::Text(_), .. }, colon, ..])
                if word.is("FIELDS") =>
            {
                colon.is_symbol(':')
            }
            ("PRINT", [first, ..]) => {
                first.is("PR") && piece.tokens.get(1).is_some_and(|next| matches!(next.token, Token::Text(_)))
            }
            ("MAT", [_, _, equals, open, _, _]) => equals.assigns() && open.is_symbol('('),
            (_, [Spanned { token: Token::Form(text), .. }]) => {
                ["POS ", "SKIP ", "PIC(", "C ", "N "].iter().any(|spec| text.to_ascii_uppercase().starts_with(spec))
                    && !text.contains(" AS ")
            }
            _ => false,
        }
}

pub fn is_likely(source: &SourceFile) -> bool {
    let is_own = |line: &lexer::Line| context::statements(&line.tokens).first_mut().is_some_and(is_telling);
    // To the other dialects a `'` starts a comment, which could say anything.
    let text = crate::Encoding::Auto.decode(&source.bytes).unwrap_or_default();
    let code: Vec<_> = text.lines().map(|line| line.split('\'').next().unwrap_or_default()).chain([""]).collect();
    // BR lists its line numbers with five digits.
    let is_listed =
        |line: &&str| line.starts_with("00") && line.get(5..7) == Some(" !") && line[..5].parse::<u16>().is_ok();
    has_extension(source, ["brs", "wbs"])
        || code.iter().any(is_listed)
        || has_extension(source, ["br", "wb"])
        || lexer::lines(FileId(0), &code.join("\n")).iter().any(is_own)
}
