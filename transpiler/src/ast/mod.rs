//! The syntax tree: a flat list of statements for each module. `check` matches the blocks.
//!
//! Here are the names and expressions that dialects share. Each has its statements in a module of its own.

pub mod business_rules;
#[cfg(feature = "cli")]
mod interface;
mod microsoft;
pub mod powerbasic;
pub mod vax;

use std::fmt;

use smallvec::SmallVec;

#[cfg(feature = "cli")]
pub use self::interface::Interface;
pub use self::microsoft::*;
use crate::source::Span;

/// The types that a suffix or a DEFtype statement can name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scalar {
    Integer,
    Long,
    Single,
    Double,
    Currency,
    String,
}

impl Scalar {
    const SUFFIXES: [(char, Self); 6] = [
        ('%', Self::Integer),
        ('&', Self::Long),
        ('!', Self::Single),
        ('#', Self::Double),
        ('@', Self::Currency),
        ('$', Self::String),
    ];

    pub fn of_suffix(suffix: char) -> Option<Self> {
        Self::SUFFIXES.iter().find(|(known, _)| *known == suffix).map(|&(_, scalar)| scalar)
    }

    pub fn suffix(self) -> char {
        Self::SUFFIXES[self as usize].0
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Name {
    /// As written, less the suffix. It may hold periods.
    pub text: String,
    pub suffix: Option<Scalar>,
    pub span: Span,
}

impl Name {
    /// What two spellings of one name share.
    pub fn key(&self) -> String {
        self.text.to_ascii_uppercase()
    }

    /// Whether this is the bare `word`, which is given in capitals.
    pub fn is(&self, word: &str) -> bool {
        self.suffix.is_none() && self.text.eq_ignore_ascii_case(word)
    }
}

/// Looks something up by the key that `parts` spell, which seldom needs the heap.
pub fn in_capitals<T>(parts: &[&str], look_up: impl FnOnce(&str) -> T) -> T {
    let mut key = SmallVec::<[u8; 64]>::new();
    parts.iter().for_each(|part| key.extend_from_slice(part.as_bytes()));
    key.make_ascii_uppercase();
    look_up(str::from_utf8(&key).unwrap_or_default())
}

impl fmt::Display for Name {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.text)?;
        self.suffix.iter().try_for_each(|scalar| write!(out, "{}", scalar.suffix()))
    }
}

/// A line number, less its leading zeros, or a label.
#[derive(Clone, Debug)]
pub struct Label {
    pub text: String,
    pub span: Span,
}

impl Label {
    pub fn is_zero(&self) -> bool {
        self.text == "0"
    }
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

impl Expr {
    pub fn path(&self) -> Option<&Path> {
        if let ExprKind::Path(path) = &self.kind { Some(path) } else { None }
    }
}

impl From<Path> for Expr {
    fn from(path: Path) -> Self {
        Self { span: path.span, kind: ExprKind::Path(Box::new(path)) }
    }
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    /// As written, in capitals.
    Number(String),
    Text(String),
    Path(Box<Path>),
    Parenthesised(Box<Expr>),
    Unary(UnaryOp, Box<Expr>),
    Binary(BinaryOp, Box<Expr>, Box<Expr>),
    /// A syntax error, already reported.
    Invalid,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    Plus,
    Minus,
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
    Power,
    Multiply,
    Divide,
    Quotient,
    Modulo,
    Add,
    Subtract,
    Compare(Comparison),
    /// `==`.
    Identical,
    And,
    Or,
    Xor,
    Eqv,
    Imp,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Comparison {
    pub fn holds(self, order: std::cmp::Ordering) -> bool {
        match self {
            Self::Equal => order.is_eq(),
            Self::NotEqual => order.is_ne(),
            Self::Less => order.is_lt(),
            Self::LessOrEqual => order.is_le(),
            Self::Greater => order.is_gt(),
            Self::GreaterOrEqual => order.is_ge(),
        }
    }
}

/// A variable, an element, a field or a function call: only `check` can tell which.
#[derive(Clone, Debug)]
pub struct Path {
    pub head: Segment,
    /// What follows each `).` or `::`.
    pub tail: Vec<Segment>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Segment {
    pub name: Name,
    pub arguments: Option<Vec<Argument>>,
}

#[derive(Clone, Debug)]
pub struct Argument {
    /// `None` where it is left out, as in `LOCATE , 5`.
    pub value: Option<Expr>,
    pub marker: Option<Marker>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Marker {
    /// `#`.
    Channel,
    ByValue,
    ByReference,
    ByDescriptor,
    Segmented,
}

#[derive(Clone, Debug)]
pub struct Bound {
    pub lower: Option<Expr>,
    pub upper: Expr,
}

#[derive(Clone, Debug)]
pub struct LoopTest {
    pub condition: Expr,
    pub is_until: bool,
}

#[derive(Clone, Debug)]
pub enum CaseTest {
    Is(Comparison, Expr),
    Range(Expr, Expr),
}

#[derive(Clone, Debug)]
pub enum PrintItem {
    Value(Expr),
    Using(Expr),
    Comma,
    Semicolon,
}
