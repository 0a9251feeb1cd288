//! Parses the lines of one file, reading them as run-together text where they must be.

use super::lexer::Lexer;
use super::line::{self, ParsedLine};
use super::token::{Keyword, Spanned};
use super::words::Words;
use crate::ast::StatementKind;
use crate::diagnostic::Problem;
use crate::hashed::HashSet;
use crate::source::FileId;

pub fn parse(words: &Words, file: FileId, text: &str) -> Vec<ParsedLine> {
    let lex =
        |position, run_together: Option<&HashSet<String>>| Lexer { words, file, text, position, run_together }.line();
    let (mut lines, mut subs, mut position) = (Vec::new(), HashSet::default(), 0);
    while position < text.len() {
        let lexed = lex(position, None);
        position = lexed.span.end + 1;
        subs.extend(
            lexed.tokens.windows(2).filter(|pair| pair[0].is(Keyword::Sub)).filter_map(|pair| name_key(&pair[1])),
        );
        lines.push(line::parse(words, lexed));
    }

    let is_sound = |line: &ParsedLine| line.problems.is_empty() && !calls_a_stranger(line, words, &subs);
    let reread = |line: &ParsedLine, names: &HashSet<String>| {
        line.lexed.is_numbered.then(|| line::parse(words, lex(line.lexed.span.start, Some(names)))).filter(is_sound)
    };
    let Some(first) = lines.iter().position(|line| !is_sound(line) && reread(line, &subs).is_some()) else {
        return lines;
    };

    // In such a file even `FORI=ATOB` is a loop. But a name that some line can
    // only be read with, such as SCORE, is not SC OR E on another.
    let only_strict = lines.iter().filter(|line| is_sound(line) && reread(line, &subs).is_none());
    let names = only_strict
        .flat_map(|line| lex(line.lexed.span.start, None).tokens)
        .filter_map(|token| name_key(&token))
        .chain(subs.iter().cloned())
        .collect();
    for line in &mut lines {
        if let Some(run_together) = reread(line, &names) {
            *line = run_together;
        }
    }
    let warning = Problem::warning(lines[first].lexed.span, "this file runs its keywords together")
        .label("the first line that has no other reading")
        .hint("its numbered lines are read as early BASICs did, finding keywords inside words");
    lines[first].problems.push(warning);
    lines
}

fn name_key(token: &Spanned) -> Option<String> {
    token.name().map(|name| name.key())
}

/// `NEXTI` and `GOTO100` parse, but only as calls of SUBs that the file never mentions.
fn calls_a_stranger(line: &ParsedLine, words: &Words, subs: &HashSet<String>) -> bool {
    line.statements.iter().any(|statement| match &statement.kind {
        StatementKind::Call(name, _) => {
            name.span.start == statement.span.start
                && words.builtins.reserving(name).is_empty()
                && !subs.contains(&name.key())
        }
        _ => false,
    })
}
