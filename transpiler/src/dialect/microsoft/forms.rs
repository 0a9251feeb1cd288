//! Rewrites the statements that have a syntax of their own, such as LINE and VIEW PRINT, as plain calls of built-ins.
//!
//! A point or a fixed word becomes a name that no program can have, which [`Piece::of`] reads back.

use super::context::{after_parentheses, switch};
use super::syntax::named;
use super::token::{Keyword, Spanned, Token};
use super::words::Words;
use crate::ast::{Name, Switch};
use crate::ir::Type;
use crate::source::Span;

pub const SPOT: Type = Type::Own(&"Spot", None);
pub const SHAPE: Type = Type::Own(&"LineShape", None);
pub const VERB: Type = Type::Own(&"PutVerb", None);
pub const EVENT: Type = Type::Own(&"Event", None);
pub const SWITCH: Type = Type::Own(&"EventSwitch", None);

const MARK: char = '~';

/// An argument that is no expression.
pub enum Piece<'n> {
    /// The function of the run-time that makes it of two coordinates.
    Point(&'static str),
    /// A variant of one of the run-time's enums.
    Word(Type, &'n str),
}

impl<'n> Piece<'n> {
    pub fn of(name: &'n Name) -> Option<Self> {
        let text = name.text.strip_prefix(MARK)?;
        let Some((owner, _)) = text.split_once("::") else {
            return ["spot", "stepped"].into_iter().find(|maker| *maker == text).map(Self::Point);
        };
        let is_owner = |ty: &Type| matches!(ty, Type::Own(own, _) if **own == owner);
        [SHAPE, VERB, EVENT, SWITCH].into_iter().find(is_owner).map(|ty| Self::Word(ty, text))
    }
}

fn piece(text: &str, span: Span) -> Spanned {
    Spanned { token: Token::Name(named(&format!("{MARK}{text}"), span)), span }
}

fn comma(span: Span) -> Spanned {
    Spanned { token: Token::Symbol(','), span }
}

/// The parts between the commas that are outside parentheses.
fn split(tokens: &[Spanned]) -> impl Iterator<Item = &[Spanned]> {
    let mut depth = 0;
    tokens.split(move |token| {
        depth += i32::from(token.is_symbol('(')) - i32::from(token.is_symbol(')'));
        depth == 0 && token.is_symbol(',')
    })
}

/// Moves a point from the front of `rest` to `out`, if one is there.
fn take_point(rest: &mut &[Spanned], out: &mut Vec<Spanned>) -> bool {
    let Some(first) = rest.first() else { return false };
    let list = &rest[usize::from(first.is(Keyword::Step))..];
    let after = after_parentheses(list);
    let list = &list[..list.len() - after.len()];
    let is_point = list.len() > 2 && split(&list[1..list.len() - 1]).count() > 1;
    if is_point {
        out.push(piece(if first.is(Keyword::Step) { "stepped" } else { "spot" }, first.span));
        out.extend_from_slice(list);
        *rest = after;
    }
    is_point
}

/// The arguments of a graphics statement. Those of LINE and PUT have a fixed word in third place.
fn with_points(mut rest: &[Spanned], word: fn(&Spanned) -> Option<&'static str>) -> Vec<Spanned> {
    let mut out = Vec::new();
    take_point(&mut rest, &mut out);
    if let [dash, after @ ..] = rest
        && dash.is_symbol('-')
    {
        out.push(comma(dash.span));
        rest = after;
        take_point(&mut rest, &mut out);
    }
    let third = out.len() + split(rest).take(2).map(|part| part.len() + 1).sum::<usize>();
    out.extend_from_slice(rest);
    if let Some([only]) = split(rest).nth(2)
        && let Some(text) = word(only)
    {
        out[third] = piece(text, only.span);
    }
    out
}

fn shape(word: &Spanned) -> Option<&'static str> {
    [("B", "LineShape::Box"), ("BF", "LineShape::FilledBox")]
        .into_iter()
        .find(|known| word.is_word(known.0))
        .map(|known| known.1)
}

fn verb(word: &Spanned) -> Option<&'static str> {
    Some(match word.token {
        Token::Keyword(Keyword::And) => "PutVerb::And",
        Token::Keyword(Keyword::Or) => "PutVerb::Or",
        Token::Keyword(Keyword::Xor) => "PutVerb::Xor",
        _ if word.is_word("PSET") => "PutVerb::Pset",
        _ if word.is_word("PRESET") => "PutVerb::Preset",
        _ => return None,
    })
}

fn commas_for(tokens: &[Spanned], keyword: Keyword) -> Vec<Spanned> {
    tokens.iter().map(|token| if token.is(keyword) { comma(token.span) } else { token.clone() }).collect()
}

/// `file FOR ISAM type table AS number`.
fn open_for_isam(rest: &[Spanned]) -> Option<Vec<Spanned>> {
    let at = rest.windows(2).position(|pair| pair[0].is(Keyword::For) && pair[1].is_word("ISAM"))?;
    let (record, after) = rest[at + 2..].split_first()?;
    Some(
        [&rest[..at], &[comma(rest[at].span), record.clone(), comma(record.span)], &commas_for(after, Keyword::As)]
            .concat(),
    )
}

/// `(n) ON`, `(n) OFF` or `(n) STOP`.
fn switching(event: &str, rest: &[Spanned]) -> Option<Vec<Spanned>> {
    let [setting] = after_parentheses(rest) else { return None };
    let variant = match switch(setting).filter(|_| rest.len() > 1)? {
        Switch::On => "EventSwitch::On",
        Switch::Off => "EventSwitch::Off",
        Switch::Stop => "EventSwitch::Stopped",
    };
    let (number, span) = (&rest[..rest.len() - 1], setting.span);
    Some([&[piece(event, rest[0].span), comma(rest[0].span)], number, &[comma(span), piece(variant, span)]].concat())
}

/// The built-in that a statement calls, and its arguments.
fn call(first: &Spanned, rest: &[Spanned]) -> Option<(String, Vec<Spanned>)> {
    let (second, after) = rest.split_first()?;
    let points = |rest| with_points(rest, |_| None);
    let is_drawn = take_point(&mut { rest }, &mut Vec::new());
    let word = first.name().filter(|name| name.suffix.is_none()).map(Name::key).unwrap_or_default();
    let (name, arguments) = match &*word {
        _ if first.is(Keyword::Line) && !second.is(Keyword::Input) => ("LINE ()", with_points(rest, shape)),
        _ if first.is(Keyword::Def) && second.is(Keyword::Seg) => match after {
            [] => ("DEF SEG", Vec::new()),
            [equals, segment @ ..] => (equals.is_symbol('=').then_some("DEF SEG")?, segment.to_vec()),
        },
        _ if first.is(Keyword::Open) => ("OPEN FOR ISAM", open_for_isam(rest)?),
        "GET" if is_drawn => ("GET ()", points(rest)),
        "PUT" if is_drawn => ("PUT ()", with_points(rest, verb)),
        "VIEW" if second.is(Keyword::Print) => ("VIEW PRINT", commas_for(after, Keyword::To)),
        "VIEW" | "WINDOW" if second.is_word("SCREEN") => return Some((word + " SCREEN", points(after))),
        "PSET" | "PRESET" | "CIRCLE" | "PAINT" | "VIEW" | "WINDOW" => (&*word, points(rest)),
        "PALETTE" if second.is(Keyword::Using) => ("PALETTE USING", after.to_vec()),
        "WIDTH" if second.is(Keyword::Lprint) => ("WIDTH LPRINT", after.to_vec()),
        "ROLLBACK" if second.is_word("ALL") => ("ROLLBACK ALL", after.to_vec()),
        "KEY" if second.is(Keyword::On) => ("KEY ON", after.to_vec()),
        "KEY" if second.is_word("OFF") => ("KEY OFF", after.to_vec()),
        "KEY" if second.is_word("LIST") => ("KEY LIST", after.to_vec()),
        "KEY" => ("KEY()", switching("Event::Key", rest)?),
        "STRIG" => ("STRIG()", switching("Event::Strig", rest)?),
        "COM" => ("COM()", switching("Event::Com", rest)?),
        _ => return None,
    };
    Some((name.to_owned(), arguments))
}

/// The tokens of the call that `statement` comes to, if it is one of these.
pub fn as_call(words: &Words, statement: &[Spanned]) -> Option<Vec<Spanned>> {
    let (first, rest) = statement.split_first()?;
    let (name, arguments) = call(first, rest)?;
    let name = words.builtins.rows(&name).first()?.name;
    let start = [
        (Token::BareCall, Span { end: first.span.start, ..first.span }),
        (Token::Name(named(name, first.span)), first.span),
    ];
    Some(start.into_iter().map(|(token, span)| Spanned { token, span }).chain(arguments).collect())
}
