//! Finds the keywords of one statement. Few words are keywords everywhere, so its first word decides.

use super::header;
use super::token::{Spanned, Token, after_brackets, depths, starts_with};
use crate::ast::powerbasic::{Expr, ExprKind, Kind, Name, UnaryOp};
use crate::ast::{BinaryOp, Comparison};
use crate::hashed::HashSet;
use crate::source::Span;

/// The statements that are made of clauses, each with the words that start its clauses.
const COMMANDS: &[(&str, &str)] = &[
    ("ARRAY", "ASSIGN SORT SCAN INSERT DELETE FOR FROM TO COLLATE UCASE TAGARRAY ASCEND DESCEND CALL USING ="),
    ("BIT", "SET RESET TOGGLE CALC"),
    ("SHIFT ROTATE", "SIGNED LEFT RIGHT"),
    ("OPEN", "FOR INPUT OUTPUT APPEND RANDOM BINARY ACCESS READ WRITE LOCK SHARED AS LEN BASE CHR HANDLE"),
    ("LSET RSET CSET", "ABS USING ="),
    ("MAT", "="),
    ("TYPE", "SET USING ="),
    ("REPLACE", "ANY WITH IN"),
    ("PARSE", "ANY BINARY"),
    ("LINE STDIN", "INPUT LINE RECORDS TO"),
    ("REGEXPR REGREPL", "IN WITH AT TO"),
    ("SPLIT", "WORD TO"),
    ("CURSOR", "ON OFF"),
    ("TIX", "END"),
    ("DIR$", "CLOSE"),
    ("INPUT", "FLUSH"),
    ("FILESCAN", "RECORDS WIDTH TO"),
    ("GET PUT", "ABS RECORDS TO"),
    ("NAME", "AS"),
    ("LOCK UNLOCK WAITKEY$ INKEY$", "TO"),
    ("ON", "GOTO GOSUB CALL"),
    ("MEMORY", "COPY SWAP FILL BYTE WORD DWORD"),
    ("PRINT STDOUT STDERR WRITE CLOSE FLUSH SEEK SETEOF GET$ PUT$ GET$$ PUT$$ POKE POKE$ MSGBOX", ""),
    ("INCR DECR SWAP RESET ERASE ERROR ERRCLEAR RANDOMIZE SLEEP BEEP CLS COLOR LOCATE ENVIRON", ""),
    ("KILL MKDIR RMDIR CHDIR CHDRIVE FILECOPY SETATTR WAITSTAT", ""),
];

/// Statements that are known, and not translated. Most are parts of Windows.
const UNSUPPORTED: &str = "ACCEL ASM CALLSTK CLIPBOARD COMBOBOX COMM CONSOLE CONTROL DESKTOP DIALOG DISPLAY \
    EVENTS FIELD FONT GLOBALMEM GRAPHIC HEADER HOST IMAGELIST IMPORT LISTBOX LISTVIEW LPRINT MENU MOUSE MOUSEPTR \
    OBJECT PAGE PLAY PROCESS PROFILE PROGRESSBAR RAISEEVENT RESOURCE SCROLL SCROLLBAR SHELL \
    STATUSBAR TAB TCP THREAD TOOLBAR TRACE TREEVIEW TXT UDP WINDOW XPRINT UCODEPAGE POKE$$";

/// Statements that hold nothing but words.
const WORDS: &str = "END ENDIF ELSE NEXT WEND TRY CATCH FINALLY EXIT ITERATE GOTO GOSUB RETURN RESUME INHERIT OPTION \
    UNION DEFBYT DEFWRD DEFDWD DEFINT DEFLNG DEFQUD DEFSNG DEFDBL DEFEXT DEFCUR DEFCUX DEFSTR";
const SCOPES: &str = "DIM REDIM LOCAL STATIC GLOBAL THREADED INSTANCE REGISTER";
const INFIX: [(&str, BinaryOp); 6] = [
    ("MOD", BinaryOp::Modulo),
    ("AND", BinaryOp::And),
    ("OR", BinaryOp::Or),
    ("XOR", BinaryOp::Xor),
    ("EQV", BinaryOp::Eqv),
    ("IMP", BinaryOp::Imp),
];
const PREFIX: [(&str, UnaryOp); 4] =
    [("NOT", UnaryOp::Not), ("ISTRUE", UnaryOp::IsTrue), ("ISFALSE", UnaryOp::IsFalse), ("CLASS", UnaryOp::Create)];
const SIGNS: [(char, BinaryOp); 4] =
    [('/', BinaryOp::Divide), ('\\', BinaryOp::Quotient), ('^', BinaryOp::Power), ('&', BinaryOp::Add)];

#[allow(clippy::large_enum_variant, reason = "few exist at once")]
pub enum Reading {
    /// It needs no grammar.
    Done(Kind),
    Tokens(Vec<Spanned>),
}

/// Whether a line that holds only this word and a colon is a statement, and so no label.
pub fn is_statement(word: &Spanned) -> bool {
    word.is(WORDS) || word.is("DO LOOP") || COMMANDS.iter().any(|(heads, _)| word.is(heads))
}

/// Makes a keyword of each of `words` that stands outside brackets.
pub fn mark(tokens: &mut [Spanned], words: &[&'static str]) {
    for (index, depth) in depths(tokens).into_iter().enumerate() {
        let is_member = index > 0 && tokens[index - 1].is_symbol('.');
        if let Some(word) = words.iter().find(|word| depth == 0 && !is_member && tokens[index].is(word)) {
            tokens[index].token = Token::Word(word);
        }
    }
}

/// Finds the words that any expression may hold.
pub fn mark_operators(mut tokens: Vec<Spanned>) -> Vec<Spanned> {
    for index in (2..tokens.len()).rev() {
        if tokens[index].is_symbol(',') && tokens.get(index + 1).is_some_and(|next| next.is("TO")) {
            tokens.remove(index);
        } else if tokens[index - 2].is("CLIP$") && tokens.get(index + 1).is_some_and(|next| !next.is_symbol(',')) {
            tokens.insert(index + 1, Spanned::symbol(',', tokens[index].span));
        }
    }
    let depths = depths(&tokens);
    for index in 0..tokens.len() {
        let (token, is_inside) = (&tokens[index], depths[index] > 0);
        let starts_argument = index > 0 && (tokens[index - 1].is_symbol('(') || tokens[index - 1].is_symbol(','));
        let precedes_operand = tokens.get(index + 1).is_some_and(|next| {
            matches!(next.token, Token::Name(_) | Token::Equate(_) | Token::Number(_))
                && !INFIX.iter().any(|row| next.is(row.0))
        });
        let infix = INFIX.iter().find(|row| token.is(row.0)).map(|row| row.1);
        let infix = infix.or(SIGNS.iter().find(|row| token.is_symbol(row.0)).map(|row| row.1));
        let prefix = PREFIX.iter().find(|row| token.is(row.0)).map(|row| Token::Prefix(row.1));
        tokens[index].token = match token.name() {
            _ if index > 0 && tokens[index - 1].is_symbol('.') => continue,
            Some(name) if starts_argument && name.is_among("BYVAL BYREF BYCOPY ANY") => Token::Marker(name.clone()),
            Some(name) if starts_argument && name.is_among("ONLY BIT") && precedes_operand => {
                Token::Marker(name.clone())
            }
            _ if is_inside && (token.is("TO OF ELSE") || token.is_symbol(':')) => Token::Word("TO"),
            _ if is_inside && token.is("USING") => Token::Symbol(','),
            _ => match infix.map(Token::Infix).or(prefix) {
                Some(operator) => operator,
                None => continue,
            },
        };
    }
    tokens
}

/// The index after the path that `tokens` start with. With `bare`, brackets at its end are not part of it.
fn path_end(tokens: &[Spanned], bare: bool) -> usize {
    let (mut end, is) = (0, |index: usize, symbol| tokens.get(index).is_some_and(|token| token.is_symbol(symbol)));
    loop {
        while is(end, '@') {
            end += 1;
        }
        if tokens.get(end).and_then(Spanned::name).is_none() {
            return end;
        }
        end += 1;
        let name_end = end;
        while let Some(after) = (is(end, '(') || is(end, '[')).then(|| after_brackets(tokens, end)).flatten() {
            end = after;
        }
        if !is(end, '.') {
            return if bare { name_end } else { end };
        }
        end += 1;
    }
}

fn is_assignment(tokens: &[Spanned]) -> bool {
    let is_operator = |token: &Spanned| {
        "+-*/\\&^".chars().any(|sign| token.is_symbol(sign)) || INFIX.iter().any(|row| token.is(row.0))
    };
    match &tokens[path_end(tokens, false)..] {
        [first, ..] if first.is_symbol('=') => true,
        [first, second, ..] => is_operator(first) && second.is_symbol('='),
        _ => false,
    }
}

fn after_keyword(word: &'static str, mut tokens: Vec<Spanned>, span: Span) -> Reading {
    tokens.insert(0, Spanned { token: Token::Word(word), span });
    Reading::Tokens(tokens)
}

fn assignment(tokens: Vec<Spanned>, span: Span) -> Reading {
    match tokens.iter().find(|token| token.is("NEWCOM GETCOM ANYCOM IN")).and_then(Spanned::name) {
        Some(word) if word.is("IN") => Reading::Done(Kind::Unsupported("an object of COM".into())),
        Some(word) => Reading::Done(Kind::Unsupported(word.word())),
        None => after_keyword("LET", tokens, span),
    }
}

/// `name a, b` becomes `name(a, b)`.
fn call(mut tokens: Vec<Spanned>, span: Span) -> Reading {
    mark(&mut tokens, &["TO"]);
    let end = tokens.iter().position(|token| matches!(token.token, Token::Word("TO"))).unwrap_or(tokens.len());
    let start = path_end(&tokens, true);
    if start > 0 && path_end(&tokens, false) < end {
        tokens.insert(end, Spanned::symbol(')', tokens[end - 1].span));
        tokens.insert(start, Spanned::symbol('(', tokens[start].span));
    }
    after_keyword("CALL", tokens, span)
}

fn clause_of(
    token: &Spanned,
    previous: &Token,
    next: Option<&Spanned>,
    words: &str,
    has_equals: &mut bool,
) -> Option<String> {
    let follows_clause = matches!(previous, Token::Clause(_));
    Some(match &token.token {
        _ if matches!(previous, Token::Symbol('.')) => return None,
        Token::Symbol(sign @ (',' | ';' | '#')) => sign.to_string(),
        Token::Symbol('=') if follows_clause || std::mem::take(has_equals) => "=".into(),
        Token::Relation(comparison) if follows_clause => comparison_sign(*comparison).into(),
        Token::Name(name) if name.is("LEN") && next.is_some_and(|next| next.is_symbol('(')) => return None,
        // Where a value must come, it is a variable of that name.
        Token::Name(name) if name.is("AT") && follows_clause => return None,
        Token::Name(name) if name.is_among(words) => name.word(),
        _ => return None,
    })
}

fn comparison_sign(comparison: Comparison) -> &'static str {
    ["=", "<>", "<", "<=", ">", ">="][comparison as usize]
}

/// The values of ARRAY ASSIGN may stand in parentheses.
fn unwrap_values(tokens: &mut Vec<Spanned>) {
    let Some(open) = tokens.iter().position(|token| token.is_symbol('=')).map(|equals| equals + 1) else { return };
    if tokens.get(open).is_some_and(|first| first.is_symbol('(')) && after_brackets(tokens, open) == Some(tokens.len())
    {
        tokens.pop();
        tokens.remove(open);
    }
}

fn command(mut tokens: Vec<Spanned>, head: Name, words: &str) -> Reading {
    if starts_with(&tokens, &["ARRAY", "ASSIGN"]) {
        unwrap_values(&mut tokens);
    }
    // `MSGBOX(a, b)` is the function, called as a statement.
    if head.is_among("MSGBOX WAITKEY$") && path_end(&tokens, false) == tokens.len() {
        return call(tokens, head.span);
    }
    let (mut has_equals, prints) =
        (words.ends_with('=') && !starts_with(&tokens, &["ARRAY", "SCAN"]), head.is("PRINT"));
    let mut out = vec![Spanned { span: head.span, token: Token::Command(head) }];
    for (index, depth) in depths(&tokens).into_iter().enumerate().skip(1) {
        let (token, previous) = (&tokens[index], &out[out.len() - 1]);
        let clause =
            (depth == 0).then(|| clause_of(token, &previous.token, tokens.get(index + 1), words, &mut has_equals));
        let is_operand = |token: &Spanned| {
            matches!(token.token, Token::Name(_) | Token::Equate(_) | Token::Number(_) | Token::Text(_))
                && !token.is("NOT ISTRUE ISFALSE MOD AND OR XOR EQV IMP")
        };
        if prints && depth == 0 && is_operand(token) && (is_operand(previous) || previous.is_symbol(')')) {
            out.push(Spanned { token: Token::Clause(";".into()), span: token.span });
        }
        out.push(Spanned { token: clause.flatten().map_or(token.token.clone(), Token::Clause), span: token.span });
    }
    Reading::Tokens(out)
}

/// `CON.PRINT x` is `PRINT x`, and `CON.LINE.INPUT(a, b)` is `LINE INPUT a, b`.
fn without_console(mut tokens: Vec<Spanned>) -> Vec<Spanned> {
    tokens.drain(..2);
    if tokens[0].is("CELL") && tokens.get(1).is_some_and(|equals| equals.is_symbol('=')) {
        tokens.splice(..2, [Spanned::word("LOCATE", tokens[0].span)]);
        return tokens;
    }
    tokens.drain(1..1 + usize::from(tokens.get(1).is_some_and(|dot| dot.is_symbol('.'))));
    let open = tokens.iter().position(|token| token.name().is_none()).filter(|&open| tokens[open].is_symbol('('));
    if let Some(open) = open.filter(|&open| open > 0 && after_brackets(&tokens, open) == Some(tokens.len()))
        && !tokens[0].is("PRINT STDOUT STDERR")
    {
        tokens.pop();
        tokens.remove(open);
    }
    tokens
}

fn words(tokens: &[Spanned]) -> Reading {
    let word = |token: &Spanned| match &token.token {
        Token::Name(name) => Some(name.clone()),
        Token::Number(digits) => Some(Name::new(digits, token.span)),
        Token::Symbol(',') => None,
        Token::Symbol(sign) => Some(Name::new(*sign, token.span)),
        _ => Some(Name::new("?", token.span)),
    };
    let mut words = tokens.iter().filter_map(word);
    Reading::Done(Kind::Words(words.next().unwrap_or_default().word(), words.collect()))
}

/// The statement is not empty. The program's own `procedures` may have names that only the other compiler reserves.
pub fn read(mut tokens: Vec<Spanned>, procedures: &HashSet<String>) -> Reading {
    let span = tokens[0].span;
    if tokens[0].is_symbol('?') {
        tokens[0] = Spanned::word("PRINT", span);
    }
    if tokens[0].is("CON") && tokens.len() > 2 && tokens[1].is_symbol('.') {
        tokens = without_console(tokens);
        if !is_statement(&tokens[0]) {
            return Reading::Done(Kind::Unsupported(format!(
                "CON.{}",
                tokens[0].name().map(Name::word).unwrap_or_default()
            )));
        }
    }
    let Some(head) = tokens[0].name().cloned() else {
        return if tokens[0].is_symbol('@') { assignment(tokens, span) } else { Reading::Tokens(tokens) };
    };
    let keywords: &[&str] = match &*head.word() {
        "FOR" if starts_with(&tokens, &["FOR", "EACH"]) => {
            return Reading::Done(Kind::OtherFor(Expr { kind: ExprKind::Unsupported("FOR EACH"), span }));
        }
        "CASE" if starts_with(&tokens, &["CASE", "ELSE"]) => return words(&tokens),
        "ON" if starts_with(&tokens, &["ON", "ERROR"]) => return words(&tokens),
        "CALL"
            if starts_with(&tokens, &["CALL", "DWORD"])
                && !tokens.iter().any(|token| token.is("BDECL CDECL SDECL")) =>
        {
            return command(tokens, head, "DWORD USING TO");
        }
        "CALL" | "GOTO" | "GOSUB" if tokens.get(1).is_some_and(|next| next.is("DWORD")) => {
            return Reading::Done(Kind::Unsupported(format!("{} DWORD", head.word())));
        }
        "END" if tokens.get(1).is_some_and(|next| !next.is(header::BLOCKS)) => return command(tokens, head, ""),
        "IF" | "ELSEIF" => &["IF", "ELSEIF", "THEN"],
        "FOR" => &["FOR", "TO", "STEP"],
        "DO" | "LOOP" | "WHILE" => &["DO", "LOOP", "WHILE", "UNTIL"],
        "CASE" => &["CASE", "IS", "TO"],
        "SELECT" => {
            // These only ask for faster code.
            while tokens.get(2).is_some_and(|hint| hint.is("AS LONG CONST CONST$ CONST$$")) {
                tokens.remove(2);
            }
            &["SELECT", "CASE"]
        }
        "LET" => return assignment(tokens.split_off(1), span),
        "SET" if is_assignment(&tokens[1..]) && !is_assignment(&tokens) => {
            return assignment(tokens.split_off(1), span);
        }
        "CALL" => return call(tokens.split_off(1), span),
        _ if is_assignment(&tokens) && !head.is_among("PRINT STDOUT") => return assignment(tokens, span),
        _ if header::starts(&tokens) => return header::routine(tokens),
        "CLASS" | "INTERFACE" => {
            tokens.retain(|token| !token.is("DISPATCH IDBIND"));
            return words(&tokens[..tokens.len().min(2)]);
        }
        "TYPE" if !starts_with(&tokens, &["TYPE", "SET"]) => return words(&tokens),
        _ if head.is_among(WORDS) => return words(&tokens),
        _ if head.is_among(SCOPES) => return header::declarations(tokens),
        _ => {
            let is_object = tokens.get(1).is_some_and(|next| next.is_symbol('.')) && !head.is("TXT");
            return match COMMANDS.iter().find(|(heads, _)| head.is_among(heads)) {
                _ if is_object || procedures.contains(&head.word()) => call(tokens, span),
                Some((_, words)) => command(tokens, head, words),
                None if head.is_among(UNSUPPORTED) => Reading::Done(Kind::Unsupported(head.word())),
                None => call(tokens, span),
            };
        }
    };
    mark(&mut tokens, keywords);
    Reading::Tokens(tokens)
}
