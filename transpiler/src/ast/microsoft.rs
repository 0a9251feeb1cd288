//! The statements of QuickBASIC and PDS.

use super::{Argument, Bound, CaseTest, Expr, Label, LoopTest, Name, Path, PrintItem, Scalar};
use crate::source::Span;

#[derive(Clone, Debug)]
pub struct TypeName {
    pub name: Name,
    /// The `n` of `STRING * n`.
    pub length: Option<Expr>,
}

/// One name of a DIM, a parameter list, a TYPE and the like.
#[derive(Clone, Debug)]
pub struct Declarator {
    pub name: Name,
    /// Present, though perhaps empty, for an array.
    pub bounds: Option<Vec<Bound>>,
    pub as_type: Option<TypeName>,
}

#[derive(Clone, Debug)]
pub enum Declaration {
    Dim { shared: bool },
    Redim { shared: bool, preserve: bool },
    Common { shared: bool, block: Option<Name> },
    Shared,
    Static,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProcedureKind {
    Sub,
    Function,
    Def,
}

impl ProcedureKind {
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Sub => "SUB",
            Self::Function => "FUNCTION",
            Self::Def => "DEF",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Parameter {
    pub declarator: Declarator,
    pub by_value: bool,
}

#[derive(Clone, Debug)]
pub struct Signature {
    pub kind: ProcedureKind,
    pub name: Name,
    /// A DECLARE with no list says nothing about the arguments.
    pub parameters: Option<Vec<Parameter>>,
    pub is_static: bool,
}

#[derive(Clone, Debug)]
pub enum Output {
    Screen,
    Printer,
    File(Expr),
}

#[derive(Clone, Debug)]
pub enum InputSource {
    Keyboard { prompt: Option<Expr>, asks: bool, stays_on_line: bool },
    File(Expr),
}

#[derive(Clone, Copy, Debug)]
pub enum Access {
    Read,
    Write,
    ReadWrite,
}

#[derive(Clone, Debug)]
pub enum OpenMode {
    Default,
    Word(Name),
    /// The first argument of the old form.
    Computed(Expr),
}

#[derive(Clone, Debug)]
pub struct Open {
    pub name: Expr,
    pub mode: OpenMode,
    pub access: Option<Access>,
    /// `Some(None)` is SHARED.
    pub lock: Option<Option<Access>>,
    pub channel: Expr,
    pub length: Option<Expr>,
}

#[derive(Clone, Debug)]
pub enum Resume {
    Retry,
    Next,
    At(Label),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    Timer,
    User,
    Play,
    Key,
    Pen,
    Strig,
    Com,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Switch {
    On,
    Off,
    Stop,
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

/// The large parts are boxed, since every label and comment takes the room of the largest.
#[derive(Clone, Debug)]
pub enum StatementKind {
    Label(Label),
    Comment(String),
    BlankLine,
    /// Follows a line that holds a single-line IF.
    EndOfLine,
    /// A bare REM, or a syntax error that is already reported.
    Nothing,
    /// Valid BASIC that cannot be translated, by name.
    Unsupported(String),

    Declare(Signature),
    Procedure(Signature),
    /// A DEF FN of one line.
    Formula(Signature, Box<Expr>),
    EndProcedure(ProcedureKind),
    Type(Name),
    Member(Box<Declarator>),
    EndType,
    Const(Vec<(Name, Expr)>),
    DefType(Scalar, Vec<(Name, Name)>),
    OptionBase(Expr),
    /// `$DYNAMIC` or `$STATIC`.
    DynamicArrays(bool),
    Variables(Declaration, Vec<Declarator>),

    Let(Box<Path>, Expr),
    Justify {
        to_right: bool,
        target: Box<Path>,
        value: Expr,
    },
    /// A SUB, or a built-in statement that looks like one.
    Call(Name, Vec<Argument>),

    If {
        condition: Expr,
        is_block: bool,
    },
    ElseIf(Expr),
    Else,
    EndIf,
    Select(Expr),
    /// Empty for CASE ELSE.
    Case(Vec<CaseTest>),
    EndSelect,
    For {
        counter: Name,
        start: Box<Expr>,
        limit: Box<Expr>,
        step: Option<Box<Expr>>,
    },
    /// A FOR that did not parse, which still pairs with its NEXT.
    InvalidFor,
    Next(Vec<Name>),
    While(Expr),
    Wend,
    Do(Option<LoopTest>),
    Loop(Option<LoopTest>),
    ExitFor,
    ExitDo,
    ExitProcedure(ProcedureKind),

    Goto(Label),
    Gosub(Label),
    Return(Option<Label>),
    OnJump {
        choice: Expr,
        is_gosub: bool,
        targets: Vec<Label>,
    },
    End(Option<Expr>),
    /// No handler means RESUME NEXT.
    OnError {
        is_local: bool,
        handler: Option<Label>,
    },
    Resume(Resume),
    OnEvent {
        event: Event,
        interval: Option<Expr>,
        routine: Label,
    },
    SwitchEvent(Event, Switch),
    /// EVENT ON or OFF.
    Polling(bool),

    Print(Output, Vec<PrintItem>),
    Write(Output, Vec<Expr>),
    Input {
        source: InputSource,
        whole_line: bool,
        targets: Vec<Path>,
    },
    Data(String),
    Read(Vec<Path>),
    Restore(Option<Label>),
    Open(Box<Open>),
    Field(Expr, Vec<(Expr, Path)>),
    Lock {
        unlock: bool,
        channel: Expr,
        first: Option<Box<Expr>>,
        last: Option<Box<Expr>>,
    },
}

/// One source file, with what it includes.
#[derive(Debug)]
pub struct Module {
    pub name: String,
    pub statements: Vec<Statement>,
    /// The end of its text.
    pub end: Span,
}
