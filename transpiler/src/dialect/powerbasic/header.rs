//! The keywords of declarations: of procedures, variables and members.

use super::context::Reading;
use super::token::{Spanned, Token, after_brackets, depths};
use crate::ast::powerbasic::{Header, Name, Role};

/// What END can close.
pub const BLOCKS: &str = "IF SELECT TRY SUB FUNCTION METHOD PROPERTY FASTPROC TYPE UNION CLASS INTERFACE";
const QUALIFIERS: &str = "DECLARE CALLBACK THREAD CLASS OVERRIDE STATIC";
const ROLES: &str = "SUB FUNCTION METHOD PROPERTY FASTPROC";
/// These are for the linker and the processor.
const LINKAGE: &str = "CDECL SDECL BDECL EXPORT PRIVATE COMMON THREADSAFE STATIC ALIAS LIB IMPORT";
const MARKERS: &str = "BYVAL BYREF BYCOPY OPT OPTIONAL IN OUT INOUT";

pub fn starts(tokens: &[Spanned]) -> bool {
    tokens.iter().find(|token| !token.is(QUALIFIERS)).is_some_and(|token| token.is(ROLES))
}

/// Finds AS, and the words that may follow it.
fn mark_types(tokens: &mut [Spanned]) {
    for index in 1..tokens.len() {
        let follows_as = matches!(tokens[index - 1].token, Token::Word("AS"));
        let starts_item =
            matches!(tokens[index - 1].token, Token::Symbol('(' | ',') | Token::Marker(_) | Token::Scope(_));
        let precedes_name = tokens.get(index + 1).is_some_and(|next| next.name().is_some() && !next.is("AS"));
        let Some(name) = tokens[index].name() else { continue };
        tokens[index].token = match &*name.word() {
            "AS" => Token::Word("AS"),
            _ if starts_item && precedes_name && name.is_among(MARKERS) => Token::Marker(name.clone()),
            "LOCAL" | "STATIC" | "GLOBAL" | "THREADED" | "INSTANCE" if follows_as => Token::Marker(name.clone()),
            _ if starts_item || follows_as => continue,
            "PTR" | "POINTER" => Token::Word("PTR"),
            "AT" => Token::Word("AT"),
            "IN" => Token::Word("IN"),
            _ => continue,
        };
    }
}

pub fn routine(tokens: Vec<Spanned>) -> Reading {
    let start = tokens.iter().position(|token| token.is(ROLES)).unwrap_or(0);
    let is_property = tokens[start].is("PROPERTY");
    let at = start + 1 + usize::from(is_property);
    let Some(name) = tokens.get(at).and_then(Spanned::name) else {
        return Reading::Tokens(vec![Spanned { token: Token::Word("CALL"), span: tokens[start].span }]);
    };
    let role = match () {
        () if is_property && tokens[start + 1].is("SET") => Role::Setter,
        () if is_property => Role::Getter,
        () if tokens[start].is("METHOD") => Role::Method,
        () if tokens[start].is("FUNCTION") => Role::Function,
        () => Role::Sub,
    };
    let has = |words: &str| tokens.iter().zip(depths(&tokens)).any(|(token, depth)| depth == 0 && token.is(words));
    let header = Header {
        role,
        name: name.clone(),
        is_declaration: tokens[0].is("DECLARE"),
        is_static: has("STATIC"),
        parameters: Vec::new(),
        result: None,
    };
    let mut kept = vec![Spanned { token: Token::Routine(Box::new(header)), span: tokens[0].span }];
    let mut next = at + 1;
    while let Some(token) = tokens.get(next) {
        let end = if token.is_symbol('(') { after_brackets(&tokens, next).unwrap_or(tokens.len()) } else { next + 1 };
        let is_dispatch_id = matches!(token.token, Token::Relation(_)) && tokens.len() > next + 2;
        let is_name = matches!(token.token, Token::Text(_) | Token::Equate(_)) && tokens[next - 1].is(LINKAGE);
        if !token.is(LINKAGE) && !is_name && !is_dispatch_id {
            // Square brackets are the old way to say OPTIONAL.
            for token in tokens[next..end].iter().filter(|token| !token.is_symbol(']')) {
                let follows_bracket = kept.pop_if(|last| last.is_symbol('[')).is_some();
                let optional = follows_bracket.then(|| Spanned::word("OPTIONAL", token.span));
                let both = [optional, Some(token.clone())].into_iter().flatten();
                if token.is_symbol(',') { kept.extend(both.rev()) } else { kept.extend(both) }
            }
        }
        next = if is_dispatch_id { next + 3 } else { end };
    }
    mark_types(&mut kept);
    Reading::Tokens(kept)
}

/// DIM and its kin.
pub fn declarations(mut tokens: Vec<Spanned>) -> Reading {
    if tokens.get(1).is_some_and(|next| next.is("PRESERVE")) {
        tokens.remove(0);
    }
    tokens[0].token = Token::Scope(tokens[0].name().cloned().unwrap_or_default());
    mark_types(&mut tokens);
    Reading::Tokens(tokens)
}

/// A line of a TYPE or a UNION.
pub fn members(mut tokens: Vec<Spanned>) -> Reading {
    let span = tokens[0].span;
    tokens.insert(0, Spanned { token: Token::Scope(Name::new("TYPE", span)), span });
    mark_types(&mut tokens);
    Reading::Tokens(tokens)
}
