//! The flat statements of Business Rules!

use super::Comparison;
use crate::source::Span;

/// A word as it was written, with its `$`; or a line number without its leading zeros.
#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

impl Name {
    /// What two spellings of one name share.
    pub fn key(&self) -> String {
        self.text.to_ascii_uppercase()
    }

    pub fn is(&self, word: &str) -> bool {
        self.text.eq_ignore_ascii_case(word)
    }

    /// Whether this is `word`, cut to no fewer than `shortest` letters.
    pub fn abbreviates(&self, word: &str, shortest: usize) -> bool {
        self.text.len() >= shortest && word.get(..self.text.len()).is_some_and(|start| self.is(start))
    }

    pub fn is_text(&self) -> bool {
        self.text.ends_with('$')
    }

    pub fn is_function(&self) -> bool {
        self.text.len() > 2 && self.key().starts_with("FN")
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Join,
    Compare(Comparison),
    And,
    Or,
}

/// What can stand between two operands.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Infix {
    Binary(Operator),
    /// `=`, which assigns to a variable, and compares anything else.
    Equals,
    /// `:=`, or with an operator `+=` and its kin.
    Assign(Option<Operator>),
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Number(f64),
    Text(String),
    /// A variable, an element or a call. Without parentheses it has no arguments.
    Named(Name, Vec<Expr>),
    /// `(from:to)`, of a string or an array.
    Part(Box<Expr>, Box<[Expr; 2]>),
    Mat(Box<Expr>),
    Parentheses(Vec<Expr>),
    Negate(Box<Expr>),
    Not(Box<Expr>),
    Binary(Operator, Box<[Expr; 2]>),
    Assign(Option<Operator>, Box<[Expr; 2]>),
}

impl Expr {
    pub fn name(&self) -> Option<&Name> {
        if let ExprKind::Named(name, arguments) = &self.kind { arguments.is_empty().then_some(name) } else { None }
    }

    /// The label or line number that it spells.
    pub fn label(&self) -> Option<Name> {
        match self.kind {
            ExprKind::Number(number) => Some(Name { text: number.to_string(), span: self.span }),
            _ => self.name().filter(|name| !name.is_text()).cloned(),
        }
    }
}

#[derive(Clone, Debug)]
pub enum Item {
    Value(Expr),
    Comma,
    Semicolon,
}

pub fn values(items: &[Item]) -> impl Iterator<Item = &Expr> {
    items.iter().filter_map(|item| if let Item::Value(value) = item { Some(value) } else { None })
}

#[derive(Clone, Debug)]
pub struct Parameter {
    pub name: Name,
    pub is_reference: bool,
    pub is_array: bool,
    pub length: Option<f64>,
}

#[derive(Clone, Debug)]
pub struct Def {
    pub name: Name,
    pub is_library: bool,
    pub length: Option<f64>,
    pub required: Vec<Parameter>,
    pub optional: Vec<Parameter>,
    pub formula: Option<Expr>,
}

/// A statement of the form `VERB #channel, options: items`.
#[derive(Clone, Debug)]
pub struct Transfer {
    pub verb: &'static str,
    /// The channel's word is `#`.
    pub options: Vec<(&'static str, Option<Expr>)>,
    pub items: Vec<Item>,
}

impl Transfer {
    pub fn has(&self, word: &str) -> bool {
        self.options.iter().any(|(known, _)| *known == word)
    }

    pub fn option(&self, word: &str) -> Option<&Expr> {
        self.options.iter().find(|(known, _)| *known == word).and_then(|(_, value)| value.as_ref())
    }
}

/// The condition of DO or LOOP, and whether its word is UNTIL.
pub type Test = Option<(Expr, bool)>;

#[derive(Clone, Debug)]
pub enum Kind {
    Comment(String),
    BlankLine,
    Label(Name),
    LineNumber(Name),
    /// With whether the line ends in THEN or ELSE.
    EndOfLine(bool),
    Let(Expr),
    If(Expr),
    For(Expr, Expr, Option<Expr>),
    Do(Test),
    Loop(Test),
    /// The condition, its key number, and GOTO, GOSUB, IGNORE or SYSTEM with any target.
    On(Name, Option<f64>, &'static str, Option<Name>),
    /// The selector, whether it is a GOSUB, and the targets.
    Choose(Expr, bool, Vec<Expr>),
    Def(Def),
    Data(String),
    Form(String),
    /// Any other keyword, in full, and its list.
    Command(&'static str, Vec<Item>),
    Transfer(Transfer),
    /// It did not parse.
    Invalid,
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub kind: Kind,
    /// Each condition with its target.
    pub clauses: Vec<(Name, Name)>,
    pub span: Span,
}

impl Statement {
    pub fn is(&self, word: &str) -> bool {
        matches!(self.kind, Kind::Command(known, _) if known == word)
    }

    /// Whether it only names a place or lays out the text.
    pub fn is_layout(&self) -> bool {
        matches!(
            self.kind,
            Kind::Comment(_) | Kind::BlankLine | Kind::Label(_) | Kind::LineNumber(_) | Kind::EndOfLine(_)
        )
    }
}

pub struct File {
    /// Its name up to the first point.
    pub name: String,
    pub statements: Vec<Statement>,
    pub start: Span,
}

/// What LIBRARY and CHAIN know a program by: no folder, no extension, and no letter case.
pub fn program_name(path: &str) -> String {
    path.rsplit(['\\', '/', ':'])
        .next()
        .and_then(|file| file.split('.').next())
        .unwrap_or_default()
        .trim()
        .to_ascii_uppercase()
}

/// The program that a file name means, if its last part is written out.
pub fn named_program(path: &Expr) -> Option<String> {
    match &path.kind {
        ExprKind::Text(path) => Some(program_name(path)),
        ExprKind::Binary(Operator::Join, sides) => match &sides[1].kind {
            ExprKind::Text(end) if end.contains(['\\', '/']) => Some(program_name(end)),
            _ => None,
        },
        _ => None,
    }
}

#[cfg(feature = "cli")]
impl File {
    /// A file is needed by its own name where that is written out, and otherwise by the functions that it exports.
    pub fn interface(&self) -> super::Interface {
        let as_need = |program: String| format!("program {program}");
        let mut interface = super::Interface { serves_others: true, ..super::Interface::default() };
        for statement in &self.statements {
            match &statement.kind {
                Kind::Def(def) if def.is_library => _ = interface.supplies.insert(def.name.key()),
                Kind::Transfer(library) if library.verb == "LIBRARY" => {
                    match library.option("NAME").and_then(named_program) {
                        Some(program) => interface.needs.extend([as_need(program)]),
                        None => interface.needs.extend(values(&library.items).filter_map(Expr::name).map(Name::key)),
                    }
                }
                Kind::Command("CHAIN", items) => {
                    interface.needs.extend(values(items).take(1).filter_map(named_program).map(as_need))
                }
                Kind::Def(_) | Kind::Data(_) | Kind::Form(_) | Kind::Command("DIM" | "OPTION", _) => {}
                _ => interface.has_main_code |= interface.supplies.is_empty() && !statement.is_layout(),
            }
        }
        interface.has_main_code |= interface.supplies.is_empty();
        interface.supplies.insert(as_need(program_name(&self.name)));
        interface.needs.retain(|name| !interface.supplies.contains(name));
        interface
    }
}
