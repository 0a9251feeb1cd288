//! Rewrites each statement's tokens so that one token of lookahead is enough for the grammar.

use super::forms;
use super::syntax::{line_number, named};
use super::token::{KEYWORDS, Keyword, Spanned, Token};
use super::words::Words;
use crate::ast::{Event, StatementKind, Switch};
use crate::diagnostic::Problem;
use crate::dialect::builtin::{Does, Gives};
use crate::dialect::syntax::require_simple;
use crate::source::Span;

const EVENTS: [(&str, Event); 7] = [
    ("TIMER", Event::Timer),
    ("UEVENT", Event::User),
    ("PLAY", Event::Play),
    ("KEY", Event::Key),
    ("PEN", Event::Pen),
    ("STRIG", Event::Strig),
    ("COM", Event::Com),
];

pub fn resolve(words: &Words, tokens: &[Spanned]) -> Result<Vec<Spanned>, Problem> {
    let mut resolved = Vec::with_capacity(tokens.len() + 4);
    let mut follows_branch = false;
    let is_separator = |token: &Spanned| token.is_symbol(':') || token.is(Keyword::Then) || token.is(Keyword::Else);
    for clause in tokens.split_inclusive(is_separator) {
        let separator = clause.last().filter(|last| is_separator(last));
        let statement = &clause[..clause.len() - usize::from(separator.is_some())];
        require_simple(statement.iter().map(|spanned| (spanned.token.weight(), spanned.span)))?;
        match statement {
            [Spanned { token: Token::Number(digits), span }] if follows_branch => {
                resolved.push(whole(StatementKind::Goto(line_number(digits, *span)), *span));
            }
            [first, .., last] | [first @ last] => match complete_statement(words, statement) {
                Some(kind) => resolved.push(whole(kind, first.span.to(last.span))),
                None => mark(words, statement, &mut resolved),
            },
            [] => {}
        }
        resolved.extend(separator.cloned());
        follows_branch = separator.is_some_and(|separator| !separator.is_symbol(':'));
    }
    Ok(resolved)
}

fn whole(kind: StatementKind, span: Span) -> Spanned {
    Spanned { token: Token::Whole(Box::new(kind)), span }
}

/// What follows the parenthesised list that `tokens` starts with, if it starts with one.
pub fn after_parentheses(tokens: &[Spanned]) -> &[Spanned] {
    let mut depth = 0;
    let end = tokens.iter().position(|token| {
        depth += i32::from(token.is_symbol('(')) - i32::from(token.is_symbol(')'));
        depth <= 0
    });
    match (tokens.first(), end) {
        (Some(first), Some(end)) if first.is_symbol('(') => &tokens[end + 1..],
        _ => tokens,
    }
}

fn is_assignment(mut after_name: &[Spanned]) -> bool {
    loop {
        match after_parentheses(after_name) {
            [dot, _, rest @ ..] if dot.is_symbol('.') => after_name = rest,
            rest => return rest.first().is_some_and(|next| next.is_symbol('=')),
        }
    }
}

fn event(token: &Spanned) -> Option<Event> {
    EVENTS.into_iter().find(|(word, _)| token.is_word(word)).map(|found| found.1)
}

pub fn switch(token: &Spanned) -> Option<Switch> {
    match token.token {
        Token::Keyword(Keyword::On) => Some(Switch::On),
        Token::Keyword(Keyword::Stop) => Some(Switch::Stop),
        _ => token.is_word("OFF").then_some(Switch::Off),
    }
}

/// The statements that are recognised without the grammar.
fn complete_statement(words: &Words, statement: &[Spanned]) -> Option<StatementKind> {
    if let [subject, setting] = statement
        && let Some(switch) = switch(setting)
    {
        if let Some(event) = event(subject).filter(|event| !matches!(event, Event::Key | Event::Com)) {
            return Some(StatementKind::SwitchEvent(event, switch));
        }
        if subject.is_word("EVENT") && switch != Switch::Stop {
            return Some(StatementKind::Polling(switch == Switch::On));
        }
    }
    unsupported_name(words, statement).map(StatementKind::Unsupported)
}

fn unsupported_name(words: &Words, statement: &[Spanned]) -> Option<String> {
    let (first, rest) = statement.split_first()?;
    if after_parentheses(rest).first().is_some_and(|next| next.is(Keyword::As)) || is_assignment(rest) {
        return None;
    }
    match &first.token {
        Token::Keyword(Keyword::On) => {
            let subject = rest.first()?.name().filter(|name| !words.builtins.reserving(name).is_empty())?;
            subject.is("SIGNAL").then(|| "ON SIGNAL".into())
        }
        Token::Name(name) if name.suffix.is_none() => {
            let mut rows = words.builtins.reserving(name).iter();
            rows.find(|row| row.gives == Gives::Nothing && matches!(row.does, Does::Unsupported))
                .map(|row| row.name.into())
        }
        _ => None,
    }
}

/// Adds the statement to `tokens`, with those that tell the grammar what it is.
fn mark(words: &Words, statement: &[Spanned], tokens: &mut Vec<Spanned>) {
    let (first, rest) = (&statement[0], &statement[1..]);
    let is_member = after_parentheses(rest).first().is_some_and(|next| next.is(Keyword::As));
    let assigns = is_assignment(rest);
    if !is_member
        && !assigns
        && let Some(call) = forms::as_call(words, statement)
    {
        return tokens.extend(call);
    }
    // What goes before it, and which of its tokens becomes what.
    let (marker, changed) = match (&first.token, rest) {
        // A TYPE may name a field after a keyword.
        (&Token::Keyword(keyword), [next, ..]) if next.is(Keyword::As) => {
            (Some(Token::Member), Some((0, Token::Name(named(KEYWORDS[keyword as usize].0, first.span)))))
        }
        (Token::Name(_), _) if is_member => (Some(Token::Member), None),
        (Token::Name(_), _) if assigns => (Some(Token::Keyword(Keyword::Let)), None),
        (Token::Name(_), _) => (Some(Token::BareCall), None),
        (Token::Keyword(Keyword::On), [second, third, ..]) if second.is_word("LOCAL") && third.is(Keyword::Error) => {
            (None, Some((1, Token::Local)))
        }
        (Token::Keyword(Keyword::On), [second, third, ..]) => {
            let event =
                event(second).filter(|&event| matches!(event, Event::User | Event::Pen) || third.is_symbol('('));
            (None, event.map(|event| (1, Token::Event(event))))
        }
        (Token::Keyword(Keyword::Redim), [second, third, ..])
            if second.is_word("PRESERVE") && !third.is_symbol('(') =>
        {
            (None, Some((1, Token::Preserve)))
        }
        (Token::Keyword(Keyword::Print | Keyword::Lprint), _) => return tokens.extend(with_separators(statement)),
        _ => (None, None),
    };
    tokens.extend(marker.map(|token| Spanned { token, span: Span { end: first.span.start, ..first.span } }));
    let start = tokens.len();
    tokens.extend_from_slice(statement);
    if let Some((index, token)) = changed {
        tokens[start + index].token = token;
    }
}

/// Puts the `;` between PRINT items that have nothing between them.
fn with_separators(statement: &[Spanned]) -> Vec<Spanned> {
    let mut tokens: Vec<Spanned> = Vec::with_capacity(statement.len());
    let mut depth = 0;
    for next in statement {
        let last = tokens.last().map(|last| &last.token);
        let ends_item = matches!(last, Some(Token::Name(_) | Token::Number(_) | Token::Text(_) | Token::Symbol(')')));
        let starts_item = match next.token {
            Token::Name(_) | Token::Number(_) | Token::Text(_) | Token::Keyword(Keyword::Not | Keyword::Using) => true,
            Token::Symbol('(') => !matches!(last, Some(Token::Name(_))),
            _ => false,
        };
        if depth == 0 && ends_item && starts_item {
            tokens.push(Spanned { token: Token::Symbol(';'), span: Span { end: next.span.start, ..next.span } });
        }
        depth += i32::from(next.is_symbol('(')) - i32::from(next.is_symbol(')'));
        tokens.push(next.clone());
    }
    tokens
}
