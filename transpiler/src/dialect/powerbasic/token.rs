//! The tokens of PowerBASIC.

use crate::ast::powerbasic::{Header, Name, UnaryOp};
use crate::ast::{BinaryOp, Comparison};
use crate::dialect::syntax::Weight;
use crate::source::Span;

#[derive(Clone, Debug)]
pub enum Token {
    /// Any word, until `context` has found the keywords.
    Name(Name),
    /// A name that starts with `%` or `$`.
    Equate(Name),
    /// As written, in capitals.
    Number(String),
    Text(String),
    /// A line feed parts the lines of a macro.
    Symbol(char),
    /// Any comparison but `=`.
    Relation(Comparison),
    /// The text of a DATA statement.
    Data(String),
    /// No rule accepts it.
    Stray(char),

    // The rest come from `context`.
    Word(&'static str),
    Prefix(UnaryOp),
    Infix(BinaryOp),
    /// A word that qualifies what follows, such as BYVAL.
    Marker(Name),
    /// Starts a statement that is made of clauses.
    Command(Name),
    Clause(String),
    /// Starts a list of declarations.
    Scope(Name),
    /// The start of a procedure's header, up to its parameters.
    Routine(Box<Header>),
}

#[derive(Clone, Debug)]
pub struct Spanned {
    pub token: Token,
    pub span: Span,
}

impl Spanned {
    pub fn word(text: &str, span: Span) -> Self {
        Self { token: Token::Name(Name::new(text, span)), span }
    }

    pub fn symbol(symbol: char, span: Span) -> Self {
        Self { token: Token::Symbol(symbol), span }
    }

    pub fn name(&self) -> Option<&Name> {
        if let Token::Name(name) = &self.token { Some(name) } else { None }
    }

    /// Whether this is one of `words`, which spaces part.
    pub fn is(&self, words: &str) -> bool {
        self.name().is_some_and(|name| name.is_among(words))
    }

    pub fn is_symbol(&self, symbol: char) -> bool {
        matches!(self.token, Token::Symbol(found) if found == symbol)
    }

    /// The same token, as if it were written at `span`.
    pub fn moved_to(mut self, span: Span) -> Self {
        if let Token::Name(name) | Token::Equate(name) = &mut self.token {
            name.span = span;
        }
        Self { span, ..self }
    }
}

/// Whether `tokens` start with these words.
pub fn starts_with(tokens: &[Spanned], words: &[&str]) -> bool {
    tokens.len() >= words.len() && tokens.iter().zip(words).all(|(token, word)| token.is(word))
}

/// How many brackets are open around each token. A bracket itself counts as outside.
pub fn depths(tokens: &[Spanned]) -> Vec<usize> {
    let mut depth = 0_usize;
    let step = |token: &Spanned| {
        depth = depth.saturating_sub(usize::from(token.is_symbol(')') || token.is_symbol(']')));
        let own = depth;
        depth += usize::from(token.is_symbol('(') || token.is_symbol('['));
        own
    };
    tokens.iter().map(step).collect()
}

/// The index after the bracket that closes the one at `open`.
pub fn after_brackets(tokens: &[Spanned], open: usize) -> Option<usize> {
    let mut depth = 0_isize;
    let closes = |token: &Spanned| {
        depth += isize::from(token.is_symbol('(') || token.is_symbol('['));
        depth -= isize::from(token.is_symbol(')') || token.is_symbol(']'));
        depth == 0
    };
    tokens[open..].iter().position(closes).map(|close| open + close + 1)
}

impl Token {
    pub fn weight(&self) -> Weight {
        match self {
            Self::Symbol(symbol) => Weight::Symbol(*symbol),
            Self::Clause(_) => Weight::Symbol(','),
            Self::Relation(_) | Self::Infix(_) | Self::Prefix(_) => Weight::Operator,
            _ => Weight::Nothing,
        }
    }

    pub fn stray(&self) -> Option<char> {
        if let Self::Stray(stray) = self { Some(*stray) } else { None }
    }
}
