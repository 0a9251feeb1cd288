//! The syntax tree of PowerBASIC, after its macros have been expanded and its includes read.

use std::fmt;

use super::{BinaryOp, Comparison};
use crate::source::Span;

const SUFFIXES: [char; 7] = ['%', '&', '!', '#', '@', '$', '?'];

#[derive(Clone, Debug, Default)]
pub struct Name {
    /// As written, with its suffix, or with the `%` or `$` of an equate.
    pub text: String,
    pub span: Span,
}

impl Name {
    pub fn new(text: impl Into<String>, span: Span) -> Self {
        Self { text: text.into(), span }
    }

    /// In capitals, with its suffix.
    pub fn word(&self) -> String {
        self.text.to_ascii_uppercase()
    }

    pub fn stem(&self) -> &str {
        self.text.trim_end_matches(SUFFIXES)
    }

    pub fn suffix(&self) -> &str {
        &self.text[self.stem().len()..]
    }

    /// In capitals, less its suffix.
    pub fn key(&self) -> String {
        self.stem().to_ascii_uppercase()
    }

    pub fn is(&self, word: &str) -> bool {
        self.text.eq_ignore_ascii_case(word)
    }

    /// Whether it is one of `words`, which spaces part.
    pub fn is_among(&self, words: &str) -> bool {
        self.is(words) || (words.len() > self.text.len() + 1 && words.split(' ').any(|word| self.is(word)))
    }
}

impl fmt::Display for Name {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.text)
    }
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    /// As written, in capitals.
    Number(String),
    Text(String),
    Equate(Name),
    /// A variable, a part of one, or a call: only `check` can tell which.
    Path(Vec<Segment>),
    Parenthesised(Box<Expr>),
    Unary(UnaryOp, Box<Expr>),
    Binary(BinaryOp, Box<Expr>, Box<Expr>),
    Unsupported(&'static str),
    /// A syntax error, already reported.
    Invalid,
}

impl Expr {
    pub fn path(&self) -> Option<&[Segment]> {
        if let ExprKind::Path(path) = &self.kind { Some(path) } else { None }
    }

    /// The name, if this is nothing more.
    pub fn name(&self) -> Option<&Name> {
        match self.path()? {
            [only] if only.is_bare() => Some(&only.name),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    Plus,
    Minus,
    Not,
    IsTrue,
    IsFalse,
    /// `CLASS "name"`.
    Create,
}

#[derive(Clone, Debug)]
pub struct Segment {
    /// How many `@` stand before it.
    pub indirections: usize,
    pub name: Name,
    pub arguments: Option<Vec<Argument>>,
    /// Between square brackets.
    pub index: Option<Vec<Argument>>,
}

impl Segment {
    pub fn is_bare(&self) -> bool {
        self.indirections == 0 && self.arguments.is_none() && self.index.is_none()
    }

    pub fn arguments(&self) -> &[Argument] {
        self.arguments.as_deref().unwrap_or_default()
    }
}

#[derive(Clone, Debug)]
pub struct Argument {
    /// BYVAL, BYREF, BYCOPY or ANY.
    pub marker: Option<Name>,
    pub value: Option<Expr>,
    /// What follows TO, or OF.
    pub limit: Option<Expr>,
    pub span: Span,
}

impl Argument {
    pub fn of(value: &Expr) -> Self {
        Self { marker: None, value: Some(value.clone()), limit: None, span: value.span }
    }

    pub fn is_marked(&self, word: &str) -> bool {
        self.marker.as_ref().is_some_and(|marker| marker.is(word))
    }
}

#[derive(Clone, Debug)]
pub struct TypeName {
    pub name: Name,
    pub length: Option<Expr>,
    pub indirections: usize,
    /// The type that a run of bit fields lies in.
    pub container: Option<Name>,
}

/// A variable, a parameter or a member, as it is declared.
#[derive(Clone, Debug)]
pub struct Item {
    /// Such as BYVAL and OPTIONAL, or the GLOBAL of `DIM x AS GLOBAL LONG`.
    pub markers: Vec<Name>,
    pub name: Name,
    pub bounds: Option<Vec<Argument>>,
    pub ty: Option<TypeName>,
    pub address: Option<Expr>,
}

impl Item {
    pub fn is_marked(&self, words: &str) -> bool {
        self.markers.iter().any(|marker| marker.is_among(words))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    Sub,
    Function,
    Method,
    Getter,
    Setter,
}

#[derive(Clone, Debug)]
pub struct Header {
    pub role: Role,
    pub name: Name,
    /// It is a DECLARE, with no body.
    pub is_declaration: bool,
    /// Its variables keep their values between calls.
    pub is_static: bool,
    pub parameters: Vec<Item>,
    pub result: Option<TypeName>,
}

/// A keyword or a separator of a statement, in capitals, and the value that follows it.
#[derive(Clone, Debug)]
pub struct Clause {
    /// Empty for the first.
    pub word: String,
    pub value: Option<Expr>,
}

#[derive(Clone, Debug)]
pub enum CaseTest {
    Is(Comparison, Expr),
    Range(Expr, Expr),
}

#[derive(Clone, Debug)]
pub struct LoopTest {
    pub condition: Expr,
    pub is_until: bool,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Comment(String),
    BlankLine,
    Label(Name),
    Equate(Name, Expr),
    /// After DIM, REDIM, LOCAL or the like. PRESERVE stands for REDIM PRESERVE, and TYPE for members.
    Variables(Name, Vec<Item>),
    Header(Box<Header>),
    /// A statement that is nothing but words: its first in capitals, and the rest.
    Words(String, Vec<Name>),
    If(Expr),
    ElseIf(Expr),
    Select(Expr),
    Case(Vec<CaseTest>),
    For {
        counter: Expr,
        start: Expr,
        limit: Expr,
        step: Option<Expr>,
    },
    /// A loop that NEXT closes, and that cannot be translated.
    OtherFor(Expr),
    Do(Option<LoopTest>),
    Loop(Option<LoopTest>),
    While(Expr),
    Assign(Expr, Option<BinaryOp>, Expr),
    /// The call, and where TO puts its result.
    Call(Expr, Option<Expr>),
    Command(Name, Vec<Clause>),
    Data(Vec<String>),
    Unsupported(String),
}

/// What a statement names that its procedure must prepare for.
#[derive(Clone, Debug, Default)]
pub struct Mentions {
    pub error: bool,
    pub error_place: bool,
    pub missing_argument: bool,
    /// The variables that it gives to VARPTR, by their keys.
    pub addresses: Vec<String>,
    /// What the last `#DEBUG ERROR` before it said.
    pub checks_bounds: Option<bool>,
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub kind: Kind,
    pub span: Span,
    pub mentions: Mentions,
}

/// What the metastatements say of the whole program.
#[derive(Clone, Copy, Debug, Default)]
pub struct Settings {
    pub requires_declarations: bool,
    pub checks_bounds: bool,
    pub displays_errors: bool,
    pub is_library: bool,
    /// `#COMPILE EXE`, which needs a function to start in.
    pub is_program: bool,
    /// Its narrow strings are in Windows-1252, and not in the code page of the console.
    pub has_windows_text: bool,
    /// A header of Windows could not be read, so an unknown name may be one of its own.
    pub lacks_header: bool,
}

pub struct File {
    pub statements: Vec<Statement>,
    pub start: Span,
}
