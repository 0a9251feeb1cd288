//! The tokens of Microsoft BASIC.

use crate::ast::{Comparison, Event, Name, Scalar, StatementKind};
use crate::dialect::syntax::Weight;
use crate::source::Span;

macro_rules! keywords {
    ($($keyword:ident)*) => {
        /// The words that the grammar knows. Built-ins are names to it.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Keyword {
            $($keyword),*
        }

        /// In mixed case.
        pub const KEYWORDS: &[(&str, Keyword)] = &[$((stringify!($keyword), Keyword::$keyword)),*];
    };
}

keywords! {
    Access Alias And As Byval Call Case Cdecl Common Const Declare Def Dim Do Else ElseIf
    End EndIf Eqv Error Exit Field For Function Gosub Goto If Imp Input Is Let Line
    Lock Loop Lprint Lset Mod Name Next Not On Open Option Or Print Read Redim Restore
    Resume Return Rset Seg Select Shared Static Step Stop Sub System Then To Type Unlock Until
    Using Wend While Write Xor
}

#[derive(Clone, Debug)]
pub enum Token {
    Keyword(Keyword),
    DefType(Scalar),
    Name(Name),
    Number(String),
    Text(String),
    /// One of `+ - * / \\ ^ = ( ) , ; : # .`.
    Symbol(char),
    /// Any comparison but `=`.
    Relation(Comparison),
    /// A statement that needs no more parsing, such as DATA.
    Whole(Box<StatementKind>),
    /// No rule accepts it.
    Stray(char),

    // The rest come from `context`, to settle what one token of lookahead cannot.
    /// Starts a call that has no CALL.
    BareCall,
    /// Starts a line of a TYPE.
    Member,
    Local,
    Preserve,
    Event(Event),
}

#[derive(Clone, Debug)]
pub struct Spanned {
    pub token: Token,
    pub span: Span,
}

impl Spanned {
    pub fn is(&self, keyword: Keyword) -> bool {
        matches!(self.token, Token::Keyword(found) if found == keyword)
    }

    pub fn is_symbol(&self, symbol: char) -> bool {
        matches!(self.token, Token::Symbol(found) if found == symbol)
    }

    pub fn name(&self) -> Option<&Name> {
        match &self.token {
            Token::Name(name) => Some(name),
            _ => None,
        }
    }

    pub fn is_word(&self, word: &str) -> bool {
        self.name().is_some_and(|name| name.is(word))
    }
}

impl Token {
    pub fn weight(&self) -> Weight {
        match self {
            Self::Symbol(symbol) => Weight::Symbol(*symbol),
            Self::Relation(_) | Self::Keyword(_) => Weight::Operator,
            _ => Weight::Nothing,
        }
    }

    pub fn stray(&self) -> Option<char> {
        if let Self::Stray(stray) = self { Some(*stray) } else { None }
    }
}
