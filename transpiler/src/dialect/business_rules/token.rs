//! The tokens of Business Rules!

use crate::ast::business_rules::{Infix, Name};
use crate::dialect::syntax::Weight;
use crate::source::Span;

#[derive(Clone, Debug)]
pub enum Token {
    /// Any word, until `context` has found the keywords.
    Name(Name),
    Number(f64),
    Text(String),
    /// One of `( ) , ; : # + - * & ~`.
    Symbol(char),
    /// Any other operator.
    Infix(Infix),
    Data(String),
    Form(String),
    /// `!:`.
    SubLine,
    /// No rule accepts it.
    Stray(char),
    // The rest come from `context`.
    Word(&'static str),
    Command(&'static str),
    Verb(&'static str),
    Option(&'static str),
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

    pub fn is(&self, word: &str) -> bool {
        self.abbreviates(word, word.len())
    }

    pub fn abbreviates(&self, word: &str, shortest: usize) -> bool {
        self.name().is_some_and(|name| name.abbreviates(word, shortest))
    }

    pub fn is_symbol(&self, symbol: char) -> bool {
        matches!(self.token, Token::Symbol(found) if found == symbol)
    }

    pub fn assigns(&self) -> bool {
        matches!(self.token, Token::Infix(Infix::Equals | Infix::Assign(_)))
    }

    /// A name, a number or a string.
    pub fn is_operand(&self) -> bool {
        matches!(self.token, Token::Name(_) | Token::Number(_) | Token::Text(_))
    }

    pub fn ends_operand(&self) -> bool {
        (self.is_operand() && !["AND", "OR", "NOT", "MAT"].iter().any(|word| self.is(word))) || self.is_symbol(')')
    }

    pub fn label(&self) -> Option<Name> {
        match &self.token {
            Token::Number(number) => Some(Name { text: number.to_string(), span: self.span }),
            _ => self.name().filter(|name| !name.is_text()).cloned(),
        }
    }

    /// A definition's token, where that is used.
    pub fn moved_to(self, span: Span) -> Self {
        let token = if let Token::Name(name) = self.token { Token::Name(Name { span, ..name }) } else { self.token };
        Self { token, span }
    }

    /// Another token in the same place.
    pub fn with(&self, token: Token) -> Self {
        Self { token, span: self.span }
    }
}

impl Token {
    pub fn weight(&self) -> Weight {
        match self {
            Self::Symbol(symbol) => Weight::Symbol(*symbol),
            Self::Infix(_) => Weight::Operator,
            _ => Weight::Nothing,
        }
    }

    pub fn stray(&self) -> Option<char> {
        if let Self::Stray(stray) = self { Some(*stray) } else { None }
    }
}
