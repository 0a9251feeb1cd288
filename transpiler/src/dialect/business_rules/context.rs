//! Cuts a line into statements, and settles which words are keywords. No word is reserved, so position decides.

use super::token::{Spanned, Token};
use crate::ast::Comparison;
use crate::ast::business_rules::{Infix, Name, Operator};

/// Each with the fewest letters that it may be cut to.
const STATEMENTS: &[(&str, usize)] = &[
    ("AUTOLIBRARY", 11),
    ("CHAIN", 2),
    ("CLOSE", 2),
    ("CONTINUE", 2),
    ("DEF", 3),
    ("DELETE", 2),
    ("DIM", 3),
    ("DISPLAY", 7),
    ("DO", 2),
    ("ELSE", 4),
    ("END", 2),
    ("EXECUTE", 3),
    ("EXIT", 3),
    ("FNEND", 2),
    ("FOR", 3),
    ("GOSUB", 3),
    ("GOTO", 3),
    ("IF", 2),
    ("INPUT", 2),
    ("LET", 2),
    ("LIBRARY", 3),
    ("LINPUT", 2),
    ("LOOP", 3),
    ("MAT", 1),
    ("NEXT", 1),
    ("ON", 2),
    ("OPEN", 3),
    ("OPTION", 3),
    ("PAUSE", 3),
    ("PRINT", 2),
    ("RANDOMIZE", 2),
    ("READ", 3),
    ("RELEASE", 3),
    ("REREAD", 3),
    ("RESTORE", 4),
    ("RETRY", 4),
    ("RETURN", 4),
    ("REWRITE", 3),
    ("RINPUT", 2),
    ("STOP", 2),
    ("TRACE", 1),
    ("USE", 1),
    ("WRITE", 2),
];
const VERBS: [&str; 14] = [
    "CLOSE", "DELETE", "DISPLAY", "INPUT", "LIBRARY", "LINPUT", "OPEN", "PRINT", "READ", "RELEASE", "REREAD",
    "REWRITE", "RINPUT", "WRITE",
];
const OPTIONS: &[(&str, usize)] = &[
    ("USING", 1),
    ("FIELDS", 1),
    ("SELECT", 3),
    ("BORDER", 3),
    ("WAIT", 4),
    ("MENU", 4),
    ("ATTR", 4),
    ("HELP", 4),
    ("REC", 3),
    ("KEY", 3),
    ("SEARCH", 3),
    ("POS", 3),
    ("RESERVE", 3),
    ("RELEASE", 3),
    ("FIRST", 3),
    ("LAST", 4),
    ("PRIOR", 3),
    ("NEXT", 4),
    ("SAME", 4),
    ("FREE", 3),
    ("DROP", 4),
    ("KEYONLY", 7),
    ("LINK", 4),
    ("NOFILES", 7),
];
const CLAUSES: [&str; 16] = [
    "CONV",
    "DUPREC",
    "EOF",
    "ERROR",
    "EXIT",
    "HELP",
    "IOERR",
    "LOCKED",
    "NOKEY",
    "NONE",
    "NOREC",
    "OFLOW",
    "PAGEOFLOW",
    "SOFLOW",
    "TIMEOUT",
    "ZDIV",
];

/// One statement's tokens, with its keyword in full. An assignment with no LET has none.
pub struct Piece {
    pub keyword: Option<&'static str>,
    pub tokens: Vec<Spanned>,
    /// For an IF: whether THEN ended it.
    pub has_then: bool,
}

/// Each token's index, where it stands outside all parentheses.
fn outermost(tokens: &[Spanned]) -> impl Iterator<Item = usize> {
    let mut depth = 0_usize;
    (0..tokens.len()).filter(move |&at| {
        depth = (depth + usize::from(tokens[at].is_symbol('('))).saturating_sub(tokens[at].is_symbol(')').into());
        depth == 0
    })
}

fn keyword(tokens: &[Spanned]) -> Option<&'static str> {
    let &(word, _) = STATEMENTS.iter().find(|&&(word, shortest)| tokens[0].abbreviates(word, shortest))?;
    let after_subscripts = outermost(tokens).skip(1).find(|&at| !tokens[at].is_symbol(')'));
    let is_assigned = after_subscripts.is_some_and(|at| tokens[at].assigns());
    (!is_assigned || (word == "IF" && !tokens[1].assigns())).then_some(word)
}

fn option(token: &Spanned) -> Option<&'static str> {
    OPTIONS.iter().find(|&&(word, shortest)| token.abbreviates(word, shortest)).map(|&(word, _)| word)
}

/// Whether the statement has a part before a colon of its own.
fn has_header(word: &str, tokens: &[Spanned]) -> bool {
    let Some(second) = tokens.get(1).filter(|_| VERBS.contains(&word) || word == "RESTORE") else { return false };
    let third_is = |test: fn(&Spanned) -> bool| tokens.get(2).is_some_and(test);
    matches!(word, "LIBRARY" | "DISPLAY")
        || second.is_symbol('#')
        || match option(second) {
            Some("USING" | "FIELDS" | "SELECT") => {
                third_is(|third| (third.is_operand() && !third.is("ELSE")) || third.is_symbol('('))
                    && (!third_is(|third| third.is_symbol('('))
                        || second.name().is_some_and(|name| name.text.len() > 3))
            }
            Some("BORDER" | "MENU") => third_is(|third| third.is_symbol(':') || third.is_operand()),
            Some("WAIT") => third_is(Spanned::assigns),
            _ => false,
        }
}

pub fn statements(mut tokens: &[Spanned]) -> Vec<Piece> {
    let mut pieces: Vec<Piece> = Vec::new();
    while let Some(first) = tokens.first() {
        if first.is_symbol(':') || matches!(first.token, Token::SubLine) {
            tokens = &tokens[1..];
            continue;
        }
        let keyword = if first.is("ELSE") { Some("ELSE") } else { keyword(tokens) };
        let mut has_own_colon = keyword.is_some_and(|word| has_header(word, tokens));
        let is_then = |at: usize| {
            keyword == Some("IF") && tokens[at].abbreviates("THEN", 1) && at > 1 && tokens[at - 1].ends_operand()
        };
        let mut ends = |&at: &usize| {
            is_then(at) || tokens[at].is("ELSE") || (tokens[at].is_symbol(':') && !std::mem::take(&mut has_own_colon))
        };
        let sub_line = tokens.iter().position(|token| matches!(token.token, Token::SubLine)).unwrap_or(tokens.len());
        let end = if keyword == Some("ELSE") {
            1
        } else {
            outermost(&tokens[..sub_line]).skip(1).find(&mut ends).unwrap_or(sub_line)
        };
        let has_then = end < sub_line && is_then(end);
        pieces.push(Piece { keyword, tokens: tokens[..end].to_vec(), has_then });
        tokens = &tokens[end + usize::from(has_then)..];
    }
    pieces
}

fn clause_word(token: &Spanned) -> Option<Name> {
    let word = CLAUSES.iter().find(|word| token.abbreviates(word, if **word == "ERROR" { 3 } else { word.len() }))?;
    Some(Name { text: (*word).to_owned(), span: token.span })
}

/// Takes the `condition target` pairs off the end.
pub fn take_clauses(tokens: &mut Vec<Spanned>) -> Vec<(Name, Name)> {
    let mut clauses = Vec::new();
    while let [first, .., condition, target] = &tokens[..]
        && !(first.is("ON") && tokens.len() == 3)
        && let Some(condition) = clause_word(condition)
        && let Some(target) = target.label()
    {
        clauses.insert(0, (condition, target));
        tokens.truncate(tokens.len() - 2);
        if matches!(&tokens[..], [.., condition, _, comma] if comma.is_symbol(',') && clause_word(condition).is_some())
        {
            tokens.pop();
        }
    }
    clauses
}

/// Gives a verb's options their words, and drops the commas between them.
fn header(word: &'static str, tokens: &[Spanned]) -> Vec<Spanned> {
    let mut out = vec![tokens[0].with(Token::Verb(word))];
    let colon = outermost(tokens).find(|&at| tokens[at].is_symbol(':'));
    let (end, top): (usize, Vec<_>) =
        (if has_header(word, tokens) { colon.unwrap_or(tokens.len()) } else { 1 }, outermost(tokens).collect());
    let mut at = 1;
    while at < end {
        let (token, before) = (&tokens[at], &tokens[at - 1]);
        let follows_value =
            before.ends_operand() && !matches!(out.last().map(|last| &last.token), Some(Token::Option(_)));
        let may_start = top.contains(&at) && (at == 1 || before.is_symbol(',') || follows_value);
        match option(token).filter(|_| may_start) {
            Some(name) => {
                let relation = tokens[..end].get(at + 1).map(|next| &next.token);
                let is_from = matches!(
                    relation,
                    Some(Token::Infix(Infix::Binary(Operator::Compare(Comparison::GreaterOrEqual))))
                );
                at += usize::from(is_from || matches!(relation, Some(Token::Infix(Infix::Equals))));
                out.push(token.with(Token::Option(match name {
                    "KEY" if is_from => "KEY>=",
                    "SEARCH" if is_from => "SEARCH>=",
                    _ => name,
                })));
            }
            None if token.is_symbol('#') => out.push(token.with(Token::Option("#"))),
            None if token.is_symbol(',') && top.contains(&at) => {}
            None if may_start && (at == 1 || !follows_value) && word == "LIBRARY" => {
                out.extend([token.with(Token::Option("NAME")), token.clone()])
            }
            None => out.push(token.clone()),
        }
        at += 1;
    }
    out.push(tokens[end - 1].with(Token::Word(":")));
    out.extend_from_slice(&tokens[if end > 1 || word == "LIBRARY" { end + 1 } else { 1 }.min(tokens.len())..]);
    out
}

/// The tokens as the grammar takes them.
pub fn resolve(keyword: Option<&'static str>, mut tokens: Vec<Spanned>) -> Vec<Spanned> {
    let secondary: &[(&str, usize)] = match keyword {
        Some("FOR") => &[("TO", 2), ("STEP", 4)],
        Some("ON") => &[("GOTO", 3), ("GOSUB", 3)],
        Some("DO" | "LOOP") => &[("WHILE", 2), ("UNTIL", 2)],
        Some("DEF") => &[("LIBRARY", 3)],
        _ => &[],
    };
    match keyword {
        None | Some("MAT") => {
            tokens.iter_mut().take(keyword.iter().len()).for_each(|first| first.token = Token::Word("MAT"));
            tokens.insert(0, tokens[0].with(Token::Word("LET")));
        }
        Some(word) if VERBS.contains(&word) || has_header(word, &tokens) => tokens = header(word, &tokens),
        Some(word @ ("LET" | "IF" | "FOR" | "DO" | "LOOP" | "ON" | "DEF")) => tokens[0].token = Token::Word(word),
        Some(word) => tokens[0].token = Token::Command(word),
    }
    if let Some(comma) =
        tokens.windows(2).position(|pair| keyword == Some("FOR") && pair[0].is_symbol(',') && pair[1].is("STEP"))
    {
        tokens.remove(comma);
    }
    for at in 1..tokens.len() {
        let follows_operand = tokens[at - 1].ends_operand();
        let may_be_secondary = if matches!(keyword, Some("FOR" | "ON")) { follows_operand } else { at == 1 };
        let precedes_operand =
            tokens.get(at + 1).is_some_and(|next| next.is_operand() || next.is_symbol('(') || next.is_symbol('~'));
        let token = &tokens[at];
        tokens[at].token = match secondary
            .iter()
            .find(|&&(word, shortest)| may_be_secondary && token.abbreviates(word, shortest))
        {
            Some(&(word, _)) => Token::Word(word),
            None if token.is("AND") && follows_operand => Token::Infix(Infix::Binary(Operator::And)),
            None if token.is("OR") && follows_operand => Token::Infix(Infix::Binary(Operator::Or)),
            None if token.is("NOT") && precedes_operand => Token::Symbol('~'),
            None if token.is("MAT") && precedes_operand => Token::Word("MAT"),
            None if matches!((keyword, &token.token), (Some("IF" | "DO" | "LOOP"), Token::Infix(Infix::Equals))) => {
                Token::Infix(Infix::Binary(Operator::Compare(Comparison::Equal)))
            }
            None => continue,
        };
    }
    tokens
}

/// Rewrites Lexi's `#Select#`, `#Case#` and `#End Select#` as the IF that they stand for.
pub fn expand_select(tokens: Vec<Spanned>, selectors: &mut Vec<Vec<Spanned>>) -> Vec<Spanned> {
    let [hash, first, rest @ ..] = &tokens[..] else { return tokens };
    let word = |text: &str| hash.with(Token::Name(Name { text: text.to_owned(), span: hash.span }));
    let (opening, cases) = match rest {
        _ if !hash.is_symbol('#') => return tokens,
        _ if first.is("AUTONUMBER") => return Vec::new(),
        [second, _] if first.is("END") && second.is("SELECT") && selectors.pop().is_some() => {
            return vec![word("END"), word("IF")];
        }
        [second, _] if first.is("CASE") && second.is("ELSE") => return vec![word("ELSE")],
        [_, rest @ ..]
            if first.is("SELECT")
                && let Some(end) = rest.iter().position(|token| token.is_symbol('#')) =>
        {
            selectors.push(rest[..end].to_vec());
            (vec![word("IF")], rest.get(end + 3..).unwrap_or_default())
        }
        [_, cases @ ..] if first.is("CASE") => (vec![word("ELSE"), word("IF")], cases),
        _ => return tokens,
    };
    let Some(selector) = selectors.last() else { return tokens };
    let selector: Vec<_> = selector.iter().map(|token| token.clone().moved_to(hash.span)).collect();
    let test = |case: &[Spanned]| [&selector[..], &[hash.with(Token::Infix(Infix::Equals))], case].concat();
    let tests = cases.split(|token| token.is_symbol('#')).map(test).collect::<Vec<_>>().join(&word("OR"));
    [opening, tests, vec![word("THEN")]].concat()
}
