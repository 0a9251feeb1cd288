//! The statements of VAX BASIC. Modifiers have been turned into the blocks that they stand for.

use super::{Argument, Bound, CaseTest, Expr, Label, LoopTest, Marker, Name, Path, PrintItem};
use crate::source::Span;

/// One source file, with what it includes.
#[derive(Debug)]
pub struct File {
    pub name: String,
    pub statements: Vec<Statement>,
    /// The end of its text.
    pub end: Span,
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct TypeName {
    pub name: Name,
    /// The digits and places of a DECIMAL.
    pub precision: Vec<Expr>,
}

/// One name of a declaration or a parameter list.
#[derive(Clone, Debug)]
pub struct Item {
    pub ty: Option<TypeName>,
    pub name: Name,
    /// Present for an array. A parameter has no bounds, only commas.
    pub bounds: Option<Vec<Option<Bound>>>,
    /// A string's length, or a constant's value.
    pub value: Option<Expr>,
    pub passing: Option<Marker>,
}

/// A parameter as its caller declares it.
#[derive(Clone, Debug)]
pub struct Formal {
    pub is_optional: bool,
    pub ty: Option<TypeName>,
    pub is_array: bool,
    pub passing: Option<Marker>,
}

#[derive(Clone, Debug)]
pub struct Prototype {
    pub name: Name,
    pub passing: Option<Marker>,
    /// With no list, it says nothing about the arguments.
    pub formals: Option<Vec<Formal>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RoutineKind {
    Program,
    Sub,
    Function,
    Def,
    DefStar,
}

impl RoutineKind {
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Program => "PROGRAM",
            Self::Sub => "SUB",
            Self::Function => "FUNCTION",
            Self::Def | Self::DefStar => "DEF",
        }
    }

    pub fn is_def(self) -> bool {
        matches!(self, Self::Def | Self::DefStar)
    }
}

#[derive(Clone, Debug)]
pub struct Header {
    pub kind: RoutineKind,
    pub result: Option<TypeName>,
    pub name: Name,
    pub passing: Option<Marker>,
    pub parameters: Vec<Item>,
}

#[derive(Clone, Debug)]
pub enum Storage {
    Declare,
    Constant,
    Dim,
    /// `DIM #`.
    Virtual(Expr),
    Map(Name),
    Dynamic(Name),
    Common(Option<Name>),
    External,
    ExternalConstant,
    /// The components of a RECORD.
    Component,
}

/// An item of MOVE or REMAP.
#[derive(Clone, Debug)]
pub struct Part {
    pub ty: Option<TypeName>,
    pub path: Path,
    pub length: Option<Expr>,
}

/// A word of OPEN, GET and their kin, with the values that follow it.
#[derive(Clone, Debug)]
pub struct Clause {
    pub word: Name,
    pub values: Vec<Expr>,
}

#[derive(Clone, Debug)]
pub enum Limit {
    To(Expr),
    Test(LoopTest),
}

#[derive(Clone, Debug)]
pub struct For {
    pub counter: Path,
    pub start: Expr,
    pub limit: Limit,
    pub step: Option<Expr>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reads {
    Items,
    Lines,
    LinesWithEnds,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Closer {
    If,
    Select,
    When,
    Handler,
    Record,
    Group,
    Variant,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Label(Label),
    Comment(String),
    BlankLine,
    /// Follows a line that holds a single-line IF.
    EndOfLine,
    /// A syntax error that is already reported.
    Nothing,
    /// Valid BASIC that cannot be translated, by name.
    Unsupported(String),
    /// `%INCLUDE %FROM %LIBRARY` of these system definitions.
    Library(String),

    Header(Header),
    /// A DEF of one line.
    Formula(Header, Expr),
    /// With no kind it is a bare END.
    EndRoutine(Option<RoutineKind>, Option<Expr>),
    ExitRoutine(RoutineKind, Option<Expr>),
    /// The words and numbers of OPTION, without its punctuation.
    Options(Vec<Name>),
    Variables(Storage, Vec<Item>),
    /// DECLARE FUNCTION, or EXTERNAL SUB or FUNCTION.
    Prototypes {
        kind: RoutineKind,
        result: Option<TypeName>,
        routines: Vec<Prototype>,
    },
    Record(Name),
    Group(Item),
    Variant,
    End(Closer, Option<Name>),
    Data(String),

    If {
        condition: Expr,
        is_one_line: bool,
    },
    Then,
    Else,
    Select(Expr),
    /// No tests is the CASE of a VARIANT.
    Case(Vec<CaseTest>),
    CaseElse,
    For(Box<For>),
    While(LoopTest),
    Next(Vec<Path>),
    Exit(Option<Label>),
    Iterate(Option<Label>),
    Goto(Label),
    Gosub(Label),
    Return,
    OnJump {
        choice: Expr,
        is_gosub: bool,
        targets: Vec<Label>,
        otherwise: Option<Label>,
    },

    /// No target is GO BACK.
    OnError(Option<Label>),
    Resume(Option<Label>),
    /// With the name of a detached handler.
    When(Option<Name>),
    Use,
    Handler(Name),
    Retry,
    Continue(Option<Label>),
    ExitHandler,

    Let(Vec<Path>, Expr),
    Justify {
        to_right: bool,
        targets: Vec<Path>,
        value: Expr,
    },
    Call {
        name: Name,
        passing: Option<Marker>,
        arguments: Vec<Argument>,
    },
    /// A statement that has a row among the built-ins.
    Command(Name, Vec<Argument>),
    Change(Expr, Path),
    Print(Option<Expr>, Vec<PrintItem>),
    Input(Reads, Option<Expr>, Vec<PrintItem>),
    Read(Vec<Path>),
    RestoreData,
    Mat(Box<Kind>),
    Open(Expr, Vec<Clause>),
    /// GET, FIND, PUT, UPDATE or RESTORE, with its channel.
    Transfer(Name, Expr, Vec<Clause>),
    Field(Expr, Vec<(Expr, Path)>),
    Move {
        is_to: bool,
        channel: Expr,
        parts: Vec<Part>,
    },
    Remap(Name, Vec<Part>),
}

impl Statement {
    pub fn comment(&self) -> Option<String> {
        if let Kind::Comment(text) = &self.kind { Some(text.clone()) } else { None }
    }
}

impl Kind {
    pub fn is_layout(&self) -> bool {
        matches!(self, Self::Comment(_) | Self::BlankLine)
    }

    pub fn only_declares(&self) -> bool {
        match self {
            Self::Variables(storage, _) => !matches!(storage, Storage::Dim),
            Self::Case(tests) => tests.is_empty(),
            Self::End(closer, _) => matches!(closer, Closer::Record | Closer::Group | Closer::Variant),
            Self::Library(_)
            | Self::Options(_)
            | Self::Prototypes { .. }
            | Self::Record(_)
            | Self::Group(_)
            | Self::Variant => true,
            _ => self.is_layout(),
        }
    }

    /// Whether it makes a main program of the text that it stands in.
    pub fn is_code(&self) -> bool {
        !self.only_declares() && !matches!(self, Self::Label(_) | Self::EndRoutine(None, _))
    }

    /// The labels that it can lead to.
    pub fn targets(&self) -> Vec<&Label> {
        match self {
            Self::Goto(label) | Self::Gosub(label) => vec![label],
            Self::OnError(label) | Self::Resume(label) | Self::Continue(label) => label.iter().collect(),
            Self::OnJump { targets, otherwise, .. } => targets.iter().chain(otherwise).collect(),
            _ => Vec::new(),
        }
    }
}
