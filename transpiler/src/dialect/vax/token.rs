//! The tokens of VAX BASIC.

use crate::ast::{Comparison, Name};
use crate::dialect::syntax::Weight;
use crate::source::Span;

#[derive(Clone, Debug)]
pub enum Token {
    /// Any word, until `context` has found the keywords.
    Name(Name),
    /// As written, in capitals: `1.5E3`, `12%`, or `X"FF"L`.
    Number(String),
    Text(String),
    /// One of `+ - * / ^ = ( ) , ; # \`, or `:` for `::`, or `~` for `==`.
    Symbol(char),
    /// Any other comparison.
    Relation(Comparison),
    /// `%WORD`, in capitals and without its `%`.
    Directive(String),
    /// The text of a DATA statement.
    Data(String),
    /// No rule accepts it.
    Stray(char),

    // The rest come from `context`.
    Word(&'static str),
    /// Starts a statement that looks like a call.
    Command(Name),
    /// Starts a statement that has a channel and clauses.
    Transfer(Name),
    Clause(Name),
}

#[derive(Clone, Debug)]
pub struct Spanned {
    pub token: Token,
    pub span: Span,
}

impl Spanned {
    pub fn name(&self) -> Option<&Name> {
        if let Token::Name(name) = &self.token { Some(name) } else { None }
    }

    /// Whether this is `word`, as a keyword or still as a name.
    pub fn is(&self, word: &str) -> bool {
        matches!(self.token, Token::Word(found) if found == word) || self.name().is_some_and(|name| name.is(word))
    }

    pub fn is_symbol(&self, symbol: char) -> bool {
        matches!(self.token, Token::Symbol(found) if found == symbol)
    }

    pub fn is_directive(&self, word: &str) -> bool {
        matches!(&self.token, Token::Directive(found) if found == word)
    }
}

impl Token {
    pub fn weight(&self) -> Weight {
        match self {
            Self::Symbol(symbol) => Weight::Symbol(*symbol),
            Self::Relation(_) | Self::Word(_) => Weight::Operator,
            _ => Weight::Nothing,
        }
    }

    pub fn stray(&self) -> Option<char> {
        if let Self::Stray(stray) = self { Some(*stray) } else { None }
    }

    /// A macro's token, where the macro is used.
    pub fn moved_to(self, span: Span) -> Self {
        if let Self::Name(name) = self { Self::Name(Name { span, ..name }) } else { self }
    }
}
