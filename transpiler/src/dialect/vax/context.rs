//! Cuts a line into statements, and finds the keywords in each.
//!
//! Only the words that can follow an expression are reserved everywhere. The rest are keywords in the statements
//! that have a use for them, which settles what one token of lookahead cannot.

use super::token::{Spanned, Token};
use crate::ast::Name;

const RESERVED: [&str; 18] = [
    "AND", "BY", "ELSE", "EQV", "FOR", "GOSUB", "GOTO", "IF", "IMP", "NOT", "OR", "STEP", "THEN", "TO", "UNLESS",
    "UNTIL", "WHILE", "XOR",
];

/// Each word that starts a statement, with the keywords that the rest of it may hold.
pub const STATEMENTS: [(&str, &[&str]); 44] = [
    ("CALL", &[]),
    ("CASE", &[]),
    ("CAUSE", &["ERROR"]),
    ("CHANGE", &[]),
    ("COMMON", &["DECIMAL"]),
    ("CONTINUE", &[]),
    ("DECLARE", &["CONSTANT", "DECIMAL", "DIM", "FUNCTION"]),
    ("DEF", &["DECIMAL"]),
    ("DIM", &["DECIMAL"]),
    ("END", &["DEF", "FUNCTION", "GROUP", "HANDLER", "PROGRAM", "RECORD", "SELECT", "SUB", "VARIANT", "WHEN"]),
    ("EXIT", &["DEF", "FUNCTION", "HANDLER", "PROGRAM", "SUB"]),
    ("EXTERNAL", &["CONSTANT", "DECIMAL", "DIM", "FUNCTION", "OPTIONAL", "SUB"]),
    ("FIELD", &["AS"]),
    ("FUNCTION", &["DECIMAL"]),
    ("GROUP", &[]),
    ("HANDLER", &[]),
    ("INPUT", &["LINE"]),
    ("ITERATE", &[]),
    ("LET", &[]),
    ("LINPUT", &[]),
    ("LSET", &[]),
    ("MAP", &["DECIMAL", "DYNAMIC"]),
    ("MAT", &["INPUT", "LINPUT", "PRINT", "READ"]),
    ("MOVE", &["DECIMAL", "FROM"]),
    ("NAME", &["AS"]),
    ("NEXT", &[]),
    ("ON", &["BACK", "ERROR", "OTHERWISE"]),
    ("OPEN", &[]),
    ("OPTION", &[]),
    ("PRINT", &["USING"]),
    ("PROGRAM", &[]),
    ("READ", &[]),
    ("RECORD", &[]),
    ("REMAP", &["DECIMAL"]),
    ("RESUME", &[]),
    ("RETRY", &[]),
    ("RETURN", &[]),
    ("RSET", &[]),
    ("SELECT", &[]),
    ("SET", &["NO", "PROMPT"]),
    ("SUB", &["DECIMAL"]),
    ("USE", &[]),
    ("VARIANT", &[]),
    ("WHEN", &["ERROR", "IN", "USE"]),
];

const COMMANDS: &str = "CHAIN CLOSE DELETE FREE KILL MARGIN NOMARGIN RANDOM RANDOMIZE SCRATCH SLEEP STOP UNLOCK WAIT";
const TRANSFERS: &str = "FIND GET PUT RESET RESTORE UPDATE";
pub const GRAPHICS: [&str; 7] = ["ASK", "CLEAR", "DRAW", "GRAPH", "LOCATE", "PICTURE", "PLOT"];

const TRANSFER_CLAUSES: &str = "ALLOW COUNT EQ GE GT KEY MODIFY NONE NX NXEQ READ RECORD REGARDLESS RFA WAIT WRITE";
const OPEN_CLAUSES: &str = "ACCESS ALLOW ALTERNATE ANY APPEND AS ASCENDING BLOCKSIZE BUCKETSIZE BUFFER CHANGES CLUSTERSIZE \
    CONNECT CONTIGUOUS DEFAULTNAME DESCENDING DUPLICATES EXPLICIT EXTENDSIZE FILE FILESIZE FIXED FORTRAN INDEXED INPUT KEY LIST \
    MAP MODE MODIFY NOCHANGES NODUPLICATES NONE NOREWIND NOSPAN ORGANIZATION OUTPUT PRIMARY READ RECORDSIZE RECORDTYPE RELATIVE \
    SCRATCH SEQUENTIAL SPAN STREAM TEMPORARY UNDEFINED UNLOCK USEROPEN VARIABLE VIRTUAL WINDOWSIZE WRITE";

/// Words that stand for others.
const SPELLINGS: [(&str, &[&str]); 10] = [
    ("COM", &["COMMON"]),
    ("DIMENSION", &["DIM"]),
    ("FNEND", &["END", "DEF"]),
    ("FNEXIT", &["EXIT", "DEF"]),
    ("FUNCTIONEND", &["END", "FUNCTION"]),
    ("FUNCTIONEXIT", &["EXIT", "FUNCTION"]),
    ("ONERROR", &["ON", "ERROR"]),
    ("SUBEND", &["END", "SUB"]),
    ("SUBEXIT", &["EXIT", "SUB"]),
    ("ENDIF", &["END", "IF"]),
];

fn is_among(name: &Name, words: &str) -> bool {
    words.split_ascii_whitespace().any(|word| name.is(word))
}

fn word_at(place: &Spanned, word: &'static str) -> Spanned {
    Spanned { token: Token::Word(word), span: place.span }
}

/// Makes keywords of `words`, but not of a record's components.
fn mark(tokens: &mut [Spanned], words: &[&'static str]) {
    for index in 0..tokens.len() {
        let is_component = index > 0 && tokens[index - 1].is_symbol(':');
        if let Some(word) =
            words.iter().find(|word| tokens[index].name().is_some_and(|name| name.is(word))).filter(|_| !is_component)
        {
            tokens[index].token = Token::Word(word);
        }
    }
}

/// Joins `GO TO` and its kin, and marks the reserved words.
fn reserved(tokens: Vec<Spanned>) -> Vec<Spanned> {
    let mut joined: Vec<Spanned> = Vec::with_capacity(tokens.len());
    for token in tokens {
        let pair =
            [("TO", "GOTO"), ("SUB", "GOSUB"), ("BACK", "BACK")].into_iter().find(|(second, _)| token.is(second));
        match (joined.last_mut().filter(|last| last.is("GO")), pair) {
            (Some(go), Some((_, word))) => *go = Spanned { token: Token::Word(word), span: go.span.to(token.span) },
            _ if token.is("GOBACK") => joined.push(word_at(&token, "BACK")),
            _ => joined.push(token),
        }
    }
    mark(&mut joined, &RESERVED);
    joined
}

/// The statements of a line. THEN, ELSE and USE each stand as one.
pub fn statements(tokens: Vec<Spanned>) -> Vec<Vec<Spanned>> {
    let (mut all, mut current) = (Vec::new(), Vec::<Spanned>::new());
    let mut tokens = reserved(tokens).into_iter().peekable();
    while let Some(token) = tokens.next() {
        let starts_with = |word| current.first().is_some_and(|first| first.is(word));
        let is_assigned = tokens.peek().is_some_and(|next| next.is_symbol('='));
        let stands_alone = token.is("THEN")
            || (token.is("ELSE") && !(starts_with("CASE") && current.len() == 1))
            || (token.is("USE") && current.is_empty() && !is_assigned);
        let ends_if = token.is("END") && tokens.peek().is_some_and(|next| next.is("IF"));
        let is_bare_jump = token.is("GOTO") && starts_with("IF");
        let opens_region = token.is("IN") && starts_with("WHEN");
        if stands_alone || ends_if || is_bare_jump || token.is_symbol('\\') {
            all.push(std::mem::take(&mut current));
        }
        if is_bare_jump {
            all.push(vec![word_at(&token, "THEN")]);
        }
        let is_branch = token.is("THEN") || token.is("ELSE");
        let jump = tokens
            .peek()
            .filter(|next| stands_alone && is_branch && matches!(next.token, Token::Number(_)))
            .map(|next| word_at(next, "GOTO"));
        if !token.is_symbol('\\') {
            current.push(token);
        }
        if stands_alone || opens_region {
            all.push(std::mem::replace(&mut current, Vec::from_iter(jump)));
        }
    }
    all.push(current);
    all.retain(|statement| !statement.is_empty());
    all
}

/// Marks the clause words outside parentheses, and drops the commas before them.
fn clauses(tokens: Vec<Spanned>, words: &str) -> Vec<Spanned> {
    let (mut marked, mut depth) = (Vec::<Spanned>::with_capacity(tokens.len()), 0);
    for mut token in tokens {
        depth += i32::from(token.is_symbol('(')) - i32::from(token.is_symbol(')'));
        let needs_value = |last: &Spanned| {
            last.is_symbol(':')
                || last.is_symbol('#')
                || matches!(&last.token, Token::Clause(word) if is_among(word, "MAP EQ GE GT NX NXEQ RECORD"))
        };
        if let Some(name) = token.name().filter(|name| depth == 0 && marked.len() > 1 && is_among(name, words))
            && !marked.last().is_some_and(needs_value)
        {
            marked.pop_if(|last| last.is_symbol(',') || (last.is("FOR") && is_among(name, "INPUT OUTPUT")));
            token.token = Token::Clause(name.clone());
        }
        marked.push(token);
    }
    marked
}

/// PRINT needs no `;` beside a string.
fn separate_strings(tokens: Vec<Spanned>) -> Vec<Spanned> {
    let mut separated: Vec<Spanned> = Vec::with_capacity(tokens.len());
    let is_atom = |token: &Spanned| matches!(token.token, Token::Name(_) | Token::Number(_) | Token::Text(_));
    let is_text = |token: &Spanned| matches!(token.token, Token::Text(_));
    for token in tokens {
        if separated.last().is_some_and(|last| {
            (is_text(last) && is_atom(&token)) || (is_text(&token) && (is_atom(last) || last.is_symbol(')')))
        }) {
            separated.push(Spanned { token: Token::Symbol(';'), span: token.span });
        }
        separated.push(token);
    }
    separated
}

/// Makes `INKEY$(0%, WAIT 5%)` read as `INKEY$(0%, WAIT, 5%)`.
fn separate_wait(tokens: &mut Vec<Spanned>) {
    let has_time = |run: &[Spanned]| run[0].is_symbol(',') && run[1].is("WAIT") && !run[2].is_symbol(')');
    if tokens.iter().any(|token| token.name().is_some_and(|name| name.key() == "INKEY"))
        && let Some(comma) = tokens.windows(3).position(has_time)
    {
        tokens.insert(comma + 2, tokens[comma].clone());
    }
}

/// One statement, as the grammar wants it.
pub fn resolve(mut tokens: Vec<Spanned>) -> Vec<Spanned> {
    separate_wait(&mut tokens);
    let is_variable =
        tokens.get(1).is_some_and(|next| next.is_symbol('=') || next.is_symbol(':')) && !tokens[0].is("CASE");
    let Some(first) = tokens[0].name().filter(|name| name.suffix.is_none() && !is_variable).cloned() else {
        return tokens;
    };
    if is_among(&first, COMMANDS) {
        tokens[0].token = Token::Command(first);
        return tokens;
    }
    if is_among(&first, TRANSFERS) {
        tokens[0].token = Token::Transfer(first);
        return clauses(tokens, TRANSFER_CLAUSES);
    }
    if let Some((_, words)) = SPELLINGS.iter().find(|(spelling, _)| first.is(spelling)) {
        let words: Vec<_> = words.iter().map(|word| word_at(&tokens[0], word)).collect();
        tokens.splice(..1, words);
    }
    let Some(&(word, inner)) = STATEMENTS.iter().find(|(word, _)| tokens[0].is(word)) else {
        if first.is("DECIMAL") || tokens.get(1).is_some_and(|next| next.name().is_some()) {
            tokens.insert(0, word_at(&tokens[0], "component"));
            mark(&mut tokens, &["DECIMAL"]);
        }
        return tokens;
    };
    tokens[0].token = Token::Word(word);
    // After END, EXIT, MAT and INPUT, only the next word can be a keyword.
    let reach = if matches!(word, "END" | "EXIT" | "MAT" | "INPUT") { tokens.len().min(2) } else { tokens.len() };
    mark(&mut tokens[..reach], inner);
    match word {
        "OPEN" => clauses(tokens, OPEN_CLAUSES),
        "PRINT" | "INPUT" | "LINPUT" => separate_strings(tokens),
        _ => tokens,
    }
}
